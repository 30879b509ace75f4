"""A sequence's critical path, and its exact level (Smutnicki's lower level)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.instance.graph import Limits
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop
from xlsched.solvers.job_shop.timetable.draft import Times


class Ordering(NamedTuple):
    """`level` is infinite if the sequence breaks a hard deadline."""

    level: Value
    sequence: Sequence[int]


def _overdue_path(timetable: Times, limits: Limits) -> list[int]:
    excess = [start - latest for start, latest in zip(timetable.starts, limits.latest)]
    worst = max(excess)
    path = [excess.index(worst)] if worst > 0 else []
    while path and timetable.causes[path[-1]] < len(excess):
        path.append(timetable.causes[path[-1]])
    return path[::-1]


def overdue_path(shop: PlainShop, sequence: Sequence[int], limits: Limits) -> list[int]:
    """The path without slack to the task that most exceeds its latest start; empty if none does."""
    return _overdue_path(shop.timed(sequence, limits), limits)


def _need(shop: PlainShop, sequence: Sequence[int], limits: Limits) -> Value | None:
    """The level that the worst path needs; None if the sequence keeps the limits."""
    timetable = shop.timed(sequence, limits)
    path, levels, grid = _overdue_path(timetable, limits), shop.levels, limits.grid
    if not path:
        return None
    starts, ready, first, last = timetable.starts, timetable.ready, path[0], path[-1]
    if ready[first] > limits.earliest[first]:
        # It begins with the change-over from the family at the start, which no level moves.
        return levels.needed_at(last, starts[last] // grid)
    for task in path:
        length = (ready[task] - ready[first]) // grid
        if starts[task] > ready[task]:
            # A path that waits for downtime must either get in ahead of it, or pay for the wait.
            downtime = shop.instance.resources[shop.draft(sequence).resources[task]].downtime
            since = next(since for since, to in downtime if to * grid > ready[task])
            ahead = min(since - shop.times[task] - length, levels.hard_latest[first])
            return min(levels.needed_at(first, ahead), levels.needed_at(last, starts[last] // grid))
    return levels.needed_by(first, last, length)


def evaluate(shop: PlainShop, sequence: Sequence[int], at_least: Value | None = None) -> Ordering:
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
    return Ordering(level, sequence)
