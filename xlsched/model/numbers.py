"""Exact numbers: times are whole ticks, and `scale` ticks make one of the sheet's units."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm

Exact = int | Fraction
Value = int | Fraction | float
"""An objective or a bound in the user's units. A float only where a cost is not linear."""

DECIMALS = 6
"""Finer values are rounded."""


def common_scale(*columns: Iterable[Exact | None]) -> int:
    """The fewest ticks to a unit that make every value whole."""
    return lcm(*{value.denominator for column in columns for value in column if value is not None})


def tick(value: Exact, scale: int) -> int:
    return value.numerator * (scale // value.denominator)


def ticks(values: Iterable[Exact], scale: int) -> list[int]:
    return [value.numerator * (scale // value.denominator) for value in values]


def optional_ticks(values: Iterable[Exact | None], scale: int) -> list[int | None]:
    return [None if value is None else tick(value, scale) for value in values]


def ratio(top: Exact, bottom: Exact) -> Exact:
    """An exact quotient, as an int where it is whole."""
    if bottom == 1 and type(top) is int:
        return top
    quotient = Fraction(top, bottom)
    return quotient.numerator if quotient.denominator == 1 else quotient


def apart(one: Value, other: Value = 0) -> Value:
    """`abs`, which type checkers cannot follow through a union."""
    return one - other if one > other else other - one


def plain(value: Value, scale: int = 1) -> int | float:
    """`value / scale` as JSON and Excel hold it."""
    if isinstance(value, float):
        return value / scale
    bottom = value.denominator * scale
    whole, rest = divmod(value.numerator, bottom)
    return value.numerator / bottom if rest else whole


def show(value: Value, scale: int = 1) -> str:
    """A number for a sentence: up to four decimals, more if it is tiny."""
    number = plain(value, scale)
    if isinstance(number, int):
        return str(number)
    return f"{number:.4f}".rstrip("0").rstrip(".") if abs(number) >= 0.01 else f"{number:.3g}"
