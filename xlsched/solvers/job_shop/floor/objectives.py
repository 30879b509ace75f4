"""The objectives of a job shop in CP-SAT's whole numbers. Where they are not exact, they err low."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from xlsched.model.job_shop import Cost
from xlsched.model.numbers import Exact, Value, common_scale, ratio
from xlsched.solvers.cp_sat import LARGEST_EXACT
from xlsched.solvers.job_shop.penalty_levels import curve, reach
from xlsched.solvers.job_shop.workshop import Workshop

LARGEST_TABLES = 60_000


class Variables(NamedTuple):
    """`starts` and `ends` by operation, `chosen` by mode. No start lies beyond `horizon`, either way."""

    starts: dict[int, Any]
    ends: dict[int, Any]
    chosen: dict[int, Any]
    horizon: int


class Objective(ABC):
    grid = 1

    def __init__(self, workshop: Workshop, level: Value) -> None:
        self._workshop, self._modes, self._level = workshop, workshop.modes.problem, level

    @abstractmethod
    def add_to(self, model: Any, variables: Variables) -> bool:
        """Minimise this, up to the level that is known. False if its numbers are too large."""

    @abstractmethod
    def level_of(self, bound: int) -> Value: ...

    def _past(self, variables: Variables, operation: int, marks: Sequence[int | None]) -> Any:
        """By how many grid steps the start is past the mark of its chosen mode."""
        modes = self._workshop.modes_of[operation]
        mark = sum((marks[mode] or 0) * self.grid * variables.chosen[mode] for mode in modes)
        return variables.starts[operation] - mark

    def _delays(self, variables: Variables) -> dict[int, Any]:
        modes, dues = self._modes, self._workshop.problem.dues
        on_time = [None if due is None else due - time for due, time in zip(modes.dues, modes.times)]
        return {
            each: self._past(variables, each, on_time) for each, due in enumerate(dues) if due is not None
        }


def objective_for(workshop: Workshop, level: Value) -> Objective:
    if not workshop.is_sum:
        return Latest(workshop, level)
    is_curved = workshop.problem.has_penalties and not workshop.modes.linear
    return (CurvedSum if is_curved else LinearSum)(workshop, level)


class Latest(Objective):
    def add_to(self, model: Any, variables: Variables) -> bool:
        problem = self._workshop.problem
        worst = model.new_int_var(
            min(int(self._workshop.relaxed.levels.floor), int(self._level)), int(self._level), ""
        )
        for amount in (
            variables.ends if problem.objective == "makespan" else self._delays(variables)
        ).values():
            model.add(amount <= worst)
        if problem.objective == "makespan" and problem.floor.options and not problem.floor.fixed_starts:
            # Implied, but it is what gives the linear relaxation a bound.
            for modes in self._workshop.modes.on_machine:
                model.add(sum(self._modes.times[mode] * variables.chosen[mode] for mode in modes) <= worst)
        model.minimize(worst)
        return True

    def level_of(self, bound: int) -> Value:
        return bound


class LinearSum(Objective):
    def add_to(self, model: Any, variables: Variables) -> bool:
        problem, far = self._workshop.problem, 3 * variables.horizon
        terms: list[tuple[Exact, Any]] = []

        def charge(rate: Exact, amount: Any) -> None:
            terms.append((ratio(rate, problem.scale), model.new_int_var(0, far, "")))
            model.add(amount <= terms[-1][1])

        if problem.objective == "late jobs":
            late: dict[str, Any] = {}
            for operation, delay in self._delays(variables).items():
                if (job := problem.jobs[operation]) not in late:
                    late[job] = model.new_bool_var("")
                    terms.append((problem.weights[operation], late[job]))
                model.add(delay <= 0).only_enforce_if(~late[job])
        elif problem.objective == "weighted tardiness":
            for operation, delay in self._delays(variables).items():
                charge(problem.weights[operation], delay)
        else:
            for operation in range(problem.size):
                if problem.start_from[operation] is not None:
                    charge(
                        problem.early_costs[operation].rate,
                        -self._past(variables, operation, self._modes.start_from),
                    )
                if problem.start_by[operation] is not None:
                    charge(
                        problem.late_costs[operation].rate,
                        self._past(variables, operation, self._modes.start_by),
                    )
        self._base = sum(problem.base_costs) if problem.has_penalties else 0
        self._unit = common_scale(rate for rate, _ in terms)
        if sum(rate for rate, _ in terms) * self._unit * far >= LARGEST_EXACT:
            return False
        model.minimize(sum(int(rate * self._unit) * amount for rate, amount in terms))
        return True

    def level_of(self, bound: int) -> Value:
        return self._base + Fraction(bound, self._unit)


class CurvedSum(Objective):
    """Costs are looked up in tables. A convex cost may be least between two grid steps, so there an
    early start is charged for one step less, which keeps the bound true."""

    def __init__(self, workshop: Workshop, level: Value) -> None:
        super().__init__(workshop, level)
        costs = {*self._modes.early_costs, *self._modes.late_costs}
        self._lenient = workshop.waits and any(cost.function or cost.power > 1 for cost in costs)
        self.grid = max(1, min(16, 2_000 // reach(self._modes))) if self._lenient else 1
        self._base = sum(workshop.problem.base_costs)
        self._unit = 2**44 / max(float(level - self._base), 1e-9)

    def add_to(self, model: Any, variables: Variables) -> bool:
        problem, room, terms = self._workshop.problem, LARGEST_TABLES, []
        for operation in range(problem.size):
            for marks, costs, sign in (
                (self._modes.start_from, problem.early_costs, -1),
                (self._modes.start_by, problem.late_costs, 1),
            ):
                if marks[self._workshop.modes_of[operation].start] is None or costs[operation].is_free:
                    continue
                table = self._table(costs[operation], min(room, 3 * variables.horizon))
                room -= len(table)
                if room <= 0:
                    return False
                steps = model.new_int_var(0, len(table) - 1, "")
                terms.append(model.new_int_var(0, table[-1], ""))
                model.add(
                    sign * self._past(variables, operation, marks) - int(self._lenient and sign < 0) <= steps
                )
                model.add_element(steps, table, terms[-1])
        model.minimize(sum(terms))
        return True

    def _table(self, cost: Cost, longest: int) -> list[int]:
        """Up to the deviation that alone costs more than the known plan."""
        table = [0]
        while len(table) <= longest:
            price = math.floor(self._unit * curve(cost, len(table) / (self.grid * self._modes.scale)))
            if price > 2**44 + 2**20:
                break
            table.append(price)
        return table

    def level_of(self, bound: int) -> Value:
        return float(self._base) + bound / self._unit
