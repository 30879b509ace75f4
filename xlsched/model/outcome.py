"""A sheet as it was read, and what came of solving it."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from xlsched.model.answers import MOST_OPERATIONS, Answers, answers_of
from xlsched.model.answers.buying import Buying, buying_of
from xlsched.model.answers.orders import TypedDues
from xlsched.model.answers.supply import Supply
from xlsched.model.calendar import Clock, WorkingHours
from xlsched.model.job_shop import JobShop
from xlsched.model.job_shop.demands import at_rows, real_rows, without_demands
from xlsched.model.materials import Materials, Past
from xlsched.model.measures import Measures, late_jobs
from xlsched.model.messages import Level, Message, listing
from xlsched.model.numbers import Exact, Value, plain
from xlsched.model.problem import Problem, Usage
from xlsched.model.replanning.agenda import Agenda, Wish
from xlsched.model.replanning.previous import Moment
from xlsched.model.replanning.review import Review
from xlsched.model.schedule import Remark, Schedule, Score, Solution

FOLDER_COLUMNS = "xlsched-columns.xlsx"
"""The file whose corrections serve all books of its folder."""


Pasts = Mapping[str | None, Mapping[str, Past]]
"""By scenario, or None for the base; and then by sheet."""


class Cell(NamedTuple):
    sheet: str
    ref: str


class Reading(NamedTuple):
    """One line of what was understood: `Time unit` is `minutes`, found in `column C`."""

    subject: str
    understood: str
    source: str


class ColumnReading(NamedTuple):
    """One row of a result's Columns sheet. Without a header, it gives the role of the whole sheet."""

    sheet: str
    header: str
    read_as: str
    value: str = ""
    examples: str = ""
    question: str = ""
    role: str = ""
    """Of a column's table."""
    table: str = ""
    """Of a table's row: the marks of its headers."""


class Correction(NamedTuple):
    """Such a row as the user hands it back."""

    sheet: str
    header: str
    read_as: str
    cell: Cell
    value: str = ""
    table: str = ""
    """Of an answer in a result: the marks of the headers of the table that it was given for."""


class Tally(NamedTuple):
    """What a problem's rows came to. `work` is in the sheet's unit. The two mappings count by reason."""

    rows: int
    steps: int
    orders: int
    machines: int
    work: Exact
    other_rows: Mapping[str, int]
    stopped_steps: Mapping[str, int]
    demands: int = 0


@dataclass(frozen=True)
class Options:
    """What the command line or the API says; it beats the sheet."""

    settings: Mapping[str, object] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    workers: int | None = None
    today: date = field(default_factory=date.today)
    """The Start of a sheet that has dates but names none."""
    corrections: Sequence[Correction] = ()
    """From the folder's file. The book's own Columns sheet beats them."""
    ignored: Sequence[str] = ()
    """Headers and sheets."""
    pasts: Mapping[str, Past] = field(default_factory=dict)
    """By sheet with materials: how far its work has come."""


class OwnColumn(NamedTuple):
    """One of the user's columns, with a value for each operation, which may be a `ByMachine`."""

    header: str
    values: Sequence[object]
    is_money: bool = False
    """It stays off the web page and the lists for the floor."""


class ByMachine(NamedTuple):
    """In one of the user's columns: the values of an operation whose alternatives have a row each, and differ."""

    values: Mapping[int, object]


def _on_machine(value: object, machine: int) -> object:
    return value.values.get(machine) if isinstance(value, ByMachine) else value


def _nowhere(column: str, operation: int) -> None:
    return None


def _no_calendars(since: Exact, scale: int) -> tuple[()]:
    return ()


@dataclass
class Sheet:
    """One problem of a book. `problem` is None if the sheet has errors."""

    name: str
    kind: str | None = None
    problem: Problem | None = None
    messages: list[Message] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    own_columns: list[OwnColumn] = field(default_factory=list)
    private: Set[str] = frozenset()
    """Those of our columns that shape the plan, but are not to be shown."""
    idle: set[str] = field(default_factory=set)
    """Those of our columns that the sheet has, but that shape nothing."""
    unused: str = ""
    """All of its columns and settings that did not shape the plan, in one line."""
    ignored: list[str] = field(default_factory=list)
    """What the user chose to ignore."""
    tally: Tally | None = None
    locate: Callable[[str, int], Cell | None] = _nowhere
    unit: str | None = None
    clock: Clock | None = None
    open_hours: WorkingHours | None = None
    """On an elapsed clock: when any machine or person is there, unless that is always."""
    time_limit: float = 10.0
    seed: int = 0
    repeatable: bool = False
    gantt_step: Exact | None = None
    wants_page: bool = False
    has_seconds: bool = False
    """Its own times have some, so those of its result show theirs."""
    plain_moments: dict[str, Cell | None] = field(default_factory=dict)
    """The columns and settings that count from the Start on the sheet's clock, each with its first such cell."""
    has_unnamed_jobs: bool = False
    """They are numbered by their rows."""
    typed_dues: TypedDues = field(default_factory=dict)
    groups: Mapping[str, str] = field(default_factory=dict)
    """Of each resource that is on Resources."""
    held_jobs: Sequence[str] = ()
    """Those with work on hold, which the plan leaves out."""
    previous: Wish | None = None
    agenda: Agenda | None = None
    """Only of a job shop."""
    materials: Materials | None = None
    scenarios: dict[str, "Sheet"] = field(default_factory=dict)

    def __getstate__(self) -> dict[str, object]:
        """A Result may be pickled. What leads back into the reader is needed only for solving, and is left out."""
        agenda = self.agenda and replace(self.agenda, calendars_since=_no_calendars)
        return {**vars(self), "locate": _nowhere, "agenda": agenda}

    @property
    def whole_time_limit(self) -> float:
        """The limit covers each scenario."""
        return self.time_limit * (1 + len(self.scenarios))

    @property
    def has_errors(self) -> bool:
        return any(message.level == "error" for message in self.messages)

    def say(self, level: Level, text: str, remedy: str = "", cell: Cell | None = None) -> None:
        self.messages.append(Message(level, text, remedy, *(cell or (self.name, None))))

    def located(self, remark: Remark) -> Message:
        has_cell = remark.operation is not None or remark.column != "Job"
        cell = self.locate(remark.column, remark.operation or 0) if has_cell else None
        return Message(remark.level, remark.text, remark.remedy, *(cell or (self.name, None)))

    def understood(self, subject: str, meaning: str, source: str = "") -> None:
        self.readings.append(Reading(subject, meaning, source))

    def own_columns_for(self, schedule: Schedule) -> Iterator[OwnColumn]:
        """With one value for each row of the plan."""
        assert self.problem
        rows = list(zip(schedule.operations, self.problem.machines_of(schedule))) if self.own_columns else []
        for own in self.own_columns:
            yield own._replace(
                values=[_on_machine(own.values[operation], machine) for operation, machine in rows]
            )

    def date_of(self, time: Value, *, ending: bool = False) -> datetime:
        assert self.clock and self.problem
        return self.clock.moment(plain(time, self.problem.scale), ending=ending)

    def moment_of(self, time: Exact, *, ending: bool = False) -> Moment:
        """A date, or a number of units."""
        assert self.problem
        return self.date_of(time, ending=ending) if self.clock else plain(time, self.problem.scale)

    def dates_of(self, schedule: Schedule) -> tuple[list[datetime], list[datetime]]:
        """Each row's start and end. Work of no length stays on one side of a break."""
        ends = [self.date_of(end, ending=True) for end in schedule.ends]
        starts = [min(self.date_of(start), end) for start, end in zip(schedule.starts, ends)]
        return starts, ends


class Comparison(NamedTuple):
    """What a familiar rule would give."""

    rule: str
    score: Score
    late_jobs: int
    measures: Measures | None = None
    """Of the problems that get a table of rules."""


class Steps(NamedTuple):
    sheet: Sheet
    schedule: Schedule | None


@dataclass
class Outcome:
    sheet: Sheet
    solution: Solution
    messages: list[Message]
    seconds: float = 0.0
    comparisons: list[Comparison] = field(default_factory=list)
    left_out: Mapping[str, str] = field(default_factory=dict)
    """The rules that were not compared, each with the reason."""
    previous: Score | None = None
    """Of a plan that was edited by hand: its objective before."""
    clashes: Mapping[int, str] = field(default_factory=dict)
    """The same: what is wrong, by row of its `steps`."""
    edited: Set[int] = frozenset()
    """The same: the rows that were edited, as long as they clash."""
    review: Review = field(default_factory=Review)

    @cached_property
    def answers(self) -> Answers | None:
        """Of a job shop's plan that can be carried out."""
        shop, schedule = self.sheet.problem, self.solution.schedule
        if not (isinstance(shop, JobShop) and schedule) or self.solution.status == "infeasible":
            return None
        if shop.size > MOST_OPERATIONS:
            return None
        return answers_of(
            shop, schedule, self.sheet.clock, self.sheet.groups, self.sheet.typed_dues, self.supply
        )

    @cached_property
    def supply(self) -> Supply | None:
        """Of a plan with materials that can be carried out."""
        shop, schedule = self.sheet.problem, self.solution.schedule
        if not (isinstance(shop, JobShop) and self.sheet.materials and schedule):
            return None
        return None if self.solution.status == "infeasible" else Supply(shop.plan(schedule))

    @cached_property
    def buying(self) -> Buying | None:
        sheet = self.sheet
        if not (self.supply and sheet.materials):
            return None
        orders = self.answers.orders if self.answers else ()
        return buying_of(self.supply, orders, sheet.materials.items, sheet.clock, sheet.unit)

    @cached_property
    def steps(self) -> Steps:
        """What a plan sheet or a chart shows: no demands, and beside each new order whom it is for."""
        sheet, shop, schedule = self.sheet, self.sheet.problem, self.solution.schedule
        if not (isinstance(shop, JobShop) and sheet.materials and schedule):
            return Steps(sheet, schedule)
        real, rows = without_demands(shop), real_rows(shop, schedule)
        columns = list(sheet.own_columns)
        if self.supply and sheet.materials.started:
            customers = {
                job: listing(own, most=4) or "safety stock" for job, own in self.supply.customers.items()
            }
            columns.append(
                OwnColumn("For", [customers[own.job] if own.is_new else None for own in real.operations])
            )
        return Steps(
            replace(sheet, problem=real, own_columns=columns), at_rows(schedule, rows) if rows else None
        )

    @property
    def order_count(self) -> int:
        """Without the new orders."""
        problem, materials = self.sheet.problem, self.sheet.materials
        return len(set(problem.jobs if problem else ()) - set(materials.started if materials else ()))

    @cached_property
    def customers(self) -> Set[str]:
        """The jobs that are no components of others: the demands, if there are any."""
        problem = self.sheet.problem
        if not (isinstance(problem, JobShop) and self.sheet.materials):
            return set(problem.jobs if problem else ())
        if problem.has_demands:
            return {own.job for own in problem.operations if own.is_demand}
        components = self.supply.of_supplier.keys() if self.supply else ()
        return {own.job for own in problem.operations if not own.is_new and own.job not in components}

    @cached_property
    def usage(self) -> list[Usage]:
        """The busiest resource first."""
        problem, schedule = self.sheet.problem, self.solution.schedule
        usage = problem.usage(schedule) if problem and schedule else []
        return sorted(usage, key=lambda each: -each.share)

    @cached_property
    def late_jobs(self) -> dict[str, Exact]:
        problem, schedule = self.sheet.problem, self.solution.schedule
        return late_jobs(problem, schedule) if problem and schedule else {}

    @cached_property
    def has_dues(self) -> bool:
        problem, schedule = self.sheet.problem, self.solution.schedule
        return bool(problem and schedule and any(due is not None for _, due in problem.targets(schedule)))

    @property
    def is_solved(self) -> bool:
        """A scenario that is impossible has its answer; one with a mistake has none."""
        has_mistakes = any(variant.status == "error" for variant in self.review.variants)
        is_short = bool(self.sheet.materials and self.sheet.materials.left_out)
        return self.solution.status in ("optimal", "feasible") and not (has_mistakes or is_short)


@dataclass
class Book:
    name: str
    sheets: list[Sheet] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    """Those that belong to no one problem."""
    columns: Sequence[ColumnReading] = ()
    corrections: Sequence[Correction] = ()
    """Those of the folder's file that served it."""
    to_ignore: Sequence[str] = ()
    """The headers and sheets in question that may be ignored."""
    for_terminal: list[Message] = field(default_factory=list)
    """About what is hidden in the book. They are in no file that xlsched writes."""
    again: Callable[[Pasts], "Book"] | None = None
    """While a sheet with materials is not netted yet: builds the book anew."""

    @property
    def wants_page(self) -> bool:
        return any(sheet.wants_page for sheet in self.sheets)

    @property
    def is_replanned(self) -> bool:
        return any(sheet.previous for sheet in self.sheets)
