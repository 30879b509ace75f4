"""Between two tasks on a machine lies their change-over: as a gap, or in the second one's set-up if it has people."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.hours import after_work, before_work
from xlsched.solvers.job_shop.instance.lookups import change_over
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.timetable.records import NONE, Crew, Timetable
from xlsched.solvers.job_shop.timetable.timelines import event_of, moment_at


@routine
def time_between(shop: Arrays, table: Timetable, crew: Crew, before: int, after: int) -> int:
    """Past the tasks, a number stands for the machine as it is at the start, or for nothing at the end."""
    if after >= shop.size or (before >= shop.size and shop.tasks[after].is_running):
        return 0
    return change_over(shop, crew.machine, before, after)


@step
def added_time(shop: Arrays, table: Timetable, crew: Crew, before: int, task: int, after: int) -> int:
    """What the task adds to the machine's change-overs by standing between these two."""
    with_task = time_between(shop, table, crew, before, task) + time_between(shop, table, crew, task, after)
    return with_task - time_between(shop, table, crew, before, after)


@step
def ready_after(table: Timetable, crew: Crew, index: int, gap: int) -> int:
    """When the machine has changed over, after the event that frees it."""
    free = moment_at(table, index)
    if gap and free == -FAR:
        free = 0
    return after_work(table, crew.machine_hours, free, gap)


@step
def latest_end_before(shop: Arrays, table: Timetable, crew: Crew, task: int, index: int) -> int:
    """When the task must end, for the one that starts with this event to keep its times."""
    following = table.events[index].task + 0
    if following >= shop.size:
        return FAR
    needed = time_between(shop, table, crew, task, following)
    booking = table.bookings[following]
    if booking.change_over == NONE:
        return before_work(table, crew.machine_hours, booking.start, needed)
    return booking.start if needed <= booking.change_over or table.windows[0].is_lenient else -FAR


@routine
def lacks_change_over(shop: Arrays, table: Timetable, task: int) -> bool:
    """Whether a booked task now needs a longer one than it has time for."""
    booking = table.bookings[task]
    crew = table.crews[booking.crew]
    if not booking.is_booked or crew.sequence == NONE:
        return False
    index = event_of(table, crew.sequence, task, booking.start, booking.end) - 1
    while table.events[index].usage:
        index -= 1
    needed = time_between(shop, table, crew, table.events[index].task + 0, task)
    if booking.change_over == NONE:
        return ready_after(table, crew, index, needed) > booking.start
    return needed > booking.change_over
