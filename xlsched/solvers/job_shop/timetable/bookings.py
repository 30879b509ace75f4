"""Puts a task on its timelines, and takes it off again. Each undoes the other."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.records import TOOL, Arrays
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable
from xlsched.solvers.job_shop.timetable.rules.capacity import hold_count, hold_of, is_own
from xlsched.solvers.job_shop.timetable.rules.change_overs import added_time
from xlsched.solvers.job_shop.timetable.rules.changes import change_tally
from xlsched.solvers.job_shop.timetable.rules.loads import mate_with_crew
from xlsched.solvers.job_shop.timetable.rules.stock import give_stock, return_stock, take_stock
from xlsched.solvers.job_shop.timetable.timelines import event_of, give_back, keep_downtime, take


@routine
def book(shop: Arrays, table: Timetable, task: int) -> None:
    """With the times and the crew that its booking has."""
    booking = table.bookings[task]
    crew = table.crews[booking.crew]
    booking.has_shared_demands = crew.is_oven and mate_with_crew(table, task, booking) != NONE
    if len(table.former):
        table.tallies[0].changes += change_tally(table, task, booking)
    take_demands(table, task, True)
    if len(table.stocks):
        take_stock(shop, table, task, booking.start)
        give_stock(shop, table, task)
    if crew.sequence != NONE:
        take(table, crew.sequence, task, booking.start, booking.end, 1)
        first = event_of(table, crew.sequence, task, booking.start, booking.end)
        table.tallies[0].change_overs += _own_change_over(shop, table, task, first)
    table.tallies[0].work += shop.modes[booking.mode].setup + shop.modes[booking.mode].run
    booking.is_booked = True


@routine
def unbook(shop: Arrays, table: Timetable, task: int) -> None:
    """Its booking keeps its times. What it gives stays in stock, for those that count on it, until it is booked again."""
    booking = table.bookings[task]
    crew = table.crews[booking.crew]
    for index in range(crew.first_demand, crew.stop_demand):
        demand = table.demands[index]
        for part in range(hold_count(demand) * is_own(booking, demand)):
            since, until, amount = hold_of(booking, demand, part)
            if amount:
                give_back(
                    table, demand.timeline, event_of(table, demand.timeline, task, since, until), amount
                )
    if len(table.stocks):
        return_stock(shop, table, task)
    if crew.sequence != NONE:
        _leave_sequence(shop, table, task)
    if len(table.former):
        table.tallies[0].changes -= change_tally(table, task, booking)
    table.tallies[0].work -= shop.modes[booking.mode].setup + shop.modes[booking.mode].run
    booking.is_booked = False


@routine
def clear(shop: Arrays, table: Timetable) -> None:
    """Unbook all tasks. Only the downtime stays."""
    for timeline in range(len(table.timelines)):
        keep_downtime(table, timeline, shop.size)
    for task in range(shop.size):
        if len(table.stocks) and table.bookings[task].is_booked:
            return_stock(shop, table, task)
        table.bookings[task].is_booked = False
    table.tallies[0].change_overs = 0
    table.tallies[0].work = 0
    table.tallies[0].changes = 0


@routine
def take_demands(table: Timetable, task: int, with_tools: bool) -> None:
    booking = table.bookings[task]
    crew = table.crews[booking.crew]
    for index in range(crew.first_demand, crew.stop_demand):
        demand = table.demands[index]
        is_taken = is_own(booking, demand) and (with_tools or demand.role != TOOL)
        for part in range(hold_count(demand) * is_taken):
            since, until, amount = hold_of(booking, demand, part)
            if amount:
                take(table, demand.timeline, task, since, until, amount)


@step
def _leave_sequence(shop: Arrays, table: Timetable, task: int) -> None:
    booking = table.bookings[task]
    sequence = table.crews[booking.crew].sequence
    tally = table.tallies[0]
    first = event_of(table, sequence, task, booking.start, booking.end)
    tally.change_overs -= _own_change_over(shop, table, task, first)
    give_back(table, sequence, first, 1)
    following = table.events[first].task
    if shop.columns and following < shop.size and tally.unsettled < len(table.unsettled):
        table.unsettled[tally.unsettled] = following
        tally.unsettled += 1
    heir = NONE if booking.has_shared_demands else mate_with_crew(table, task, booking)
    if heir != NONE:
        table.bookings[heir].has_shared_demands = False
        take_demands(table, heir, False)


@step
def _own_change_over(shop: Arrays, table: Timetable, task: int, first: int) -> int:
    """Of a task that starts with this event. One that shares a load adds none."""
    events = table.events
    if not shop.columns or events[first - 1].usage or events[first + 1].task != task:
        return 0
    crew = table.crews[table.bookings[task].crew]
    return added_time(shop, table, crew, events[first - 1].task + 0, task, events[first + 2].task + 0)
