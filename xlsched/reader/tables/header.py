"""A table's header, which may be merged, lie under labels of its own, or have a row of units below it."""

import re
from itertools import pairwise
from typing import NamedTuple

from xlsched.reader.tables.naming import Naming
from xlsched.reader.values import headers
from xlsched.reader.values.glance import looks_numeric
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import is_blank, is_gap, name_of, tidy
from xlsched.reader.values.units import measure_of
from xlsched.schema import words


class Heading(NamedTuple):
    """The maps are by column. `top` and `bottom` are the first and last row that belong to it."""

    titles: dict[int, str]
    groups: dict[int, str]
    units: dict[int, str]
    top: int
    bottom: int


def heading_at(grid: Grid, row: int, naming: Naming) -> Heading:
    merged_above = {
        merge.left: grid.at(merge.top, merge.left) for merge in grid.merges if merge.top < row <= merge.bottom
    }
    cells = merged_above | dict(grid.filled(row))
    titles = {column: tidy(name_of(value)) for column, value in sorted(cells.items()) if not is_blank(value)}
    bottom = max([row, *(merge.bottom for merge in grid.merges if merge.top == row)])
    heading = _with_subheaders(grid, Heading(titles, {}, {}, row, bottom))
    return _with_units(grid, heading if heading.groups else _with_labels_above(grid, heading, naming))


def _with_subheaders(grid: Grid, heading: Heading) -> Heading:
    """One header may span several of a second row: Processing time over Saw and Mill."""
    row, titles, groups = heading.top, dict(heading.titles), dict[int, str]()
    below = dict(grid.filled(row + 1)) if row + 1 < len(grid.rows) else {}
    for left, right in _spans(grid, heading, below):
        parts = {column: value for column, value in below.items() if left <= column <= right}
        is_header = heading.bottom > row or any(column not in below for column in titles if column < left)
        is_named = not any(map(looks_numeric, parts.values())) or heading.bottom > row
        if len(parts) > 1 and is_header and is_named and not all(map(_is_unit, parts.values())):
            groups |= dict.fromkeys(parts, heading.titles.get(left, ""))
            titles |= {column: tidy(name_of(value)) for column, value in parts.items()}
    return heading._replace(titles=titles, groups=groups, bottom=max(heading.bottom, row + bool(groups)))


def _spans(grid: Grid, heading: Heading, below: dict[int, object]) -> list[tuple[int, int]]:
    """The first and last column of each header that is merged across, or that a CSV file has left so."""
    row = heading.top
    merged = [(merge.left, merge.right) for merge in grid.merges if merge.top == merge.bottom == row]
    if merged or not below or min(below) == min(heading.titles, default=0):
        return merged
    starts = [*heading.titles, max(*below, *heading.titles) + 1]
    return [(left, after - 1) for left, after in pairwise(starts) if after > left + 1]


def _with_labels_above(grid: Grid, heading: Heading, naming: Naming) -> Heading:
    """Headers that come in pairs may have a label over each pair, and a run of them one that says "times"."""
    row = heading.top - 1
    labels = {column: tidy(name_of(value)) for column, value in grid.filled(row)} if row >= 0 else {}
    halves = [
        column
        for column, title in heading.titles.items()
        if headers.half_of_pair(title) or naming.given(title) in ("Machine", "Time", "Time per unit")
    ]
    pairs = list(zip(halves[::2], halves[1::2]))
    over = [labels.get(first) or labels.get(second) for first, second in pairs]
    if len(pairs) > 1 and all(over) and sum(column in halves for column in labels) == len(pairs):
        groups = {column: str(label) for pair, label in zip(pairs, over) for column in pair}
        return heading._replace(groups=groups, top=row)
    groups = {
        column: labels[merge.left]
        for merge in grid.merges
        if merge.bottom == row and merge.left in labels and merge.left > min(heading.titles, default=0)
        for column in range(merge.left, merge.right + 1)
    }
    return heading._replace(groups=groups)


def _with_units(grid: Grid, heading: Heading) -> Heading:
    row = next((row for row in grid.used_rows if row > heading.bottom), None)
    if row is None:
        return heading
    below = {column: value for column, value in grid.filled(row) if not is_gap(value)}
    # A row with only a letter such as D is a job that lacks its time.
    is_plain = any(len(str(value).strip()) > 1 or value == "h" for value in below.values())
    if not (is_plain and all(map(_is_unit, below.values()))):
        return heading
    units = {column: str(unit).strip("()[] ") for column, unit in below.items()}
    return heading._replace(units=units, bottom=row)


def _is_unit(value: object) -> bool:
    if not isinstance(value, str):
        return False
    measure = measure_of(value)
    is_known = measure.unit or measure.is_physical or measure.is_money or words.meaning("unit_words", value)
    return bool(is_known or re.fullmatch(r"\s*[(\[]\D+[)\]]\s*", value)) and not re.match(r"\s*\d", value)
