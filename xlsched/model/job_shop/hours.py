"""Working time on the calendars of several resources at once, for the check. Solvers have their own."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice, takewhile

from xlsched.model.job_shop.entities import Calendar, Span
from xlsched.model.numbers import Exact

FOREVER = 2**80
STRETCHES_KEPT = 8
Stretch = tuple[Exact, Exact]


class Hours:
    """The time in which all of these calendars are open, less the `stops`."""

    def __init__(self, calendars: Iterable[Calendar | None], stops: Iterable[Span] = ()) -> None:
        self._calendars = list({id(each): each for each in calendars if each}.values())
        self._stops = sorted(stops)
        self._known: dict[int, list[Stretch]] = {}

    @property
    def identity(self) -> object:
        return frozenset(map(id, self._calendars)), tuple(self._stops)

    @property
    def is_always(self) -> bool:
        return not (self._calendars or self._stops)

    def stretches(self, since: Exact) -> Iterator[Stretch]:
        """The open stretches that close at `since` or later, each as long as it can be."""
        if not self._calendars:
            yield from self._find_stretches(since)
            return
        # Most questions end within a few stretches, and many begin on the same day.
        day = max(1, self._calendars[0].period // 7)
        midnight = since // day * day
        if midnight not in self._known:
            self._known[midnight] = list(islice(self._find_stretches(midnight), STRETCHES_KEPT))
        known = self._known[midnight]
        yield from (stretch for stretch in known if stretch[1] >= since)
        if len(known) == STRETCHES_KEPT:
            reached = known[-1][1]
            yield from (each for each in self._find_stretches(max(since, reached)) if each[1] > reached)

    def _find_stretches(self, since: Exact) -> Iterator[Stretch]:
        streams = [_merged(_spans_of(calendar, since)) for calendar in self._calendars]
        streams.append(_between(self._stops))
        current = [next(stream, None) for stream in streams]
        last_found = max(
            [since, *(each.repeats_from for each in self._calendars), *(to for _, to in self._stops)]
        )
        cycle = math.lcm(*(each.period for each in self._calendars))
        while spans := _all_present(current):
            opens, closes = max(span[0] for span in spans), min(span[1] for span in spans)
            if opens < closes and closes >= since:
                yield opens, closes
                last_found = max(last_found, closes)
            elif opens > last_found + 2 * cycle:
                # The weeks repeat, so these calendars will never meet again.
                return
            first = min(range(len(spans)), key=lambda index: spans[index][1])
            current[first] = next(streams[first], None)

    def after(self, start: Exact, work: Exact, slack: Exact = 0) -> Exact:
        """When so much work is done; FOREVER if never. A rest within the slack does not wait for a new day."""
        if self.is_always or not work:
            return start + work
        for opens, closes in self.stretches(start):
            begins = max(opens, start)
            if begins + work <= closes + slack:
                return min(begins + work, closes)
            work -= closes - begins
        return FOREVER

    def worked(self, since: Exact, to: Exact) -> Exact:
        """The open time between two moments."""
        if self.is_always or to <= since:
            return max(0, to - since)
        total: Exact = 0
        for opens, closes in self.stretches(since):
            if opens >= to:
                break
            total += min(closes, to) - max(opens, since)
        return total

    def covers(self, since: Exact, to: Exact, slack: Exact = 0) -> bool:
        """Whether it is open all the while."""
        begun = takewhile(lambda stretch: stretch[0] <= since + slack, self.stretches(since - slack))
        return any(closes >= to - slack for _, closes in begun)

    def next_opening(self, moment: Exact) -> Exact:
        """The first moment from this one on at which work can be done."""
        return next(
            (max(opens, moment) for opens, closes in self.stretches(moment) if closes > moment), FOREVER
        )


def _all_present(spans: Sequence[Span | None]) -> list[Span]:
    present = [span for span in spans if span]
    return present if len(present) == len(spans) else []


def _spans_of(calendar: Calendar, since: Exact) -> Iterator[Span]:
    """From the last one that could reach `since`."""
    spans = calendar.spans
    for index in range(bisect_left(spans, since, key=lambda span: span[1]), len(spans)):
        yield spans[index]
    if calendar.weekly == ((0, calendar.period),):
        yield calendar.repeats_from, FOREVER
    elif calendar.weekly:
        for week in count(max(0, (since - calendar.repeats_from) // calendar.period - 1)):
            begins = calendar.repeats_from + week * calendar.period
            yield from ((begins + opens, begins + closes) for opens, closes in calendar.weekly)


def _merged(spans: Iterator[Span]) -> Iterator[Span]:
    open_span = next(spans, None)
    if open_span is None:
        return
    for span in spans:
        if span[0] > open_span[1]:
            yield open_span
            open_span = span
        else:
            open_span = (open_span[0], span[1])
    yield open_span


def _between(stops: Sequence[Span]) -> Iterator[Span]:
    free = -FOREVER
    for since, to in stops:
        if since > free:
            yield free, since
        free = max(free, to)
    yield free, FOREVER
