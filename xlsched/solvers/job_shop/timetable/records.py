"""A timetable as kernels hold it. Times are ticks. `first_x` to `stop_x` is a range."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.records import Index, Record

FAR = 2**54
"""Later than any plan, and far from overflowing. It stands for no limit."""
NONE = -1
WHOLE = 5040
"""All of one resource. Small shares of it are whole numbers."""


class Hours(Record):
    """The time in which some calendars are all open. From `repeats_from` it repeats every `period`.

    Two indexes lead from a moment, and from an amount of work, to a span at or just before it.
    """

    repeats_from: int
    period: int
    work_before: int
    period_work: int
    time_index: Index
    time_shift: Index
    work_index: Index
    work_shift: Index


class OpenSpan(Record):
    """With the working time that has passed when it opens, and when it closes."""

    opens: int
    closes: int
    work_at_opening: int
    work_at_closing: int


class Timeline(Record):
    """Its events lie between two that never happen: `first` and `last`."""

    first: Index
    last: Index
    capacity: int


class Event(Record):
    """A task takes a share of a pool, or gives it back. `usage` is what is taken from then on."""

    key: int
    usage: Index
    task: Index


class Demand(Record):
    """What a crew asks of one pool."""

    timeline: Index
    role: Index
    amount: int


class Crew(Record):
    """A pool of machines with pools of people and tools, which together can do a task.

    A machine whose order of work matters, for change-overs or loads, has a `sequence`: a timeline of that work.
    """

    machine: Index
    sequence: int
    is_oven: bool
    first_demand: Index
    stop_demand: Index
    machine_hours: Index
    unattended_hours: Index
    """Of the machine and the tools."""
    attended_hours: Index
    people_hours: Index
    tool_hours: Index


class CrewRange(Record):
    """By mode."""

    first_crew: Index
    stop_crew: Index


class Booking(Record):
    """By task. One more row is for the fit that is being tried."""

    start: int
    setup_end: int
    end: int
    first_lot_done: int
    last_lot_begins: int
    change_over: int
    """The part of its set-up that is for a change-over. NONE if nobody attends that, and so it is a gap before."""
    mode: Index
    crew: Index
    is_booked: bool
    has_shared_demands: bool
    """Another task of its load has booked the oven and the people for both."""


class Window(Record):
    """What a task's neighbours in its job, and the search, allow it."""

    earliest: int
    last_pieces_come: int
    latest: int
    first_lot_by: int
    latest_end: int
    is_forward: bool
    """The earliest fit is wanted; otherwise the latest."""
    haste: float
    """What a tick of the machine's time counts against a tick of waiting."""
    change_price: int
    """The ticks of waiting that a change against the former plan counts."""


class Former(Record):
    """By task: where it was in the former plan. It followed `before`, or NONE; and had this `row` of the plan."""

    is_counted: bool
    keeps_start: bool
    machine: int
    before: int
    row: int
    start: int
    mode: Index
    crew: Index


class Tally(Record):
    """Sums over all bookings; how many tasks are `unsettled`; and the `effort` so far, in fits that were tried."""

    change_overs: int
    work: int
    changes: int
    unsettled: int
    effort: int


class Timetable(NamedTuple):
    """`unsettled` are tasks that have lost the one before them on their machine, and may need a longer change-over."""

    hours: Sequence[Hours]
    spans: Sequence[OpenSpan]
    span_index: Sequence[int]
    crew_ranges: Sequence[CrewRange]
    crews: Sequence[Crew]
    demands: Sequence[Demand]
    attention: Array
    """By task, as a part of WHOLE."""
    timelines: Sequence[Timeline]
    events: Sequence[Event]
    bookings: Sequence[Booking]
    windows: Sequence[Window]
    tallies: Sequence[Tally]
    unsettled: Array
    turns: Array
    """By task, if machines must keep an order."""
    former: Sequence[Former]
    """If changes are counted."""


@step
def copy_booking(source: Booking, target: Booking) -> None:
    """The times and the choices; not whether it is booked."""
    target.start = source.start
    target.setup_end = source.setup_end
    target.end = source.end
    target.first_lot_done = source.first_lot_done
    target.last_lot_begins = source.last_lot_begins
    target.change_over = source.change_over
    target.mode = source.mode
    target.crew = source.crew
