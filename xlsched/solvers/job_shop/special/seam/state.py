"""A list under search, and how a task is timed in it. Every other pass goes through the shop's mirror image."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.job_shop.special.seam.tables import Shop, Task

FORWARD = 0
"""The side of a pass. The other is 1."""


class State(NamedTuple):
    """By slot: `heads` are of the tasks before the seam, `tails` of those behind it, and `trial` includes the seam.

    People are all alike, so their slots are kept sorted. `people_tails` has their tails at each stride.
    """

    tasks: Sequence[Task]
    order: Array
    heads: Array
    tails: Array
    trial: Array
    people_tails: Array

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
    end: int = max(busy[task.job] + side * task.wait, busy[task.machine]) + task.length
    if task.is_attended and task.length:
        end = _book_person(shop, busy, end - task.length, task.length)
    busy[task.machine] = end
    busy[task.job] = end + (1 - side) * task.wait
    return end


@step
def _book_person(shop: Shop, busy: Array, ready: int, length: int) -> int:
    """Of those who are free in time, the one who has waited least."""
    person, last = unsigned(shop.people), len(busy) - 1
    while person < last and busy[person + 1] <= ready:
        person += 1
    end: int = max(ready, busy[person]) + length
    while person < last and busy[person + 1] < end:
        busy[person] = busy[person + 1]
        person += 1
    busy[person] = end
    return end


@step
def choose(shop: Shop, task: Task, option: int) -> None:
    task.option, task.machine, task.length = option, shop.options[option].slot, shop.options[option].length


@step
def unsigned(index: int) -> int:
    """It tells numba that an index is not negative, which spares it a test."""
    return index & 0xFFFF_FFFF
