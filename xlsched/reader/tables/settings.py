"""Reads what stands above a table: settings, each a label with its value beside it, and titles."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import takewhile
from typing import NamedTuple

from xlsched.model.messages import Message, quoted
from xlsched.model.outcome import Cell
from xlsched.reader.findings import error
from xlsched.reader.tables.table import Entry, Label, Preamble
from xlsched.reader.values import dates, headers
from xlsched.reader.values.concepts import concepts_in
from xlsched.reader.values.glance import has_date, looks_numeric
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import is_blank, name_of, tidy
from xlsched.schema import COLUMNS, SETTINGS, words
from xlsched.schema.replanning import EVERYDAY_LABELS

ALL_SETTINGS = tuple(SETTINGS)
LONGEST_LABEL = 40
FROM_NOW = "Times count from now, so subtract it from each Due, and delete this row."
LIMITING = frozenset({"begin", "Due", "Release", "deliver", "latest", "earliest", "wait", "closed"})
"""A label with one of these words and a date is more than the date of a printout."""
OF_PLAN = frozenset(
    {"Time", "unit", "setup", "prepare", "capacity", "count", "shift", "person", "Machine", "late", "Rate"}
)

_GOAL_IN_TITLE = re.compile(r"(?i)\bminimi[sz]e (?:the )?(?P<goal>[^.,;:()]{3,60})")
THREE_FIELDS = re.compile(
    r"(?<![\w|])(?P<machines>1|F?[PQRFJO][mc\d]{0,2}) ?\|(?P<limits>[^|]{0,60})\| ?"
    r"(?P<goal>[A-Zf]_?max|[Σ∑] ?\(?[wCEFTU][^|;:]{0,30})"
)
"""Graham's notation, as in 1 | rj | Lmax."""
_UNIT_IN_TITLE = re.compile(r"(?i)\b(?:times|durations) (?:are )?in (\w+)")


class Pair(NamedTuple):
    """A label and what stands beside it. `setting` is None if the label names none."""

    setting: str | None
    label: str
    label_cell: Cell
    entry: Entry
    further: Entry
    """The cell after the value."""


def setting_named(text: object) -> str | None:
    if not isinstance(text, str) or len(text) > 60:
        return None
    known = words.lookup("settings", ALL_SETTINGS)
    return known.get(words.key(text)) or known.get(headers.split(text).key)


def unit_added(label: str, name: str) -> str | None:
    """The unit that a label adds to its setting's name, as in time_limit_min. Hours per day has its units already."""
    unit = headers.split(label).measure.unit
    own_units = {words.meaning("units", word) for word in name.split()}
    return None if unit in own_units else unit


def is_setting(grid: Grid, row: int, column: int) -> bool:
    """Some words name both a setting and a column. As a setting they have a value beside them."""
    label = grid.at(row, column)
    name = setting_named(label)
    if name is None:
        return False
    value = grid.at(row, _beside(grid, row, column))
    if name in EVERYDAY_LABELS:
        return not any(map(headers.column_named, grid.values(row)[2:])) and not (
            headers.column_named(value) and len(str(value)) > 2
        )
    if not headers.column_named(label) and name not in ("Start", "Setup time"):
        return True
    is_date = isinstance(value, date) or bool(re.match(r"\s*\d+[-/.]\d", str(value)))
    return is_date or looks_numeric(value) or bool(words.meaning("choices", value, SETTINGS[name].choices))


def opens_with_setting(grid: Grid, row: int) -> bool:
    """A job called B or P1 is none, and neither is a row of a matrix."""
    column, label = grid.filled(row)[0]
    if len(str(label)) <= 2 or setting_named(label) is None:
        return False
    values = grid.values(row)
    is_alone = len(values) == 1 or is_blank(grid.at(row, _beside(grid, row, column)))
    is_row_of_numbers = len(values) > 2 and all(map(looks_numeric, values[1:]))
    return (is_alone or is_setting(grid, row, column)) and not is_row_of_numbers


def _beside(grid: Grid, row: int, column: int) -> int:
    """The column of the neighbouring cell, past a merge."""
    ends = (merge.right for merge in grid.merges[:500] if (merge.top, merge.left) == (row, column))
    return next(ends, column) + 1


def preamble_of(grid: Grid, stop: int) -> Preamble:
    """Of the rows above `stop`."""
    settings: dict[str, Entry] = {}
    from_titles: dict[str, Entry] = {}
    goals: list[Entry] = []
    titles, unused, messages = list[str](), list[Label](), list[Message]()
    for pair in _pairs(grid, stop):
        name, entry = pair.setting, pair.entry
        if not name and (goal := _GOAL_IN_TITLE.search(pair.label) or THREE_FIELDS.search(pair.label)):
            goals.append(Entry(tidy(goal["goal"]), pair.label_cell))
        if name and is_blank(entry.value):
            if _could_be_value(name, pair.further.value):
                messages.append(
                    error(f"{name} has no value beside it.", "Put it in the very next cell.", entry.cell)
                )
        elif name:
            if settings.setdefault(name, entry).value != entry.value:
                messages.append(set_twice(name, entry))
            unused += _second_value(name, pair)
        elif close := _slip_for(pair.label, entry.value):
            text = f"{quoted(pair.label)} is not a setting, but close to {close}."
            messages.append(error(text, f"Write {close}, or reword it if it is a title.", pair.label_cell))
        elif (stated := _UNIT_IN_TITLE.search(pair.label)) and words.meaning("units", stated[1]):
            from_titles["Time unit"] = Entry(stated[1], pair.label_cell)
            titles.append(tidy(pair.label))
        elif _has_value(pair):
            unused.append(Label(tidy(pair.label).rstrip(": "), _hidden_of(grid, pair), _doubt_label(pair)))
        elif grid.is_hidden or not grid.hides(pair.label_cell):
            titles.append(tidy(pair.label))
    return Preamble(from_titles | settings, titles, unused, messages, goals, _sentences(grid, stop))


def _hidden_of(grid: Grid, pair: Pair) -> Cell:
    """The cell of its value, if that is hidden; else that of its label."""
    return pair.entry.cell if pair.entry.cell and grid.hides(pair.entry.cell) else pair.label_cell


def _sentences(grid: Grid, stop: int) -> list[Entry]:
    rows = (row for row in takewhile(lambda row: row < stop, grid.used_rows) if len(grid.filled(row)) == 1)
    cells = ((row, *grid.filled(row)[0]) for row in rows)
    return [Entry(tidy(text), grid.cell(row, column)) for row, column, text in cells if isinstance(text, str)]


def set_twice(name: str, entry: Entry) -> Message:
    return error(f"{name} is set twice, to different values.", "Keep one.", entry.cell)


def _pairs(grid: Grid, stop: int) -> Iterator[Pair]:
    for row in grid.used_rows:
        if row >= stop:
            return
        if mirrored := _mirrored(grid, row):
            yield mirrored
            continue
        taken = -1
        for column, label in grid.filled(row):
            if column > taken and isinstance(label, str) and not looks_numeric(label):
                pair, place = _pair_at(grid, row, column, label)
                yield pair
                # A title may stand just before a setting's label.
                is_own = pair.setting or (_has_value(pair) and not setting_named(pair.entry.value))
                taken = place if is_own else column


def _mirrored(grid: Grid, row: int) -> Pair | None:
    """The value may stand to the left of its label, as when the columns were reversed."""
    *before, (column, label) = grid.filled(row)
    name, value = setting_named(label), grid.at(row, column - 1)
    if not name or len(str(label)) <= 2 or any(setting_named(cell.value) for cell in before):
        return None
    if not _could_be_value(name, value):
        return None
    entry = Entry(value, grid.cell(row, column - 1), str(label))
    return Pair(name, str(label), grid.cell(row, column), entry, Entry(""))


def _pair_at(grid: Grid, row: int, column: int, label: str) -> tuple[Pair, int]:
    """And the column of its value."""
    cell = grid.cell(row, column)
    first, _, rest = re.split(r"([:=]|$)", label, maxsplit=1)
    if rest.strip() and (name := setting_named(first)) and _suits(name, rest):
        return Pair(name, first, cell, Entry(rest.strip(), cell, first), Entry("")), column
    if _is_yes_or_no(rest) or (looks_numeric(rest) and is_blank(grid.at(row, column + 1))):
        return Pair(None, first, cell, Entry(rest.strip(), cell, first), Entry("")), column
    place = _beside(grid, row, column)
    value, further = grid.at(row, place), Entry(grid.at(row, place + 1), grid.cell(row, place + 1))
    is_unit = words.meaning("unused", label) == "Unit" and words.meaning("units", value)
    name = "Time unit" if is_unit else setting_named(label)
    if name is None and _says_start(label) and has_date([value]):
        name = "Start"
    if name in ("Start", "Due date") and has_date([value]) and dates.time_of_day(further.value) is not None:
        value, further = dates.at_time(value, further.value), Entry("")
    if looks_numeric(value) and (unit := words.meaning("units", further.value)):
        return Pair(
            name, label, cell, Entry(value, grid.cell(row, place), f"{label} ({unit})"), Entry("")
        ), place
    return Pair(name, label, cell, Entry(value, grid.cell(row, place), label), further), place


def _says_start(label: str) -> bool:
    """As "Schedule start" or "Planungsbeginn"."""
    return {"begin", "planned"} <= concepts_in(label) <= {"begin", "planned", "date", "Time"}


def _has_value(pair: Pair) -> bool:
    """Not a line of help, such as the templates have above each header."""
    value = pair.entry.value
    is_remark = isinstance(value, str) and (len(value) > LONGEST_LABEL or value.rstrip().endswith("."))
    is_sentence = len(pair.label) > 2 * LONGEST_LABEL or (pair.label.endswith(".") and len(pair.label) > 12)
    return not (is_blank(value) or is_remark or is_sentence)


def _is_yes_or_no(value: object) -> bool:
    return not looks_numeric(value) and bool(words.meaning("choices", name_of(value), ("yes", "no")))


def _could_be_value(name: str, value: object) -> bool:
    """Not a remark, such as the templates have there."""
    if name == "Criteria":
        return bool(words.meaning("choices", str(value).partition(",")[0]))
    return looks_numeric(value) or has_date([value]) or (isinstance(value, str) and _suits(name, value))


def _second_value(name: str, pair: Pair) -> list[Label]:
    second = pair.further
    if not _could_be_value(name, second.value) or second.value == pair.entry.value:
        return []
    shown, first = name_of(second.value), name_of(pair.entry.value)
    text = f"{name} has a second value, {quoted(shown)}, beside {quoted(first)}."
    assert second.cell
    return [
        Label(f"{name} {shown}", second.cell, error(text, "A setting has one value: keep one.", second.cell))
    ]


def _doubt_label(pair: Pair) -> Message | None:
    """A label with a number, or with yes or no, looks like a setting to whoever wrote it."""
    label, value = pair.label, pair.entry.value
    column = headers.column_named(label) if len(label) > 2 else None
    is_limit = column in COLUMNS and column not in ("Job", "Product", "Machine")
    is_title = (column and not is_limit) or _mentions_title(label)
    is_dated_limit = has_date([value]) and (is_limit or bool(concepts_in(label) & LIMITING))
    is_of_plan = (
        is_limit or bool(concepts_in(label) & (LIMITING | OF_PLAN)) or words.meaning("not_yet", label)
    )
    is_now = words.key(label) in ("today", "now", "currenttime", "currentday") and not has_date([value])
    is_rule = _is_yes_or_no(value) or (looks_numeric(value) and not is_title)
    first, *rest = label.lower().split() or [""]
    instructs = (first == "no" and bool(rest)) or any(
        words.meaning("instructions", word) for word in (first, *rest)
    )
    if not (
        is_dated_limit or is_now or (is_rule and (is_of_plan or instructs or "process" in concepts_in(label)))
    ):
        return None
    text = f"{quoted(label)} looks like a setting, but is none, so {quoted(name_of(value))} would not count."
    if "begin" in concepts_in(label) and not is_limit:
        return error(text, "If the plan begins then, write Start, with the date and time.", pair.entry.cell)
    if is_now:
        return error(text, FROM_NOW, pair.entry.cell)
    remedy = (
        f"{column} is a column: give it for each job instead."
        if is_limit
        else "The reference lists all settings."
    )
    return error(text, remedy, pair.entry.cell)


def _mentions_title(label: str) -> bool:
    if concepts_in(label) & {"count", "wait", "setup", "capacity"}:
        return concepts_in(label) == {"count", "Job"}
    if concepts_in(label) & {"id", "record", "customer", "total"} or len(label) > LONGEST_LABEL:
        return True
    return any(words.meaning("titles", word) for word in label.split())


def _suits(name: str, text: str) -> bool:
    """Whether "name: text" in one cell is a setting, and not a title such as "Order: 4711"."""
    setting = SETTINGS[name]
    if words.meaning("units" if name == "Time unit" else "choices", text, setting.choices):
        return True
    return setting.form != "choice" and (name == "Criteria" or bool(re.match(r"\s*\d", text)))


def _slip_for(label: str, value: object) -> str | None:
    """The setting that a label is close to. "Machine | Saw" is a title, though it is close to Machines."""
    is_machine = headers.column_named(label) == "Machine" and not looks_numeric(value)
    if is_blank(value) or len(label) > 30 or is_machine:
        return None
    return words.nearest(label, (name for name in SETTINGS if name not in EVERYDAY_LABELS))
