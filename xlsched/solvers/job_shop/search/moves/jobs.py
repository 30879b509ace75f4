"""A few jobs that are in each other's way come out, wholly or in part, and go back one after another.

Each goes forwards from its release or backwards from its due date. Going backwards leaves the early hours to others.
"""

from xlsched.solvers.compiled import chance, draw, routine, step, uniform
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.edits import enqueue, lift, refill
from xlsched.solvers.job_shop.search.moves.picking import (
    any_timeline,
    event_in_the_way,
    first_task,
    task_in_stock,
)
from xlsched.solvers.job_shop.search.state import Moves, Search
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable

MOST_JOBS, WHOLE_JOBS = 6, 0.7
IN_STOCK = 0.5
"""How often a task that takes materials looks for a rival for those, and not for a machine."""
SCATTER = 8
"""In typical tasks."""
MOST_STEPS = 8
"""Of one job, on either side of the task that was drawn."""
ENTRY = 2
"""A part of a job is two numbers in `chosen`: its range of members."""


@routine
def replan_jobs(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> bool:
    status = search.statuses[0]
    status.chosen = 0
    task = first_task(shop, table, search, moves)
    _choose(search, task)
    for _ in range(draw(search.rng, MOST_JOBS)):
        other = _task_in_the_way(shop, table, search, moves, task)
        if other < shop.size:
            _choose(search, other)
        task = _any_chosen(search)
    for part in range(status.chosen):
        _lift_part(shop, table, search, part)
    part = draw(search.rng, status.chosen) * draw(search.rng, 2)
    while _refit(shop, table, search, moves, part):
        status.chosen -= 1
        if not status.chosen:
            return True
        search.chosen[ENTRY * part] = search.chosen[ENTRY * status.chosen]
        search.chosen[ENTRY * part + 1] = search.chosen[ENTRY * status.chosen + 1]
        part = draw(search.rng, status.chosen)
    return False


@step
def _task_in_the_way(shop: Arrays, table: Timetable, search: Search, moves: Moves, task: int) -> int:
    """Past the tasks if none was found."""
    timeline = any_timeline(shop, table, search, task)
    takes = shop.tasks[task].first_take < shop.tasks[task].stop_take
    if takes and (timeline == NONE or chance(search.rng, IN_STOCK)):
        return task_in_stock(shop, table, search, task)
    if timeline == NONE:
        return shop.size
    return table.events[event_in_the_way(shop, table, search, moves, task, timeline)].task + 0


@step
def _choose(search: Search, task: int) -> None:
    """The task's whole job; or the task with the steps before it, or with those after it, or alone."""
    own = search.tasks[task]
    status = search.statuses[0]
    first = max(own.first_member + 0, own.place - MOST_STEPS)
    stop = min(own.stop_member + 0, own.place + 1 + MOST_STEPS)
    if not chance(search.rng, WHOLE_JOBS):
        extent = draw(search.rng, 3)
        first = first if extent == 0 else own.place + 0
        stop = stop if extent == 1 else own.place + 1
    for part in range(status.chosen):
        if first < search.chosen[ENTRY * part + 1] and stop > search.chosen[ENTRY * part]:
            return
    search.chosen[ENTRY * status.chosen] = first
    search.chosen[ENTRY * status.chosen + 1] = stop
    status.chosen += 1


@step
def _any_chosen(search: Search) -> int:
    """Half of the time one of the first job, which the others are to make room for."""
    part = draw(search.rng, search.statuses[0].chosen) * draw(search.rng, 2)
    first = search.chosen[ENTRY * part] + 0
    task: int = search.members[first + draw(search.rng, search.chosen[ENTRY * part + 1] - first)] + 0
    return task


@routine
def _lift_part(shop: Arrays, table: Timetable, search: Search, part: int) -> None:
    for place in range(search.chosen[ENTRY * part], search.chosen[ENTRY * part + 1]):
        if not search.tasks[search.members[place]].is_fixed:
            lift(shop, table, search, search.members[place] + 0)


@routine
def _queue_part(shop: Arrays, table: Timetable, search: Search, part: int, is_forward: bool) -> None:
    search.queues[0].count = 0
    for place in range(search.chosen[ENTRY * part], search.chosen[ENTRY * part + 1]):
        task = search.members[place] + 0
        if not table.bookings[task].is_booked:
            enqueue(shop, table, search, task, is_forward, 0)


@step
def _refit(shop: Arrays, table: Timetable, search: Search, moves: Moves, part: int) -> bool:
    """A late job always goes forwards."""
    last = search.members[search.chosen[ENTRY * part + 1] - 1] + 0
    if table.bookings[last].end <= search.tasks[last].free_end and chance(search.rng, moves.backward):
        _queue_part(shop, table, search, part, False)
        if chance(search.rng, moves.scatter):
            shift = int(SCATTER * moves.typical_time * (2 * uniform(search.rng) - 1))
            search.tasks[last].target = min(search.tasks[last].free_end, table.bookings[last].end + shift)
        if refill(shop, table, search, moves, False, False):
            return True
        # It has run into its release.
        _lift_part(shop, table, search, part)
    _queue_part(shop, table, search, part, True)
    return refill(shop, table, search, moves, True, True)
