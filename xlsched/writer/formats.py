"""The number format and the width of a table's columns."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from typing import Any, NamedTuple

from xlsched.model.calendar import SHORT_UNITS
from xlsched.writer import paper
from xlsched.writer.text import text_width

NARROWEST_COLUMN, WIDEST_COLUMN = 5, 60

USUAL_TEXT, NARROWEST_TEXT = 18, 10
"""To fit the paper, a column of text may be wrapped at so many characters."""

DATE_FORMAT, BRIEF_DATE = "ddd yyyy-mm-dd hh:mm", "ddd d mmm hh:mm"


class Column(NamedTuple):
    header: str
    values: Sequence[Any]
    number_format: str | None = None
    width: float | None = None
    unit: str | None = None
    """Shown after each number, by its format."""
    is_money: bool = False


class Look(NamedTuple):
    """Text has no number format. `width` is what the column needs."""

    number_format: str | None
    width: float


def number_format_of(values: Sequence[object]) -> str:
    """As many decimals as the numbers have, up to four; more for tiny ones."""
    parts = {abs(value) for value in values if type(value) is float and math.isfinite(value) and value % 1}
    most = 6 if parts and min(parts) < 0.001 else 4
    decimals = next(
        (count for count in range(most + 1) if all(abs(round(part, count) - part) < 1e-9 for part in parts)),
        most - 2,
    )
    return "#,##0" + "." * bool(decimals) + "0" * decimals


def with_unit_format(number_format: str, unit: str) -> str:
    """Units are shortened, so that they suit 1 too."""
    words = ((SHORT_UNITS | {"days": "d", "weeks": "wk"}).get(word, word) for word in unit.split())
    return f'{number_format} "{" ".join(words)}"'


def date_format_of(value: object) -> str:
    if isinstance(value, datetime) and value.time() != time():
        return "yyyy-mm-dd hh:mm"
    return "yyyy-mm-dd" if isinstance(value, date) else "[h]:mm"


def look_of(column: Column, shows_seconds: bool) -> Look:
    values = [value for value in column.values if value is not None]
    kinds = set(map(type, values))
    are_dates = kinds == {datetime} or (kinds == {date} and column.number_format is not None)
    if values and kinds <= {int, float}:
        look = _of_numbers(column, values)
    elif are_dates and column.number_format != "General":
        look = _of_dates(column, values, shows_seconds)
    else:
        look = _of_texts(column, values, has_text=str in kinds)
    width = max(look.width + 1, _longest_word(column.header) + 2, NARROWEST_COLUMN)
    return Look(look.number_format, min(WIDEST_COLUMN, width))


def _of_numbers(column: Column, values: Sequence[float]) -> Look:
    number_format = column.number_format or number_format_of(values)
    decimals = len(number_format.partition(".")[2]) + 3 * ("%" in number_format)
    if number_format == "General":
        decimals = 4
    width = max(len(f"{value:,.{decimals}f}") for value in (min(values), max(values))) + 0.3
    # Excel would show a long whole number, such as a part number, with an exponent.
    if number_format == "General" and width > 16 and all(value % 1 == 0 for value in values):
        number_format = "0"
    if column.unit:
        number_format = with_unit_format(number_format, column.unit)
        width += 0.3 + 0.9 * len(number_format.split('"')[1])
    return Look(number_format, width)


def _of_dates(column: Column, values: Sequence[Any], shows_seconds: bool) -> Look:
    number_format = column.number_format or DATE_FORMAT
    if shows_seconds and not column.number_format and any(value.second for value in values):
        number_format += ":ss"
    are_days = type(values[0]) is date
    return Look(number_format, 0.97 * len(number_format) + are_days)


def _of_texts(column: Column, values: Sequence[Any], *, has_text: bool) -> Look:
    """Also of values of several types. Only the longest are measured."""
    texts = {date_format_of(value) if isinstance(value, date) else str(value) for value in values}
    longest = sorted(texts, key=len)[-30:]
    width = max((text_width(text[:200]) + 2 for text in longest), default=0)
    if any("\n" in text for text in longest):
        width = WIDEST_COLUMN
    is_plain = has_text or not values or column.number_format == "General"
    return Look(None if is_plain else column.number_format, width)


def _longest_word(header: str) -> float:
    return min(24, max(map(text_width, re.split(r"\s|(?<=-)", header))))


def narrowed(looks: Sequence[Look], roomy: list[float], room: int) -> list[float]:
    """Headers wrap, and then the longest texts, as far as that gets the table onto one page."""
    tries = [roomy, *(wrapped_at(looks, limit) for limit in range(WIDEST_COLUMN, NARROWEST_TEXT - 1, -2))]
    return next(
        (each for each in tries if sum(map(paper.pixels_of, each)) <= room), wrapped_at(looks, USUAL_TEXT)
    )


def wrapped_at(looks: Iterable[Look], limit: int) -> list[float]:
    """Only text can wrap."""
    return [min(look.width, limit) if look.number_format is None else look.width for look in looks]
