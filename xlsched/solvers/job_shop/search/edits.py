"""What all moves are made of: lift tasks, queue them, and fit them again in turn. And how to take a move back."""

from xlsched.solvers.compiled import routine, step, uniform
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.search.construct.heaps import pop, push
from xlsched.solvers.job_shop.search.costs import charge, cost
from xlsched.solvers.job_shop.search.state import Moves, Search
from xlsched.solvers.job_shop.timetable.bookings import book, clear, unbook
from xlsched.solvers.job_shop.timetable.fitting import fit
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable, copy_booking
from xlsched.solvers.job_shop.timetable.rules.change_overs import lacks_change_over
from xlsched.solvers.job_shop.timetable.rules.links import (
    follow_predecessors,
    is_broken,
    open_window,
    precede_successors,
)
from xlsched.solvers.job_shop.timetable.rules.stock import (
    first_shortage,
    follow_supplies,
    next_taker,
    precede_takers,
)

BOOKING_EFFORT = 3
"""In fits that are tried."""
CREWS_TRIED = 6
"""For each mode of a task, beside its last one."""
MOST_MENDED = 8
"""Change-overs, in one move."""


@routine
def lift(shop: Arrays, table: Timetable, search: Search, task: int) -> None:
    """Take a task out of the timetable, if it is in."""
    if not table.bookings[task].is_booked:
        return
    _save(table, search, task)
    charge(table, search, task, -1)
    unbook(shop, table, task)
    table.tallies[0].effort += BOOKING_EFFORT


@step
def _save(table: Timetable, search: Search, task: int) -> None:
    """Its booking as it was before the move."""
    status = search.statuses[0]
    if not search.tasks[task].is_lifted:
        search.tasks[task].is_lifted = True
        search.lifted[status.lifted] = task
        status.lifted += 1
        copy_booking(table.bookings[task], search.saved[task])


@routine
def lift_all(shop: Arrays, table: Timetable, search: Search) -> None:
    """All that are not fixed; far quicker than one by one."""
    clear(shop, table)
    for goal in range(len(search.accounts)):
        search.accounts[goal].value = 0.0
    for task in range(shop.size):
        _save(table, search, task)
        if search.tasks[task].is_fixed:
            settle(shop, table, search, task)


@routine
def settle(shop: Arrays, table: Timetable, search: Search, task: int) -> None:
    """Put a lifted task in, at the times that its booking has."""
    book(shop, table, task)
    charge(table, search, task, 1)
    table.tallies[0].effort += BOOKING_EFFORT


@step
def last_free_end(shop: Arrays, table: Timetable, search: Search, task: int) -> int:
    """As late as costs nothing more. Work that nothing waits for, and that has no date, stays where it ends."""
    free_end = search.tasks[task].free_end
    own = shop.tasks[task]
    if free_end >= FAR and own.first_successor == own.stop_successor and own.first_give == own.stop_give:
        return table.bookings[task].end
    return max(free_end, table.bookings[task].end)


@routine
def enqueue(shop: Arrays, table: Timetable, search: Search, task: int, is_forward: bool, delay: int) -> None:
    """Its turn is that of its last times, moved by the delay."""
    own = search.tasks[task]
    booking = table.bookings[task]
    own.is_queued = True
    own.turn = delay + (booking.start if is_forward else -booking.end)
    own.target = -FAR if is_forward else last_free_end(shop, table, search, task)
    push(search.entries, search.queues[0], own.turn, 0.0, task)


@routine
def refill(
    shop: Arrays, table: Timetable, search: Search, moves: Moves, is_forward: bool, pushes: bool
) -> bool:
    """Fit the queued tasks in turn. If it `pushes`, neighbours in their jobs that are then in the way join the queue.

    False as soon as one fits nowhere, or the cost passes the ceiling.
    """
    window = table.windows[0]
    window.haste = moves.haste * uniform(search.rng)
    while search.queues[0].count:
        task = next_in_queue(shop, search, is_forward)
        own = search.tasks[task]
        open_window(window, own.release, is_forward)
        if is_forward:
            window.earliest = max(own.release, own.target)
            follow_predecessors(shop, table, task, window)
        else:
            window.latest = own.latest
            window.latest_end = own.target
            precede_successors(shop, table, task, window)
            precede_takers(shop, table, task, window)
            if window.latest_end >= FAR:
                window.latest_end = table.bookings[task].end
            if not pushes:
                follow_predecessors(shop, table, task, window)
        follow_supplies(shop, table, task, window)
        if not fit(shop, table, task, search.rng, CREWS_TRIED):
            return False
        settle(shop, table, search, task)
        if not push_neighbours(shop, table, search, task, is_forward):
            return False
        if cost(table, search) > search.statuses[0].ceiling:
            return False
    return True


@routine
def next_in_queue(shop: Arrays, search: Search, is_forward: bool) -> int:
    """Take out the task whose turn it is. The queue must not be empty."""
    task = pop(search.entries, search.queues[0])
    while _must_wait(shop, search, task, is_forward):
        task = pop(search.entries, search.queues[0])
    search.tasks[task].is_queued = False
    return task


@step
def _must_wait(shop: Arrays, search: Search, task: int, is_forward: bool) -> bool:
    """For a neighbour in its job that is still queued. It then gets the turn after that one's."""
    own = shop.tasks[task]
    first = own.first_link if is_forward else own.first_successor
    stop = own.stop_link if is_forward else own.stop_successor
    turn = -FAR
    for index in range(first, stop):
        other = search.tasks[shop.links[index].task]
        if other.is_queued:
            turn = max(turn, other.turn + 1)
    if turn > -FAR:
        search.tasks[task].turn = turn
        push(search.entries, search.queues[0], turn, 0.0, task)
    return turn > -FAR


@routine
def push_neighbours(shop: Arrays, table: Timetable, search: Search, task: int, is_forward: bool) -> bool:
    """Queue those that the task has run into. False if one of them cannot move."""
    own = shop.tasks[task]
    first = own.first_successor if is_forward else own.first_link
    stop = own.stop_successor if is_forward else own.stop_link
    for index in range(first, stop):
        other = shop.links[index].task + 0
        before = task if is_forward else other
        after = other if is_forward else task
        if is_broken(shop, table, before, after, shop.links[index].overlaps) or (
            is_forward and _would_gain(shop, table, search, task, other)
        ):
            if search.tasks[other].is_fixed:
                return False
            lift(shop, table, search, other)
            enqueue(shop, table, search, other, is_forward, 0)
    for index in range(own.first_give, own.stop_give if is_forward else own.first_give):
        if not _push_takers(shop, table, search, shop.flows[index].item + 0):
            return False
        _pull_taker(shop, table, search, task, shop.flows[index].item + 0)
    return True


@routine
def _push_takers(shop: Arrays, table: Timetable, search: Search, item: int) -> bool:
    """Queue those that now find too little in stock. False if one of them cannot move."""
    short = first_shortage(table, item)
    while short != NONE:
        other = table.movements[short].task + 0
        if search.tasks[other].is_fixed:
            return False
        lift(shop, table, search, other)
        enqueue(shop, table, search, other, True, 0)
        short = first_shortage(table, item)
    return True


@routine
def _pull_taker(shop: Arrays, table: Timetable, search: Search, task: int, item: int) -> None:
    """If the task now gives sooner, queue the next one that takes after the time at which it did before."""
    if table.bookings[task].end >= search.saved[task].end:
        return
    other = next_taker(table, item, search.saved[task].end + shop.tasks[task].wait)
    if other != NONE and not search.tasks[other].is_fixed:
        lift(shop, table, search, other)
        enqueue(shop, table, search, other, True, 0)


@step
def _would_gain(shop: Arrays, table: Timetable, search: Search, task: int, successor: int) -> bool:
    """The task now ends sooner, and its job is late, or supplies others that may be."""
    if search.tasks[successor].is_fixed or not table.bookings[successor].is_booked:
        return False
    last = search.members[search.tasks[successor].stop_member - 1]
    is_late = table.bookings[last].end > search.tasks[last].free_end
    supplies = shop.tasks[last].first_give < shop.tasks[last].stop_give
    return (is_late or supplies) and table.bookings[task].end < search.saved[task].end


@routine
def is_acceptable(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> bool:
    """Of a move that has found all its tasks a place: whether it can be finished below the ceiling."""
    return (
        _mend_change_overs(shop, table, search, moves) and cost(table, search) <= search.statuses[0].ceiling
    )


@step
def _mend_change_overs(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> bool:
    """Fit again each task that has lost the one before it, and now lacks the time to change over."""
    tally = table.tallies[0]
    mended = 0
    while tally.unsettled:
        tally.unsettled -= 1
        task = table.unsettled[tally.unsettled] + 0
        if not lacks_change_over(shop, table, task):
            continue
        mended += 1
        if search.tasks[task].is_fixed or mended > MOST_MENDED:
            return False
        lift(shop, table, search, task)
        enqueue(shop, table, search, task, True, 0)
        if not refill(shop, table, search, moves, True, True):
            return False
    return True


@routine
def keep(table: Timetable, search: Search) -> None:
    """The timetable as it is becomes the one that the next move starts from."""
    status = search.statuses[0]
    for index in range(status.lifted):
        search.tasks[search.lifted[index]].is_lifted = False
        search.tasks[search.lifted[index]].is_queued = False
    for goal in range(len(search.accounts)):
        search.accounts[goal].kept_value = search.accounts[goal].value
    status.lifted = 0
    search.queues[0].count = 0
    table.tallies[0].unsettled = 0


@routine
def take_back(shop: Arrays, table: Timetable, search: Search) -> None:
    status = search.statuses[0]
    if status.lifted == shop.size:
        clear(shop, table)
    for index in range(status.lifted):
        task = search.lifted[index] + 0
        booking = table.bookings[task]
        saved = search.saved[task]
        has_moved = booking.start != saved.start or booking.end != saved.end or booking.crew != saved.crew
        # A machine's sequence must never hold two tasks at once, so all go out before any comes back.
        if booking.is_booked and (
            has_moved or booking.setup_end != saved.setup_end or booking.mode != saved.mode
        ):
            unbook(shop, table, task)
            table.tallies[0].effort += BOOKING_EFFORT
    for index in range(status.lifted):
        task = search.lifted[index] + 0
        copy_booking(search.saved[task], table.bookings[task])
        if not table.bookings[task].is_booked:
            book(shop, table, task)
            table.tallies[0].effort += BOOKING_EFFORT
    for goal in range(len(search.accounts)):
        search.accounts[goal].value = search.accounts[goal].kept_value
    keep(table, search)
