"""Finds a sheet's table: its header, and the columns below it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from xlsched.model.messages import counted, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import dates, headers
from xlsched.reader.frame import Frame, Strip, strip_of
from xlsched.reader.grid import Grid, is_blank, tidy
from xlsched.reader.rows import Rows
from xlsched.reader.setting_cells import is_setting
from xlsched.reader.values import has_date, is_plain_number, looks_numeric, name_of, with_unit
from xlsched.schema import words

ROWS_SEARCHED = 300
TIMES = {"Time", "Route", "Time per unit"}


def names_in_row(
    grid: Grid, row: int, chosen: Mapping[str, str], names: tuple[str, ...] = headers.ALL_COLUMNS
) -> set[str]:
    found, letters = set(), headers.letter_names(grid.rows[row][:300])
    for column, value in enumerate(grid.rows[row][:300]):
        if type(value) is str and value:
            is_letter = value.strip() in letters
            own = headers.is_among(value, chosen) if is_letter else headers.column_of(value, chosen, names)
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
    meanings = {column: headers.column_of(title, chosen, names) for column, title in titles.items()}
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
    for column, strip in enumerate(strips) if grid.units else ():
        _apply_units(strip, [grid.unit_at(row, column) for row in rows])
    unit_column = next((strip for strip in strips if words.meaning("unused", strip.header) == "Unit"), None)
    if unit_column and has_times and time is not None:
        _apply_units(strips[time], [words.meaning("units", value) for value in unit_column.values])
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
    strips = _with_times_of_day([strip for strip in strips if strip.header or not strip.is_empty])
    return Frame(grid, strips, len(rows))


def _titles(grid: Grid, top: int) -> tuple[dict[int, str], list[int]]:
    """Each column's header, with what a second header row adds; and the rows below."""
    titles, bottom = _merged_titles(grid, top)
    grid.fill_merges(bottom + 1)
    rows = list(grid.used_rows(bottom + 1))
    below = dict(grid.filled(rows[0])) if rows else {}
    # A row with only a letter such as D is a job that lacks its time.
    is_plain = any(len(str(value).strip()) > 1 or value == "h" for value in below.values())
    if is_plain and all(map(_is_unit, below.values())):
        del rows[0]
        for column, unit in below.items():
            if column in titles and not headers.split(titles[column]).unit:
                titles[column] += f" ({str(unit).strip('()[] ')})"
    return titles, rows


def _merged_titles(grid: Grid, top: int) -> tuple[dict[int, str], int]:
    """The headers, which may be merged from above or span headers of their own; and their last row."""
    above = {left: grid.at(first, left) for first, left, last, _ in grid.merges if first < top <= last}
    cells = above | dict(grid.filled(top))
    titles = {column: tidy(name_of(value)) for column, value in sorted(cells.items()) if not is_blank(value)}
    bottom = max([top, *(last for first, _, last, _ in grid.merges if first == top)])
    below = dict(grid.filled(top + 1)) if top + 1 < len(grid.rows) else {}
    for left, right in [(left, right) for first, left, last, right in grid.merges if first == last == top]:
        parts = {column: value for column, value in below.items() if left <= column <= right}
        is_header = bottom > top or any(column not in below for column in titles if column < left)
        if len(parts) > 1 and is_header and not any(map(looks_numeric, parts.values())):
            unit = headers.split(titles.get(left, "")).unit
            titles |= {
                column: tidy(name_of(value)) + f" ({unit})" * bool(unit) for column, value in parts.items()
            }
            bottom = max(bottom, top + 1)
    return titles, bottom


def _is_unit(value: object) -> bool:
    is_bracketed = re.fullmatch(r"\s*[(\[]\D+[)\]]\s*", str(value))
    return bool(
        is_bracketed or words.meaning("units", value) or words.key(str(value)) in ("date", "datum", "pcs")
    )


def _apply_units(strip: Strip, units: Sequence[str | None]) -> None:
    """Each cell's own unit, from its number format or a column Unit. One for all of them is the column's."""
    stated, distinct = headers.split(strip.header).unit, set(units) - {None}
    if len(distinct) == 1 and strip.header and not stated:
        strip.header += f" ({distinct.pop()})"
    elif distinct - {stated}:
        strip.values = [
            with_unit(value, unit) if unit and is_plain_number(value) else value
            for value, unit in zip(strip.values, units)
        ]


def _with_times_of_day(strips: list[Strip]) -> list[Strip]:
    """A column of dates, and beside it one of the same name with times of day, are one column."""
    for days, hours in pairwise(strips):
        name = headers.column_named(days.header)
        if (
            name in ("Due", "Release")
            and headers.column_named(hours.header) == name
            and has_date(days.values)
        ):
            seconds = [0 if is_blank(value) else dates.time_of_day(value) for value in hours.values]
            if None not in seconds and not hours.is_empty:
                both = [dates.at_time(*pair) for pair in zip(days.values, hours.values)]
                rest = [
                    replace(days, values=both) if each is days else each
                    for each in strips
                    if each is not hours
                ]
                return _with_times_of_day(rest)
    return strips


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


def _named_rows(grid: Grid, rows: Sequence[int], column: int, chosen: Mapping[str, str]) -> dict[int, str]:
    """The rows whose label names a column. In a matrix, a label such as D or P is a job."""
    labels = {row: grid.at(row, column) for row in rows}
    named = {
        row: name
        for row, label in labels.items()
        if (name := headers.column_of(label, chosen))
        and len(grid.filled(row)) > 1 + is_setting(grid, row, column)
    }
    symbols = {row: str(labels[row]).strip() for row in named if not headers.is_among(labels[row], chosen)}
    symbols = {row: label for row, label in symbols.items() if len(label) == 1 and label.isascii()}
    across = [value for _, value in grid.filled(min(named))[1:]] if named else []
    letters = headers.letter_names(list(labels.values()))
    timed = {name for row, name in named.items() if symbols.get(row) not in letters} & TIMES
    if not timed or (
        len(across) > 1 and all(map(headers.is_numbered_machine, across)) and "Job" in named.values()
    ):
        letters = set(symbols.values())
    return {row: name for row, name in named.items() if symbols.get(row) not in letters}


def turned_table(grid: Grid, chosen: Mapping[str, str]) -> tuple[int, Grid] | None:
    """For jobs as columns: the first row of the table, and the table turned upright."""
    rows = list(islice(grid.used_rows(), ROWS_SEARCHED))
    if not rows or len(rows) == ROWS_SEARCHED:
        return None
    for column in sorted({grid.filled(row)[0][0] for row in rows}):
        named = _named_rows(grid, rows, column, chosen)
        if len(set(named.values())) >= 2:
            first = min(named)
            # The jobs' names may stand above the first named row, with a blank corner.
            if first - 1 in rows and is_blank(grid.at(first - 1, column)) and "Job" not in named.values():
                first -= 1
            return first, grid.part(first).turned()
    return None
