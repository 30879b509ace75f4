"""Anneals for few changes against a former plan, while the objective stays within a limit.

Each change has a price. It rises while the plan is within the limit and falls while it is not, so the search stays
near the limit, where a few changes buy most of the gain.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.search.rounds import Round, next_strictness
from xlsched.solvers.job_shop.special.anneal import STEP_COST, Annealer
from xlsched.solvers.job_shop.timetable.decode import Draft
from xlsched.solvers.records import column, fill

FIRST_PRICE, LEAST_PRICE, LOOSEST_PRICE, GREATEST_PRICE = 30.0, 0.25, 0.05, 1_000.0
"""Of a change, in typical delays."""
PRICE_STEP = 1.07
WARMTH = 0.2
"""The greatest temperature, as a share of the price. Any warmer, and changes come by chance."""
REVERTS = 0.15
SLICE = 0.002
"""Seconds at one price."""


class Anchor(NamedTuple):
    """The former plan: a table of `Former`, and by seat its resources. `limit` is in the objective's levels.

    With `holds`, by task, a task counts if it moves at all, and starts no sooner than its hold.
    """

    former: Array
    resources: Sequence[int]
    limit: float
    holds: Sequence[int] = ()
    is_loose: bool = False
    """The limit is hard to reach, so the search stays as warm as a free one."""


class Steadier(Annealer):
    def steady(self, round_: Round, anchor: Anchor) -> Draft:
        plan, state = self._start_from(round_.draft, round_.seed)
        state = state._replace(former=anchor.former, former_resources=np.array(anchor.resources, np.uint32))
        if self._by_levels:
            self._aim_at(plan, state, anchor.limit)
        if anchor.holds:
            fill(plan.choices, "not_before", anchor.holds)
        limit = anchor.limit + 1e-9 * (1 + abs(anchor.limit))
        params = self._params._replace(limit=limit, counts_moves=bool(anchor.holds), reverts=REVERTS)
        effort = max(int(min(SLICE, round_.seconds / 50) / STEP_COST), 20 * self._instance.size)
        price, strictness, work, progress = LOOSEST_PRICE if anchor.is_loose else FIRST_PRICE, 1.0, 0.0, 0.0
        while progress < 1:
            params = params._replace(
                change=price * self._unit, overrun=self._params.overrun * strictness * max(1, price)
            )
            temperature = self._temperature_at(params.change, anchor, round_, progress)
            share = self._chains if work else 0.0
            if share:
                self._run_chains(plan, state, params, temperature, int(share * effort))
            self._anneal(self._shop, plan, state, params, temperature, int((1 - share) * effort))
            overrun, objective = (column(state.status, name, 1)[0] for name in ("overrun", "objective"))
            if (
                not work
                and column(state.status, "changes", 1)[0] > self._instance.size / 4
                and not anchor.holds
            ):
                # A plan that is far away already would be torn apart by a high price.
                price = LEAST_PRICE
            price *= PRICE_STEP if objective <= limit and not overrun else 1 / PRICE_STEP
            price = min(max(price, LOOSEST_PRICE if anchor.is_loose else LEAST_PRICE), GREATEST_PRICE)
            strictness = next_strictness(strictness, breaks_limit=bool(overrun))
            self._sort_by_start(plan)
            work += effort * STEP_COST
            progress = round_.progress(work)
        best = self._best_of(state)
        if anchor.holds:
            best = best._replace(starts=column(state.best_choices, "not_before", self._instance.size))
        return Draft(*(np.asarray(part).tolist() for part in best))

    def _temperature_at(self, price: float, anchor: Anchor, round_: Round, progress: float) -> float:
        if anchor.holds:
            return WARMTH * price
        usual = self._temperature(round_, progress)
        return usual if anchor.is_loose else min(usual, WARMTH * price)
