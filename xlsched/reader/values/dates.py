"""Dates and times of day as people type them."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from xlsched.reader.values.numbers import AmbiguousError, UnreadableError, plain_text, span_of
from xlsched.schema import words

_TIME = r"(\d{1,2})(?:[:h]([0-5]\d)?(?::([0-5]\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.?m\.?|uhr)?"
_WITH_TIME = re.compile(
    rf"(.*\d[.日]?)(?:t|,? |,? at )(?=\d{{1,2}}(?:[:h]| ?[ap]\.?m))({_TIME}) ?(z|utc|[+-]\d\d:?\d\d)?"
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/.年]) ?(\d{1,2}) ?(?:\2|月) ?(\d{1,4})[.日]?")
_NO_DATE = re.compile(
    r"""\s*(
      9999\D?12\D?31 | \d\d\D\d\d\D9999                                      # the last day there is
    | 0+\D0+\D0+ | 0{8} | 0001\D01\D01                                       # zeros
    | 1900\D0?1\D0?[01] | 0?[01]\D0?[01]\D1900 | 1899\D12\D3[01]             # Excel's day zero
    )([ T][\d:.]+)?\s*""",
    re.VERBOSE,
)
WRITE_ISO = "Enter it as a date, or write it as 2027-03-04."


def seconds_in(text: str) -> int | None:
    """A time of day such as 8:30, 5 pm or 24:00, in seconds. The text must be plain."""
    found = re.fullmatch(_TIME, text)
    if not found:
        return None
    hours, minutes, seconds = (int(part or 0) for part in found.groups()[:3])
    if found[4]:
        hours = hours % 12 + 12 * (found[4] == "p") if 1 <= hours <= 12 else 99
    total = 3600 * hours + 60 * minutes + seconds
    return total if total <= 86_400 else None


def _day_and_time(text: str) -> tuple[str, str | None, str | None]:
    found = _WITH_TIME.fullmatch(text) if len(text) < 60 else None
    day = found[1] if found else text[:60]
    first, _, rest = day.partition(" ")
    if words.meaning("weekdays", first) and not words.meaning("months", first):
        day = rest
    return (day, found[2], found[7]) if found else (day, None, None)


def is_day_first(values: Iterable[object]) -> bool | None:
    """Whether these texts put the day before the month, if any of them shows it and none the opposite."""
    orders = set()
    for text in {value for value in values if type(value) is str and len(value) < 60}:
        found = _NUMERIC.fullmatch(_day_and_time(plain_text(text))[0])
        if found and len(found[1]) <= 2 and (12 < int(found[1]) <= 31) != (12 < int(found[3]) <= 31):
            orders.add(int(found[1]) > 12)
    return orders.pop() if len(orders) == 1 else None


def date_in(text: str, day_first: bool | None) -> date | None:
    """A date, or a datetime if the text has a time of day; None if it is neither. The text must be plain."""
    day, clock, zone = _day_and_time(text)
    parts = _numeric(day, day_first) or _with_month_name(day)
    if parts is None:
        return None
    year, month, number = parts
    if 1300 <= year < 1500:
        raise UnreadableError("which is not a Gregorian date", WRITE_ISO)
    if zone and re.search("[1-9]", zone):
        raise UnreadableError("which has a time zone", "Enter the local time, without the zone.")
    seconds = seconds_in(clock.strip()) if clock else 0
    try:
        found = date(year + (2000 if year < 100 else 0), month, number)
        if seconds is not None and 1900 < found.year < 9000:
            return datetime.combine(found, time()) + timedelta(seconds=seconds) if clock else found
    except ValueError:
        pass
    raise UnreadableError("but there is no such date", WRITE_ISO)


def _numeric(text: str, day_first: bool | None) -> tuple[int, int, int] | None:
    found = _NUMERIC.fullmatch(text)
    if not found:
        return None
    first, second, third = int(found[1]), int(found[3]), int(found[4])
    if len(found[1]) == 4 or found[2] == "年":
        return first, second, third
    if len(found[4]) not in (2, 4):
        return None
    # Wherever dots are used, the day comes first.
    day_first = True if day_first is None and found[2] == "." else day_first
    if day_first is None and first != second:
        remedy = (
            "Add (dd/mm/yyyy) or (mm/dd/yyyy) to its header, or to Read as on the result's Columns sheet."
        )
        raise AmbiguousError("which does not show whether the day or the month comes first", remedy)
    return (third, second, first) if day_first else (third, first, second)


def _with_month_name(text: str) -> tuple[int, int, int] | None:
    names, numbers = re.findall(r"[^\W\d_]+", text), re.findall(r"\d+", text)
    names = [name for name in names if name not in ("de", "of", "st", "nd", "rd", "th", "er")]
    month = words.meaning("months", names[0]) if len(names) == 1 and len(numbers) == 2 else None
    if month is None:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return (
        (int(year), list(words.synonyms("months")).index(month) + 1, int(day))
        if len(day) < 3 and len(year) < 5
        else None
    )


def date_of(value: object) -> date | None:
    """A date cell. At midnight it counts as a date without a time of day, because files do not tell them apart."""
    if not isinstance(value, date) or value.year in (1899, 1900, 1904):
        return None
    if not isinstance(value, datetime):
        return value
    rounded = (value + timedelta(milliseconds=500 * (value.year < 9999))).replace(microsecond=0, tzinfo=None)
    return rounded.date() if rounded.time() == time() else rounded


def beginning(day: date) -> datetime:
    return day if isinstance(day, datetime) else datetime.combine(day, time())


def time_of_day(value: object) -> int | None:
    """In seconds, of a time cell or of a text such as 8:30 or 5 pm. A plain number is none."""
    if isinstance(value, str):
        return None if value.strip().isdigit() else seconds_in(plain_text(value))
    span = span_of(value)
    return round(span.parts[0][0]) if span and 0 <= span.parts[0][0] <= 86_400 else None


def at_time(day: object, clock: object) -> object:
    """A date, as a cell or as text, with the time of day from another cell. Anything else stays as it is."""
    seconds = time_of_day(clock)
    if seconds is None:
        return day
    # As text, which unlike a date cell can tell 0:00 from no time of day.
    shown = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(day, str):
        return f"{day} {shown}" if day.strip() and _day_and_time(plain_text(day))[1] is None else day
    return f"{whole} {shown}" if type(whole := date_of(day)) is date else day


def is_no_date(value: object) -> bool:
    """An ERP system's stand-in for a blank: the last day of the year 9999, or day zero."""
    if isinstance(value, date):
        return value.year == 9999
    return value == 99991231 or (isinstance(value, str) and bool(_NO_DATE.fullmatch(value)))


def from_digits(number: float) -> date | None:
    """The date that is written as 20270302."""
    if not 19_900_000 < number < 21_000_000 or number % 1:
        return None
    try:
        return date(int(number) // 10_000, int(number) // 100 % 100, int(number) % 100)
    except ValueError:
        return None


def is_like_serial(number: float) -> bool:
    """Excel's numbers for the years 2009 to 2064."""
    return 40_000 < number < 60_000


def is_like_unix_time(number: float) -> bool:
    """The seconds or milliseconds since 1970 for the same years."""
    return 1.23e9 < number < 3e9 or 1.23e12 < number < 3e12


def from_serial(number: float) -> datetime:
    return datetime(1899, 12, 30) + timedelta(seconds=round(86_400 * number))


def day_first_in(pattern: str) -> bool | None:
    """Of a pattern such as dd/mm/yyyy; None for any other text."""
    found = re.fullmatch(r"(?i)(dd?\Wmm?|mm?\Wdd?)\Wy{2,4}( .*)?", pattern.strip())
    return found[1][0] in "dD" if found else None
