"""Numbers and durations as people type them, made exact."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import NamedTuple

from xlsched.model.numbers import DECIMALS, Exact, ratio
from xlsched.reader.values.text import name_of
from xlsched.schema import words

LARGEST = 10**15

_SIGNS = str.maketrans(
    {
        "−": "-",
        "–": "-",
        "٫": ".",
        "٬": "'",
        "،": ",",
        "’": "'",
        **dict.fromkeys("\u200b\u200e\u200f\u202a\u202b\u202c\u061c\ufeff"),
    }
)
_NUMBER = re.compile(r"([+-]?) ?(\d[\d.,' ]*|[.,]\d+)(e[+-]?\d{1,3})?")
_CLOCK = re.compile(r"(-?)(?:(\d{1,5}) days?,? )?(\d{1,7}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?(?: ?h)?")
_WITH_UNIT = re.compile(r"(\d[\d.,]*|[.,]\d+) ?([^\W\d_]+)\.?[ ,]*")


class UnreadableError(ValueError):
    """Its text completes "Time is "x", ..."."""

    def __init__(self, text: str, remedy: str) -> None:
        super().__init__(text, remedy)
        self.text, self.remedy = text, remedy


class Span(NamedTuple):
    """A duration that names its own units: so many of each."""

    parts: tuple[tuple[Exact, str], ...]
    is_time_of_day: bool = False


def plain_text(text: str) -> str:
    """With Western digits and signs, and single spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", re.sub("[²³¹]", "^", text)).translate(_SIGNS)
        text = "".join(str(unicodedata.decimal(sign)) if sign.isdecimal() else sign for sign in text)
    return " ".join(text.split()).lstrip("'").lower()


def exact(number: float) -> tuple[Exact, bool]:
    """The number without float noise, and whether it had to be rounded. Thirds and seconds stay exact."""
    if not math.isfinite(number) or abs(number) >= LARGEST:
        raise UnreadableError("which is too large", "Use a larger unit.")
    if number == int(number):
        return int(number), False
    for parts in (10**DECIMALS, 3600):
        whole = round(number * parts)
        if abs(whole / parts - number) <= 1e-13 + 2e-14 * abs(number):
            return ratio(whole, parts), False
    whole = round(number * 10**DECIMALS)
    return ratio(whole, 10**DECIMALS), abs(whole / 10**DECIMALS - number) > 1e-10


def _readings(digits: str) -> dict[str, str]:
    """For each decimal mark with which these digits make sense, the number as Python writes it."""
    found = {}
    for mark, other in (".,", ",."):
        whole, _, part = digits.partition(mark)
        is_grouped = re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{other}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}", whole)
        if (whole.isdigit() or not whole or is_grouped) and (part.isdigit() or not part):
            found[mark] = f"{re.sub(r'[^0-9]', '', whole) or 0}.{part or 0}"
    return found


def decimal_mark(values: Iterable[object]) -> str | None:
    """The decimal mark that these texts show beyond doubt, if they show one."""
    marks = set()
    for text in {value for value in values if type(value) is str and len(value) < 40 and not value.isdigit()}:
        plain = plain_text(text)
        if number := re.fullmatch(r"[+-]?(\d[\d.,' ]*\d)(?: ?[^\W\d_]+)?", plain):
            readings = _readings(number[1])
            marks |= set(readings) if len(readings) == 1 else set()
    return marks.pop() if len(marks) == 1 else None


class AmbiguousError(UnreadableError):
    """The rest of the column may settle it."""


def number_in(text: str, mark: str | None) -> float | None:
    """None if the text is no number. It must be plain already."""
    found = _NUMBER.fullmatch(text) if len(text) < 60 else None
    readings = _readings(found[2].strip()) if found else {}
    if not found or not readings:
        return None
    if len(set(readings.values())) > 1 and mark is None:
        low, high = sorted(float(each) for each in readings.values())
        raise AmbiguousError(
            f"which could be {low:g} or {high:g}", "Enter it as a number, or without a thousands separator."
        )
    return float(found[1] + readings.get(mark or "", next(iter(readings.values()))) + (found[3] or ""))


def span_in(text: str, mark: str | None) -> Span | None:
    """`1:30`, `90 min`, `1 h 30 min` or `1h30`; None for anything else. The text must be plain."""
    # An .ods file's durations come as PT26H00M00S.
    text = re.sub(r"^(-?)pt(\d+)h(\d\d)m([\d.]+)s$", r"\1\2:\3:\4", text)
    if clock := _CLOCK.fullmatch(text):
        sign, days, hours, minutes, seconds = clock.groups("0")
        total = (
            3600 * (24 * int(days) + int(hours))
            + 60 * int(minutes)
            + round(Fraction(seconds.replace(",", ".")), 3)
        )
        return Span(((ratio(-total if sign else total, 1), "seconds"),), is_time_of_day=int(hours) < 24)
    text = re.sub(r"^(\d+ ?h) ?([0-5]\d)$", r"\1 \2 min", text)
    if len(text) > 60 or not text or _WITH_UNIT.sub("", text):
        return None
    parts = []
    for digits, name in _WITH_UNIT.findall(text):
        amount, unit = number_in(digits, mark), words.meaning("units", name)
        if amount is None or unit is None:
            return None
        parts.append((exact(amount)[0], unit))
    return Span(tuple(parts))


def span_of(value: object) -> Span | None:
    """A cell formatted as a time. Past 24 hours, some come as a date near the workbook's epoch."""
    is_time_of_day = isinstance(value, time)
    if isinstance(value, time):
        value = datetime.combine(date.min, value.replace(tzinfo=None)) - datetime.min
    elif isinstance(value, date) and value.year in (1899, 1900, 1904):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        epoch = datetime(1899, 12, 31 if datetime(1899, 12, 31) <= moment < datetime(1900, 3, 1) else 30)
        value = moment - (datetime(1904, 1, 1) if value.year == 1904 else epoch)
    if not isinstance(value, timedelta):
        return None
    seconds = value.total_seconds()
    amount = round(seconds) if abs(seconds - round(seconds)) < 0.002 else ratio(round(1000 * seconds), 1000)
    return Span(((amount, "seconds"),), is_time_of_day)


def with_unit(number: object, unit: str) -> str:
    """As text. Three decimals are padded, or they could pass for thousands."""
    if isinstance(number, float):
        number = re.sub(r"(\.\d{3})$", r"\g<1>0", name_of(float(number)))
    return f"{number} {unit}"
