"""How a dispatcher begins a task: with the crew that ends it soonest, and in an oven with the mates of its load."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.hours import before_work
from xlsched.solvers.job_shop.instance.lookups import are_alike
from xlsched.solvers.job_shop.instance.records import FAR, TOOL, Arrays
from xlsched.solvers.job_shop.search.construct.queues import Queues
from xlsched.solvers.job_shop.timetable.bookings import book
from xlsched.solvers.job_shop.timetable.fitting import NO_FIT, fit_alone, fit_between, fit_with
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable, copy_booking
from xlsched.solvers.job_shop.timetable.rules.change_overs import time_between
from xlsched.solvers.job_shop.timetable.rules.links import follow_predecessors, open_window
from xlsched.solvers.job_shop.timetable.rules.loads import load_at
from xlsched.solvers.job_shop.timetable.timelines import PHASES, last_event, moment_at


@routine
def arrival(shop: Arrays, table: Timetable, queues: Queues, task: int) -> int:
    """When its job lets it start. FAR while a task that it waits for has no place."""
    for index in range(shop.tasks[task].first_link, shop.tasks[task].stop_link):
        if not table.bookings[shop.links[index].task].is_booked:
            return FAR
    window = table.windows[0]
    open_window(window, queues.tickets[task].release, True)
    follow_predecessors(shop, table, task, window)
    return min(window.earliest, FAR)


@routine
def station_opens(shop: Arrays, table: Timetable, task: int, now: int) -> int:
    """No sooner than this could a crew of the task's do its first tick of work. `now` if none ever can."""
    trial = table.bookings[shop.size]
    trial.has_shared_demands = False
    open_window(table.windows[0], now, True)
    table.windows[0].haste = 0.0
    rank = NO_FIT
    opens = now
    for mode in range(shop.tasks[task].first_mode, shop.tasks[task].stop_mode):
        setup = min(1, shop.modes[mode].setup)
        run = min(1 - setup, shop.modes[mode].run)
        trial.mode = mode
        for crew in range(table.crew_ranges[mode].first_crew, table.crew_ranges[mode].stop_crew):
            trial.crew = crew
            since = _free_from(table, table.crews[crew].sequence, now)
            found = fit_between(shop, table, task, since, FAR, setup, run, 0, rank)
            if found < rank:
                rank = found
                opens = table.bookings[task].start
            if rank < NO_FIT and opens == now:
                return now
    return opens


@step
def _free_from(table: Timetable, sequence: int, moment: int) -> int:
    if sequence == NONE:
        return moment
    index = last_event(table, sequence, PHASES * moment + PHASES - 1)
    while table.events[index].usage:
        index += 1
    return max(moment, moment_at(table, index))


@routine
def fit_from(shop: Arrays, table: Timetable, queues: Queues, task: int, moment: int, haste: float) -> bool:
    """Give the task the best fit of all its crews; of equals the first. Without any, it gets the times FAR."""
    window = table.windows[0]
    open_window(window, moment, True)
    follow_predecessors(shop, table, task, window)
    window.haste = haste
    booking = table.bookings[task]
    machine = queues.tickets[task].machine
    rank = NO_FIT
    for mode in range(shop.tasks[task].first_mode, shop.tasks[task].stop_mode):
        length = shop.modes[mode].setup + shop.modes[mode].run
        for crew in range(table.crew_ranges[mode].first_crew, table.crew_ranges[mode].stop_crew):
            if rank <= window.earliest + length + int(haste * length) and not table.crews[crew].is_oven:
                break
            if machine == NONE or table.crews[crew].machine == machine:
                rank = fit_with(shop, table, task, mode, crew, rank)
    if rank == NO_FIT:
        booking.start = FAR
        booking.setup_end = FAR
        booking.first_lot_done = FAR
        booking.end = FAR
    return rank < NO_FIT


@routine
def fit_like(shop: Arrays, table: Timetable, first: int, task: int, moment: int) -> bool:
    """Give a task of the same station a fit with the first one's crew, if that can do it."""
    like = table.bookings[first]
    mode = _same_mode(shop, table, first, task)
    open_window(table.windows[0], moment, True)
    follow_predecessors(shop, table, task, table.windows[0])
    return mode != NONE and fit_with(shop, table, task, mode, like.crew + 0, NO_FIT) < NO_FIT


@step
def _same_mode(shop: Arrays, table: Timetable, first: int, task: int) -> int:
    """The mode of a task of the same station that has the crews of the first one's; or NONE."""
    like = table.bookings[first].mode + 0
    mode = shop.tasks[task].first_mode + like - shop.tasks[first].first_mode
    return mode if table.crew_ranges[mode].first_crew == table.crew_ranges[like].first_crew else NONE


@step
def begins_at(shop: Arrays, table: Timetable, task: int) -> int:
    """Of a task with a fit: when its machine must begin on it, with a change-over that nobody attends."""
    booking = table.bookings[task]
    crew = table.crews[booking.crew]
    if crew.sequence == NONE or crew.has_people:
        return booking.start
    before = table.events[last_event(table, crew.sequence, PHASES * booking.start + 1)].task + 0
    return before_work(
        table, crew.machine_hours, booking.start, time_between(shop, table, crew, before, task)
    )


@routine
def joins_load(
    shop: Arrays, table: Timetable, queues: Queues, leader: int, task: int, mates: int, longest: int
) -> bool:
    """Whether the task becomes one more of the leader's `mates`. The load may grow, if it keeps its start."""
    load = table.bookings[leader]
    crew = table.crews[load.crew]
    if queues.tickets[task].station != queues.tickets[leader].station or table.bookings[task].is_booked:
        return False
    mode = _same_mode(shop, table, leader, task)
    if mode == NONE or _has_tools(shop, task):
        return False
    if not load.start < load.end < FAR or not are_alike(shop, crew.machine + 0, leader, task):
        return False
    taken = shop.tasks[leader].size + shop.tasks[task].size
    for index in range(mates):
        taken += shop.tasks[queues.mates[index]].size
    first, stop = load_at(table, load)
    if first < stop or taken > shop.resources[crew.machine].capacity or shop.modes[mode].run > longest:
        return False
    if not _grows(shop, table, leader, shop.modes[mode].setup, shop.modes[mode].run):
        return False
    table.bookings[task].mode = mode
    queues.mates[mates] = task
    return True


@step
def _has_tools(shop: Arrays, task: int) -> bool:
    own = shop.tasks[task]
    return own.stop_seat > own.first_seat and shop.needs[own.stop_seat - 1].role == TOOL


@step
def _grows(shop: Arrays, table: Timetable, leader: int, setup: int, run: int) -> bool:
    """Whether the load has time for such a set-up and run, or can be given it."""
    load = table.bookings[leader]
    own_setup = load.setup_end - load.start - max(0, load.change_over)
    own_run = load.end - load.setup_end
    if setup <= own_setup and run <= own_run:
        return True
    window = table.windows[0]
    open_window(window, load.start, True)
    window.latest = load.start
    copy_booking(load, table.bookings[shop.size])
    return fit_alone(shop, table, leader, max(setup, own_setup), max(run, own_run), NO_FIT) < NO_FIT


@routine
def begin(shop: Arrays, table: Timetable, queues: Queues, leader: int, mates: int) -> None:
    """Book a task that has its fit, and so many `mates` with it."""
    _book(shop, table, queues, leader)
    for index in range(mates):
        booking = table.bookings[queues.mates[index]]
        mode = booking.mode + 0
        copy_booking(table.bookings[leader], booking)
        booking.mode = mode
        _book(shop, table, queues, queues.mates[index])


@step
def _book(shop: Arrays, table: Timetable, queues: Queues, task: int) -> None:
    """Work that is never done is on no timeline."""
    queues.tickets[task].turn = queues.counts[0].begun
    queues.counts[0].begun += 1
    if table.bookings[task].start < FAR:
        book(shop, table, task)
    table.bookings[task].is_booked = True
