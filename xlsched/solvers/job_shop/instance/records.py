"""The one array form of an instance, as kernels read it. Times are ticks. `first_x` to `stop_x` is a range.

A task has a *seat* for its machine, and one for each person and each tool that it needs.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.records import Index, Record

FAR = 2**54
"""Later than any plan, and far from overflowing. On a timeline it stands for no limit."""
MACHINE, OPERATOR, TOOL = range(3)
ALWAYS = 0
"""The calendar that never closes."""
NO_VALUE, UNNAMED = 0, 1
"""The classes of a trait that is blank, and of one that only `*` stands for."""


class TaskRow(Record):
    first_link: Index
    stop_link: Index
    first_successor: Index
    stop_successor: Index
    first_mode: Index
    stop_mode: Index
    first_seat: Index
    stop_seat: Index
    """Of its people and tools. Its machine's seat has the task's own number."""
    first_take: Index
    stop_take: Index
    first_give: Index
    stop_give: Index
    operation: Index
    kind: Index
    """Its family, as an oven sees it."""
    wait: int
    attention: int
    size: int
    has_operators: bool
    is_running: bool


class LinkRow(Record):
    task: Index
    overlaps: bool


class FlowRow(Record):
    """In the item's finest amount."""

    item: Index
    amount: int


class ModeRow(Record):
    first_candidate: Index
    stop_candidate: Index
    setup: int
    run: int
    first_lot: int
    last_lot: int


class NeedRow(Record):
    """By seat."""

    task: Index
    role: Index


class ResourceRow(Record):
    calendar: Index
    running_calendar: Index
    """For work that is running at time 0, which pauses over downtime too."""
    first_stop: Index
    stop_stop: Index
    """Its downtime, among the stops."""
    capacity: int
    is_oven: bool
    is_unlimited: bool


class Hours(Record):
    """The time in which some calendars are all open. From `repeats_from` it repeats every `period`.

    Two indexes lead from a moment, and from an amount of work, to a span at or just before it.
    """

    origin: int
    """The other moments here, and those of its spans, count from this one."""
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


class SpanRow(Record):
    opens: int
    closes: int


class TraitRow(Record):
    """By task, and then by resource for its family at the start; for each, by column of the change-overs.

    A resource's `offset` is that of its table of change-overs, which has a row and a column for each class.
    """

    value: Index
    row: int
    column: Index
    offset: int
    decides: bool


class Arrays(NamedTuple):
    size: int
    tasks: Sequence[TaskRow]
    links: Sequence[LinkRow]
    """Predecessors, and successors."""
    flows: Sequence[FlowRow]
    """What tasks take, and then what they give."""
    modes: Sequence[ModeRow]
    needs: Sequence[NeedRow]
    candidates: Sequence[int]
    resources: Sequence[ResourceRow]
    hours: Sequence[Hours]
    spans: Sequence[OpenSpan]
    span_index: Sequence[int]
    """These three are of each calendar by itself."""
    stops: Sequence[SpanRow]
    traits: Sequence[TraitRow]
    change_overs: Sequence[int]
    columns: int
    """The number of columns that change-overs go by."""
    whole: int
    """The attention that is a whole person."""
    is_simple: bool
    grid: int = 1
    """Steps to a tick. Only a simple shop is timed on a finer grid."""
