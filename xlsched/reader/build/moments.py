"""Dates as exports write them: as plain numbers, and with stand-ins for "no date"."""

from dataclasses import replace
from datetime import datetime, time, timedelta

from xlsched.model.messages import counted, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values import dates
from xlsched.reader.values.glance import has_date, is_plain_number, rough_number
from xlsched.reader.values.text import name_of

NEAR_START = timedelta(days=3 * 366)
VERY_NEAR_START = timedelta(days=120)
"""In minutes or seconds, a plan of a few weeks has numbers like Excel's for dates, but not all so close."""


def as_dates(sheet: Sheet, name: str, column: Column, start: datetime | None, unit: str | None) -> Column:
    """`start` and `unit` are the sheet's, if it states them. Numbers become dates only if all of them can."""
    column = _without_stand_ins(sheet, name, column)
    reach = VERY_NEAR_START if unit in ("minutes", "seconds") else NEAR_START
    first = next(filter(is_plain_number, profile(column).sample), None)
    if column.measure.unit or _date_from(first, start, reach) is None:
        return column
    converted = {
        value: _date_from(value, start, reach) for value in set(column.values) if is_plain_number(value)
    }
    if None in converted.values():
        return column
    text = f"{name} is the number {quoted(first)}, but looks like a date, and was read as {name_of(converted[first])}."
    cell = column.cell(column.values.index(first))
    sheet.say("warning", text, "To end this warning, enter the column as dates.", cell)
    return replace(column, values=[converted.get(value, value) for value in column.values])


def _date_from(value: object, start: datetime | None, reach: timedelta) -> datetime | None:
    number = rough_number(value) or 0
    if day := dates.from_digits(number):
        return dates.beginning(day)
    if start and dates.is_like_serial(number) and abs(dates.from_serial(number) - start) < reach:
        return dates.from_serial(number)
    return None


def _without_stand_ins(sheet: Sheet, name: str, column: Column) -> Column:
    distinct = set(column.values)
    stand_ins = {value for value in distinct if dates.is_no_date(value)}
    # A zero in a date format reaches us as midnight, and means no date only among dates.
    if time() in distinct and has_date(distinct):
        stand_ins.add(time())
    if not stand_ins:
        return column
    rows = [row for row, value in enumerate(column.values) if value in stand_ins]
    text = (
        f"{name} is taken to be blank in {counted(len(rows), 'row')}, where it holds a stand-in for no date."
    )
    sheet.say("note", text, "", column.cell(rows[0]))
    return replace(column, values=["" if value in stand_ins else value for value in column.values])
