"""The tasks of a load start and end together, are of one family, and fit the oven."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.lookups import are_alike
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.timetable.records import NONE, Booking, Timetable
from xlsched.solvers.job_shop.timetable.rules.turns import keeps_turn
from xlsched.solvers.job_shop.timetable.timelines import PHASES, last_event, start_key


@step
def load_at(table: Timetable, booking: Booking) -> tuple[int, int]:
    """The range of events with which the tasks start that are in the oven at the booking's start."""
    key = start_key(booking.start, booking.end)
    stop = last_event(table, table.crews[booking.crew].sequence, key) + 1
    first = stop
    while table.events[first - 1].key == key and booking.end > booking.start:
        first -= 1
    return first, stop


@step
def first_of_load(table: Timetable, index: int) -> int:
    """The event that begins the load which this one belongs to."""
    while table.events[index].key > -PHASES * FAR and table.events[index - 1].usage:
        index -= 1
    return index


@routine
def mate_with_crew(table: Timetable, task: int, booking: Booking) -> int:
    """Another task of its load whose people can serve it too; or NONE."""
    if not table.crews[booking.crew].is_oven:
        return NONE
    first, stop = load_at(table, booking)
    for index in range(first, stop):
        other = table.events[index].task + 0
        if other != task and table.bookings[other].crew == booking.crew:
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
