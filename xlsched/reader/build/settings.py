"""The values of a sheet's settings."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from xlsched.model.calendar import DAY
from xlsched.model.numbers import show
from xlsched.model.replanning.agenda import Tolerance, Wish
from xlsched.reader.build.parser import Parser, Timing, complaint, unit_shown
from xlsched.reader.build.replanning import READERS
from xlsched.reader.tables.settings import unit_added
from xlsched.reader.tables.table import Entry
from xlsched.reader.values import dates, headers
from xlsched.reader.values.glance import is_plain_number
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.text import name_of
from xlsched.schema.fields import Field, Form
from xlsched.schema.replanning import EVERYDAY_LABELS
from xlsched.schema.table import Table

LONGEST_LIMIT = 7 * DAY


def parsed(field: Field, entry: Entry, timing: Timing, grid: Grid | None) -> Any:
    measure = headers.split(entry.label).measure
    unit, day_first = measure.unit, dates.day_first_in(measure.label)

    def read(form: Form, own: Timing) -> Any:
        is_in_percent, source = "%" in entry.label, grid if entry.cell else None
        parser = Parser(
            replace(field, form=form),
            [entry.value],
            own,
            source,
            unit,
            day_first=day_first,
            is_in_percent=is_in_percent,
        )
        return parser(entry.value)

    if field.name in READERS:
        return READERS[field.name](entry, timing, read)
    value = read("duration", Timing("seconds")) if field.name == "Time limit" else read(field.form, timing)
    if value is not None and field.name == "Time limit" and not 0 < value <= LONGEST_LIMIT:
        raise UnreadableError(
            "which is out of range", f"Enter more than 0 seconds, and at most {LONGEST_LIMIT:,}."
        )
    if value is not None and field.name == "Hours per day" and not 0 < value <= 24:
        raise UnreadableError("which is out of range", "Enter more than 0, and at most 24.")
    if value == 0 and field.name == "Gantt step":
        raise UnreadableError("which is no step", "Enter more than 0, or leave it blank.")
    return value


def read_setting(table: Table, field: Field, entries: Mapping[str, Entry], timing: Timing, grid: Grid) -> Any:
    """Its value or its default, which the table gets too."""
    entry, value = entries.get(field.name), None
    try:
        value = parsed(field, entry, timing, grid) if entry else None
    except UnreadableError as error:
        assert entry
        _refuse(table, field.name, entry, error, is_replanned="Previous plan" in entries)
    cell = entry.cell if entry else None
    if entry and value is not None:
        table.setting_cells[field.name] = cell
        table.sheet.understood(field.name, _shown(field, entry, value), cell.ref if cell else "option")
    elif field.required and (field.name, -1) not in table.refused:
        remedy = (
            f'Above the table, write {field.name} and beside it the value, or use --set "{field.name}=...".'
        )
        table.sheet.say("error", f"The setting {field.name} is missing.", remedy, cell)
    elif field.default is not None:
        table.sheet.understood(field.name, str(field.default), "default")
    table.settings[field.name] = field.default if value is None else value
    return table.settings[field.name]


def _refuse(table: Table, name: str, entry: Entry, error: UnreadableError, *, is_replanned: bool) -> None:
    """A label such as Progress may stand in a book for another purpose."""
    text = complaint(name, entry.value, error)
    if name in EVERYDAY_LABELS and not is_replanned:
        table.sheet.say("warning", f"{text} It is not used.", error.remedy, entry.cell)
    else:
        table.sheet.say("error", text, error.remedy, entry.cell)
    table.refused.add((name, -1))


def _shown(field: Field, entry: Entry, value: object) -> str:
    """For the sheet Understood."""
    if callable(value):
        return "a function"
    if field.name == "Previous plan":
        return Wish(str(value), is_option=True).file_name
    if isinstance(value, Tolerance):
        return f"{show(100 * value.size)} %" if value.is_share else f"an amount of {show(value.size)}"
    written = value if field.form in ("choice", "date") else entry.value
    unit = unit_added(entry.label, field.name)
    if unit and is_plain_number(written) and not unit_shown(written):
        return f"{name_of(written)} {unit}"
    return name_of(written)
