"""What a round of local search is given, and what it returns. Each round may run in any thread."""

import threading
import time
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.timetable.draft import Draft


@dataclass(frozen=True)
class Round:
    """It starts from `draft`, which has `level`, and ends at `bound`, after `seconds`, or when stopped.

    It cools from `warmth` to `last_warmth`, where 1 is hot and 0 cold.
    A `counted` round goes by work, not by the clock.
    """

    draft: Draft
    level: Value
    bound: Value
    seconds: float
    seed: int
    stop: threading.Event
    counted: bool
    warmth: float = 1.0
    last_warmth: float = 0.0
    _began: float = field(default_factory=time.perf_counter, init=False)

    def progress(self, work: float) -> float:
        """The share of the round that is gone, after this many seconds of counted work."""
        if self.stop.is_set() or self.seconds <= 0:
            return 1.0
        return (work if self.counted else time.perf_counter() - self._began) / self.seconds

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
