"""How soon work could end in an empty shop. It is a lower bound: change-overs and other orders are left out."""

from collections.abc import Iterator, Sequence
from functools import cache
from graphlib import TopologicalSorter
from itertools import islice, product
from typing import NamedTuple

from xlsched.model.job_shop.entities import Mode, Operation
from xlsched.model.job_shop.plan import Plan
from xlsched.model.numbers import Exact

MOST_CREWS = 64
"""With more ways to pick people and tools whose hours differ, their hours are left out too."""


class Soonest(NamedTuple):
    """Each by its own best choice of machine and people."""

    start: Exact
    first_lot: Exact
    end: Exact


class EmptyShop:
    """`soonest` is by operation. An order still comes after those that it must follow."""

    def __init__(self, plan: Plan) -> None:
        self._plan, operations = plan, plan.shop.operations
        self._distinct = cache(self._with_distinct_hours)
        self.soonest: dict[int, Soonest] = {}
        links = {index: [link.before for link in own.links] for index, own in enumerate(operations)}
        for index in TopologicalSorter(links).static_order():
            self.soonest[index] = self._soonest_of(index, operations[index])

    def _soonest_of(self, index: int, operation: Operation) -> Soonest:
        if operation.is_running:
            step = self._plan.by_operation[index][0]
            return Soonest(step.start, step.start, step.end)
        ready: Exact = max(0, operation.release, operation.fixed_start or 0)
        last_pieces: Exact = 0
        for link in operation.links:
            before, wait = self.soonest[link.before], self._plan.shop.operations[link.before].wait
            ready = max(ready, (before.first_lot if link.overlaps else before.end) + wait)
            last_lot = min(mode.last_lot for mode in operation.modes) if link.overlaps else 0
            last_pieces = max(last_pieces, before.end + wait + last_lot)
        ways = [way for mode in operation.modes for way in self._ways(operation, mode, ready)]
        start, first_lot, end = map(min, zip(*ways))
        return Soonest(start, first_lot, max(end, last_pieces))

    def _ways(self, operation: Operation, mode: Mode, ready: Exact) -> Iterator[Soonest]:
        plan = self._plan
        for machine in self._distinct(mode.machines):
            if plan.shop.resources[machine].capacity is not None:
                opens = plan.hours_of(machine, less_downtime=True).next_opening(ready)
                start = opens if mode.setup + mode.run else ready
                yield Soonest(start, start, start + mode.setup + mode.run)
                continue
            for people, tools in self._crews(operation):
                setup_hours = plan.hours_of(machine, *people, *tools)
                run_hours = plan.hours_of(machine, *(people if operation.attention else ()), *tools)
                start = ready
                for since, to in plan.shop.resources[machine].downtime:
                    if start < to and run_hours.after(setup_hours.after(start, mode.setup), mode.run) > since:
                        start = to
                setup_end = setup_hours.after(start, mode.setup)
                yield Soonest(
                    start, run_hours.after(setup_end, mode.first_lot), run_hours.after(setup_end, mode.run)
                )

    def _crews(self, operation: Operation) -> list[tuple[Sequence[int], Sequence[int]]]:
        """People and tools: one for each need, since more could only shorten their common hours."""
        pools = [self._distinct(need.candidates) for need in (*operation.operators, *operation.tools)]
        crews, people = list(islice(product(*pools), MOST_CREWS + 1)), len(operation.operators)
        return [(crew[:people], crew[people:]) for crew in crews] if len(crews) <= MOST_CREWS else [((), ())]

    def _with_distinct_hours(self, pool: tuple[int, ...]) -> list[int]:
        """One that is never down stands for all like it."""
        resources = self._plan.shop.resources
        sorts = {each: (id(resources[each].calendar), resources[each].capacity is None) for each in pool}
        never_down = {sorts[each]: each for each in pool if not resources[each].downtime}
        return [*never_down.values(), *(each for each in pool if sorts[each] not in never_down)]
