"""Passes from the end of the list, for simple shops: how long the way on is, and how late work can be."""

from __future__ import annotations

from collections.abc import Sequence

from xlsched.solvers.compiled import step
from xlsched.solvers.job_shop.instance.lookups import change_over
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.timetable.lists.plan import Plan
from xlsched.solvers.records import Record


class Outlook(Record):
    """By task, and then by head.

    `exit` is what the objective adds to the task's end, and `tail` the longest way from its start to an exit.
    `last_end` is as late as it may be put off, and `final_start` where that leaves it.
    """

    exit: int
    tail: int
    last_end: int
    final_start: int


@step
def gap_between(shop: Arrays, machine: int, before: int, after: int) -> int:
    """Either may be the machine's head."""
    return change_over(shop, machine, before, after) if shop.columns and after < shop.size else 0


@step
def tail_in_job(shop: Arrays, outlooks: Sequence[Outlook], task: int) -> int:
    """From the task's end."""
    own, onward = shop.tasks[task], outlooks[task].exit
    for index in range(own.first_successor, own.stop_successor):
        onward = max(onward, outlooks[shop.links[index].task].tail + own.wait * shop.grid)
    return onward


@step
def update_tails(shop: Arrays, plan: Plan, outlooks: Sequence[Outlook], last: int) -> None:
    """From this place back to the first."""
    for back in range(last + 1):
        task = plan.order[last - back]
        seat, timing = plan.seats[task], plan.timings[task]
        after = plan.seats[seat.after].task
        on_machine = outlooks[after].tail + gap_between(shop, seat.resource, task, after)
        outlooks[task].tail = max(tail_in_job(shop, outlooks, task), on_machine) + timing.end - timing.start


@step
def put_off(shop: Arrays, plan: Plan, outlooks: Sequence[Outlook]) -> None:
    """Every task as late as it can be, without making any later than its `last_end`, or than it already is."""
    for back in range(shop.size):
        task = plan.order[shop.size - 1 - back]
        own, seat, timing = shop.tasks[task], plan.seats[task], plan.timings[task]
        after, length = plan.seats[seat.after].task, timing.end - timing.start
        end = min(
            outlooks[task].last_end,
            outlooks[after].final_start - gap_between(shop, seat.resource, task, after),
        )
        for index in range(own.first_successor, own.stop_successor):
            end = min(end, outlooks[shop.links[index].task].final_start - own.wait * shop.grid)
        machine = shop.resources[seat.resource]
        for passed in range(machine.stop_stop - machine.first_stop):
            stop = shop.stops[machine.stop_stop - 1 - passed]
            if end - length >= stop.closes * shop.grid:
                break
            end = min(end, stop.opens * shop.grid)
        outlooks[task].final_start = max(end - length, timing.start)
