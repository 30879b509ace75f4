"""Runs CP-SAT within a budget, and stops it when the user cancels."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

from xlsched.model.budget import Budget

LARGEST_EXACT = 2**52
"""CP-SAT reports objectives and bounds as floats, which are whole numbers only up to here."""


class Answer(NamedTuple):
    """`settled`: optimal if there is a `value` to read, and else infeasible."""

    settled: bool
    value: Callable[[Any], int] | None
    bound: int | None
    work: float


def load(budget: Budget) -> None:
    """That takes half a second, which a short limit needs for solving."""
    budget.load("ortools.sat.python.cp_model")


def new_model() -> Any:
    from ortools.sat.python import cp_model

    return cp_model.CpModel()


def run(
    model: Any,
    budget: Budget,
    seconds: float = math.inf,
    *,
    workers: int | None = None,
    stop: threading.Event | None = None,
    **parameters: object,
) -> Answer:
    """Solve for at most `seconds` of the budget. The caller charges `Answer.work`."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    settings = solver.parameters
    if budget.repeatable:
        settings.num_workers = 1
        settings.max_deterministic_time = (budget.remaining if math.isinf(seconds) else seconds) / 3
    else:
        settings.num_workers = workers or budget.workers
        settings.max_time_in_seconds = min(seconds, budget.remaining)
    settings.random_seed = budget.seed % 2**31
    settings.catch_sigint_signal = False
    settings.absolute_gap_limit = 0  # The default of 1e-4 is harmless for integers; say it anyway.
    # In OR-Tools 9.15 this presolve step proves wrong optima once coefficients add up to more than 2³¹.
    settings.presolve_inclusion_work_limit = 0
    for name, setting in parameters.items():
        setattr(settings, name, setting)
    # In its own thread, so that this one stays free to notice Ctrl-C.
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(solver.solve, model)
        try:
            while not wait([future], timeout=0.02).done:
                if budget.cancel.is_set() or (stop and stop.is_set()):
                    solver.stop_search()
        finally:
            solver.stop_search()
    status = future.result()
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    bound = solver.best_objective_bound
    return Answer(
        settled=status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
        value=solver.value if found else None,
        bound=round(bound) if found and abs(bound) < LARGEST_EXACT else None,
        work=3 * solver.deterministic_time + 0.005,
    )
