"""The items that a shop can run short of, and what that forces on every plan."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from xlsched.model.job_shop import Flow, Item, JobShop, Link, Operation
from xlsched.model.numbers import Exact, common_scale, tick
from xlsched.solvers.job_shop.instance.graph import graph_of

Share = tuple[int, Exact]
"""A task, and how much it takes or gives."""


class Wait(NamedTuple):
    """What a task needs for its materials: an arrival at this `time`, and the pieces of these tasks."""

    time: int
    suppliers: Sequence[int]


Allocation = Mapping[int, Wait]
"""By task."""


class Stock:
    """Lists are by item."""

    def __init__(self, items: Sequence[Item], tasks: Sequence[Operation]) -> None:
        self.items = items
        self.tasks = tasks
        self.takers: list[list[Share]] = [[] for _ in items]
        self.givers: list[list[Share]] = [[] for _ in items]
        for index, task in enumerate(tasks if items else ()):
            for take in task.takes:
                self.takers[take.item].append((index, take.amount))
            for give in task.gives:
                self.givers[give.item].append((index, give.amount))
        self._scales = [
            common_scale(
                [item.on_hand], (each.amount for each in item.arrivals), dict(takers + givers).values()
            )
            for item, takers, givers in zip(items, self.takers, self.givers)
        ]
        self.last_arrival = max((each.time for item in items for each in item.arrivals), default=0)

    def whole(self, item: int, amount: Exact) -> int:
        """In the item's finest amount."""
        return tick(amount, self._scales[item])

    def from_outside(self, item: int) -> list[tuple[int, Exact]]:
        """The stock on hand and the arrivals, each with its time."""
        own = self.items[item]
        return [(0, own.on_hand), *sorted((each.time, each.amount) for each in own.arrivals)]

    def soonest_starts(self, starts: Sequence[int], ends: Sequence[int]) -> list[int]:
        """Given these earliest times, and if no other task took anything."""
        raised = list(starts)
        for item, takers in enumerate(self.takers):
            given = [(ends[task] + self.tasks[task].wait, amount) for task, amount in self.givers[item]]
            times, amounts = zip(*sorted([*self.from_outside(item), *given]))
            totals = list(accumulate(amounts))
            for task, amount in takers:
                raised[task] = max(raised[task], times[min(bisect_left(totals, amount), len(times) - 1)])
        return raised


def without_plenty(problem: JobShop) -> JobShop:
    """Without the items of which there is enough from the start."""
    if not problem.items:
        return problem
    spare = [
        item.on_hand + sum(each.amount for each in item.arrivals if each.time <= 0) for item in problem.items
    ]
    for operation in problem.operations:
        for take in operation.takes:
            spare[take.item] -= take.amount
    scarce = [item for item, amount in enumerate(spare) if amount < 0]
    if len(scarce) == len(spare):
        return problem
    numbers = {item: number for number, item in enumerate(scarce)}

    def kept(flows: Sequence[Flow]) -> tuple[Flow, ...]:
        return tuple(Flow(numbers[item], amount) for item, amount in flows if item in numbers)

    operations = [
        own._replace(takes=kept(own.takes), gives=kept(own.gives)) if own.takes or own.gives else own
        for own in problem.operations
    ]
    return replace(problem, operations=operations, items=[problem.items[item] for item in scarce])


def unavoidable(items: Sequence[Item], tasks: Sequence[Operation]) -> Allocation:
    """The supplies without which a task would find too little, even if it had all the rest to itself."""
    stock = Stock(items, tasks)
    times = defaultdict[int, int](int)
    suppliers = defaultdict[int, list[int]](list)
    for item, (takers, givers) in enumerate(zip(stock.takers, stock.givers)):
        arrival_times, amounts = zip(*stock.from_outside(item))
        totals = list(accumulate(amounts))
        made = sum(amount for _, amount in givers)
        largest_first = sorted(givers, key=lambda share: -share[1])
        for task, amount in takers:
            needed = min(bisect_left(totals, amount - made), len(totals) - 1)
            times[task] = max(times[task], arrival_times[needed])
            for giver, given in largest_first:
                if totals[-1] + made - given >= amount:
                    break
                suppliers[task].append(giver)
    return {task: Wait(time, suppliers[task]) for task, time in times.items()}


def waiting_for(tasks: Sequence[Operation], allocation: Allocation) -> list[Operation]:
    """With links and releases. Without those links, if they would run in a circle with the shop's own."""
    linked = list(tasks)
    for task, (time, suppliers) in allocation.items():
        own = tasks[task]
        links = dict.fromkeys([*own.links, *map(Link, suppliers)])
        linked[task] = own._replace(release=max(own.release, time), links=tuple(links))
    if graph_of([[link.before for link in task.links] for task in linked]).has_cycle:
        return [own._replace(links=task.links) for own, task in zip(linked, tasks)]
    return linked
