"""What the general search keeps beside its timetable: the goals, the tasks that wait for a place, and the best plan."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.objective.goals import Term
from xlsched.solvers.job_shop.search.construct.heaps import Entry, Heap
from xlsched.solvers.job_shop.timetable.records import Booking
from xlsched.solvers.records import Index, Record


class Account(Record):
    """By goal. A maximum's `value` is the sum of what its terms have above the `threshold`, which a move can lower.

    The goals before the aim have a `limit`, and cost their `price` above it. The aim and the guides behind it cost it
    from 0. A maximum's threshold lies `margin` below the aim's best value.
    """

    value: float
    kept_value: float
    limit: float
    price: float
    threshold: float
    margin: float
    worst: float
    change_over_rate: float
    work_rate: float
    is_maximum: bool
    has_limit: bool
    """Otherwise an earlier goal's limit is its value in the first plan."""


class Task(Record):
    """Its job is a range of `Search.members`, in which it has a `place`. It costs nothing more until `free_end`."""

    first_term: Index
    stop_term: Index
    first_member: Index
    stop_member: Index
    place: Index
    release: int
    latest: int
    free_end: int
    is_fixed: bool
    is_lifted: bool
    """The current move has taken it out, and has saved its booking."""
    is_queued: bool
    turn: int
    target: int
    """While it is queued: its turn, and its earliest start or, going backwards, its latest end."""


class Status(Record):
    """`lifted`, `chosen` and `costly` count the entries of those lists."""

    lifted: int
    chosen: int
    costly: int
    ceiling: float
    """The current move is given up above this cost."""
    change_price: float
    best_excess: float
    best_changes: int
    best_value: float


class Search(NamedTuple):
    statuses: Sequence[Status]
    accounts: Sequence[Account]
    terms: Sequence[Term]
    tasks: Sequence[Task]
    members: Array
    """The tasks job by job, each after those that it waits for."""
    queues: Sequence[Heap]
    entries: Sequence[Entry]
    lifted: Array
    saved: Sequence[Booking]
    chosen: Array
    costly: Array
    best: Sequence[Booking]
    rng: Array


class Moves(NamedTuple):
    """How a search moves."""

    aim: int = 1
    """The goal that is to be lowered."""
    typical_time: int = 1
    is_regular: bool = True
    """No task gains by waiting."""
    reorderings: float = 0.0
    relistings: float = 0.0
    ripples: float = 0.0
    stretches: float = 0.3
    """Each is the share of such moves among those that are left. The last of all plan a few jobs again."""
    reverts: float = 0.0
    """The share of ripples that put a task back where the former plan had it."""
    patience: float = 3.0
    """By so much a ripple's cost may pass the ceiling before it is given up."""
    focus: float = 0.6
    """The share of moves that begin with a costly job."""
    backward: float = 0.65
    """The share of the jobs on time that go back from their due date."""
    scatter: float = 0.0
    """The share of those that go back from some moment near their end instead."""
    haste: float = 2.0
    """The most that a tick of a machine's time counts against a tick of waiting."""
