"""Picks the search that supports an instance."""

import math
from collections.abc import Iterator

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop import factory, tabu, textbook
from xlsched.solvers.job_shop.construct.rules import Rules
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.valuation import Valuer
from xlsched.solvers.job_shop.report import schedule_of


def solve(problem: JobShop, budget: Budget) -> Solution:
    instance = Instance(problem)
    search = textbook if instance.suits(tabu.SUPPORT) else factory
    solution: Solution = search.solve(Valuer(instance, budget), budget)
    return solution


def rules(problem: JobShop) -> Iterator[tuple[str, Schedule]]:
    instance, budget = Instance(problem), Budget()
    valuer = Valuer(instance, budget)
    for name, draft in Rules(valuer.relaxed, budget).familiar():
        plan = valuer.plan(draft, Budget(0.05, repeatable=True))
        if plan.level < math.inf:
            yield name, schedule_of(instance, plan)
