"""Job shops with alternative machines, change-overs, downtime, pinned work, or a sum as objective."""

import math
from dataclasses import replace
from itertools import chain

from xlsched.model.budget import Budget
from xlsched.model.schedule import NO_PLAN, Solution, bounded
from xlsched.solvers.job_shop.conflicts import circular_listing
from xlsched.solvers.job_shop.first_plans import (
    familiar_drafts,
    row_order,
    shrewd_drafts,
)
from xlsched.solvers.job_shop.floor import conflicts
from xlsched.solvers.job_shop.floor.bounds import lower_bound
from xlsched.solvers.job_shop.floor.search import Search
from xlsched.solvers.job_shop.tidy import tidy
from xlsched.solvers.job_shop.workshop import Plan, Workshop


def solve(workshop: Workshop, budget: Budget) -> Solution:
    problem = workshop.problem
    if remarks := conflicts.evident(workshop):
        return Solution("infeasible", remarks=remarks)
    first = _listed_plan(workshop, budget) if problem.as_listed else _first_plan(workshop, budget)
    is_forced = problem.as_listed and not problem.floor.options
    if first is None and is_forced:
        return Solution("infeasible", remarks=[circular_listing(workshop.shop)])
    search = Search(workshop, first, -math.inf, budget)
    if search.level == math.inf and (is_forced or conflicts.has_no_plan(workshop, budget)):
        search.bound = math.inf
    elif is_forced and _timing_is_exact(workshop) and not (workshop.waits and budget.spent()):
        search.bound = search.level
    else:
        is_bounded = workshop.is_sum or search.level < math.inf
        with budget.limited(budget.remaining / 10):
            search.bound = (
                lower_bound(workshop, search.level, budget) if is_bounded else workshop.relaxed.levels.floor
            )
        with budget.limited(workshop.time_to_search(budget)):
            search.run()
    if search.bound == math.inf:
        return Solution("infeasible", remarks=conflicts.explanation(workshop, budget))
    if search.best is None or search.level == math.inf:
        return replace(
            NO_PLAN, remarks=[*NO_PLAN.remarks, *(conflicts.nearest_miss(search.best) if search.best else ())]
        )
    plan = search.best
    if not (is_forced or workshop.is_sum):
        with budget.limited(budget.remaining / 2):
            plan = workshop.plan(tidy(workshop, [plan.draft], plan.level, budget))
    with budget.overtime(0.15):
        plan = workshop.retimed(plan, budget)
    return bounded(plan.schedule, workshop.in_units(plan.level), workshop.in_units(search.bound))


def _listed_plan(workshop: Workshop, budget: Budget) -> Plan | None:
    draft = row_order(workshop)
    return workshop.plan(draft, budget) if draft else None


def _first_plan(workshop: Workshop, budget: Budget) -> Plan:
    plans = []
    for draft in chain(shrewd_drafts(workshop), (draft for _, draft in familiar_drafts(workshop))):
        plans.append(workshop.plan(draft, Budget(0.0)))
        budget.charge(3e-5 * workshop.size)
        if budget.spent(0.15):
            break

    def overrun(plan: Plan) -> float:
        return (
            sum(max(0, start - latest) for start, latest in zip(plan.starts, plan.limits.latest))
            / plan.limits.grid
        )

    return min(plans, key=lambda plan: (plan.level, overrun(plan)))


def _timing_is_exact(workshop: Workshop) -> bool:
    """Whether the timing of given orders is the best. Downtime and concave costs leave choices open."""
    problem = workshop.problem
    convex = all(
        cost.is_linear or (not cost.function and cost.power > 1)
        for cost in {*problem.early_costs, *problem.late_costs}
    )
    return not workshop.waits or (convex and not problem.downtime)
