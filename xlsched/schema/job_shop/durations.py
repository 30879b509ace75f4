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

    def on(self, machine: str, quantity: Exact | None) -> Option:
        pieces = 1 if quantity is None else quantity
        for_pieces = pieces * self.per_piece + (rounded(ratio(pieces, self.rate)) if self.rate else 0)
        return Option(machine, self.fixed + for_pieces, self.setup, for_pieces)


def rounded(time: Exact) -> Exact:
    """Every rate or speed would bring a denominator of its own, and no tick divides them all."""
    return time if FINEST_STEP % time.denominator == 0 else ratio(round(time * 10**DECIMALS), 10**DECIMALS)


def duration_in(table: Table, row: int) -> Duration:
    """Of a job sheet or of Routings. A row without any time is an error."""
    columns = table.columns
    setup, time, per_piece, rate = (
        columns[name][row] if name in columns else None for name in ("Setup time", "Time", *PIECE_TIMES)
    )
    # Beside times for each piece, a step may be all set-up. Beside a Time alone, that is a gap.
    is_all_setup = setup is not None and "Time" not in columns
    is_blank = time is None and per_piece is None and rate is None and not is_all_setup
    if is_blank and not any((name, row) in table.refused for name in PIECE_TIMES):
        name = next((name for name in ("Time", *PIECE_TIMES) if name in table.cells), "Time")
        table.error(name, row, f"{name} is blank.", "Fill it in, or delete the row.")
    return Duration(setup or 0, time or 0, per_piece or 0, rate)
