"""Books the tasks of a list in turn, each at its earliest fit behind the one before it on its machine."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array, routine, step
from xlsched.solvers.job_shop.instance.hours import after_work
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.timetable.bookings import take_demands
from xlsched.solvers.job_shop.timetable.fitting import NO_FIT, fit_between
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable, copy_booking
from xlsched.solvers.job_shop.timetable.rules.change_overs import time_between
from xlsched.solvers.job_shop.timetable.rules.links import follow_predecessors, open_window
from xlsched.solvers.job_shop.timetable.rules.stock import (
    awaited_movement,
    give_stock,
    moment_of,
    return_stock,
    take_stock,
)
from xlsched.solvers.job_shop.timetable.rules.working_time import latest_start
from xlsched.solvers.job_shop.timetable.timelines import PHASES, last_event, moment_at
from xlsched.solvers.records import Index, Record


class Entry(Record):
    """By task: the first of its load and its limits; and what is found out, as in `Times`."""

    leader: Index
    earliest: int
    earliest_end: int
    ready: int
    cause: int
    change_over: int


class Listing(NamedTuple):
    order: Array
    entries: Sequence[Entry]
    last_tasks: Array
    """By machine, so far. Past the tasks, a number stands for the machine as it is at the start."""


def book_in_turn(shop: Arrays, table: Timetable, listing: Listing) -> None:
    """Each booking must have its mode and its crew. Work that fits nowhere gets the times FAR."""
    first = 0
    while first < shop.size:
        stop = first + 1
        while stop < shop.size and listing.entries[listing.order[stop]].leader == listing.order[first]:
            stop += 1
        _book_load(shop, table, listing, first, stop)
        first = stop


@step
def _book_load(shop: Arrays, table: Timetable, listing: Listing, first: int, stop: int) -> None:
    """Or one task. A load lasts for its longest set-up and its longest run, and its first task books for all."""
    leader = listing.order[first]
    entry = listing.entries[leader]
    entry.ready = -FAR
    open_window(table.windows[0], -FAR, True)
    setup = 0
    run = 0
    least_end = -FAR
    for place in range(first, stop):
        task = listing.order[place]
        _wait_for_job(shop, table, listing, task, entry)
        _wait_for_stock(shop, table, task, entry)
        setup = max(setup, shop.modes[table.bookings[task].mode].setup)
        run = max(run, shop.modes[table.bookings[task].mode].run)
        least_end = max(least_end, listing.entries[task].earliest_end)
    setup += _wait_for_machine(shop, table, listing, leader)
    if _fit_late_enough(shop, table, leader, entry.ready, least_end, setup, run):
        _find_helper_in_the_way(shop, table, leader, entry)
        take_demands(table, leader, True)
    for place in range(first, stop):
        task = listing.order[place]
        copy_booking(table.bookings[leader], table.bookings[task])
        table.bookings[task].is_booked = True
        return_stock(shop, table, task)
        take_stock(shop, table, task, table.bookings[task].start)
        give_stock(shop, table, task)
        listing.entries[task].ready = entry.ready
        listing.entries[task].cause = entry.cause
        listing.entries[task].change_over = entry.change_over


@step
def _wait_for_job(shop: Arrays, table: Timetable, listing: Listing, task: int, entry: Entry) -> None:
    _wait_for(entry, listing.entries[task].earliest, shop.size)
    for index in range(shop.tasks[task].first_link, shop.tasks[task].stop_link):
        link = shop.links[index]
        before = table.bookings[link.task]
        done = before.first_lot_done if link.overlaps else before.end
        _wait_for(entry, done + shop.tasks[link.task].wait, link.task + 0)
    follow_predecessors(shop, table, task, table.windows[0])


@step
def _wait_for_stock(shop: Arrays, table: Timetable, task: int, entry: Entry) -> None:
    """It takes at once, so that the others of its load cannot count on the same pieces."""
    awaited = awaited_movement(shop, table, task)
    if awaited != NONE:
        _wait_for(entry, moment_of(table, awaited), table.movements[awaited].task + 0)
    take_stock(shop, table, task, entry.ready)


@step
def _wait_for(entry: Entry, moment: int, cause: int) -> None:
    if moment > entry.ready:
        entry.ready = moment
        entry.cause = cause


@step
def _wait_for_machine(shop: Arrays, table: Timetable, listing: Listing, task: int) -> int:
    """Returns what the change-over adds to the set-up. One that nobody attends is a gap before it instead."""
    entry = listing.entries[task]
    crew = table.crews[table.bookings[task].crew]
    previous = listing.last_tasks[crew.machine]
    if not shop.resources[crew.machine].is_unlimited:
        listing.last_tasks[crew.machine] = task
    entry.change_over = time_between(shop, table, crew, previous, task)
    gap = 0 if crew.has_people else entry.change_over
    if previous < shop.size:
        _wait_for(entry, after_work(table, crew.machine_hours, table.bookings[previous].end, gap), previous)
    elif gap:
        _wait_for(entry, after_work(table, crew.machine_hours, 0, gap), previous)
    return entry.change_over - gap


@routine
def _fit_late_enough(
    shop: Arrays, table: Timetable, task: int, since: int, least_end: int, setup: int, run: int
) -> bool:
    booking = table.bookings[task]
    trial = table.bookings[shop.size]
    trial.mode = booking.mode
    trial.crew = booking.crew
    if least_end > -FAR:
        since = max(since, latest_start(table, table.crews[booking.crew], least_end - 1, setup, run))
    while fit_between(shop, table, task, since, FAR, setup, run, 0, NO_FIT) < NO_FIT:
        if booking.end >= least_end:
            return True
        since = booking.start + 1
    booking.start = FAR
    booking.setup_end = FAR
    booking.first_lot_done = FAR
    booking.end = FAR
    return False


@step
def _find_helper_in_the_way(shop: Arrays, table: Timetable, task: int, entry: Entry) -> None:
    """The last task to let go of one of its people or tools, while it was waiting."""
    booking = table.bookings[task]
    crew = table.crews[booking.crew]
    for demand in range(crew.first_demand, crew.stop_demand):
        timeline = table.demands[demand].timeline + 0
        if shop.resources[timeline].is_unlimited:
            continue
        index = last_event(table, timeline, PHASES * booking.start)
        while moment_at(table, index) > entry.ready and table.events[index].task >= shop.size:
            index -= 1
        _wait_for(entry, moment_at(table, index), table.events[index].task + 0)
