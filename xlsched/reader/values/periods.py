"""The headers of a forecast's columns: a date, a month with its year, or a week by its number."""

import re
from calendar import monthrange
from contextlib import suppress
from datetime import date

from xlsched.reader.values.glance import rough_date
from xlsched.schema import words

_WEEK = re.compile(
    r"(?i)(?:(\d{4})[ /-]*)?(?:w|wk|week|cw|kw|woche|semaine|semana|s)[ ._-]*(\d\d?)(?:[ /-]+(\d{4}))?"
)
_MONTH = re.compile(r"([^\W\d]+)\.?[ /'-]+(\d{4})|(\d{4})[/-](\d\d)|(\d\d?)[/.-](\d{4})")
SUNDAY = 7


def is_period(header: str) -> bool:
    return bool(_WEEK.fullmatch(header.strip()) or _end_of_month(header) or rough_date(header))


def last_day_of(text: str, near: date) -> date | None:
    return _end_of_month(text) or _end_of_week(text, near)


def _end_of_month(text: str) -> date | None:
    found = _MONTH.fullmatch(text.strip())
    if found is None:
        return None
    name, months = words.meaning("months", found[1] or ""), list(words.synonyms("months"))
    month = months.index(name) + 1 if name else int(found[4] or found[5] or 0)
    year = int(found[2] or found[3] or found[6])
    return date(year, month, monthrange(year, month)[1]) if year and 1 <= month <= len(months) else None


def _end_of_week(text: str, near: date) -> date | None:
    """Of an ISO week. Without a year, it is the one that lies nearest."""
    found = _WEEK.fullmatch(text.strip())
    if found is None:
        return None
    stated = found[1] or found[3]
    days = []
    for year in [int(stated)] if stated else range(near.year - 1, near.year + 2):
        with suppress(ValueError):
            days.append(date.fromisocalendar(year, int(found[2]), SUNDAY))
    return min(days, key=lambda day: abs(day - near), default=None)
