"""Why something that is not used could change the plan, and what to do about it."""

from typing import NamedTuple

from xlsched.model.messages import IN_COLUMNS
from xlsched.reader.build.join import STOPS
from xlsched.reader.tables.profile import is_yes, profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values.concepts import words_in
from xlsched.schema.job_shop.agenda import state_of

SAY_OR_IGNORE = f"Say what it is {IN_COLUMNS}, or set it to ignore there."


class Doubt(NamedTuple):
    """`text` follows the column's name."""

    text: str
    remedy: str


def marks_stopped_work(column: Column) -> bool:
    """By its words; or by its header, over marks or over dates that only some rows have."""
    own = profile(column)
    if column.concepts & {"money", "customer", "material", "note"}:
        return False
    is_flag = (own.has_marks and any(map(is_yes, own.sample))) or (own.has_dates and not own.is_complete)
    texts = words_in(column.header) if is_flag else map(str, own.sample) if own.is_text else ()
    return any(state_of(text) in STOPS for text in set(texts))
