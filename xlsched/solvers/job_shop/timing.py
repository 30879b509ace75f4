"""The timing of a sequence, its critical path, and its exact level (Smutnicki's lower level)."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.numbers import Value
from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.levels import NEVER, Limits
from xlsched.solvers.job_shop.shop import Shop


class Plan(NamedTuple):
    """`level` is infinite if the sequence breaks a hard deadline."""

    level: Value
    sequence: Sequence[int]


def first_fit(downtime: Sequence[tuple[int, int]], start: int, time: int, grid: int = 1) -> int:
    """The earliest start from here on that keeps clear of a machine's downtime, which is in ticks."""
    for index in range(bisect_right(downtime, start, key=lambda span: span[1] * grid), len(downtime)):
        since, to = downtime[index]
        if start + time <= since * grid:
            break
        start = to * grid
    return start


class Timing(NamedTuple):
    """By operation: its start, when it is ready but for downtime, and whom it waits for (-1: none)."""

    starts: list[int]
    ready: list[int]
    causes: list[int]

    def overdue_path(self, limits: Limits) -> list[int]:
        """The path without slack to the operation that most exceeds its latest start; empty if none does."""
        excess = [start - latest for start, latest in zip(self.starts, limits.latest)]
        worst = max(excess)
        path = [excess.index(worst)] if worst > 0 else []
        while path and self.causes[path[-1]] >= 0:
            path.append(self.causes[path[-1]])
        return path[::-1]


def timed(shop: Shop, sequence: Sequence[int], limits: Limits) -> Timing:
    """Every operation as early as the sequence, the earliest starts, change-overs and downtime allow."""
    floor, machines, successors = shop.problem.floor, shop.problem.machines, shop.graph.successors
    times, grid, setups, downtime = limits.times, limits.grid, floor.setups, floor.downtime
    ready, causes = list(limits.earliest), [-1] * shop.size
    starts = [0] * shop.size if downtime else ready
    last, last_end = [-1] * len(shop.on_machine), [-NEVER] * len(shop.on_machine)
    for operation in sequence:
        start, machine = ready[operation], machines[operation]
        free = last_end[machine]
        if setups:
            free += grid * floor.change_over(machine, last[machine], operation)
        if free > start:
            ready[operation] = start = free
            causes[operation] = last[machine]
        if downtime:
            starts[operation] = start = first_fit(downtime.get(machine, ()), start, times[operation], grid)
        last[machine] = operation
        last_end[machine] = end = start + times[operation]
        for after in successors[operation]:
            if end > ready[after]:
                ready[after], causes[after] = end, operation
    return Timing(starts, ready, causes)


def earliest_starts(shop: Shop, sequence: Sequence[int], limits: Limits) -> list[int]:
    return timed(shop, sequence, limits).starts


def overdue_path(shop: Shop, sequence: Sequence[int], limits: Limits) -> list[int]:
    return timed(shop, sequence, limits).overdue_path(limits)


def _need(shop: Shop, sequence: Sequence[int], limits: Limits) -> Value | None:
    """The level that the worst path needs; None if the sequence keeps the limits."""
    starts, ready, _ = timing = timed(shop, sequence, limits)
    path, levels, grid = timing.overdue_path(limits), shop.levels, limits.grid
    if not path:
        return None
    first, last = path[0], path[-1]
    for operation in path:
        length = (ready[operation] - ready[first]) // grid
        if starts[operation] > ready[operation]:
            # A path that waits for downtime must either get in ahead of it, or pay for the wait.
            downtime = shop.problem.downtime[shop.problem.machines[operation]]
            since = next(since for since, to in downtime if to * grid > ready[operation])
            ahead = min(since - shop.problem.times[operation] - length, levels.hard_latest[first])
            return min(levels.needed_at(first, ahead), levels.needed_at(last, starts[last] // grid))
    return levels.needed_by(first, last, length)


def evaluate(shop: Shop, sequence: Sequence[int], at_least: Value | None = None) -> Plan:
    """The least level that this sequence can keep, given a lower bound on it.

    The level is the largest that any path needs. Raising it to what the worst path needs, again and
    again, gets there in a few linear passes, where the paper compares all pairs.
    """
    levels = shop.levels
    level = levels.floor if at_least is None else at_least
    while level != math.inf and (needed := _need(shop, sequence, levels.at(level))) is not None:
        if needed <= level:
            raise ValueError("a cost function decreases somewhere")
        level = needed
    return Plan(level, sequence)


def as_schedule(shop: Shop, sequence: Sequence[int], starts: Sequence[int], limits: Limits) -> Schedule:
    order = shop.by_start(starts, sequence)
    ticks = [limits.in_ticks(starts[operation]) for operation in order]
    return Schedule(order, ticks, [start + shop.problem.times[each] for start, each in zip(ticks, order)])
