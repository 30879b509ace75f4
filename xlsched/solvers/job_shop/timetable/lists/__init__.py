"""The timing of a simple shop. Each task holds one machine for a fixed time, so one pass through a list gives it."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.timetable.draft import Draft, Times
from xlsched.solvers.job_shop.timetable.lists.forward import time_plan
from xlsched.solvers.job_shop.timetable.lists.plan import Plan, blank_plan
from xlsched.solvers.records import column, fill


def put_draft(plan: Plan, draft: Draft) -> None:
    plan.order[:] = np.asarray(draft.sequence).tolist() if isinstance(plan.order, list) else draft.sequence
    fill(plan.choices, "mode", draft.modes)
    fill(plan.seats, "resource", draft.resources)


class ListTimer:
    """For one thread. The budget is told of any compiling."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self.instance, self._budget = instance, budget

    @cached_property
    def _plan(self) -> Plan:
        return blank_plan(self.instance, is_compiled=self.instance.is_compiled)

    @cached_property
    def _kernel(self) -> Callable[[Arrays, Plan], None]:
        if not self.instance.is_compiled:
            return time_plan
        return compiled(time_plan, self._budget, self.instance.arrays, self._plan)

    def timed(
        self, draft: Draft, earliest: Sequence[int], earliest_ends: Sequence[int] = (), grid: int = 1
    ) -> Times:
        """Every task as early as the draft and these limits allow. Times are in steps of the grid."""
        plan, size = self._plan, self.instance.size
        put_draft(plan, draft)
        fill(plan.choices, "not_before", earliest)
        fill(plan.choices, "end_not_before", earliest_ends or np.full(size, -NEVER))
        self._kernel(self.instance.for_kernels._replace(grid=grid), plan)
        starts, ends, ready, causes, change_overs = (
            column(plan.timings, name, size) for name in ("start", "end", "ready", "cause", "change_over")
        )
        setup_ends = starts + grid * np.asarray(self.instance.arrays.modes)["setup"][draft.modes]
        return Times(
            starts.tolist(),
            ends.tolist(),
            ready.tolist(),
            causes.tolist(),
            range(size),
            setup_ends,
            change_overs,
        )
