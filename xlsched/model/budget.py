"""How long a solver may work, and how it is told to stop."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType

from xlsched.model.numbers import Value

LEFTOVER = "xlsched leftover"
"""The name of a thread that may outlive its budget."""


def available_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


@dataclass
class Budget:
    """The clock starts when the budget is made, so it includes building a model.

    A repeatable budget ignores the clock and adds up the work that solvers `charge`,
    which they state in the seconds that it would take on an ordinary core.
    """

    seconds: float = 10.0
    seed: int = 0
    workers: int = field(default_factory=available_cores)
    repeatable: bool = False
    cancel: threading.Event = field(default_factory=threading.Event)
    progress: Callable[[Value, Value | None], None] = lambda objective, bound: None
    announce: Callable[[str], None] = lambda text: None
    _began: float = field(default_factory=time.perf_counter, init=False)
    _work: float = field(default=0.0, init=False)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    @property
    def used(self) -> float:
        return self._work if self.repeatable else self.elapsed

    @property
    def remaining(self) -> float:
        return 0.0 if self.cancel.is_set() else max(0.0, self.seconds - self.used)

    def spent(self, share: float = 1.0) -> bool:
        """Whether this share of the budget is gone, or the user has cancelled."""
        return self.cancel.is_set() or self.used >= share * self.seconds

    def charge(self, work: float) -> None:
        self._work += work

    def refund(self, seconds: float) -> None:
        """Give back time that is not the solver's, such as compiling."""
        self._began += seconds

    def load(self, module: str) -> ModuleType:
        """Import a library without being charged for it."""
        began, is_new = time.perf_counter(), module not in sys.modules
        loaded = import_module(module)
        if is_new:
            self.refund(time.perf_counter() - began)
        return loaded

    @contextmanager
    def uncharged(self) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.refund(time.perf_counter() - began)

    def limited(self, seconds: float) -> AbstractContextManager[None]:
        """Let one phase of a solver use at most so much of what remains."""
        return self._until(min(self.seconds, self.used + seconds))

    def overtime(self, seconds: float) -> AbstractContextManager[None]:
        """Let a last phase, without which the plan would be poor, run a little over."""
        return self._until(self.seconds + seconds)

    @contextmanager
    def _until(self, seconds: float) -> Iterator[None]:
        whole, self.seconds = self.seconds, seconds
        try:
            yield
        finally:
            self.seconds = whole


def has_leftover_work() -> bool:
    """Whether a solver that cannot be interrupted still runs. Python would wait for it on leaving."""
    return any(thread.name == LEFTOVER for thread in threading.enumerate())
