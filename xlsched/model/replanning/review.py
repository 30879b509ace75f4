"""What a result says beside its plan when it was planned again. Lengths are in the sheet's unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xlsched.model.numbers import Exact, Value
from xlsched.model.replanning.agenda import Tolerance
from xlsched.model.replanning.previous import Entry, Moment, Particulars, Traits
from xlsched.model.schedule import Status


class OrderMove(NamedTuple):
    """An order whose end differs between two plans, or that is late in only one."""

    job: str
    old_end: Moment
    end: Moment
    shift: Exact
    was_late: bool
    is_late: bool


class StepChange(NamedTuple):
    job: str
    step: Exact
    what: str
    old_machine: str | None
    machine: str | None
    old_start: Moment | None
    start: Moment | None
    note: str | None


class Compromise(NamedTuple):
    """A plan that changes so many steps, and what it costs."""

    changed: int
    objective: Value


class Changes(NamedTuple):
    """Against the plan in `file`: `changed` of the `compared` steps. `best` is the objective without regard to them."""

    file: str
    changed: int
    compared: int
    orders: Sequence[OrderMove]
    steps: Sequence[StepChange]
    best: Value | None = None
    tolerance: Tolerance | None = None
    calmer: Compromise | None = None
    """What a wider tolerance would allow."""
    frozen: int = 0
    """So many steps were kept in place, in the best plan too."""


class Quote(NamedTuple):
    """`end` and `first_end` are ticks. If the order went first, the `delayed` would end later."""

    job: str
    end: Exact
    first_end: Exact
    delayed: Sequence[OrderMove]


class Variant(NamedTuple):
    """The base, without a name, or a scenario. `orders` are against the base; with dates, in elapsed hours."""

    name: str | None
    status: Status
    objective: Value | None = None
    late_jobs: int | None = None
    last_end: Moment | None = None
    orders: Sequence[OrderMove] = ()
    promises: Mapping[str, Moment] = {}
    left_out: Sequence[str] = ()
    """The orders that lack materials, and so are not in its figures."""


@dataclass
class Review:
    progress: Sequence[Entry] = ()
    set_ups: Mapping[str, Traits] = field(default_factory=dict)
    orders: Mapping[str, Particulars] = field(default_factory=dict)
    """As a previous plan has them: of the orders that the book no longer has."""
    changes: Changes | None = None
    quotes: Sequence[Quote] = ()
    variants: Sequence[Variant] = ()
    scenario: str | None = None
    """The one whose plan is shown."""
