"""Each kind's columns and settings, declared once: for the reader, the templates and the reference."""

from xlsched.schema import batch, due_window, job_shop, just_in_time, trade_off, words
from xlsched.schema.fields import Field, Kind
from xlsched.schema.material_sheets import MATERIAL_SHEETS
from xlsched.schema.side_sheets import SIDE_SHEETS

KINDS: dict[str, Kind] = {
    module.KIND.name: module.KIND for module in (just_in_time, batch, trade_off, job_shop, due_window)
}

PROBLEM = Field("Problem", "choice", "Which of the five problems this sheet is.", choices=tuple(KINDS))

COLUMNS = {column.name: column for kind in KINDS.values() for column in kind.columns}
HEADERS = tuple(
    dict.fromkeys([*COLUMNS, *(each.name for side in SIDE_SHEETS.values() for each in side.columns)])
)
"""The names of all columns, on any sheet."""
ROLES = (
    "Jobs",
    *SIDE_SHEETS,
    *MATERIAL_SHEETS,
    "Demand",
    "Holidays",
    "Details",
    "Machine order",
    "Times",
    "Settings",
)
"""What a whole table can be, as the Columns sheet names it."""
SETTINGS = {
    setting.name: setting
    for setting in (PROBLEM, *(each for kind in KINDS.values() for each in kind.settings))
}


def kind_named(text: object) -> str | None:
    return words.meaning("choices", text, tuple(KINDS))
