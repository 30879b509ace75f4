"""Which task a move begins with, and which others are in its way."""

from xlsched.solvers.compiled import chance, draw, routine, step, uniform
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.search.state import Moves, Search
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable
from xlsched.solvers.job_shop.timetable.rules.changes import has_changed
from xlsched.solvers.job_shop.timetable.rules.links import follow_predecessors, open_window
from xlsched.solvers.job_shop.timetable.rules.stock import awaited_movement, follow_supplies, moment_of
from xlsched.solvers.job_shop.timetable.timelines import PHASES, last_event

STEPS_BACK, TASKS_LOOKED_AT = 12, 40
RIVALS = 5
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
        task = _awaited_task(shop, table, search, task)
        if task == NONE:
            break
    return chosen


@step
def _awaited_task(shop: Arrays, table: Timetable, search: Search, task: int) -> int:
    """The one that supplies it, if that comes last; otherwise any that it follows."""
    own = shop.tasks[task]
    awaited = awaited_movement(shop, table, task)
    is_made = awaited != NONE and table.movements[awaited].task < shop.size
    if is_made and moment_of(table, awaited) >= ready_time(shop, table, search, task):
        return table.movements[awaited].task + 0
    if own.first_link == own.stop_link:
        return NONE
    return shop.links[own.first_link + draw(search.rng, own.stop_link - own.first_link + 0)].task + 0


@routine
def task_in_stock(shop: Arrays, table: Timetable, search: Search, task: int) -> int:
    """One that supplies what this one waits for, or takes it shortly before. Past the tasks if there is none."""
    awaited = awaited_movement(shop, table, task)
    if awaited == NONE:
        return shop.size
    for _ in range(draw(search.rng, RIVALS)):
        if table.movements[awaited].key > -FAR:
            awaited -= 1
    return table.movements[awaited].task + 0


@step
def ready_time(shop: Arrays, table: Timetable, search: Search, task: int) -> int:
    """When its job and its materials let it start."""
    window = table.windows[0]
    open_window(window, search.tasks[task].release, True)
    follow_predecessors(shop, table, task, window)
    follow_supplies(shop, table, task, window)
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
