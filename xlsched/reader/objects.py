"""Python objects as cells, so that the API is read exactly as a sheet is."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from datetime import datetime, time, timedelta
from itertools import zip_longest
from numbers import Real
from typing import Any

from xlsched.model.messages import Message, XlschedError, counted, listing, quoted
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.headers import column_named

SEPARATORS = {"Machine": " | ", "Route": " > "}
"""What a list in a cell of these columns stands for."""


def as_cell(value: Any, separator: str = ", ") -> object:
    if type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if type(value).__name__ == "Period" and value.freqstr == "D":
        return value.start_time.date()
    for method in ("to_pydatetime", "to_pytimedelta"):
        value = getattr(value, method)() if hasattr(value, method) else value
    if type(value).__module__ == "numpy" and hasattr(value, "dtype"):
        value = _of_numpy(value)
    if isinstance(value, dict):
        return str(value)
    if isinstance(value, list | tuple | set):
        return separator.join(map(_item_text, value))
    return "" if value is None or (isinstance(value, float) and value != value) else value


def _of_numpy(value: Any) -> object:
    if value.dtype.kind in "mM":
        return value.astype(f"{value.dtype.kind}8[us]").tolist()
    if _is_narrow_float(value.dtype):
        # By way of its text, or 89.9 would become 89.900002.
        return value.astype(str).astype(float).tolist()
    return value.tolist()


def _is_narrow_float(dtype: Any) -> bool:
    return bool(dtype.kind == "f" and getattr(dtype, "itemsize", 8) < 8)


def _item_text(item: object) -> str:
    """A route's step may be a pair of its machine, or its alternatives, and its time."""
    if not (isinstance(item, list | tuple) and len(item) == 2 and isinstance(item[1], Real | timedelta)):
        return str(item)
    machines, length = item
    text = f"{length.total_seconds():f} sec" if isinstance(length, timedelta) else str(length)
    names = machines if isinstance(machines, list | tuple) else [machines]
    return " | ".join(f"{name}:{text}" for name in names)


def grid_of(name: str, table: Any) -> tuple[Grid, list[Message]]:
    """The header is row 1, as it would be on a sheet."""
    messages: list[Message] = []
    try:
        if hasattr(table, "itertuples"):
            headers, rows = _of_frame(table)
        elif isinstance(table, Mapping):
            columns = _columns_of(table)
            headers, rows = list(table), zip_longest(*columns)
            messages += _doubt_shapes(name, table, columns)
        else:
            records = list(table)
            headers = list(dict.fromkeys(header for record in records for header in record.keys()))  # noqa: SIM118
            rows = ([record.get(header) for header in headers] for record in records)
        separators = [SEPARATORS.get(column_named(header) or "", ", ") for header in headers]
        grid = Grid(name, [list(map(as_cell, row, separators)) for row in (headers, *rows)])
    except (TypeError, AttributeError):
        raise XlschedError(
            f"{name} is not a table.", "Give a DataFrame, a list of dicts or a dict of lists."
        ) from None
    return grid, [*messages, *_doubt_midnights(grid)]


def _of_frame(frame: Any) -> tuple[list[Any], Iterable[Sequence[object]]]:
    """A level of the index is a column too, if it has a name, or is the one level and holds labels."""
    index, headers = frame.index, list(frame.columns)
    is_matrix = len(headers) > 1 and len(index) == len(headers) and set(index) == set(headers)
    has_labels = index.inferred_type == "string" or is_matrix
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    levels = [each for each in levels if (each.name is not None or has_labels) and each.name not in headers]
    columns = [_values_of(frame.iloc[:, place]) for place in range(len(headers))]
    return [*(each.name or "" for each in levels), *headers], zip(*levels, *columns)


def _values_of(series: Any) -> Any:
    """Going through a Series would widen its narrow floats."""
    if _is_narrow_float(series.dtype):
        return series.to_numpy(f"f{series.dtype.itemsize}", na_value=math.nan)
    return series


def _columns_of(table: Mapping[Any, Any]) -> list[list[object]]:
    """As pandas has them: one value serves all rows, and dicts go together by their keys."""
    row_keys = dict.fromkeys(key for given in table.values() if isinstance(given, Mapping) for key in given)
    columns: dict[Any, list[object]] = {}
    for header, given in table.items():
        if isinstance(given, Mapping):
            columns[header] = [given.get(key) for key in row_keys]
        elif isinstance(given, Iterable) and not isinstance(given, str):
            columns[header] = list(given)
    row_count = max(map(len, columns.values()), default=1)
    for header in table.keys() - columns.keys():
        columns[header] = _spread(table[header], row_count)
    return [columns[header] for header in table]


def _spread(value: object, row_count: int) -> list[object]:
    """One value as a column. A text with a letter for each row, such as "ABC" for three jobs, is spelt out."""
    if isinstance(value, str) and len(value) == row_count:
        return list(value)
    return [value] * row_count


def _doubt_shapes(name: str, table: Mapping[Any, Any], columns: Sequence[Sized]) -> Iterator[Message]:
    size = max(map(len, columns), default=0)
    for (header, given), column in zip(table.items(), columns):
        if len(column) < size:
            text = f"{header} has {counted(len(column), 'value')} for {size:,} rows, so its last cells are blank."
            yield Message("warning", text, "To end this warning, fill it up with None.", name)
        elif isinstance(given, str) and len(given) == size > 1 and column_named(header) != "Job":
            text = (
                f"{header} is {quoted(given)}, with as many letters as there are rows, so each row got one."
            )
            yield Message("warning", text, "To end this warning, give a list.", name)


def _doubt_midnights(grid: Grid) -> Iterator[Message]:
    """A date in pandas is a time at midnight, so the two cannot be told apart. For a Due the day is the usual."""
    for column, header in enumerate(grid.rows[0]):
        if not _is_limit(header, grid.name):
            continue
        rows = (row for row, line in enumerate(grid.rows) if _is_midnight(line[column]))
        if (row := next(rows, None)) is not None:
            text = f"{header} is at midnight, which counts as a date, and so means the end of that day."
            remedy = (
                'For its beginning, give text such as "2027-03-02 00:00". To end this warning, give a date.'
            )
            yield Message("warning", text, remedy, *grid.cell(row, column))


def _is_limit(header: object, table: str) -> bool:
    if table == "Downtime":
        return column_named(header, ("To",)) is not None
    return column_named(header) in ("Hard deadline", "Start by")


def _is_midnight(cell: object) -> bool:
    return isinstance(cell, datetime) and cell.time() == time()


def zone_of(cells: Iterable[object]) -> tuple[str | None, list[Message]]:
    """Dates are read by their wall clock, which is right only within one time zone. Raises if there are several."""
    moments = [cell for cell in cells if isinstance(cell, datetime)]
    zoned = [moment for moment in moments if moment.tzinfo]
    zones = sorted({str(moment.tzinfo) for moment in zoned})
    refuse_mixed_zones(zones)
    if not zones:
        return None, []
    messages = []
    if len(zoned) < len(moments):
        text = f"Some dates have no time zone, so they were taken to be in {zones[0]} too."
        messages.append(Message("warning", text, "If they are not, convert the others to the shop's own."))
    if len({moment.utcoffset() for moment in zoned}) > 1:
        text = f"The clocks of {zones[0]} change between the dates, but every day is planned with 24 hours."
        messages.append(Message("warning", text, "To plan in true hours, convert all dates to UTC."))
    return zones[0], messages


def refuse_mixed_zones(zones: Iterable[str | None]) -> None:
    if len(names := sorted(set(filter(None, zones)))) > 1:
        text = f"The dates are in different time zones: {listing(names)}."
        raise XlschedError(text, "Convert them all to the shop's own.")
