"""Numbers an instance's calendars, and lays out the time in which any set of them is open."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from xlsched.model.job_shop import Calendar, Resource, Span
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance.records import ALWAYS, FAR, Hours, OpenSpan

ENTRIES_PER_SPAN = 8
"""Of an index. With so many, it mostly leads to the very span that is sought."""


class Calendars:
    """The distinct ones, and by resource its number among them. Nothing happens before the `origin`.

    Work that is running at time 0 pauses over downtime too, so it has calendars of its own.
    """

    def __init__(self, resources: Sequence[Resource], origin: int, *, has_running: bool) -> None:
        self.origin = origin
        self._numbers: dict[Calendar | None, int] = {None: ALWAYS}
        self.of_resources = [self._number(each.calendar) for each in resources]
        self.while_running = [
            self._number(_while_running(each) if has_running else None) for each in resources
        ]
        self.distinct = [each for each in self._numbers if each]
        self.cycle = math.lcm(*(each.period for each in self.distinct))
        self.repeats_from = max((each.repeats_from for each in self.distinct), default=0)

    def _number(self, calendar: Calendar | None) -> int:
        return self._numbers.setdefault(calendar, len(self._numbers))

    def among(self, numbers: Iterable[int]) -> list[Calendar]:
        return [self.distinct[number - 1] for number in numbers if number != ALWAYS]

    def common_spans(self, numbers: Iterable[int], until: int) -> tuple[Array, Array]:
        """Where the count of open calendars reaches all of them, and where it falls again."""
        calendars = self.among(numbers)
        spans = [span for each in calendars for span in _spans_until(each, until)]
        edges = np.clip(np.array(spans, dtype=np.int64).reshape(-1, 2), self.origin, until)
        moments, places = np.unique(edges.ravel(), return_inverse=True)
        changes = np.bincount(places, np.tile([1, -1], len(edges)), len(moments))
        is_open = np.cumsum(changes) == len(calendars)
        turns = moments[np.diff(is_open, prepend=False)]
        return turns[::2], turns[1::2]


class HoursArrays(NamedTuple):
    hours: Sequence[Hours]
    spans: Sequence[OpenSpan]
    span_index: Sequence[int]


class HoursTables:
    """Sets of calendars are numbered as they are asked for. For one thread."""

    def __init__(self, calendars: Calendars) -> None:
        self._calendars = calendars
        self._numbers: dict[frozenset[int], int] = {frozenset(): ALWAYS}
        self._rows = [Hours.table(1)]
        self._spans = [OpenSpan.table(1)]
        self._index = [np.zeros(1, dtype=np.int64)]
        self._span_count = 1
        self._index_count = 1

    def number(self, calendars: Iterable[int]) -> int:
        key = frozenset(calendars) - {ALWAYS}
        if key not in self._numbers:
            self._numbers[key] = len(self._rows)
            self._add(key)
        return self._numbers[key]

    def _add(self, key: frozenset[int]) -> None:
        calendars, origin = self._calendars.among(key), self._calendars.origin
        repeats_from = max(0, *(each.repeats_from for each in calendars)) - origin
        period = math.lcm(*(each.period for each in calendars))
        opens, closes = self._calendars.common_spans(key, origin + repeats_from + period)
        opens, closes = opens - origin, closes - origin
        work = np.concatenate([[0], np.cumsum(closes - opens)])
        work_before = int((np.minimum(closes, repeats_from) - np.minimum(opens, repeats_from)).sum())
        spans = OpenSpan.table(
            len(work),
            opens=[*opens, FAR],
            closes=[*closes, FAR],
            work_at_opening=work,
            work_at_closing=[*work[1:], FAR],
        )
        time_index, time_shift = self._add_index(spans["closes"], repeats_from + period)
        work_index, work_shift = self._add_index(spans["work_at_closing"], int(work[-1]))
        self._rows.append(
            Hours.table(
                1,
                origin=origin,
                repeats_from=repeats_from,
                period=period,
                work_before=work_before,
                period_work=work[-1] - work_before,
                time_index=time_index,
                time_shift=time_shift,
                work_index=work_index,
                work_shift=work_shift,
            )
        )
        self._spans.append(spans)
        self._span_count += len(spans)

    def _add_index(self, marks: Array, greatest: int) -> tuple[int, int]:
        """Returns where it begins, and by how many bits a value is shifted to give its entry."""
        shift = (greatest // (ENTRIES_PER_SPAN * len(marks))).bit_length()
        values = np.arange((greatest >> shift) + 1) << shift
        self._index.append(self._span_count + np.searchsorted(marks, values))
        self._index_count += len(values)
        return self._index_count - len(values), shift

    @property
    def arrays(self) -> HoursArrays:
        index: Array = np.concatenate(self._index).astype(np.uint32)
        return HoursArrays(Hours.joined(self._rows), OpenSpan.joined(self._spans), index)


def _spans_until(calendar: Calendar, until: int) -> list[Span]:
    if calendar.weekly == ((0, calendar.period),):
        return [*calendar.spans, (calendar.repeats_from, max(calendar.repeats_from, until))]
    beginnings = range(calendar.repeats_from, until, calendar.period) if calendar.weekly else ()
    weeks = ((begins + opens, begins + closes) for begins in beginnings for opens, closes in calendar.weekly)
    return [*calendar.spans, *weeks]


def _while_running(resource: Resource) -> Calendar | None:
    # A load runs on outside its oven's hours.
    calendar = resource.calendar if resource.capacity is None else None
    if not resource.downtime:
        return calendar
    last = resource.downtime[-1][1]
    if calendar is None:
        return Calendar(_without([(-FAR, last)], resource.downtime), last, 1, ((0, 1),))
    periods = max(0, -((calendar.repeats_from - last) // calendar.period))
    until = calendar.repeats_from + periods * calendar.period
    return calendar._replace(
        spans=_without(_spans_until(calendar, until), resource.downtime), repeats_from=until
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
