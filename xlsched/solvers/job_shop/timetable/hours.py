"""Between moments and working time, for any set of calendars, in a few steps however long the plan is."""

import math
from collections.abc import Iterable

import numpy as np

from xlsched.model.job_shop import Calendar
from xlsched.solvers.compiled import Array, step
from xlsched.solvers.job_shop.instance.calendars import unrolled
from xlsched.solvers.job_shop.instance.records import ALWAYS
from xlsched.solvers.job_shop.timetable.records import FAR, Hours, OpenSpan, Timetable

ENTRIES_PER_SPAN = 8
"""Of an index. With so many, it mostly leads to the very span that is sought."""


@step
def work_by(table: Timetable, hours: int, moment: int) -> int:
    """The working time from time 0 until the moment."""
    if hours == ALWAYS:
        return moment
    own = table.hours[hours]
    within = max(0, moment)
    work = 0
    if within >= own.repeats_from + own.period:
        periods = (within - own.repeats_from) // own.period
        within -= periods * own.period
        work = periods * own.period_work
    index = table.span_index[own.time_index + (within >> own.time_shift)] + 0
    while table.spans[index].closes <= within:
        index += 1
    span = table.spans[index]
    return work + span.work_at_opening + max(0, within - span.opens)


@step
def moment_of(table: Timetable, hours: int, work: int) -> int:
    """When so much working time has just passed. FAR, either way, if that is never or not after time 0."""
    if hours == ALWAYS:
        return work
    if work <= 0:
        return -FAR
    own = table.hours[hours]
    moment = 0
    if work > own.work_before + own.period_work:
        if not own.period_work:
            return FAR
        periods = (work - own.work_before - 1) // own.period_work
        work -= periods * own.period_work
        moment = periods * own.period
    index = table.span_index[own.work_index + (work >> own.work_shift)] + 0
    while table.spans[index].work_at_closing < work:
        index += 1
    span = table.spans[index]
    return moment + span.opens + work - span.work_at_opening


@step
def after_work(table: Timetable, hours: int, start: int, work: int) -> int:
    """When work that can begin at this moment is done."""
    if not work:
        return start
    return moment_of(table, hours, work_by(table, hours, start) + work)


@step
def before_work(table: Timetable, hours: int, end: int, work: int) -> int:
    """The last moment at which work can begin, to be done by this one."""
    if not work:
        return end
    return moment_of(table, hours, work_by(table, hours, end) - work + 1) - 1


@step
def next_opening(table: Timetable, hours: int, moment: int) -> int:
    """The first moment from this one on at which work can be done."""
    return after_work(table, hours, moment, 1) - 1


class HoursTables:
    """Numbers each set of calendars, and lays out the time in which they are all open."""

    def __init__(self) -> None:
        self._numbers: dict[frozenset[int], int] = {frozenset(): ALWAYS}
        self._calendars: dict[Calendar, int] = {}
        self._rows = [Hours.table(1)]
        self._spans = [OpenSpan.table(1)]
        self._index = [np.zeros(1, dtype=np.int64)]
        self._span_count = 1
        self._index_count = 1

    def key_of(self, calendar: Calendar | None) -> frozenset[int]:
        """Keys are quicker to join and to compare than calendars."""
        if calendar is None:
            return frozenset()
        return frozenset([self._calendars.setdefault(calendar, len(self._calendars))])

    def number(self, keys: Iterable[frozenset[int]]) -> int:
        key = frozenset[int]().union(*keys)
        if key not in self._numbers:
            self._numbers[key] = len(self._rows)
            self._add([calendar for calendar, number in self._calendars.items() if number in key])
        return self._numbers[key]

    def _add(self, calendars: list[Calendar]) -> None:
        repeats_from = max(0, *(each.repeats_from for each in calendars))
        period = math.lcm(*(each.period for each in calendars))
        opens, closes = _common_spans(calendars, repeats_from + period)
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
    def arrays(self) -> dict[str, Array]:
        return {
            "hours": Hours.joined(self._rows),
            "spans": OpenSpan.joined(self._spans),
            "span_index": np.concatenate(self._index).astype(np.uint32),
        }


def _common_spans(calendars: list[Calendar], until: int) -> tuple[Array, Array]:
    """From time 0 on: where the count of open calendars reaches all of them, and where it falls again."""
    spans = [
        span for each in calendars for span in unrolled(each, -((each.repeats_from - until) // each.period))
    ]
    edges = np.clip(np.array(spans, dtype=np.int64).reshape(-1, 2), 0, until)
    moments, places = np.unique(edges.ravel(), return_inverse=True)
    changes = np.bincount(places, np.tile([1, -1], len(edges)), len(moments))
    is_open = np.cumsum(changes) == len(calendars)
    turns = moments[np.diff(is_open, prepend=False)]
    return turns[::2], turns[1::2]
