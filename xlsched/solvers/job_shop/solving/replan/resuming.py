"""Searches that start from a plan."""

import math
from collections.abc import Sequence

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import Value
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop.bounds.quick import lower_bound
from xlsched.solvers.job_shop.exact.explain.evident import evident
from xlsched.solvers.job_shop.instance.allocation import by_urgency
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.stock import Stock, without_plenty
from xlsched.solvers.job_shop.solving.choosing import by_search, without_search
from xlsched.solvers.job_shop.solving.lanes import Search
from xlsched.solvers.job_shop.solving.replan.replanner import Replanner

NEARBY = 0.15
"""The warmth of a search that is to mend a plan, and not to find another."""


def solve_from(
    shop: Replanner, start: Schedule | None, warmth: float = 1.0, then: Sequence[str] = ()
) -> Solution:
    """As any solve, but never worse than the start, if that can be followed. Less `warmth` stays nearer to it."""
    problem, budget = shop.problem, shop.budget
    if solution := without_search(problem, budget):
        return solution
    known = shop.plan_like(start) if start and start.operations else None
    return by_search(problem, shop.valuer, budget, then, known, warmth)


def followed(problem: JobShop, schedule: Schedule, budget: Budget) -> Schedule | None:
    """Without a search. None if it breaks a hard limit."""
    shop = Replanner(problem, budget)
    plan = shop.plan_like(schedule)
    return shop.timed(plan) if plan and plan.level < math.inf else None


def quick_bound(problem: JobShop, budget: Budget) -> Value:
    """Of each job alone."""
    valuer = Replanner(problem, budget).valuer
    return valuer.in_units(lower_bound(valuer.relaxed, math.inf, budget))


def suppliers_of(problem: JobShop) -> dict[int, Sequence[int]]:
    """By operation: those whose pieces it would get by the urgency of its order."""
    shop = without_plenty(problem)
    stock = Stock(shop.items, shop.operations)
    return {task: wait.suppliers for task, wait in by_urgency(stock).items()}


def adjusted(problem: JobShop, start: Schedule, enough: Value, budget: Budget) -> Schedule | None:
    """A plan near the start that keeps the hard limits, and whose objective is at most `enough`; if one is found."""
    shop = Replanner(problem, budget)
    if evident(shop.instance, shop.valuer.unstaffed, budget):
        return None
    level, bound = min(shop.level_of(enough), NEVER), lower_bound(shop.valuer.relaxed, math.inf, budget)
    search = Search(shop.valuer, shop.plan_like(start), bound, budget, warmth=NEARBY, enough=level)
    search.run()
    schedule = shop.timed(search.best) if search.best and search.level <= level else None
    # The search does not see change-overs as the objective.
    is_over = schedule and problem.objective == "change-overs" and problem.score(schedule) > enough
    return None if is_over else schedule
