"""Fills a table's Route column: from routes as text, or from the drafts that a matrix gave."""

import re
from collections.abc import Sequence
from dataclasses import replace

from xlsched.model.messages import IN_COLUMNS, quoted
from xlsched.model.numbers import Exact, ratio
from xlsched.reader.build.doubts import note_rounding
from xlsched.reader.build.parser import Parser, Timing, complaint
from xlsched.reader.tables.table import Column
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.routes import Draft, Leg, route_in
from xlsched.reader.values.text import name_of
from xlsched.schema import COLUMNS
from xlsched.schema.table import MOST_OPERATIONS, Option, Stage, Table


def read_routes(table: Table, column: Column, timing: Timing, grid: Grid) -> None:
    """After Quantity, which multiplies the times that are for one piece."""
    table.cells["Route"] = column.cell
    if column.is_empty:
        return
    steps = (len(value) if isinstance(value, list) else str(value).count(">") + 1 for value in column.values)
    if sum(steps) > MOST_OPERATIONS:
        table.refuse_operations("Route")
        table.refused |= {("Route", row) for row in range(table.size)}
        table.columns["Route"] = [None] * table.size
        return
    drafts = _drafts(table, column, timing, grid)
    reader = LegReader(
        table, column, [leg for draft in drafts for step in draft for leg in step], timing, grid
    )
    routes = [[reader.stage(row, step) for step in draft] or None for row, draft in enumerate(drafts)]
    note_rounding(table, "Route", column, reader.rounded)
    if any(routes) or any(name == "Route" for name, _ in table.refused):
        table.columns["Route"] = routes


def _drafts(table: Table, column: Column, timing: Timing, grid: Grid) -> list[Draft]:
    as_text, drafts = Parser(replace(COLUMNS["Route"], form="text"), (), timing, grid), list[Draft]()
    for row, value in enumerate(column.values):
        try:
            if isinstance(value, list):
                drafts.append(value)
            else:
                drafts.append(route_in(name_of(value)) if as_text(value) else [])
        except UnreadableError as error:
            table.error("Route", row, complaint("Route", value, error), error.remedy)
            drafts.append([])
    return drafts


class LegReader:
    def __init__(self, table: Table, column: Column, legs: Sequence[Leg], timing: Timing, grid: Grid) -> None:
        self._table, self._column = table, column
        times = [leg.time for leg in legs]
        # Within a route's text, a point is a decimal point whatever the rest of the file does.
        source = grid if legs and legs[0].cell else None
        self._times = {
            unit: Parser(COLUMNS["Time"], times, timing, source, unit or column.measure.unit)
            for unit in {leg.measure.unit for leg in legs}
        }
        waits = [leg.wait for leg in legs if leg.wait]
        self._waits = {
            unit: Parser(COLUMNS["Wait after"], [wait.time for wait in waits], timing.for_waits, source, unit)
            for unit in {wait.measure.unit for wait in waits}
        }
        self._machines = Parser(COLUMNS["Machine"], (), timing, grid)
        self._quantities = table.optional("Quantity")
        table.has_piece_times = bool(column.measure.pieces) or any(leg.measure.pieces for leg in legs)
        _doubt_clock_times(table, legs, column)

    @property
    def rounded(self) -> list[object]:
        return [value for parser in self._times.values() for value in parser.rounded]

    def stage(self, row: int, legs: Sequence[Leg]) -> Stage:
        options = [option for leg in legs for option in self._options(row, leg)]
        return Stage(None, options, wait=self._wait(legs[0].wait) if legs and legs[0].wait else None)

    def _wait(self, leg: Leg) -> Exact | None:
        try:
            wait: Exact | None = self._waits[leg.measure.unit](leg.time)
        except UnreadableError as error:
            self._table.sheet.say("error", complaint("The wait", leg.time, error), error.remedy, leg.cell)
            return None
        return wait

    def _options(self, row: int, leg: Leg) -> list[Option]:
        """Each machine that can do it, with the time. Empty after an error."""
        subject, value = "The machine", leg.machine
        try:
            names = self._machines(value)
            subject, value = f"The time on {name_of(leg.machine)}", leg.time
            time = self._times[leg.measure.unit](value)
            if names and time is not None:
                return [Option(name, self._for_all_pieces(time, row, leg)) for name in names]
            text, remedy = f"{subject if names else 'The machine for this time'} is blank.", "Fill it in."
        except UnreadableError as error:
            text, remedy = complaint(subject, value, error), error.remedy
        self._table.refused.add(("Route", row))
        self._table.sheet.say("error", text, remedy, leg.cell or self._column.cell(row))
        return []

    def _for_all_pieces(self, time: Exact, row: int, leg: Leg) -> Exact:
        pieces, quantity = leg.measure.pieces or self._column.measure.pieces, self._quantities[row]
        if not pieces:
            return time
        if quantity is None and "Quantity" in self._table.columns:
            self._table.error("Quantity", row, "Quantity is blank.", "Fill it in, or delete the row.")
        return ratio(time * (1 if quantity is None else quantity), pieces)


def _doubt_clock_times(table: Table, legs: Sequence[Leg], column: Column) -> None:
    """`Saw 1:30` is 30 on the machine Saw 1, but may have been meant as an hour and a half."""
    written = [
        re.fullmatch(r"(.+) \d+:[0-5]\d", f"{leg.machine}:{leg.time}") for leg in legs[:200] if not leg.cell
    ]
    if written and all(written) and len({found[1] for found in written if found}) > 1:
        text = f"{legs[0].machine}:{legs[0].time} was read as {legs[0].time} on the machine {quoted(legs[0].machine)}."
        remedy = (
            f"For hours and minutes, write Saw:1:30 or Saw (1:30). If it is right, choose Route {IN_COLUMNS}."
        )
        table.confirm("Route", 0, text, remedy)
