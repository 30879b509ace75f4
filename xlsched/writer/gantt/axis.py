"""The columns of a Gantt chart: round steps, or days and hours with the breaks folded up."""

import itertools
import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from xlsched.model.calendar import DAY, Clock
from xlsched.model.numbers import show

COLUMNS = 125
MOST_COLUMNS = 2_000
NARROWEST, WIDEST, BREAK, DAYS_OFF = 5, 40, 5, 16
"""In pixels: a column; and a folded break, and one that holds a weekend or a holiday."""
LETTER = 7.2
"""The pixels of a digit."""

CLOCK_STEPS = [1, 5, 15, 30, *(60 * minutes for minutes in (1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720))]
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


def _pixels(columns: int, room: int) -> int:
    """Columns that were asked for stay wide enough to read, though they then need several pages."""
    return max(NARROWEST if columns <= 1.5 * COLUMNS else 9, min(WIDEST, room // max(1, columns)))


def _round_steps(least: float) -> Iterator[float]:
    for power in range(math.floor(math.log10(least)), 20):
        yield from (step for factor in (1, 2, 5) if (step := factor * 10.0**power) >= least * (1 - 1e-9))


def number_axis(first: float, last: float, tick: float, wanted: float | None, width: int) -> Axis:
    """`tick` is the finest step that the times have. It is to be `width` pixels wide."""
    span = last - first or 1.0
    is_usable = wanted and span / wanted <= MOST_COLUMNS
    step = (
        wanted
        if wanted and is_usable
        else next(_round_steps(max(span / (MOST_COLUMNS if wanted else COLUMNS), min(tick, span / 10))))
    )
    step = max(step, 1.0) if tick == 1 and not wanted else step
    low, high = math.floor(first / step + 1e-9), math.floor(last / step + 1e-9) + 1
    pixels = _pixels(high - low, width)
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


def date_axis(clock: Clock, first: datetime, last: datetime, wanted: float | None, width: int) -> Axis:
    """`wanted` is in seconds."""
    last = max(last, first + timedelta(minutes=1))
    spans = [(max(since, first), min(to, last)) for since, to in clock.open_spans(first, last)] or [
        (first, last)
    ]
    worked, whole = sum((to - since).total_seconds() for since, to in spans), (last - first).total_seconds()

    def columns(step: float) -> float:
        return worked / step + 1.5 * len(spans) if step < DAY else whole / step

    usual = [*CLOCK_STEPS, *(DAY * days for days in (1, 2, 7, 14, 28, 91, 364, 3640, 36_400))]
    step = next(
        each
        for each in ([wanted] if wanted else []) + usual
        if columns(each) <= (MOST_COLUMNS if wanted else COLUMNS)
    )
    midnight, stride = datetime.combine(first.date(), datetime.min.time()), timedelta(seconds=step)
    if step < DAY:
        pieces = _within_days(clock, spans, midnight, stride)
    else:
        midnight -= timedelta(days=first.weekday() * (step >= 7 * DAY))
        marks = [midnight + index * stride for index in range((last - midnight) // stride + 2)]
        pieces = [(since, to, not clock.open_spans(since, to)) for since, to in itertools.pairwise(marks)]
    folded = [_folded_pixels(since, to) if closed and step < DAY else 0 for since, to, closed in pieces]
    pixels = _pixels(folded.count(0), width - sum(folded))
    days = [since.date() for since, _, _ in pieces]
    slots = [
        Slot(
            serial(since),
            serial(to),
            fold or pixels,
            closed,
            is_day_off=fold == DAYS_OFF or (not fold and step <= DAY and (closed or since.weekday() >= 5)),
            opens_day=step < DAY and not closed and days[index] != days[index - 1],
        )
        for index, ((since, to, closed), fold) in enumerate(zip(pieces, folded))
    ]
    size, unit = next(
        (size, unit)
        for size, unit in ((DAY, "day"), (3600, "hour"), (60, "minute"), (1, "second"))
        if step >= size or size == 1
    )
    return Axis(
        _labelled(slots, [since for since, _, _ in pieces], step),
        f"{show(step / size)} {unit}{'s' * (step != size)}",
        bool(wanted) and step != wanted,
    )


def _folded_pixels(since: datetime, to: datetime) -> int:
    has_whole_day = (to.date() - (since - timedelta(microseconds=1)).date()).days > 1
    return DAYS_OFF if has_whole_day else BREAK


def _within_days(
    clock: Clock, spans: list[tuple[datetime, datetime]], midnight: datetime, stride: timedelta
) -> list[tuple[datetime, datetime, bool]]:
    pieces: list[tuple[datetime, datetime, bool]] = []
    for number, (since, to) in enumerate(spans, 1):
        if pieces:
            pieces.append((pieces[-1][1], since, True))
        elif not clock.hours:
            since -= (since - midnight) % stride
        while since < to or (number == len(spans) and since == to):
            following = since + stride - (since - midnight) % stride
            pieces.append((since, following if number == len(spans) else min(following, to), False))
            since = following
    return pieces


def _labelled(slots: list[Slot], moments: list[datetime], step: float) -> list[Slot]:
    """Days above hours, or months above days, wherever there is room."""
    is_fine = step < DAY
    lefts = [0]
    for slot in slots:
        lefts.append(lefts[-1] + slot.pixels)
    headings = [(f"{each:%a} {each.day} {each:%b}" if is_fine else f"{each:%b %Y}") for each in moments]
    shown = [index for index, slot in enumerate(slots) if not (slot.is_closed and is_fine)]
    firsts = [
        index
        for before, index in zip([None, *shown], shown)
        if before is None or headings[before] != headings[index]
    ]
    free, room = 0, 82 if is_fine else 68
    for index, following in zip(firsts, [*firsts[1:], len(slots)]):
        if is_fine and 46 <= lefts[following] - lefts[index] < room and lefts[index] >= free:
            # Without its month, each day still gets a name.
            slots[index] = slots[index]._replace(heading=headings[index].rpartition(" ")[0])
        # A short first day gives way to the next.
        elif (
            lefts[index] >= free
            and lefts[-1] - lefts[index] >= room
            and (index != firsts[0] or lefts[following] >= room)
        ):
            slots[index], free = slots[index]._replace(heading=headings[index]), lefts[index] + room
    room = 62 if step < 60 else 44 if is_fine else 22
    every = next(
        (
            each
            for each in (*CLOCK_STEPS, DAY)
            if each >= step and each / step * max(slot.pixels for slot in slots) >= room
        ),
        DAY,
    )
    free = 0
    for index in shown:
        moment, opens = moments[index], index == 0 or slots[index - 1].is_closed
        is_round = not is_fine or (3600 * moment.hour + 60 * moment.minute + moment.second) % every == 0
        ends = next(
            (
                later
                for later in range(index, min(len(slots), index + 8))
                if slots[later].is_closed and is_fine
            ),
            len(slots),
        )
        if (
            (is_round or opens)
            and lefts[index] >= free
            and lefts[ends] - lefts[index] >= (room - 8 if not opens else 0)
            and lefts[-1] - lefts[index] >= room - 4
        ):
            label = (
                f"{moment.hour}:{moment:%M:%S}"
                if step < 60
                else f"{moment.hour}:{moment:%M}"
                if is_fine
                else str(moment.day)
            )
            slots[index], free = slots[index]._replace(label=label), lefts[index] + room
    return slots
