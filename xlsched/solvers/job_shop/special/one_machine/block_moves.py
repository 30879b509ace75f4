"""Anneals the order of one machine's jobs by letting two blocks change places.

Tardiness is convex: a block that shifts changes its cost by at least the shift times the weight of its late jobs.
That rules out nearly all moves without a look at their jobs.
"""

import math
from typing import NamedTuple

from xlsched.solvers.compiled import Array, allowed_rise, draw, routine, step
from xlsched.solvers.job_shop.instance.lookups import change_over
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.sequences import copy, exchange

SHORT = 6
"""The most jobs in a block that is cut by its length."""
MASK = 0xFFFF
"""It tells numba that an index is not negative, which spares it a test."""


class Jobs(NamedTuple):
    """The jobs that are not pinned, then the line's head, which ends at `begins`, then its tail.

    `gap` is from one job's end to the next one's, and `near` lists a job's cheapest successors.
    The tail is always late, so its weight is the price of the line's length.
    """

    gap: Array
    near: Array
    due: Array
    weight: Array
    begins: float


class Line(NamedTuple):
    """By place, but for `place` itself. `cost` and `late_weight` add up the places before."""

    order: Array
    place: Array
    best: Array
    end: Array
    cost: Array
    late_weight: Array
    rng: Array


Move = tuple[int, int, int, int]
"""The first and the stop of one block, and of a later one."""


def list_change_overs(shop: Arrays, machine: int, tasks: Array, gaps: Array) -> None:
    """The last of the tasks is the head."""
    for one in range(len(tasks)):
        for other in range(len(tasks) - 1):
            gaps[one, other] = change_over(shop, machine, tasks[one], tasks[other])


def anneal(jobs: Jobs, line: Line, temperature: float, moves: int) -> float:
    """Leaves the best order in `line.best`, and returns its cost without the tail."""
    tail, allowed = len(line.order) - 1, 0.0
    best = _time(jobs, line, line.best)
    _time(jobs, line, line.order)
    for number in range(moves):
        if number % 16 == 0:  # A logarithm takes as long as a move.
            allowed = allowed_rise(line.rng, temperature)
        first, left_stop, right, stop = _propose(jobs, line)
        if not 0 < first < left_stop <= right < stop <= tail:
            continue
        if _is_within(jobs, line, first, left_stop, right, stop, allowed):
            exchange(line.order, first, left_stop, right, stop)
            if _time(jobs, line, line.order) < best:
                best = line.cost[tail]
                copy(line.order, line.best)
    return best


@step
def _propose(jobs: Jobs, line: Line) -> Move:
    """A move cuts the line in three or four places. Most aim at cheap change-overs in one or two of them."""
    tail = len(line.order) - 1
    one, kind = 1 + draw(line.rng, tail), draw(line.rng, 16)
    other = _follower(jobs, line, one) if kind % 8 else 1 + draw(line.rng, tail)
    low, high = min(one, other), max(one, other)
    if kind < 3:
        return low, low + _length(line, SHORT // 2), high, high + _length(line, SHORT // 2)
    if kind < 6:
        third = other + _length(line, SHORT)
    elif kind < 9:
        third = one - _length(line, SHORT)
    else:
        third = _follower(jobs, line, other)
    first, stop = min(low, third), max(high, third)
    middle = low + high + third - first - stop
    return first, middle, middle, stop


@step
def _length(line: Line, most: int) -> int:
    """From 1 on. The short ones are likelier."""
    return 1 + draw(line.rng, 1 + draw(line.rng, most))


@step
def _follower(jobs: Jobs, line: Line, cut: int) -> int:
    """The place of a job that would go well after the one before the cut."""
    rank = _length(line, jobs.near.shape[1]) - 1
    place: int = line.place[jobs.near[line.order[(cut - 1) & MASK], rank & MASK]] + 0
    return place


@step
def _is_within(
    jobs: Jobs, line: Line, first: int, left_stop: int, right: int, stop: int, allowed: float
) -> bool:
    """Whether the move costs less than is allowed."""
    size, forward = len(line.order), _shift(jobs, line, first - 1, 0.0, right)
    between = _shift(jobs, line, stop - 1, forward, left_stop)
    if left_stop < right:
        back = _shift(jobs, line, right - 1, between, first)
    else:
        back = _shift(jobs, line, stop - 1, forward, first)
    rest = _shift(jobs, line, left_stop - 1, back, stop)
    blocks = (
        (first, left_stop, back),
        (left_stop, right, between),
        (right, stop, forward),
        (stop, size, rest),
    )
    for begins, ends, shift in blocks:
        allowed -= _least_change(line, begins, ends, shift)
    for begins, ends, shift in blocks:
        if allowed <= 0:
            return False
        allowed += _least_change(line, begins, ends, shift)
        allowed -= _change(jobs, line, begins, ends, shift, allowed)
    return allowed > 0


@routine
def _time(jobs: Jobs, line: Line, order: Array) -> float:
    """Returns the cost without the tail."""
    line.end[0] = jobs.begins
    for place in range(1, len(order)):
        job = order[place]
        line.place[job] = place
        line.end[place] = line.end[place - 1] + jobs.gap[order[place - 1], job]
        late = line.end[place] - jobs.due[job]
        line.cost[place + 1] = line.cost[place] + jobs.weight[job] * max(0.0, late)
        line.late_weight[place + 1] = line.late_weight[place] + jobs.weight[job] * (late > 0)
    total: float = line.cost[len(order) - 1]
    return total


@step
def _shift(jobs: Jobs, line: Line, before: int, its_shift: float, place: int) -> float:
    """Of the job at `place`, if it comes to follow that at `before`."""
    before, place = before & MASK, place & MASK
    shift: float = (
        line.end[before] + its_shift + jobs.gap[line.order[before], line.order[place]] - line.end[place]
    )
    return shift


@step
def _least_change(line: Line, first: int, stop: int, shift: float) -> float:
    """In the cost of a block that shifts."""
    first, stop = first & MASK, stop & MASK
    change: float = max(
        shift * (line.late_weight[stop] - line.late_weight[first]), line.cost[first] - line.cost[stop]
    )
    return change


@step
def _change(jobs: Jobs, line: Line, first: int, stop: int, shift: float, allowed: float) -> float:
    """The true change, or else some part of it that is already more than is allowed."""
    cost = 0.0
    for place in range(first & MASK, stop & MASK):
        job = line.order[place]
        cost += jobs.weight[job] * max(0.0, line.end[place] + shift - jobs.due[job])
        if shift > 0 and cost - (line.cost[place + 1] - line.cost[first]) > allowed:
            return math.inf
    change: float = cost - (line.cost[stop] - line.cost[first])
    return change
