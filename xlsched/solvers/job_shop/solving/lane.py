"""One lane of a search: its rounds of cooling, and the plans that it swaps with the other lanes."""

import math
import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.objective.valuation import Plan
from xlsched.solvers.job_shop.search.rounds import Improver, Pace, Result, Round
from xlsched.solvers.job_shop.search.scheduler import side_by_side
from xlsched.solvers.job_shop.timetable.draft import Draft

MOST_STAGES = 20
ALONE = 0.5
"""For this share of a long round each lane goes its own way, so that one poor beginning does not bind them all."""


class Stage(NamedTuple):
    """A round, or a part of one. It `ends` at this share of the lane's time."""

    ends: float
    warmth: float
    last_warmth: float


@dataclass
class Board:
    """The best result of the lanes that share it."""

    best: Result
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def post(self, result: Result) -> None:
        with self._lock:
            if result.rank <= self.best.rank:
                self.best = result


@dataclass(frozen=True)
class Lane:
    """It has `seconds` from its beginning. A `counted` lane goes by work, not by the clock."""

    improver: Improver
    start: Plan
    board: Board
    seconds: float
    seed: int
    stop: threading.Event
    counted: bool
    warmth: float = 1.0

    def run(self, bound: Value, used: float = 0.0) -> Result:
        """`used` seconds have gone on other work. A lane that comes late to a long round joins where the others are."""
        began, gone = time.perf_counter() - used, used
        for number, stage in enumerate(self._stages(used)):
            length, best = stage.ends * self.seconds - gone, self.board.best
            if length <= 0 and number:
                continue
            level = min(self.start.level, best.rank[1]) if best.rank[0] == 0 else self.start.level
            seconds, seed = max(length, 1e-3), self.seed + number
            pace = Pace(seconds, self.stop, self.counted)
            round_ = Round(best.draft, level, bound, seed, pace, stage.warmth, stage.last_warmth)
            self.board.post(self.improver.improve(round_))
            gone = gone + length if self.counted else time.perf_counter() - began
            if self.stop.is_set() or self.board.best.rank <= (0, float(bound)):
                break
        return self.board.best

    def _stages(self, used: float) -> Iterator[Stage]:
        """As many rounds as suit the shop's size. A large shop has time only to polish."""
        left, first = max(1e-6, self.seconds - used), min(1.0, used / self.seconds)
        rounds = max(1, round(left / self.improver.round_length))
        warmth = min(self.warmth, max(0.3, 1 + math.log10(left / self.improver.round_length) / 12))
        stages = min(MOST_STAGES, int(left / self.improver.shortest_stage))
        if rounds > 1 or stages < 2 or self.counted:
            for number in range(1, rounds + 1):
                yield Stage(first + (1 - first) * number / rounds, warmth, 0.0)
            return
        marks = [mark for number in range(1, stages + 1) if (mark := number / stages) > max(first, ALONE)]
        for begins, ends in pairwise([first, *marks]):
            yield Stage(ends, warmth * (1 - begins), warmth * (1 - ends))


def rounds_from(
    starts: Sequence[Draft],
    improver: Improver,
    bound: Value,
    seconds: float,
    seed: int,
    budget: Budget,
    warmth: float = 1.0,
) -> list[Result]:
    """One round from each start. Its seconds count from when it gets a core."""

    # A short round goes by work, so that a busy computer does not cut it to nothing.
    is_counted = budget.repeatable or seconds < budget.remaining / 20

    def run(number: int) -> Result:
        pace = Pace(seconds, budget.cancel, is_counted)
        return improver.improve(Round(starts[number], 0, bound, seed + number, pace, warmth))

    return side_by_side([partial(run, number) for number in range(len(starts))], budget)
