"""Picks the rule, the classic method or the search that an instance calls for."""

import math
from collections.abc import Iterator

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.job_shop.classics import exact_method
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.solving import by_rule, factory, textbook
from xlsched.solvers.job_shop.special import classics, tabu


def solve(problem: JobShop, budget: Budget) -> Solution:
    return without_search(problem, budget) or by_search(Valuer(Instance(problem), budget), budget)


def without_search(problem: JobShop, budget: Budget) -> Solution | None:
    """By the rule that the sheet asks for, or by a classic method that is exact here. None if there is neither."""
    if problem.rule:
        return by_rule.solve(problem, problem.rule, budget)
    if method := exact_method(problem):
        return classics.solve(problem, method)
    return None


def by_search(valuer: Valuer, budget: Budget, known: Plan | None = None, warmth: float = 1.0) -> Solution:
    """Never worse than the `known` plan. Less `warmth` keeps a factory's search nearer to it."""
    if valuer.instance.suits(tabu.SUPPORT):
        return textbook.solve(valuer, budget, known)
    return factory.solve(valuer, budget, known, warmth)


def rules(problem: JobShop) -> Iterator[tuple[str, Schedule]]:
    plans = by_rule.compared(problem, Budget(math.inf))
    return ((name, plan) for name, plan in plans if isinstance(plan, Schedule))
