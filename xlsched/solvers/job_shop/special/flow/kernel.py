"""The iterated greedy search. One job's best place among n takes O(nm), by Taillard's heads and tails."""

from __future__ import annotations

import math
from typing import NamedTuple

from xlsched.solvers.compiled import Array, allowed_rise, draw, routine, step
from xlsched.solvers.job_shop.special.sequences import copy
from xlsched.solvers.records import Record

UNKNOWN = 2**62
TAKEN_OUT = 2
OVERTIME = 8
"""An iteration that is begun may take so many times the effort that was given."""


class Status(Record):
    """The makespans of the orders of those names, and the effort that is left."""

    current: int
    best: int
    effort: int
    least_effort: int


class Line(NamedTuple):
    """`times` is by job and machine. `trial`, `current` and `best` are orders of the jobs; `turns` is room for another.

    Row i of `heads` says when each machine has done the trial's first i jobs, and row i of `tails` how long the
    jobs from i on take from there. The other two are the same, for the trial without one job.
    """

    times: Array
    trial: Array
    current: Array
    best: Array
    turns: Array
    heads: Array
    tails: Array
    heads_without: Array
    tails_without: Array
    status: Array
    rng: Array


def search(line: Line, temperature: float, effort: int) -> int:
    """Goes on from `current` for about this effort, and keeps `best`. Returns the effort spent."""
    status, jobs = line.status[0], len(line.trial)
    status.effort, status.least_effort = effort, -OVERTIME * effort
    while status.effort > 0:
        copy(line.current, line.trial)
        makespan = _improve(line, jobs) if status.current == UNKNOWN else _rebuild(line, jobs)
        rise = allowed_rise(line.rng, temperature)
        if makespan - status.current <= rise:
            status.current = makespan
            copy(line.trial, line.current)
        if makespan < status.best:
            status.best = makespan
            copy(line.trial, line.best)
    spent: int = effort - status.effort
    return spent


@step
def _rebuild(line: Line, jobs: int) -> int:
    """Takes some jobs out, improves the rest, and puts them back. Returns the makespan."""
    count = jobs - min(TAKEN_OUT + draw(line.rng, 2), jobs - 1)
    for last in range(jobs - 1, count - 1, -1):
        _shift(line.trial, draw(line.rng, last + 1), last)
    _improve(line, count)
    for size in range(count + 1, jobs + 1):
        _update(line, size, 0, size - 1)
        _reinsert(line, size, size - 1)
    return _improve(line, jobs)


@routine
def _improve(line: Line, size: int) -> int:
    """Moves each of the trial's first jobs to its best place, until a whole round gains nothing. Returns their makespan."""
    status, last = line.status[0], line.times.shape[1] - 1
    _update(line, size, 0, size - 1)
    for place in range(size):
        other = draw(line.rng, place + 1)
        line.turns[place] = line.turns[other]
        line.turns[other] = line.trial[place]
    turn = in_vain = 0
    while in_vain < size and status.effort > status.least_effort:
        before, place = line.heads[size, last], 0
        while line.trial[place] != line.turns[turn]:
            place += 1
        _reinsert(line, size, place)
        in_vain = 1 if line.heads[size, last] < before else in_vain + 1
        turn = turn + 1 if turn + 1 < size else 0
    makespan: int = line.heads[size, last]
    return makespan


@routine
def _reinsert(line: Line, size: int, origin: int) -> None:
    """Of the places with the least makespan, the job takes the one with the shortest paths through it in sum."""
    job, machines = line.trial[origin], line.times.shape[1]
    for place in range(origin + 1, size):
        source = line.heads if place == origin + 1 else line.heads_without
        _forward(line.times, line.trial[place], source, place - 1, line.heads_without, place)
    for place in range(origin - 1, -1, -1):
        if place == origin - 1:
            _backward(line.times, line.trial[place], line.tails, origin + 1, line.tails_without, place)
        else:
            _backward(line.times, line.trial[place], line.tails_without, place + 1, line.tails_without, place)
    best, least, least_sum = origin, line.heads[size, machines - 1], math.inf
    for place in range(size):
        heads = line.heads if place <= origin else line.heads_without
        tails, row = (line.tails_without, place) if place < origin else (line.tails, place + 1)
        end = longest = 0
        total = 0.0
        for machine in range(machines):
            end = max(end, heads[place, machine]) + line.times[job, machine]
            longest = max(longest, end + tails[row, machine])
            total += end + tails[row, machine]
            if longest > least:
                break
        if longest < least or (longest == least and total < least_sum):
            best, least, least_sum = place, longest, total
    line.status[0].effort -= 2 * size * machines
    if best != origin:
        _shift(line.trial, origin, best)
        _update(line, size, min(origin, best), max(origin, best))


@step
def _shift(order: Array, origin: int, target: int) -> None:
    job, stride = order[origin], 1 if target > origin else -1
    for place in range(origin, target, stride):
        order[place] = order[place + stride]
    order[target] = job


@routine
def _update(line: Line, size: int, first: int, last: int) -> None:
    """Heads and tails, after the jobs from `first` to `last` have changed."""
    for machine in range(line.times.shape[1]):
        line.tails[size, machine] = 0
    for place in range(first, size):
        _forward(line.times, line.trial[place], line.heads, place, line.heads, place + 1)
    for place in range(last, -1, -1):
        _backward(line.times, line.trial[place], line.tails, place + 1, line.tails, place)
    line.status[0].effort -= (size - first + last) * line.times.shape[1] + 20


@step
def _forward(times: Array, job: int, before: Array, source: int, after: Array, target: int) -> None:
    end = 0
    for machine in range(times.shape[1]):
        end = max(end, before[source & 0xFFFF_FFFF, machine]) + times[job & 0xFFFF_FFFF, machine]
        after[target & 0xFFFF_FFFF, machine] = end


@step
def _backward(times: Array, job: int, after: Array, source: int, before: Array, target: int) -> None:
    tail = 0
    for count in range(times.shape[1]):
        # The mask tells numba that no index counts from the end.
        machine = (times.shape[1] - 1 - count) & 0xFFFF_FFFF
        tail = max(tail, after[source & 0xFFFF_FFFF, machine]) + times[job & 0xFFFF_FFFF, machine]
        before[target & 0xFFFF_FFFF, machine] = tail
