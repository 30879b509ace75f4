"""What a sheet's times mean: their unit, the Start, and the working hours."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from statistics import median
from typing import NamedTuple

from xlsched.model.calendar import DAY, SECONDS, Clock
from xlsched.model.numbers import Exact, ratio, show
from xlsched.model.outcome import Sheet
from xlsched.reader.build.calendar import calendars_in
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.parser import Timing
from xlsched.reader.build.settings import read_setting
from xlsched.reader.findings import IN_COLUMNS, question
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Entry
from xlsched.reader.values.glance import has_date, is_plain_number
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.numbers import UnreadableError
from xlsched.schema import SETTINGS
from xlsched.schema.fields import MOMENTS, TIMED, Field, Kind
from xlsched.schema.material_sheets import RECEIPT_DATE
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.schema.table import Survey, Table

LONGEST_USUAL_HOURS = 10
HOURS_A_DAY, FEW_STEPS = 24, 3
TO_GIVE_START = "Above the jobs, write Start and beside it the date and time."
TO_GIVE_UNIT = f"Give it its unit {IN_COLUMNS}, as in Time (min); or set Time unit."


class Timed(NamedTuple):
    field: Field
    column: Column


class Stated(NamedTuple):
    """What the settings say."""

    start: datetime | None
    unit: str | None
    hours_per_day: Exact | None


def timed(kind: Kind, jobs: Frame, sides: Mapping[str, Frame]) -> list[Timed]:
    """The filled columns with times, the one whose unit counts most first."""
    groups = (
        (SIDE_SHEETS["Routings"].columns, sides.get("Routings")),
        (kind.columns, jobs),
        (SIDE_SHEETS["Downtime"].columns, sides.get("Downtime")),
        (SIDE_SHEETS["Resources"].columns, sides.get("Resources")),
        ([RECEIPT_DATE], sides.get("Receipts")),
    )

    def rank(field: Field) -> tuple[bool, int]:
        """A set-up is often in minutes where all else is in hours."""
        return field.name == "Setup time", TIMED.index(field.form)

    return [
        Timed(field, column)
        for fields, candidate in groups
        for field in sorted((field for field in fields if field.form in TIMED), key=rank)
        if candidate and (column := candidate.filled(field.name))
    ]


def stated_in(table: Table, entries: Mapping[str, Entry], grid: Grid) -> Stated:
    names = ("Start", "Time unit", "Hours per day")
    return Stated(*(read_setting(table, SETTINGS[name], entries, Timing(), grid) for name in names))


def unit_in_headers(sheet: Sheet, timed: Sequence[Timed]) -> str | None:
    """The column whose unit counts most comes first."""
    # A wait in days says nothing of the unit of the work.
    timed = [each for each in timed if each.field.name not in ("Wait after", "Remaining")]
    for place, (field, column) in enumerate(timed):
        legs = (
            leg for draft in column.values[:1] if isinstance(draft, list) for step in draft for leg in step
        )
        unit = column.measure.unit or next((leg.measure.unit for leg in legs if leg.measure.unit), None)
        if not unit:
            continue
        where = column.place if column.head.sheet == sheet.name else f"{column.place} of {column.head.sheet}"
        sheet.understood("Time unit", unit, where)
        plain = [other for _, other in timed[:place] if any(map(is_plain_number, other.values[:50]))]
        if plain and unit != "hours" and (field.form in MOMENTS or field.name in ("Setup time", "Rate")):
            text = f"{plain[0].mention} names no unit. It could count {unit}, as {column.mention} does, or hours."
            sheet.messages.append(question(text, TO_GIVE_UNIT, plain[0]))
        return unit
    _doubt_plain_beside_spans(sheet, timed)
    return None


def _doubt_plain_beside_spans(sheet: Sheet, timed: Sequence[Timed]) -> None:
    """Beside set-ups of 0:30, a Time of 45 may be in minutes."""
    lengths = [column for field, column in timed if field.form == "duration"]
    plain = [each for each in lengths if all(map(is_plain_number, profile(each).sample))]
    short = [
        each for each in lengths if profile(each).has_spans and max(profile(each).numbers) < SECONDS["hours"]
    ]
    for column in plain[:1] if short else ():
        if median(profile(column).numbers or [0]) > LONGEST_USUAL_HOURS:
            text = f"{column.mention} names no unit. Beside {short[0].mention}, it could count minutes, or hours."
            sheet.messages.append(question(text, TO_GIVE_UNIT, column))


def doubt_hours(sheet: Sheet, timed: Sequence[Timed]) -> None:
    """Nothing names a unit. Dates make hours count, and steps of several days are likelier to be in minutes."""
    times = next((column for field, column in timed if field.name == "Time"), None)
    if times is None or profile(times).has_spans or times.is_said:
        return
    numbers = profile(times).numbers
    if len(numbers) > FEW_STEPS and median(numbers) > HOURS_A_DAY:
        text = f"{times.mention} names no unit. As hours, most steps would take more than a day."
        sheet.messages.append(question(text, TO_GIVE_UNIT, times))


def assumed_start(
    table: Table, timed: Sequence[Timed], due: Entry | None, today: datetime
) -> datetime | None:
    """Today, if the sheet has dates."""
    dated = [column.head for field, column in timed if field.form in MOMENTS and has_date(column.values)]
    if not (dated or (due and has_date([due.value]))):
        return None
    if ("Start", -1) not in table.refused:
        text = f"The sheet has dates but no Start, so the plan starts today, {today:%Y-%m-%d} at 0:00."
        table.sheet.say("warning", text, TO_GIVE_START, dated[0] if dated else None)
        table.sheet.understood("Start", f"{today:%Y-%m-%d}, today", "assumed")
    return today


def timing_of(table: Table, stated: Stated, calendar: Frame | None) -> Timing:
    """With the clock of the plant's hours. The table gets the calendars."""
    sheet, (start, unit, hours_per_day) = table.sheet, stated
    table.calendars = calendars_in(calendar, sheet) if start and calendar else {}
    day = None if table.calendars else DAY
    timing = Timing(unit or "hours", ratio(3600 * hours_per_day, 1) if hours_per_day else day)
    if start:
        try:
            seconds = timing.seconds(timing.unit) if table.calendars else SECONDS[timing.unit]
            timing.clock = Clock(start, seconds, table.plant_hours)
        except UnreadableError as error:
            table.setting_error("Time unit", f"The time unit is {timing.unit}, {error.text}.", error.remedy)
            timing.clock, timing.day, table.calendars = Clock(start, DAY), DAY, {}
    sheet.clock, sheet.unit = timing.clock, timing.unit if unit or start else None
    if not unit:
        sheet.understood("Time unit", "hours" if start else "none stated; hours, where it matters", "default")
    return timing


def for_moments(table: Table, timing: Timing, survey: Survey) -> Timing:
    """Sets the sheet's clock to the one that its kind has chosen."""
    clock, hours = timing.clock, survey.hours
    if clock is None or not table.calendars:
        return timing
    if hours:
        table.sheet.clock = Clock(clock.start, clock.unit, hours)
        return replace(timing, clock=table.sheet.clock)
    table.work_share = ratio(clock.unit, SECONDS[timing.unit])
    table.sheet.clock = Clock(clock.start, SECONDS[timing.unit], is_elapsed=survey.is_elapsed)
    return replace(timing, clock=table.sheet.clock, day=DAY)


def tell_working_time(sheet: Sheet, calendar: Frame | None, *, follows_calendar: bool) -> None:
    if sheet.clock and sheet.clock.hours and calendar:
        week = show(sheet.clock.hours.weekly_seconds, 3600)
        sheet.understood("Working time", f"{week} hours a week", calendar.table.name)
    elif not (sheet.clock and sheet.clock.is_elapsed):
        source = (
            calendar.table.name if calendar else "no Calendar" if follows_calendar else "ovens always run"
        )
        sheet.understood("Working time", "round the clock", source)


def tell_conversions(sheet: Sheet, candidates: Sequence[Frame], timing: Timing) -> None:
    if not timing.has_converted:
        return
    if sheet.unit is None:
        sheet.unit = timing.unit
        text = "Times with a unit were converted to hours, and plain numbers count as hours."
        sheet.say("note", text, "Set Time unit if they do not.")
    for name, column in (pair for candidate in candidates for pair in candidate.columns.items()):
        if column.measure.unit not in (None, timing.unit) and not column.is_empty:
            text = f"{column.mention}, converted from {column.measure.unit} to {timing.unit}"
            sheet.understood(name, text, column.place)
