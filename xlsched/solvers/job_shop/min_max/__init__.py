"""Solves a job shop for its largest lateness or penalty: first plans, bound, search, tidying, timing."""

import math
from collections.abc import Sequence

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.model.schedule import NO_PLAN, Schedule, Solution, bounded
from xlsched.solvers.job_shop import conflicts
from xlsched.solvers.job_shop.bounds import Bracket, least_excess, one_machine_bound
from xlsched.solvers.job_shop.dispatch import most_urgent_first
from xlsched.solvers.job_shop.first_plans import familiar_drafts
from xlsched.solvers.job_shop.least_penalty import least_penalty_starts, timing_limits
from xlsched.solvers.job_shop.levels import NEVER
from xlsched.solvers.job_shop.min_max.branch_and_bound import branch_and_bound
from xlsched.solvers.job_shop.min_max.search import Search
from xlsched.solvers.job_shop.shop import Shop
from xlsched.solvers.job_shop.tidy import tidy
from xlsched.solvers.job_shop.timing import Plan, as_schedule, earliest_starts, evaluate
from xlsched.solvers.job_shop.workshop import Draft, Workshop


def solve(workshop: Workshop, budget: Budget) -> Solution:
    shop = workshop.shop
    if shop.problem.as_listed:
        return _as_listed(shop, budget)
    levels = shop.levels
    has_deadlines = any(latest != NEVER for latest in levels.hard_latest)
    if has_deadlines and least_excess(shop, levels.hard) > 0:
        return Solution("infeasible", remarks=conflicts.deadlines_in_conflict(shop, budget))
    plans = _first_plans(workshop, budget)
    best = min(plans, key=lambda plan: plan.level)
    with budget.limited(workshop.time_to_search(budget)):
        best, bound = (
            branch_and_bound(shop, best, budget) if shop.problem.classic else _search(shop, best, budget)
        )
    if bound == math.inf:
        return Solution("infeasible", remarks=conflicts.deadlines_in_conflict(shop, budget))
    if best.level == math.inf:
        return NO_PLAN
    sequences = [best.sequence]
    if not shop.problem.classic:
        equals = [plan.sequence for plan in plans if plan.level == best.level and plan is not best]
        drafts = [Draft(shop.problem.machines, sequence) for sequence in (best.sequence, *equals)]
        with budget.limited(budget.remaining * (0.4 if shop.has_early_costs else 0.7)):
            sequences.insert(0, tidy(workshop, drafts, best.level, budget).sequence)
    return _finished(shop, sequences, bound, budget)


def _first_plans(workshop: Workshop, budget: Budget) -> list[Plan]:
    shop, levels = workshop.shop, workshop.shop.levels
    plans = [evaluate(shop, most_urgent_first(shop, shop.graph, levels.at(levels.floor)))]
    if plans[0].level == math.inf:
        plans.append(evaluate(shop, most_urgent_first(shop, shop.graph, levels.hard)))
    if not shop.problem.classic and not budget.spent(0.1):
        for _, draft in familiar_drafts(workshop):
            budget.charge(6e-6 * shop.size)
            plans.append(evaluate(shop, draft.sequence))
            if budget.spent(0.1):
                break
    return plans


def _search(shop: Shop, first: Plan, budget: Budget) -> tuple[Plan, Value]:
    bracket = Bracket(shop.levels.floor, math.inf)
    if first.level == math.inf:
        # The bound needs a level to start from, so look for any plan first.
        search = Search(shop, budget, first, bracket)
        search.run(until_feasible=True)
        first, bracket = search.best, Bracket(search.bound, math.inf)
    if bracket.bound < first.level < math.inf:
        with budget.limited(budget.remaining / 8):
            bracket = one_machine_bound(shop, first.level, budget)
    if bracket.bound >= first.level or budget.spent():
        return first, bracket.bound
    search = Search(shop, budget, first, bracket)
    search.run()
    return search.best, search.bound


def _as_listed(shop: Shop, budget: Budget) -> Solution:
    graph = shop.as_listed()
    if graph.has_cycle:
        return Solution("infeasible", remarks=[conflicts.circular_listing(shop)])
    level = evaluate(shop, graph.order).level
    if level == math.inf:
        return Solution("infeasible", remarks=[conflicts.deadline_missed(shop, graph.order)])
    return _finished(shop, [graph.order], level, budget)


def _finished(shop: Shop, sequences: Sequence[Sequence[int]], bound: Value, budget: Budget) -> Solution:
    """Time the first sequence, and any others while time lasts, and keep the best."""
    timings: list[tuple[Value, float, Schedule]] = []
    for sequence in sequences if shop.has_early_costs else sequences[:1]:
        if timings and (budget.spent() or sequence == sequences[0]):
            break
        level = evaluate(shop, sequence, bound).level
        limits = timing_limits(shop, level)
        if shop.has_early_costs:
            with budget.overtime(0.15):
                starts, total = least_penalty_starts(shop, sequence, limits, budget)
        else:
            starts, total = earliest_starts(shop, sequence, limits), 0.0
        timings.append((level, total, as_schedule(shop, sequence, starts, limits)))
    level, _, schedule = min(timings, key=lambda timing: timing[:2])
    return bounded(schedule, shop.levels.in_units(level), shop.levels.in_units(bound))
