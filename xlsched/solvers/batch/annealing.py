"""Annealing that exchanges one or two jobs between two batches.

A batch is charged its time, less a reward that grows with the square of its free space. That gathers
the free space in few batches, which then empty.
"""

import math
from typing import NamedTuple

from xlsched.solvers.compiled import Array, draw, step


class Jobs(NamedTuple):
    """Longest first. `by_size` lists them by rising size, and `size_rank` is its inverse."""

    time: Array
    size: Array
    capacity: int
    by_size: Array
    size_rank: Array


class Loads(NamedTuple):
    """Each batch's jobs form a ring. `leader` is its longest job, or the number of jobs if it is empty."""

    batch: Array
    next: Array
    previous: Array
    load: Array
    leader: Array


class Lane(NamedTuple):
    """A thread's share: the jobs in the batches that `owns` marks. It changes no others."""

    jobs: Array
    owns: Array
    rng: Array


def anneal(jobs: Jobs, loads: Loads, lane: Lane, tries: int, heat: float, reward: float) -> None:
    """`heat` and `reward` are shares of a batch's time."""
    count = len(jobs.size)
    scales = int(math.log2(count)) - 1
    for _ in range(tries):
        one = lane.jobs[draw(lane.rng, len(lane.jobs))]
        luck = draw(lane.rng, 1 << 12)
        span = 4 << ((luck >> 6) * scales >> 6)
        other = draw(lane.rng, 2 * span + 1) - span + (jobs.size_rank[one] if luck & 48 == 0 else one)
        if other < 0 or other >= count:
            continue
        other = jobs.by_size[other] if luck & 48 == 0 else other
        source, target = loads.batch[one], loads.batch[other]
        if source == target or not lane.owns[target]:
            continue
        # What goes: `one` and perhaps its neighbour. What comes back: nothing, `other`, or two.
        one_more = loads.next[one] if luck & 3 == 0 and loads.next[one] != one else -1
        other_more = loads.next[other] if luck & 12 == 4 and loads.next[other] != other else -1
        other = -1 if luck & 12 == 0 else other
        shift = _size(jobs, one) + _size(jobs, one_more) - _size(jobs, other) - _size(jobs, other_more)
        if max(loads.load[source] - shift, loads.load[target] + shift) > jobs.capacity:
            continue
        source_leader = _leader(loads, source, (one, one_more), (other, other_more), count)
        target_leader = _leader(loads, target, (other, other_more), (one, one_more), count)
        rise = (
            _cost(jobs, source_leader, loads.load[source] - shift, reward)
            + _cost(jobs, target_leader, loads.load[target] + shift, reward)
            - _cost(jobs, loads.leader[source], loads.load[source], reward)
            - _cost(jobs, loads.leader[target], loads.load[target], reward)
        )
        warmth = heat * (jobs.time[one] + jobs.time[count // 2])
        if rise > 0 and (
            rise > 12 * warmth or rise > -warmth * math.log((draw(lane.rng, 1 << 20) + 1) / (1 << 20))
        ):
            continue
        _exchange(loads, (one, one_more), (other, other_more), source, target)
        loads.load[source] -= shift
        loads.load[target] += shift
        loads.leader[source], loads.leader[target] = source_leader, target_leader


@step
def _size(jobs: Jobs, job: int) -> int:
    size: int = jobs.size[job] if job >= 0 else 0
    return size


@step
def _cost(jobs: Jobs, leader: int, load: int, reward: float) -> float:
    if leader == len(jobs.size):
        return 0.0
    free = 1 - load / jobs.capacity
    cost: float = jobs.time[leader] * (1 - reward * free * free)
    return cost


@step
def _leader(loads: Loads, batch: int, leaving: tuple[int, int], arriving: tuple[int, int], none: int) -> int:
    leader: int = loads.leader[batch]
    if leader == leaving[0] or leader == leaving[1]:
        first, job, leader = leader, loads.next[leader], none
        while job != first:
            if job < leader and job != leaving[0] and job != leaving[1]:
                leader = job
            job = loads.next[job]
    for job in arriving:
        if 0 <= job < leader:
            leader = job
    return leader


@step
def _exchange(
    loads: Loads, going: tuple[int, int], coming: tuple[int, int], source: int, target: int
) -> None:
    stays_in_source = _unlink(loads, going, loads.leader[source])
    stays_in_target = _unlink(loads, coming, loads.leader[target])
    _link(loads, going, target, stays_in_target)
    _link(loads, coming, source, stays_in_source)


@step
def _unlink(loads: Loads, leaving: tuple[int, int], member: int) -> int:
    """Returns a job that stays in the ring, or -1."""
    for job in leaving:
        if job >= 0:
            after, before = loads.next[job], loads.previous[job]
            loads.next[before], loads.previous[after] = after, before
            member = -1 if after == job else after
    return member


@step
def _link(loads: Loads, arriving: tuple[int, int], batch: int, member: int) -> None:
    for job in arriving:
        if job >= 0:
            if member < 0:
                member = loads.next[job] = job
            after = loads.next[member]
            loads.next[job], loads.previous[job] = after, member
            loads.previous[after] = job
            loads.next[member] = job
            loads.batch[job] = batch
