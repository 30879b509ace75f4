"""Finds settings on a sheet: a label with its value beside it."""

import re
from datetime import date

from xlsched.model.messages import quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import dates, headers
from xlsched.reader.frame import Entry, Frame
from xlsched.reader.grid import Grid, is_blank
from xlsched.reader.values import has_date, looks_numeric, name_of
from xlsched.schema import COLUMNS, SETTINGS, words

ALL_SETTINGS = tuple(SETTINGS)
AS_COLUMNS = ("Problem", "Capacity", "Window cost", "Delay cost", "Objective", "Criteria")

_UNIT_IN_TITLE = re.compile(r"(?i)\b(?:times|durations) (?:are )?in (\w+)")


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


def settings_above(grid: Grid, stop: int, sheet: Sheet, *, has_table: bool = False) -> dict[str, Entry]:
    """`has_table`: the jobs begin at `stop`, so any other label with a value is worth a word."""
    found: dict[str, Entry] = {}
    from_titles: dict[str, Entry] = {}
    for row in range(min(stop, len(grid.rows))):
        taken = -1
        for column, label in grid.filled(row):
            if column <= taken or not isinstance(label, str):
                continue
            name, entry, place = _setting_at(grid, row, column, label)
            if name and is_blank(entry.value) and _could_be_value(name, grid.at(row, place + 1)):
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
            elif (stated := _UNIT_IN_TITLE.search(label)) and words.meaning("units", stated[1]):
                from_titles["Time unit"] = Entry(stated[1], grid.cell(row, column))
            elif has_table:
                _doubt_title(label, entry, sheet)
    return from_titles | found


def _could_be_value(name: str, value: object) -> bool:
    """Not a remark, such as the templates have there."""
    if name == "Criteria":
        return bool(words.meaning("choices", str(value).partition(",")[0]))
    return looks_numeric(value) or has_date([value]) or (isinstance(value, str) and _suits(name, value))


def _doubt_title(label: str, entry: Entry, sheet: Sheet) -> None:
    """A label with a number beside it looks like a setting to whoever wrote it."""
    column = headers.column_named(label) if len(label) > 2 else None
    is_limit = column in COLUMNS and column not in ("Job", "Product", "Machine")
    is_title = (column and not is_limit) or len(label) > 40 or looks_numeric(label) or _mentions_title(label)
    if (looks_numeric(entry.value) and not is_title) or (is_limit and has_date([entry.value])):
        text = f"{quoted(label)} is not a setting, so {quoted(name_of(entry.value))} is not used."
        remedy = (
            f"{column} is a column: give it for each job."
            if is_limit
            else "The reference lists all settings."
        )
        sheet.say("warning", text, remedy, entry.cell)


def _mentions_title(label: str) -> bool:
    return any(words.meaning("titles", word) or words.meaning("rows", word) for word in label.split())


def _setting_at(grid: Grid, row: int, column: int, label: str) -> tuple[str | None, Entry, int]:
    """Its name if it is one, its value, and the value's column."""
    first, _, rest = re.split(r"([:=]|$)", label, maxsplit=1)
    if rest.strip() and (name := setting_named(first)) and _suits(name, rest):
        return name, Entry(rest.strip(), grid.cell(row, column), first), column
    place = _beside(grid, row, column)
    value, further = grid.at(row, place), grid.at(row, place + 1)
    is_unit = words.meaning("unused", label) == "Unit" and words.meaning("units", value)
    name = "Time unit" if is_unit else setting_named(label)
    if name in ("Start", "Due date") and has_date([value]):
        value = dates.at_time(value, further)
    unit = (words.meaning("units", further) if looks_numeric(value) else None) or grid.unit_at(row, place)
    return name, Entry(value, grid.cell(row, place), f"{label} ({unit})" if unit else label), place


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
