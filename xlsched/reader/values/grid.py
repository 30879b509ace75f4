"""A sheet as plain cells, whatever file it came from."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from xlsched.model.outcome import Cell
from xlsched.reader.values.text import is_blank

Address = tuple[int, int]
"""Row and column, from 0."""


class Merge(NamedTuple):
    """Counted from 0. The bottom row and the right column are part of it."""

    top: int
    left: int
    bottom: int
    right: int


class Filled(NamedTuple):
    column: int
    value: object


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows may differ in length. A blank cell is the empty string."""

    name: str
    rows: Sequence[Sequence[object]]
    merges: Sequence[Merge] = ()
    hidden_rows: Set[int] = frozenset()
    hidden_columns: Set[int] = frozenset()
    """Both are counted on the whole sheet, as the stale cells are."""
    is_hidden: bool = False
    stale_cells: Set[Address] = frozenset()
    """Formulas whose values the spreadsheet program had not brought up to date."""
    separator: str | None = None
    """Of a text file, all of whose cells are text."""
    is_whole_book: bool = False
    """A text file by itself, whose name says little."""
    first_row: int = 0
    first_column: int = 0
    """Where this part lies on its sheet."""
    is_turned: bool = False

    def at(self, row: int, column: int) -> object:
        if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def cell(self, row: int, column: int) -> Cell:
        if self.is_turned:
            row, column = column, row
        return Cell(self.name, f"{letters(column + self.first_column)}{row + self.first_row + 1}")

    def hides(self, cell: Cell) -> bool:
        row, column = address_of(cell)
        return self.is_hidden or row in self.hidden_rows or column in self.hidden_columns

    def hides_column(self, column: int) -> bool:
        if self.is_turned:
            return self.is_hidden or column + self.first_row in self.hidden_rows
        return self.is_hidden or column + self.first_column in self.hidden_columns

    def filled(self, row: int) -> list[Filled]:
        return [Filled(column, value) for column, value in enumerate(self.rows[row]) if not is_blank(value)]

    def values(self, row: int) -> list[object]:
        """The row without its blanks."""
        return [value for value in self.rows[row] if not is_blank(value)]

    @cached_property
    def used_rows(self) -> list[int]:
        return [row for row, line in enumerate(self.rows) if line and not all(map(is_blank, line))]

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def rows_between(self, first: int, stop: int | None = None) -> "Grid":
        """These rows of an upright grid, as a grid that still knows its cells' addresses."""
        if first == 0 and stop is None:
            return self
        rows = self.rows[first:stop]
        merges = [
            merge._replace(top=merge.top - first, bottom=merge.bottom - first)
            for merge in self.merges
            if first <= merge.top < first + len(rows)
        ]
        return replace(self, rows=rows, merges=merges, first_row=self.first_row + first)

    def columns_between(self, first: int, stop: int) -> "Grid":
        """These columns of an upright grid."""
        merges = [
            merge._replace(left=merge.left - first, right=merge.right - first)
            for merge in self.merges
            if first <= merge.left < stop
        ]
        rows = [line[first:stop] if line else line for line in self.rows]
        return replace(self, rows=rows, merges=merges, first_column=self.first_column + first)

    def turned(self) -> "Grid":
        """Rows as columns."""
        height = self.used_rows[-1] + 1 if self.used_rows else 0
        rows = [[self.at(row, column) for row in range(height)] for column in range(self.width)]
        merges = [Merge(merge.left, merge.top, merge.right, merge.bottom) for merge in self.merges]
        return replace(self, rows=rows, merges=merges, is_turned=not self.is_turned)


def letters(column: int) -> str:
    before = letters(column // 26 - 1) if column >= 26 else ""
    return before + chr(ord("A") + column % 26)


def label_at(grid: Grid, cell: Cell) -> str:
    """The first text in the cell's row, up to that cell."""
    row, column = address_of(cell)
    texts = [value for place, value in grid.filled(row) if place <= column and isinstance(value, str)]
    is_value = len(texts) > 1 and texts[-1] == grid.at(row, column)
    return " ".join(texts[-1 - is_value].split())[:200] if texts else f"cell {cell.ref}"


def address_of(cell: Cell) -> Address:
    name = cell.ref.rstrip("0123456789")
    return int(cell.ref[len(name) :]) - 1, column_number(name)


def column_number(name: str) -> int:
    """The inverse of `letters`."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(name))) - 1
