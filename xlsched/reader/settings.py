"""The values of a sheet's settings."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from xlsched.model.calendar import DAY
from xlsched.reader import headers
from xlsched.reader.frame import Entry, Frame
from xlsched.reader.numbers import UnreadableError
from xlsched.reader.values import Parser, Timing, complaint, is_plain_number, name_of
from xlsched.schema.fields import Field
from xlsched.schema.table import Table

LONGEST_LIMIT = 7 * DAY


def parsed(field: Field, entry: Entry, timing: Timing, frame: Frame | None) -> Any:
    unit, grid = headers.split(entry.label).unit, frame.grid if frame and entry.cell else None
    if field.name == "Time limit":
        field, timing = replace(field, form="duration"), Timing("seconds")
    value = Parser(field, [entry.value], timing, grid, unit)(entry.value)
    if value is not None and field.name == "Time limit" and not 0 < value <= LONGEST_LIMIT:
        raise UnreadableError(
            "which is out of range", f"Enter more than 0 seconds, and at most {LONGEST_LIMIT:,}."
        )
    if value is not None and field.name == "Hours per day" and not 0 < value <= 24:
        raise UnreadableError("which is out of range", "Enter more than 0, and at most 24.")
    if value == 0 and field.name == "Gantt step":
        raise UnreadableError("which is no step", "Enter more than 0, or leave it blank.")
    return value


def read_setting(
    table: Table, field: Field, entries: Mapping[str, Entry], timing: Timing, frame: Frame
) -> Any:
    entry, value = entries.get(field.name), None
    try:
        value = parsed(field, entry, timing, frame) if entry else None
    except UnreadableError as error:
        assert entry
        table.sheet.say("error", complaint(field.name, entry.value, error), error.remedy, entry.cell)
        table.refused.add((field.name, -1))
    if entry and value is not None:
        table.setting_cells[field.name] = entry.cell
        written = value if field.form in ("choice", "date") else entry.value
        shown = "a function" if callable(value) else name_of(written)
        if (unit := headers.split(entry.label).unit) and is_plain_number(written):
            shown += f" {unit}"
        table.sheet.understood(field.name, shown, entry.cell.ref if entry.cell else "option")
    elif field.required and (field.name, -1) not in table.refused:
        remedy = (
            f'Above the table, write {field.name} and beside it the value, or use --set "{field.name}=...".'
        )
        table.sheet.say(
            "error", f"The setting {field.name} is missing.", remedy, entry.cell if entry else None
        )
    elif field.default is not None:
        table.sheet.understood(field.name, str(field.default), "default")
    table.settings[field.name] = field.default if value is None else value
    return table.settings[field.name]
