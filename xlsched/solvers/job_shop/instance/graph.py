"""Precedence between tasks, and the starts that it allows."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple

from xlsched.model.numbers import Exact

NEVER = 2**61
"""The latest start of a task that has none, and the end of one that is never done."""

Arc = tuple[int, int]


def is_limit(latest: int) -> bool:
    return latest < NEVER // 2


class Limits(NamedTuple):
    """Times and start limits, all in grid steps."""

    times: Sequence[int]
    earliest: Sequence[int]
    latest: Sequence[int]
    grid: int = 1
    fractions: Sequence[tuple[int, int]] = ()
    """The part of a tick that each rank stands for; empty if the grid is even."""

    def refined(self, steps: int) -> "Limits":
        """These limits in whole ticks, on an even grid of so many steps to a tick."""
        columns = (self.times, self.earliest, self.latest)
        times, earliest, latest = ([min(value * steps, NEVER) for value in values] for values in columns)
        return Limits(times, earliest, latest, steps)

    def in_ticks(self, position: int) -> Exact:
        whole, rank = divmod(position, self.grid)
        if not rank:
            return whole
        return whole + (Fraction(*self.fractions[rank]) if self.fractions else Fraction(rank, self.grid))


class Graph(NamedTuple):
    """`order` is topological. It is shorter than the others if the graph has a cycle."""

    predecessors: Sequence[Sequence[int]]
    successors: Sequence[Sequence[int]]
    order: list[int]
    waits: Sequence[int] = ()
    """The ticks between each task's end and its successors, if any has some."""

    @property
    def has_cycle(self) -> bool:
        return len(self.order) < len(self.predecessors)

    def in_order_of(self, keys: Sequence[Any]) -> list[int]:
        """All tasks in the order of their keys, but each after those that it waits for."""
        waiting = [len(before) for before in self.predecessors]
        ready = [(keys[task], task) for task, count in enumerate(waiting) if not count]
        heapify(ready)
        sequence = []
        while ready:
            _, task = heappop(ready)
            sequence.append(task)
            for after in self.successors[task]:
                waiting[after] -= 1
                if not waiting[after]:
                    heappush(ready, (keys[after], after))
        return sequence

    def with_arcs(self, arcs: Iterable[Arc]) -> "Graph":
        """For its order. The waits are left out, as they do not hold for the new arcs."""
        predecessors = [list(before) for before in self.predecessors]
        for before, after in arcs:
            predecessors[after].append(before)
        return graph_of(predecessors)

    def distances(self, limits: Limits) -> Sequence[int]:
        """From each task's start to that of its successors."""
        if not self.waits:
            return limits.times
        return [time + wait * limits.grid for time, wait in zip(limits.times, self.waits)]

    def heads(self, limits: Limits) -> list[int]:
        """The earliest starts that precedence alone allows."""
        heads, distances = list(limits.earliest), self.distances(limits)
        for task in self.order:
            ready = heads[task] + distances[task]
            for after in self.successors[task]:
                if ready > heads[after]:
                    heads[after] = ready
        return heads

    def latest_starts(self, limits: Limits) -> list[int]:
        """The latest starts that precedence alone allows; near NEVER where there is none."""
        latest, distances = list(limits.latest), self.distances(limits)
        for task in reversed(self.order):
            for before in self.predecessors[task]:
                start = latest[task] - distances[before]
                if start < latest[before]:
                    latest[before] = start
        return latest


def graph_of(predecessors: Sequence[Sequence[int]], waits: Sequence[int] = ()) -> Graph:
    successors: list[list[int]] = [[] for _ in predecessors]
    for task, before in enumerate(predecessors):
        for other in before:
            successors[other].append(task)
    waiting = [len(before) for before in predecessors]
    order = [task for task, count in enumerate(waiting) if not count]
    for task in order:
        for after in successors[task]:
            waiting[after] -= 1
            if not waiting[after]:
                order.append(after)
    return Graph(predecessors, successors, order, waits)
