"""No pool gives more than it has. Downtime takes all of it."""

from xlsched.solvers.compiled import step
from xlsched.solvers.job_shop.instance.records import MACHINE, TOOL
from xlsched.solvers.job_shop.timetable.records import Booking, Demand, Timetable
from xlsched.solvers.job_shop.timetable.rules.working_time import latest_start
from xlsched.solvers.job_shop.timetable.timelines import room_from, room_until

SETUP, RUN = range(2)


@step
def hold_count(demand: Demand) -> int:
    """A person who tends several machines is held wholly for the set-up, and then in part."""
    return 2 if 0 < demand.run_amount < demand.amount else 1


@step
def hold_of(booking: Booking, demand: Demand, part: int) -> tuple[int, int, int]:
    """From when, until when, and how much. Only a machine is held by work of no length."""
    since = booking.start
    until = booking.end
    amount = demand.amount
    if part == RUN:
        since = booking.setup_end
        amount = demand.run_amount
    elif demand.run_amount < demand.amount:
        until = booking.setup_end
    return since, until, amount if until > since or demand.role == MACHINE else 0


@step
def is_own(booking: Booking, demand: Demand) -> bool:
    """A load takes its oven and its people once, but each of its tasks has its own tools."""
    return demand.role == TOOL or not booking.has_shared_demands


@step
def start_with_room(table: Timetable, booking: Booking, setup: int, run: int, is_forward: bool) -> int:
    """The booking's start if all its pools have room. Otherwise the next start, or the last, at which one may."""
    crew = table.crews[booking.crew]
    for index in range(crew.first_demand, crew.stop_demand):
        demand = table.demands[index]
        for part in range(hold_count(demand) * is_own(booking, demand)):
            since, until, amount = hold_of(booking, demand, part)
            if not amount:
                continue
            held_setup = setup if part == SETUP else 0
            held_run = run if until == booking.end else 0
            if is_forward:
                free = room_from(table, demand, since, until, held_setup + held_run, amount)
                if free > since and since == booking.start:
                    return free
                if free > since:
                    return max(booking.start + 1, latest_start(table, crew, free, setup, 0))
            else:
                free = room_until(table, demand, since, until, held_setup + held_run, amount)
                if free < until:
                    return min(booking.start - 1, latest_start(table, crew, free, setup, held_run))
    return booking.start
