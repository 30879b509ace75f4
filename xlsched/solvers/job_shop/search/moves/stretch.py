"""The tasks that follow each other on one timeline, or on all, come out, and go back in a slightly different order."""

from xlsched.solvers.compiled import chance, draw, routine, step, uniform
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.edits import enqueue, lift, refill
from xlsched.solvers.job_shop.search.moves.picking import any_timeline, event_in_the_way, first_task
from xlsched.solvers.job_shop.search.state import Recipe, Search
from xlsched.solvers.job_shop.timetable.records import FAR, NONE, Timetable
from xlsched.solvers.job_shop.timetable.timelines import PHASES, last_event, moment_at


@routine
def replan_stretch(shop: Arrays, table: Timetable, search: Search, recipe: Recipe) -> bool:
    task = first_task(shop, table, search, recipe)
    timeline = any_timeline(shop, table, search, task)
    if timeline == NONE or search.tasks[task].is_fixed:
        return False
    status = search.statuses[0]
    is_forward = not chance(search.rng, recipe.stretch_backward)
    first = event_in_the_way(shop, table, search, recipe, task, timeline)
    status.chosen = 0
    _choose(search, task)
    moment = max(0, min(moment_at(table, first), table.bookings[task].end + int(recipe.reach * recipe.typical_time)))
    if chance(search.rng, recipe.broad):
        length = int(recipe.breadth * recipe.typical_time * uniform(search.rng))
        since = min(moment, table.bookings[task].start) if is_forward else max(moment, table.bookings[task].end) - length
        for each in range(len(table.timelines)):
            _choose_between(shop, table, search, each, last_event(table, each, PHASES * since) + 1, FAR, since + length)
    else:
        count = 2 + draw(search.rng, 2 * recipe.longest_stretch)
        first = max(table.timelines[timeline].first + 1, first - draw(search.rng, count))
        _choose_between(shop, table, search, timeline, first, count, FAR)
    noise = recipe.noise * recipe.typical_time * uniform(search.rng)
    shaken = recipe.shaken / status.chosen
    for index in range(status.chosen):
        other = search.chosen[index] + 0
        delay = int(noise * (2 * uniform(search.rng) - 1)) if chance(search.rng, shaken) else 0
        if not index:
            delay = moment - table.bookings[task].start - 1 if is_forward else table.bookings[task].end - moment - 1
        lift(shop, table, search, other)
        enqueue(shop, table, search, other, is_forward, delay)
    return refill(shop, table, search, recipe, is_forward, True)


@step
def _choose_between(shop: Arrays, table: Timetable, search: Search, timeline: int, first: int, count: int, until: int) -> None:
    for index in range(first, min(first + count, table.timelines[timeline].last + 0)):
        if moment_at(table, index) > until:
            break
        if table.events[index].task < shop.size:
            _choose(search, table.events[index].task + 0)


@step
def _choose(search: Search, task: int) -> None:
    own = search.tasks[task]
    status = search.statuses[0]
    if not (own.is_fixed or own.is_queued):
        own.is_queued = True
        search.chosen[status.chosen] = task
        status.chosen += 1
