"""Finds the Calendar, Routings, Setups and Downtime sheets, and their columns."""

import re
from collections.abc import Sequence, Set
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from xlsched.model.messages import Message, listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import headers, tables
from xlsched.reader.columns import note_reading, read_column
from xlsched.reader.frame import Frame, Strip
from xlsched.reader.grid import Grid, is_blank, is_gap
from xlsched.reader.setting_cells import settings_above
from xlsched.reader.values import Timing, has_date, looks_numeric, machines_in, name_of
from xlsched.schema import words
from xlsched.schema.fields import TIMED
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
    names = tuple(column.name for column in columns)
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
    frame = Frame(grid, [], 0) if top is None else tables.frame_at(grid, top, log, {}, names)
    numbered = [all(map(looks_numeric, strip.values[:20])) for strip in frame.strips]
    found, doubts = headers.match(_titles(name, frame, names), numbered, {}, names)
    missing = [column.name for column in columns if column.required and column.name not in found]
    if missing and name == "Setups" and (matrix := _setup_matrix(grid)):
        return matrix
    for doubt in doubts:
        log.say(doubt.level, doubt.text, "Head only the right column so.", frame.strips[doubt.place].head)
    for strip in [strip for index, strip in enumerate(frame.strips) if index not in found.values()]:
        _doubt_column(name, strip, log)
    rows = list(islice(grid.used_rows(), 2))
    has_rows = (
        frame.size if top is not None else len(rows) > 1 or any(len(grid.filled(row)) > 1 for row in rows)
    )
    if missing and has_rows:
        text = f"The {name} sheet has no column {listing(missing, 'or')}."
        log.say("error", text, f"Head its columns {listing(names)}, or rename the sheet.")
    strips = {column: frame.strips[index] for column, index in found.items()}
    return _in_unit_above(Side(grid, 0 if missing else frame.size, strips, log.messages), name, top or 0)


def _titles(name: str, frame: Frame, names: tuple[str, ...]) -> list[str]:
    """The headers, with the words that mean a column only on this sheet put right."""
    titles = [strip.header for strip in frame.strips]
    if name == "Setups":
        titles = [re.sub(r"(?i)^(set-?up|change-?over) ?(time)?", "Time", title) for title in titles]
        return [re.sub(r"(?i)^(to|from) family", r"\1", title) for title in titles]
    if name == "Routings" and not any(headers.column_named(title, names) == "Time" for title in titles):
        return [re.sub(r"^[^(\[]*", "Time ", title) if _is_setup(title) else title for title in titles]
    return titles


def _is_setup(header: str) -> bool:
    return words.lookup("unused").get(headers.split(header).key) == "Setup"


def _in_unit_above(side: Side, name: str, top: int) -> Side:
    """A Time unit above the table holds for its columns that name none."""
    log = Sheet(side.grid.name)
    entries = settings_above(side.grid, top, log)
    for label, entry in entries.items():
        if label == "Time unit" and (unit := words.meaning("units", entry.value)):
            for column in SIDE_SHEETS[name].columns:
                if (
                    column.form in TIMED
                    and (strip := side.strips.get(column.name))
                    and not headers.split(strip.header).unit
                ):
                    side.strips[column.name] = replace(strip, header=f"{strip.header} ({unit})")
        elif side.size:
            log.say("warning", f"{label} is not used here.", "Set it on the sheet of the jobs.", entry.cell)
    return side._replace(messages=side.messages + [each for each in log.messages if each.level != "error"])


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
    elif words.key(strip.header) not in ("shift", "no", "id") and any(map(_may_count, filled[:50])):
        remedy = f"See the reference for the columns of {name}."
        if name == "Calendar":
            remedy = "For a break, give the hours before it and those after it a row each."
        elif name == "Routings" and _is_setup(strip.header):
            remedy = "Head the time for the whole step Time, and the time for each piece Time per unit."
        log.say("warning", f"{quoted(strip.header or strip.place)} is not used.", remedy, strip.head)


def _may_count(value: object) -> bool:
    is_choice = words.meaning("choices", value, ("yes", "no"))
    return bool(
        is_choice or looks_numeric(value) or has_date([value]) or re.search(r"\d[:.]\d\d", str(value))
    )


def _setup_matrix(grid: Grid) -> Side | None:
    """From down the side, To across the top."""
    rows = [row for row in grid.used_rows() if len(cells := grid.filled(row)) > 1 and not _is_unit_row(cells)]
    if len(rows) < 2:
        return None
    top, left = rows[0], grid.filled(rows[1])[0][0]
    if {name_of(value) for column, value in grid.filled(top) if column > left} != {
        name_of(grid.at(row, left)) for row in rows[1:]
    }:
        return None
    places = [
        (row, column)
        for row in rows[1:]
        for column, value in grid.filled(row)
        if column > left and not is_gap(value)
    ]

    unit = headers.split(name_of(grid.at(top, left))).unit

    def strip(header: str, places: list[tuple[int, int]]) -> Strip:
        return Strip(
            header,
            grid.cell(top, left),
            [grid.at(*place) for place in places],
            lambda index: grid.cell(*places[index]),
        )

    strips = [
        strip("From", [(row, left) for row, _ in places]),
        strip("To", [(top, column) for _, column in places]),
        strip(f"Time ({unit})" if unit else "Time", places),
    ]
    note = Message(
        "note", "Setups was read as a matrix: From down the side, To across the top.", sheet=grid.name
    )
    return _in_unit_above(
        Side(grid, len(places), dict(zip(("From", "To", "Time"), strips)), [note]), "Setups", top
    )


def _is_unit_row(cells: Sequence[tuple[int, object]]) -> bool:
    return len(cells) == 2 and words.meaning("unused", cells[0][1]) == "Unit"


def for_machines(side: Side, machines: Set[str]) -> Side:
    """Its rows that name one of these machines, which are in lower case, or no machine."""
    named = side.strips["Machine"].values if side.size else ()
    rows = [
        row
        for row, value in enumerate(named)
        if is_gap(value) or not machines.isdisjoint(map(str.casefold, machines_in(value)))
    ]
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
            if column.form == "duration" and column.name in table.columns:
                note_reading(sheet, f"{name}: {column.name}", column, side.strips[column.name], timing)
    return table
