"""A goal is a sum or a maximum of terms, each of which prices one task's start or end."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlsched.model.job_shop import Cost, Mark
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.objective.penalty_levels import curve
from xlsched.solvers.records import Index, Record

LATE, EARLY = 1, -1


class Term(Record):
    """It is worth `base`. If the task is past the `mark` on its `side`, add `fee` and `rate × ticks ^ power`.

    A term that `is_signed` falls below its base on the other side. Its ticks are those of the calendar `hours`.
    """

    task: Index
    goal: Index
    hours: Index
    mark: int
    side: int
    is_at_end: bool
    is_signed: bool
    is_due: bool
    """A job that is placed backwards should end by its mark."""
    base: float
    fee: float
    rate: float
    power: float


class Goal(NamedTuple):
    """An objective counts in its levels, and any other goal in ticks."""

    terms: Array
    is_maximum: bool = False
    change_over_rate: float = 0.0
    """What each tick of change-overs adds."""
    work_rate: float = 0.0
    """The same for the machines' time for set-ups and runs."""

    @property
    def is_regular(self) -> bool:
        """No task gains by waiting."""
        return bool((self.terms["side"] == LATE).all())


def terms_at(
    marks: Sequence[Mark | None], side: int = LATE, **by_task: float | Sequence[float] | Array
) -> Array:
    """One for each task that has a mark. Fields are given for all tasks, or as one value."""
    tasks = [task for task, mark in enumerate(marks) if mark]
    own = list(filter(None, marks))
    fields = {"rate": 1.0, "power": 1.0, "is_due": side == LATE} | {
        name: np.broadcast_to(np.asarray(values, dtype=float), len(marks))[tasks]
        for name, values in by_task.items()
    }
    return Term.table(
        len(own),
        task=tasks,
        mark=[mark.time for mark in own],
        is_at_end=[mark.at_finish for mark in own],
        side=side,
        **fields,
    )


def hard_limits(instance: Instance) -> Goal:
    """The ticks by which hard deadlines and fixed starts are overrun."""
    deadlines = [Mark(time) if time < NEVER else None for time in instance.deadlines]
    pins = [
        Mark(instance.pins[task], at_finish=False) if task in instance.pins else None
        for task in range(instance.size)
    ]
    return Goal(Term.joined([terms_at(deadlines), terms_at(pins)]))


def _weights(instance: Instance) -> Array:
    return np.array([task.weight for task in instance.tasks], dtype=float)


def _makespan(instance: Instance) -> Goal:
    # A task with successors never ends last.
    marks = [None if after else mark for mark, after in zip(instance.finishes, instance.graph.successors)]
    return Goal(terms_at(marks, is_signed=True), is_maximum=True)


def _penalties(instance: Instance) -> Array:
    tasks = instance.tasks
    bases = [task.base_cost for task in tasks]
    late = [mark or (Mark(NEVER // 4) if base else None) for mark, base in zip(instance.closes, bases)]
    return Term.joined(
        [
            terms_at(late, base=bases, **_per_tick(instance, [task.late_cost for task in tasks])),
            terms_at(
                instance.opens, EARLY, base=bases, **_per_tick(instance, [task.early_cost for task in tasks])
            ),
        ]
    )


def _total_penalty(instance: Instance) -> Goal:
    terms = _penalties(instance)
    # A task pays its base cost once.
    terms["base"][terms["side"] == EARLY] = 0.0
    return Goal(terms)


def _per_tick(instance: Instance, costs: list[Cost]) -> dict[str, Array]:
    """The rates and the powers. A function counts as the power that it resembles."""
    scale = instance.problem.scale
    typical = instance.typical_time / scale

    def of(cost: Cost) -> tuple[float, float]:
        if not cost.function:
            return float(cost.rate) / float(scale) ** float(cost.power), float(cost.power)
        near, far = curve(cost, typical), curve(cost, 8 * typical)
        power = min(4.0, max(0.2, math.log(far / near, 8))) if far > near > 0 else 1.0
        return far / (8 * typical * scale) ** power, power

    known = {cost: of(cost) for cost in set(costs)}
    rates, powers = np.array([known[cost] for cost in costs]).T
    return {"rate": rates, "power": powers}


def lead_time(instance: Instance) -> Goal:
    """Each job's finish, plus the time from its first start to a moment beyond any plan. That adds a constant."""
    beyond = Mark(8 * instance.working_reach, at_finish=False)
    starts = [beyond if task in instance.first_tasks else None for task in range(instance.size)]
    finishes = [mark if task.ends_job else None for task, mark in zip(instance.tasks, instance.finishes)]
    return Goal(Term.joined([terms_at(finishes, is_due=False), terms_at(starts, EARLY)]))


GOALS: dict[str, Callable[[Instance], Goal]] = {
    "makespan": _makespan,
    "max lateness": lambda own: Goal(terms_at(own.dues, is_signed=True), is_maximum=True),
    "max tardiness": lambda own: Goal(terms_at(own.dues), is_maximum=True),
    "max penalty": lambda own: Goal(_penalties(own), is_maximum=True),
    "weighted tardiness": lambda own: Goal(terms_at(own.dues, rate=_weights(own) / own.problem.scale)),
    "late jobs": lambda own: Goal(terms_at(own.dues, rate=0.0, fee=_weights(own))),
    "total penalty": _total_penalty,
}
"""By objective."""
