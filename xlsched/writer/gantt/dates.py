"""The axis of a plan with dates: days and hours, with the breaks folded up."""

import itertools
from bisect import bisect_left
from datetime import datetime, timedelta
from typing import NamedTuple

from xlsched.model.calendar import DAY, Clock
from xlsched.model.numbers import show
from xlsched.writer.gantt.axis import (
    BREAK,
    COLUMNS,
    DAYS_OFF,
    MOST_COLUMNS,
    Axis,
    Slot,
    column_pixels,
    serial,
)

DAY_ROOM, SHORT_DAY_ROOM, MONTH_ROOM = 82, 46, 68
"""The pixels of the headings Mon 1 Mar, Mon 1 and Mar 2027."""

OVER_EDGE, OVER_BREAK = 4, 8
"""The pixels by which a label's room, which includes a margin, may reach past the chart's edge, and into a break."""

CLOCK_STEPS = [1, 5, 15, 30, *(60 * minutes for minutes in (1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720))]

DAY_STEPS = [DAY * days for days in (1, 2, 7, 14, 28, 91, 364, 3640, 36_400)]


class Period(NamedTuple):
    since: datetime
    to: datetime
    is_closed: bool


def date_axis(clock: Clock, first: datetime, last: datetime, wanted: float | None, width: int) -> Axis:
    """`wanted` is in seconds."""
    last = max(last, first + timedelta(minutes=1))
    spans = [(max(since, first), min(to, last)) for since, to in clock.open_spans(first, last)]
    spans = spans or [(first, last)]
    step = _step_for(spans, last - first, wanted)
    midnight, stride = datetime.combine(first.date(), datetime.min.time()), timedelta(seconds=step)
    if step < DAY:
        periods = _within_days(clock, spans, midnight, stride)
    else:
        periods = _whole_days(clock, midnight, last, stride)
    slots = _slots_of(periods, step, width)
    starts = [period.since for period in periods]
    slots = _with_labels(_with_headings(slots, starts, is_fine=step < DAY), starts, step)
    return Axis(slots, _step_text(step), bool(wanted) and step != wanted)


def _step_for(spans: list[tuple[datetime, datetime]], whole: timedelta, wanted: float | None) -> float:
    """The wanted step, or else the finest that does not need too many columns."""
    worked = sum((to - since).total_seconds() for since, to in spans)

    def columns(step: float) -> float:
        # Each break takes a column, and often cuts one in two.
        return worked / step + 1.5 * len(spans) if step < DAY else whole.total_seconds() / step

    if wanted:
        return next(step for step in (wanted, *CLOCK_STEPS, *DAY_STEPS) if columns(step) <= MOST_COLUMNS)
    return next(step for step in (*CLOCK_STEPS, *DAY_STEPS) if columns(step) <= COLUMNS)


def _step_text(step: float) -> str:
    units = ((DAY, "day"), (3600, "hour"), (60, "minute"))
    size, unit = next((each for each in units if step >= each[0]), (1, "second"))
    return f"{show(step / size)} {unit}{'s' * (step != size)}"


def _whole_days(clock: Clock, midnight: datetime, last: datetime, stride: timedelta) -> list[Period]:
    if stride.days >= 7:
        midnight -= timedelta(days=midnight.weekday())
    marks = [midnight + index * stride for index in range((last - midnight) // stride + 2)]
    return [Period(since, to, not clock.open_spans(since, to)) for since, to in itertools.pairwise(marks)]


def _within_days(
    clock: Clock, spans: list[tuple[datetime, datetime]], midnight: datetime, stride: timedelta
) -> list[Period]:
    periods: list[Period] = []
    for number, (since, to) in enumerate(spans, 1):
        if periods:
            periods.append(Period(periods[-1].to, since, True))
        elif not clock.hours:
            since -= (since - midnight) % stride
        while since < to or (number == len(spans) and since == to):
            following = since + stride - (since - midnight) % stride
            periods.append(Period(since, following if number == len(spans) else min(following, to), False))
            since = following
    return periods


def _slots_of(periods: list[Period], step: float, width: int) -> list[Slot]:
    """Where a column is less than a day, breaks are folded up."""
    is_fine = step < DAY
    folded = [_folded_pixels(each.since, each.to) if each.is_closed and is_fine else 0 for each in periods]
    pixels, slots = column_pixels(folded.count(0), width - sum(folded)), []
    for index, ((since, to, is_closed), fold) in enumerate(zip(periods, folded)):
        is_idle_day = step <= DAY and (is_closed or since.weekday() >= 5)
        is_new_day = since.date() != periods[index - 1].since.date()
        slots.append(
            Slot(
                serial(since),
                serial(to),
                fold or pixels,
                is_closed,
                is_day_off=fold == DAYS_OFF if fold else is_idle_day,
                opens_day=is_fine and is_new_day and not is_closed,
            )
        )
    return slots


def _folded_pixels(since: datetime, to: datetime) -> int:
    has_whole_day = (to.date() - (since - timedelta(microseconds=1)).date()).days > 1
    return DAYS_OFF if has_whole_day else BREAK


def _lefts(slots: list[Slot]) -> list[int]:
    """In pixels: each slot's left edge, and then the last one's right."""
    return [0, *itertools.accumulate(slot.pixels for slot in slots)]


def _with_headings(slots: list[Slot], starts: list[datetime], *, is_fine: bool) -> list[Slot]:
    """Days above hours, or months above days, wherever there is room."""
    slots, lefts = list(slots), _lefts(slots)
    texts = [f"{each:%a} {each.day} {each:%b}" if is_fine else f"{each:%b %Y}" for each in starts]
    shown = (index for index, slot in enumerate(slots) if not (slot.is_closed and is_fine))
    firsts = [next(run) for _, run in itertools.groupby(shown, texts.__getitem__)]
    free, room = 0, DAY_ROOM if is_fine else MONTH_ROOM
    for index, following in zip(firsts, [*firsts[1:], len(slots)]):
        if lefts[index] < free:
            continue
        # A short first day gives way to the next.
        gives_way = index == firsts[0] and lefts[following] < room
        if is_fine and SHORT_DAY_ROOM <= lefts[following] - lefts[index] < room:
            slots[index] = slots[index]._replace(heading=texts[index].rpartition(" ")[0])
        elif lefts[-1] - lefts[index] >= room and not gives_way:
            slots[index], free = slots[index]._replace(heading=texts[index]), lefts[index] + room
    return slots


def _with_labels(slots: list[Slot], starts: list[datetime], step: float) -> list[Slot]:
    """Round times of day and the start of each shift, or days of the month, wherever there is room."""
    slots, lefts = list(slots), _lefts(slots)
    form, room = _label_form(step)
    free_from = 0
    for index in _worth_a_label(slots, starts, step, room):
        is_on_chart = lefts[-1] - lefts[index] >= room - OVER_EDGE
        if is_on_chart and lefts[index] >= free_from:
            slots[index] = slots[index]._replace(label=form.format(starts[index]))
            free_from = lefts[index] + room
    return slots


def _worth_a_label(slots: list[Slot], starts: list[datetime], step: float, room: int) -> list[int]:
    """The slots that open a shift or begin at a round time. `room` is the pixels that a label needs."""
    lefts, is_fine = _lefts(slots), step < DAY
    widest = max(slot.pixels for slot in slots)
    interval = next((each for each in CLOCK_STEPS if each >= step and each / step * widest >= room), DAY)
    breaks = [index for index, slot in enumerate(slots) if slot.is_closed and is_fine] + [len(slots)]
    worthy = []
    for index, start in enumerate(starts):
        next_break = breaks[bisect_left(breaks, index)]
        if next_break == index:
            continue
        opens_shift = index == 0 or slots[index - 1].is_closed
        is_round = not is_fine or (3600 * start.hour + 60 * start.minute + start.second) % interval == 0
        # Just before a break, a label would crowd out that of the next shift.
        ends_before_break = lefts[next_break] - lefts[index] >= room - OVER_BREAK
        if opens_shift or (is_round and ends_before_break):
            worthy.append(index)
    return worthy


def _label_form(step: float) -> tuple[str, int]:
    """With the pixels that such a label needs."""
    if step < 60:
        return "{0.hour}:{0:%M:%S}", 62
    if step < DAY:
        return "{0.hour}:{0:%M}", 44
    return "{0.day}", 22
