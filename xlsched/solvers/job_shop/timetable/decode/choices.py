"""Picks the machine, the people and the tools that should finish a task soonest at its place in the list."""

from xlsched.solvers.compiled import Array, routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.timetable.decode.hours import add_hours, clear_of_downtime, open_stretch
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, is_head, seat_before
from xlsched.solvers.job_shop.timetable.decode.readiness import after_helper, change_over, share_needed

PAUSE = 2
"""Work that does not end before closing time is taken to last so many times as long."""
INTRUSION = 1.0
"""What a tick counts by which the next task on the resource must wait."""
WORST = 9.0 * NEVER


@routine
def choose_machine(
    shop: Arrays, plan: Plan, task: int, ready: int, haste: float, reserved: Array, tried: int, offset: int
) -> int:
    """Set the task's mode and machine; return when that machine is free and open.

    `haste` is what a tick of the task's own time counts, beside one of waiting. `reserved` says by
    resource from when pinned work has it. Of each mode, `tried` machines are looked at, from `offset` on.
    """
    best, available = WORST, NEVER
    for number in range(shop.tasks[task].first_mode, shop.tasks[task].stop_mode):
        mode = shop.modes[number]
        length, count = (mode.setup + mode.run) * shop.grid, mode.stop_candidate - mode.first_candidate + 0
        index = offset % count
        for _ in range(min(count, tried)):
            machine = shop.candidates[mode.first_candidate + index] + 0
            index = index + 1 if index + 1 < count else 0
            before = seat_before(shop, plan, machine, plan.place[task] + 0)
            previous = plan.seats[before].task + 0
            free = max(ready, plan.timings[previous].end)
            if free + haste * length >= best:
                continue
            gap = change_over(shop, machine, previous, task)
            hours = add_hours(plan.hours, 0, shop.resources[machine].calendar)
            opens, rank = _rank(shop, plan, before, hours, free, gap + length, haste, reserved[machine])
            if rank < best:
                best, available = rank, opens
                plan.choices[task].mode, plan.seats[task].resource = number, machine
    return available


@routine
def choose_helpers(
    shop: Arrays, plan: Plan, task: int, ready: int, reserved: Array, tried: int, offset: int
) -> int:
    """Set the task's people and tools, one after the other; return when all are there. NEVER if they clash."""
    own, mode, place = shop.tasks[task], shop.modes[plan.choices[task].mode], plan.place[task] + 0
    hours = add_hours(plan.hours, 0, shop.resources[plan.seats[task].resource].calendar)
    for seat in range(own.first_seat, own.stop_seat):
        need, share = shop.needs[seat], share_needed(shop, task, seat, mode.setup, mode.run)
        length = mode.setup + (mode.run if own.attention else 0)
        count = need.stop_candidate - need.first_candidate + 0
        best, chosen, available, index = WORST, -1, NEVER, offset % count
        for _ in range(min(count, tried + seat - own.first_seat)):
            helper = shop.candidates[need.first_candidate + index] + 0
            index = index + 1 if index + 1 < count else 0
            if ready + length >= best:
                break
            if is_taken(shop, plan, task, seat, helper):
                continue
            plan.seats[seat].before = before = seat_before(shop, plan, helper, place)
            free = ready
            if share and not is_head(shop, before):
                free = after_helper(shop, plan, seat, place, share, ready, 0)[0]
            if free + length < best:
                together = add_hours(plan.hours, hours, shop.resources[helper].calendar)
                opens, rank = _rank(shop, plan, before, together, free, length, 1.0, reserved[helper])
                if rank < best:
                    best, chosen, available = rank, helper, opens
        if chosen < 0:
            return NEVER
        plan.seats[seat].resource, ready = chosen, available
        hours = add_hours(plan.hours, hours, shop.resources[chosen].calendar)
    return ready


@step
def is_taken(shop: Arrays, plan: Plan, task: int, stop_seat: int, resource: int) -> bool:
    """Whether the task has this resource already: as its machine, or in a seat before `stop_seat`."""
    taken = plan.seats[task].resource == resource
    for seat in range(shop.tasks[task].first_seat, stop_seat):
        taken = taken or plan.seats[seat].resource == resource
    return taken and not shop.resources[resource].is_unlimited


@step
def _rank(
    shop: Arrays, plan: Plan, before: int, hours: int, free: int, length: int, haste: float, reserved: int
) -> tuple[int, float]:
    """When the work could begin after this seat; and roughly when it would end, plus what it holds up."""
    resource, after = plan.seats[before].resource + 0, plan.seats[before].after
    opens, closes = open_stretch(shop, plan.hours, hours, free, 0 if length else 1)
    start = clear_of_downtime(shop, resource, opens, length)
    if start + length > reserved >= opens:
        start = reserved + length
    overhang = 0 if shop.resources[resource].is_oven else min(length, max(0, start + length - closes))
    intrusion = (
        0 if is_head(shop, after) else max(0, start + length - plan.timings[plan.seats[after].task].start)
    )
    return opens, start + haste * length + PAUSE * float(overhang) + INTRUSION * intrusion
