"""Some tasks that follow each other on one timeline come out, and go back in a slightly different order."""

from xlsched.solvers.compiled import chance, draw, routine, step, uniform
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.edits import enqueue, lift, refill
from xlsched.solvers.job_shop.search.moves.picking import any_timeline, event_in_the_way, first_task
from xlsched.solvers.job_shop.search.state import Moves, Search
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable
from xlsched.solvers.job_shop.timetable.timelines import moment_at

MOST_EVENTS = 24
SHAKEN, NOISE = 3, 1.5
"""So many tasks leave their turn, each by at most so many typical tasks."""
BACKWARD = 0.3
STEPS_TAKEN_ALONG = 8


@routine
def replan_stretch(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> bool:
    """The first task gets its turn in the midst of them."""
    task = first_task(shop, table, search, moves)
    timeline = any_timeline(shop, table, search, task)
    if timeline == NONE or search.tasks[task].is_fixed:
        return False
    booking = table.bookings[task]
    is_forward = not chance(search.rng, BACKWARD)
    middle = event_in_the_way(shop, table, search, moves, task, timeline)
    moment = max(0, min(moment_at(table, middle), booking.end + moves.typical_time))
    delay = (moment - booking.start if is_forward else booking.end - moment) - 1
    enqueue(shop, table, search, task, is_forward, delay)
    count = _queue_around(shop, table, search, moves, timeline, middle, is_forward)
    lift(shop, table, search, task)
    for index in range(count):
        lift(shop, table, search, search.chosen[index] + 0)
    if is_forward and draw(search.rng, 2):
        _take_along(shop, table, search, task, delay)
    return refill(shop, table, search, moves, is_forward, True)


@step
def _queue_around(
    shop: Arrays, table: Timetable, search: Search, moves: Moves, timeline: int, middle: int, is_forward: bool
) -> int:
    """The tasks of some events around this one. Returns how many `chosen` then has."""
    events = 2 + draw(search.rng, MOST_EVENTS)
    first = max(table.timelines[timeline].first + 1, middle - draw(search.rng, events))
    noise = NOISE * moves.typical_time * uniform(search.rng)
    count = 0
    for index in range(first, min(first + events, table.timelines[timeline].last + 0)):
        task = table.events[index].task + 0
        if task >= shop.size or search.tasks[task].is_fixed or search.tasks[task].is_queued:
            continue
        # A task has two events.
        is_shaken = chance(search.rng, 2 * SHAKEN / events)
        enqueue(shop, table, search, task, is_forward, int(noise * (2 * uniform(search.rng) - 1)) * is_shaken)
        search.chosen[count] = task
        count += 1
    return count


@step
def _take_along(shop: Arrays, table: Timetable, search: Search, task: int, delay: int) -> None:
    """The steps of its job before it, so that it can be ready sooner."""
    own = search.tasks[task]
    for place in range(max(own.first_member + 0, own.place - STEPS_TAKEN_ALONG), own.place + 0):
        other = search.members[place] + 0
        if not (search.tasks[other].is_queued or search.tasks[other].is_fixed):
            lift(shop, table, search, other)
            enqueue(shop, table, search, other, True, delay)
