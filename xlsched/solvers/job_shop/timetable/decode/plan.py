"""A plan as kernels hold it: one list of all tasks, and a choice for each seat.

Every resource serves its seats in the order of the list, and they are linked in a ring. The ring's
*head* is a further seat, whose task stands for the resource as it is at the start. On an oven,
neighbours in the list that have the same `load` go in together, if they can.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.records import Index, Record, interpreted


class Choice(Record):
    """By task."""

    mode: Index
    load: Index
    not_before: int
    end_not_before: int


class Timing(Record):
    """By task, and then by head. `ready` is when the task could start but for closed hours and downtime.

    `cause` is the task that it waited for until then, or a head. `leader` is the first task of its load.
    By `clear`, its people and tools are done with it and with all tasks before it. `change_over` is the one before it.
    """

    start: int
    setup_end: int
    end: int
    ready: int
    clear: int
    change_over: int
    cause: Index
    leader: Index
    load_size: Index


class Seat(Record):
    task: Index
    resource: Index
    before: Index
    after: Index


class Plan(NamedTuple):
    order: Array
    place: Array
    choices: Sequence[Choice]
    timings: Sequence[Timing]
    seats: Sequence[Seat]
    fingers: Array
    """By resource: some seat of its ring, from which to look for others."""
    hours: Array
    """Room for the calendars that one task depends on."""
    longest_shares: Array
    """By resource: the longest that a task has had a part of it. Only the search for gaps keeps this."""


def blank_plan(instance: Instance, *, is_compiled: bool) -> Plan:
    size, arrays = instance.size, instance.arrays
    resources, counts = np.arange(len(instance.resources)), np.diff(instance.first_seats)
    owners = np.concatenate([np.arange(size), np.arange(size).repeat(counts), size + resources])
    seats = Seat.table(len(owners), task=owners)
    seats["resource"][len(arrays.needs) :] = resources
    plan = Plan(
        order=np.zeros(size, dtype=np.uint32),
        place=np.zeros(size, dtype=np.uint32),
        choices=Choice.table(size, end_not_before=-NEVER),
        timings=Timing.table(size + len(resources), start=-NEVER, setup_end=-NEVER, end=-NEVER, clear=-NEVER),
        seats=seats,
        fingers=np.zeros(len(resources), dtype=np.uint32),
        hours=np.zeros(int(counts.max()) + 2, dtype=np.uint32),
        longest_shares=np.zeros(len(resources), dtype=np.int64),
    )
    return plan if is_compiled else interpreted(plan)


@step
def head_of(shop: Arrays, resource: int) -> int:
    return len(shop.needs) + resource


@step
def is_head(shop: Arrays, seat: int) -> bool:
    return seat >= len(shop.needs)


@step
def seat_count(shop: Arrays, task: int) -> int:
    return 1 + shop.tasks[task].stop_seat - shop.tasks[task].first_seat


@step
def seat_of(shop: Arrays, task: int, number: int) -> int:
    """The machine's seat is number 0."""
    return shop.tasks[task].first_seat + number - 1 if number else task


@step
def empty_rings(shop: Arrays, plan: Plan) -> None:
    for resource in range(len(shop.resources)):
        head = head_of(shop, resource)
        plan.seats[head].before = plan.seats[head].after = plan.fingers[resource] = head


@step
def link_after(shop: Arrays, plan: Plan, seat: int, before: int) -> None:
    """A seat of a resource without a limit stays outside the ring, and only looks at its head."""
    own = plan.seats[seat]
    own.before, own.after = before, plan.seats[before].after
    if not shop.resources[own.resource].is_unlimited:
        plan.seats[own.after].before = plan.seats[before].after = plan.fingers[own.resource] = seat


@step
def append(shop: Arrays, plan: Plan, task: int) -> None:
    """Link a task that is the last so far."""
    for number in range(seat_count(shop, task)):
        seat = seat_of(shop, task, number)
        link_after(shop, plan, seat, plan.seats[head_of(shop, plan.seats[seat].resource)].before)


@step
def unlink(plan: Plan, seat: int) -> None:
    own = plan.seats[seat]
    plan.seats[own.before].after, plan.seats[own.after].before = own.after, own.before
    plan.fingers[own.resource] = own.before


@step
def seat_before(shop: Arrays, plan: Plan, resource: int, place: int) -> int:
    """The resource's last seat before this place of the list, or its head."""
    seats, seat = plan.seats, plan.fingers[resource] + 0
    while not is_head(shop, seat) and plan.place[seats[seat].task] >= place:
        seat = seats[seat].before + 0
    while not is_head(shop, seats[seat].after) and plan.place[seats[seats[seat].after].task] < place:
        seat = seats[seat].after + 0
    plan.fingers[resource] = seat
    found: int = seat
    return found
