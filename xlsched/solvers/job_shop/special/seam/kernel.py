"""Passes of the seam through the list. Each ends with the list mirrored, ready for the next."""

import math
from typing import NamedTuple

from xlsched.solvers.compiled import allowed_rise, routine, step
from xlsched.solvers.job_shop.special.seam.moves import make_move, take_back
from xlsched.solvers.job_shop.special.seam.state import FORWARD, State, book, unsigned
from xlsched.solvers.job_shop.special.seam.tables import Shop
from xlsched.solvers.job_shop.special.sequences import copy
from xlsched.solvers.job_shop.special.soft_maximum import Temperatures, weight

MOVES = 3
"""For each task, in a pass."""


class Seam(NamedTuple):
    """`jobs` of them have tasks in it. The weight of the `others` is relative to the `longest` path."""

    first: int
    stop: int
    side: int
    jobs: int
    longest: int
    others: float


def anneal(shop: Shop, state: State, temperatures: Temperatures, pairs: int, best: int) -> int:
    """So many passes there and back. Returns the best length; if it is new, the state has its plan."""
    for number in range(2 * pairs):
        side = number % 2
        length = _sweep(shop, state, temperatures, side)
        if length < best:
            best = length
            _keep_as_best(state, side)
        _mirror(state)
    return best


@step
def _sweep(shop: Shop, state: State, temperatures: Temperatures, side: int) -> int:
    size, stop = len(state.order), 0
    _time_tails(shop, state, side)
    copy(shop.edges[side], state.heads)
    for first in range(0, size, shop.stride):
        stop = _widen(shop, state, stop, min(size, first + 2 * shop.stride))
        _improve(shop, state, temperatures, _seam_at(shop, state, temperatures, first, stop, side))
        for place in range(first, min(size, first + shop.stride)):
            task = state.tasks[state.order[place]]
            task.end = book(shop, state.heads, task, side)
    length = 0
    for job in range(shop.jobs):
        length = max(length, state.heads[job] + state.tails[job])
    return length


@routine
def _time_tails(shop: Shop, state: State, side: int) -> None:
    """All tasks as late as can be, with notes by which to take them away again, from the front."""
    size, tails = len(state.order), state.tails
    copy(shop.edges[1 - side], tails)
    copy(tails[shop.jobs :], state.resource_tails[-1])
    for place in range(size - 1, -1, -1):
        task = state.tasks[state.order[place]]
        task.job_tail = tails[task.job]
        book(shop, tails, task, 1 - side)
        if place % shop.stride == 0:
            copy(tails[shop.jobs :], state.resource_tails[place // shop.stride])


@step
def _widen(shop: Shop, state: State, stop: int, new_stop: int) -> int:
    for place in range(stop, new_stop):
        task = state.tasks[state.order[place]]
        state.tails[task.job] = task.job_tail
    copy(state.resource_tails[-(-new_stop // shop.stride)], state.tails[shop.jobs :])
    return new_stop


@routine
def _seam_at(shop: Shop, state: State, temperatures: Temperatures, first: int, stop: int, side: int) -> Seam:
    copy(state.heads, state.trial)
    jobs, longest, others = 0, 0, 0.0
    for place in range(first, stop):
        task = state.tasks[state.order[place]]
        book(shop, state.trial, task, side)
        if not state.is_in_seam[task.job]:
            state.is_in_seam[task.job], state.seam_jobs[jobs] = True, task.job
            jobs += 1
    for slot in range(len(state.trial)):
        longest = max(longest, _through(shop, state, slot))
    for job in range(shop.jobs):
        if not state.is_in_seam[job]:
            others += weight(temperatures, _through(shop, state, job) - longest)
        state.is_in_seam[job] = False
    return Seam(first, stop, side, jobs, longest, others)


@routine
def _improve(shop: Shop, state: State, temperatures: Temperatures, seam: Seam) -> None:
    first, stop = unsigned(seam.first), unsigned(seam.stop)
    cost = _cost(shop, state, temperatures, seam)
    copy(state.order[first:stop], state.kept)
    for _ in range(MOVES * shop.stride):
        move = make_move(shop, state, first, stop)
        if move[0] < 0:
            continue
        new_cost = _cost(shop, state, temperatures, seam)
        if new_cost <= cost or new_cost < cost + allowed_rise(state.rng, temperatures.temperature):
            cost = new_cost
            copy(state.order[first:stop], state.kept)
        else:
            take_back(shop, state, first, stop, move)


@step
def _cost(shop: Shop, state: State, temperatures: Temperatures, seam: Seam) -> float:
    """A soft maximum of the longest paths through all slots, and a little for work."""
    trial, heads, tails = state.trial, state.heads, state.tails
    for number in range(seam.jobs):
        trial[state.seam_jobs[number]] = heads[state.seam_jobs[number]]
    for slot in range(unsigned(shop.jobs), len(trial)):
        trial[slot] = heads[slot]
    work, total = 0, seam.others
    for place in range(unsigned(seam.first), unsigned(seam.stop)):
        task = state.tasks[state.order[place]]
        book(shop, trial, task, seam.side)
        work += task.length
    for number in range(seam.jobs):
        job = state.seam_jobs[number]
        total += weight(temperatures, trial[job] + tails[job] - seam.longest)
    for slot in range(unsigned(shop.jobs), len(trial)):
        total += weight(temperatures, _through(shop, state, slot) - seam.longest)
    return temperatures.softness * math.log(total) + shop.work_price * work


@step
def _through(shop: Shop, state: State, slot: int) -> int:
    """The longest path."""
    length: int = state.trial[slot] + state.tails[shop.partners[slot]]
    return length


@routine
def _keep_as_best(state: State, side: int) -> None:
    """Only the order of the starts matters."""
    for number in range(len(state.order)):
        task = state.tasks[number]
        state.best_starts[number] = task.end - task.length if side == FORWARD else -task.end
        state.best_options[number] = task.option


@routine
def _mirror(state: State) -> None:
    """The last to end comes first. The list is nearly sorted, so each task has a short way."""
    order, size = state.order, len(state.order)
    for place in range(size // 2):
        order[place], order[size - 1 - place] = order[size - 1 - place], order[place]
    for place in range(1, size):
        number, at = order[place], place
        while at > 0 and _is_before(state, number, order[at - 1]):
            order[at] = order[at - 1]
            at -= 1
        order[at] = number


@step
def _is_before(state: State, one: int, other: int) -> bool:
    return state.tasks[one].end > state.tasks[other].end
