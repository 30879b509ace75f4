"""A sheet as plain cells, whatever file it came from."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from unicodedata import normalize

from xlsched.model.outcome import Cell

Merge = tuple[int, int, int, int]
"""First row, first column, last row, last column; from 0."""


class Broken(NamedTuple):
    """A cell that holds no value: an error such as #N/A, or a formula that was never calculated."""

    error: str | None

    def __str__(self) -> str:
        return self.error or "(not calculated)"


@dataclass
class Grid:
    """Rows may differ in length. A blank cell is the empty string."""

    name: str
    rows: list[list[object]]
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    is_hidden: bool = False
    separator: str | None = None
    """Of a text file, all of whose cells are text."""
    units: dict[tuple[int, int], str] = field(default_factory=dict)
    """By place on the whole sheet: the unit that the cell's number format shows."""
    origin: tuple[int, int] = (0, 0)
    is_turned: bool = False

    def at(self, row: int, column: int) -> object:
        return (
            self.rows[row][column] if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]) else ""
        )

    def _place(self, row: int, column: int) -> tuple[int, int]:
        row, column = (column, row) if self.is_turned else (row, column)
        return row + self.origin[0], column + self.origin[1]

    def cell(self, row: int, column: int) -> Cell:
        row, column = self._place(row, column)
        return Cell(self.name, f"{letters(column)}{row + 1}")

    def unit_at(self, row: int, column: int) -> str | None:
        """The unit that a number is shown with."""
        return (
            self.units.get(self._place(row, column)) if type(self.at(row, column)) in (int, float) else None
        )

    def filled(self, row: int) -> list[tuple[int, object]]:
        return [(column, value) for column, value in enumerate(self.rows[row]) if not is_blank(value)]

    def used_rows(self, first: int = 0) -> Iterator[int]:
        return (row for row in range(first, len(self.rows)) if not all(map(is_blank, self.rows[row])))

    def part(self, first: int, stop: int | None = None) -> "Grid":
        """These rows, as a grid that still knows its cells' addresses."""
        merges = [
            (top - first, left, bottom - first, right)
            for top, left, bottom, right in self.merges
            if top >= first
        ]
        hidden, origin = {row - first for row in self.hidden_rows}, (self.origin[0] + first, self.origin[1])
        return replace(self, rows=self.rows[first:stop], merges=merges, hidden_rows=hidden, origin=origin)

    def turned(self) -> "Grid":
        """Rows as columns."""
        height = max(self.used_rows(), default=-1) + 1
        rows = [
            [self.at(row, column) for row in range(height)]
            for column in range(max(map(len, self.rows), default=0))
        ]
        merges = [(left, top, right, bottom) for top, left, bottom, right in self.merges]
        return replace(self, rows=rows, merges=merges, hidden_rows=set(), is_turned=not self.is_turned)

    def put(self, row: int, column: int, value: object) -> None:
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = value

    def fill_merges(self, first_row: int) -> None:
        """Give every cell of a merge its value, from this row on. A line of text across the table stays one cell."""
        for top, left, bottom, right in self.merges:
            value = self.at(top, left)
            if (
                is_blank(value)
                or bottom < first_row
                or (top == bottom and right > left and len(self.filled(top)) == 1)
            ):
                continue
            for row in range(max(top, first_row), min(bottom, len(self.rows) - 1) + 1):
                for column in range(
                    left, min(right + 1, max(len(self.rows[top]), left + 1)) if top >= first_row else left + 1
                ):
                    self.put(row, column, value)


_NOTHING = " \t\r\n\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u202a\u202b\u202c\ufeff"


def is_blank(value: object) -> bool:
    return value == "" or (type(value) is str and not value.strip(_NOTHING))


def is_gap(value: object) -> bool:
    """A blank, or a lone dash."""
    return is_blank(value) or (type(value) is str and value.strip() in ("-", "–", "—"))


def tidy(text: str) -> str:
    """Without the spaces and invisible marks around it, and with plain single spaces inside."""
    return " ".join(normalize("NFC", text).replace("_x000D_", "").strip(_NOTHING).split())


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)
