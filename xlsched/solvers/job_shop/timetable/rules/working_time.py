"""A task works only while all that it needs is open. A load starts in its oven's hours, and never pauses."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.hours import after_work, before_work, moment_of, next_opening, work_by
from xlsched.solvers.job_shop.instance.records import ALWAYS, Arrays
from xlsched.solvers.job_shop.timetable.records import Booking, Crew, Timetable


@step
def _running_hours(crew: Crew) -> int:
    return ALWAYS if crew.never_pauses else crew.run_hours + 0


@step
def _start_hours(crew: Crew, setup: int) -> int:
    if crew.never_pauses:
        return crew.machine_hours + 0
    return crew.setup_hours + 0 if setup else crew.run_hours + 0


@step
def set_times(table: Timetable, booking: Booking, moment: int, setup: int, run: int) -> None:
    """Start at the first opening from the moment on. Work that is running has started, open or not."""
    crew = table.crews[booking.crew]
    hours = _start_hours(crew, setup)
    worked = work_by(table, hours, moment)
    booking.start = moment_of(table, hours, worked + 1) - 1
    # Work of no length can still be done at closing time.
    if crew.is_running or (not (setup or run) and worked > work_by(table, hours, moment - 1)):
        booking.start = moment
    if crew.never_pauses:
        booking.setup_end = booking.start + setup
        booking.end = booking.setup_end + run
        return
    booking.setup_end = moment_of(table, hours, worked + setup) if setup else booking.start
    if not run:
        booking.end = booking.setup_end
    elif hours == crew.run_hours:
        booking.end = moment_of(table, hours, worked + setup + run)
    else:
        booking.end = after_work(table, crew.run_hours, booking.setup_end, run)


@routine
def latest_start(table: Timetable, crew: Crew, moment: int, setup: int, run: int) -> int:
    """The last start at which the set-up and so much of the run are done by the moment."""
    moment = before_work(table, _running_hours(crew), moment, run)
    if crew.never_pauses:
        return before_work(table, crew.machine_hours, moment - setup + 1, 1)
    if setup or run:
        return before_work(table, crew.setup_hours, moment, setup)
    return before_work(table, crew.run_hours, moment + 1, 1)


@step
def set_lots(shop: Arrays, table: Timetable, booking: Booking) -> None:
    """When its first pieces are done, and when it begins its last."""
    mode = shop.modes[booking.mode]
    hours = _running_hours(table.crews[booking.crew])
    booking.first_lot_done = after_work(table, hours, booking.setup_end, mode.first_lot)
    booking.last_lot_begins = booking.end
    if mode.last_lot:
        earlier_lots_done = after_work(table, hours, booking.setup_end, mode.run - mode.last_lot)
        booking.last_lot_begins = next_opening(table, hours, earlier_lots_done)


@step
def time_absent(table: Timetable, booking: Booking) -> int:
    """Of a load: for how long its people or its tools are not there."""
    crew = table.crews[booking.crew]
    return max(
        _time_closed(table, crew.setup_hours, booking.start, booking.setup_end),
        _time_closed(table, crew.run_hours, booking.start, booking.end),
    )


@step
def _time_closed(table: Timetable, hours: int, since: int, until: int) -> int:
    return until - since - work_by(table, hours, until) + work_by(table, hours, since)
