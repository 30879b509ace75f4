"""Reads the Calendar sheet."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from xlsched.model.calendar import DAY, Shift, WorkingHours
from xlsched.model.outcome import Sheet
from xlsched.reader.cells import dates, numbers
from xlsched.reader.cells.numbers import UnreadableError
from xlsched.reader.cells.text import is_blank, name_of
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.parse.values import Parser, Timing, complaint
from xlsched.schema import words
from xlsched.schema.side_sheets import SIDE_SHEETS

WEEKDAYS = list(words.synonyms("weekdays"))
LONGEST_NIGHT = 16 * 3600


def working_hours(side: Candidate, sheet: Sheet) -> WorkingHours | None:
    """None if the calendar is empty or has errors."""
    if not side.size:
        return None
    log, shifts, closed = Sheet(sheet.name), dict[int | date, list[Shift]](), set[int | date]()
    columns = SIDE_SHEETS["Calendar"].columns
    parsers = {
        each.name: Parser(each, side.columns[each.name].values, Timing(), side.table.grid) for each in columns
    }
    date_rows: dict[date, int] = {}
    for row in range(side.size):
        days, shift = _row(side, row, parsers, log)
        date_rows |= {day: row for day in days if isinstance(day, date)}
        closed |= set() if shift else set(days)
        for day in days if shift else ():
            assert shift
            if _overlaps(shift, shifts.setdefault(day, [])):
                text = "These hours overlap another row's for the same day. The day has the hours of both."
                log.say(
                    "warning",
                    text,
                    "For a break, give the hours before it and those after it a row each.",
                    side.columns["From"].cell(row),
                )
            shifts[day].append(shift)
    shifts |= {day: [] for day in closed}
    for row in sorted({row for day, row in date_rows.items() if _is_like_overtime(day, shifts)}):
        text = "A date's hours replace its weekday's, so the usual hours are not worked that day."
        remedy = "For overtime, give the date rows for its usual hours too."
        log.say("warning", text, remedy, side.columns["Day"].cell(row))
    if not log.has_errors and not any(shifts.values()):
        log.say(
            "error",
            "The Calendar has no working hours.",
            "Add a row such as Mon-Fri, 8:00, 16:00.",
            side.columns["Day"].cell(0),
        )
    sheet.messages += log.messages
    weekdays = {day: own for day, own in shifts.items() if isinstance(day, int)}
    special = {day: own for day, own in shifts.items() if isinstance(day, date)}
    return None if log.has_errors else WorkingHours(weekdays, special)


def _overlaps(shift: Shift, others: Sequence[Shift]) -> bool:
    return any(shift[0] < to and since < shift[1] for since, to in others)


def _is_like_overtime(day: date, shifts: Mapping[int | date, Sequence[Shift]]) -> bool:
    own, usual = shifts[day], shifts.get(day.weekday(), ())
    return bool(own and usual) and not any(_overlaps(shift, usual) for shift in own)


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
    else:
        # A time that has lost its format is a part of a day; any other number counts hours.
        seconds = (
            None
            if not isinstance(value, int | float) or is_blank(value)
            else value * (DAY if 0 < value < 1 else 3600)
        )
    if seconds is None or not 0 <= seconds <= DAY:
        raise UnreadableError("which is not a time of day", "Write such as 8:00 or 16:30.")
    return round(seconds)
