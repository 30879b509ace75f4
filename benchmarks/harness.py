"""Runs and checks a solve, measures it, and prints tables."""

import multiprocessing
import platform
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

import psutil

from xlsched import solvers
from xlsched.model.budget import Budget, available_cores
from xlsched.model.problem import Problem
from xlsched.model.schedule import Solution


class Run(NamedTuple):
    solution: Solution
    seconds: float

    @property
    def value(self) -> float:
        assert not isinstance(self.solution.objective, tuple | None)
        return float(self.solution.objective)

    @property
    def proven(self) -> bool:
        return self.solution.status == "optimal"


def run(problem: Problem, seconds: float = 10.0, seed: int = 0) -> Run:
    """The time is the budget's own, which leaves out compiling."""
    budget = Budget(seconds, seed)
    solution = solvers.solve(problem, budget)
    elapsed = budget.elapsed
    assert solution.schedule and not problem.violations(solution.schedule)
    assert problem.score(solution.schedule) == solution.objective and problem.front_is_true(solution.front)
    return Run(solution, elapsed)


def apart(function: Callable[..., Any], *arguments: object) -> tuple[Any, int]:
    """The function's result from a fresh process, and that process's peak memory in MB."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_watched, function, *arguments).result()


def _watched(function: Callable[..., Any], *arguments: object) -> tuple[Any, int]:
    peak, process = [0], psutil.Process()

    def watch() -> None:
        while True:
            peak[0] = max(peak[0], process.memory_info().rss)
            time.sleep(0.02)

    threading.Thread(target=watch, daemon=True).start()
    result = function(*arguments)
    return result, max(peak[0], process.memory_info().rss) >> 20


def above(value: float, best: float) -> float:
    return 100 * (value - best) / best


def table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(headers)} |\n|{'---|' * len(headers)}", flush=True)
    for row in rows:
        cells = (
            "none" if cell is None else f"{cell:,.2f}" if isinstance(cell, float) else str(cell)
            for cell in row
        )
        print(f"| {' | '.join(cells)} |", flush=True)


def machine() -> str:
    return f"{available_cores()} cores, {platform.machine()} {platform.system()}, Python {platform.python_version()}"
