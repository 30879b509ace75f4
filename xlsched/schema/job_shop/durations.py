"""How long a step takes: its Setup time, and then Time + Quantity × Time per unit, or Quantity ÷ Rate."""

from typing import NamedTuple

from xlsched.model.numbers import DECIMALS, Exact, ratio
from xlsched.schema.table import Option, Table

PIECE_TIMES = ("Time per unit", "Rate")
FINEST_STEP = 9 * 10**DECIMALS
"""Six decimals, thirds, minutes and seconds: all divide it."""


class Duration(NamedTuple):
    """A row's times, before its quantity is known."""

    setup: Exact
    fixed: Exact
    per_piece: Exact
    rate: Exact | None
    cycle: Exact | None = None
    """The pieces that one `per_piece` makes."""
    is_the_machines: bool = False
    """The row has no time, but Resources has."""

    def on(self, machine: str, quantity: Exact | None) -> Option:
        pieces = 1 if quantity is None else quantity
        if self.is_the_machines:
            return Option(machine, 0, self.setup, untimed_pieces=pieces)
        cycles = -(-pieces // self.cycle) if self.cycle else pieces
        for_pieces = cycles * self.per_piece + (rounded(ratio(pieces, self.rate)) if self.rate else 0)
        return Option(machine, self.fixed + for_pieces, self.setup, for_pieces)


def rounded(time: Exact) -> Exact:
    """Every rate or speed would bring a denominator of its own, and no tick divides them all."""
    return time if FINEST_STEP % time.denominator == 0 else ratio(round(time * 10**DECIMALS), 10**DECIMALS)


def scale_times(table: Table) -> None:
    """Works what exports hold beside their times into Time, Time per unit and Rate."""
    columns = table.columns
    if "Rate per person" in columns:
        pairs = zip(table.optional("Rate per person"), table.required("Crew size", 1), table.optional("Rate"))
        columns["Rate"] = [own if rate is None else rate * crew for rate, crew, own in pairs]
    scales = [name for name in ("Base quantity", "Pieces per cycle") if name in columns]
    if scales and "Time per unit" not in columns and "Time" in columns:
        times = list(zip(columns["Time"], columns[scales[0]]))
        columns["Time per unit"] = [time if scale else None for time, scale in times]
        columns["Time"] = [None if scale else time for time, scale in times]
    if "Base quantity" in columns:
        bases = zip(table.optional("Time per unit"), columns["Base quantity"])
        columns["Time per unit"] = [ratio(time, base) if time and base else time for time, base in bases]
    for row, is_fixed in enumerate(columns.get("Fixed time", ())):
        if is_fixed and (time := table.value("Time per unit", row)) is not None:
            fixed = columns.setdefault("Time", [None] * table.size)
            fixed[row], columns["Time per unit"][row] = (fixed[row] or 0) + time, None


def has_machine_times(table: Table) -> bool:
    return any(name in side.columns for side in table.resource_tables for name in PIECE_TIMES)


def duration_in(table: Table, row: int, *, may_be_the_machines: bool = False) -> Duration:
    """Of a job sheet or of Routings. A row without any time is an error."""
    columns = table.columns
    setup, time, per_piece, rate = (
        columns[name][row] if name in columns else None for name in ("Setup time", "Time", *PIECE_TIMES)
    )
    if may_be_the_machines and time is None and per_piece is None and rate is None:
        return Duration(setup or 0, 0, 0, None, is_the_machines=True)
    # Beside times for each piece, a step may be all set-up. Beside a Time alone, that is a gap.
    is_all_setup = setup is not None and "Time" not in columns
    is_blank = time is None and per_piece is None and rate is None and not is_all_setup
    if is_blank and not any((name, row) in table.refused for name in PIECE_TIMES):
        table.refuse_blank(
            next((name for name in ("Time", *PIECE_TIMES) if name in table.cells), "Time"), row
        )
    return Duration(setup or 0, time or 0, per_piece or 0, rate, table.value("Pieces per cycle", row))
