"""What a job shop minimises, and what it costs to be off time."""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import Literal, NamedTuple

from xlsched.model.messages import XlschedError
from xlsched.model.numbers import Exact, Value

Objective = Literal[
    "makespan",
    "max lateness",
    "max tardiness",
    "max penalty",
    "weighted tardiness",
    "late jobs",
    "total penalty",
    "total completion",
    "weighted completion",
    "change-overs",
]
Goal = Objective | Literal["lead time", "earliness"]

MEANINGS: dict[Objective, str] = {
    "makespan": "the time until all work is done",
    "max lateness": "the worst delay past a due date (negative when every job is early)",
    "max tardiness": "the worst delay past a due date",
    "max penalty": "the largest penalty that any operation pays for starting early or late",
    "weighted tardiness": "the sum of all delays past due dates, each times its job's weight",
    "late jobs": "the number of late jobs, each counted by its weight",
    "total penalty": "the sum of the penalties that operations pay for starting early or late",
    "total completion": "the sum of the times at which the jobs end, and so their mean flow time",
    "weighted completion": "the sum of the times at which the jobs end, each times its weight",
    "change-overs": "the time for all change-overs",
}
GOALS: tuple[Goal, ...] = (*MEANINGS, "lead time", "earliness")
COMPLETIONS: tuple[Objective, ...] = ("total completion", "weighted completion")
SUMS: tuple[Objective, ...] = ("weighted tardiness", "late jobs", "total penalty", *COMPLETIONS)
DEAREST = 1e100
SAMPLE = [2.0**power for power in range(-2, 11)]
ANY_DEVIATION = "It must take any deviation above 0, and give a number."


class Cost(NamedTuple):
    """What a deviation costs: `rate × deviation ^ power`, or any non-decreasing function."""

    rate: Exact = 0
    power: Exact = 1
    function: Callable[[float], float] | None = None

    @property
    def is_linear(self) -> bool:
        return self.function is None and (self.power == 1 or not self.rate)

    @property
    def is_free(self) -> bool:
        return self.function is None and not self.rate

    def called(self, deviation: float) -> float:
        """The function's value. A search also asks about absurd deviations, where it may overflow."""
        assert self.function
        try:
            value = float(self.function(deviation))
        except OverflowError:
            return DEAREST
        except Exception as error:
            text = (
                f"The cost function fails at a deviation of {deviation:g} ({type(error).__name__}: {error})."
            )
            raise XlschedError(text, ANY_DEVIATION) from error
        if math.isnan(value):
            raise XlschedError(f"The cost function gives NaN at a deviation of {deviation:g}.", ANY_DEVIATION)
        return min(value, DEAREST)

    @property
    def is_seen_to_fall(self) -> bool:
        """From a sample of deviations. A failure counts only if the search meets it."""
        values: list[float] = []
        for deviation in SAMPLE if self.function else ():
            with suppress(XlschedError):
                values.append(self.called(deviation))
        return any(later < earlier - 1e-9 * abs(earlier) for earlier, later in pairwise(values))

    def of(self, deviation: Exact) -> Value:
        if deviation <= 0 or self.is_free:
            return 0
        if self.function:
            return self.called(float(deviation))
        if isinstance(self.power, int):
            return self.rate * Fraction(deviation) ** self.power
        return float(self.rate * float(deviation) ** float(self.power))
