"""A sheet's values once they are read, from which a kind builds its problem."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from xlsched.model.calendar import WorkingHours
from xlsched.model.job_shop import Flow
from xlsched.model.messages import IN_COLUMNS, Level, Message, quoted
from xlsched.model.numbers import Exact, common_scale
from xlsched.model.outcome import Cell, Sheet
from xlsched.model.problem import Problem

MOST_OPERATIONS = 500_000
LARGEST_TICK = 2**50
"""Sums of times stay exact in a float up to here, with room to spare."""
TOO_FINE = (
    "The numbers are too large, or have too many decimals, to be added up exactly.",
    "Round them, or use a larger unit.",
)


class Option(NamedTuple):
    """A machine or a group that can do a step. `for_pieces` is the part of the time that goes with the quantity."""

    machine: str
    time: Exact
    setup: Exact = 0
    for_pieces: Exact = 0
    untimed_pieces: Exact | None = None
    """The quantity, if the step leaves its time to the machine."""


class Stage(NamedTuple):
    """One step of a route, with its number if it has one. It may come from Routings, or from a matrix with waits."""

    number: Exact | None
    options: Sequence[Option]
    routing_rows: tuple[int, ...] = ()
    wait: Exact | None = None


class Shifts(NamedTuple):
    """The Calendar's rows under one name; the plant's have none. `cells` has the first of them, and each date's."""

    name: str
    hours: WorkingHours
    cells: Mapping[date | None, Cell]


class Expected(NamedTuple):
    """A `row` of Receipts."""

    row: int
    amount: Exact
    reference: str
    is_overdue: bool


class Stocked(NamedTuple):
    name: str
    on_hand: Exact
    lead_time: Exact | None
    receipts: list[Expected]
    purchases: list[Exact]


class Netted(NamedTuple):
    """By job: what it takes, each at a step, and what it gives. So many last rows of the jobs are `demands`."""

    items: Sequence[Stocked]
    takes: Mapping[str, Sequence[tuple[Exact | None, Flow]]]
    gives: Mapping[str, Flow]
    receipts: "Table"
    new_jobs: Set[str] = frozenset()
    demands: int = 0


class Survey(NamedTuple):
    """What a kind knows before a sheet's moments are read: which time they count. It builds afterwards."""

    build: Callable[[], Problem | None]
    hours: WorkingHours | None = None
    is_elapsed: bool = False


@dataclass
class Table:
    """Columns have one value per row; None is a blank, or a cell that already has an error.

    Times are exact numbers in the sheet's unit. A column that is wholly blank is left out. One that Setups
    goes by is there as such as "By colour".
    """

    sheet: Sheet
    size: int
    columns: dict[str, list[Any]] = field(default_factory=dict)
    cells: dict[str, Callable[[int], Cell]] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    setting_cells: dict[str, Cell | None] = field(default_factory=dict)
    """Of the settings that were given: where, or None for an option."""
    side_tables: dict[str, "Table"] = field(default_factory=dict)
    refused: set[tuple[str, int]] = field(default_factory=set)
    rows: Sequence[int] = ()
    """Each operation's row, if these are not one to one."""
    has_product_times: bool = False
    """Its times are those of its products, whatever is ordered."""
    has_piece_times: bool = False
    """Its routes were given for each piece, and are multiplied already."""
    routing_rows: Sequence[Sequence[int]] = ()
    """Each operation's rows on Routings, if any has some."""
    labels: dict[str, str] = field(default_factory=dict)
    """By column: its unit as the book writes it."""
    calendars: Mapping[str, Shifts] = field(default_factory=dict)
    """By name, in lower case."""
    work_share: Exact = 1
    """Of the clock's unit, which a unit of work is: less than 1 only for working days on an elapsed clock."""
    resource_names: set[str] = field(default_factory=set)
    """Of all resources and groups that its steps can use, in lower case."""
    shares_elapsed_time: bool = False
    """It is compared with a scenario, or with the base, that counts elapsed time."""
    objective_as_written: str = ""
    """Its key. Several names stand for one objective, but not all with weights."""
    heads: dict[str, Cell] = field(default_factory=dict)
    said: set[str] = field(default_factory=set)
    """The columns whose meaning the user has given, which is then not questioned."""
    rows_by_machine: Mapping[int, Mapping[int, int]] = field(default_factory=dict)
    """Of each operation that has a row for each alternative: by machine, the row."""
    lists_people: bool = False
    """A table of Resources that is called Staff, or the like."""
    netted: Netted | None = None

    @property
    def plant_hours(self) -> WorkingHours | None:
        plant = self.calendars.get("")
        return plant.hours if plant and plant.hours.is_ever_open else None

    @property
    def resource_tables(self) -> list["Table"]:
        return [side for name, side in self.side_tables.items() if name.startswith("Resources")]

    def cell(self, column: str, row: int) -> Cell | None:
        locate = self.cells.get(column) or next(iter(self.cells.values()), None)
        return locate(row) if locate else None

    def say(self, level: Level, column: str, row: int, text: str, remedy: str = "") -> None:
        self.sheet.say(level, text, remedy, self.cell(column, row))

    def error(self, column: str, row: int, text: str, remedy: str) -> None:
        if (column, row) not in self.refused:
            self.refused.add((column, row))
            self.say("error", column, row, text, remedy)

    def ask(self, column: str, cell: Cell | None, text: str, remedy: str) -> None:
        """An error that is answered by saying what the column is."""
        about = (self.heads[column],) if column in self.heads else ()
        sheet, ref = cell or (self.sheet.name, None)
        self.sheet.messages.append(Message("error", text, remedy, sheet, ref, about))

    def confirm(self, column: str, row: int, text: str, remedy: str, *, at_head: bool = False) -> None:
        """A question, unless the user has said what the column is."""
        if column not in self.said:
            self.ask(column, self.heads.get(column) if at_head else self.cell(column, row), text, remedy)

    def unhonoured(self, column: str, row: int, text: str, remedy: str = "") -> None:
        """A filled column would not shape the plan."""
        remedy = f"{remedy} To plan without it, set it to ignore {IN_COLUMNS}.".strip()
        self.ask(column, self.cell(column, row), text, remedy)

    def refuse_blank(self, column: str, row: int) -> None:
        self.error(column, row, f"{column} is blank.", "Fill it in, or delete the row.")

    def refuse_operations(self, column: str) -> None:
        text = f"The sheet has more than {MOST_OPERATIONS:,} operations, which is the limit."
        self.error(column, 0, text, "Plan it in parts.")

    def setting_error(self, name: str, text: str, remedy: str) -> None:
        if (name, -1) not in self.refused:
            self.sheet.say("error", text, remedy, self.setting_cells.get(name))

    def optional(self, column: str, default: Any = None) -> list[Any]:
        return [default if value is None else value for value in self.columns.get(column, [None] * self.size)]

    def required(self, column: str, stand_in: Any = 0) -> list[Any]:
        """`stand_in` fills the gaps, so that the other checks can go on."""
        for row, value in enumerate(self.optional(column) if column in self.cells else ()):
            if value is None:
                self.refuse_blank(column, row)
        return self.optional(column, stand_in)

    def value(self, column: str, row: int) -> Any:
        return self.columns[column][row] if column in self.columns else None

    def jobs(self, *, unique: bool = True) -> list[str]:
        if "Job" not in self.columns:
            self.sheet.understood("Job", "numbered from 1", "assumed")
            self.sheet.has_unnamed_jobs = True
            return [str(row + 1) for row in range(self.size)]
        names, first = self.required("Job", ""), dict[str, int]()
        for row, name in enumerate(names if unique and len(set(names)) < len(names) else ()):
            if name and first.setdefault(name, row) != row:
                text = f"Job {quoted(name)} is already in {self.cells['Job'](first[name]).ref}."
                self.error("Job", row, text, "Give each job its own name.")
        return names

    def common(self) -> dict[str, Any]:
        """What every problem takes from the settings."""
        return {
            "as_listed": self.settings["Order"] == "as listed",
            "classic": self.settings["Method"] == "classic",
            "unit": self.sheet.unit,
        }

    def scale(self, times: Sequence[Exact], *marks: Iterable[Exact | None], factor: int = 1) -> int:
        """Ticks to a unit. Refuses the sheet if the longest plan, times `factor`, could overflow."""
        columns = [[mark for mark in column if mark] for column in marks]
        scale = common_scale(times, *columns)
        horizon = sum(map(float, times)) + 2 * max(
            (abs(float(mark)) for column in columns for mark in column), default=0
        )
        if horizon * scale >= min(LARGEST_TICK, 2**60 // factor):
            self.say("error", "Time", 0, *TOO_FINE)
        return scale
