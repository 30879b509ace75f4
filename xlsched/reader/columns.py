"""Fills a table's columns from a frame's strips."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from itertools import chain
from typing import Any

from xlsched.model.messages import counted, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import dates, headers, routes
from xlsched.reader.frame import Strip
from xlsched.reader.grid import Grid, is_blank, is_gap
from xlsched.reader.numbers import DECIMALS, UnreadableError, plain_text
from xlsched.reader.values import Parser, Timing, complaint, machines_in, name_of, rough_number
from xlsched.schema import COLUMNS
from xlsched.schema.fields import TIMED, Field
from xlsched.schema.table import MOST_OPERATIONS, Stage, Table

LIKE_DATES = ((40_000, 60_000), (20_000_100, 20_991_232))
"""Excel's numbers for the years 2009 to 2064, and dates written as 20270302."""


def read_column(table: Table, field: Field, strip: Strip, timing: Timing, grid: Grid) -> None:
    name = field.name
    table.cells[name] = strip.cell
    if field.form == "route":
        values = _routes(table, strip, timing, grid)
    else:
        parser, values = Parser(field, strip.values, timing, grid, headers.split(strip.header).unit), []
        for row, value in enumerate(strip.values):
            try:
                values.append(parser(value))
            except UnreadableError as error:
                table.error(name, row, complaint(name, value, error), error.remedy)
                values.append(None)
        _note_rounding(table, name, strip, parser.rounded)
        for text in parser.guessed[:1]:
            row = next(row for row, value in enumerate(strip.values) if plain_text(str(value)) == text)
            said = f"The point in {quoted(text)} was taken for a decimal point, as in other columns."
            table.say("warning", name, row, said, "If it separates thousands, leave it out.")
    if not strip.is_empty and (
        any(value is not None for value in values) or any(each == name for each, _ in table.refused)
    ):
        table.columns[name] = values
    if name in table.columns and field.form in ("duration", "moment", "deadline"):
        _doubt_unit(table, name, strip, timing)
    if field.form in ("moment", "deadline") and (timing.clock or timing.unit not in ("seconds", "minutes")):
        _doubt_numbers(table, name, strip)
    if field.form in ("moment", "deadline") and timing.clock:
        _doubt_dates(table, name, strip)


def note_reading(sheet: Sheet, subject: str, field: Field, strip: Strip, timing: Timing) -> None:
    """For the Understood sheet."""
    unit = headers.split(strip.header).unit if field.form in TIMED else None
    converted = f", converted from {unit} to {timing.unit}" if unit and unit != timing.unit else ""
    if field.form == "duration" and sheet.unit and not unit:
        converted = f", plain numbers as {sheet.unit}"
    source = quoted(strip.header) if strip.header else "the labels"
    sheet.understood(subject, source + converted, strip.place_from(sheet.name))


def machines_named(columns: Iterable[Strip], route: Strip | None) -> set[str]:
    """In lower case. What cannot be read is left for `read_column` to report."""
    cells = [value for strip in columns for value in strip.values]
    for value in route.values if route else ():
        with suppress(UnreadableError):
            draft = (
                value if isinstance(value, list) else [] if is_gap(value) else routes.route_in(name_of(value))
            )
            cells += [leg.machine for step in draft for leg in step]
    return {
        name.casefold() for cell in {name_of(cell) for cell in cells} for name in machines_in(cell) if name
    }


def _doubt_dates(table: Table, name: str, strip: Strip) -> None:
    cells = {row: day for row, value in enumerate(strip.values) if (day := dates.date_of(value))}
    swappable = [row for row, day in cells.items() if day.day != day.month]
    is_mixed = any(
        isinstance(value, str) and re.match(r"\s*\d\d?[/-]\d\d?[/-]\d\d", value) for value in strip.values
    )
    if is_mixed and swappable and all(day.day <= 12 for day in cells.values()):
        text = f"Some of {name}'s cells are dates and others text, as when Excel has swapped day and month."
        table.say(
            "warning", name, swappable[0], text, f"Check that this one is {cells[swappable[0]]:%d %B %Y}."
        )
    bare = [row for row, day in cells.items() if not isinstance(day, datetime)]
    if name == "Hard deadline" and 0 < len(bare) < len(cells):
        text = "This Hard deadline has no time of day, or 0:00, so it means the end of that day."
        table.say("warning", name, bare[0], text, "For the day's beginning, enter 0:01, or the day before.")


def _doubt_unit(table: Table, name: str, strip: Strip, timing: Timing) -> None:
    header = headers.split(strip.header)
    if header.unit or not header.label:
        return
    remedy = "Give the times in minutes, hours or days, and say so in the header."
    if re.search(r"(?i)\d\d|^mm?:ss$|^hh?\.mm$", header.label) and not re.search(
        r"(?i)yy|20\d\d", header.label
    ):
        table.sheet.say(
            "error", f"{name} is in {quoted(header.label)}, which cannot be converted.", remedy, strip.head
        )
    elif (
        timing.clock
        and not re.search(r"(?i)h:m|yy|dat", header.label)
        and not headers.column_named(header.label)
    ):
        table.sheet.say(
            "warning",
            f"{quoted(header.label)} is no known unit, so {name} counts {timing.unit}.",
            remedy,
            strip.head,
        )


def _doubt_numbers(table: Table, name: str, strip: Strip) -> None:
    numbers = (
        (row, value)
        for row, value in enumerate(strip.values)
        if type(value) in (int, float) or str(value).isdigit()
    )
    first = next(numbers, None)
    if first and all(
        any(low < (rough_number(value) or 0) < high for low, high in LIKE_DATES)
        for _, value in chain([first], numbers)
    ):
        text = f"{name} is the number {quoted(first[1])}, but looks like a date that has lost its format."
        table.say("warning", name, first[0], text, "If it is one, enter it as a date.")


def _note_rounding(table: Table, name: str, strip: Strip, rounded: Sequence[object]) -> None:
    if rounded:
        row = next((row for row, value in enumerate(strip.values) if value == rounded[0]), 0)
        text = f"{name}: {counted(len(rounded), 'value')}, such as {rounded[0]}, had to be rounded to {DECIMALS} decimals."
        table.say("note", name, row, text)


def _routes(table: Table, strip: Strip, timing: Timing, grid: Grid) -> list[Any]:
    """A cell is a route as text, or the draft of one that a matrix gave."""
    if (
        sum(len(value) if isinstance(value, list) else str(value).count(">") + 1 for value in strip.values)
        > MOST_OPERATIONS
    ):
        table.refuse_operations("Route")
        table.refused |= {("Route", row) for row in range(table.size)}
        return [None] * table.size
    as_text, drafts = Parser(replace(COLUMNS["Route"], form="text"), (), timing, grid), list[routes.Draft]()
    for row, value in enumerate(strip.values):
        try:
            drafts.append(
                value
                if isinstance(value, list)
                else routes.route_in(name_of(value))
                if as_text(value)
                else []
            )
        except UnreadableError as error:
            table.error("Route", row, complaint("Route", value, error), error.remedy)
            drafts.append([])
    legs = [leg for draft in drafts for step in draft for leg in step]
    _doubt_clock_times(table, legs, strip)
    times, own_unit = [leg.time for leg in legs], headers.split(strip.header).unit
    source = grid if any(leg.cell for leg in legs[:1]) else None
    parsers = {
        unit: Parser(COLUMNS["Time"], times, timing, source, unit or own_unit)
        for unit in {leg.unit for leg in legs}
    }
    machines = Parser(COLUMNS["Machine"], (), timing, grid)

    def options(row: int, leg: routes.Leg) -> list[tuple[str, Any]]:
        subject, value = "The machine", leg.machine
        try:
            names = machines(value)
            subject, value = f"The time on {name_of(leg.machine)}", leg.time
            time = parsers[leg.unit](value)
            if names and time is not None:
                return [(name, time) for name in names]
            text, remedy = f"{subject if names else 'The machine for this time'} is blank.", "Fill it in."
        except UnreadableError as error:
            text, remedy = complaint(subject, value, error), error.remedy
        table.refused.add(("Route", row))
        table.sheet.say("error", text, remedy, leg.cell or strip.cell(row))
        return []

    values = [
        [Stage(None, [option for leg in step for option in options(row, leg)]) for step in draft] or None
        for row, draft in enumerate(drafts)
    ]
    _note_rounding(table, "Route", strip, [value for parser in parsers.values() for value in parser.rounded])
    return values


def _doubt_clock_times(table: Table, legs: Sequence[routes.Leg], strip: Strip) -> None:
    """`Saw 1:30` is 30 on the machine Saw 1, but may have been meant as an hour and a half."""
    written = [
        re.fullmatch(r"(.+) \d+:[0-5]\d", f"{leg.machine}:{leg.time}") for leg in legs[:200] if not leg.cell
    ]
    if written and all(written) and len({found[1] for found in written if found}) > 1:
        text = f"{legs[0].machine}:{legs[0].time} was read as {legs[0].time} on the machine {quoted(legs[0].machine)}."
        table.sheet.say(
            "warning", text, "For hours and minutes, write Saw:1:30 or Saw (1:30).", strip.cell(0)
        )


def as_written(strip: Strip, grid: Grid) -> list[object]:
    """For the plan. A text file's plain numbers become numbers; 007 stays text."""
    values = [
        None if is_blank(value) else getattr(value, "__name__", "function") if callable(value) else value
        for value in strip.values
    ]
    if grid.separator and all(value is None or _is_canonical(str(value)) for value in values):
        return [value and float(str(value)) for value in values]
    return values


def _is_canonical(text: str) -> bool:
    whole, _, part = text.removeprefix("-").partition(".")
    return (
        text.isascii()
        and len(text) < 12
        and whole.isdigit()
        and str(int(whole)) == whole
        and (not _ or part.isdigit())
    )
