"""Finds and reads the Calendar, Routings, Setups and Downtime sheets."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from xlsched.model.calendar import DAY, Shift, WorkingHours
from xlsched.model.messages import Message, listing
from xlsched.model.outcome import Sheet
from xlsched.reader import dates, headers, numbers, tables
from xlsched.reader.columns import read_column
from xlsched.reader.frame import Frame, Strip
from xlsched.reader.grid import Grid, is_blank
from xlsched.reader.numbers import UnreadableError
from xlsched.reader.values import Parser, Timing, complaint, looks_numeric, name_of
from xlsched.schema import words
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.schema.table import Table

WEEKDAYS = list(words.synonyms("weekdays"))


class Side(NamedTuple):
    """`messages` go to each sheet that uses it."""

    grid: Grid
    size: int
    strips: dict[str, Strip]
    messages: list[Message]


def find(grids: Sequence[Grid]) -> tuple[dict[str, Side], list[Grid]]:
    """The side sheets that have rows, and the grids that are no side sheets."""
    sides: dict[str, Side] = {}
    rest = []
    for grid in sorted(grids, key=lambda grid: grid.name.casefold() not in map(str.casefold, SIDE_SHEETS)):
        name = words.meaning("sheets", grid.name, tuple(SIDE_SHEETS)) or _routings_by_content(grid, grids)
        side = _side(grid, name) if name and name not in sides and len(grids) > 1 else None
        if side is None:
            rest.append(grid)
        elif name and (side.size or side.messages):
            sides[name] = side
    return sides, [grid for grid in grids if any(grid is other for other in rest)]


def _routings_by_content(grid: Grid, grids: Sequence[Grid]) -> str | None:
    def names(grid: Grid) -> set[str]:
        top = tables.header_row(grid, {})
        return set() if top is None else tables.names_in_row(grid, top, {})

    own = names(grid) if len(grids) > 1 else set()
    if {"Product", "Machine"} <= own and own & {"Time", "Time per unit"} and "Job" not in own:
        has_orders = any(
            {"Product", "Quantity"} <= each and not each & {"Time", "Route"} for each in map(names, grids)
        )
        return "Routings" if has_orders else None
    return None


def _side(grid: Grid, name: str) -> Side | None:
    columns, log = SIDE_SHEETS[name].columns, Sheet(grid.name)
    names, needed = (
        tuple(column.name for column in columns),
        [column.name for column in columns if column.required],
    )
    top = tables.header_row(grid, {}, names)
    named = set() if top is None else tables.names_in_row(grid, top, {})
    # A sheet called Routing may as well be the jobs themselves.
    if (
        name == "Routings"
        and "Product" not in named
        and (words.key(grid.name) != "routings" or "Job" in named)
    ):
        return None
    if top is None and name == "Setups" and (listed := _setup_matrix(grid)):
        return listed
    frame = Frame(grid, [], 0) if top is None else tables.frame_at(grid, top, log, {}, names)
    titles = [strip.header for strip in frame.strips]
    if name == "Routings" and not any(headers.column_named(title, names) == "Time" for title in titles):
        titles = [
            re.sub(r"^[^(\[]*", "Time ", title)
            if words.lookup("unused").get(headers.split(title).key) == "Setup"
            else title
            for title in titles
        ]
    if name == "Setups":
        titles = [
            re.sub(
                r"(?i)^(set-?up|change-?over) ?(time)?|(?<=^to) family|(?<=^from) family",
                lambda found: "Time" * bool(found[1]),
                title,
            )
            for title in titles
        ]
    found, doubts = headers.match(
        titles, [all(map(looks_numeric, strip.values[:20])) for strip in frame.strips], {}, names
    )
    for doubt in doubts:
        log.say(doubt.level, doubt.text, "Head only the right column so.", frame.strips[doubt.place].head)
    missing = [column for column in needed if column not in found]
    if missing and (frame.size or (top is None and len(list(grid.used_rows())) > 1)):
        log.say(
            "error",
            f"The {name} sheet has no column {listing(missing, 'or')}.",
            f"Head its columns {listing(names)}, or rename the sheet.",
        )
    return Side(
        grid,
        0 if missing else frame.size,
        {column: frame.strips[index] for column, index in found.items()},
        log.messages,
    )


def _setup_matrix(grid: Grid) -> Side | None:
    """From down the side, To across the top."""
    rows = [row for row in grid.used_rows() if len(grid.filled(row)) > 1]
    if len(rows) < 2:
        return None
    top, left = rows[0], grid.filled(rows[1])[0][0]
    if {name_of(value) for column, value in grid.filled(top) if column > left} != {
        name_of(grid.at(row, left)) for row in rows[1:]
    }:
        return None
    cells = [
        (row, column)
        for row in rows[1:]
        for column, value in grid.filled(row)
        if column > left and value != "-"
    ]

    def strip(header: str, places: list[tuple[int, int]]) -> Strip:
        return Strip(
            header,
            grid.cell(top, left),
            [grid.at(*place) for place in places],
            lambda index: grid.cell(*places[index]),
        )

    strips = [
        strip("From", [(row, left) for row, _ in cells]),
        strip("To", [(top, column) for _, column in cells]),
        strip("Time", cells),
    ]
    note = Message(
        "note", "Setups was read as a matrix: From down the side, To across the top.", sheet=grid.name
    )
    return Side(grid, len(cells), {each.header: each for each in strips}, [note])


def only_rows(side: Side, rows: Sequence[int]) -> Side:
    def part(strip: Strip) -> Strip:
        return replace(
            strip, values=[strip.values[row] for row in rows], cell=lambda index: strip.cell(rows[index])
        )

    return side._replace(size=len(rows), strips={name: part(strip) for name, strip in side.strips.items()})


def read_side(name: str, side: Side, sheet: Sheet, timing: Timing) -> Table:
    table = Table(sheet, side.size)
    sheet.messages += side.messages
    for column in SIDE_SHEETS[name].columns:
        if column.name in side.strips and side.size:
            read_column(table, column, side.strips[column.name], timing, side.grid)
    return table


def working_hours(side: Side, sheet: Sheet) -> WorkingHours | None:
    sheet.messages += side.messages
    weekdays: dict[int, list[Shift]] = {}
    special: dict[date, list[Shift]] = {}
    if not side.size:
        return None
    errors = len(sheet.messages)
    parsers = {
        column.name: Parser(column, side.strips[column.name].values, Timing(), side.grid)
        for column in SIDE_SHEETS["Calendar"].columns
    }
    for row in range(side.size):
        days, hours = list[int | date](), list[int | None]()
        for name, parser in parsers.items():
            value = side.strips[name].values[row]
            try:
                is_filled = parser(value) is not None
                if name == "Day":
                    days = _days(value, parser)
                else:
                    hours.append(_second_of_day(value) if is_filled else None)
                if len(hours) == 2 and hours.count(None) == 1:
                    raise UnreadableError(
                        "but a shift needs both From and To", "Fill in both, or neither for a closed day."
                    )
            except UnreadableError as error:
                sheet.say("error", complaint(name, value, error), error.remedy, side.strips[name].cell(row))
        since, to = [*hours, None, None][:2]
        shifts = [] if since is None or to is None else [(since, to if to > since else to + DAY)]
        for day in days:
            (special.setdefault(day, []) if isinstance(day, date) else weekdays.setdefault(day, [])).extend(
                shifts
            )
    if len(sheet.messages) == errors and not any([*weekdays.values(), *special.values()]):
        sheet.say(
            "error",
            "The Calendar has no working hours.",
            "Add a row such as Mon-Fri, 8:00, 16:00.",
            side.strips["Day"].cell(0),
        )
    return WorkingHours(weekdays, special) if len(sheet.messages) == errors else None


def _days(value: object, parser: Parser) -> list[int | date]:
    def one(text: object) -> int | date | None:
        weekday = words.meaning("weekdays", text)
        day = None if weekday else parser.day(text)
        return WEEKDAYS.index(weekday) if weekday else day and dates.beginning(day).date()

    if (single := one(value)) is not None:
        return [single]
    days: list[int | date] = []
    for part in re.split(r"[,;&+]| and ", name_of(value)):
        ends = (
            [one(part)] * 2
            if one(part) is not None
            else [one(end) for end in re.split(r" - | to |\.\.|[–—]", part)]
        )
        ends = ends if len(ends) == 2 else [one(end) for end in part.split("-")]
        first, last = ends if len(ends) == 2 else (None, None)
        if isinstance(first, int) and isinstance(last, int):
            days += [(first + step) % 7 for step in range((last - first) % 7 + 1)]
        elif isinstance(first, date) and isinstance(last, date) and 0 <= (last - first).days < 4000:
            days += [first + timedelta(step) for step in range((last - first).days + 1)]
        else:
            raise UnreadableError(
                "which is no weekday, range or date", "Write such as Mon, Mon-Fri or 2027-12-25."
            )
    return days


def _second_of_day(value: object) -> int | None:
    seconds: float | None
    if isinstance(value, str):
        text = numbers.plain_text(value)
        if text in ("closed", "off", "holiday"):
            return None
        seconds = dates.seconds_in(re.sub(r"^(\d\d?)[.,](00|15|30|45)$", r"\1:\2", text))
    elif span := numbers.span_of(value):
        seconds = float(span.parts[0][0])
    else:
        # A time that has lost its format is a part of a day; any other number counts hours.
        seconds = (
            None
            if not isinstance(value, int | float) or is_blank(value)
            else value * (DAY if 0 < value < 1 else 3600)
        )
    if seconds is None or not 0 <= seconds <= DAY:
        raise UnreadableError("which is not a time of day", "Write such as 8:00 or 16:30.")
    return round(seconds)
