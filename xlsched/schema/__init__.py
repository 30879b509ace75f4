"""Each kind's columns and settings, declared once: for the reader, the templates and the reference."""

from xlsched.schema import batch, due_window, job_shop, just_in_time, trade_off, words
from xlsched.schema.fields import Field, Kind

KINDS: dict[str, Kind] = {
    module.KIND.name: module.KIND for module in (just_in_time, batch, trade_off, job_shop, due_window)
}

PROBLEM = Field("Problem", "choice", "Which of the five problems this sheet is.", choices=tuple(KINDS))

COLUMNS = {column.name: column for kind in KINDS.values() for column in kind.columns}
SETTINGS = {
    setting.name: setting
    for setting in (PROBLEM, *(each for kind in KINDS.values() for each in kind.settings))
}


def kind_named(text: object) -> str | None:
    return words.meaning("choices", text, tuple(KINDS))
