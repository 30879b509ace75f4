"""Dispatching in any shop: when all that a task needs is free and open, the waiting task that ranks first begins.

Pinned work is booked first, so nothing begins that would run into it.
"""

import math

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.construct.beginning import (
    arrival,
    begin,
    begins_at,
    fit_from,
    fit_like,
    joins_load,
    station_opens,
)
from xlsched.solvers.job_shop.search.construct.heaps import pop, push
from xlsched.solvers.job_shop.search.construct.queues import Queues, dequeue, enqueue, rank_at, waiting_at
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable

LOOK_AHEAD = 24
"""How far down its queue a station looks for work that suits the moment, or a load."""
MOST_SLEEPS = 3
"""Two calendars can each look better at the other's opening. Then the task begins anyway."""


def dispatch(shop: Arrays, table: Timetable, queues: Queues) -> None:
    """Book all tasks. Events are a task that arrives, or a station that wakes."""
    for place in range(len(queues.pins)):
        pin = queues.pins[place]
        fit_from(shop, table, queues, pin, queues.tickets[pin].release, 0.0)
        begin(shop, table, queues, pin, 0)
    if queues.is_listed:
        _keep_list(shop, table, queues)
        return
    events = queues.heaps[len(queues.heaps) - 1]
    for task in range(shop.size):
        if not queues.tickets[task].links_open:
            push(queues.entries, events, queues.tickets[task].release, -math.inf, task)
    while events.count:
        now = queues.entries[events.first].time
        item = pop(queues.entries, events)
        if item < shop.size:
            _arrive(shop, table, queues, item, now)
        elif queues.stations[item - shop.size].wakes == now and waiting_at(queues, item - shop.size):
            _serve(shop, table, queues, item - shop.size, now)


@step
def _arrive(shop: Arrays, table: Timetable, queues: Queues, task: int, now: int) -> None:
    ticket = queues.tickets[task]
    if table.bookings[task].is_booked:
        _release_successors(shop, table, queues, task, now)
        return
    if queues.is_first_come and not ticket.rank:
        ticket.rank = now
    enqueue(queues, task, now)
    _wake(shop, queues, ticket.station, now, rank_at(queues, task, now))


@step
def _wake(shop: Arrays, queues: Queues, station: int, time: int, rank: float) -> None:
    """Of stations that wake together, the one with the more pressing task goes first."""
    queues.stations[station].wakes = time
    push(queues.entries, queues.heaps[len(queues.heaps) - 1], time, rank, shop.size + station)


@routine
def _serve(shop: Arrays, table: Timetable, queues: Queues, number: int, now: int) -> None:
    """Begin one task or load, or sleep."""
    station = queues.stations[number]
    begun = queues.counts[0].begun
    station.sleeps = station.sleeps + 1 if station.begun == begun else 0
    station.begun = begun
    station.wakes = -NEVER
    haste = 1 / waiting_at(queues, number)
    first = dequeue(queues, number, now)
    task = NONE
    # Bookings only ever make it open later.
    if station.opens <= now:
        station.opens = station_opens(shop, table, first, now)
    wakes = station.opens
    if wakes <= now:
        task, wakes = _pick(shop, table, queues, first, now, haste)
    if task == NONE:
        enqueue(queues, first, now)
        _wake(shop, queues, number, wakes, rank_at(queues, first, wakes))
        return
    mates = (
        _fill_load(shop, table, queues, task, now) if table.crews[table.bookings[task].crew].is_oven else 0
    )
    begin(shop, table, queues, task, mates)
    _release_successors(shop, table, queues, task, now)
    for index in range(mates):
        _release_successors(shop, table, queues, queues.mates[index], now)
    if waiting_at(queues, number):
        following = dequeue(queues, number, now)
        enqueue(queues, following, now)
        _wake(shop, queues, number, now, rank_at(queues, following, now))


@step
def _pick(
    shop: Arrays, table: Timetable, queues: Queues, first: int, now: int, haste: float
) -> tuple[int, int]:
    """Take from the queue the best task that can begin now. If there is none: NONE, and when to look again."""
    number = queues.tickets[first].station
    best = NONE
    least = math.inf
    wakes = NEVER
    task = first
    count = 0
    while task != NONE:
        queues.drawn[count] = task
        count += 1
        has_fit = task != first and fit_like(shop, table, first, task, now)
        has_fit = has_fit or fit_from(shop, table, queues, task, now, haste)
        begins = begins_at(shop, table, task) if has_fit else now
        booking = table.bookings[task]
        wait = max(booking.change_over, booking.start - now)
        rank = rank_at(queues, task, now) + queues.tickets[task].wait_price * wait
        if begins > now:
            wakes = min(wakes, begins)
        elif best == NONE or rank < least:
            best = task
            least = rank
        looks_on = queues.looks_ahead or (best == NONE and queues.has_obstacles)
        task = _next_rival(queues, number, now, least) if looks_on and count < LOOK_AHEAD else NONE
    if best == NONE and queues.stations[number].sleeps >= MOST_SLEEPS:
        best = first
    for index in range(count):
        if queues.drawn[index] != (first if best == NONE else best):
            enqueue(queues, queues.drawn[index], now)
    return best, wakes


@step
def _next_rival(queues: Queues, station: int, now: int, least: float) -> int:
    """Waiting only adds to a rank, so nothing further down than the least can be better."""
    if not waiting_at(queues, station):
        return NONE
    task = dequeue(queues, station, now)
    if rank_at(queues, task, now) < least:
        return task
    enqueue(queues, task, now)
    return NONE


@step
def _fill_load(shop: Arrays, table: Timetable, queues: Queues, leader: int, now: int) -> int:
    """Add waiting tasks that fit, and that take at most twice as long. Returns how many `mates` it has."""
    station = queues.tickets[leader].station
    longest = 2 * shop.modes[table.bookings[leader].mode].run
    mates = 0
    passed = 0
    while passed < 4 * LOOK_AHEAD and waiting_at(queues, station):
        task = dequeue(queues, station, now)
        if joins_load(shop, table, queues, leader, task, mates, longest):
            mates += 1
        else:
            queues.drawn[passed] = task
            passed += 1
    for index in range(passed):
        enqueue(queues, queues.drawn[index], now)
    return mates


@routine
def _release_successors(shop: Arrays, table: Timetable, queues: Queues, task: int, now: int) -> None:
    for index in range(shop.tasks[task].first_successor, shop.tasks[task].stop_successor):
        after = shop.links[index].task + 0
        queues.tickets[after].links_open -= 1
        if not queues.tickets[after].links_open:
            events = queues.heaps[len(queues.heaps) - 1]
            push(queues.entries, events, max(now, arrival(shop, table, queues, after)), -math.inf, after)


@step
def _keep_list(shop: Arrays, table: Timetable, queues: Queues) -> None:
    """Only the choices are made. A task joins the load before it, if it is there in time and fits."""
    for place in range(shop.size):
        task = queues.order[place]
        if table.bookings[task].is_booked:
            continue
        fit_from(shop, table, queues, task, arrival(shop, table, queues, task), 0.0)
        mates = 0
        while table.crews[table.bookings[task].crew].is_oven and place + mates + 1 < shop.size:
            other = queues.order[place + mates + 1]
            is_there = arrival(shop, table, queues, other) <= table.bookings[task].start
            if not (is_there and joins_load(shop, table, queues, task, other, mates, NEVER)):
                break
            mates += 1
        begin(shop, table, queues, task, mates)
