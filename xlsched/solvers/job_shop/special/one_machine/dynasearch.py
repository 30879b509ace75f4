"""Weighted tardiness on one machine without other limits: iterated dynasearch.

One pass finds, by dynamic programming, the best set of swaps and shifts that do not overlap (Congram,
Potts and van de Velde 2002; Grosso, Della Croce and Tadei 2004).
"""

import math
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled, draw, step
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.search.rounds import Result, Round
from xlsched.solvers.job_shop.special.one_machine.dues import due_ends

SUPPORT = Support(Feature(0), ["weighted tardiness"])

MOST_JOBS = 200
"""With more, it has time for too few descents, and annealing does better."""
REACH = 60
"""The most places that a job moves in one pass."""
KICK, PATIENCE = 6, 5
"""Random swaps after each descent, and the descents after which the search returns to the best order."""
STEP_COST = 2.5e-9
SWAP, FORWARD, BACK = range(3)


class Jobs(NamedTuple):
    time: Array
    due: Array
    weight: Array


class Orders(NamedTuple):
    """By place: `gain` is the best for the places before it, reached by the move `kind` from `source`."""

    order: Array
    best: Array
    end: Array
    gain: Array
    source: Array
    kind: Array
    rng: Array


class Dynasearch:
    round_length = 3600.0

    shortest_stage = math.inf

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self._problem = problem = instance.problem
        times, weights = problem.times, [task.weight for task in instance.tasks]
        self._jobs = Jobs(np.array(times, float), due_ends(instance), np.array(weights, float))
        self._iterate = compiled(iterate, budget, self._jobs, self._orders(range(problem.size), 0), 0)

    def _orders(self, sequence: Array, seed: int) -> Orders:
        order, size = np.array(sequence, dtype=np.int64), self._problem.size + 1
        moves = np.zeros((2, size), dtype=np.int64)
        return Orders(
            order,
            order.copy(),
            np.zeros(size),
            np.zeros(size),
            moves[0],
            moves[1],
            np.array([seed], np.int64),
        )

    def improve(self, round_: Round) -> Result:
        orders, work, cost = self._orders(round_.draft.sequence, round_.seed), 0.0, math.inf
        while not work or (cost > round_.bound and round_.pace.progress(work) < 1):
            ticks, steps = self._iterate(self._jobs, orders, int(0.01 / STEP_COST))
            cost, work = ticks / self._problem.scale, work + steps * STEP_COST
        return Result((0.0, cost), round_.draft._replace(sequence=orders.best.tolist()))


def iterate(jobs: Jobs, orders: Orders, effort: int) -> tuple[float, int]:
    """Leaves the best order in `orders.best`; returns its cost and the steps taken."""
    order, count = orders.order, len(orders.order)
    best, steps, failures = _total(jobs, orders.best, orders.end), 0, 0
    while steps < effort:
        cost = _total(jobs, order, orders.end)
        steps += count * min(count, REACH) ** 2 // 2 + 50
        if cost < best:
            best, failures = cost, 0
            for place in range(count):
                orders.best[place] = order[place]
        if _improve(jobs, orders, 1e-12 * cost):
            continue
        failures += 1
        for place in range(count if failures % PATIENCE == 0 else 0):
            order[place] = orders.best[place]
        for _ in range(KICK):
            one = draw(orders.rng, count)
            other = (one + draw(orders.rng, REACH)) % count
            order[one], order[other] = order[other], order[one]
    return best, steps


@step
def _cost(jobs: Jobs, job: int, end: float) -> float:
    cost: float = jobs.weight[job] * max(0.0, end - jobs.due[job])
    return cost


@step
def _total(jobs: Jobs, order: Array, end: Array) -> float:
    """`end[k]` becomes the end of the first k jobs."""
    total = 0.0
    for place in range(len(order)):
        end[place + 1] = end[place] + jobs.time[order[place]]
        total += _cost(jobs, order[place], end[place + 1])
    return total


@step
def _improve(jobs: Jobs, orders: Orders, least: float) -> bool:
    order, end, gain = orders.order, orders.end, orders.gain
    for last in range(len(order)):
        gain[last + 1], orders.source[last + 1] = gain[last], last
        late = order[last]
        for first in range(max(0, last - REACH), last):
            early = order[first]
            both = _cost(jobs, early, end[first + 1]) + _cost(jobs, late, end[last + 1])
            to_front, to_back = (
                _cost(jobs, late, end[first] + jobs.time[late]),
                _cost(jobs, early, end[last + 1]),
            )
            swap = both - to_front - to_back
            forward = both - to_back - _cost(jobs, late, end[last + 1] - jobs.time[early])
            back = both - to_front - _cost(jobs, early, end[first + 1] + jobs.time[late])
            for place in range(first + 1, last):
                job, now = order[place], end[place + 1]
                cost = _cost(jobs, job, now)
                swap += cost - _cost(jobs, job, now + jobs.time[late] - jobs.time[early])
                forward += cost - _cost(jobs, job, now - jobs.time[early])
                back += cost - _cost(jobs, job, now + jobs.time[late])
            best = max(swap, forward, back)
            if gain[first] + best > gain[last + 1] + least:
                gain[last + 1], orders.source[last + 1] = gain[first] + best, first
                orders.kind[last + 1] = SWAP if best == swap else FORWARD if best == forward else BACK
    stop = len(order)
    while stop > 0:
        _apply(order, orders.source[stop], stop - 1, orders.kind[stop])
        stop = orders.source[stop]
    return bool(gain[len(order)] > 0)


@step
def _apply(order: Array, first: int, last: int, kind: int) -> None:
    if kind == SWAP:
        order[first], order[last] = order[last], order[first]
    for distance in range(0 if kind == SWAP else last - first):
        place = first + distance if kind == FORWARD else last - 1 - distance
        order[place], order[place + 1] = order[place + 1], order[place]
