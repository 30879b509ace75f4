"""The objectives of a job shop in CP-SAT's whole numbers. Where they are not exact, they err low."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from xlsched.model.job_shop import Cost, Mark
from xlsched.model.numbers import Exact, Value, common_scale, ratio
from xlsched.solvers.cp_sat import LARGEST_EXACT
from xlsched.solvers.job_shop.exact.variables import Expression, TooLargeError, Variables
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.objective.penalty_levels import curve

LARGEST_TABLES = 60_000


class Objective(ABC):
    grid = 1

    def __init__(self, instance: Instance, level: Value) -> None:
        self._instance, self._level = instance, level

    @abstractmethod
    def expression(self, variables: Variables) -> Expression:
        """What is to be minimised, up to the level that is known."""

    def amount_of(self, level: Value) -> int:
        """The inverse of `level_of`, where that is exact."""
        return math.floor(level)

    @abstractmethod
    def level_of(self, bound: int) -> Value: ...

    def _deviations(self, variables: Variables) -> Iterator[tuple[Cost, bool, Expression]]:
        """Each cost of being off time, whether it is for being early, and by how many grid steps that is."""
        tasks = self._instance.tasks
        yield from (
            (tasks[task].early_cost, True, -past)
            for task, past in past_marks(variables, self._instance.opens)
        )
        yield from (
            (tasks[task].late_cost, False, past)
            for task, past in past_marks(variables, self._instance.closes)
        )


def past_marks(variables: Variables, marks: Sequence[Mark | None]) -> Iterator[tuple[int, Expression]]:
    for task, mark in enumerate(marks):
        if mark:
            activity = variables.activities[task]
            yield task, (activity.end if mark.at_finish else activity.start) - mark.time * variables.grid


def objective_for(instance: Instance, level: Value) -> Objective:
    if not instance.is_sum:
        return Latest(instance, level)
    is_curved = instance.problem.has_penalties and not instance.is_linear
    return (CurvedSum if is_curved else LinearSum)(instance, level)


class Latest(Objective):
    def expression(self, variables: Variables) -> Expression:
        instance, level = self._instance, int(self._level)
        least = (
            0
            if instance.problem.objective == "max tardiness"
            else -3 * variables.horizon - instance.last_mark
        )
        worst = variables.model.new_int_var(min(least, level) if any(instance.on_time) else level, level, "")
        for _, delay in past_marks(variables, instance.on_time):
            variables.require(delay <= worst)
        if instance.problem.objective == "makespan" and instance.has(Feature.CHOICES) and not instance.pins:
            self._add_loads(variables, worst)
        return worst

    def _add_loads(self, variables: Variables, makespan: Expression) -> None:
        """Implied, but it is what gives the linear relaxation a bound."""
        instance, loads = self._instance, dict[int, list[Expression]]()
        for task, activity in variables.activities.items():
            for mode in instance.tasks[task].modes:
                for machine in mode.machines:
                    loads.setdefault(machine, []).append((mode.setup + mode.run) * activity.machines[machine])
        for machine, load in loads.items():
            if not instance.resources[machine].is_unlimited and instance.resources[machine].capacity is None:
                variables.require(sum(load) <= makespan)

    def level_of(self, bound: int) -> Value:
        return bound


class LinearSum(Objective):
    def expression(self, variables: Variables) -> Expression:
        instance, far = self._instance, 3 * variables.horizon + self._instance.last_mark
        problem, tasks = instance.problem, instance.tasks
        terms: list[tuple[Exact, Any]] = []

        def charge(rate: Exact, amount: Expression) -> None:
            terms.append((ratio(rate, problem.scale), variables.model.new_int_var(0, far, "")))
            variables.require(amount <= terms[-1][1])

        if problem.objective == "late jobs":
            late: dict[str, Any] = {}
            for task, delay in past_marks(variables, instance.dues):
                if (job := tasks[task].job) not in late:
                    late[job] = variables.flag()
                    terms.append((tasks[task].weight, late[job]))
                variables.require(delay <= 0, ~late[job])
        elif problem.objective == "weighted tardiness":
            for task, delay in past_marks(variables, instance.dues):
                charge(tasks[task].weight, delay)
        else:
            for cost, _, deviation in self._deviations(variables):
                charge(cost.rate, deviation)
        self._base = sum(task.base_cost for task in tasks) if problem.has_penalties else 0
        self._unit = common_scale(rate for rate, _ in terms)
        if sum(rate for rate, _ in terms) * self._unit * far >= LARGEST_EXACT:
            raise TooLargeError
        return sum(int(rate * self._unit) * amount for rate, amount in terms)

    def amount_of(self, level: Value) -> int:
        return math.floor((level - self._base) * self._unit)

    def level_of(self, bound: int) -> Value:
        return self._base + Fraction(bound, self._unit)


class CurvedSum(Objective):
    """Costs are looked up in tables. In a simple shop a convex cost may be least between two grid steps, so
    there an early start is charged for one step less, which keeps the bound true."""

    def __init__(self, instance: Instance, level: Value) -> None:
        super().__init__(instance, level)
        costs = {cost for task in instance.tasks for cost in (task.early_cost, task.late_cost)}
        is_convex = any(cost.function or cost.power > 1 for cost in costs)
        self._is_lenient = instance.gains_by_waiting and instance.is_simple and is_convex
        self.grid = max(1, min(16, 2_000 // instance.reach)) if self._is_lenient else 1
        self._base = sum(task.base_cost for task in instance.tasks)
        self._unit = 2**44 / max(float(level - self._base), 1e-9)

    def expression(self, variables: Variables) -> Expression:
        model, room, terms = variables.model, LARGEST_TABLES, []
        for cost, is_early, deviation in self._deviations(variables):
            if cost.is_free:
                continue
            table = self._table(cost, min(room, 3 * variables.horizon + self._instance.last_mark))
            room -= len(table)
            if room <= 0:
                raise TooLargeError
            steps = model.new_int_var(0, len(table) - 1, "")
            terms.append(model.new_int_var(0, table[-1], ""))
            variables.require(deviation - int(self._is_lenient and is_early) <= steps)
            model.add_element(steps, table, terms[-1])
        return sum(terms)

    def _table(self, cost: Cost, longest: int) -> list[int]:
        """Up to the deviation that alone costs more than the known plan."""
        table = [0]
        while len(table) <= longest:
            price = math.floor(
                self._unit * curve(cost, len(table) / (self.grid * self._instance.problem.scale))
            )
            if price > 2**44 + 2**20:
                break
            table.append(price)
        return table

    def level_of(self, bound: int) -> Value:
        return float(self._base) + bound / self._unit
