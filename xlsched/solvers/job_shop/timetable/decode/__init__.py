"""From an order and choices to times. Calendars, set-ups, waits and loads are timed here alone."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.timetable.decode.forward import time_plan
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, blank_plan
from xlsched.solvers.records import column, fill


class Draft(NamedTuple):
    """A plan without times: the list of all tasks, each task's mode, and each seat's resource."""

    sequence: Sequence[int]
    modes: Sequence[int]
    resources: Sequence[int]
    loads: Sequence[int] = ()
    """By task: neighbours in the list with the same number share an oven's load, if they can."""
    starts: Sequence[int] = ()
    """Feasible starts in ticks, where some are later than they need be."""


class Times(NamedTuple):
    """By task, as in `Timing`. A cause that is no task means none."""

    starts: Sequence[int]
    ends: Sequence[int]
    ready: Sequence[int]
    causes: Sequence[int]
    leaders: Sequence[int] = ()


def put_draft(plan: Plan, draft: Draft) -> None:
    plan.order[:] = np.asarray(draft.sequence).tolist() if isinstance(plan.order, list) else draft.sequence
    fill(plan.choices, "mode", draft.modes)
    fill(plan.choices, "load", draft.loads if len(draft.loads) else np.arange(len(plan.order)))
    fill(plan.seats, "resource", draft.resources)


def draft_in(shop: Arrays, plan: Plan) -> Draft:
    """Of a plan that has its times."""
    loads = column(plan.timings, "leader", shop.size).tolist() if shop.has_ovens else ()
    modes, resources = (
        column(plan.choices, "mode", shop.size),
        column(plan.seats, "resource", len(shop.needs)),
    )
    return Draft(np.asarray(plan.order).tolist(), modes.tolist(), resources.tolist(), loads)


class Decoder:
    """For one thread. The budget is told of any compiling."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self.instance, self.budget = instance, budget

    @cached_property
    def _plan(self) -> Plan:
        return blank_plan(self.instance, is_compiled=self.instance.is_compiled)

    @cached_property
    def kernel(self) -> Callable[[Arrays, Plan], None]:
        if not self.instance.is_compiled:
            return time_plan
        return compiled(time_plan, self.budget, self.instance.arrays, self._plan)

    def timed(
        self, draft: Draft, earliest: Sequence[int], earliest_ends: Sequence[int] = (), grid: int = 1
    ) -> Times:
        """Every task as early as the draft and these limits allow."""
        plan, size = self._plan, self.instance.size
        put_draft(plan, draft)
        fill(plan.choices, "not_before", earliest)
        fill(plan.choices, "end_not_before", earliest_ends or np.full(size, -NEVER))
        self.kernel(self.instance.for_kernels._replace(grid=grid), plan)
        return Times(*(each.tolist() for each in self.columns("start", "end", "ready", "cause", "leader")))

    def columns(self, *names: str) -> list[Array]:
        """Of the last timing, by task."""
        return [column(self._plan.timings, name, self.instance.size) for name in names]
