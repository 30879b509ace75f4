"""The goals of one shop, each with its exact value in a plan, and a bound."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.job_shop import MEANINGS, JobShop, Mark
from xlsched.model.numbers import Exact, Value
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.goals import EARLY, GOALS, Goal, lead_time, terms_at
from xlsched.solvers.job_shop.objective.scores import level_of
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.timetable.soonest import soonest_times

PUTTING_OFF = "putting off"
"""A goal that no result shows: the work that leads to a due date is done as late as can be."""


@dataclass(frozen=True, eq=False)
class Aim:
    """A goal that is no objective has an `instance` for the makespan, which keeps the true due dates."""

    name: str
    instance: Instance

    @property
    def is_objective(self) -> bool:
        return self.name in MEANINGS and self.name != "change-overs"

    @cached_property
    def goal(self) -> Goal:
        instance = self.instance
        if self.is_objective:
            return GOALS[instance.problem.objective](instance)
        if self.name == "lead time":
            return lead_time(instance)
        if self.name == "change-overs":
            return Goal(terms_at([]), change_over_rate=1.0)
        marks = list(self.marks)
        for task, lots in instance.lots.items():
            marks[lots[-1]] = marks[task]
        return Goal(terms_at(marks, EARLY))

    @cached_property
    def marks(self) -> Sequence[Mark | None]:
        """What a task counts as early against."""
        instance = self.instance
        marks = list(instance.dues)
        if self.name != PUTTING_OFF:
            return marks
        for task in reversed(instance.graph.order):
            later = [mark.time for after in instance.graph.successors[task] if (mark := marks[after])]
            if later and not marks[task]:
                marks[task] = Mark(min(later))
        return marks

    def value(self, valuer: Valuer, plan: Plan) -> Value:
        """As a level, if it is an objective; otherwise in ticks."""
        starts = in_ticks(plan, plan.starts)
        ends = list(in_ticks(plan, plan.ends))
        for task, lots in self.instance.lots.items():
            ends[task] = max(ends[lot] for lot in lots)
        if self.is_objective:
            return level_of(self.instance, cast(list[int], starts), cast(list[int], ends))
        if self.name == "change-overs":
            return _change_overs(valuer, plan)
        if self.name == "lead time":
            return _lead_time(self.instance, starts, ends)
        return sum(
            max(0, mark.time - (ends if mark.at_finish else starts)[task])
            for task, mark in enumerate(self.marks)
            if mark
        )

    def bound(self, budget: Budget) -> Value:
        """With each job alone in the shop."""
        if not self.is_objective:
            return 0
        return level_of(self.instance, *soonest_times(self.instance, budget), early=False)


def aim_of(problem: JobShop, instance: Instance, name: str) -> Aim:
    """`instance` is that of the problem itself."""
    if name in (problem.objective, "change-overs"):
        return Aim(name, instance)
    objective = name if name in MEANINGS else "makespan"
    return Aim(name, Instance(replace(problem, objective=objective)))


def in_ticks(plan: Plan, times: Sequence[int]) -> Sequence[Exact]:
    return times if plan.limits.grid == 1 else list(map(plan.limits.in_ticks, times))


def _change_overs(valuer: Valuer, plan: Plan) -> int:
    instance = valuer.instance
    timing = valuer.timer.timed(plan.draft, instance.releases)
    # A load changes over once.
    return int(np.array(timing.change_overs)[np.array(timing.leaders) == np.arange(instance.size)].sum())


def _lead_time(instance: Instance, starts: Sequence[Exact], ends: Sequence[Exact]) -> Exact:
    firsts: dict[int, Exact] = {}
    for job, start in zip(instance.jobs, starts):
        firsts[job] = min(start, firsts.get(job, start))
    finishes = sum(ends[task] + instance.tasks[task].wait for task in instance.last_tasks)
    return finishes - sum(firsts.values())
