"""Times a task into an idle gap of a plan, without moving any other.

Here the rings are in order of time, and the list is not kept: its first place is used as room. Tasks with one
oven and one start are a load. A plan that was changed so is sorted by start and timed again, which has the last word.
"""

import numpy as np

from xlsched.solvers.compiled import Array, routine, step
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import OPERATOR, Arrays
from xlsched.solvers.job_shop.timetable.decode.forward import times_from
from xlsched.solvers.job_shop.timetable.decode.hours import add_hours, after_work
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, is_head, link_after, seat_count, seat_of
from xlsched.solvers.job_shop.timetable.decode.readiness import change_over, gap_begins, held_until
from xlsched.solvers.records import column, fill


def list_by_times(instance: Instance, plan: Plan) -> None:
    """Restore the list and the loads. Tasks with the same times stay in the order of their links."""
    size, resources = instance.size, np.asarray(instance.arrays.resources)
    starts, ends = (column(plan.timings, name, size) for name in ("start", "end"))
    machines = column(plan.seats, "resource", size).astype(np.int64)
    ovens = np.where(resources["is_oven"][machines] & (ends > starts), machines, -1)
    order: Array = np.lexsort((instance.depths, ovens, ends, starts))
    opens_load = np.ones(size, dtype=bool)
    opens_load[1:] = (ovens[order[1:]] < 0) | (np.diff(ovens[order]) != 0) | (np.diff(starts[order]) != 0)
    loads = np.empty(size, dtype=np.int64)
    loads[order] = np.cumsum(opens_load) - 1
    plan.order[:] = order.tolist() if isinstance(plan.order, list) else order
    fill(plan.choices, "load", loads)


@step
def start_of(plan: Plan, seat: int) -> int:
    return plan.timings[plan.seats[seat].task].start


@step
def end_of_hold(shop: Arrays, plan: Plan, seat: int) -> int:
    """When the seat's task lets go of its resource."""
    task = plan.seats[seat].task + 0
    timing = plan.timings[task]
    if seat < shop.size or is_head(shop, seat):
        return timing.end
    return held_until(shop, task, seat, timing.setup_end, timing.end)


@step
def seat_at(shop: Arrays, plan: Plan, resource: int, moment: int) -> int:
    """The resource's last seat whose task starts before the moment, or its head."""
    seat = plan.fingers[resource] + 0
    while not is_head(shop, seat) and start_of(plan, seat) >= moment:
        seat = plan.seats[seat].before + 0
    while not is_head(shop, plan.seats[seat].after) and start_of(plan, plan.seats[seat].after) < moment:
        seat = plan.seats[seat].after + 0
    plan.fingers[resource] = seat
    found: int = seat
    return found


@routine
def link_by_time(shop: Arrays, plan: Plan, task: int) -> None:
    timing = plan.timings[task]
    for number in range(seat_count(shop, task)):
        seat = seat_of(shop, task, number)
        before = seat_at(shop, plan, plan.seats[seat].resource, timing.start + int(timing.end > timing.start))
        link_after(shop, plan, seat, before)
        note_share(shop, plan, seat)


@step
def note_share(shop: Arrays, plan: Plan, seat: int) -> None:
    task, resource = plan.seats[seat].task, plan.seats[seat].resource
    if shop.needs[seat].role == OPERATOR and 0 < shop.tasks[task].attention < shop.whole:
        length = plan.timings[task].end - plan.timings[task].start
        plan.longest_shares[resource] = max(plan.longest_shares[resource], length)


@routine
def fit_in_gap(shop: Arrays, plan: Plan, task: int, moment: int, last_pieces: int, limit: int) -> int:
    """Time a task that is in no ring, with the resources of its seats; return its end.

    NEVER, and its times as they were, if it cannot end before the limit.
    """
    mode, machine = shop.modes[plan.choices[task].mode], plan.seats[task].resource + 0
    work, before = mode.setup + mode.run, seat_at(shop, plan, machine, moment)
    plan.order[0] = task
    while True:
        moment, after = max(moment, end_of_hold(shop, plan, before)), plan.seats[before].after + 0
        if moment + work >= limit:
            return NEVER
        if not is_head(shop, after) and start_of(plan, after) < moment + work:
            before = after
            continue
        previous, setup = machine_task(shop, plan, before, False), mode.setup
        gap = change_over(shop, machine, previous, task)
        if shop.tasks[task].has_operators:
            setup += gap
        elif gap:
            moment = max(
                moment, _after_change_over(shop, plan, machine, gap_begins(shop, plan, previous, gap), gap)
            )
        start, setup_end, end = times_from(shop, plan, 0, 1, moment, setup, mode.run, last_pieces)
        if end >= limit:
            return NEVER
        if not is_head(shop, after) and not _ends_in_time(shop, plan, task, end, after):
            before, moment = after, start
            continue
        moment = start
        for seat in range(shop.tasks[task].first_seat, shop.tasks[task].stop_seat):
            moment = max(moment, _after_clash(shop, plan, task, seat, start, setup_end, end))
        if moment == start:
            timing = plan.timings[task]
            timing.start, timing.setup_end, timing.end, timing.change_over = start, setup_end, end, gap
            return end


@step
def machine_task(shop: Arrays, plan: Plan, seat: int, is_forward: bool) -> int:
    """From this seat on, the first task that has the ring's resource as its machine; or the head."""
    while shop.size <= seat < len(shop.needs):
        seat = plan.seats[seat].after + 0 if is_forward else plan.seats[seat].before + 0
    return plan.seats[seat].task + 0


@step
def _after_change_over(shop: Arrays, plan: Plan, machine: int, moment: int, gap: int) -> int:
    return after_work(
        shop, plan.hours, add_hours(plan.hours, 0, shop.resources[machine].calendar), moment, gap
    )


@step
def _ends_in_time(shop: Arrays, plan: Plan, task: int, end: int, after: int) -> bool:
    if end > start_of(plan, after):
        return False
    following = machine_task(shop, plan, after, True)
    return not shop.columns or following >= shop.size or can_follow(shop, plan, task, end, following)


@routine
def can_follow(shop: Arrays, plan: Plan, previous: int, end: int, task: int) -> bool:
    """Whether the task's times leave room for the change-over from one that ends then."""
    machine, timing = plan.seats[task].resource + 0, plan.timings[task]
    gap = change_over(shop, machine, previous, task)
    if shop.tasks[task].has_operators or not gap:
        return gap <= timing.change_over
    return _after_change_over(shop, plan, machine, end, gap) <= timing.start


@step
def _whole_until(shop: Arrays, task: int, seat: int, setup_end: int, end: int) -> int:
    """Until when the task has all of the seat's resource."""
    is_partial = shop.needs[seat].role == OPERATOR and shop.tasks[task].attention < shop.whole
    return setup_end if is_partial else end


@step
def _after_clash(shop: Arrays, plan: Plan, task: int, seat: int, start: int, setup_end: int, end: int) -> int:
    """The next start worth trying, if other tasks leave too little of the seat's resource; otherwise this start."""
    resource, until = plan.seats[seat].resource + 0, held_until(shop, task, seat, setup_end, end)
    whole_until = _whole_until(shop, task, seat, setup_end, end)
    other = seat_at(shop, plan, resource, start - plan.longest_shares[resource])
    other = plan.seats[other].after + 0 if is_head(shop, other) else other
    taken, soonest, latest = 0, NEVER, -NEVER
    while until > start and not is_head(shop, other) and start_of(plan, other) < until:
        rival, held = plan.seats[other].task + 0, end_of_hold(shop, plan, other)
        timing = plan.timings[rival]
        if held > max(start, timing.start):
            rival_whole_until = _whole_until(shop, rival, other, timing.setup_end, timing.end)
            if whole_until > max(start, timing.start):
                return held
            if rival_whole_until > max(start, timing.start):
                return rival_whole_until
            # Shares that overlap one another in a chain are taken to fall together.
            if timing.start >= latest:
                taken, soonest = 0, NEVER
            taken, soonest, latest = (
                taken + shop.tasks[rival].attention,
                min(soonest, held),
                max(latest, held),
            )
            if taken + shop.tasks[task].attention > shop.whole:
                return soonest
        other = plan.seats[other].after + 0
    return start
