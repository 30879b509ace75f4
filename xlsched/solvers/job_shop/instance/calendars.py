"""Calendars and downtime as tables in which any moment is found in a step or two."""

import math
from collections.abc import Sequence

import numpy as np

from xlsched.model.job_shop import Calendar, Span
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import ALWAYS, CalendarRow, SpanRow

BUCKETS_PER_SPAN = 3


class CalendarTables:
    def __init__(self) -> None:
        self._numbers: dict[Calendar | None, int] = {None: ALWAYS}
        self._spans: list[Span] = [(-NEVER, NEVER)]
        self._buckets: list[Array] = [np.zeros(1, dtype=np.int64)]
        self._bucket_count = 1
        self._rows = [{"origin": 0, "repeats_from": NEVER, "period": 1, "first_bucket": 0, "shift": 62}]

    def number(self, calendar: Calendar | None) -> int:
        if calendar and calendar not in self._numbers:
            self._numbers[calendar] = len(self._rows)
            self._add(calendar)
        return self._numbers[calendar]

    def add_spans(self, spans: Sequence[Span]) -> range:
        self._spans += spans
        return range(len(self._spans) - len(spans), len(self._spans))

    def _add(self, calendar: Calendar) -> None:
        beyond = calendar.repeats_from + calendar.period
        repeats_from = calendar.repeats_from
        if not calendar.weekly:
            spans = [*calendar.spans, (NEVER, NEVER + 1)]
        elif calendar.weekly == ((0, calendar.period),):
            spans = [*calendar.spans, (repeats_from, NEVER)]
        else:
            spans = unrolled(calendar, 2)
        origin = min(spans[0][0], repeats_from)
        # Spans from the beginning of time would leave all the others in one bucket.
        origin = origin if origin > -NEVER else min(spans[0][1], repeats_from) - 1
        shift = ((beyond - origin) // (BUCKETS_PER_SPAN * len(spans))).bit_length()
        moments = origin + (np.arange(((beyond - origin) >> shift) + 1) << shift)
        closings = np.array([closes for _, closes in spans])
        self._buckets.append(self.add_spans(spans).start + np.searchsorted(closings, moments, side="right"))
        row = {"origin": origin, "repeats_from": repeats_from, "period": calendar.period}
        self._rows.append(row | {"first_bucket": self._bucket_count, "shift": shift})
        self._bucket_count += len(moments)

    @property
    def cycle(self) -> int:
        return math.lcm(*(row["period"] for row in self._rows))

    @property
    def repeats_from(self) -> int:
        return max((row["repeats_from"] for row in self._rows[1:]), default=0)

    @property
    def calendars(self) -> Array:
        return CalendarRow.table(
            len(self._rows), **{key: [row[key] for row in self._rows] for key in self._rows[0]}
        )

    @property
    def spans(self) -> Array:
        opens, closes = zip(*self._spans)
        return SpanRow.table(len(opens), opens=opens, closes=closes)

    @property
    def buckets(self) -> Array:
        return np.concatenate(self._buckets).astype(np.uint32)


def unrolled(calendar: Calendar, periods: int) -> list[Span]:
    beginnings = (calendar.repeats_from + number * calendar.period for number in range(periods))
    weeks = ((begins + opens, begins + closes) for begins in beginnings for opens, closes in calendar.weekly)
    return [*calendar.spans, *weeks]


def less_downtime(calendar: Calendar | None, downtime: Sequence[Span]) -> Calendar | None:
    if not downtime:
        return calendar
    last = downtime[-1][1]
    if calendar is None:
        return Calendar(_without([(-NEVER, last)], downtime), last, 1, ((0, 1),))
    periods = max(0, -((calendar.repeats_from - last) // calendar.period))
    return calendar._replace(
        spans=_without(unrolled(calendar, periods), downtime),
        repeats_from=calendar.repeats_from + periods * calendar.period,
    )


def _without(spans: Sequence[Span], stops: Sequence[Span]) -> tuple[Span, ...]:
    left = []
    for opens, closes in spans:
        for since, to in stops:
            if since < closes and to > opens:
                left.append((opens, since))
                opens = to
        left.append((opens, closes))
    return tuple((opens, closes) for opens, closes in left if opens < closes)
