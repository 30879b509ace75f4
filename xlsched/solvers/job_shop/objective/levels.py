"""A level of the objective gives every operation an earliest and a latest start.

So each trial level is a job shop with heads and tails, whatever the objective. Limits are often
fractional. With whole times only the order of their fractional parts matters, so those are ranked,
and a tick is divided into as many grid steps as there are ranks. That integer model is exact.
"""

import math
from abc import ABC, abstractmethod
from fractions import Fraction

from xlsched.model.numbers import Value, ratio
from xlsched.solvers.job_shop.instance.graph import NEVER, Limits
from xlsched.solvers.job_shop.objective.targets import Targets


class Levels(ABC):
    """An objective, seen through its levels. The level `inf` leaves only the hard limits."""

    floor: Value
    """No plan has a lower level."""
    whole: bool
    """Whether all levels are integers."""
    rigid: bool
    """Whether changing the level moves all latest starts alike, and nothing else."""

    def __init__(self, targets: Targets) -> None:
        self.targets, self.releases, self.hard_latest = targets, targets.releases, targets.hard_latest
        self.hard = Limits(targets.times, self.releases, self.hard_latest)

    @abstractmethod
    def at(self, level: Value) -> Limits:
        """The limits within which a plan is at this level or better."""

    @abstractmethod
    def below(self, level: Value) -> Limits:
        """The limits within which a plan is strictly better. The level must be above `floor`."""

    @abstractmethod
    def _soft_need(self, first: int, last: int, length: int) -> Value: ...

    @abstractmethod
    def in_units(self, level: Value) -> Value: ...

    def needed_by(self, first: int, last: int, length: int) -> Value:
        """The least level at which `last` can start `length` ticks after `first`."""
        if self.releases[first] + length > self.hard_latest[last]:
            return math.inf
        return max(self.floor, self._soft_need(first, last, length))

    @abstractmethod
    def _price_of(self, operation: int, start: int) -> Value: ...

    def needed_at(self, operation: int, start: int) -> Value:
        """The least level at which an operation can start at this tick."""
        if not self.releases[operation] <= start <= self.hard_latest[operation]:
            return math.inf
        return max(self.floor, self._price_of(operation, start))

    def between(self, low: Value, high: Value, share: float) -> Value:
        """A level that lies about this share of the way from `low` to `high`, with few digits."""
        level = float(low) + share * float(high - low)
        if self.whole:
            return max(low, min(high, round(level)))
        if high <= low:
            return low
        unit = Fraction(10) ** math.floor(math.log10(float(high - low) / 50))
        return max(low, min(high, round(level / unit) * unit))


class Lateness(Levels):
    """Makespan, max lateness and max tardiness. Levels are whole ticks."""

    whole = True

    def __init__(self, targets: Targets) -> None:
        super().__init__(targets)
        problem, self._on_time = targets.instance.problem, targets.on_time
        alone = [release - start for release, start in zip(self.releases, self._on_time) if start is not None]
        self.floor = max([*alone, 0] if problem.objective == "max tardiness" or not alone else alone)
        self.rigid = all(latest == NEVER for latest in self.hard_latest)

    def at(self, level: Value) -> Limits:
        if level == math.inf:
            return self.hard
        slack = int(level)
        latest = [
            hard if start is None or start + slack > hard else start + slack
            for start, hard in zip(self._on_time, self.hard_latest)
        ]
        return self.hard._replace(latest=latest)

    def below(self, level: Value) -> Limits:
        return self.at(level - 1)

    def _soft_need(self, first: int, last: int, length: int) -> Value:
        return self._price_of(last, self.releases[first] + length)

    def _price_of(self, operation: int, start: int) -> Value:
        on_time = self._on_time[operation]
        return self.floor if on_time is None else start - on_time

    def in_units(self, level: Value) -> Value:
        return ratio(int(level), self.targets.scale)
