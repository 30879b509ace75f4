"""The headers of a forecast's columns: a date, or a week by its number."""

import re
from contextlib import suppress
from datetime import date

from xlsched.reader.values.glance import rough_date

_WEEK = re.compile(
    r"(?i)(?:(\d{4})[ /-]*)?(?:w|wk|week|cw|kw|woche|semaine|semana|s)[ ._-]*(\d\d?)(?:[ /-]+(\d{4}))?"
)
SUNDAY = 7


def is_period(header: str) -> bool:
    return bool(_WEEK.fullmatch(header.strip()) or rough_date(header))


def last_day_of_week(text: str, near: date) -> date | None:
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
