"""Shares the cores among the jobs of any engine: rounds of annealing, tabu searches, proofs and bounds.

The lanes are threads, because compiled kernels and CP-SAT release the interpreter's lock.
A repeatable search has two lanes on any computer, and takes their outcomes in the order in which they began.
"""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Generic, Protocol, TypeVar

from xlsched.model.budget import Budget

Outcome = TypeVar("Outcome")
GLANCE = 0.01
"""Seconds between two looks at the clock."""


class Engine(Protocol[Outcome]):
    """Only its jobs run in other threads."""

    @property
    def is_open(self) -> bool: ...

    def next_job(self) -> Callable[[], Outcome] | None: ...

    def take(self, outcome: Outcome) -> None: ...

    def halt(self) -> None:
        """Make the running jobs end soon."""


def lane_count(budget: Budget) -> int:
    return 2 if budget.repeatable else budget.workers


def keep_busy(engine: Engine[Outcome], lanes: int, budget: Budget) -> None:
    """Give each free lane the engine's next job, until the engine is settled or has no more."""
    running: list[Future[Outcome]] = []
    with ThreadPoolExecutor(min(lanes, budget.workers)) as pool:
        try:
            while engine.is_open:
                while len(running) < lanes and (job := engine.next_job()):
                    running.append(pool.submit(job))
                if not running or budget.cancel.is_set():
                    break
                watched = running[:1] if budget.repeatable else running
                for future in wait(watched, GLANCE, FIRST_COMPLETED).done:
                    running.remove(future)
                    engine.take(future.result())
        finally:
            engine.halt()
    # Where a halted job stood depends on the clock, which a repeatable run must not.
    if not budget.repeatable or budget.cancel.is_set():
        for future in running:
            engine.take(future.result())


def side_by_side(
    jobs: Sequence[Callable[[], Outcome]],
    budget: Budget,
    stop: threading.Event | None = None,
    settles: Callable[[Outcome], bool] = lambda outcome: False,
) -> list[Outcome]:
    """The outcome of each job. One that `settles` the search sets `stop` for the rest, unless that is repeatable."""
    batch = _Batch(
        jobs, stop or threading.Event(), lambda outcome: not budget.repeatable and settles(outcome)
    )
    keep_busy(batch, len(jobs), budget)
    return [batch.outcomes[number] for number in range(len(jobs))]


class _Batch(Generic[Outcome]):
    """An engine whose jobs are known beforehand."""

    def __init__(
        self, jobs: Sequence[Callable[[], Outcome]], stop: threading.Event, settles: Callable[[Outcome], bool]
    ) -> None:
        self._waiting = list(enumerate(jobs))
        self._stop = stop
        self._settles = settles
        self.outcomes: dict[int, Outcome] = {}
        self.is_open = True

    def next_job(self) -> Callable[[], tuple[int, Outcome]] | None:
        if not self._waiting:
            return None
        number, job = self._waiting.pop(0)
        return lambda: (number, job())

    def take(self, outcome: tuple[int, Outcome]) -> None:
        number, result = outcome
        self.outcomes[number] = result
        if self._settles(result):
            self.is_open = False

    def halt(self) -> None:
        self._stop.set()
