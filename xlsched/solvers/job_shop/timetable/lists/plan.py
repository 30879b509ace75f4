"""A simple shop's plan as kernels hold it: one list of all tasks, and a machine for each.

Every machine serves its tasks in the order of the list, and their seats are linked in a ring. The ring's
*head* is a further seat, whose task stands for the machine as it is at the start.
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
    not_before: int
    end_not_before: int


class Timing(Record):
    """By task, and then by head. `ready` is when the task could start but for closed hours and downtime.

    `cause` is the task that it waited for until then, or a head. `change_over` is the one before it.
    """

    start: int
    end: int
    ready: int
    change_over: int
    cause: Index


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


def blank_plan(instance: Instance, *, is_compiled: bool) -> Plan:
    size, resources = instance.size, np.arange(len(instance.resources))
    seats = Seat.table(size + len(resources), task=np.arange(size + len(resources)))
    seats["resource"][size:] = resources
    plan = Plan(
        order=np.zeros(size, dtype=np.uint32),
        place=np.zeros(size, dtype=np.uint32),
        choices=Choice.table(size, end_not_before=-NEVER),
        timings=Timing.table(size + len(resources), start=-NEVER, end=-NEVER),
        seats=seats,
        fingers=np.zeros(len(resources), dtype=np.uint32),
    )
    return plan if is_compiled else interpreted(plan)


@step
def head_of(shop: Arrays, resource: int) -> int:
    return shop.size + resource


@step
def is_head(shop: Arrays, seat: int) -> bool:
    return seat >= shop.size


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
    link_after(shop, plan, task, plan.seats[head_of(shop, plan.seats[task].resource)].before)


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
