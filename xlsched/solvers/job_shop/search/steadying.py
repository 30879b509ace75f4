"""The general search for few changes against a former plan, while the objective stays within a limit."""

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.objective.goals import Goal
from xlsched.solvers.job_shop.search.anchor import Anchor
from xlsched.solvers.job_shop.search.costs import ROUNDING
from xlsched.solvers.job_shop.search.general import GeneralSearch, Run
from xlsched.solvers.job_shop.search.recipes import for_steadying
from xlsched.solvers.job_shop.search.rounds import Round
from xlsched.solvers.job_shop.timetable.conversion import crews_of, draft_of
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.job_shop.timetable.layout import Layout

WITHIN_LIMIT = 1
"""The account that holds the objective against its limit."""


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
        account["threshold" if account["is_maximum"] else "limit"] = anchor.rounded_limit
        account["has_limit"] = True
        account["price"] = 0.0
        if anchor.holds:
            np.asarray(run.search.tasks)["release"] = anchor.holds
        run.change_price = anchor.first_price
        return run

    def _temperature(self, run: Run, warmth: float) -> float:
        return self._anchor.temperature(super()._temperature(run, warmth), run.change_price)

    def _adjust_prices(self, run: Run) -> None:
        super()._adjust_prices(run)
        anchor = self._anchor
        accounts = np.asarray(run.search.accounts)
        changes = np.asarray(run.table.tallies)[0]["changes"] - self._former["is_counted"].sum()
        price = anchor.price_from(changes) if run.slices == 1 else run.change_price
        is_over = (accounts["value"] > accounts["limit"] + ROUNDING)[: WITHIN_LIMIT + 1].any()
        run.change_price = anchor.next_price(price, is_over=is_over)

    def _is_enough(self, run: Run, round_: Round) -> bool:
        return False

    def _draft_of(self, bookings: Array) -> Draft:
        draft = draft_of(self._layout, bookings, self._budget, former=self._anchor.draft.resources)
        if self._is_regular and not self._anchor.holds:
            return draft
        return draft._replace(starts=bookings["start"].tolist())
