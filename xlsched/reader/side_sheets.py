"""Finds the Calendar, Routings, Setups and Downtime sheets, and their columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.messages import Message, listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import headers, tables
from xlsched.reader.columns import read_column
from xlsched.reader.frame import Frame, Strip
from xlsched.reader.grid import Grid, is_blank
from xlsched.reader.values import Timing, has_date, looks_numeric, name_of
from xlsched.schema import words
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.schema.table import Table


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
    top = tables.header_row(grid, {}, names, least=1) if top is None and name == "Routings" else top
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
    for strip in [strip for index, strip in enumerate(frame.strips) if index not in found.values()]:
        _doubt_column(name, strip, log)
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


def _doubt_column(name: str, strip: Strip, log: Sheet) -> None:
    """A further column may hold remarks, but anything else would be expected to count."""
    meaning, filled = (
        headers.column_named(strip.header, ("Machine", "Day")),
        [each for each in strip.values if not is_blank(each)],
    )
    if filled and (name, meaning) == ("Calendar", "Machine"):
        log.say(
            "error",
            "The Calendar applies to all machines alike.",
            "Remove the column, and use Downtime for single machines.",
            strip.head,
        )
    elif filled and (name, meaning) == ("Downtime", "Day"):
        log.say(
            "error",
            f"Downtime has no use for {quoted(strip.header)}.",
            "Put the date into From and To, with the time.",
            strip.head,
        )
    elif words.key(strip.header) not in ("shift", "no", "id") and (
        has_date(filled[:50])
        or any(looks_numeric(each) or words.meaning("choices", each, ("yes", "no")) for each in filled[:50])
    ):
        log.say(
            "warning",
            f"{quoted(strip.header or strip.place)} is not used.",
            f"See the reference for the columns of {name}.",
            strip.head,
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
    return side._replace(
        size=len(rows), strips={name: strip.at_rows(rows) for name, strip in side.strips.items()}
    )


def would_be(grid: Grid) -> str | None:
    """The side sheet that a skipped sheet seems to be meant as."""
    for name, side in SIDE_SHEETS.items():
        needed = tuple(column.name for column in side.columns if column.required)
        if name != "Routings" and tables.header_row(grid, {}, needed, len(needed)) is not None:
            return name
    return words.meaning("hinted_sheets", grid.name)


def read_side(name: str, side: Side, sheet: Sheet, timing: Timing) -> Table:
    table = Table(sheet, side.size)
    sheet.messages += side.messages
    for column in SIDE_SHEETS[name].columns:
        if column.name in side.strips and side.size:
            read_column(table, column, side.strips[column.name], timing, side.grid)
    return table
