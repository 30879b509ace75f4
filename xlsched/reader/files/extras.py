"""What calamine does not report of a sheet, and what each format's own module finds out first."""

from dataclasses import dataclass, field

from xlsched.reader.cells.formats import NumberFormat, formatted
from xlsched.reader.cells.grid import Merge
from xlsched.reader.files.limits import Extent

ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""By their codes in .xls and .xlsb."""

Address = tuple[int, int]
"""Row and column, from 0."""


@dataclass
class Extras:
    extent: Extent = field(default_factory=Extent)
    cells: dict[Address, object] = field(default_factory=dict)
    """These replace what calamine read."""
    formats: dict[Address, NumberFormat] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)

    def apply_to(self, rows: list[list[object]]) -> None:
        for (row, column), number_format in self.formats.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = formatted(rows[row][column], number_format)
        for (row, column), value in self.cells.items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            if column >= len(rows[row]):
                # A new list, because blank rows may share one.
                rows[row] = rows[row] + [""] * (column + 1 - len(rows[row]))
            rows[row][column] = value
