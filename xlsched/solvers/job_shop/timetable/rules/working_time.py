"""A task works only while all that it needs is open. A load starts in its oven's hours, and never pauses."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.records import ALWAYS, Arrays
from xlsched.solvers.job_shop.timetable.hours import after_work, before_work, moment_of, next_opening, work_by
from xlsched.solvers.job_shop.timetable.records import Booking, Crew, Timetable


@step
def run_hours(table: Timetable, task: int, crew: Crew) -> int:
    if crew.is_oven:
        return ALWAYS
    return crew.attended_hours + 0 if table.attention[task] else crew.unattended_hours + 0


@step
def _start_hours(table: Timetable, task: int, crew: Crew, setup: int, run: int) -> int:
    if crew.is_oven:
        return crew.machine_hours + 0
    if setup or (run and table.attention[task]):
        return crew.attended_hours + 0
    return crew.unattended_hours + 0


@step
def set_times(table: Timetable, task: int, booking: Booking, moment: int, setup: int, run: int) -> None:
    """Start at the first opening from the moment on."""
    crew = table.crews[booking.crew]
    hours = _start_hours(table, task, crew, setup, run)
    worked = work_by(table, hours, moment)
    booking.start = moment_of(table, hours, worked + 1) - 1
    if not (setup or run) and worked > work_by(table, hours, moment - 1):
        # Work of no length can still be done at closing time.
        booking.start = moment
    if crew.is_oven:
        booking.setup_end = booking.start + setup
        booking.end = booking.setup_end + run
        return
    booking.setup_end = moment_of(table, hours, worked + setup) if setup else booking.start
    if not run:
        booking.end = booking.setup_end
    elif hours == run_hours(table, task, crew):
        booking.end = moment_of(table, hours, worked + setup + run)
    else:
        booking.end = after_work(table, crew.unattended_hours, booking.setup_end, run)


@routine
def latest_start(table: Timetable, task: int, crew: Crew, moment: int, setup: int, run: int) -> int:
    """The last start at which the set-up and so much of the run are done by the moment."""
    moment = before_work(table, run_hours(table, task, crew), moment, run)
    if crew.is_oven:
        return before_work(table, crew.machine_hours, moment - setup + 1, 1)
    if setup or run:
        return before_work(table, crew.attended_hours, moment, setup)
    return before_work(table, run_hours(table, task, crew), moment + 1, 1)


@step
def set_lots(shop: Arrays, table: Timetable, task: int, booking: Booking) -> None:
    """When its first pieces are done, and when it begins its last."""
    mode = shop.modes[booking.mode]
    hours = run_hours(table, task, table.crews[booking.crew])
    booking.first_lot_done = after_work(table, hours, booking.setup_end, mode.first_lot)
    booking.last_lot_begins = booking.end
    if mode.last_lot:
        earlier_lots_done = after_work(table, hours, booking.setup_end, mode.run - mode.last_lot)
        booking.last_lot_begins = next_opening(table, hours, earlier_lots_done)


@step
def time_absent(table: Timetable, task: int, booking: Booking) -> int:
    """Of a load: for how long its people or its tools are not there."""
    crew = table.crews[booking.crew]
    attended_until = booking.end if table.attention[task] else booking.setup_end
    return max(
        _time_closed(table, crew.people_hours, booking.start, attended_until),
        _time_closed(table, crew.tool_hours, booking.start, booking.end),
    )


@step
def _time_closed(table: Timetable, hours: int, since: int, until: int) -> int:
    return until - since - work_by(table, hours, until) + work_by(table, hours, since)
