"""Fills a table's columns with exact values."""

import re
from typing import Any

from xlsched.model.numbers import ratio
from xlsched.reader.build.doubts import doubt_column
from xlsched.reader.build.parser import FASTEST, Parser, Timing, complaint
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values import dates, headers
from xlsched.reader.values.formats import Formatted
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.text import is_blank, name_of
from xlsched.schema import words
from xlsched.schema.fields import Field
from xlsched.schema.table import Table


def read_column(table: Table, field: Field, column: Column, timing: Timing, grid: Grid) -> None:
    name = field.name
    table.cells[name] = column.cell
    if column.is_empty:
        return
    table.labels[name] = "%" if any(map(is_percent, column.values[:50])) else column.measure.label
    own = timing.for_waits if name == "Wait after" else timing
    parser = parser_for(field, column, own, grid)
    values: list[Any] = []
    for row, value in enumerate(column.values):
        try:
            values.append(parser(value))
        except UnreadableError as error:
            table.error(name, row, complaint(name, value, error), error.remedy)
            values.append(None)
    timing.has_converted |= own.has_converted
    if name == "Time per unit" and column.measure.pieces > 1:
        values = [value and ratio(value, column.measure.pieces) for value in values]
    if any(value is not None for value in values) or any(each == name for each, _ in table.refused):
        table.columns[name] = values
    doubt_column(table, field, column, timing, parser)


def parser_for(field: Field, column: Column, timing: Timing, grid: Grid) -> Parser:
    label = column.measure.label
    day_first, is_in_percent = dates.day_first_in(label), "%" in f"{column.header}{label}"
    if field.name == "Speed" and words.meaning("efficiency", headers.split(column.header).key):
        is_in_percent |= min(profile(column).numbers, default=0) > FASTEST
    return Parser(
        field,
        column.values,
        timing,
        grid,
        column.measure.unit,
        day_first=day_first,
        is_in_percent=is_in_percent,
    )


def is_percent(value: object) -> bool:
    return isinstance(value, Formatted) and value.section.is_percent


def as_written(column: Column, grid: Grid) -> list[object]:
    """For the plan. A text file's plain numbers become numbers; 007 stays text."""
    values = [value if type(value) is float else _shown(value) for value in column.values]
    if grid.separator and all(value is None or _is_canonical(str(value)) for value in values):
        return [value and float(str(value)) for value in values]
    return values


def _shown(value: object) -> object:
    if is_blank(value):
        return None
    if isinstance(value, Formatted):
        return name_of(value) if value.section.is_padded else float(value)
    return getattr(value, "__name__", "function") if callable(value) else value


def _is_canonical(text: str) -> bool:
    """It reads the same as a number."""
    return len(text) < 12 and bool(re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?", text))
