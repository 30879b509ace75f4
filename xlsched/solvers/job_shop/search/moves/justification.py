"""All tasks go as late as costs nothing, or as early as they can, one by one. That gathers the gaps between them.

After Valls, Ballestín and Quintanilla (2005).
"""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.construct.heaps import pop, push
from xlsched.solvers.job_shop.search.costs import ROUNDING, cost
from xlsched.solvers.job_shop.search.edits import last_free_end, lift, settle
from xlsched.solvers.job_shop.search.state import Recipe, Search
from xlsched.solvers.job_shop.timetable.fitting import NO_FIT, fit, fit_alone
from xlsched.solvers.job_shop.timetable.records import SPARE, TRIAL, Timetable, copy_booking
from xlsched.solvers.job_shop.timetable.rules.change_overs import lacks_change_over
from xlsched.solvers.job_shop.timetable.rules.links import follow_predecessors, open_window, precede_successors
from xlsched.solvers.job_shop.timetable.rules.loads import load_at
from xlsched.solvers.job_shop.timetable.rules.working_time import set_lots


@routine
def justify(shop: Arrays, table: Timetable, search: Search, recipe: Recipe, is_forward: bool) -> None:
    """The cost does not rise."""
    for task in range(shop.size):
        booking = table.bookings[task]
        if not search.tasks[task].is_fixed:
            push(search.entries, search.queues[0], booking.start if is_forward else -booking.end, 0.0, task)
    table.tallies[0].effort += shop.size
    while search.queues[0].count:
        task = pop(search.entries, search.queues[0])
        _slide(shop, table, search, recipe, task, is_forward)


@step
def _slide(shop: Arrays, table: Timetable, search: Search, recipe: Recipe, task: int, is_forward: bool) -> None:
    """With its load, if the others of that can go too."""
    booking = table.bookings[task]
    window = table.windows[0]
    open_window(window, search.tasks[task].release, is_forward)
    window.haste = 0.0
    if is_forward:
        window.latest_end = booking.end
    else:
        window.earliest = booking.start
    search.statuses[0].chosen = 0
    _add_member(shop, table, search, task)
    if table.crews[booking.crew].is_oven:
        first, stop = load_at(table, booking)
        for index in range(first, stop):
            if table.events[index].task != task:
                _add_member(shop, table, search, table.events[index].task + 0)
    has_room = window.earliest < booking.start if is_forward else window.latest_end > booking.end
    if not (has_room and _can_go_together(table, search)):
        return
    ceiling = cost(table, search)
    spare = table.bookings[shop.size + SPARE]
    copy_booking(booking, spare)
    table.tallies[0].unsettled = 0
    _lift_members(shop, table, search)
    if _fit_members(shop, table, search, recipe, task):
        _settle_members(shop, table, search, task)
        if cost(table, search) <= ceiling * (1 + ROUNDING) and not _leaves_one_short(shop, table):
            return
        _lift_members(shop, table, search)
    copy_booking(spare, booking)
    _settle_members(shop, table, search, task)


@routine
def _add_member(shop: Arrays, table: Timetable, search: Search, task: int) -> None:
    window = table.windows[0]
    status = search.statuses[0]
    search.chosen[status.chosen] = task
    status.chosen += 1
    window.earliest = max(window.earliest, search.tasks[task].release)
    window.latest = min(window.latest, search.tasks[task].latest)
    window.latest_end = min(window.latest_end, last_free_end(shop, table, search, task))
    follow_predecessors(shop, table, task, window)
    precede_successors(shop, table, task, window)


@step
def _can_go_together(table: Timetable, search: Search) -> bool:
    """One fit serves all of a load only if they have the same people, and no tools."""
    leader = search.chosen[0]
    crew = table.bookings[leader].crew
    for index in range(1, search.statuses[0].chosen):
        task = search.chosen[index]
        is_alike = table.bookings[task].crew == crew and table.attention[task] == table.attention[leader]
        if search.tasks[task].is_fixed or not is_alike or table.crews[crew].has_tools:
            return False
    return True


@routine
def _lift_members(shop: Arrays, table: Timetable, search: Search) -> None:
    for index in range(search.statuses[0].chosen):
        lift(shop, table, search, search.chosen[index] + 0)


@step
def _fit_members(shop: Arrays, table: Timetable, search: Search, recipe: Recipe, leader: int) -> bool:
    if search.statuses[0].chosen == 1:
        return fit(shop, table, leader, search.rng, recipe.slide_crews)
    setup = 0
    run = 0
    for index in range(search.statuses[0].chosen):
        mode = shop.modes[table.bookings[search.chosen[index]].mode]
        setup = max(setup, mode.setup)
        run = max(run, mode.run)
    copy_booking(table.bookings[leader], table.bookings[shop.size + TRIAL])
    return fit_alone(shop, table, leader, setup, run, NO_FIT) < NO_FIT


@routine
def _settle_members(shop: Arrays, table: Timetable, search: Search, leader: int) -> None:
    settle(shop, table, search, leader)
    for index in range(1, search.statuses[0].chosen):
        task = search.chosen[index] + 0
        mode = table.bookings[task].mode
        copy_booking(table.bookings[leader], table.bookings[task])
        table.bookings[task].mode = mode
        set_lots(shop, table, task, table.bookings[task])
        settle(shop, table, search, task)


@step
def _leaves_one_short(shop: Arrays, table: Timetable) -> bool:
    """Of time for its change-over."""
    for index in range(table.tallies[0].unsettled):
        if lacks_change_over(shop, table, table.unsettled[index] + 0):
            return True
    return False
