"""What a dispatcher keeps track of. A *station* is the queue of all tasks that need the same things."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array, routine, step
from xlsched.solvers.job_shop.search.construct.heaps import Entry, Heap, move_to_top, pop, push
from xlsched.solvers.records import Record


class Ticket(Record):
    """By task. The least `rank + slack / reach + wait_price × wait` goes first. Slack lasts until `on_time`.

    By critical ratio, the rank is the time until `on_time` over the `work_left`.
    """

    station: int
    rank: float
    on_time: int
    work_left: float
    wait_price: float
    links_open: int
    release: int
    machine: int
    """The one that it must have, or NONE."""
    turn: int
    """So many tasks began before it."""


class Count(Record):
    begun: int


class Station(Record):
    """It looks at its queue next at `wakes`. It has done so in vain `sleeps` times, since `begun` tasks began."""

    wakes: int
    opens: int
    """No crew of its own is free before then."""
    sleeps: int
    begun: int


class Queues(NamedTuple):
    """Station s has heap 2s for tasks without slack, and 2s + 1 for the others. The last heap has the events.

    `pins` are booked first, in this order. `order` is the list, if one is to be kept. `drawn` and `mates` are room.
    """

    tickets: Sequence[Ticket]
    stations: Sequence[Station]
    heaps: Sequence[Heap]
    entries: Sequence[Entry]
    counts: Sequence[Count]
    drawn: Array
    mates: Array
    pins: Array
    order: Array
    reach: float
    is_first_come: bool
    is_by_ratio: bool
    is_listed: bool
    looks_ahead: bool
    has_obstacles: bool
    """Where the first task of a queue cannot begin, a later one may."""


@step
def rank_at(queues: Queues, task: int, now: int) -> float:
    ticket = queues.tickets[task]
    if queues.is_by_ratio and not ticket.rank:
        return (ticket.on_time - now) / ticket.work_left
    return ticket.rank + max(0, ticket.on_time - now) / queues.reach


@step
def waiting_at(queues: Queues, station: int) -> int:
    return queues.heaps[2 * station].count + queues.heaps[2 * station + 1].count


@routine
def enqueue(queues: Queues, task: int, now: int) -> None:
    ticket = queues.tickets[task]
    # Slack shrinks alike for all that have some, so their order does not change with time.
    has_slack = ticket.on_time > now and not queues.is_by_ratio
    rank = ticket.rank + ticket.on_time / queues.reach if has_slack else ticket.rank
    push(queues.entries, queues.heaps[2 * ticket.station + has_slack], 0, rank, task)


@step
def _place_of_first(queues: Queues, heap: Heap, now: int) -> int:
    """Critical ratios change their order with time, so all must be looked at. Of equals, the first task."""
    best, best_task, least = 0, 0, math.inf
    for place in range(heap.count):
        task = queues.entries[heap.first + place].item
        rank = rank_at(queues, task, now)
        if rank < least or (rank == least and task < best_task):
            best, best_task, least = place, task, rank
    return best


@routine
def dequeue(queues: Queues, station: int, now: int) -> int:
    """The task that ranks first."""
    entries, pressing, relaxed = queues.entries, queues.heaps[2 * station], queues.heaps[2 * station + 1]
    if queues.is_by_ratio:
        move_to_top(entries, pressing, _place_of_first(queues, pressing, now))
    while relaxed.count and queues.tickets[entries[relaxed.first].item].on_time <= now:
        enqueue(queues, pop(entries, relaxed), now)
    if not relaxed.count:
        return pop(entries, pressing)
    if pressing.count and entries[pressing.first].rank <= rank_at(queues, entries[relaxed.first].item, now):
        return pop(entries, pressing)
    return pop(entries, relaxed)
