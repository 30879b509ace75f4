"""The exact level of a sequence (Smutnicki's lower level), and its critical path."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.levels import Limits
from xlsched.solvers.job_shop.shop import Shop


class Plan(NamedTuple):
    """`level` is infinite if the sequence breaks a hard deadline."""

    level: Value
    sequence: Sequence[int]


def earliest_starts(shop: Shop, sequence: Sequence[int], limits: Limits) -> list[int]:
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


def overdue_path(shop: Shop, sequence: Sequence[int], limits: Limits) -> list[int]:
    """The path without slack to the operation that most exceeds its latest start; empty if none does."""
    starts = earliest_starts(shop, sequence, limits)
    excess = [start - latest for start, latest in zip(starts, limits.latest)]
    worst = max(excess)
    if worst <= 0:
        return []
    path = [excess.index(worst)]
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


def evaluate(shop: Shop, sequence: Sequence[int], at_least: Value | None = None) -> Plan:
    """The least level that this sequence can keep, given a lower bound on it.

    The level is the largest that any path needs. Raising it to what the worst path needs, again and
    again, gets there in a few linear passes, where the paper compares all pairs.
    """
    levels = shop.levels
    level = levels.floor if at_least is None else at_least
    while level != math.inf and (path := overdue_path(shop, sequence, levels.at(level))):
        length = sum(shop.problem.times[operation] for operation in path[:-1])
        needed = levels.needed_by(path[0], path[-1], length)
        if needed <= level:
            raise ValueError("a cost function decreases somewhere")
        level = needed
    return Plan(level, sequence)
