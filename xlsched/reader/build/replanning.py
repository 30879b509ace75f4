"""The values of the settings for planning again, which have forms of their own."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import Any

from xlsched.model.calendar import DAY
from xlsched.model.replanning.agenda import Tolerance
from xlsched.reader.build.columns import is_percent
from xlsched.reader.build.parser import Timing
from xlsched.reader.tables.table import Entry
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.text import name_of
from xlsched.schema.fields import Form

Read = Callable[[Form, Timing], Any]
"""Reads the setting's value in some form."""
LONGEST_FREEZE = 3_660 * DAY


def previous_plan(entry: Entry, timing: Timing, read: Read) -> str | None:
    """A file's name keeps its spaces."""
    return name_of(entry.value).strip() if read("name", timing) else None


def tolerance(entry: Entry, timing: Timing, read: Read) -> Tolerance | None:
    is_share = is_percent(entry.value) or "%" in f"{entry.value}{entry.label}"
    with suppress(UnreadableError):
        size = read("share" if is_share else "duration", replace(timing.for_waits))
        if size is None or size >= 0:
            return None if size is None else Tolerance(size, is_share)
    raise UnreadableError("which is neither a share nor an amount of 0 or more", "Enter such as 5 %, or 10.")


def frozen_for(entry: Entry, timing: Timing, read: Read) -> object:
    """Days and weeks are those of the calendar, and so become a `timedelta`."""
    try:
        return read("duration", replace(timing, day=None) if timing.clock else timing)
    except UnreadableError:
        return timedelta(seconds=min(LONGEST_FREEZE, float(read("duration", Timing("seconds")))))


READERS: dict[str, Callable[[Entry, Timing, Read], object]] = {
    "Previous plan": previous_plan,
    "Tolerance": tolerance,
    "Frozen for": frozen_for,
}
