"""Reads the Calendar sheet."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from xlsched.model.calendar import DAY, Shift, WorkingHours, is_like_overtime, overlaps
from xlsched.model.outcome import Cell, Sheet
from xlsched.reader.build.columns import parser_for
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.parser import Parser, Timing, complaint
from xlsched.reader.findings import IN_COLUMNS, question
from xlsched.reader.tables.profile import is_yes
from xlsched.reader.values import dates, numbers
from xlsched.reader.values.glance import rough_date, rough_number
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.text import is_gap, name_of, tidy
from xlsched.schema import words
from xlsched.schema.side_sheets import OVERTIME, SIDE_SHEETS
from xlsched.schema.table import Shifts

WEEKDAYS = list(words.synonyms("weekdays"))
HOURS, BREAK = ("From", "To"), ("Break from", "Break to")
DAY_FIELD = SIDE_SHEETS["Calendar"].columns[0]
LONGEST_NIGHT = 16 * 3600
MOST_OVERRULED = 3
"""So many are named. A calendar that lists every date would have one for each holiday."""


class Row(NamedTuple):
    """Without a shift, the days are closed."""

    number: int
    days: list[int | date]
    shift: Shift | None


def calendars_in(side: Frame, sheet: Sheet) -> dict[str, Shifts]:
    """By name, in lower case. Empty if the sheet is, or has errors."""
    if not side.size:
        return {}
    log, side = Sheet(sheet.name), _with_one_day_column(side)
    fields = (each for each in SIDE_SHEETS["Calendar"].columns if each.name in (*HOURS, *BREAK))
    parsers = {
        each.name: Parser(each, side.values_of(each.name), Timing(), side.table.grid) for each in fields
    }
    parsers["Day"] = parser_for(DAY_FIELD, side.columns["Day"], Timing(), side.table.grid)
    names = side.filled("Name")
    rows: dict[str, list[Row]] = {}
    spellings: dict[str, str] = {}
    for number, cells in enumerate(zip(side.values_of("Name"), side.values_of("Shift"))):
        name, shift = ("" if is_gap(value) else tidy(name_of(value)) for value in cells)
        own = _rows(side, number, parsers, log)
        # A shift's hours are the plant's too.
        for owner in dict.fromkeys([name, shift or name]):
            spellings.setdefault(owner.casefold(), owner)
            rows.setdefault(owner.casefold(), []).extend(own)
    calendars = {key: _shifts(side, spellings[key], own, log) for key, own in rows.items()}
    if not log.has_errors and not any(each.hours.is_ever_open for each in calendars.values()) and not names:
        remedy = "Add a row such as Mon-Fri, 8:00, 16:00."
        log.say("error", "The Calendar has no working hours.", remedy, side.columns["Day"].cell(0))
    sheet.messages += log.messages
    return {} if log.has_errors else calendars


def _with_one_day_column(side: Frame) -> Frame:
    """Weekly and dated rows may be mixed, with a column for each. A row that is marked Closed has no hours."""
    if dated := side.filled("Date"):
        pairs = zip(side.values_of("Day"), dated.values)
        days = [day if rough_date(date) is None else date for day, date in pairs]
        side = side.with_columns(
            {"Day": replace(side.filled("Day") or dated, values=days, measure=dated.measure)}
        )
    for name in (*HOURS, *BREAK) if side.has_any("Closed") else ():
        pairs = zip(side.values_of(name), side.values_of("Closed"))
        side = side.with_values(
            name, ["" if is_yes(closed) else value for value, closed in pairs], side.columns["Closed"]
        )
    return side


def _shifts(side: Frame, name: str, rows: Sequence[Row], log: Sheet) -> Shifts:
    shifts: dict[int | date, list[Shift]] = {}
    cells: dict[date | None, Cell] = {None: (side.filled("Name") or side.columns["Day"]).cell(rows[0].number)}
    for number, days, shift in rows:
        cells |= {day: side.columns["Day"].cell(number) for day in days if isinstance(day, date)}
        for day in days if shift else ():
            assert shift
            if overlaps(shift, shifts.setdefault(day, [])) and not side.has_any("Shift"):
                text = "These hours overlap another row's for the same day. The day has the hours of both."
                remedy = "For a break, give the hours before it and those after it a row each."
                log.say("warning", text, remedy, side.columns["From"].cell(number))
            shifts[day].append(shift)
    _doubt_closed_dates(side, rows, log)
    shifts |= {day: [] for row in rows if not row.shift for day in row.days}
    weekdays = {day: own for day, own in shifts.items() if isinstance(day, int)}
    special = {day: own for day, own in shifts.items() if isinstance(day, date)}
    for day, own in special.items():
        if is_like_overtime(own, weekdays.get(day.weekday(), ())):
            log.say("error", *OVERTIME, cells[day])
    return Shifts(name, WorkingHours(weekdays, special), cells)


def _doubt_closed_dates(side: Frame, rows: Sequence[Row], log: Sheet) -> None:
    """A closed day stays closed, which is plain within a range of days, but not for a date with a row of its own."""
    days = side.columns["Day"]
    closing = {day: row.number for row in rows if not row.shift for day in row.days if isinstance(day, date)}
    overruled = [row for row in rows if row.shift and len(row.days) == 1 and row.days[0] in closing]
    for number, (day,), _ in overruled[:MOST_OVERRULED]:
        assert isinstance(day, date)
        sheet, ref = days.cell(closing[day])
        text = f"These hours are not used, because {sheet}!{ref} closes {day}."
        remedy = "To work then, delete that row. A scenario can open a day that a Calendar row without hours closes."
        log.say("warning", text, remedy, days.cell(number))


def _rows(side: Frame, number: int, parsers: dict[str, Parser], log: Sheet) -> list[Row]:
    """Two, if it has a break."""
    try:
        days = _days(side.columns["Day"].values[number], parsers["Day"])
    except UnreadableError as error:
        _refuse(side, "Day", number, error, log)
        days = []
    shift, pause = (_hours(side, names, number, parsers, log) for names in (HOURS, BREAK))
    if shift is None:
        return [Row(number, days, None)]
    since, to = shift
    is_whole_date = to - since == DAY and any(isinstance(day, date) for day in days)
    is_said = side.columns["To"].is_said or rough_number(side.columns["To"].values[number]) in (24, DAY)
    if not is_said and (is_whole_date or (to > DAY and DAY > to - since > LONGEST_NIGHT)):
        text = f"To is not after From, so this shift would run overnight for {(to - since) / 3600:g} hours."
        remedy = f"Write 16:00 for the afternoon, or nothing for a closed day. If it is right, choose To {IN_COLUMNS}."
        log.messages.append(question(text, remedy, side.columns["To"], place=side.columns["To"].cell(number)))
    if pause is None:
        return [Row(number, days, shift)]
    stops, resumes = (time + DAY * (pause[0] < since) for time in pause)
    if resumes > to:
        log.say(
            "error", "The break lies outside its shift.", "Correct it.", side.columns[BREAK[0]].cell(number)
        )
    return [Row(number, days, own) for own in ((since, stops), (resumes, to)) if own[0] < own[1]]


def _hours(
    side: Frame, names: tuple[str, str], number: int, parsers: dict[str, Parser], log: Sheet
) -> Shift | None:
    """From and to, in seconds of the day on which they begin."""
    times: list[int | None] = []
    for name in names:
        value = side.columns[name].values[number] if name in side.columns else ""
        try:
            times.append(None if parsers[name](value) is None else _second_of_day(value))
            if len(times) == 2 and times.count(None) == 1:
                raise UnreadableError(
                    f"but both {names[0]} and {names[1]} are needed", "Fill in both, or neither."
                )
        except UnreadableError as error:
            _refuse(side, name, number, error, log)
            return None
    since, to = times
    return None if since is None or to is None else (since, to if to > since else to + DAY)


def _refuse(side: Frame, name: str, row: int, error: UnreadableError, log: Sheet) -> None:
    column = side.columns.get(name)
    value, cell = (column.values[row], column.cell(row)) if column else ("", side.columns["Day"].cell(row))
    log.say("error", complaint(name, value, error), error.remedy, cell)


def weekdays_in(value: object) -> list[str]:
    """Of a cell under Day. None if it has a date or a mistake."""
    try:
        days = _days(value, Parser(DAY_FIELD, [value], Timing(), None))
    except UnreadableError:
        return []
    weekdays = [WEEKDAYS[day] for day in days if isinstance(day, int)]
    return weekdays if len(weekdays) == len(days) else []


def _days(value: object, parser: Parser) -> list[int | date]:
    def one(text: object) -> int | date | None:
        weekday = words.meaning("weekdays", text)
        day = None if weekday else parser.day(text)
        return WEEKDAYS.index(weekday) if weekday else day and dates.beginning(day).date()

    if (single := one(value)) is not None:
        return [single]
    days: list[int | date] = []
    for part in re.split(r"[,;&+]| and ", name_of(value)):
        ends = (
            [one(part)] * 2
            if one(part) is not None
            else [one(end) for end in re.split(r" - | to |\.\.|[–—]", part)]
        )
        ends = ends if len(ends) == 2 else [one(end) for end in part.split("-")]
        first, last = ends if len(ends) == 2 else (None, None)
        if isinstance(first, int) and isinstance(last, int):
            days += [(first + step) % 7 for step in range((last - first) % 7 + 1)]
        elif isinstance(first, date) and isinstance(last, date) and 0 <= (last - first).days < 4000:
            days += [first + timedelta(step) for step in range((last - first).days + 1)]
        else:
            raise UnreadableError(
                "which is no weekday, range or date", "Write such as Mon, Mon-Fri or 2027-12-25."
            )
    return days


def _second_of_day(value: object) -> int | None:
    seconds: float | None
    if isinstance(value, str):
        text = numbers.plain_text(value)
        if text in ("closed", "off", "holiday"):
            return None
        seconds = dates.seconds_in(re.sub(r"^(\d\d?)[.,](00|15|30|45)$", r"\1:\2", text))
    elif span := numbers.span_of(value):
        seconds = float(span.parts[0][0])
    elif isinstance(value, float) and value > 1 and round(100 * value) % 100 in (15, 30, 45):
        raise UnreadableError(
            "which could be hours and minutes, or hours with decimals", "Write such as 8:30."
        )
    elif isinstance(value, int | float):
        # A time that has lost its format is a part of a day; any other number counts hours.
        seconds = value * (DAY if 0 < value < 1 else 3600)
    else:
        seconds = None
    if seconds is None or not 0 <= seconds <= DAY:
        raise UnreadableError("which is not a time of day", "Write such as 8:00 or 16:30.")
    return round(seconds)
