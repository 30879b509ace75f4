"""One module or package per problem, named by the problem's `key` and loaded when needed.

Each offers `solve(problem, budget)` and `rules(problem)`, the plans of familiar rules of thumb.
"""

from collections.abc import Iterator
from importlib import import_module

from xlsched.model.budget import Budget
from xlsched.model.problem import Problem
from xlsched.model.schedule import Schedule, Solution


def solve(problem: Problem, budget: Budget) -> Solution:
    solution: Solution = budget.load(f"{__name__}.{problem.key}").solve(problem, budget)
    return solution


def rules(problem: Problem) -> Iterator[tuple[str, Schedule]]:
    yield from import_module(f"{__name__}.{problem.key}").rules(problem)
