"""A pool's usage over time, as a sorted list of events.

An event's key orders it within its moment: first work ends, then work of no length is done, then work starts.
"""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.timetable.records import DOWN, Demand, Timetable
from xlsched.solvers.records import shift_rows

PHASES = 4
ENDING, INSTANT, STARTING = 0, 1, 3


@step
def start_key(since: int, until: int) -> int:
    return PHASES * since + (STARTING if until > since else INSTANT)


@step
def end_key(since: int, until: int) -> int:
    return PHASES * until + (ENDING if until > since else INSTANT)


@step
def moment_at(table: Timetable, index: int) -> int:
    return table.events[index].key >> 2


@step
def last_event(table: Timetable, timeline: int, key: int) -> int:
    """The index of the last one with at most this key."""
    low = table.timelines[timeline].first + 0
    count = table.timelines[timeline].last - low
    while count > 1:
        half = count >> 1
        low += half * (table.events[low + half].key <= key)
        count -= half
    return low


@step
def event_of(table: Timetable, timeline: int, task: int, since: int, until: int) -> int:
    """The index of the event with which the task takes the pool."""
    index = last_event(table, timeline, start_key(since, until) - 1) + 1
    while table.events[index].task != task:
        index += 1
    return index


@routine
def take(table: Timetable, timeline: int, task: int, since: int, until: int, amount: int) -> None:
    """Add a hold, whether or not there is room for it."""
    events = table.events
    own = table.timelines[timeline]
    first = last_event(table, timeline, start_key(since, until)) + 1
    stop = first
    while events[stop].key <= end_key(since, until):
        events[stop].usage += amount
        stop += 1
    shift_rows(events, stop, own.last + 1, 2)
    shift_rows(events, first, stop, 1)
    own.last += 2
    events[first].key = start_key(since, until)
    events[first].usage = events[first - 1].usage + amount
    events[first].task = task
    events[stop + 1].key = end_key(since, until)
    events[stop + 1].usage = events[stop].usage - amount
    events[stop + 1].task = task


@routine
def give_back(table: Timetable, timeline: int, first: int, amount: int) -> None:
    """Remove the hold that begins with this event."""
    events = table.events
    own = table.timelines[timeline]
    last = first + 1
    # An unlimited resource may serve one task in two roles, so the task's next event need not be an end.
    while events[last].task != events[first].task or events[last].key % PHASES == STARTING:
        events[last].usage -= amount
        last += 1
    shift_rows(events, first + 1, last, -1)
    shift_rows(events, last + 1, own.last + 1, -2)
    own.last -= 2


@step
def keep_downtime(table: Timetable, timeline: int, tasks: int) -> None:
    """Remove the holds of the tasks, whose numbers are below so many."""
    events = table.events
    own = table.timelines[timeline]
    kept = own.first + 0
    for index in range(own.first + 1, own.last + 1):
        if events[index].task >= tasks:
            kept += 1
            events[kept].key = events[index].key
            events[kept].task = events[index].task
            events[kept].usage = DOWN * (events[index].key % PHASES == STARTING)
    own.last = kept


@step
def room_from(table: Timetable, demand: Demand, since: int, until: int, shortest: int, amount: int) -> int:
    """`since`, if the amount is free until then. Otherwise the next moment from which it is free for the `shortest`."""
    timeline = demand.timeline + 0
    most = table.timelines[timeline].capacity - amount
    index = last_event(table, timeline, start_key(since, until))
    while True:
        if table.events[index].usage & demand.mask > most:
            since = moment_at(table, index + 1)
            until = since + shortest
        elif table.events[index + 1].key >= end_key(since, until):
            return since
        index += 1


@step
def room_until(table: Timetable, demand: Demand, since: int, until: int, shortest: int, amount: int) -> int:
    """`until`, if the amount is free since then. Otherwise the last moment until which it is free for the `shortest`."""
    timeline = demand.timeline + 0
    most = table.timelines[timeline].capacity - amount
    index = last_event(table, timeline, end_key(since, until) - (until > since))
    while True:
        if table.events[index].usage & demand.mask > most:
            until = moment_at(table, index)
            since = until - shortest
        elif table.events[index].key <= start_key(since, until):
            return until
        index -= 1
