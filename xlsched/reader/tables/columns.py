"""From a header and the rows below it to a table's columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from xlsched.model.messages import Message, counted, quoted
from xlsched.reader.findings import error, note
from xlsched.reader.grids import limits
from xlsched.reader.tables.header import Heading
from xlsched.reader.tables.naming import TIMES, Naming
from xlsched.reader.tables.rows import Body, RowSorter
from xlsched.reader.tables.table import Column, Table, column_of
from xlsched.reader.values import dates, headers
from xlsched.reader.values.formats import Formatted
from xlsched.reader.values.glance import has_date
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import is_blank
from xlsched.reader.values.units import Measure, measure_of


def table_under(grid: Grid, row: int, heading: Heading | None, naming: Naming) -> Table:
    """The table whose header is in this row; or, without a heading, whose data begin there."""
    first = heading.bottom + 1 if heading else row
    grid = _with_merges_filled(grid, first)
    titles = heading.titles if heading else {}
    if len(grid.filled(row)) > limits.MOST_COLUMNS:
        if not grid.is_hidden:
            raise limits.too_many_columns(grid.name)
        return Table(grid, [column_of(grid, row, 0, (), "")], 0)
    body = _body(
        grid, row if heading else None, [each for each in grid.used_rows if each >= first], titles, naming
    )
    if len(body.rows) > limits.MOST_ROWS:
        raise limits.too_many_rows(grid.name)
    width = max(max((len(grid.rows[each]) for each in body.rows), default=0), max(titles, default=-1) + 1)
    merged = {merge.left for merge in grid.merges if merge.bottom > merge.top >= first}
    columns = [
        _column(
            column_of(grid, row, place, body.rows, titles.get(place, "")), place, heading, place in merged
        )
        for place in range(width)
    ]
    messages = [*body.messages, *_hidden_rows(grid, body.rows)]
    if grid.separator == "," and not grid.is_turned and TIMES & set(map(naming.column, titles.values())):
        messages += _split_numbers(columns[max(len(grid.rows[row]), max(titles) + 1) :])
    columns = [column for column in columns if column.header or not column.is_empty]
    return Table(
        grid,
        _with_times_of_day(columns, naming),
        len(body.rows),
        messages=messages,
        passed={"totals": body.totals},
    )


def _with_merges_filled(grid: Grid, first: int) -> Grid:
    """Every cell of a merge has its value, from this row on. A line of text across the table stays one cell."""
    merges = [
        merge
        for merge in grid.merges
        if merge.bottom >= first and not is_blank(grid.at(merge.top, merge.left))
    ]
    if not merges:
        return grid
    rows = list(grid.rows)
    for top, left, bottom, right in merges:
        if top == bottom and len(grid.filled(top)) == 1:
            continue
        stop = max(left + 1, min(right + 1, len(rows[top]))) if top >= first else left + 1
        for row in range(max(top, first), min(bottom + 1, len(rows))):
            line = [*rows[row], *[""] * (stop - len(rows[row]))]
            line[left:stop] = [grid.at(top, left)] * (stop - left)
            rows[row] = line
    return replace(grid, rows=rows)


def _body(
    grid: Grid, header: int | None, rows: Sequence[int], titles: dict[int, str], naming: Naming
) -> Body:
    names = {place: naming.column(title) for place, title in titles.items()}
    known = [place for place, name in names.items() if name]
    if TIMES & set(names.values()) and len(known) > 1:
        time = next((place for place, name in names.items() if name == "Time"), None)
        return RowSorter(grid, header, known, time).body(rows)
    # In a matrix every column counts, and the first after the names is as good as any to add up.
    every = sorted({*titles, *(cell.column for row in rows[:1] for cell in grid.filled(row))})
    unnamed = [place for place in every[1:] if names.get(place) in (None, "Time")]
    return RowSorter(grid, header, every, min(unnamed, default=None)).body(rows)


def _column(column: Column, place: int, heading: Heading | None, has_merges: bool) -> Column:
    group = heading.groups.get(place, "") if heading else ""
    stated = [column.measure, measure_of(heading.units.get(place, "")) if heading else Measure()]
    stated += [headers.split(group).measure, _measure_shown(column.values)]
    measure = next(
        (each for each in stated if each.unit), next((each for each in stated if each.label), stated[0])
    )
    pieces = max(each.pieces for each in stated)
    return replace(column, measure=measure._replace(pieces=pieces), group=group, has_merges=has_merges)


def _measure_shown(values: Sequence[object]) -> Measure:
    """What the number format of most of the column's numbers says."""
    sample = [value for value in values[:2_000] if isinstance(value, int | float)]
    labels = Counter(
        value.section.label or "%" * value.section.is_percent for value in sample if type(value) is Formatted
    )
    measures = Counter[Measure]()
    for label, count in labels.items():
        measures[measure_of(label)] += count
    if len({measure.unit for measure in measures}) != 1 or 2 * labels.total() <= len(sample):
        return Measure()
    return measures.most_common(1)[0][0]


def _hidden_rows(grid: Grid, rows: Sequence[int]) -> Iterator[Message]:
    if grid.is_turned or not grid.hidden_rows:
        return
    if hidden := {row for row in rows if row + grid.first_row in grid.hidden_rows}:
        verb = "is" if len(hidden) == 1 else "are"
        text = f"{counted(len(hidden), 'hidden or filtered row')} {verb} included."
        yield note(text, "To leave a job out, delete its row.", grid.cell(min(hidden), 0))


def _split_numbers(beyond: Sequence[Column]) -> Iterator[Message]:
    """A decimal comma without quotation marks shifts the rest of its row past the header."""
    remedy = "Put quotation marks around values with a comma, or save the file with semicolons."
    for index, value in enumerate(beyond[0].values if beyond else ()):
        if not is_blank(value):
            text = f"The row has more values than the header: {quoted(value)} is left over."
            yield error(text, remedy, beyond[0].cell(index))


def _with_times_of_day(columns: list[Column], naming: Naming) -> list[Column]:
    """A column of dates, and beside it one of the same name with times of day, are one column."""
    for days, hours in pairwise(columns):
        name = naming.column(days.header)
        if (
            name in ("Due", "Release", "From", "To")
            and naming.column(hours.header) == name
            and has_date(days.values)
        ):
            is_clock = all(is_blank(value) or dates.time_of_day(value) is not None for value in hours.values)
            if is_clock and not hours.is_empty:
                both = replace(days, values=[dates.at_time(*pair) for pair in zip(days.values, hours.values)])
                rest = [both if column is days else column for column in columns if column is not hours]
                return _with_times_of_day(rest, naming)
    return columns
