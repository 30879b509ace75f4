"""Tables with named fields for kernels: numpy record arrays when compiled, lists of objects when interpreted."""

from collections.abc import Sequence
from copy import copy
from functools import cache
from types import SimpleNamespace
from typing import Any, TypeVar

import numpy as np

from xlsched.solvers.compiled import Array

Index = int
"""Stored without a sign, which spares numba its test for a negative index."""

Group = TypeVar("Group", bound=tuple[Any, ...])
_FORMS = {"int": np.int64, "float": np.float64, "Index": np.uint32, "bool": np.bool_}


class Record:
    """A subclass declares a table's fields. Its module must postpone annotations, to tell Index from int."""

    @classmethod
    def table(cls, count: int, **columns: Any) -> Array:
        """Fields that are not given are 0."""
        table: Array = np.zeros(count, dtype=_layout(tuple(cls.__annotations__.items())))
        for name, values in columns.items():
            table[name] = values
        return table

    @classmethod
    def joined(cls, tables: Sequence[Array]) -> Array:
        table = cls.table(sum(map(len, tables)))
        table[:] = np.concatenate(tables)
        return table


def shift_rows(table: Array, first: int, stop: int, distance: int) -> None:
    """Copy a range of rows so far up or down. Compiled, it is one call of `memmove`."""
    if isinstance(table, list):
        table[first + distance : stop + distance] = map(copy, table[first:stop])
    else:
        table[first + distance : stop + distance] = table[first:stop]


@cache
def _layout(forms: tuple[tuple[str, str], ...]) -> Any:
    fields = [(name, np.dtype(_FORMS[form])) for name, form in forms]
    return np.dtype(sorted(fields, key=lambda field: -field[1].itemsize), align=True)


def interpreted(group: Group) -> Group:
    """A named tuple of arrays, with lists in their place. Python reads those several times faster."""
    return type(group)(*(as_list(each) if isinstance(each, np.ndarray) else each for each in group))


def as_list(array: Array) -> list[Any]:
    names, rows = array.dtype.names, array.tolist()
    return [SimpleNamespace(**dict(zip(names, row))) for row in rows] if names else list(rows)


def column(table: Array, name: str, count: int) -> Array:
    """A copy of one field of the first rows, from a table in either form."""
    if isinstance(table, list):
        return np.array([getattr(row, name) for row in table[:count]])
    return table[name][:count].copy()


def fill(table: Array, name: str, values: Sequence[Any] | Array) -> None:
    """Set one field of the first rows, of a table in either form."""
    if isinstance(table, list):
        for row, value in zip(table, np.asarray(values).tolist()):
            setattr(row, name, value)
    else:
        table[name][: len(values)] = values


class _Rows(dict[int, Any]):
    """A table whose rows become objects as they are asked for."""

    def __init__(self, array: Array) -> None:
        self._array = array

    def __missing__(self, index: int) -> Any:
        (self[index],) = as_list(self._array[index : index + 1])
        return self[index]

    def __len__(self) -> int:
        return len(self._array)


def on_demand(group: Group) -> Group:
    """As `interpreted`, for large arrays of which Python needs few rows."""
    return type(group)(*(_Rows(each) if isinstance(each, np.ndarray) else each for each in group))
