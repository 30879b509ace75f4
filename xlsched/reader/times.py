"""What a sheet's times mean: their unit, the Start, and the working hours."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from xlsched.model.calendar import DAY, Clock, WorkingHours
from xlsched.model.messages import quoted
from xlsched.model.numbers import ratio, show
from xlsched.model.outcome import Sheet
from xlsched.reader import headers, side_sheets
from xlsched.reader.calendar import working_hours
from xlsched.reader.frame import Entry, Frame, Strip
from xlsched.reader.numbers import UnreadableError
from xlsched.reader.settings import read_setting
from xlsched.reader.values import SECONDS, Timing, has_date, is_plain_number
from xlsched.schema import SETTINGS
from xlsched.schema.fields import Field, Kind
from xlsched.schema.table import Table

Timed = Sequence[tuple[Field, Strip]]
"""The columns with times, the one whose unit counts most first."""


def timing_of(
    table: Table,
    kind: Kind,
    frame: Frame,
    entries: Mapping[str, Entry],
    timed: Timed,
    calendar: side_sheets.Side | None,
    today: datetime,
) -> Timing:
    sheet = table.sheet
    start, stated, hours_per_day = (
        read_setting(table, SETTINGS[name], entries, Timing(), frame)
        for name in ("Start", "Time unit", "Hours per day")
    )
    unit = stated or _unit_in_headers(sheet, timed)
    start = start or _assumed_start(
        table, timed, entries.get("Due date") if kind.name == "just in time" else None, today
    )
    hours = _hours(sheet, kind, calendar, start)
    timing = Timing(
        unit or "hours", ratio(3600 * hours_per_day, 1) if hours_per_day else None if hours else DAY
    )
    if start:
        try:
            timing.clock = Clock(start, timing.seconds(timing.unit) if hours else SECONDS[timing.unit], hours)
        except UnreadableError as error:
            table.setting_error("Time unit", f"The time unit is {timing.unit}, {error.text}.", error.remedy)
            timing.clock, timing.day = Clock(start, DAY), DAY
    sheet.clock, sheet.unit = timing.clock, timing.unit if unit or start else None
    if not unit:
        sheet.understood("Time unit", "hours" if start else "none stated; hours, where it matters", "default")
    return timing


def _unit_in_headers(sheet: Sheet, timed: Timed) -> str | None:
    for place, (field, strip) in enumerate(timed):
        legs = (
            leg for draft in strip.values[:1] if isinstance(draft, list) for step in draft for leg in step
        )
        if unit := headers.split(strip.header).unit or next((leg.unit for leg in legs if leg.unit), None):
            sheet.understood("Time unit", unit, f"the header of {strip.place_from(sheet.name)}")
            plain = [
                other.header for _, other in timed[:place] if any(map(is_plain_number, other.values[:50]))
            ]
            if plain and unit != "hours" and field.form in ("moment", "deadline"):
                text = (
                    f"{quoted(plain[0])} names no unit, so it counts {unit}, as {quoted(strip.header)} does."
                )
                sheet.say("warning", text, "If it does not, put its unit in its header.", strip.head)
            return unit
    return None


def _assumed_start(table: Table, timed: Timed, due: Entry | None, today: datetime) -> datetime | None:
    dated = [
        strip.head
        for field, strip in timed
        if field.form in ("moment", "deadline") and has_date(strip.values)
    ]
    if not (dated or (due and has_date([due.value]))):
        return None
    if ("Start", -1) not in table.refused:
        text = f"The sheet has dates but no Start, so the plan starts today, {today:%Y-%m-%d} at 0:00."
        remedy = "Above the table, write Start and beside it the date and time."
        table.sheet.say("warning", text, remedy, dated[0] if dated else None)
        table.sheet.understood("Start", f"{today:%Y-%m-%d}, today", "assumed")
    return today


def _hours(
    sheet: Sheet, kind: Kind, calendar: side_sheets.Side | None, start: datetime | None
) -> WorkingHours | None:
    applies = "Calendar" in kind.side_sheets
    if not start:
        if calendar and applies and calendar.size:
            sheet.say(
                "note",
                "The Calendar is not used here, because the sheet has no Start.",
                "Set Start to use it.",
            )
        return None
    if calendar and applies and (hours := working_hours(calendar, sheet)):
        sheet.understood(
            "Working time", f"{show(hours.weekly_seconds, 3600)} hours a week", calendar.grid.name
        )
        return hours
    sheet.understood("Working time", "round the clock", "no Calendar" if applies else "ovens always run")
    return None
