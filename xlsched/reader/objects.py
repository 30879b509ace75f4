"""Python objects as cells, so that the API is read exactly as a sheet is."""

from collections.abc import Mapping
from itertools import zip_longest
from typing import Any

from xlsched.model.messages import XlschedError
from xlsched.reader.grid import Grid


def as_cell(value: Any) -> object:
    if type(value).__name__ in ("NAType", "NaTType"):
        return ""
    for method in ("to_pydatetime", "to_pytimedelta"):
        value = getattr(value, method)() if hasattr(value, method) else value
    if type(value).__module__ == "numpy" and hasattr(value, "dtype"):
        value = (value.astype(f"{value.dtype.kind}8[us]") if value.dtype.kind in "mM" else value).tolist()
    if isinstance(value, list | tuple | set):
        return ", ".join(map(str, value))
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
        return Grid(name, [list(map(as_cell, row)) for row in (headers, *rows)])
    except (TypeError, AttributeError):
        raise XlschedError(
            f"{name} is not a table.", "Give a DataFrame, a list of dicts or a dict of lists."
        ) from None
