"""Reads the Calendar sheet."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from xlsched.model.calendar import DAY, Shift, WorkingHours, is_like_overtime, overlaps
from xlsched.model.outcome import Cell, Sheet
from xlsched.reader.cells import dates, numbers
from xlsched.reader.cells.numbers import UnreadableError
from xlsched.reader.cells.text import is_gap, name_of, tidy
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.parse.values import Parser, Timing, complaint
from xlsched.schema import words
from xlsched.schema.side_sheets import OVERTIME, SIDE_SHEETS
from xlsched.schema.table import Shifts

WEEKDAYS = list(words.synonyms("weekdays"))
LONGEST_NIGHT = 16 * 3600
MOST_OVERRULED = 3
"""So many are named. A calendar that lists every date would have one for each holiday."""


class Row(NamedTuple):
    """Without a shift, the days are closed."""

    number: int
    days: list[int | date]
    shift: Shift | None


def calendars_in(side: Candidate, sheet: Sheet) -> dict[str, Shifts]:
    """By name, in lower case. Empty if the sheet is, or has errors."""
    if not side.size:
        return {}
    log, grid, names = Sheet(sheet.name), side.table.grid, side.filled("Name")
    fields = (each for each in SIDE_SHEETS["Calendar"].columns if each.required)
    parsers = {each.name: Parser(each, side.columns[each.name].values, Timing(), grid) for each in fields}
    rows: dict[str, list[Row]] = {}
    spellings: dict[str, str] = {}
    for number in range(side.size):
        name = tidy(name_of(names.values[number])) if names and not is_gap(names.values[number]) else ""
        spellings.setdefault(name.casefold(), name)
        rows.setdefault(name.casefold(), []).append(Row(number, *_row(side, number, parsers, log)))
    calendars = {key: _shifts(side, spellings[key], own, log) for key, own in rows.items()}
    if not log.has_errors and not any(each.hours.is_ever_open for each in calendars.values()) and not names:
        remedy = "Add a row such as Mon-Fri, 8:00, 16:00."
        log.say("error", "The Calendar has no working hours.", remedy, side.columns["Day"].cell(0))
    sheet.messages += log.messages
    return {} if log.has_errors else calendars


def _shifts(side: Candidate, name: str, rows: Sequence[Row], log: Sheet) -> Shifts:
    shifts: dict[int | date, list[Shift]] = {}
    cells: dict[date | None, Cell] = {None: side.columns["Name" if name else "Day"].cell(rows[0].number)}
    for number, days, shift in rows:
        cells |= {day: side.columns["Day"].cell(number) for day in days if isinstance(day, date)}
        for day in days if shift else ():
            assert shift
            if overlaps(shift, shifts.setdefault(day, [])):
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
            log.say("warning", *OVERTIME, cells[day])
    return Shifts(name, WorkingHours(weekdays, special), cells)


def _doubt_closed_dates(side: Candidate, rows: Sequence[Row], log: Sheet) -> None:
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


def _row(
    side: Candidate, row: int, parsers: dict[str, Parser], log: Sheet
) -> tuple[list[int | date], Shift | None]:
    days, hours = list[int | date](), list[int | None]()
    for name, parser in parsers.items():
        value = side.columns[name].values[row]
        try:
            is_filled = parser(value) is not None
            if name == "Day":
                days = _days(value, parser)
            else:
                hours.append(_second_of_day(value) if is_filled else None)
            if len(hours) == 2 and hours.count(None) == 1:
                raise UnreadableError(
                    "but a shift needs both From and To", "Fill in both, or neither for a closed day."
                )
        except UnreadableError as error:
            log.say("error", complaint(name, value, error), error.remedy, side.columns[name].cell(row))
    since, to = [*hours, None, None][:2]
    if since is None or to is None:
        return days, None
    is_holiday = since == to and any(isinstance(day, date) for day in days)
    if is_holiday or (to < since and to + DAY - since > LONGEST_NIGHT):
        text = f"To is not after From, so this shift runs overnight for {(to + DAY - since) / 3600:g} hours."
        log.say(
            "warning",
            text,
            "Write 16:00 for the afternoon. Leave both blank for a closed day.",
            side.columns["To"].cell(row),
        )
    return days, (since, to if to > since else to + DAY)


def weekdays_in(value: object) -> list[str]:
    """Of a cell under Day. None if it has a date or a mistake."""
    try:
        days = _days(value, Parser(SIDE_SHEETS["Calendar"].columns[0], [value], Timing(), None))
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
