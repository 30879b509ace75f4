"""How large a book may be. A larger one is refused before it is loaded."""

from typing import NamedTuple

from xlsched.model.messages import XlschedError
from xlsched.reader.values.grid import letters

LARGEST_FILE = 100 * 2**20
LARGEST_UNPACKED = 400 * 2**20
MOST_ROWS = 500_000
"""Of one table."""
MOST_COLUMNS = 2_000
"""Of one table."""
ROWS_AROUND = 1_000
"""Room for the titles, settings and header of a full table."""
MOST_CELLS = 10_000_000
LARGEST_AREA = 30_000_000
"""Rows times columns up to the furthest filled cell."""
LARGEST_EMPTY_AREA = 4_000_000
"""calamine keeps 40 bytes for each cell of the area, filled or not."""

SMALLER = "Copy the jobs to be planned into a new workbook, or plan them in parts."


class Extent(NamedTuple):
    """Of a sheet: how many rows and cells are filled, and how far out the furthest lie, counted from 0."""

    rows: int = 0
    cells: int = 0
    last_row: int = 0
    last_column: int = 0

    def including(self, row: int, column: int, *, rows: int, cells: int) -> "Extent":
        return Extent(
            self.rows + rows, self.cells + cells, max(self.last_row, row), max(self.last_column, column)
        )

    @property
    def area(self) -> int:
        return (self.last_row + 1) * (self.last_column + 1)

    @property
    def is_mostly_empty(self) -> bool:
        """As when one stray cell lies far out."""
        return self.area > max(LARGEST_EMPTY_AREA, 30 * self.cells)


def refuse_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise XlschedError(f"The file has {size >> 20:,} MB; the limit is {LARGEST_FILE >> 20} MB.", SMALLER)


def too_many_rows(sheet: str) -> XlschedError:
    return XlschedError(
        f"Sheet {sheet} has more than {MOST_ROWS:,} filled rows, which is the limit.", SMALLER
    )


def too_many_columns(sheet: str) -> XlschedError:
    text = f"Sheet {sheet} has a table of more than {MOST_COLUMNS:,} columns, which is the limit."
    return XlschedError(
        text, "Delete the columns that the plan does not need; or if it needs none, hide the sheet."
    )


def refuse_crowded(sheet: str, extent: Extent) -> None:
    if extent.rows > MOST_ROWS + ROWS_AROUND:
        raise too_many_rows(sheet)
    if extent.cells > MOST_CELLS:
        text = f"Sheet {sheet} has more than {MOST_CELLS:,} filled cells, which is the limit."
        raise XlschedError(text, SMALLER)


def refuse_beyond(sheet: str, extent: Extent) -> None:
    """Past any limit."""
    refuse_crowded(sheet, extent)
    if extent.area > LARGEST_AREA:
        raise too_far_out(sheet, extent)


def too_far_out(sheet: str, extent: Extent) -> XlschedError:
    corner = f"{letters(extent.last_column)}{extent.last_row + 1}"
    text = f"Sheet {sheet} has filled cells as far out as {corner}, which spans {extent.area:,} cells."
    return XlschedError(text, "Delete the stray cells; Ctrl+End finds them.")
