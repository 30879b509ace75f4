"""What a round of local search is given, and what it returns. Each round may run in any thread."""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple, Protocol

from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.timetable.draft import Draft


@dataclass(frozen=True)
class Pace:
    """So many `seconds` from now, or until it is stopped. If it is `counted` it goes by work, not by the clock."""

    seconds: float
    stop: threading.Event
    counted: bool
    _began: float = field(default_factory=time.perf_counter, init=False)

    def progress(self, work: float) -> float:
        """The share of the time that is gone, after this many seconds of counted work."""
        if self.stop.is_set() or self.seconds <= 0:
            return 1.0
        return (work if self.counted else time.perf_counter() - self._began) / self.seconds

    def slices(self, work: float) -> Iterator[float]:
        """The loop of every annealing search: the progress before each slice of so much work. There is at least one.

        A slice is one call of a kernel at one temperature. Between two, a search may change its prices, or end.
        """
        yield 0.0
        for done in count(1):
            progress = self.progress(done * work)
            if progress >= 1:
                return
            yield progress


@dataclass(frozen=True)
class Round:
    """It starts from `draft`, which has `level`, and ends at `bound` or when its time is up.

    It cools from `warmth` to `last_warmth`, where 1 is hot and 0 cold.
    """

    draft: Draft
    level: Value
    bound: Value
    seed: int
    pace: Pace
    warmth: float = 1.0
    last_warmth: float = 0.0

    @property
    def seconds(self) -> float:
        return self.pace.seconds

    def cut_to(self, seconds: float) -> "Round":
        """The same round, with so many seconds from now."""
        return replace(self, pace=replace(self.pace, seconds=seconds))

    def warmth_at(self, progress: float) -> float:
        return self.warmth + progress * (self.last_warmth - self.warmth)


class Result(NamedTuple):
    """`rank` is the overrun of hard limits, then the objective as the kernel sees it."""

    rank: tuple[float, float]
    draft: Draft


class Improver(Protocol):
    round_length: float
    """The seconds beyond which starting again gains more."""
    shortest_stage: float
    """The seconds of a part of a round, after which lanes share plans. Infinite if it is best left whole."""

    def improve(self, round_: Round) -> Result: ...


def next_strictness(strictness: float, *, breaks_limit: bool) -> float:
    """A factor on the price of breaking a hard limit. It rises for as long as the plan breaks one."""
    return min(max(1.0, strictness * (1.5 if breaks_limit else 0.9)), 1e4)
