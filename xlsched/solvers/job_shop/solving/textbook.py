"""Solves a textbook shop for its largest lateness or penalty: first plans, search, timing, further goals."""

import math
from collections.abc import Sequence

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.model.schedule import NO_PLAN, Solution
from xlsched.solvers.job_shop.bounds.quick import least_excess
from xlsched.solvers.job_shop.exact.branch_and_bound import branch_and_bound
from xlsched.solvers.job_shop.exact.explain import plain as conflicts
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.objective.least_penalty import least_penalty_starts, timing_limits
from xlsched.solvers.job_shop.objective.paths import Ordering, evaluate
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search.construct.plain import most_urgent_first
from xlsched.solvers.job_shop.search.construct.rules import Rules
from xlsched.solvers.job_shop.solving.goals import FurtherGoals
from xlsched.solvers.job_shop.special import tabu


def solve(valuer: Valuer, goals: FurtherGoals, budget: Budget, known: Plan | None = None) -> Solution:
    instance, shop, problem = valuer.instance, valuer.relaxed, valuer.instance.problem
    if problem.as_listed:
        return _as_listed(shop, goals, budget)
    if instance.has(Feature.DEADLINES) and least_excess(shop, shop.levels.hard) > 0:
        return Solution("infeasible", remarks=conflicts.deadlines_in_conflict(shop, budget))
    plans = [*([Ordering(known.level, known.draft.sequence)] if known else []), *_first_plans(valuer, budget)]
    best = min(plans, key=lambda plan: plan.level)
    with budget.limited(goals.time_before()):
        best, bound = (branch_and_bound if problem.classic else tabu.search)(shop, best, budget)
    if bound == math.inf:
        return Solution("infeasible", remarks=conflicts.deadlines_in_conflict(shop, budget))
    if best.level == math.inf:
        return NO_PLAN
    return goals.solution(_timed(shop, best.sequence, bound, budget), bound)


def _first_plans(valuer: Valuer, budget: Budget) -> list[Ordering]:
    shop = valuer.relaxed
    levels = shop.levels
    plans = [evaluate(shop, most_urgent_first(shop, shop.graph, levels.at(levels.floor)))]
    if plans[0].level == math.inf:
        plans.append(evaluate(shop, most_urgent_first(shop, shop.graph, levels.hard)))
    if not shop.problem.classic and not budget.spent(0.1):
        for draft in Rules(valuer, budget).familiar():
            budget.charge(6e-6 * shop.size)
            plans.append(evaluate(shop, draft.sequence))
            if budget.spent(0.1):
                break
    return plans


def _as_listed(shop: PlainShop, goals: FurtherGoals, budget: Budget) -> Solution:
    graph = shop.as_listed()
    if graph.has_cycle:
        return Solution("infeasible", remarks=[conflicts.circular_listing(shop.instance, graph)])
    level = evaluate(shop, graph.order).level
    if level == math.inf:
        return Solution("infeasible", remarks=[conflicts.deadline_missed(shop, graph.order)])
    return goals.solution(_timed(shop, graph.order, level, budget), level)


def _timed(shop: PlainShop, sequence: Sequence[int], bound: Value, budget: Budget) -> Plan:
    """With the least total penalty that its level allows."""
    level = evaluate(shop, sequence, bound).level
    limits = timing_limits(shop, level)
    starts: Sequence[int]
    if shop.instance.has_early_costs:
        with budget.overtime(0.15):
            starts, _ = least_penalty_starts(shop, sequence, limits, budget)
    else:
        starts = shop.timed(sequence, limits).starts
    ends = [start + time for start, time in zip(starts, limits.times)]
    return Plan(level, shop.draft(sequence), starts, ends, limits, {})
