"""The exact level of a sequence (Smutnicki's lower level), and its critical path."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.numbers import Value
from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.levels import Limits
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


def earliest_starts(shop: Shop, sequence: Sequence[int], limits: Limits) -> list[int]:
    if shop.problem.floor:
        return _starts_on_floor(shop, sequence, limits)[0]
    starts, times = list(limits.earliest), limits.times
    machines, successors = shop.problem.machines, shop.graph.successors
    free = [0] * len(shop.on_machine)
    for operation in sequence:
        start, machine = starts[operation], machines[operation]
        if free[machine] > start:
            starts[operation] = start = free[machine]
        free[machine] = end = start + times[operation]
        for after in successors[operation]:
            if end > starts[after]:
                starts[after] = end
    return starts


def _starts_on_floor(
    shop: Shop, sequence: Sequence[int], limits: Limits
) -> tuple[list[int], list[int], list[int]]:
    """With change-overs and downtime: starts, when each would be ready but for downtime, and whom it waits for."""
    floor, machines, times, grid = shop.problem.floor, shop.problem.machines, limits.times, limits.grid
    starts, ready, causes = [0] * shop.size, list(limits.earliest), [-1] * shop.size
    last = [-1] * len(shop.on_machine)
    for operation in sequence:
        machine = machines[operation]
        before, last[machine] = last[machine], operation
        if before >= 0:
            free = starts[before] + times[before] + grid * floor.change_over(machine, before, operation)
            if free > ready[operation]:
                ready[operation], causes[operation] = free, before
        start = ready[operation]
        if machine in floor.downtime:
            start = first_fit(floor.downtime[machine], start, times[operation], grid)
        starts[operation], end = start, start + times[operation]
        for after in shop.graph.successors[operation]:
            if end > ready[after]:
                ready[after], causes[after] = end, operation
    return starts, ready, causes


def overdue_path(shop: Shop, sequence: Sequence[int], limits: Limits) -> list[int]:
    """The path without slack to the operation that most exceeds its latest start; empty if none does."""
    starts = earliest_starts(shop, sequence, limits)
    path = _most_overdue(starts, limits)
    if not path:
        return path
    machines, predecessors = shop.problem.machines, shop.graph.predecessors
    # Walking the sequence backwards meets each operation's machine predecessor in passing.
    neighbour_seen = False
    for position in range(sequence.index(path[0]) - 1, -1, -1):
        current, other = path[-1], sequence[position]
        if starts[current] == limits.earliest[current]:
            break
        is_neighbour = not neighbour_seen and machines[other] == machines[current]
        neighbour_seen = neighbour_seen or is_neighbour
        if (is_neighbour or other in predecessors[current]) and (
            starts[other] + limits.times[other] == starts[current]
        ):
            path.append(other)
            neighbour_seen = False
    return path[::-1]


def _most_overdue(starts: Sequence[int], limits: Limits) -> list[int]:
    excess = [start - latest for start, latest in zip(starts, limits.latest)]
    worst = max(excess)
    return [excess.index(worst)] if worst > 0 else []


def _need(shop: Shop, sequence: Sequence[int], limits: Limits) -> Value | None:
    """The level that the worst path needs; None if the sequence keeps the limits."""
    path = overdue_path(shop, sequence, limits)
    length = sum(shop.problem.times[operation] for operation in path[:-1])
    return shop.levels.needed_by(path[0], path[-1], length) if path else None


def _need_on_floor(shop: Shop, sequence: Sequence[int], limits: Limits) -> Value | None:
    """A path that waits for downtime must either get in ahead of it, or pay for the wait."""
    starts, ready, causes = _starts_on_floor(shop, sequence, limits)
    path, levels, grid = _most_overdue(starts, limits), shop.levels, limits.grid
    if not path:
        return None
    while causes[path[-1]] >= 0:
        path.append(causes[path[-1]])
    first, last = path[-1], path[0]
    for operation in reversed(path):
        length = (ready[operation] - ready[first]) // grid
        if starts[operation] > ready[operation]:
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
    levels, need = shop.levels, _need_on_floor if shop.problem.floor else _need
    level = levels.floor if at_least is None else at_least
    while level != math.inf and (needed := need(shop, sequence, levels.at(level))) is not None:
        if needed <= level:
            raise ValueError("a cost function decreases somewhere")
        level = needed
    return Plan(level, sequence)


def as_schedule(shop: Shop, sequence: Sequence[int], starts: Sequence[int], limits: Limits) -> Schedule:
    order = shop.by_start(starts, sequence)
    ticks = [limits.in_ticks(starts[operation]) for operation in order]
    return Schedule(order, ticks, [start + shop.problem.times[each] for start, each in zip(ticks, order)])
