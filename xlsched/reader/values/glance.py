"""What a cell looks like, for telling tables and columns apart. Nothing here is exact enough to plan with."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from xlsched.model.calendar import SECONDS
from xlsched.reader.values import dates, numbers
from xlsched.reader.values.numbers import UnreadableError


def rough_number(value: object) -> float | None:
    """A length of time counts in seconds."""
    try:
        if isinstance(value, str):
            return _in_text(value)
        if isinstance(value, int | float | Fraction | Decimal) and not isinstance(value, bool):
            return float(value)
        return _seconds(numbers.span_of(value))
    except (UnreadableError, OverflowError):
        return None


@lru_cache(maxsize=100_000)
def _in_text(text: str) -> float | None:
    if text.isascii() and text[:1].isalpha() and not text.startswith("PT"):
        return None
    plain = numbers.plain_text(text[:60])
    number = numbers.number_in(plain, ".")
    return _seconds(numbers.span_in(plain, ".")) if number is None else number


def _seconds(span: numbers.Span | None) -> float | None:
    return float(sum(amount * SECONDS[unit] for amount, unit in span.parts)) if span else None


def looks_numeric(value: object) -> bool:
    return rough_number(value) is not None


def is_span(value: object) -> bool:
    """A length of time that names its own unit, as `1:30` or `90 min`."""
    return looks_numeric(value) and not is_plain_number(value)


def is_plain_number(value: object) -> bool:
    """A number that names no unit in its text."""
    if isinstance(value, str):
        try:
            return numbers.number_in(numbers.plain_text(value[:60]), ".") is not None
        except UnreadableError:
            return False
    return isinstance(value, int | float | Fraction | Decimal) and not isinstance(value, bool)


def rough_date(value: object) -> date | None:
    """With the day first, if that is open."""
    if not isinstance(value, str):
        return dates.date_of(value)
    if len(value) <= 5:
        return None
    for day_first in (True, False):
        try:
            return dates.date_in(numbers.plain_text(value), day_first)
        except UnreadableError:
            continue
    # Written as a date, though there is no such day.
    return date.min


def has_date(values: Iterable[object]) -> bool:
    distinct = {value for value in values if isinstance(value, str | date)}
    return any(rough_date(value) and not dates.is_no_date(value) for value in distinct)
