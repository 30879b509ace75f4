"""Gives each task members of its pools by name. In the order of the starts, any member who is free will do."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled, step
from xlsched.solvers.job_shop.instance.records import FAR, MACHINE, OPERATOR, TOOL, Arrays
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.records import NONE, WHOLE, Booking
from xlsched.solvers.records import Index, Record, column, interpreted


class Seat(Record):
    """Its pool is a range of slots. The former plan gave it to `former`, who was next wanted at `wanted_again`."""

    first_slot: Index
    stop_slot: Index
    former: int
    wanted_again: int
    resource: Index


class Slot(Record):
    """Someone who can tend two machines has two."""

    member: Index
    busy_until: int


class Roster(NamedTuple):
    """`order` is that of the starts. `wanted` says by resource when the former plan needs it next."""

    order: Array
    loads: Array
    bookings: Sequence[Booking]
    seats: Sequence[Seat]
    slots: Sequence[Slot]
    wanted: Array


def named(
    layout: Layout, bookings: Array, order: Array, loads: Array, former: Sequence[int], budget: Budget
) -> list[int]:
    """The resources by seat. Seats keep their `former` ones, if there are any, where they can."""
    instance = layout.instance
    tasks = np.asarray(instance.arrays.needs)["task"]
    helpers = np.arange(len(tasks)) - np.array(instance.first_seats)[tasks]
    numbers = np.where(np.arange(len(tasks)) < instance.size, 0, 1 + helpers)
    firsts = np.array([*accumulate(map(len, layout.staffings), initial=0)])
    pools = np.array([pool for each in layout.staffings for pool in each])[
        firsts[bookings["crew"]][tasks] + numbers
    ]
    if all(len(pool.members) == 1 for pool in layout.pools):
        return [layout.pools[pool].members[0] for pool in pools.tolist()]
    slots = [
        pool.members * (WHOLE // min(pool.use.shares) if len(pool.members) > 1 else 1)
        for pool in layout.pools
    ]
    edges = np.array([*accumulate(map(len, slots), initial=0)])
    roster = Roster(
        order.astype(np.int64),
        loads.astype(np.int64),
        bookings,
        Seat.table(len(tasks), first_slot=edges[pools], stop_slot=edges[pools + 1], former=former or NONE),
        Slot.table(edges[-1], member=np.concatenate(slots), busy_until=-FAR),
        np.full(len(instance.resources), FAR),
    )
    if instance.is_compiled:
        compiled(give_names, budget, instance.arrays, roster)(instance.arrays, roster)
    else:
        roster = interpreted(roster)
        give_names(instance.lists, roster)
    return list(column(roster.seats, "resource", len(tasks)).tolist())


def give_names(shop: Arrays, roster: Roster) -> None:
    for back in range(shop.size):
        task = roster.order[shop.size - 1 - back]
        for number in range(_seat_count(shop, task)):
            seat = roster.seats[_seat_of(shop, task, number)]
            if seat.former != NONE:
                seat.wanted_again = roster.wanted[seat.former]
                roster.wanted[seat.former] = roster.bookings[task].start
    for place in range(shop.size):
        task = roster.order[place]
        mate = _mate(roster, place)
        for number in range(_seat_count(shop, task)):
            index = _seat_of(shop, task, number)
            seat = roster.seats[index]
            # A load has its people once.
            if mate != NONE and shop.needs[index].role != TOOL:
                seat.resource = roster.seats[_seat_of(shop, mate, number)].resource
            else:
                _fill(shop, roster, task, number)
            if seat.former != NONE:
                roster.wanted[seat.former] = seat.wanted_again


@step
def _seat_count(shop: Arrays, task: int) -> int:
    return 1 + shop.tasks[task].stop_seat - shop.tasks[task].first_seat


@step
def _seat_of(shop: Arrays, task: int, number: int) -> int:
    """The machine's seat is number 0."""
    return shop.tasks[task].first_seat + number - 1 if number else task


@step
def _mate(roster: Roster, place: int) -> int:
    """An earlier task of the same load with the same crew; or NONE."""
    task = roster.order[place]
    while place and roster.loads[roster.order[place - 1]] == roster.loads[task]:
        place -= 1
        other: int = roster.order[place]
        if roster.bookings[other].crew == roster.bookings[task].crew:
            return other
    return NONE


@step
def _fill(shop: Arrays, roster: Roster, task: int, number: int) -> None:
    """Of those who are free: the former one, or else the one who is wanted last, or else the first."""
    index = _seat_of(shop, task, number)
    seat = roster.seats[index]
    booking = roster.bookings[task]
    chosen = seat.first_slot + 0
    best = -2 * FAR
    for place in range(seat.first_slot + 0, seat.stop_slot + 0):
        slot = roster.slots[place]
        merit = roster.wanted[slot.member]
        if slot.busy_until > booking.start:
            merit = -FAR
        elif slot.member == seat.former:
            merit = FAR + 1
        if merit > best and not _has_already(shop, roster, task, number, slot.member + 0):
            chosen = place
            best = merit
        if best > FAR or (best == FAR and seat.former == NONE):
            break
    role = shop.needs[index].role
    until = booking.setup_end if role == OPERATOR and not shop.tasks[task].attention else booking.end
    slot = roster.slots[chosen]
    seat.resource = slot.member
    if until > booking.start or role == MACHINE:
        slot.busy_until = max(slot.busy_until, until)


@step
def _has_already(shop: Arrays, roster: Roster, task: int, number: int, member: int) -> bool:
    found = False
    for earlier in range(number):
        found = found or roster.seats[_seat_of(shop, task, earlier)].resource == member
    return found
