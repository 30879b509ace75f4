"""One machine without idle time, judged by two or three criteria at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from xlsched.model.messages import listing
from xlsched.model.numbers import Exact, ratio
from xlsched.model.problem import Detail, Problem, by_row
from xlsched.model.schedule import Point, Remark, Schedule

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Criterion:
    name: str
    symbol: str
    measure: Literal["completion", "square", "lateness", "tardiness", "late work"]
    weighted: bool
    meaning: str

    @property
    def is_sum(self) -> bool:
        return self.measure in ("completion", "square")


CRITERIA = {
    criterion.name: criterion
    for criterion in (
        Criterion("total completion", "ΣC", "completion", False, "the sum of all finishing times"),
        Criterion("weighted completion", "ΣwC", "completion", True, "the sum of weight × finishing time"),
        Criterion("squared completion", "ΣC²", "square", False, "the sum of squared finishing times"),
        Criterion("max lateness", "Lmax", "lateness", False, "the worst delay, negative if all are early"),
        Criterion("max tardiness", "Tmax", "tardiness", False, "the worst delay past a due date"),
        Criterion("max late work", "Vmax", "late work", False, "the most work on one job past its due date"),
        Criterion("max weighted tardiness", "wTmax", "tardiness", True, "the worst weight × delay"),
        Criterion("max weighted late work", "wVmax", "late work", True, "the worst weight × late work"),
    )
}


@dataclass(frozen=True, kw_only=True)
class TradeOff(Problem):
    key = "trade_off"

    dues: Sequence[int | None]
    weights: Sequence[int]
    criteria: tuple[Criterion, ...]
    weight_scale: int = 1
    in_order: bool = False
    point: int | Criterion | None = None
    """Whose plan to show: a point's number from 1, a criterion's best, or the recommended one."""

    @property
    def goal(self) -> str:
        return (", then " if self.in_order else ", ").join(criterion.name for criterion in self.criteria)

    @property
    def meaning(self) -> str:
        parts = [f"{criterion.name} ({criterion.meaning})" for criterion in self.criteria]
        return ", then ".join(parts) if self.in_order else f"{listing(parts)}, weighed against each other"

    @property
    def score_is_time(self) -> bool:
        return False

    def scale_of(self, criterion: Criterion) -> int:
        time = self.scale**2 if criterion.measure == "square" else self.scale
        return time * (self.weight_scale if criterion.weighted else 1)

    def targets(self, schedule: Schedule) -> Sequence[tuple[Exact | None, Exact | None]]:
        return [(None, self.dues[job]) for job in schedule.operations]

    def score(self, schedule: Schedule) -> tuple[Exact, ...]:
        import numpy as np

        ends = np.zeros((1, self.size), dtype=object)
        ends[0, list(schedule.operations)] = schedule.ends
        return self._values(ends)[0]

    def front_is_true(self, front: Sequence[Point]) -> bool:
        """Whether each point's order holds every job once and has the values claimed for it."""
        import numpy as np

        reach = sum(self.times) + max((abs(due) for due in self.dues if due), default=0)
        fits = self.size * reach * max(reach, *self.weights, 1) < 2**62
        times = np.array(self.times, dtype=np.int64 if fits else object)
        chunk = max(1, 500_000 // self.size)
        for first in range(0, len(front), chunk):
            points = front[first : first + chunk]
            orders = np.stack([point.order for point in points])
            ends = np.full((len(points), self.size), -1, dtype=times.dtype)
            np.put_along_axis(ends, orders, times[orders].cumsum(axis=1), axis=1)
            if orders.shape != ends.shape or (ends < 0).any():
                return False
            if self._values(ends) != [point.values for point in points]:
                return False
        return True

    def _values(self, ends: NDArray[Any]) -> list[tuple[Exact, ...]]:
        """The criteria of several plans, each a row with every job's end."""
        import numpy as np

        dated = [job for job, due in enumerate(self.dues) if due is not None]
        lateness = ends[:, dated] - np.array([self.dues[job] for job in dated], dtype=ends.dtype)
        columns = []
        for criterion in self.criteria:
            weights = np.array(self.weights if criterion.weighted else [1] * self.size, dtype=ends.dtype)
            if criterion.is_sum:
                totals = (ends * (ends if criterion.measure == "square" else weights)).sum(axis=1)
            else:
                amounts = lateness if criterion.measure == "lateness" else np.maximum(lateness, 0)
                if criterion.measure == "late work":
                    amounts = np.minimum(amounts, np.array(self.times, dtype=ends.dtype)[dated])
                totals = (amounts * weights[dated]).max(axis=1) if dated else np.zeros(len(ends), dtype=int)
            columns.append([ratio(total, self.scale_of(criterion)) for total in totals.tolist()])
        return list(zip(*columns))

    def details(self, schedule: Schedule) -> list[Detail]:
        _, late = self.deviations(schedule)
        times = [self.times[job] for job in schedule.operations]
        details = [Detail("Time", "duration", times), Detail("Due", "deadline", by_row(self.dues, schedule))]
        if any(weight != self.weight_scale for weight in self.weights):
            weights = [ratio(self.weights[job], self.weight_scale) for job in schedule.operations]
            details.append(Detail("Weight", "number", weights))
        work = [None if delay is None else min(delay, time) for delay, time in zip(late, times)]
        return [*details, Detail("Late by", "duration", late), Detail("Late work", "duration", work)]

    def _broken_rules(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        yield from super()._broken_rules(schedule, slack)
        yield from self._gaps(schedule, slack)


def recommended(front: Sequence[Point]) -> int:
    """The index of the point nearest the ideal, with each criterion scaled to its range."""
    distances = [0.0] * len(front)
    for column in zip(*(point.values for point in front)):
        best, span = min(column), float(max(column) - min(column))
        if span:
            distances = [far + (float(value - best) / span) ** 2 for far, value in zip(distances, column)]
    # Rounding keeps float noise from deciding between points that are equally near.
    return min(range(len(front)), key=lambda index: round(distances[index], 12))


def best_for(front: Sequence[Point], criterion: int) -> int:
    return min(range(len(front)), key=lambda index: (front[index].values[criterion], front[index].values))
