"""Finds settings on a sheet: a label with its value beside it."""

import re
from datetime import date

from xlsched.model.messages import quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import headers
from xlsched.reader.frame import Entry, Frame
from xlsched.reader.grid import Grid, is_blank
from xlsched.reader.values import looks_numeric
from xlsched.schema import SETTINGS, words

ALL_SETTINGS = tuple(SETTINGS)
AS_COLUMNS = ("Problem", "Capacity", "Window cost", "Delay cost", "Objective", "Criteria")


def setting_named(text: object) -> str | None:
    if not isinstance(text, str) or len(text) > 60:
        return None
    known = words.lookup("settings", ALL_SETTINGS)
    return known.get(words.key(text)) or known.get(headers.split(text).key)


def _beside(grid: Grid, row: int, column: int) -> int:
    """The column of the neighbouring cell, past a merge."""
    ends = (right for top, left, _, right in grid.merges[:500] if (top, left) == (row, column))
    return next(ends, column) + 1


def is_setting(grid: Grid, row: int, column: int) -> bool:
    """Some words name both a setting and a column. As a setting they have a value beside them."""
    name, value = setting_named(grid.at(row, column)), grid.at(row, _beside(grid, row, column))
    if name is None or not headers.column_named(grid.at(row, column)):
        return name is not None
    is_date = isinstance(value, date) or bool(re.match(r"\s*\d+[-/.]\d", str(value)))
    return is_date or looks_numeric(value) or bool(words.meaning("choices", value, SETTINGS[name].choices))


def settings_above(grid: Grid, stop: int, sheet: Sheet) -> dict[str, Entry]:
    found: dict[str, Entry] = {}
    from_titles: dict[str, Entry] = {}
    for row in range(min(stop, len(grid.rows))):
        taken = -1
        for column, label in grid.filled(row):
            if column <= taken or not isinstance(label, str):
                continue
            name, entry, place = _setting_at(grid, row, column, label)
            if name and is_blank(entry.value) and looks_numeric(grid.at(row, place + 1)):
                sheet.say(
                    "error", f"{name} has no value beside it.", "Put it in the very next cell.", entry.cell
                )
            elif name and not is_blank(entry.value):
                taken = place
                if found.setdefault(name, entry).value != entry.value:
                    sheet.say("error", f"{name} is set twice, to different values.", "Keep one.", entry.cell)
            elif close := _slip_for(label, entry.value):
                taken, text = place, f"{quoted(label)} is not a setting, but close to {close}."
                sheet.say(
                    "error", text, f"Write {close}, or reword it if it is a title.", grid.cell(row, column)
                )
            elif (
                stated := re.search(r"(?i)\b(?:times|durations) (?:are )?in (\w+)", label)
            ) and words.meaning("units", stated[1]):
                from_titles["Time unit"] = Entry(stated[1], grid.cell(row, column))
    return from_titles | found


def _setting_at(grid: Grid, row: int, column: int, label: str) -> tuple[str | None, Entry, int]:
    """Its name if it is one, its value, and the value's column."""
    first, _, rest = re.split(r"([:=]|$)", label, maxsplit=1)
    if rest.strip() and (name := setting_named(first)) and _suits(name, rest):
        return name, Entry(rest.strip(), grid.cell(row, column), first), column
    place = _beside(grid, row, column)
    value, unit = grid.at(row, place), grid.at(row, place + 1)
    name = (
        "Time unit"
        if words.meaning("unused", label) == "Unit" and words.meaning("units", value)
        else setting_named(label)
    )
    return (
        name,
        Entry(value, grid.cell(row, place), f"{label} ({unit})" if words.meaning("units", unit) else label),
        place,
    )


def _suits(name: str, text: str) -> bool:
    """Whether "name: text" in one cell is a setting, and not a title such as "Order: 4711"."""
    setting = SETTINGS[name]
    if words.meaning("units" if name == "Time unit" else "choices", text, setting.choices):
        return True
    return setting.form != "choice" and (name == "Criteria" or bool(re.match(r"\s*\d", text)))


def _slip_for(label: str, value: object) -> str | None:
    """ "Machine | Saw" is a title, though it is close to Machines."""
    is_title = (
        is_blank(value)
        or len(label) > 30
        or (headers.column_named(label) == "Machine" and not looks_numeric(value))
    )
    return None if is_title else words.nearest(label, SETTINGS)


def from_columns(frame: Frame) -> None:
    """A column such as Capacity, with one value throughout, is that setting."""
    for strip in list(frame.strips):
        name = setting_named(strip.header) if len(strip.header) > 2 else None
        if name in AS_COLUMNS and name not in frame.settings:
            filled = [row for row, value in enumerate(strip.values) if not is_blank(value)]
            if len({strip.values[row] for row in filled}) == 1:
                frame.settings[name] = Entry(strip.values[filled[0]], strip.cell(filled[0]), strip.header)
                frame.strips.remove(strip)
