"""A table found on a sheet, with its cells still as written."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from xlsched.model.outcome import Cell
from xlsched.reader.grid import Grid, is_blank


@dataclass(eq=False)
class Strip:
    """One column of a table."""

    header: str
    head: Cell
    values: Sequence[object]
    cell: Callable[[int], Cell]
    is_turned: bool = False

    @property
    def place(self) -> str:
        """As a user would point to it."""
        name = self.head.ref.rstrip("0123456789")
        return f"row {self.head.ref[len(name) :]}" if self.is_turned else f"column {name}"

    def place_from(self, sheet: str) -> str:
        """With its own sheet's name, if that is another."""
        return self.place if self.head.sheet == sheet else f"{self.place} of {self.head.sheet}"

    @property
    def is_empty(self) -> bool:
        return all(map(is_blank, self.values))

    def at_rows(self, rows: Sequence[int]) -> "Strip":
        return replace(
            self, values=[self.values[row] for row in rows], cell=lambda index: self.cell(rows[index])
        )


def strip_of(grid: Grid, header_row: int, column: int, rows: Sequence[int], header: str) -> Strip:
    lines = grid.rows
    values = [line[column] if column < len(line) else "" for line in map(lines.__getitem__, rows)]
    return Strip(
        header,
        grid.cell(header_row, column),
        values,
        lambda index: grid.cell(rows[index], column),
        grid.is_turned,
    )


class Entry(NamedTuple):
    """A setting as written. Without a cell, it is an option."""

    value: object
    cell: Cell | None = None
    label: str = ""


@dataclass
class Frame:
    grid: Grid
    strips: list[Strip]
    size: int
    settings: dict[str, Entry] = field(default_factory=dict)
    layout: str | None = None
    """Of a job shop that was not written as a plain table: how it was read."""
