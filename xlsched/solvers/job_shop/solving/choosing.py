"""Picks the rule, the classic method or the search that an instance calls for."""

import math
from collections.abc import Iterator, Sequence

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.job_shop.classics import exact_method
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.solving import by_rule, factory, textbook
from xlsched.solvers.job_shop.solving.goals import FurtherGoals
from xlsched.solvers.job_shop.solving.machines_first import machines_alone
from xlsched.solvers.job_shop.special import classics, tabu

FOR_MACHINES, AFTER_MACHINES = 0.85, 0.1
"""The share of the time in which the machines are planned alone; and the warmth of the search after that."""


def solve(problem: JobShop, budget: Budget) -> Solution:
    if solution := without_search(problem, budget):
        return solution
    return by_search(problem, Valuer(Instance(problem), budget), budget, problem.further_goals)


def without_search(problem: JobShop, budget: Budget) -> Solution | None:
    """By the rule that the sheet asks for, or by a classic method that is exact here. None if there is neither."""
    if problem.rule:
        return by_rule.solve(problem, problem.rule, budget)
    if not problem.then and (method := exact_method(problem)):
        return classics.solve(problem, method)
    return None


def by_search(
    problem: JobShop,
    valuer: Valuer,
    budget: Budget,
    then: Sequence[str],
    known: Plan | None = None,
    warmth: float = 1.0,
) -> Solution:
    """Never worse than the `known` plan. Less `warmth` keeps a factory's search nearer to it."""
    goals = FurtherGoals(problem, valuer, budget, () if problem.classic and not problem.then else then)
    if valuer.instance.suits(tabu.SUPPORT):
        return textbook.solve(valuer, goals, budget, known)
    alone = machines_alone(problem, valuer, budget) if warmth == 1 else None
    if alone is None:
        return factory.solve(valuer, goals, budget, known, warmth)
    with budget.limited(FOR_MACHINES * budget.remaining):
        easier = solve(alone.problem, budget)
    if easier.schedule is None or easier.bound is None:
        return factory.solve(valuer, goals, budget, known)
    plans = filter(None, (known, alone.staffed(easier.schedule)))
    bound = easier.bound * problem.scale if problem.score_is_time else easier.bound
    return factory.solve(valuer, goals, budget, min(plans, key=lambda plan: plan.rank), AFTER_MACHINES, bound)


def rules(problem: JobShop) -> Iterator[tuple[str, Schedule]]:
    plans = by_rule.compared(problem, Budget(math.inf))
    return ((name, plan) for name, plan in plans if isinstance(plan, Schedule))
