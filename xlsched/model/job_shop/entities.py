"""What a job shop consists of. These hold data only, so that solvers and the check share no logic.

Times are whole ticks on the sheet's clock. Resources and operations refer to each other by index.
"""

from collections.abc import Mapping, Sequence
from typing import Annotated, NamedTuple

from xlsched.model.job_shop.costs import Cost
from xlsched.model.numbers import Exact

Ticks = Annotated[int, "a length of time, or a moment"]
Index = Annotated[int, "of an operation, a resource or an item"]
Count = Annotated[int, "of anything but time"]
"""No field here is a bare `int`."""

Span = tuple[Ticks, Ticks]
"""From and to. Lists of spans rise, and do not overlap."""

ANY = "*"
"""In change-overs: any other family."""


class Calendar(NamedTuple):
    """When a resource is open: in `spans` until `repeats_from`, and then in `weekly`, again every `period`.

    `weekly` counts from the beginning of each period.
    """

    spans: tuple[Span, ...]
    repeats_from: Ticks
    period: Ticks
    weekly: tuple[Span, ...]


class Resource(NamedTuple):
    """A machine, a person or a tool."""

    name: str
    calendar: Calendar | None = None
    """None if it is open whenever the clock runs."""
    downtime: Sequence[Span] = ()
    is_unlimited: bool = False
    capacity: Count | None = None
    """Makes it an oven."""
    traits: tuple[str | None, ...] = ()
    """What it is set up for at time 0, as in an operation."""


class Mode(NamedTuple):
    """One way to do an operation: on any of `machines`, in these working times."""

    machines: tuple[Index, ...]
    run: Ticks
    setup: Ticks = 0
    first_lot: Ticks = 0
    """The part of the run after which the first pieces go on to a step that overlaps this one."""
    last_lot: Ticks = 0
    """The part of the run that must follow the end of a step that this one overlaps."""


class Need(NamedTuple):
    """So many of these people, or tools."""

    candidates: tuple[Index, ...]
    amount: Count = 1


class Link(NamedTuple):
    """An operation that must come first. If the link `overlaps`, its pieces are passed on in lots."""

    before: Index
    overlaps: bool = False


class Mark(NamedTuple):
    """A moment that an operation's start is measured against, or its finish."""

    time: Ticks
    at_finish: bool = True


class ChangeOvers(NamedTuple):
    """The change-overs by one column: by machine (None for all), the value before, and the value after."""

    column: str
    times: Mapping[tuple[Index | None, str, str], Ticks]


class Arrival(NamedTuple):
    """A receipt, or a purchase that is still to be ordered."""

    time: Ticks
    amount: Exact
    reference: str = ""
    is_purchase: bool = False
    is_overdue: bool = False


class Item(NamedTuple):
    name: str
    on_hand: Exact = 0
    arrivals: tuple[Arrival, ...] = ()


class Flow(NamedTuple):
    """So much of an item."""

    item: Index
    amount: Exact


class Operation(NamedTuple):
    """One step of a job. It *finishes* at its end or, if it ends its job, after its wait."""

    job: str
    step: Count
    modes: tuple[Mode, ...]
    links: tuple[Link, ...] = ()
    ends_job: bool = True
    number: Exact | None = None
    """The step as the book numbers it, if that differs."""

    release: Ticks = 0
    deadline: Ticks | None = None
    fixed_start: Ticks | None = None
    """Before time 0, the operation is running already, and so resumes after downtime."""
    is_underway: bool = False
    """It is running too, but its fixed start is 0, and its times are those that are left."""

    due: Mark | None = None
    """Lateness counts from here."""
    weight: Exact = 1
    opens: Mark | None = None
    closes: Mark | None = None
    """Between these two, the penalty is the base cost."""
    early_cost: Cost = Cost()
    late_cost: Cost = Cost(1)
    base_cost: Exact = 0

    traits: tuple[str | None, ...] = ()
    """Its value in the column of each of the shop's change-overs."""
    operators: tuple[Need, ...] = ()
    attention: Exact = 1
    """The share of its operators that the run takes. The set-up takes them wholly."""
    tools: tuple[Need, ...] = ()
    wait: Ticks = 0

    family: str | None = None
    size: Count = 0
    """The room that one piece takes in an oven."""
    pieces: Count = 1
    """More than one only if they may go into different loads."""

    takes: tuple[Flow, ...] = ()
    """From stock, at its start."""
    gives: tuple[Flow, ...] = ()
    """To stock, when it finishes."""
    is_demand: bool = False
    is_new: bool = False
    """Its order is none of the book's, but is made for those."""

    @property
    def ends_order(self) -> bool:
        """Of the book's own."""
        return self.ends_job and not self.is_new

    @property
    def has_choices(self) -> bool:
        """Whether there is more than one way to do it."""
        return len(self.modes) > 1 or len(self.modes[0].machines) > 1

    @property
    def is_running(self) -> bool:
        return self.is_underway or (self.fixed_start or 0) < 0

    @property
    def own_step(self) -> Exact:
        """As the user numbers it."""
        return self.step if self.number is None else self.number
