"""What a round of local search is given, and what it returns. Each round may run in any thread."""

import threading
import time
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.decode import Draft


@dataclass(frozen=True)
class Round:
    """It starts from `draft`, which has `level`, and ends at `bound`, after `seconds`, or when stopped.

    `warmth` is the part of the cooling to go through. A `counted` round goes by work, not by the clock.
    """

    draft: Draft
    level: Value
    bound: Value
    seconds: float
    seed: int
    stop: threading.Event
    counted: bool
    warmth: float = 1.0
    _began: float = field(default_factory=time.perf_counter, init=False)

    def progress(self, work: float) -> float:
        """The share of the round that is gone, after this many seconds of counted work."""
        if self.stop.is_set():
            return 1.0
        return (work if self.counted else time.perf_counter() - self._began) / self.seconds


class Result(NamedTuple):
    """`rank` is the overrun of hard limits, then the objective as the kernel sees it."""

    rank: tuple[float, float]
    draft: Draft


class Improver(Protocol):
    round_length: float
    """The seconds beyond which starting again gains more."""

    def improve(self, task: Round) -> Result: ...
