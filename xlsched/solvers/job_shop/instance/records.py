"""The one array form of an instance, as kernels read it. Times are ticks. `first_x` to `stop_x` is a range.

A task has a *seat* for its machine, and one for each person and each tool that it needs.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.records import Index, Record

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


class ModeRow(Record):
    first_candidate: Index
    stop_candidate: Index
    setup: int
    run: int
    first_lot: int
    last_lot: int


class NeedRow(Record):
    """By seat."""

    role: Index
    first_candidate: Index
    stop_candidate: Index


class ResourceRow(Record):
    calendar: Index
    running_calendar: Index
    """For work that is running at time 0, which pauses over downtime too."""
    first_stop: Index
    stop_stop: Index
    """Its downtime, among the spans."""
    capacity: int
    is_oven: bool
    is_unlimited: bool
    is_mixed: bool
    """It is the machine of some tasks, and helps with others."""


class CalendarRow(Record):
    """Its spans reach to the first one of the second period. A bucket of 2^`shift` ticks knows its first."""

    origin: int
    repeats_from: int
    period: int
    first_bucket: Index
    shift: Index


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
    modes: Sequence[ModeRow]
    needs: Sequence[NeedRow]
    candidates: Sequence[int]
    resources: Sequence[ResourceRow]
    calendars: Sequence[CalendarRow]
    spans: Sequence[SpanRow]
    buckets: Sequence[int]
    traits: Sequence[TraitRow]
    change_overs: Sequence[int]
    columns: int
    """The number of columns that change-overs go by."""
    whole: int
    """The attention that is a whole person."""
    cycle: int
    """Calendars that have not met within so long, once they all repeat, never will."""
    repeats_from: int
    is_simple: bool
    has_ovens: bool
    grid: int = 1
    """Steps to a tick. Only a simple shop is timed on a finer grid."""
