"""What speaks against a column's being a time."""

import re

from xlsched.reader.tables.profile import is_machine_name, profile
from xlsched.reader.tables.table import Column
from xlsched.schema import words

OF_WORK = frozenset({"Job", "Machine", "Step", "Time", "Quantity", "Route", "run", "deliver", "begin"})
NOT_TIMES = {
    "money": "money",
    "measure": "a size",
    "Size": "a size",
    "Weight": "a weight",
    "Quantity": "a quantity",
    "count": "a count",
    "material": "materials or stock",
    "priority": "a priority",
    "id": "identifiers",
    "name": "names",
    "date": "dates",
    "record": "dates",
    "Due": "due dates",
    "Release": "releases",
    "Rate": "a rate",
    "capacity": "a capacity",
    "status": "a status",
    "customer": "customers",
    "note": "notes",
}
"""What a column seems to hold whose header has a word for one of these concepts."""


def is_kept_back(column: Column) -> bool:
    """A hidden column is never planned with on its values alone, which would put them on show."""
    is_about_work = column.measure.is_time or is_machine_name(column.header) or column.concepts & OF_WORK
    return column.is_hidden and not (column.given or is_about_work)


def counts_things(column: Column) -> bool:
    """Whole numbers under a plural, such as Stickers."""
    return profile(column).is_whole and bool(re.fullmatch(r"[^\W\d_]{3,}[^\Wsui\d_]s", column.header))


def seems_to_be(column: Column) -> str | None:
    """What a column of numbers is, if something speaks against its being a time."""
    if column.given:
        return None
    own, measure = profile(column), column.measure
    if own.has_dates or own.has_date_numbers:
        return "dates"
    if own.is_identifier:
        return "identifiers"
    if measure.is_money or "money" in column.concepts:
        return "money"
    if measure.is_physical:
        return "a size"
    is_timed = measure.is_time or own.has_spans or "Time" in column.concepts
    if own.is_like_identifier and not is_timed:
        return "identifiers"
    # A Length cutter is a machine, and so is Machine no 2.
    is_machine = "process" in column.concepts or {"Machine", "number"} <= column.concepts
    concepts = column.concepts & {"Due", "Release"} if is_timed or is_machine else column.concepts
    if words.meaning("unit_words", measure.label) and not is_timed:
        return "a quantity"
    otherwise = "hidden values" if is_kept_back(column) else None
    return next((what for concept, what in NOT_TIMES.items() if concept in concepts), otherwise)
