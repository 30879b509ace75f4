"""Fills a table's columns from a frame's strips."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from xlsched.model.messages import counted, quoted
from xlsched.reader import headers, routes
from xlsched.reader.frame import Strip
from xlsched.reader.grid import Grid, is_blank
from xlsched.reader.numbers import DECIMALS, UnreadableError
from xlsched.reader.values import Parser, Timing, complaint, name_of, rough_number
from xlsched.schema import COLUMNS
from xlsched.schema.fields import Field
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
    if not strip.is_empty and (
        any(value is not None for value in values) or any(each == name for each, _ in table.refused)
    ):
        table.columns[name] = values
    if name in table.columns and field.form in ("duration", "moment", "deadline"):
        _doubt_unit(table, name, strip, timing)
    if field.form in ("moment", "deadline") and (timing.clock or timing.unit not in ("seconds", "minutes")):
        _doubt_numbers(table, name, strip)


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


def as_written(strip: Strip, grid: Grid) -> list[object]:
    """For the plan. A text file's plain numbers become numbers; 007 stays text."""
    values = [
        None if is_blank(value) else getattr(value, "__name__", "function") if callable(value) else value
        for value in strip.values
    ]
    if grid.separator and all(value is None or _is_plain_number(str(value)) for value in values):
        return [value and float(str(value)) for value in values]
    return values


def _is_plain_number(text: str) -> bool:
    whole, _, part = text.removeprefix("-").partition(".")
    return (
        text.isascii()
        and len(text) < 12
        and whole.isdigit()
        and str(int(whole)) == whole
        and (not _ or part.isdigit())
    )
