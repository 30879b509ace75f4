"""Between dates and working time."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from xlsched.model.numbers import Exact, Value, ratio

DAY = 86_400
SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": DAY, "weeks": 7 * DAY}
SHORT_UNITS = {"seconds": "sec", "minutes": "min", "hours": "h"}
Shift = tuple[int, int]
"""Seconds from the day's midnight. A night shift ends after DAY."""

LONGEST_REACH = 200 * 366
"""Days from the start, either way, within which a calendar is followed."""


class OutOfReachError(ValueError):
    """A time lies further from the start than dates or the calendar go."""


def overlaps(shift: Shift, others: Sequence[Shift]) -> bool:
    return any(shift[0] < to and since < shift[1] for since, to in others)


def is_like_overtime(own: Sequence[Shift], usual: Sequence[Shift]) -> bool:
    """Whether a date's shifts were probably meant as well as the usual ones, and not instead."""
    return bool(own and usual) and not any(overlaps(shift, usual) for shift in own)


@dataclass(frozen=True)
class WorkingHours:
    weekdays: Mapping[int, Sequence[Shift]]
    dates: Mapping[date, Sequence[Shift]] = field(default_factory=dict)

    def shifts(self, day: date) -> Sequence[Shift]:
        return self.dates.get(day, self.weekdays.get(day.weekday(), ()))

    @property
    def weekly_seconds(self) -> int:
        """Of a week without special dates."""
        ordinary = WorkingHours(self.weekdays)
        return sum(to - since for day in range(7) for since, to in ordinary.spans(date.fromordinal(8 + day)))

    @property
    def is_ever_open(self) -> bool:
        return any((*self.weekdays.values(), *self.dates.values()))

    @property
    def signature(self) -> object:
        """Equal for hours that are open at the same times, however their rows are written."""
        ordinary = WorkingHours(self.weekdays)
        week = tuple(tuple(ordinary.spans(date.fromordinal(8 + day))) for day in range(7))
        # A night shift reaches into the next day.
        touched = {
            day + timedelta(after) for day in self.dates if date.min < day < date.max for after in (0, 1)
        }
        own = {day: tuple(self.spans(day)) for day in touched}
        return week, frozenset(item for item in own.items() if item[1] != week[item[0].weekday()])

    def spans(self, day: date) -> list[Shift]:
        """The working time within one calendar day, last night's shift included, merged and sorted."""
        pieces = [(0, to - DAY) for _, to in self.shifts(day - timedelta(1)) if to > DAY]
        pieces += [(since, min(to, DAY)) for since, to in self.shifts(day)]
        merged: list[Shift] = []
        for since, to in sorted(pieces):
            if merged and since <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(to, merged[-1][1]))
            elif since < to:
                merged.append((since, to))
        return merged


ROUND_THE_CLOCK = WorkingHours(dict.fromkeys(range(7), ((0, DAY),)))


class Clock:
    """Maps working time, in the sheet's unit from `start`, to dates and back.

    Without working hours, time runs round the clock. It `is_elapsed` if work does not. Dates carry no time zone.
    """

    def __init__(
        self, start: datetime, unit: Exact, hours: WorkingHours | None = None, *, is_elapsed: bool = False
    ) -> None:
        self.start, self.unit, self.hours, self.is_elapsed = start, unit, hours, is_elapsed
        self._midnight = datetime.combine(start.date(), time())
        self._offset = (start - self._midnight).seconds
        self._reach = 0
        # Working spans in seconds from `_midnight`, and the working time done at each one's ends.
        self._opens: list[int] = []
        self._closes: list[int] = []
        self._done_at_open: list[int] = []
        self._done_at_close: list[int] = []

    def working_time(self, moment: datetime) -> Exact:
        """Units of working time from the start to a date; negative before it."""
        span = moment - self._midnight
        second = span.days * DAY + span.seconds + ratio(span.microseconds, 10**6)
        if self.hours is None:
            return ratio(second - self._offset, self.unit)
        while self._reach <= abs(span.days) + 1:
            self._widen(self.hours)
        return ratio(self._done(second), self.unit)

    def moment(self, units: Value, *, ending: bool = False) -> datetime:
        """The date of a working time. At a break, an end is its beginning and a start its end."""
        # A millisecond is what a cell can hold; it also keeps float noise from crossing a break.
        worked = round(float(units * self.unit), 3)
        if self.hours is None:
            return self._at(self._offset + worked)
        ending = ending and worked != 0
        while not self._covers(worked, ending):
            # At the very end of a calendar there is no later start, and at its beginning no earlier end.
            if self._reach >= LONGEST_REACH and self._covers(worked, not ending):
                ending = not ending
            else:
                self._widen(self.hours)
        span = (bisect_left if ending else bisect_right)(self._done_at_close, worked)
        return self._at(self._opens[span] + worked - self._done_at_open[span])

    def open_spans(self, first: datetime, last: datetime) -> list[tuple[datetime, datetime]]:
        """The stretches of working time that touch first..last."""
        if self.hours is None:
            return [(first, last)]
        self.working_time(first)
        self.working_time(last)
        since, to = ((moment - self._midnight).total_seconds() for moment in (first, last))
        spans = range(bisect_right(self._closes, since), bisect_left(self._opens, to))
        return [(self._at(self._opens[span]), self._at(self._closes[span])) for span in spans]

    def _at(self, second: float) -> datetime:
        try:
            return self._midnight + timedelta(seconds=second)
        except OverflowError:
            raise OutOfReachError from None

    def _covers(self, worked: float, ending: bool) -> bool:
        if not self._opens:
            return False
        first, last = self._done_at_open[0], self._done_at_close[-1]
        return first < worked <= last if ending else first <= worked < last

    def _done(self, second: Exact) -> Exact:
        if not self._opens:
            return 0
        span = max(0, bisect_right(self._opens, second) - 1)
        within = min(max(second, self._opens[span]), self._closes[span]) - self._opens[span]
        return self._done_at_open[span] + within

    def _widen(self, hours: WorkingHours) -> None:
        if self._reach >= LONGEST_REACH:
            raise OutOfReachError
        self._reach = min(max(64, 4 * self._reach), LONGEST_REACH)
        self._opens, self._closes, self._done_at_open, self._done_at_close = [], [], [], []
        today = self.start.toordinal()
        total = 0
        for ordinal in range(max(2, today - self._reach), min(today + self._reach, date.max.toordinal())):
            midnight = (ordinal - today) * DAY
            for since, to in hours.spans(date.fromordinal(ordinal)):
                if not self._closes or self._closes[-1] < midnight + since:
                    self._opens.append(midnight + since)
                    self._done_at_open.append(total)
                    self._closes.append(0)
                    self._done_at_close.append(0)
                total += to - since
                self._closes[-1], self._done_at_close[-1] = midnight + to, total
        zero = int(self._done(self._offset))
        self._done_at_open = [done - zero for done in self._done_at_open]
        self._done_at_close = [done - zero for done in self._done_at_close]
