"""Takes a template's example rows out of a sheet, unless the user has changed them."""

from dataclasses import replace

from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import name_of
from xlsched.schema.examples import EXAMPLES, MARK

UNCHANGED = {tuple(map(str, row.values())) for rows in EXAMPLES.values() for row in rows}


def without_examples(grid: Grid) -> Grid:
    """A row that was changed loses only its mark."""
    marked = [row for row in grid.used_rows if MARK in grid.rows[row]]
    if not marked:
        return grid
    rows = list(grid.rows)
    for row in marked:
        own = tuple(name_of(value) for value in grid.values(row) if value != MARK)
        rows[row] = [] if own in UNCHANGED else ["" if value == MARK else value for value in rows[row]]
    return replace(grid, rows=rows)
