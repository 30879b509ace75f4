"""Dispatching in any shop: when all that a task needs is free and open, the waiting task that ranks first begins.

Pinned work holds its place: nothing begins that would run into it.
"""

import math

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import TOOL, Arrays
from xlsched.solvers.job_shop.search.construct.heaps import pop, push
from xlsched.solvers.job_shop.search.construct.queues import Queues, dequeue, enqueue, rank_at, waiting_at
from xlsched.solvers.job_shop.timetable.decode.choices import choose_helpers, choose_machine
from xlsched.solvers.job_shop.timetable.decode.forward import are_alike, end_of_load, is_on_oven, time_entries
from xlsched.solvers.job_shop.timetable.decode.plan import (
    Plan,
    append,
    empty_rings,
    head_of,
    seat_count,
    seat_of,
)
from xlsched.solvers.job_shop.timetable.decode.readiness import (
    after_first_lots,
    after_links,
    change_over,
    change_over_before,
    held_until,
    previous_on_machine,
)

LOOK_AHEAD = 24
"""How far down its queue a station looks for work that suits the moment, or a load."""
MOST_SLEEPS = 3
"""Two calendars can each look better at the other's opening. Then the task begins anyway."""
EVERY = 1 << 30


def dispatch(shop: Arrays, plan: Plan, queues: Queues) -> None:
    """Fill the plan's list and choices. Events are a task that arrives, or a station that wakes."""
    empty_rings(shop, plan)
    if queues.is_listed:
        _keep_list(shop, plan, queues)
        return
    events, listed = queues.heaps[len(queues.heaps) - 1], 0
    for task in range(shop.size):
        if not queues.tickets[task].links_open:
            push(queues.entries, events, plan.choices[task].not_before, -math.inf, task)
    while events.count:
        now, rank = queues.entries[events.first].time, queues.entries[events.first].rank
        item = pop(queues.entries, events)
        if item < shop.size:
            if queues.is_first_come and not queues.tickets[item].rank:
                queues.tickets[item].rank = now
            enqueue(queues, item, now)
            _wake(shop, queues, queues.tickets[item].station, now, rank_at(queues, item, now))
        elif queues.stations[item - shop.size].wakes == now and waiting_at(queues, item - shop.size):
            listed = _serve(shop, plan, queues, item - shop.size, now, listed, rank)


@step
def _wake(shop: Arrays, queues: Queues, station: int, time: int, rank: float) -> None:
    """Of stations that wake together, the one with the more pressing task goes first."""
    queues.stations[station].wakes = time
    push(queues.entries, queues.heaps[len(queues.heaps) - 1], time, rank, shop.size + station)


@routine
def _serve(shop: Arrays, plan: Plan, queues: Queues, number: int, now: int, listed: int, rank: float) -> int:
    """Begin one task or load, or sleep. Returns the length of the list."""
    station, haste = queues.stations[number], 1 + 1 / waiting_at(queues, number)
    station.sleeps = station.sleeps + 1 if station.listed == listed else 0
    station.listed, station.wakes = listed, -NEVER
    first = dequeue(queues, number, now)
    available = _equip(shop, plan, queues, first, now, listed, haste)
    if now < available < NEVER and station.sleeps < MOST_SLEEPS and not queues.tickets[first].is_pinned:
        enqueue(queues, first, now)
        _wake(shop, queues, number, available, rank_at(queues, first, available))
        return listed
    task, freed = _pick(shop, plan, queues, first, now, listed)
    if task < 0:
        _wake(shop, queues, number, freed, rank)
        return listed
    stop = _begin(shop, plan, queues, task, listed)
    if is_on_oven(shop, plan, task) and not queues.tickets[task].is_pinned:
        stop = _fill_load(shop, plan, queues, task, now, listed)
    for place in range(listed, stop):
        _release_successors(shop, plan, queues, plan.order[place] + 0, now)
    if waiting_at(queues, number):
        following = dequeue(queues, number, now)
        enqueue(queues, following, now)
        _wake(shop, queues, number, now, rank_at(queues, following, now))
    return stop


@routine
def _equip(shop: Arrays, plan: Plan, queues: Queues, task: int, now: int, listed: int, haste: float) -> int:
    """Choose for the task, as the next in the list; return when all that it needs is there."""
    own, ticket, available = shop.tasks[task], queues.tickets[task], now
    plan.order[listed], plan.place[task] = task, listed
    if not ticket.keeps_machine:
        available = choose_machine(shop, plan, task, now, haste, queues.reserved, EVERY, 0)
    if own.first_seat == own.stop_seat or ticket.is_pinned:
        return available
    if available < NEVER:
        available = choose_helpers(shop, plan, task, available, queues.reserved, EVERY, 0)
    if available < NEVER and (
        not is_on_oven(shop, plan, task) or _time_next(shop, plan, task, listed) < NEVER
    ):
        return available
    plan.choices[task].mode = queues.spare_modes[task]
    for number in range(seat_count(shop, task)):
        plan.seats[seat_of(shop, task, number)].resource = queues.spare_resources[seat_of(shop, task, number)]
    return _time_next(shop, plan, task, listed)


@routine
def _time_next(shop: Arrays, plan: Plan, task: int, listed: int) -> int:
    """Time the task as if it were the next in the list; return its start."""
    plan.order[listed], plan.place[task] = task, listed
    for number in range(seat_count(shop, task)):
        seat = plan.seats[seat_of(shop, task, number)]
        seat.before = plan.seats[head_of(shop, seat.resource)].before
    time_entries(shop, plan, listed, listed + 1)
    return plan.timings[task].start


@step
def _copy_choices(shop: Arrays, plan: Plan, source: int, task: int) -> None:
    """Between two tasks of one station."""
    plan.choices[task].mode = (
        shop.tasks[task].first_mode + plan.choices[source].mode - shop.tasks[source].first_mode
    )
    for number in range(seat_count(shop, task)):
        plan.seats[seat_of(shop, task, number)].resource = plan.seats[seat_of(shop, source, number)].resource


@step
def _pick(shop: Arrays, plan: Plan, queues: Queues, first: int, now: int, listed: int) -> tuple[int, int]:
    """Take from the queue the best task for the first one's resources. If pins hinder all: -1, and until when."""
    station, count = queues.tickets[first].station, 0
    best, least, freed, task = -1, math.inf, NEVER, first
    while True:
        queues.drawn[count], count = task, count + 1
        _copy_choices(shop, plan, first, task)
        start = _time_next(shop, plan, task, listed)
        gap = change_over_before(shop, plan, task, previous_on_machine(shop, plan, task))
        rank = rank_at(queues, task, now) + queues.tickets[task].wait_price * max(gap, start - now)
        pin = _pin_in_the_way(shop, plan, queues, task, now)
        if pin < NEVER:
            freed = min(freed, pin + 1)
        elif best < 0 or (rank < least and start < NEVER):
            best, least = task, rank
        if count == LOOK_AHEAD or not waiting_at(queues, station) or (best >= 0 and not queues.looks_ahead):
            break
        task = dequeue(queues, station, now)
        # Waiting only adds to a rank, so nothing further down can be better.
        if rank_at(queues, task, now) >= least:
            enqueue(queues, task, now)
            break
    for index in range(count):
        if queues.drawn[index] != best:
            enqueue(queues, queues.drawn[index], now)
    return best, freed


@step
def _pin_in_the_way(shop: Arrays, plan: Plan, queues: Queues, task: int, now: int) -> int:
    """The start of pinned work that the timed task would run into, or NEVER."""
    timing = plan.timings[task]
    for number in range(0 if queues.tickets[task].is_pinned else seat_count(shop, task)):
        seat = seat_of(shop, task, number)
        resource = plan.seats[seat].resource + 0
        if now <= queues.reserved[resource] < NEVER:
            until = held_until(shop, task, seat, timing.setup_end, timing.end)
            gap = 0 if number else change_over(shop, resource, task, queues.next_pins[resource])
            if until + gap > queues.reserved[resource]:
                pin: int = queues.reserved[resource]
                return pin
    return NEVER


@routine
def _begin(shop: Arrays, plan: Plan, queues: Queues, task: int, listed: int) -> int:
    plan.order[listed], plan.place[task] = task, listed
    append(shop, plan, task)
    first = listed
    if listed and is_on_oven(shop, plan, task) and is_on_oven(shop, plan, plan.order[listed - 1]):
        earlier = plan.place[plan.timings[plan.order[listed - 1]].leader] + 0
        first = earlier if end_of_load(shop, plan, earlier, listed + 1) > listed else listed
    time_entries(shop, plan, first, listed + 1)
    for number in range(seat_count(shop, task) if queues.tickets[task].is_pinned else 0):
        seat = seat_of(shop, task, number)
        resource, following = plan.seats[seat].resource, queues.later_pins[seat]
        queues.next_pins[resource] = following
        queues.reserved[resource] = plan.choices[following].not_before if following >= 0 else NEVER
    return listed + 1


@step
def _fill_load(shop: Arrays, plan: Plan, queues: Queues, leader: int, now: int, first: int) -> int:
    """Add waiting tasks that fit, and that take at most twice as long. Returns the length of the list."""
    oven, station = plan.seats[leader].resource + 0, queues.tickets[leader].station
    room = shop.resources[oven].capacity - shop.tasks[leader].size
    longest = shop.modes[plan.choices[leader].mode].run * (2 if queues.reserved[oven] == NEVER else 1)
    listed, passed = first + 1, 0
    while passed < 4 * LOOK_AHEAD and waiting_at(queues, station):
        task = dequeue(queues, station, now)
        _copy_choices(shop, plan, leader, task)
        fits = shop.tasks[task].size <= room and shop.modes[plan.choices[task].mode].run <= longest
        if fits and are_alike(shop, oven, leader, task) and not _has_tools(shop, task):
            plan.choices[task].load = plan.choices[leader].load
            plan.order[listed], plan.place[task] = task, listed
            append(shop, plan, task)
            listed, room = listed + 1, room - shop.tasks[task].size
        else:
            queues.drawn[passed], passed = task, passed + 1
    for index in range(passed):
        enqueue(queues, queues.drawn[index], now)
    time_entries(shop, plan, first, listed)
    return listed


@step
def _has_tools(shop: Arrays, task: int) -> bool:
    own = shop.tasks[task]
    return own.stop_seat > own.first_seat and shop.needs[own.stop_seat - 1].role == TOOL


@routine
def _arrival(shop: Arrays, plan: Plan, task: int) -> int:
    ready = after_links(shop, plan, task, plan.choices[task].not_before, 0)[0]
    return min(NEVER, ready if shop.is_simple else after_first_lots(shop, plan, task, ready, 0)[0])


@step
def _release_successors(shop: Arrays, plan: Plan, queues: Queues, task: int, now: int) -> None:
    for index in range(shop.tasks[task].first_successor, shop.tasks[task].stop_successor):
        after = shop.links[index].task + 0
        queues.tickets[after].links_open -= 1
        if not queues.tickets[after].links_open:
            events = queues.heaps[len(queues.heaps) - 1]
            push(queues.entries, events, max(now, _arrival(shop, plan, after)), -math.inf, after)


@step
def _keep_list(shop: Arrays, plan: Plan, queues: Queues) -> None:
    """Only the choices are made. A task joins the load before it, if it is there in time and fits."""
    room = 0
    for listed in range(shop.size):
        task, previous = plan.order[listed] + 0, plan.order[max(0, listed - 1)] + 0
        ready, oven = _arrival(shop, plan, task), plan.seats[previous].resource + 0
        is_like = listed > 0 and queues.tickets[task].station == queues.tickets[previous].station
        is_there = is_like and is_on_oven(shop, plan, previous) and ready <= plan.timings[previous].start
        if is_there and shop.tasks[task].size <= room and are_alike(shop, oven, previous, task):
            _copy_choices(shop, plan, previous, task)
            plan.choices[task].load = plan.choices[previous].load
        else:
            _equip(shop, plan, queues, task, ready, listed, 1.0)
            room = shop.resources[plan.seats[task].resource].capacity
        room -= shop.tasks[task].size
        _begin(shop, plan, queues, task, listed)
