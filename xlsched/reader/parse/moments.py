"""Dates as exports write them: as plain numbers, and with stand-ins for "no date"."""

from dataclasses import replace
from datetime import datetime, time, timedelta

from xlsched.model.messages import counted, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader.cells import dates
from xlsched.reader.cells.glance import has_date, is_plain_number, rough_number
from xlsched.reader.cells.text import is_gap, name_of
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Column

NEAR_START = timedelta(days=3 * 366)
FINE_UNITS = ("minutes", "seconds")
"""In these, a plan of a few weeks has numbers that look like Excel's for dates."""


def as_dates(sheet: Sheet, name: str, column: Column, start: datetime | None, unit: str | None) -> Column:
    """`start` and `unit` are the sheet's, if it states them."""
    column = _without_stand_ins(sheet, name, column)
    numbers = [value for value in profile(column).sample if is_plain_number(value)]
    if not numbers or column.measure.unit:
        return column
    is_fine = unit in FINE_UNITS and "date" not in column.concepts
    converted = (
        {
            value: _date_from(value, start, is_fine=is_fine)
            for value in set(column.values)
            if is_plain_number(value)
        }
        if _date_from(numbers[0], start, is_fine=is_fine)
        else {}
    )
    if not converted or None in converted.values():
        return column
    row = next(row for row, value in enumerate(column.values) if value in converted)
    written = column.values[row]
    text = f"{name} is the number {quoted(written)}, but looks like a date, and was read as {name_of(converted[written])}."
    sheet.say("warning", text, "To end this warning, enter the column as dates.", column.cell(row))
    return replace(column, values=[converted.get(value, value) for value in column.values])


def _date_from(value: object, start: datetime | None, *, is_fine: bool) -> datetime | None:
    number = rough_number(value) or 0
    if day := dates.from_digits(number):
        return dates.beginning(day)
    if start and not is_fine and dates.is_like_serial(number):
        moment = dates.from_serial(number)
        return moment if abs(moment - start) < NEAR_START else None
    return None


def _without_stand_ins(sheet: Sheet, name: str, column: Column) -> Column:
    """A zero in a date format reaches us as midnight, and means no date only among dates."""
    if (
        profile(column).is_numeric
        and not any(map(dates.is_no_date, profile(column).sample))
        and time() not in profile(column).sample
    ):
        return column
    stand_ins = {value for value in set(column.values) if not is_gap(value) and dates.is_no_date(value)}
    if time() in column.values and has_date(column.values):
        stand_ins.add(time())
    rows = [row for row, value in enumerate(column.values) if value in stand_ins] if stand_ins else []
    if not rows:
        return column
    text = (
        f"{name} is taken to be blank in {counted(len(rows), 'row')}, where it holds a stand-in for no date."
    )
    sheet.say("note", text, "", column.cell(rows[0]))
    return replace(column, values=["" if value in stand_ins else value for value in column.values])
