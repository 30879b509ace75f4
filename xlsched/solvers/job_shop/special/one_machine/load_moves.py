"""Anneals which jobs share an oven's loads. Jobs are numbered by due date, and a load by its first job.

For max lateness, loads are best run in that order (Brucker and others, 1998), so the loads alone make a plan.
The guide is convex in the loads' lengths, and its slopes rule out most moves at once.
"""

import math
from typing import NamedTuple

from xlsched.solvers.compiled import Array, allowed_rise, draw, routine, step


class Jobs(NamedTuple):
    """`near` lists, for each job, some that would go well with it. The number of jobs stands for no job."""

    time: Array
    size: Array
    kind: Array
    due: Array
    near: Array
    capacity: int


class Loads(NamedTuple):
    """By job: its `load`, and the `next` job in that. The others are by load, and 0 where there is none.

    `slope` is what one more tick of a load adds to the guide.
    """

    load: Array
    next: Array
    first: Array
    length: Array
    used: Array
    slope: Array
    best: Array
    rng: Array


class Guide(NamedTuple):
    """It adds up each job's lateness beyond the target, and a price for its end."""

    target: float
    price: float
    temperature: float


Change = tuple[int, int, int, int]
"""A load's number and length, before and after."""


def anneal(jobs: Jobs, loads: Loads, guide: Guide, moves: int, best: float) -> float:
    """Returns the least max lateness so far. If it is new, `loads.best` has its loads."""
    nobody, allowed = len(jobs.time) - 1, 0.0
    lateness = _settle(jobs, loads, guide)
    cost = _cost(jobs, loads, guide)
    for number in range(moves):
        if lateness < best:
            best = lateness
            for job in range(nobody):
                loads.best[job] = loads.load[job]
        if number % 16 == 0:  # A logarithm takes as long as a move.
            allowed = allowed_rise(loads.rng, guide.temperature)
        job, target, evicted, refuge = _propose(jobs, loads)
        if job == nobody:
            continue
        source = loads.load[job]
        is_swap = refuge == source
        changes = (
            _change(jobs, loads, source, job, evicted if is_swap else nobody),
            _change(jobs, loads, target, evicted, job),
            _change(jobs, loads, nobody if is_swap else refuge, nobody, nobody if is_swap else evicted),
        )
        least = 0.0
        for old, old_length, new, new_length in changes:
            least += loads.slope[new] * new_length - loads.slope[old] * old_length
        if least > allowed:
            continue
        _apply(loads, changes, 1)
        if _cost(jobs, loads, guide) <= cost + allowed:
            loads.load[job], loads.load[evicted] = target, refuge
            lateness = _settle(jobs, loads, guide)
            cost = _cost(jobs, loads, guide)
        else:
            _apply(loads, changes, -1)
    return best


@step
def _propose(jobs: Jobs, loads: Loads) -> tuple[int, int, int, int]:
    """A job and the load that it joins; perhaps a job that makes room there, and the load that it joins."""
    nobody = len(jobs.time) - 1
    no_move = (nobody, nobody, nobody, nobody)
    job, kind = draw(loads.rng, nobody), draw(loads.rng, 16)
    source = loads.load[job]
    if kind == 0:
        return (job, nobody, nobody, nobody) if source != job or loads.next[job] < nobody else no_move
    host = _partner(jobs, loads, job)
    target = loads.load[host]
    if target == source or jobs.kind[host] != jobs.kind[job]:
        return no_move
    room = jobs.capacity - loads.used[target] - jobs.size[job]
    if room >= 0 and kind % 2:
        return job, target, nobody, nobody
    refuge = source if kind < 8 else nobody if kind < 10 else loads.load[_partner(jobs, loads, host)]
    used = loads.used[refuge] + jobs.size[host] - (jobs.size[job] if refuge == source else 0)
    is_alike = refuge == nobody or jobs.kind[refuge] == jobs.kind[host]
    if room + jobs.size[host] < 0 or used > jobs.capacity or refuge == target or not is_alike:
        return no_move
    return job, target, host, refuge


@step
def _partner(jobs: Jobs, loads: Loads, job: int) -> int:
    """A near job, or one that shares its load."""
    other: int = jobs.near[job, draw(loads.rng, 1 + draw(loads.rng, jobs.near.shape[1]))]
    if draw(loads.rng, 2):
        other = loads.next[other] if loads.next[other] < len(jobs.time) - 1 else loads.load[other]
    return other


@step
def _change(jobs: Jobs, loads: Loads, load: int, leaving: int, joining: int) -> Change:
    first, length, member = joining, jobs.time[joining], load
    while member < len(jobs.time) - 1:
        if member != leaving:
            first, length = min(first, member), max(length, jobs.time[member])
        member = loads.next[member]
    return load, loads.length[load], first, length


@step
def _apply(loads: Loads, changes: tuple[Change, Change, Change], sign: int) -> None:
    for old, old_length, new, new_length in changes:
        loads.length[old] -= sign * old_length
        loads.length[new] += sign * new_length


@step
def _cost(jobs: Jobs, loads: Loads, guide: Guide) -> float:
    """A job that does not lead its load counts as if it came at its turn, and so is never the latest."""
    end, ends, excess = 0, 0, 0.0
    for job in range(len(jobs.time) - 1):
        end += loads.length[job]
        ends += end
        excess += max(0.0, end - jobs.due[job] - guide.target)
    return excess + guide.price * ends


@routine
def _settle(jobs: Jobs, loads: Loads, guide: Guide) -> float:
    """From `load`, in which any number may stand for a load, fill in the rest. Returns the max lateness."""
    nobody = len(jobs.time) - 1
    for load in range(nobody + 1):
        loads.first[load], loads.length[load], loads.used[load] = nobody, 0, 0
    for job in range(nobody - 1, -1, -1):
        loads.next[job], loads.first[loads.load[job]] = loads.first[loads.load[job]], job
    for job in range(nobody):
        load = loads.load[job] = loads.first[loads.load[job]]
        loads.length[load] = max(loads.length[load], jobs.time[job])
        loads.used[load] += jobs.size[job]
    end, worst, slope = 0, -math.inf, 0.0
    for job in range(nobody):
        end += loads.length[job]
        worst = max(worst, end - jobs.due[job])
    for job in range(nobody - 1, -1, -1):
        slope += guide.price + (end - jobs.due[job] > guide.target)
        loads.slope[job] = slope
        end -= loads.length[job]
    return worst
