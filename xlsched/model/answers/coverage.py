"""Stretches of time, and how much of any window they cover."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate

from xlsched.model.job_shop.hours import Stretch
from xlsched.model.numbers import Exact


class Coverage:
    """The union of the stretches. Each question takes logarithmic time, however long a queue is."""

    def __init__(self, stretches: Iterable[Stretch]) -> None:
        self._opens: list[Exact] = []
        self._closes: list[Exact] = []
        for since, to in sorted(stretches):
            if self._closes and since <= self._closes[-1]:
                self._closes[-1] = max(self._closes[-1], to)
            elif since < to:
                self._opens.append(since)
                self._closes.append(to)
        self._before: list[Exact] = [0, *accumulate(to - since for since, to in self)]

    def __iter__(self) -> Iterator[Stretch]:
        return zip(self._opens, self._closes)

    def _until(self, moment: Exact) -> Exact:
        begun = bisect_left(self._opens, moment)
        return self._before[begun] - max(0, self._closes[begun - 1] - moment) if begun else 0

    def within(self, since: Exact, to: Exact) -> Exact:
        return self._until(to) - self._until(since) if to > since else 0

    def last_end(self, since: Exact, to: Exact) -> Exact:
        """The last moment of the window that is covered; its beginning if none is."""
        begun = bisect_left(self._opens, to)
        return max(since, min(to, self._closes[begun - 1])) if begun else since

    def cut(self, since: Exact, to: Exact) -> Iterator[Stretch]:
        """Its parts in the window."""
        for index in range(bisect_right(self._closes, since), bisect_left(self._opens, to)):
            yield max(since, self._opens[index]), min(to, self._closes[index])
