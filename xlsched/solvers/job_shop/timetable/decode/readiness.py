"""What a task waits for: its job, its machine with the change-over, its people and its tools.

Each step takes the moment and the cause found so far, and returns them as they are afterwards.
"""

from xlsched.solvers.compiled import step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import MACHINE, OPERATOR, UNNAMED, Arrays
from xlsched.solvers.job_shop.timetable.decode.hours import add_hours, after_work
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, is_head, seat_count, seat_of


@step
def change_over(shop: Arrays, machine: int, before: int, after: int) -> int:
    """Between two tasks, of which the first may be the machine's head."""
    time = 0
    for column in range(shop.columns):
        one, other = shop.traits[before * shop.columns + column], shop.traits[after * shop.columns + column]
        if one.value != other.value or one.column != UNNAMED:
            offset = shop.traits[(shop.size + machine) * shop.columns + column].offset
            time += shop.change_overs[offset + one.row + other.column]
    return time * shop.grid


@step
def gather_hours(shop: Arrays, plan: Plan, task: int, with_operators: bool) -> int:
    """Put the calendars of the task's resources into `plan.hours`, and return their count."""
    count, is_running = 0, shop.tasks[task].is_running
    for number in range(seat_count(shop, task)):
        seat = seat_of(shop, task, number)
        if with_operators or shop.needs[seat].role != OPERATOR:
            resource = shop.resources[plan.seats[seat].resource]
            count = add_hours(
                plan.hours, count, resource.running_calendar if is_running else resource.calendar
            )
    return count


@step
def after_links(shop: Arrays, plan: Plan, task: int, ready: int, cause: int) -> tuple[int, int]:
    """The links that do not overlap."""
    for index in range(shop.tasks[task].first_link, shop.tasks[task].stop_link):
        before = shop.links[index].task
        arrives = plan.timings[before].end + shop.tasks[before].wait * shop.grid
        if arrives > ready and not shop.links[index].overlaps:
            ready, cause = arrives, before + 0
    return ready, cause


@step
def after_first_lots(shop: Arrays, plan: Plan, task: int, ready: int, cause: int) -> tuple[int, int, int]:
    """The links that overlap. Also returns when their last pieces have come."""
    last_pieces = -NEVER
    for index in range(shop.tasks[task].first_link, shop.tasks[task].stop_link):
        if shop.links[index].overlaps:
            before = shop.links[index].task + 0
            earlier, timing = shop.tasks[before], plan.timings[before]
            count = gather_hours(shop, plan, before, earlier.attention > 0)
            first_lot = shop.modes[plan.choices[before].mode].first_lot
            arrives = after_work(shop, plan.hours, count, timing.setup_end, first_lot) + earlier.wait
            last_pieces = max(last_pieces, timing.end + earlier.wait)
            if arrives > ready:
                ready, cause = arrives, before
    return ready, cause, last_pieces


@step
def previous_on_machine(shop: Arrays, plan: Plan, task: int) -> int:
    """A task, or the machine's head."""
    seat = plan.seats[task].before + 0
    while shop.size <= seat < len(shop.needs):
        seat = plan.seats[seat].before + 0
    return plan.seats[seat].task + 0


@step
def change_over_before(shop: Arrays, plan: Plan, task: int, previous: int) -> int:
    """Work that is running already has had its change-over from the family at the start."""
    if not shop.columns or (previous >= shop.size and shop.tasks[task].is_running):
        return 0
    return change_over(shop, plan.seats[task].resource, previous, task)


@step
def gap_begins(shop: Arrays, plan: Plan, previous: int, gap: int) -> int:
    """The change-over from the family at the start begins at time 0."""
    return 0 if gap and previous >= shop.size else plan.timings[previous].end


@step
def after_helper(
    shop: Arrays, plan: Plan, seat: int, first_place: int, share: int, ready: int, cause: int
) -> tuple[int, int]:
    """When the seat's resource has this share to spare, after the tasks listed before `first_place`.

    Those have all begun by then, so that the resource only gets freer afterwards.
    """
    while True:
        taken, counted, load, soonest, soonest_task = 0, 0, -1, 2 * NEVER, cause
        other = plan.seats[seat].before + 0
        while not is_head(shop, other):
            task, role = plan.seats[other].task + 0, shop.needs[other].role
            other, timing = plan.seats[other].before + 0, plan.timings[task]
            if plan.place[task] >= first_place:
                continue
            if timing.clear <= ready:
                break
            whole_until = timing.setup_end if role == OPERATOR else timing.end
            attention = shop.tasks[task].attention if timing.end > whole_until else 0
            if whole_until > ready and (whole_until > timing.start or attention or role == MACHINE):
                ready, cause = whole_until, task
            if attention and timing.end > ready:
                # A person serves a load once.
                counted = counted if timing.leader == load else 0
                taken, counted, load = (
                    taken + max(0, attention - counted),
                    max(counted, attention),
                    timing.leader + 0,
                )
                if timing.end < soonest:
                    soonest, soonest_task = timing.end, task
        if taken + share <= shop.whole:
            return ready, cause
        if soonest > ready:
            ready, cause = soonest, soonest_task


@step
def share_needed(shop: Arrays, task: int, seat: int, setup: int, run: int) -> int:
    """Of the seat's resource, at the task's start. A person or a tool that is held for no time is not needed."""
    role = shop.needs[seat].role
    if setup or role == MACHINE:
        return shop.whole
    if not run:
        return 0
    return shop.tasks[task].attention if role == OPERATOR else shop.whole


@step
def held_until(shop: Arrays, task: int, seat: int, setup_end: int, end: int) -> int:
    return setup_end if shop.needs[seat].role == OPERATOR and not shop.tasks[task].attention else end
