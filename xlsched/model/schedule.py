"""A schedule, and the one result type that all solvers return."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import TYPE_CHECKING, Literal

from xlsched.model.messages import Level
from xlsched.model.numbers import Exact, Value

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Status = Literal["optimal", "feasible", "infeasible", "error"]
Score = Value | tuple[Value, ...]


@dataclass(frozen=True)
class Schedule:
    """One entry per row of the plan, by rising start. Times are in ticks.

    Rows that start and end together on one machine run in the order given. `machines` and
    `quantities` are None where the problem leaves no choice. A batch or a quantity of 0 is none.
    """

    operations: Sequence[int]
    starts: Sequence[Exact]
    ends: Sequence[Exact]
    batches: Sequence[int] | None = None
    window: tuple[Exact, Exact] | None = None
    due: Exact | None = None
    machines: Sequence[int] | None = None
    quantities: Sequence[int] | None = None
    operators: Sequence[Sequence[int]] | None = None
    tools: Sequence[Sequence[int]] | None = None


def back_to_back(order: Sequence[int], times: Sequence[int]) -> Schedule:
    """The jobs in this order on one machine, from time 0 and without gaps."""
    marks = list(accumulate((times[job] for job in order), initial=0))
    return Schedule(order, marks[:-1], marks[1:])


@dataclass(frozen=True)
class Point:
    """An efficient point of a trade-off, with an order that reaches it."""

    values: tuple[Exact, ...]
    order: NDArray[np.int32]


@dataclass(frozen=True)
class Remark:
    """A solver's or the check's message. The pipeline turns `operation` into a cell."""

    level: Level
    text: str
    remedy: str = ""
    operation: int | None = None
    column: str = "Job"
    row: int | None = None
    """The schedule's row, where an operation has several."""


@dataclass(frozen=True)
class Solution:
    status: Status
    schedule: Schedule | None = None
    objective: Score | None = None
    bound: Value | None = None
    bounds: dict[str, Value | None] = field(default_factory=dict)
    """Named bounds; None for one that could not be computed in time."""
    front: Sequence[Point] = ()
    remarks: Sequence[Remark] = ()
    method: str | None = None
    """The classic method or the rule that gave the plan, if no search did."""
    proven_goals: frozenset[str] = frozenset()
    """The further goals that cannot be lower, unless the objective or an earlier goal is higher."""

    @property
    def gap(self) -> float | None:
        """How far the plan may be above the optimum, as a share of the bound."""
        if self.status == "optimal":
            return 0.0
        if self.bound is None or self.objective is None or isinstance(self.objective, tuple):
            return None
        return float((self.objective - self.bound) / self.bound) if self.bound > 0 else None


NO_PLAN = Solution(
    "error",
    remarks=[
        Remark(
            "error",
            "No plan that keeps every hard limit was found in time, nor a proof that there is none.",
            "Raise the Time limit, or loosen a hard deadline.",
        )
    ],
)


def bounded(schedule: Schedule, objective: Value, bound: Value | None) -> Solution:
    """A plan with its lower bound: optimal exactly when the two meet."""
    is_rough = isinstance(bound, float) or isinstance(objective, float)
    if bound is not None and bound > (objective + 1e-9 * abs(float(objective)) if is_rough else objective):
        text = "The plan is better than the solver's own lower bound, so nothing is proven of it."
        remark = Remark("warning", text, "The plan can be used. Please report this fault, with the book.")
        return Solution("feasible", schedule, objective, remarks=[remark])
    if bound is not None and bound >= objective:
        return Solution("optimal", schedule, objective, objective)
    return Solution("feasible", schedule, objective, bound)
