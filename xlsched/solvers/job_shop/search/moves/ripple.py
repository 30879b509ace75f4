"""A task, or its job, takes another turn, and the work around it slides: later where it is in the way, or up into the gap.

All other tasks keep their crews and their order. The ripple runs on until idle time swallows it.
"""

from xlsched.solvers.compiled import chance, draw, routine, step, uniform
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.search.costs import cost
from xlsched.solvers.job_shop.search.edits import enqueue, lift, next_in_queue, push_neighbours, settle
from xlsched.solvers.job_shop.search.moves.picking import any_crew, changed_task, first_task, ready_time
from xlsched.solvers.job_shop.search.state import Moves, Search
from xlsched.solvers.job_shop.timetable.fitting import fit
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable
from xlsched.solvers.job_shop.timetable.rules.links import follow_predecessors, open_window
from xlsched.solvers.job_shop.timetable.rules.stock import follow_supplies
from xlsched.solvers.job_shop.timetable.timelines import PHASES, last_event, moment_at

REACH = 1.5
"""In typical tasks: how far before its arrival, or after its end, a task's new turn may lie."""
OTHER_CREWS, WHOLE_JOBS = 0.3, 0.35
MOST_STEPS = 10
"""Of one job, on either side of the task that was drawn."""
MOST_LIFTED = 600
"""After so many, a task no longer pushes others, and takes a gap."""


@routine
def ripple(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> bool:
    if chance(search.rng, moves.reverts):
        _revert(shop, table, search)
    else:
        _change_turn(shop, table, search, moves)
    return search.queues[0].count > 0 and _slide(shop, table, search, moves)


@step
def _change_turn(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> None:
    task = first_task(shop, table, search, moves)
    own = search.tasks[task]
    booking = table.bookings[task]
    reach = int(REACH * moves.typical_time)
    since = ready_time(shop, table, search, task) - reach
    delay = since + int(uniform(search.rng) * (booking.end + reach - since)) - booking.start
    if chance(search.rng, WHOLE_JOBS):
        first = max(own.first_member + 0, own.place - draw(search.rng, MOST_STEPS))
        stop = min(own.stop_member + 0, own.place + 1 + draw(search.rng, MOST_STEPS))
        for place in range(first, stop):
            _leave(shop, table, search, moves, search.members[place] + 0, delay)
    elif not own.is_fixed:
        _leave(shop, table, search, moves, task, delay)
        if chance(search.rng, OTHER_CREWS):
            booking.mode, booking.crew = any_crew(shop, table, search, task)


@step
def _revert(shop: Arrays, table: Timetable, search: Search) -> None:
    """A task that has changed goes back to its former crew, behind the task that it followed."""
    task = changed_task(shop, table, search)
    former = table.former[task]
    booking = table.bookings[task]
    if search.tasks[task].is_fixed or not former.is_counted:
        return
    turn = former.start
    if not former.keeps_start:
        turn = 0 if former.before == NONE else table.bookings[former.before].start + 1
    _pull_followers(shop, table, search, task)
    lift(shop, table, search, task)
    enqueue(shop, table, search, task, True, turn - booking.start)
    booking.mode = former.mode
    booking.crew = former.crew


@routine
def _leave(shop: Arrays, table: Timetable, search: Search, moves: Moves, task: int, delay: int) -> None:
    own = search.tasks[task]
    if own.is_fixed or own.is_lifted:
        return
    lift(shop, table, search, task)
    enqueue(shop, table, search, task, True, delay)
    if moves.is_regular:
        _pull_followers(shop, table, search, task)


@step
def _slide(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> bool:
    """Work that moves up may yet make up for what is late, so the cost may pass the ceiling for a while."""
    window = table.windows[0]
    window.haste = 0.0
    while search.queues[0].count:
        task = next_in_queue(shop, search, True)
        own = search.tasks[task]
        open_window(window, own.release if moves.is_regular else max(own.release, own.turn), True)
        follow_predecessors(shop, table, task, window)
        follow_supplies(shop, table, task, window)
        if not _fit_in_turn(shop, table, search, task):
            return False
        settle(shop, table, search, task)
        if not push_neighbours(shop, table, search, task, True):
            return False
        if moves.is_regular and table.bookings[task].end < search.saved[task].end:
            _pull_successors(shop, table, search, task)
            _pull_followers(shop, table, search, task)
        if cost(table, search) > search.statuses[0].ceiling + moves.patience:
            return False
    return True


@step
def _fit_in_turn(shop: Arrays, table: Timetable, search: Search, task: int) -> bool:
    """It does not wait for a task whose turn comes after its own. That one joins the queue instead."""
    earliest = table.windows[0].earliest
    while True:
        has_fit = fit(shop, table, task, search.rng, 0)
        start = table.bookings[task].start if has_fit else FAR
        if start <= earliest or search.statuses[0].lifted > MOST_LIFTED:
            return has_fit
        if not _lift_one_on_each(shop, table, search, task, table.bookings[task].crew + 0, start, earliest):
            return has_fit


@routine
def _lift_one_on_each(
    shop: Arrays, table: Timetable, search: Search, task: int, crew: int, until: int, earliest: int
) -> bool:
    """Of each of the crew's timelines, the first task that has overtaken this one. Whether there was any."""
    lifted = search.statuses[0].lifted
    turn = search.tasks[task].turn
    own = table.crews[crew]
    for index in range(own.first_demand, own.stop_demand):
        _lift_first(shop, table, search, table.demands[index].timeline + 0, turn, earliest, until)
    if own.sequence != NONE:
        _lift_first(shop, table, search, own.sequence, turn, earliest, until)
    return search.statuses[0].lifted > lifted


@routine
def _pull_followers(shop: Arrays, table: Timetable, search: Search, task: int) -> None:
    """Queue the next task on each timeline on which this one was before the move."""
    was = search.saved[task] if search.tasks[task].is_lifted else table.bookings[task]
    own = table.crews[was.crew]
    for index in range(own.first_demand, own.stop_demand):
        _lift_first(shop, table, search, table.demands[index].timeline + 0, was.end, was.end, FAR)
    if own.sequence != NONE:
        _lift_first(shop, table, search, own.sequence, was.end, was.end, FAR)


@step
def _pull_successors(shop: Arrays, table: Timetable, search: Search, task: int) -> None:
    """Queue those that had waited for nothing else."""
    own = shop.tasks[task]
    for index in range(own.first_successor, own.stop_successor):
        other = shop.links[index].task + 0
        if _may_slide(search, other) and table.bookings[other].start <= search.saved[task].end + own.wait:
            lift(shop, table, search, other)
            enqueue(shop, table, search, other, True, 0)


@routine
def _lift_first(
    shop: Arrays, table: Timetable, search: Search, timeline: int, turn: int, since: int, until: int
) -> None:
    """Queue the first task on the timeline that starts at the turn or later, and holds it within these times."""
    index = last_event(table, timeline, PHASES * max(turn, since)) + 1
    while index < table.timelines[timeline].last:
        other = table.events[index].task + 0
        if other < shop.size and _may_slide(search, other) and turn <= table.bookings[other].start < until:
            lift(shop, table, search, other)
            enqueue(shop, table, search, other, True, 0)
            return
        if moment_at(table, index) > until:
            return
        index += 1


@step
def _may_slide(search: Search, task: int) -> bool:
    """Each task moves once in a ripple."""
    return not (search.tasks[task].is_fixed or search.tasks[task].is_lifted)
