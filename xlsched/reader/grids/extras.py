"""What calamine does not report of a sheet, and what each format's own module finds out first."""

from dataclasses import dataclass, field
from datetime import timedelta

from xlsched.reader.grids.limits import Extent
from xlsched.reader.values.formats import NumberFormat, formatted
from xlsched.reader.values.grid import Address, Merge

ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""By their codes in .xls and .xlsb."""

COLUMNS_OF_EXCEL = 16_384


@dataclass
class Extras:
    extent: Extent = field(default_factory=Extent)
    cells: dict[Address, object] = field(default_factory=dict)
    """These replace what calamine read."""
    formats: dict[Address, NumberFormat] = field(default_factory=dict)
    merges: list[Merge] | None = None
    """None leaves them to calamine."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    stale_cells: set[Address] = field(default_factory=set)

    def add_merge(self, merge: Merge) -> None:
        if self.merges is None:
            self.merges = []
        self.merges.append(merge)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(first, min(last + 1, COLUMNS_OF_EXCEL)))

    def set_days(self, row: int, column: int, days: float) -> None:
        """For a negative time, which calamine turns into a time of day: -2:00 into 22:00."""
        if days > -(10**6):
            self.cells[row, column] = timedelta(seconds=round(86_400 * days, 3))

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
