"""A sheet's settings, with the options that beat them; its kind; and what its times mean."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from xlsched.model.calendar import DAY, Clock
from xlsched.model.messages import XlschedError, listing, quoted
from xlsched.model.numbers import ratio, show
from xlsched.model.outcome import Options, Sheet
from xlsched.reader import dates, headers, side_sheets
from xlsched.reader.calendar import working_hours
from xlsched.reader.frame import Entry, Frame, Strip
from xlsched.reader.layouts import kind_named
from xlsched.reader.numbers import UnreadableError
from xlsched.reader.setting_cells import setting_named
from xlsched.reader.values import SECONDS, Parser, Timing, complaint, has_date, name_of
from xlsched.schema import COLUMNS, KINDS, PROBLEM, SETTINGS, words
from xlsched.schema.fields import Field, Kind
from xlsched.schema.table import Table

LONGEST_LIMIT = 7 * DAY
TELLING = ("Capacity", "Machine", "Route", "Release", "Objective", "Idle time", "Window cost", "Criteria")
"""These tell a sheet's kind before any other column or setting that only one kind has."""


def checked(options: Options) -> Options:
    """With the proper names. Raises if a name or a value is wrong whatever the book."""
    settings, columns = {}, {}
    for label, value in options.settings.items():
        name = setting_named(label)
        if name is None:
            close = words.nearest(label, SETTINGS, 0.6)
            raise XlschedError(
                f"There is no setting {quoted(label)}.",
                f"Did you mean {close}?" if close else f"Choose from {listing(SETTINGS, most=30)}.",
            )
        try:
            field = next(
                each
                for kind in KINDS.values()
                for each in (PROBLEM, *kind.settings)
                if each.name == name and (each.form != "number" or not callable(value))
            )
            timing = Timing(clock=Clock(dates.beginning(options.today), 3600))
            _parsed(field, Entry(value), timing, None)
        except UnreadableError as error:
            raise XlschedError(complaint(name, value, error), error.remedy) from None
        except StopIteration:
            raise XlschedError(f"{name} cannot be a function.", "Give a number.") from None
        settings[name] = value
    for label, header in options.columns.items():
        if (name := headers.column_named(label)) is None:
            raise XlschedError(
                f"There is no column {quoted(label)}.", f"Choose from {listing(COLUMNS, most=30)}."
            )
        columns[name] = header.strip()
    if options.workers is not None and options.workers < 1:
        raise XlschedError(f"Workers is {options.workers}.", "Give 1 or more.")
    return replace(options, settings=settings, columns=columns)


def _parsed(field: Field, entry: Entry, timing: Timing, frame: Frame | None) -> Any:
    unit, grid = headers.split(entry.label).unit, frame.grid if frame and entry.cell else None
    if field.name == "Time limit":
        field, timing = replace(field, form="duration"), Timing("seconds")
    value = Parser(field, [entry.value], timing, grid, unit)(entry.value)
    if value is not None and field.name == "Time limit" and not 0 < value <= LONGEST_LIMIT:
        raise UnreadableError(
            "which is out of range", f"Enter more than 0 seconds, and at most {LONGEST_LIMIT:,}."
        )
    if value is not None and field.name == "Hours per day" and not 0 < value <= 24:
        raise UnreadableError("which is out of range", "Enter more than 0, and at most 24.")
    if value == 0 and field.name == "Gantt step":
        raise UnreadableError("which is no step", "Enter more than 0, or leave it blank.")
    return value


def read_setting(
    table: Table, field: Field, entries: Mapping[str, Entry], timing: Timing, frame: Frame
) -> Any:
    entry, value = entries.get(field.name), None
    try:
        value = _parsed(field, entry, timing, frame) if entry else None
    except UnreadableError as error:
        assert entry
        table.sheet.say("error", complaint(field.name, entry.value, error), error.remedy, entry.cell)
        table.refused.add((field.name, -1))
    if entry and value is not None:
        table.setting_cells[field.name] = entry.cell
        shown = (
            "a function"
            if callable(value)
            else value
            if field.form == "choice"
            else name_of(value if field.form == "date" else entry.value)
        )
        table.sheet.understood(field.name, shown, entry.cell.ref if entry.cell else "option")
    elif field.required and (field.name, -1) not in table.refused:
        remedy = (
            f'Above the table, write {field.name} and beside it the value, or use --set "{field.name}=...".'
        )
        table.sheet.say(
            "error", f"The setting {field.name} is missing.", remedy, entry.cell if entry else None
        )
    elif field.default is not None:
        table.sheet.understood(field.name, str(field.default), "default")
    table.settings[field.name] = field.default if value is None else value
    return table.settings[field.name]


def kind_of(
    table: Table, frame: Frame, entries: Mapping[str, Entry], columns: Iterable[str], has_routings: bool
) -> Kind | None:
    sheet, filled = table.sheet, set(columns)
    if "Problem" in entries:
        return KINDS.get(str(read_setting(table, PROBLEM, entries, Timing(), frame)))
    name, reason = kind_named(sheet.name), "of the sheet's name"
    signs: dict[str, str] = {}
    for own in ([*filled, *frame.settings], list(entries)):
        for words_ in (
            [each for each in own if each in TELLING],
            [each for each in own if each not in ("Size", "Step", "Product", "Quantity")],
        ):
            signs = signs or {
                kinds[0]: word
                for word in sorted(words_)
                if len(kinds := _kinds_with(word, word in filled)) == 1
            }
        if has_routings and "Product" in filled and "Time" not in filled and not signs:
            signs = {"job shop": "Product, and there is a Routings sheet"}
    if name is None and len(signs) == 1:
        ((name, word),) = signs.items()
        reason = f"it is laid out as {frame.layout}" if frame.layout else f"it has {word}"
    elif name is None and not signs and ("Size" in filled or {"Time", "Due"} <= filled):
        name, reason = ("batch", "it has Size") if "Size" in filled else ("trade-off", "it has Time and Due")
    if name is None:
        clash = f": {listing(f'{word} belongs to {kind}' for kind, word in signs.items())}" if signs else ""
        remedy = f"Above the table, write Problem and beside it {listing(KINDS, 'or')}; or use --problem."
        sheet.say(
            "error",
            f"It is not clear which problem this is{clash}.",
            remedy,
            frame.strips[0].head if frame.strips else None,
        )
        return None
    sheet.understood("Problem", name, f"assumed, because {reason}")
    if not kind_named(sheet.name):
        sheet.say(
            "note", f"Assumed to be a {name} problem, because {reason}.", "Set Problem if you meant another."
        )
    return KINDS[name]


def _kinds_with(word: str, is_column: bool) -> list[str]:
    return [
        name
        for name, kind in KINDS.items()
        if any(each.name == word for each in (kind.columns if is_column else kind.settings))
    ]


def refuse_foreign(sheet: Sheet, kind: Kind, frame: Frame) -> None:
    """Settings on the sheet that belong to another kind."""
    own = {setting.name for setting in (PROBLEM, *kind.settings)}
    for name, entry in frame.settings.items():
        is_moot = name_of(entry.value).strip().lower() == {
            "Machines": "1",
            "Setup time": "0",
            "Objective": "makespan" * (kind.name == "batch"),
        }.get(name)
        if name not in own and not is_moot:
            text = f"{name} is a setting of {listing(_kinds_with(name, False))} sheets, and this is a {kind.name} sheet."
            # On a job shop, a count of machines only repeats what the table shows.
            if SETTINGS[name].limits and (name, kind.name) != ("Machines", "job shop"):
                sheet.say("error", text, "Remove it, or change Problem.", entry.cell)
            else:
                sheet.say("warning", f"{text} It is not used.", "Remove it, or change Problem.", entry.cell)


def timing_of(
    table: Table,
    kind: Kind,
    frame: Frame,
    entries: Mapping[str, Entry],
    timed: Sequence[tuple[Field, Strip]],
    calendar: side_sheets.Side | None,
    today: datetime,
) -> Timing:
    """`timed` are the columns with times, the one whose unit counts most first."""
    sheet = table.sheet
    start, stated, hours_per_day = (
        read_setting(table, SETTINGS[name], entries, Timing(), frame)
        for name in ("Start", "Time unit", "Hours per day")
    )
    units = [(unit, strip) for _, strip in timed for unit in _units(strip)]
    timing = Timing(stated or (units[0][0] if units else "hours"))
    if units and not stated:
        sheet.understood("Time unit", timing.unit, f"the header of {units[0][1].place}")
    dated = [
        strip.head
        for field, strip in timed
        if field.form in ("moment", "deadline") and has_date(strip.values)
    ]
    due = entries.get("Due date") if kind.name == "just in time" else None
    if start is None and (dated or (due and has_date([due.value]))):
        start = today
        if ("Start", -1) not in table.refused:
            text = f"The sheet has dates but no Start, so the plan starts today, {today:%Y-%m-%d} at 0:00."
            sheet.say(
                "warning",
                text,
                "Above the table, write Start and beside it the date and time.",
                dated[0] if dated else None,
            )
            sheet.understood("Start", f"{today:%Y-%m-%d}, today", "assumed")
    hours = working_hours(calendar, sheet) if calendar and start and "Calendar" in kind.side_sheets else None
    if calendar and "Calendar" in kind.side_sheets and not start and calendar.size:
        sheet.say(
            "note", "The Calendar is not used here, because the sheet has no Start.", "Set Start to use it."
        )
    timing.day = ratio(3600 * hours_per_day, 1) if hours_per_day else None if hours else DAY
    if start:
        try:
            timing.clock = Clock(start, timing.seconds(timing.unit) if hours else SECONDS[timing.unit], hours)
        except UnreadableError as error:
            table.setting_error("Time unit", f"The time unit is {timing.unit}, {error.text}.", error.remedy)
            timing.clock, timing.day = Clock(start, DAY), DAY
        working = (
            f"{show(sum(to - since for shifts in hours.weekdays.values() for since, to in shifts), 3600)} hours a week"
            if hours
            else "round the clock"
        )
        sheet.understood(
            "Working time",
            working,
            calendar.grid.name
            if calendar and hours
            else "ovens always run"
            if not kind.side_sheets
            else "no Calendar",
        )
    sheet.clock, sheet.unit = timing.clock, timing.unit if stated or units or start else None
    if not (stated or units):
        sheet.understood("Time unit", "hours" if start else "none stated; hours, where it matters", "default")
    return timing


def _units(strip: Strip) -> list[str]:
    drafts = [value for value in strip.values[:1] if isinstance(value, list)]
    found = [
        headers.split(strip.header).unit,
        *(leg.unit for draft in drafts for step in draft for leg in step),
    ]
    return [unit for unit in found if unit]
