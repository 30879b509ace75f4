"""Solves a textbook shop for its largest lateness or penalty: first plans, search, tidying, timing."""

import math
from collections.abc import Sequence

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.model.schedule import NO_PLAN, Solution, bounded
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
from xlsched.solvers.job_shop.solving.report import schedule_of
from xlsched.solvers.job_shop.solving.tidy import tidy, time_to_search
from xlsched.solvers.job_shop.special import tabu


def solve(valuer: Valuer, budget: Budget, known: Plan | None = None) -> Solution:
    instance, shop, problem = valuer.instance, valuer.relaxed, valuer.instance.problem
    if problem.as_listed:
        return _as_listed(shop, budget)
    if instance.has(Feature.DEADLINES) and least_excess(shop, shop.levels.hard) > 0:
        return Solution("infeasible", remarks=conflicts.deadlines_in_conflict(shop, budget))
    plans = [*([Ordering(known.level, known.draft.sequence)] if known else []), *_first_plans(shop, budget)]
    best = min(plans, key=lambda plan: plan.level)
    with budget.limited(time_to_search(instance, budget)):
        best, bound = (branch_and_bound if problem.classic else tabu.search)(shop, best, budget)
    if bound == math.inf:
        return Solution("infeasible", remarks=conflicts.deadlines_in_conflict(shop, budget))
    if best.level == math.inf:
        return NO_PLAN
    sequences = [best.sequence]
    if not problem.classic:
        equals = [plan.sequence for plan in plans if plan.level == best.level and plan is not best]
        drafts = [shop.draft(sequence) for sequence in (best.sequence, *equals)]
        with budget.limited(budget.remaining * (0.4 if instance.has_early_costs else 0.7)):
            sequences.insert(0, tidy(valuer, drafts, best.level, budget).sequence)
    return _finished(shop, sequences, bound, budget)


def _first_plans(shop: PlainShop, budget: Budget) -> list[Ordering]:
    levels = shop.levels
    plans = [evaluate(shop, most_urgent_first(shop, shop.graph, levels.at(levels.floor)))]
    if plans[0].level == math.inf:
        plans.append(evaluate(shop, most_urgent_first(shop, shop.graph, levels.hard)))
    if not shop.problem.classic and not budget.spent(0.1):
        for draft in Rules(shop, budget).familiar():
            budget.charge(6e-6 * shop.size)
            plans.append(evaluate(shop, draft.sequence))
            if budget.spent(0.1):
                break
    return plans


def _as_listed(shop: PlainShop, budget: Budget) -> Solution:
    graph = shop.as_listed()
    if graph.has_cycle:
        return Solution("infeasible", remarks=[conflicts.circular_listing(shop.instance, graph)])
    level = evaluate(shop, graph.order).level
    if level == math.inf:
        return Solution("infeasible", remarks=[conflicts.deadline_missed(shop, graph.order)])
    return _finished(shop, [graph.order], level, budget)


def _finished(shop: PlainShop, sequences: Sequence[Sequence[int]], bound: Value, budget: Budget) -> Solution:
    """Time the first sequence, and any others while time lasts, and keep the one of least total penalty."""
    timings: list[tuple[Plan, float]] = []
    for sequence in sequences if shop.instance.has_early_costs else sequences[:1]:
        if timings and (budget.spent() or sequence == sequences[0]):
            break
        level = evaluate(shop, sequence, bound).level
        limits = timing_limits(shop, level)
        starts: Sequence[int]
        if shop.instance.has_early_costs:
            with budget.overtime(0.15):
                starts, total = least_penalty_starts(shop, sequence, limits, budget)
        else:
            starts, total = shop.timed(sequence, limits).starts, 0.0
        ends = [start + time for start, time in zip(starts, limits.times)]
        timings.append((Plan(level, shop.draft(sequence), starts, ends, limits, {}), total))
    plan, _ = min(timings, key=lambda timing: (timing[0].level, timing[1]))
    return bounded(
        schedule_of(shop.instance, plan), shop.levels.in_units(plan.level), shop.levels.in_units(bound)
    )
