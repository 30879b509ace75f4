"""Anneals a simple shop's list for few changes against a former plan, while the objective stays within a limit."""

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.search.anchor import Anchor
from xlsched.solvers.job_shop.search.rounds import Result, Round, next_strictness
from xlsched.solvers.job_shop.special.anneal import STEP_COST, Annealer
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.records import column

SUPPORT = Support(Feature.SIMPLE)
REVERTS = 0.15
SLICE = 0.002
"""Seconds at one price."""


class ListSteadier(Annealer):
    def __init__(self, instance: Instance, anchor: Anchor, budget: Budget) -> None:
        super().__init__(instance, budget)
        self._anchor = anchor

    def improve(self, round_: Round) -> Result:
        anchor, size = self._anchor, self._instance.size
        plan, state = self._start_from(round_.draft, round_.seed)
        state = state._replace(former=anchor.former)
        if self._by_levels:
            self._aim_at(plan, state, anchor.limit)
        params = self._params._replace(limit=anchor.rounded_limit, reverts=REVERTS)
        effort = max(int(min(SLICE, round_.seconds / 100) / STEP_COST), 20 * size)
        price, strictness = anchor.first_price, 1.0
        for progress in round_.pace.slices(effort * STEP_COST):
            overrun_price = self._params.overrun * strictness * max(1, price)
            params = params._replace(change=price * self._unit, overrun=overrun_price)
            temperature = anchor.temperature(self._temperature(round_, progress), params.change)
            self._anneal(self._shop, plan, state, params, temperature, effort)
            overrun, objective, changes = (
                column(state.status, name, 1)[0] for name in ("overrun", "objective", "changes")
            )
            price = price if progress else anchor.price_from(changes)
            price = anchor.next_price(price, is_over=overrun or objective > params.limit)
            strictness = next_strictness(strictness, breaks_limit=bool(overrun))
            self._sort_by_start(plan)
        overrun, merit = (
            float(column(state.status, name, 1)[0]) for name in ("best_overrun", "best_objective")
        )
        return Result((overrun, merit), Draft(*(np.asarray(part).tolist() for part in self._best_of(state))))
