"""The general search for few changes against a former plan, while the objective stays within a limit.

Each change has a price. It rises while the plan is within the limit and falls while it is not, so the search stays
near the limit, where a few changes buy most of the gain.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.objective.goals import Goal
from xlsched.solvers.job_shop.search.costs import ROUNDING
from xlsched.solvers.job_shop.search.general import GeneralSearch, Run
from xlsched.solvers.job_shop.search.recipes import for_steadying
from xlsched.solvers.job_shop.search.rounds import Round
from xlsched.solvers.job_shop.timetable.conversion import crews_of, draft_of
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.job_shop.timetable.layout import Layout

FIRST_PRICE, LEAST_PRICE, LOOSEST_PRICE, GREATEST_PRICE = 30.0, 0.25, 0.05, 1_000.0
"""Of a change, in typical delays."""
PRICE_STEP = 1.07
WARMTH = 0.2
"""The greatest temperature, as a share of the price. Any warmer, and changes come by chance."""
FEW_TASKS = 10
WITHIN_LIMIT = 1
"""The account that holds the objective against its limit."""


class Anchor(NamedTuple):
    """The former plan: a table of `Former`, and a draft with its choices. `limit` is in the objective's levels.

    With `holds`, by task, a task counts if it moves at all, and starts no sooner than its hold.
    """

    former: Array
    draft: Draft
    limit: float
    holds: Sequence[int] = ()
    is_loose: bool = False
    """The limit is hard to reach, so the search stays as warm as a free one."""


class Steadier(GeneralSearch):
    """The layout must keep the order on every machine."""

    slice_length, fewest_slices = 0.002, 100

    def __init__(self, layout: Layout, goal: Goal, anchor: Anchor, known: Draft, budget: Budget) -> None:
        self._anchor = anchor
        self._former = anchor.former.copy()
        self._former["mode"] = anchor.draft.modes
        self._former["crew"] = crews_of(layout, anchor.draft)
        self._former["keeps_start"] = bool(anchor.holds)
        super().__init__(layout, [goal, goal], known, budget)
        self.recipe = for_steadying(layout.instance, goal)

    def _start_from(self, draft: Draft, seed: int) -> Run:
        run = super()._start_from(draft, seed)
        run.table = run.table._replace(former=self._former)
        anchor = self._anchor
        account = np.asarray(run.search.accounts)[WITHIN_LIMIT]
        limit = anchor.limit + ROUNDING * (1 + abs(anchor.limit))
        account["threshold" if account["is_maximum"] else "limit"] = limit
        account["has_limit"] = True
        account["price"] = 0.0
        if anchor.holds:
            np.asarray(run.search.tasks)["release"] = anchor.holds
        run.change_price = LOOSEST_PRICE if anchor.is_loose else FIRST_PRICE
        return run

    def _temperature(self, run: Run, warmth: float) -> float:
        if self._anchor.holds:
            return WARMTH * run.change_price
        usual = super()._temperature(run, warmth)
        if self._anchor.is_loose:
            return usual
        # A small shop has time to try changes that do not pay at once.
        most = WARMTH * run.change_price
        return min(most, max(usual, most * FEW_TASKS / self._instance.size))

    def _adjust_prices(self, run: Run) -> None:
        super()._adjust_prices(run)
        anchor = self._anchor
        accounts = np.asarray(run.search.accounts)
        changes = np.asarray(run.table.tallies)[0]["changes"] - self._former["is_counted"].sum()
        if run.slices == 1 and changes > self._instance.size / 4 and not anchor.holds:
            # A plan that is far away already would be torn apart by a high price.
            run.change_price = LEAST_PRICE
        is_over = (accounts["value"] > accounts["limit"] + ROUNDING)[: WITHIN_LIMIT + 1].any()
        price = run.change_price * (1 / PRICE_STEP if is_over else PRICE_STEP)
        run.change_price = min(max(price, LOOSEST_PRICE if anchor.is_loose else LEAST_PRICE), GREATEST_PRICE)

    def _is_enough(self, run: Run, round_: Round) -> bool:
        return False

    def _draft_of(self, bookings: Array) -> Draft:
        draft = draft_of(self._layout, bookings, self._budget, former=self._anchor.draft.resources)
        if self._is_regular and not self._anchor.holds:
            return draft
        return draft._replace(starts=bookings["start"].tolist())
