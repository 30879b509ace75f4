"""An integer programme as a sparse matrix, solved by HiGHS or, when it must repeat, by CP-SAT."""

import math
import threading
from collections.abc import Iterable
from concurrent.futures import Future, wait
from datetime import timedelta
from typing import Any, NamedTuple

from xlsched.model.budget import LEFTOVER, Budget
from xlsched.solvers import cp_sat


class Result(NamedTuple):
    """No solution costs less than `bound`. `values` is the best found, if any."""

    bound: int
    values: list[int] | None


class IntegerModel:
    """Minimise whole costs over non-negative integer variables."""

    def __init__(self) -> None:
        self.costs: list[int] = []
        self.ranges: list[tuple[int, int]] = []
        self.rows: list[tuple[dict[int, int], float, float]] = []

    def variable(self, most: int, cost: int = 0, least: int = 0) -> int:
        self.costs.append(cost)
        self.ranges.append((least, most))
        return len(self.costs) - 1

    def require(
        self, terms: Iterable[tuple[int, int]], least: float = -math.inf, most: float = math.inf
    ) -> None:
        """`least` ≤ Σ factor × variable ≤ `most`, for terms (variable, factor)."""
        row: dict[int, int] = {}
        for variable, factor in terms:
            row[variable] = row.get(variable, 0) + factor
        self.rows.append((row, least, most))

    def beat(self, cost: int, budget: Budget) -> Result:
        """Look for the cheapest solution below `cost`. The bound is `cost` if there is none."""
        if budget.spent():
            return Result(0, None)
        return (self._by_cp_sat if budget.repeatable else self._by_highs)(cost, budget)

    def _by_cp_sat(self, cost: int, budget: Budget) -> Result:
        cp_sat.load(budget)
        model = cp_sat.new_model()
        variables = [model.new_int_var(*span, "") for span in self.ranges]
        for row, least, most in self.rows:
            total = sum(factor * variables[variable] for variable, factor in row.items())
            model.add_linear_constraint(total, int(max(least, -(2**61))), int(min(most, 2**61)))
        objective = sum(price * variable for price, variable in zip(self.costs, variables) if price)
        model.add(objective < cost)
        model.minimize(objective)
        answer = cp_sat.run(model, budget, linearization_level=2)
        budget.charge(answer.work)
        if answer.value is None:
            return Result(cost if answer.settled else 0, None)
        return Result(answer.bound or 0, [answer.value(variable) for variable in variables])

    def _by_highs(self, cost: int, budget: Budget) -> Result:
        mathopt = budget.load("ortools.math_opt.python.mathopt")
        unit = math.gcd(*self.costs) or 1
        model = mathopt.Model.from_model_proto(self._proto(unit))
        parameters = mathopt.SolveParameters(
            time_limit=timedelta(seconds=max(0.01, budget.remaining - 0.1)),
            # The default relative gap would stop at a plan that is merely close.
            relative_gap_tolerance=0.0,
            absolute_gap_tolerance=0.9,
            random_seed=budget.seed % 2**31,
        )
        ceiling = -(-cost // unit)
        parameters.highs.double_options["objective_bound"] = ceiling - 0.5
        answer = _abandonable(budget, mathopt.solve, model, mathopt.SolverType.HIGHS, params=parameters)
        if answer is None:
            return Result(0, None)
        values = None
        if answer.has_primal_feasible_solution():
            values = [round(value) for value in answer.variable_values(list(model.variables()))]
        proven = min(answer.termination.objective_bounds.dual_bound, ceiling)
        if answer.termination.reason == mathopt.TerminationReason.INFEASIBLE:
            proven = ceiling
        # HiGHS works in floats: take off more than its tolerances before rounding up.
        bound = math.ceil(proven - 1e-3 - 1e-8 * abs(proven)) if math.isfinite(proven) else 0
        return Result(min(cost, bound * unit), values)

    def _proto(self, unit: int) -> Any:
        """Filled in bulk: term by term, MathOpt's Python layer takes longer than the solve."""
        from ortools.math_opt import model_pb2

        proto, count = model_pb2.ModelProto(), len(self.costs)
        proto.variables.ids.extend(range(count))
        proto.variables.lower_bounds.extend(least for least, _ in self.ranges)
        proto.variables.upper_bounds.extend(most for _, most in self.ranges)
        proto.variables.integers.extend([True] * count)
        priced = [variable for variable, price in enumerate(self.costs) if price]
        proto.objective.linear_coefficients.ids.extend(priced)
        proto.objective.linear_coefficients.values.extend(self.costs[variable] // unit for variable in priced)
        proto.linear_constraints.ids.extend(range(len(self.rows)))
        proto.linear_constraints.lower_bounds.extend(least for _, least, _ in self.rows)
        proto.linear_constraints.upper_bounds.extend(most for _, _, most in self.rows)
        matrix = proto.linear_constraint_matrix
        for number, (row, _, _) in enumerate(self.rows):
            variables = sorted(variable for variable, factor in row.items() if factor)
            matrix.row_ids.extend([number] * len(variables))
            matrix.column_ids.extend(variables)
            matrix.coefficients.extend(row[variable] for variable in variables)
        return proto


def _abandonable(budget: Budget, function: Any, *arguments: object, **keywords: object) -> Any:
    """HiGHS cannot be interrupted and can overrun its limit. Then it is left to end by itself."""
    future: Future[Any] = Future()

    def work() -> None:
        try:
            future.set_result(function(*arguments, **keywords))
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=work, name=LEFTOVER).start()
    with budget.overtime(0.2):
        while not wait([future], timeout=0.02).done:
            if budget.spent():
                return None
    return future.result()
