"""The tasks of a load start and end together, are of one family, and fit the oven."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.timetable.decode.forward import are_alike
from xlsched.solvers.job_shop.timetable.records import NONE, Booking, Timetable
from xlsched.solvers.job_shop.timetable.rules.turns import keeps_turn
from xlsched.solvers.job_shop.timetable.timelines import last_event, start_key


@step
def load_at(table: Timetable, booking: Booking) -> tuple[int, int]:
    """The range of events with which the tasks start that are in the oven at the booking's start."""
    key = start_key(booking.start, booking.end)
    stop = last_event(table, table.crews[booking.crew].sequence, key) + 1
    first = stop
    while table.events[first - 1].key == key and booking.end > booking.start:
        first -= 1
    return first, stop


@routine
def mate_with_crew(table: Timetable, task: int, booking: Booking) -> int:
    """Another task of its load whose people can serve it too; or NONE."""
    if not table.crews[booking.crew].is_oven:
        return NONE
    first, stop = load_at(table, booking)
    for index in range(first, stop):
        other = table.events[index].task + 0
        is_alike = (
            table.bookings[other].crew == booking.crew and table.attention[other] == table.attention[task]
        )
        if other != task and is_alike:
            return other
    return NONE


@step
def can_join(shop: Arrays, table: Timetable, task: int, mode: int, first: int) -> bool:
    """Whether the load that starts with this event can take the task, and stay as long as it is."""
    member = table.events[first].task + 0
    load = table.bookings[member]
    oven = table.crews[load.crew].machine
    if shop.modes[mode].run > load.end - load.setup_end or load.end == load.start:
        return False
    if shop.modes[mode].setup > load.setup_end - load.start - max(0, load.change_over):
        return False
    if shop.tasks[task].has_operators != (load.change_over != NONE) or not are_alike(
        shop, oven, member, task
    ):
        return False
    taken = shop.tasks[task].size
    index = first
    while table.events[index].key == table.events[first].key:
        taken += shop.tasks[table.events[index].task].size
        index += 1
    # Each of its tasks has two events.
    if len(table.turns) and not keeps_turn(shop, table, task, first - 1, first + 2 * (index - first)):
        return False
    return taken <= shop.resources[oven].capacity
