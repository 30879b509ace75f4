"""How large a book may be. A larger one is refused before it is loaded."""

from xlsched.model.messages import XlschedError

LARGEST_FILE = 100 * 2**20
LARGEST_UNPACKED = 400 * 2**20
MOST_ROWS = 501_000
"""Filled rows on a sheet: 500,000, and room for what stands above them."""
MOST_CELLS = 10_000_000
LARGEST_AREA = 30_000_000
"""Rows times columns up to the furthest filled cell, all of which are loaded."""

SMALLER = "Copy the jobs to be planned into a new workbook, or plan them in parts."


def refuse_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise XlschedError(f"The file has {size >> 20:,} MB; the limit is {LARGEST_FILE >> 20} MB.", SMALLER)


def refuse_crowded(sheet: str, rows: int, cells: int) -> None:
    if rows > MOST_ROWS:
        raise XlschedError(
            f"Sheet {sheet} has more than {MOST_ROWS - 1000:,} filled rows, which is the limit.", SMALLER
        )
    if cells > MOST_CELLS:
        raise XlschedError(
            f"Sheet {sheet} has more than {MOST_CELLS:,} filled cells, which is the limit.", SMALLER
        )


def refuse_sprawl(sheet: str, row: int, column: int, corner: str) -> None:
    if (row + 1) * (column + 1) > LARGEST_AREA:
        text = f"Sheet {sheet} has filled cells as far out as {corner}, which spans more than {LARGEST_AREA:,} cells."
        raise XlschedError(text, "Delete the stray cells; Ctrl+End finds them.")
