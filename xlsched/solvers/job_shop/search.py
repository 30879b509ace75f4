"""Picks the rule, the classic method or the search that an instance calls for."""

import math
from collections.abc import Iterator

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.job_shop.classics import exact_method
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop import by_rule, classics, factory, tabu, textbook
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.valuation import Valuer


def solve(problem: JobShop, budget: Budget) -> Solution:
    if problem.rule:
        return by_rule.solve(problem, problem.rule, budget)
    if method := exact_method(problem):
        return classics.solve(problem, method)
    instance = Instance(problem)
    search = textbook if instance.suits(tabu.SUPPORT) else factory
    solution: Solution = search.solve(Valuer(instance, budget), budget)
    return solution


def rules(problem: JobShop) -> Iterator[tuple[str, Schedule]]:
    plans = by_rule.compared(problem, Budget(math.inf))
    return ((name, plan) for name, plan in plans if isinstance(plan, Schedule))
