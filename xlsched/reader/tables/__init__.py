"""Cells → tables: blocks with their headers, titles and settings; several to a sheet, either way round."""

from dataclasses import replace

from xlsched.reader.tables.columns import table_under
from xlsched.reader.tables.cuts import cut_below, cut_beside
from xlsched.reader.tables.header import heading_at
from xlsched.reader.tables.likeness import stem_of_name
from xlsched.reader.tables.naming import Naming
from xlsched.reader.tables.outline import ROWS_SEARCHED, Outline, is_header, is_named_header, outline_of
from xlsched.reader.tables.settings import preamble_of
from xlsched.reader.tables.stacked import stacked_table
from xlsched.reader.tables.table import Page, Preamble, Table
from xlsched.reader.values.grid import Grid

MOST_TABLES = 50
"""On one sheet. Whatever follows is taken for rows of the last."""


def page_of(grid: Grid, naming: Naming) -> Page:
    if stacked := stacked_table(grid, naming):
        return Page(grid, [stacked], [])
    tables, loose, parts = list[Table](), list[Preamble](), [grid]
    while parts:
        part = parts.pop(0)
        outline = outline_of(part, naming)
        if outline is None:
            loose.append(preamble_of(part, part.used_rows[:ROWS_SEARCHED][-1] + 1))
        elif len(tables) + len(parts) < MOST_TABLES and (halves := _halves(part, outline, naming)):
            parts[:0] = halves
        else:
            tables.append(_table(part, outline, naming))
    if len(tables) > 1:
        tables = [replace(table, number=number) for number, table in enumerate(tables, 1)]
    return Page(grid, tables, loose)


def _halves(grid: Grid, outline: Outline, naming: Naming) -> list[Grid]:
    """Empty if the grid holds one table."""
    if (column := cut_beside(grid, outline, naming)) is not None:
        return [grid.columns_between(0, column), grid.columns_between(column, grid.width)]
    if (row := cut_below(grid, outline, naming)) is not None:
        return [grid.rows_between(0, row), grid.rows_between(row)]
    return []


def _table(grid: Grid, outline: Outline, naming: Naming) -> Table:
    upright, row = grid, outline.top
    if stem_of_name(grid.name) in naming.turned:
        outline = outline._replace(is_turned=True)
    if outline.is_turned:
        upright = grid.rows_between(outline.top).turned()
        named = (row for row in upright.used_rows[:ROWS_SEARCHED] if is_named_header(upright, row, naming))
        row = next(named, upright.used_rows[0]) if outline.is_named else upright.used_rows[0]
    heading = heading_at(upright, row, naming) if outline.is_named or is_header(upright, row) else None
    top = heading.top if heading and not outline.is_turned else outline.top
    return replace(table_under(upright, row, heading, naming), preamble=preamble_of(grid, top))
