"""Python objects as cells, so that the API is read exactly as a sheet is."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from itertools import zip_longest
from typing import Any

from xlsched.model.messages import XlschedError, listing
from xlsched.reader.cells.grid import Grid
from xlsched.reader.cells.headers import column_named

SEPARATORS = {"Machine": " | ", "Route": " > "}
"""What a list in a cell of these columns stands for."""


def as_cell(value: Any, separator: str = ", ") -> object:
    if type(value).__name__ in ("NAType", "NaTType"):
        return ""
    for method in ("to_pydatetime", "to_pytimedelta"):
        value = getattr(value, method)() if hasattr(value, method) else value
    if type(value).__module__ == "numpy" and hasattr(value, "dtype"):
        value = (value.astype(f"{value.dtype.kind}8[us]") if value.dtype.kind in "mM" else value).tolist()
    if isinstance(value, dict):
        return str(value)
    if isinstance(value, list | tuple | set):
        return separator.join(map(str, value))
    return "" if value is None or (isinstance(value, float) and value != value) else value


def grid_of(name: str, table: Any) -> Grid:
    """The header is row 1, as it would be on a sheet."""
    try:
        if hasattr(table, "itertuples"):
            has_labels = table.index.name is not None or table.index.inferred_type == "string"
            headers, rows = (
                [table.index.name or ""] * has_labels + list(table.columns),
                table.itertuples(has_labels, None),
            )
        elif isinstance(table, Mapping):
            headers, rows = list(table), zip_longest(*table.values())
        else:
            records = list(table)
            headers = list(dict.fromkeys(header for record in records for header in record.keys()))  # noqa: SIM118
            rows = ([record.get(header) for header in headers] for record in records)
        separators = [SEPARATORS.get(column_named(header) or "", ", ") for header in headers]
        return Grid(name, [list(map(as_cell, row, separators)) for row in (headers, *rows)])
    except (TypeError, AttributeError):
        raise XlschedError(
            f"{name} is not a table.", "Give a DataFrame, a list of dicts or a dict of lists."
        ) from None


def refuse_mixed_zones(cells: Iterable[object]) -> None:
    """Dates are read by their wall clock, which is right only within one time zone."""
    zones = {str(cell.tzinfo) for cell in cells if isinstance(cell, datetime) and cell.tzinfo}
    if len(zones) > 1:
        text = f"The dates are in different time zones: {listing(sorted(zones))}."
        raise XlschedError(text, "Convert them all to the shop's own.")
