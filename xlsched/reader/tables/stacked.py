"""A table that is written down one column: each header with its values below it, and then the next."""

from xlsched.reader.tables.naming import Naming
from xlsched.reader.tables.settings import setting_named
from xlsched.reader.tables.table import Entry, Preamble, Table, column_of
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import tidy

LONGEST = 5_000


def stacked_table(grid: Grid, naming: Naming) -> Table | None:
    """A label with one value may be a setting."""
    rows = grid.used_rows
    if (
        not 5 < len(rows) < LONGEST
        or len(places := {cell.column for row in rows for cell in grid.filled(row)}) > 1
    ):
        return None
    (place,) = places
    lists: dict[int, list[int]] = {}
    for row in rows:
        value = grid.at(row, place)
        if isinstance(value, str) and len(value) > 1 and (naming.column(value) or setting_named(value)):
            lists[row] = []
        elif lists:
            lists[max(lists)].append(row)
    labels = {row: tidy(str(grid.at(row, place))) for row in lists}
    settings = {
        name: Entry(grid.at(own[0], place), grid.cell(own[0], place), labels[row])
        for row, own in lists.items()
        if len(own) == 1 and (name := setting_named(labels[row]))
    }
    columns = [column_of(grid, row, place, own, labels[row]) for row, own in lists.items() if len(own) > 1]
    sizes = {len(column.values) for column in columns}
    if len(columns) < 2 or len(sizes) > 1 or len(columns) + len(settings) < len(lists):
        return None
    return Table(grid, columns, sizes.pop(), Preamble(settings))
