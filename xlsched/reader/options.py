"""What the command line or the API says, checked before any book is read."""

from collections.abc import Hashable
from dataclasses import replace

from xlsched.model.calendar import Clock
from xlsched.model.messages import XlschedError, listing, quoted
from xlsched.model.outcome import Options
from xlsched.reader.build.parser import Timing, complaint
from xlsched.reader.build.settings import parsed
from xlsched.reader.tables.settings import setting_named, unit_added
from xlsched.reader.tables.table import Entry
from xlsched.reader.values import dates, headers
from xlsched.reader.values.glance import is_plain_number
from xlsched.reader.values.numbers import UnreadableError, with_unit
from xlsched.schema import COLUMNS, KINDS, PROBLEM, SETTINGS, words


def checked(options: Options) -> Options:
    """With the proper names. Raises if a name or a value is wrong whatever the book."""
    if options.workers is not None and options.workers < 1:
        raise XlschedError(f"Workers is {options.workers}.", "Give 1 or more.")
    settings = dict(_setting(label, value, options) for label, value in options.settings.items())
    columns = {_column(label): header.strip() for label, header in options.columns.items()}
    return replace(options, settings=settings, columns=columns)


def _setting(label: str, value: object, options: Options) -> tuple[str, object]:
    name = setting_named(label)
    if name is None:
        close = words.nearest(label, SETTINGS, 0.6)
        remedy = f"Did you mean {close}?" if close else f"Choose from {listing(SETTINGS, most=30)}."
        raise XlschedError(f"There is no setting {quoted(label)}.", remedy)
    if not isinstance(value, Hashable):
        raise XlschedError(f"{name} cannot be a {type(value).__name__}.", "Give one value.")
    fields = [each for kind in KINDS.values() for each in (PROBLEM, *kind.settings) if each.name == name]
    if callable(value) and not (fields := [each for each in fields if each.form == "cost"]):
        raise XlschedError(f"{name} cannot be a function.", "Give a number.")
    if (unit := unit_added(label, name)) and is_plain_number(value):
        value = with_unit(value, unit)
    try:
        parsed(fields[0], Entry(value), Timing(clock=Clock(dates.beginning(options.today), 3600)), None)
    except UnreadableError as error:
        raise XlschedError(complaint(name, value, error), error.remedy) from None
    return name, value


def _column(label: str) -> str:
    if (name := headers.column_named(label)) is None:
        raise XlschedError(
            f"There is no column {quoted(label)}.", f"Choose from {listing(COLUMNS, most=30)}."
        )
    return name
