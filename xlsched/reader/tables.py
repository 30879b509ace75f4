"""Finds a sheet's table: the header, the settings above it, and the rows that are jobs."""

import re
from collections.abc import Mapping
from datetime import date
from itertools import islice

from xlsched.model.messages import counted, listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import headers
from xlsched.reader.frame import Entry, Frame, Strip, strip_of
from xlsched.reader.grid import Grid, is_blank, tidy
from xlsched.reader.values import looks_numeric, name_of, rough_number
from xlsched.schema import SETTINGS, words

ROWS_SEARCHED = 300
ALL_SETTINGS = tuple(SETTINGS)


def setting_named(text: object) -> str | None:
    if not isinstance(text, str) or len(text) > 60:
        return None
    return words.meaning("settings", text, ALL_SETTINGS) or words.lookup("settings", ALL_SETTINGS).get(
        headers.split(text).key
    )


def _beside(grid: Grid, row: int, column: int) -> int:
    """The column of the neighbouring cell, past a merge."""
    return (
        next((right for top, left, _, right in grid.merges[:500] if (top, left) == (row, column)), column) + 1
    )


def is_setting(grid: Grid, row: int, column: int) -> bool:
    """Some words name both a setting and a column. As a setting they have a value beside them."""
    name, value = setting_named(grid.at(row, column)), grid.at(row, _beside(grid, row, column))
    if name is None or not headers.column_named(grid.at(row, column)):
        return name is not None
    is_date = isinstance(value, date) or bool(re.match(r"\s*\d+[-/.]\d", str(value)))
    return is_date or looks_numeric(value) or bool(words.meaning("choices", value, SETTINGS[name].choices))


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
    """The first row with so many column names. A line of labels and values, such as "Product | Bolt", is none."""
    for row in islice(grid.used_rows(), ROWS_SEARCHED):
        if len(names_in_row(grid, row, chosen, names)) >= least:
            cells = [value for _, value in grid.filled(row)]
            is_form = len(cells) % 2 == 0 and all(str(label).strip().endswith(":") for label in cells[::2])
            if not is_form or all(str(label).strip().endswith(":") for label in cells):
                return row
    return None


def settings_above(grid: Grid, stop: int, sheet: Sheet) -> dict[str, Entry]:
    found: dict[str, Entry] = {}
    for row in range(min(stop, len(grid.rows))):
        taken = -1
        for column, label in grid.filled(row):
            if column <= taken or not isinstance(label, str):
                continue
            place = _beside(grid, row, column)
            name, entry = setting_named(label), Entry(grid.at(row, place), grid.cell(row, place), label)
            first, mark, rest = re.split(r"([:=]|$)", label, maxsplit=1)
            if (
                not name
                and mark
                and rest.strip()
                and setting_named(first)
                and _suits(setting_named(first), rest)
            ):
                name, entry, place = (
                    setting_named(first),
                    Entry(rest.strip(), grid.cell(row, column), first),
                    column,
                )
            if name and is_blank(entry.value) and looks_numeric(grid.at(row, place + 1)):
                sheet.say(
                    "error", f"{name} has no value beside it.", "Put it in the very next cell.", entry.cell
                )
            if is_blank(entry.value):
                continue
            if name:
                taken = place
                if found.setdefault(name, entry).value != entry.value:
                    sheet.say("error", f"{name} is set twice, to different values.", "Keep one.", entry.cell)
            elif len(label) < 30 and (close := words.nearest(label, SETTINGS)):
                taken = place
                text = f"{quoted(label)} is not a setting, but close to {close}."
                sheet.say(
                    "error", text, f"Write {close}, or reword it if it is a title.", grid.cell(row, column)
                )
    return found


def _suits(name: str | None, text: str) -> bool:
    """Whether "name: text" in one cell is a setting, and not a title such as "Order: 4711"."""
    setting = SETTINGS[name or "Problem"]
    is_choice = words.meaning("choices", text, setting.choices) or (
        name == "Time unit" and words.meaning("units", text)
    )
    return bool(is_choice) or (
        setting.form != "choice" and (name == "Criteria" or bool(re.match(r"\s*\d", text)))
    )


def frame_at(
    grid: Grid,
    top: int,
    sheet: Sheet,
    chosen: Mapping[str, str],
    names: tuple[str, ...] = headers.ALL_COLUMNS,
) -> Frame:
    """The table whose header is in this row."""
    for first, left, last, _ in grid.merges:
        if first < top <= last:
            grid.put(top, left, grid.at(first, left))
    last_header = max([top, *(last for first, _, last, _ in grid.merges if first == top)])
    grid.fill_merges(last_header + 1)
    titles = {column: tidy(name_of(value)) for column, value in grid.filled(top)}
    rows = list(grid.used_rows(last_header + 1))
    if (
        rows
        and all(_is_unit(value) for _, value in grid.filled(rows[0]))
        and not all(map(_is_unit_letter, grid.rows[rows[0]]))
    ):
        for column, unit in grid.filled(rows.pop(0)):
            titles[column] = f"{titles.get(column, '')} ({str(unit).strip('()[] ')})"
    meanings = {
        column: headers.is_among(title, chosen) or headers.column_named(title, names)
        for column, title in titles.items()
    }
    known = [column for column, name in meanings.items() if name or headers.columns_within(titles[column])]
    has_times = bool({"Time", "Route", "Time per unit"} & set(meanings.values()))
    times = [column for column, name in meanings.items() if name == "Time"]
    rows = _job_rows(grid, top, rows, known if has_times else list(titles), times, sheet)
    width = max((len(grid.rows[row]) for row in rows), default=0)
    strips = [
        strip_of(grid, top, column, rows, titles.get(column, ""))
        for column in range(max(width, max(titles, default=-1) + 1))
    ]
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


def _is_unit(value: object) -> bool:
    return bool(words.meaning("units", value)) or bool(re.fullmatch(r"\s*[(\[]\D+[)\]]\s*", str(value)))


def _is_unit_letter(value: object) -> bool:
    """A row with only a letter such as D is a job that lacks its time."""
    return is_blank(value) or (len(str(value).strip()) == 1 and value != "h")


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


def _job_rows(
    grid: Grid, top: int, rows: list[int], known: list[int], times: list[int], sheet: Sheet
) -> list[int]:
    """Without repeated headers, totals, and notes below or beside the table."""
    lines, jobs, left_out, totals = grid.rows, list[int](), list[int](), words.lookup("rows")
    first = known[0] if known else 0
    # A note follows the last row with two entries, and a blank row.
    last_full = next(
        (index for index in reversed(range(len(rows))) if len(grid.filled(rows[index])) > 1), len(rows)
    )
    for index, row in enumerate(rows):
        line = lines[row]
        label = line[first] if first < len(line) else ""
        if label == "" or is_blank(label):
            if all(is_blank(grid.at(row, column)) for column in known):
                left_out.append(row)
                continue
            label = next(value for _, value in grid.filled(row))
        elif label == grid.at(top, first) and line == lines[top]:
            continue
        is_total = type(label) is str and len(label) < 16 and words.key(label) in totals
        if (is_total or index >= last_full) and _is_total(
            grid, row, jobs, first, times, is_total, index >= last_full, sheet
        ):
            continue
        if (
            index > last_full
            and type(label) is str
            and not looks_numeric(label)
            and (row > rows[index - 1] + 1 or left_out[-1:] == [row - 1] or len(label) > 40)
        ):
            left_out.append(row)
        elif (
            index >= last_full - 4
            and setting_named(label)
            and row > rows[index - 1] + 1
            and len(grid.filled(row)) == 2
            and index
        ):
            sheet.say(
                "error",
                f"{quoted(label)} is a setting, but stands below the header.",
                "Move it above the table.",
                grid.cell(row, first),
            )
        else:
            jobs.append(row)
    if left_out:
        cells = [grid.cell(row, grid.filled(row)[0][0]) for row in left_out]
        text = f"Taken for a note, not a job: {listing((f'{quoted(grid.filled(row)[0][1])} in {cell.ref}' for row, cell in zip(left_out[:5], cells)))}"
        more = f", and {len(cells) - 5:,} more." if len(cells) > 5 else "."
        sheet.say("warning", text + more, "If it is a job, fill in its row.", cells[0])
    return jobs


def _is_total(
    grid: Grid,
    row: int,
    jobs: list[int],
    first: int,
    times: list[int],
    is_named: bool,
    is_last: bool,
    sheet: Sheet,
) -> bool:
    """A row that is called a total or has no name, and that adds up; or a last row that is called one."""
    if not jobs or not (is_named or is_blank(grid.at(row, first))):
        return False
    adds_up = False
    if times and (own := rough_number(grid.at(row, times[0]))) is not None:
        total = 0.0
        for count, other in enumerate(reversed(jobs), 1):
            total += rough_number(grid.at(other, times[0])) or 0.0
            is_whole_run = count == len(jobs) or (is_named and jobs[-count - 1] + 1 < other)
            adds_up = adds_up or (
                is_whole_run and abs(total - own) <= 1e-6 * abs(own) and (count > 1 or is_named)
            )
    elif is_named:
        adds_up = True
    if adds_up or (is_named and is_last):
        remedy = "" if adds_up else "It is not the sum of the times. If it is a job, give it another name."
        sheet.say(
            "note" if adds_up else "warning",
            "This row was taken for a total and left out.",
            remedy,
            grid.cell(row, first),
        )
    return adds_up or (is_named and is_last)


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
