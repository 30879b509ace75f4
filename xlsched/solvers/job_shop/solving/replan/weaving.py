"""Weaves new work into an old plan.

A search of lists moves a whole order through a full shop only with luck. So an urgent one must not begin at the back.
"""

from collections.abc import Sequence
from typing import TypeVar

from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.solving.factory import first_plan
from xlsched.solvers.job_shop.solving.replan.replanner import Replanner

Cell = TypeVar("Cell")


def with_new_work(shop: Replanner, old: Schedule) -> Schedule:
    """What the old plan lacks comes when the best dispatch rule would do it.

    In a factory it comes last. There the search finds it gaps, while weaving could put much work off by a night.
    """
    if not (shop.instance.is_simple and 0 < len(set(old.operations)) < shop.problem.size):
        return old
    return woven(old, shop.schedule_of(first_plan(shop.valuer, shop.rules, shop.budget)))


def woven(old: Schedule, whole: Schedule) -> Schedule:
    """The old rows, and those of the `whole` plan that they lack. It gives an order to follow; its times may clash."""
    known = set(old.operations)
    rows = [row for row, operation in enumerate(whole.operations) if operation not in known]

    def joined(theirs: Sequence[Cell] | None, ours: Sequence[Cell] | None, blank: Cell) -> list[Cell]:
        return [*(theirs or [blank] * len(old.starts)), *(ours[row] if ours else blank for row in rows)]

    last_load = max(old.batches or [0])
    return Schedule(
        joined(old.operations, whole.operations, 0),
        joined(old.starts, whole.starts, 0),
        joined(old.ends, whole.ends, 0),
        batches=joined(old.batches, [load and last_load + load for load in whole.batches or ()], 0),
        machines=joined(old.machines, whole.machines, 0),
        quantities=joined(old.quantities, whole.quantities, 0),
        operators=joined(old.operators, whole.operators, ()),
        tools=joined(old.tools, whole.tools, ()),
    )
