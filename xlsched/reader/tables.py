"""Finds a sheet's table: its header, and the columns below it."""

import re
from collections.abc import Mapping
from itertools import islice

from xlsched.model.messages import counted, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import headers
from xlsched.reader.frame import Frame, Strip, strip_of
from xlsched.reader.grid import Grid, is_blank, tidy
from xlsched.reader.rows import Rows
from xlsched.reader.setting_cells import is_setting
from xlsched.reader.values import looks_numeric, name_of
from xlsched.schema import words

ROWS_SEARCHED = 300
TIMES = {"Time", "Route", "Time per unit"}


def names_in_row(
    grid: Grid, row: int, chosen: Mapping[str, str], names: tuple[str, ...] = headers.ALL_COLUMNS
) -> set[str]:
    found = set()
    for column, value in enumerate(grid.rows[row][:300]):
        if type(value) is str and value:
            own = headers.is_among(value, chosen) or headers.column_named(value, names)
            if own and not is_setting(grid, row, column):
                found.add(own)
            elif not own:
                found.update(headers.columns_within(value)[:1] if len(value.split()) <= 5 else ())
    return found


def header_row(
    grid: Grid, chosen: Mapping[str, str], names: tuple[str, ...] = headers.ALL_COLUMNS, least: int = 2
) -> int | None:
    """The first row with so many column names. A line of labels with colons and their values is none."""
    for row in islice(grid.used_rows(), ROWS_SEARCHED):
        if len(names_in_row(grid, row, chosen, names)) >= least:
            cells = [value for _, value in grid.filled(row)]
            is_form = len(cells) % 2 == 0 and all(str(label).strip().endswith(":") for label in cells[::2])
            if not is_form or all(str(label).strip().endswith(":") for label in cells):
                return row
    return None


def frame_at(
    grid: Grid,
    top: int,
    sheet: Sheet,
    chosen: Mapping[str, str],
    names: tuple[str, ...] = headers.ALL_COLUMNS,
) -> Frame:
    """The table whose header is in this row."""
    titles, rows = _titles(grid, top)
    meanings = {
        column: headers.is_among(title, chosen) or headers.column_named(title, names)
        for column, title in titles.items()
    }
    known = [column for column, name in meanings.items() if name or headers.columns_within(titles[column])]
    has_times = bool(TIMES & set(meanings.values()))
    # In a matrix every column counts, and the first after the names is as good as any to add up.
    time = next(
        (column for column, name in meanings.items() if name == "Time"),
        None if has_times else min(set(titles) - set(known), default=None),
    )
    counted_columns = (
        known
        if has_times
        else sorted({*titles, *(column for row in rows[:1] for column, _ in grid.filled(row)[:1])})
    )
    rows = Rows(grid, top, counted_columns, time, sheet).jobs_among(rows)
    width = max((len(grid.rows[row]) for row in rows), default=0)
    strips = [
        strip_of(grid, top, column, rows, titles.get(column, ""))
        for column in range(max(width, max(titles, default=-1) + 1))
    ]
    _apply_unit_column(strips, times_at=time if has_times else None)
    if grid.separator == "," and not grid.is_turned and has_times:
        _refuse_split_numbers(strips[len(grid.rows[top]) :], sheet)
    if hidden := len(grid.hidden_rows.intersection(rows)):
        text = f"{counted(hidden, 'hidden or filtered row')} {'is' if hidden == 1 else 'are'} included."
        sheet.say(
            "note",
            text,
            "To leave a job out, delete its row.",
            grid.cell(min(grid.hidden_rows.intersection(rows)), 0),
        )
    return Frame(grid, [strip for strip in strips if strip.header or not strip.is_empty], len(rows))


def _titles(grid: Grid, top: int) -> tuple[dict[int, str], list[int]]:
    """Each column's header, with what a second header row or the cells' format adds; and the rows below."""
    for first, left, last, _ in grid.merges:
        if first < top <= last:
            grid.put(top, left, grid.at(first, left))
    titles = {column: tidy(name_of(value)) for column, value in grid.filled(top)}
    bottom = max([top, *(last for first, _, last, _ in grid.merges if first == top)])
    for left, right in [(left, right) for first, left, last, right in grid.merges if first == last == top]:
        parts = (
            {column: value for column, value in grid.filled(top + 1) if left <= column <= right}
            if top + 1 < len(grid.rows)
            else {}
        )
        is_header = bottom > top or any(
            is_blank(grid.at(top + 1, column)) for column in titles if column < left
        )
        if len(parts) > 1 and is_header and not any(map(looks_numeric, parts.values())):
            unit = headers.split(titles.get(left, "")).unit
            titles |= {
                column: tidy(name_of(value)) + f" ({unit})" * bool(unit) for column, value in parts.items()
            }
            bottom = max(bottom, top + 1)
    grid.fill_merges(bottom + 1)
    rows, units = list(grid.used_rows(bottom + 1)), {} if grid.is_turned else dict(grid.units)
    below = dict(grid.filled(rows[0])) if rows else {}
    # A row with only a letter such as D is a job that lacks its time.
    if all(map(_is_unit, below.values())) and any(
        len(str(value).strip()) > 1 or value == "h" for value in below.values()
    ):
        units |= {column: str(unit).strip("()[] ") for column, unit in below.items()}
        del rows[0]
    for column, unit in units.items():
        if column in titles and not headers.split(titles[column]).unit:
            titles[column] += f" ({unit})"
    return titles, rows


def _is_unit(value: object) -> bool:
    is_bracketed = re.fullmatch(r"\s*[(\[]\D+[)\]]\s*", str(value))
    return bool(
        is_bracketed or words.meaning("units", value) or words.key(str(value)) in ("date", "datum", "pcs")
    )


def _apply_unit_column(strips: list[Strip], times_at: int | None) -> None:
    """A column Unit, with min or h in each row, gives the unit of Time."""
    column = next((strip for strip in strips if words.meaning("unused", strip.header) == "Unit"), None)
    units = [words.meaning("units", value) for value in column.values] if column else []
    if times_at is None or not any(units) or headers.split(strips[times_at].header).unit:
        return
    times = strips[times_at]
    if len(set(units) - {None}) == 1:
        times.header += f" ({next(filter(None, units))})"
    else:
        times.values = [
            f"{name_of(value)} {unit}" if unit and not is_blank(value) else value
            for value, unit in zip(times.values, units)
        ]


def _refuse_split_numbers(beyond: list[Strip], sheet: Sheet) -> None:
    for index, value in enumerate(beyond[0].values if beyond else ()):
        if not is_blank(value):
            remedy = "Put quotation marks around values with a comma, or save the file with semicolons."
            sheet.say(
                "error",
                f"The row has more values than the header: {quoted(value)} is left over.",
                remedy,
                beyond[0].cell(index),
            )


def turned_table(grid: Grid, chosen: Mapping[str, str]) -> tuple[int, Grid] | None:
    """For jobs as columns: the first row of the table, and the table turned upright."""
    rows = list(islice(grid.used_rows(), ROWS_SEARCHED))
    if not rows or len(rows) == ROWS_SEARCHED:
        return None
    for column in sorted({grid.filled(row)[0][0] for row in rows}):
        named = {
            row: name
            for row in rows
            if (
                name := headers.is_among(grid.at(row, column), chosen)
                or headers.column_named(grid.at(row, column))
            )
            and len(grid.filled(row)) > 1 + is_setting(grid, row, column)
        }
        if len(set(named.values())) >= 2:
            first = min(named)
            # The jobs' names may stand above the first named row, with a blank corner.
            if first - 1 in rows and is_blank(grid.at(first - 1, column)) and "Job" not in named.values():
                first -= 1
            return first, grid.part(first).turned()
    return None
