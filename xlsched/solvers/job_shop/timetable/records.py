"""A timetable as kernels hold it. Times are ticks. `first_x` to `stop_x` is a range."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.job_shop.instance.records import Hours, OpenSpan
from xlsched.solvers.records import Index, Record

NONE = -1
WHOLE = 277_200
"""All of one resource. Per cent of it, and its parts down to a twelfth, are whole numbers."""
DOWN = 2**31
"""What downtime takes of a pool: more than all of it."""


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


class Movement(Record):
    """Of an item's stock. `level` is what is there from then on. Past the tasks, a number stands for none."""

    key: int
    level: int
    task: Index


class Demand(Record):
    """What a crew asks of one pool: during the set-up, and during the run."""

    timeline: Index
    role: Index
    amount: int
    run_amount: int
    mask: int
    """The bits of the pool's usage that it minds. Work that is running pauses over downtime instead."""


class Crew(Record):
    """A pool of machines with pools of people and tools, which together can do a task.

    A machine whose order of work matters, for change-overs or loads, has a `sequence`: a timeline of that work.
    """

    machine: Index
    sequence: int
    is_oven: bool
    is_running: bool
    never_pauses: bool
    has_people: bool
    first_demand: Index
    stop_demand: Index
    machine_hours: Index
    setup_hours: Index
    run_hours: Index
    """In which all are there that the set-up needs, and the run. For a load, that is without its oven."""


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
    is_lenient: bool
    """The set-up of the next task on the machine may have to grow. The draft's timing then makes room for that."""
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
    timelines: Sequence[Timeline]
    events: Sequence[Event]
    stocks: Sequence[Timeline]
    movements: Sequence[Movement]
    """Each item has a timeline of these."""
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
