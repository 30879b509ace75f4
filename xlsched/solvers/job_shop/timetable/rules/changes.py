"""Against a former plan, a task has changed if it is on another machine, or follows another task there.

New work does not count. Where starts are to be kept, any other start or crew is a change instead.
"""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.timetable.records import NONE, Booking, Timetable
from xlsched.solvers.job_shop.timetable.timelines import last_event, start_key


@routine
def change_tally(table: Timetable, task: int, booking: Booking) -> int:
    """The changes that this booking adds to those of the other tasks, plus 1.

    A task that returns between its former neighbours takes one change away. With the 1, no booking lowers the tally.
    """
    former = table.former[task]
    if not former.is_counted:
        return 0
    machine = table.crews[booking.crew].machine + 0
    if former.keeps_start:
        return 1 + (booking.start != former.start or booking.crew != former.crew)
    before = _neighbour(table, task, booking, -1)
    after = _neighbour(table, task, booking, 1)
    with_task = _differs(table, machine, before, task) + _differs(table, machine, task, after)
    return 1 + with_task - _differs(table, machine, before, after)


@step
def has_changed(table: Timetable, task: int) -> bool:
    booking = table.bookings[task]
    former = table.former[task]
    if not former.is_counted or former.keeps_start:
        return change_tally(table, task, booking) > 1
    machine = table.crews[booking.crew].machine + 0
    return _differs(table, machine, _neighbour(table, task, booking, -1), task) > 0


@step
def _differs(table: Timetable, machine: int, before: int, task: int) -> int:
    if task == NONE:
        return 0
    return int(table.former[task].machine != machine or table.former[task].before != before)


@routine
def _neighbour(table: Timetable, task: int, booking: Booking, stride: int) -> int:
    """The next counted task on the machine, or with a stride of -1 the last. Within a load, the former rows decide."""
    sequence = table.crews[booking.crew].sequence
    if sequence == NONE:
        return NONE
    key = start_key(booking.start, booking.end)
    index = last_event(table, sequence, key - 1) + 1 if stride > 0 else last_event(table, sequence, key)
    found = NONE
    found_key = key
    while table.timelines[sequence].first < index < table.timelines[sequence].last:
        event = table.events[index]
        other = event.task + 0
        index += stride
        if found != NONE and event.key != found_key:
            break
        row = stride * table.former[other].row
        if event.key == key and row <= stride * table.former[task].row:
            continue
        is_start = event.key == start_key(table.bookings[other].start, table.bookings[other].end)
        is_nearer = found == NONE or row < stride * table.former[found].row
        if is_start and is_nearer and table.former[other].is_counted:
            found = other
            found_key = event.key
    return found
