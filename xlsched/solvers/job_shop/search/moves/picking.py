"""Which task a move begins with, and which others are in its way."""

from xlsched.solvers.compiled import chance, draw, routine, step, uniform
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.state import Moves, Search
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable
from xlsched.solvers.job_shop.timetable.rules.changes import has_changed
from xlsched.solvers.job_shop.timetable.rules.links import follow_predecessors, open_window
from xlsched.solvers.job_shop.timetable.timelines import PHASES, last_event

STEPS_BACK, TASKS_LOOKED_AT = 12, 40
REACH = 1.2
"""In typical tasks: how far beyond a task's own time others are sought that are in its way."""


@routine
def first_task(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> int:
    """Any; or one that leads to a costly task, and the likelier the longer it waits."""
    costly = search.statuses[0].costly
    if not (costly and chance(search.rng, moves.focus)):
        return draw(search.rng, shop.size)
    task: int = search.costly[draw(search.rng, costly)] + 0
    chosen = task
    total = 0
    for _ in range(STEPS_BACK):
        wait = table.bookings[task].start - ready_time(shop, table, search, task) + moves.typical_time
        total += wait
        if chance(search.rng, wait / total):
            chosen = task
        own = shop.tasks[task]
        if own.first_link == own.stop_link:
            break
        task = shop.links[own.first_link + draw(search.rng, own.stop_link - own.first_link + 0)].task + 0
    return chosen


@step
def ready_time(shop: Arrays, table: Timetable, search: Search, task: int) -> int:
    """When its job lets it start."""
    window = table.windows[0]
    open_window(window, search.tasks[task].release, True)
    follow_predecessors(shop, table, task, window)
    return min(window.earliest, table.bookings[task].start)


@step
def changed_task(shop: Arrays, table: Timetable, search: Search) -> int:
    """The first from a random one on that differs from the former plan, if that is near."""
    task = draw(search.rng, shop.size)
    for _ in range(min(shop.size, TASKS_LOOKED_AT)):
        if has_changed(table, task):
            break
        task = (task + 1) % shop.size
    return task


@step
def any_crew(shop: Arrays, table: Timetable, search: Search, task: int) -> tuple[int, int]:
    """A mode of the task, and one of its crews."""
    own = shop.tasks[task]
    mode = own.first_mode + draw(search.rng, own.stop_mode - own.first_mode + 0)
    crews = table.crew_ranges[mode]
    if crews.stop_crew == crews.first_crew:
        return table.bookings[task].mode + 0, table.bookings[task].crew + 0
    return mode, crews.first_crew + draw(search.rng, crews.stop_crew - crews.first_crew + 0)


@step
def any_timeline(shop: Arrays, table: Timetable, search: Search, task: int) -> int:
    """One that the task is on, or could be on. NONE if it has drawn a crew without limits."""
    number = table.bookings[task].crew + 0
    if draw(search.rng, 2):
        number = any_crew(shop, table, search, task)[1]
    crew = table.crews[number]
    demands = crew.stop_demand - crew.first_demand + 0
    choice = draw(search.rng, demands + (crew.sequence != NONE))
    return table.demands[crew.first_demand + choice].timeline + 0 if choice < demands else crew.sequence


@routine
def event_in_the_way(
    shop: Arrays, table: Timetable, search: Search, moves: Moves, task: int, timeline: int
) -> int:
    """One near the time in which the task waits or works."""
    reach = int(REACH * moves.typical_time)
    since = ready_time(shop, table, search, task) - reach
    until = table.bookings[task].end + reach
    moment = since + int(uniform(search.rng) * (until - since))
    return last_event(table, timeline, PHASES * moment) + draw(search.rng, 2)
