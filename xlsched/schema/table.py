"""A sheet's values once they are read, from which a kind builds its problem."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlsched.model.messages import Level, quoted
from xlsched.model.numbers import Exact, common_scale
from xlsched.model.outcome import Cell, Sheet

MOST_OPERATIONS = 500_000
LARGEST_TICK = 2**50
"""Sums of times stay exact in a float up to here, with room to spare."""


class Stage(NamedTuple):
    """One step of a route: its number if it has one, and each machine that can do it, with the time."""

    number: Exact | None
    options: Sequence[tuple[str, Exact]]


@dataclass
class Table:
    """Columns have one value per row; None is a blank, or a cell that already has an error.

    Times are exact numbers in the sheet's unit. A column that is wholly blank is left out.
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

    def cell(self, column: str, row: int) -> Cell | None:
        locate = self.cells.get(column) or next(iter(self.cells.values()), None)
        return locate(row) if locate else None

    def say(self, level: Level, column: str, row: int, text: str, remedy: str = "") -> None:
        self.sheet.say(level, text, remedy, self.cell(column, row))

    def error(self, column: str, row: int, text: str, remedy: str) -> None:
        if (column, row) not in self.refused:
            self.refused.add((column, row))
            self.say("error", column, row, text, remedy)

    def ignore(self, column: str, row: int, text: str, remedy: str = "") -> None:
        """Warns that a filled column does not shape the plan."""
        self.say("warning", column, row, text, remedy)
        self.sheet.ignored.append(column)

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
                self.error(column, row, f"{column} is blank.", "Fill it in, or delete the row.")
        return self.optional(column, stand_in)

    def jobs(self, *, unique: bool = True) -> list[str]:
        if "Job" not in self.columns:
            self.sheet.understood("Job", "numbered from 1", "assumed")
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
            text = "The numbers are too large, or have too many decimals, to be added up exactly."
            self.say("error", "Time", 0, text, "Round them, or use a larger unit.")
        return scale
