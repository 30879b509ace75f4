"""How a kind of problem declares its sheet, and the columns and settings that kinds share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from xlsched.model.problem import Problem
from xlsched.schema.table import Survey, Table

Form = Literal[
    "name",
    "text",
    "step",
    "machines",
    "route",
    "duration",
    "rate",
    "moment",
    "deadline",
    "number",
    "balance",
    "share",
    "cost",
    "count",
    "date",
    "choice",
    "flag",
]
"""A `moment` and a `deadline` may be dates: without a time of day, the day's beginning and its end.
Only they and a `balance` may be negative. A `cost` is a number, or through the Python API a function. A `share`
may be written in per cent."""

MOMENTS = ("deadline", "moment")
TIMED = ("duration", "route", *MOMENTS, "rate")


@dataclass(frozen=True)
class Field:
    """A column or a setting."""

    name: str
    form: Form
    help: str
    required: bool = False
    choices: tuple[str, ...] = ()
    """Of a `choice`, all that is allowed; of other forms, words that are allowed too."""
    default: object = None
    limits: bool = False
    """It restricts the plan, so a kind that cannot honour it must not ignore it."""
    carried: bool = False
    """The column is copied into the plan as it stands."""
    rare: bool = False
    """Templates fold it away."""
    is_lenient: bool = False
    """Books may use its name for something else: if most of a column's values do not fit, it is not this one."""
    is_of_factory: bool = False
    """Only the factory's template has it."""
    is_of_exports: bool = False
    """No template has it."""


@dataclass(frozen=True)
class Example:
    """A sheet's content: its settings, headers and rows."""

    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    settings: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Kind:
    name: str
    summary: str
    columns: Sequence[Field]
    own_settings: Sequence[Field]
    example: Example
    survey: Callable[[Table], Survey]
    side_sheets: Sequence[str] = ("Calendar",)

    @property
    def settings(self) -> list[Field]:
        return [*self.own_settings, *COMMON_SETTINGS]


def on_plant_hours(build: Callable[[Table], Problem | None]) -> Callable[[Table], Survey]:
    """For a kind whose machine works when the plant does."""

    def survey(table: Table) -> Survey:
        return Survey(lambda: build(table), table.plant_hours)

    return survey


JOB = Field("Job", "name", "A name or number. Without this column, jobs are numbered.")
TIME = Field("Time", "duration", "How long the job takes.", required=True)
DUE = Field("Due", "deadline", "When the job should end. Blank: never early or late.", required=True)
WEIGHT = Field("Weight", "number", "The job's importance; 1 if blank.")
SETUP_TIME = Field(
    "Setup time", "duration", "Comes first, whatever the quantity.", rare=True, is_lenient=True
)
RATE = Field(
    "Rate",
    "rate",
    "Pieces in a unit of time, instead of Time per unit.",
    carried=True,
    rare=True,
    is_lenient=True,
)
RELEASE = Field("Release", "moment", "The operation cannot start before this.", limits=True)
HARD_DEADLINE = Field(
    "Hard deadline", "deadline", "The job must end by this, whatever it costs.", limits=True
)


def factory_field(name: str, form: Form, help: str, choices: tuple[str, ...] = ()) -> Field:
    return Field(name, form, help, choices=choices, rare=True, is_lenient=True, is_of_factory=True)


def export_field(name: str, form: Form, help: str) -> Field:
    return Field(name, form, help, rare=True, is_lenient=True, is_of_exports=True, carried=True)


STEP_SCALES = (
    export_field(
        "Base quantity", "number", "The run time is for so many pieces, and is scaled to the Quantity."
    ),
    export_field("Pieces per cycle", "number", "The run time counts once for each cycle that is begun."),
    export_field("Fixed time", "flag", "Yes: the Time per unit counts once, whatever the Quantity."),
    export_field("Crew size", "count", "So many of the Operator. It multiplies a Rate per person."),
    export_field("Rate per person", "rate", "Pieces for each person in a unit of time."),
)
VERSION = export_field("Version", "name", "An order takes only the rows of Routings that have its Version.")
STEP_NEEDS = (
    factory_field("Operator", "text", "A person or a group. Welder:2 is two; commas mean all, bars any one."),
    factory_field(
        "Attend",
        "share",
        "How long the Operator stays: all, setup, or a share such as 50 %.",
        ("all", "setup"),
    ),
    factory_field("Tool", "text", "Held for the whole step. Written as Operator is."),
    factory_field("Wait after", "duration", "Cooling, drying or transport: elapsed time that holds nothing."),
    factory_field("Transfer quantity", "number", "The next step may start once so many pieces are done."),
    factory_field(
        "Size", "number", "The room that the job takes in an oven; for each piece, with a Quantity."
    ),
)

COMMON_SETTINGS = (
    Field(
        "Order",
        "choice",
        "best: find the order. as listed: keep your rows' order.",
        choices=("best", "as listed"),
        default="best",
    ),
    Field(
        "Time limit",
        "number",
        "The most seconds to search. It ends sooner once the best plan is proven.",
        default=10,
    ),
    Field(
        "Start", "date", "The date and time of time 0. With it, you can enter dates, and the plan shows them."
    ),
    Field(
        "Time unit",
        "choice",
        "What plain numbers count; hours, unless a header names a unit.",
        choices=("minutes", "hours", "days", "seconds", "weeks"),
    ),
    Field(
        "Hours per day", "number", "The working hours in a day. Needed for days with a Calendar.", rare=True
    ),
    Field(
        "Method",
        "choice",
        "auto: the best there is. classic: only the published method.",
        choices=("auto", "classic"),
        default="auto",
        rare=True,
    ),
    Field(
        "Repeatable",
        "choice",
        "yes: counted work limits the search, so the plan is always the same.",
        choices=("no", "yes"),
        default="no",
        rare=True,
    ),
    Field("Seed", "count", "Another whole number gives the search other luck.", default=0, rare=True),
    Field(
        "Web page",
        "choice",
        "yes: also write the result as a web page, for a browser or a phone.",
        choices=("no", "yes"),
        default="no",
        rare=True,
    ),
    Field(
        "Gantt step",
        "duration",
        "The time that one column of the Gantt chart covers. Blank: fit a screen.",
        rare=True,
    ),
)
