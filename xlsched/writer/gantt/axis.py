"""The columns of a Gantt chart, and their round steps where the plan has no dates."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from xlsched.model.calendar import DAY
from xlsched.model.numbers import show

COLUMNS = 125
MOST_COLUMNS = 2_000
NARROWEST, WIDEST, BREAK, DAYS_OFF = 5, 40, 5, 16
"""In pixels: a column; and a folded break, and one that holds a weekend or a holiday."""
LETTER = 7.2
"""The pixels of a digit."""

EPOCH = datetime(1899, 12, 30)


class Slot(NamedTuple):
    """One column. `since` and `to` are in the numbers that the Start cells hold."""

    since: float
    to: float
    pixels: int
    is_closed: bool = False
    heading: str = ""
    label: str = ""
    is_day_off: bool = False
    """It lies in a weekend, or is a break of a whole day or more."""
    opens_day: bool = False


class Axis(NamedTuple):
    slots: list[Slot]
    step: str
    is_coarser: bool
    """Than was asked for."""


def serial(moment: datetime) -> float:
    return (moment - EPOCH) / timedelta(days=1)


def moment_of(position: float) -> datetime:
    return EPOCH + timedelta(seconds=round(position * DAY, 3))


def column_pixels(columns: int, room: int) -> int:
    """Columns that were asked for stay wide enough to read, though they then need several pages."""
    return max(NARROWEST if columns <= 1.5 * COLUMNS else 9, min(WIDEST, room // max(1, columns)))


def _round_steps(least: float) -> Iterator[float]:
    for power in range(math.floor(math.log10(least)), 20):
        yield from (step for factor in (1, 2, 5) if (step := factor * 10.0**power) >= least * (1 - 1e-9))


def _step_for(span: float, tick: float, wanted: float | None) -> float:
    if wanted and span / wanted <= MOST_COLUMNS:
        return wanted
    columns = MOST_COLUMNS if wanted else COLUMNS
    step = next(_round_steps(max(span / columns, min(tick, span / 10))))
    return max(step, 1.0) if tick == 1 and not wanted else step


def number_axis(first: float, last: float, tick: float, wanted: float | None, width: int) -> Axis:
    """`tick` is the finest step that the times have. It is to be `width` pixels wide."""
    span = last - first or 1.0
    step = _step_for(span, tick, wanted)
    low, high = math.floor(first / step + 1e-9), math.floor(last / step + 1e-9) + 1
    pixels = column_pixels(high - low, width)
    high = max(high, low + 3 * width // 4 // pixels)
    room = LETTER * len(show(round(high * step, 9))) + 12
    every = next(
        count
        for count in (1, 2, 5, 10, 20, 50, 100)
        if count * pixels >= room and (count != 2 or str(step / 10 ** math.floor(math.log10(step)))[0] != "2")
    )
    labels = {
        index: show(round(index * step, 9))
        for index in range(low, high)
        if index % every == 0 and (high - index) * pixels >= room - 10
    }
    return Axis(
        [
            Slot(index * step, (index + 1) * step, pixels, label=labels.get(index, ""))
            for index in range(low, high)
        ],
        show(step),
        bool(wanted) and step != wanted,
    )
