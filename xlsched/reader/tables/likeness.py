"""Which table an answer was given for: one with much the same headers, whatever its sheet is called."""

import re

from xlsched.model.replanning.previous import mark_of
from xlsched.reader.tables.table import Table
from xlsched.schema import words

NO_TABLE = "none"
MOST_MARKS = 200


def marks_of(table: Table | None) -> str:
    """Codes of its headers. A hidden one, which no result may show, goes by its place."""
    columns = [column for column in table.columns if not column.is_constant][:MOST_MARKS] if table else []
    names = (column.place if column.is_hidden else column.header or column.place for column in columns)
    return " ".join(map(header_mark, names)) or NO_TABLE


def header_mark(header: str) -> str:
    return f"h{mark_of(words.key(header) or header)[:5]}"


def are_alike(first: str, second: str) -> bool:
    """An export may gain or lose a column from one week to the next."""
    ours, theirs = set(first.split()), set(second.split())
    return 4 * len(ours & theirs) >= 3 * max(len(ours), len(theirs))


def stem_of_name(sheet: str) -> str:
    """Week 9 and Week 10 are one export."""
    return re.sub(r"\d+", "", sheet).casefold()
