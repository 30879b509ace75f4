"""A list under search, and how a task is timed in it. Every other pass goes through the shop's mirror image."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.job_shop.special.seam.tables import Shop, Task

FORWARD = 0
"""The side of a pass. The other is 1."""


class State(NamedTuple):
    """By slot: `heads` are of the tasks before the seam, `tails` of those behind it, and `trial` includes the seam.

    The slots of a pool are kept sorted. `resource_tails` has the tails of machines and people at each stride.
    """

    tasks: Sequence[Task]
    order: Array
    heads: Array
    tails: Array
    trial: Array
    resource_tails: Array

    kept: Array
    """The order within the seam before a move."""
    seam_jobs: Array
    is_in_seam: Array
    """By job."""
    best_starts: Array
    best_options: Array
    rng: Array


@step
def book(shop: Shop, busy: Array, task: Task, side: int) -> int:
    """Put the task after all that is booked, and return its end."""
    start = max(busy[task.job] + side * task.wait, busy[task.machine])
    if task.is_attended and task.length:
        start = max(start, busy[unsigned(shop.people)])
        _take_from_pool(busy, unsigned(shop.people), len(busy) - 1, start, start + task.length)
    end: int = start + task.length
    _take_from_pool(busy, task.machine, task.last_machine, start, end)
    busy[task.job] = end + (1 - side) * task.wait
    return end


@step
def _take_from_pool(busy: Array, slot: int, last: int, start: int, end: int) -> None:
    """Of those who are free in time, the one who has waited least."""
    while slot < last and busy[unsigned(slot + 1)] <= start:
        slot += 1
    while slot < last and busy[unsigned(slot + 1)] < end:
        busy[unsigned(slot)] = busy[unsigned(slot + 1)]
        slot += 1
    busy[unsigned(slot)] = end


@step
def choose(shop: Shop, task: Task, option: int) -> None:
    task.option, task.machine, task.length = option, shop.options[option].slot, shop.options[option].length
    task.last_machine = shop.options[option].last_slot


@step
def unsigned(index: int) -> int:
    """It tells numba that an index is not negative, which spares it a test."""
    return index & 0xFFFF_FFFF
