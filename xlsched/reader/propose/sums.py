"""Columns that only add up others. Counting them as well would count the work twice."""

from collections.abc import Sequence
from math import isclose

from xlsched.model.calendar import SECONDS
from xlsched.reader.propose.matching import Match
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values.glance import is_span, rough_number
from xlsched.reader.values.headers import Certainty

PARTS = ("Time per unit", "Rate", "Setup time")
ROWS_COMPARED = 200
ROUNDING = 0.01
"""A sum that was typed or exported is often rounded."""


def is_sum(total: Column, parts: Sequence[Column]) -> bool:
    return _agree(_amounts(total), [sum(row) for row in zip(*map(_amounts, parts))])


def without_double_counting(table: Table, match: Match) -> Match:
    """Where Time is the whole time already, the columns that it was worked out from are left out."""
    time = match.filled("Time")
    if time is None or _is_meant_to_add(match, time):
        return match
    whole, setup = _amounts(time, time), match.filled("Setup time")
    setups = _amounts(setup, time) if setup else [0.0] * len(whole)
    is_total = "total" in time.concepts
    last_digit = SECONDS[time.measure.unit or "hours"] if profile(time).is_whole else 0
    for name in ("Time per unit", "Rate"):
        runs = _run_times(match, name, time)
        if runs and (is_total or _agree(whole, runs, last_digit)):
            match = match.without(name)
        elif runs and _agree(whole, _added(runs, setups), last_digit):
            return match.without(name).without("Setup time")
    others = (column for column in match.spare(table.columns) if profile(column).is_numeric)
    sums = (_added(setups, _amounts(column, time)) for column in others)
    if any(setups) and (is_total or any(_agree(whole, each) for each in sums)):
        return match.without("Setup time")
    return match


def _is_meant_to_add(match: Match, time: Column) -> bool:
    """The user has named a part; or the columns have our own two names, under which one is on top of the other."""
    if any(match.certainty.get(name) == Certainty.USER for name in PARTS):
        return True
    per_piece = match.filled("Time per unit")
    return per_piece is not None and (time.header, per_piece.header) == ("Time", "Time per unit")


def _added(first: Sequence[float], second: Sequence[float]) -> list[float]:
    return [one + other for one, other in zip(first, second)]


def _amounts(column: Column, like: Column | None = None) -> list[float]:
    """In seconds. A column that names no unit counts as `like` does."""
    unit = SECONDS[column.measure.unit or (like and like.measure.unit) or "hours"]
    return [
        (rough_number(value) or 0) * (1 if is_span(value) else unit)
        for value in column.values[:ROWS_COMPARED]
    ]


def _run_times(match: Match, name: str, time: Column) -> list[float]:
    column, quantity = match.filled(name), match.filled("Quantity")
    if not (column and quantity):
        return []
    pieces = [rough_number(value) or 0 for value in quantity.values[:ROWS_COMPARED]]
    if name == "Time per unit":
        return [
            count * each / max(1, column.measure.pieces)
            for count, each in zip(pieces, _amounts(column, time))
        ]
    unit = SECONDS[column.measure.unit or time.measure.unit or "hours"]
    return [count * unit / (rough_number(rate) or float("inf")) for count, rate in zip(pieces, column.values)]


def _agree(first: Sequence[float], second: Sequence[float], last_digit: float = 0) -> bool:
    """In every row, and in more than one way, or it might be chance. A long time may be cut to a whole number."""
    pairs = zip(first, second)
    return len(set(first)) > 1 and all(
        isclose(one, other, rel_tol=ROUNDING, abs_tol=min(0.999 * last_digit, abs(one) / 10))
        for one, other in pairs
    )
