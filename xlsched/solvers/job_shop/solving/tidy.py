"""A min-max objective says nothing about the other jobs. This improves them and leaves it as it is."""

import math
from collections.abc import Sequence

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.objective.penalty_levels import curve
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.objective.windows import Windows, hard_windows
from xlsched.solvers.job_shop.search.construct.gaps import fill_gaps
from xlsched.solvers.job_shop.search.rounds import Round
from xlsched.solvers.job_shop.special.anneal import Annealer
from xlsched.solvers.job_shop.timetable.decode import Draft

VALUING, RETIMING = 2.5e-5, 1.5e-4
"""Seconds for each task that are needed after the search: without early costs, and with them."""
LEAST_TIME = 1e-5
"""Seconds for each task, below which annealing would not get beyond its preparations."""


def time_to_search(instance: Instance, budget: Budget) -> float:
    """What remains, less what valuing, tidying and timing will need afterwards."""
    per_task = RETIMING if instance.has_early_costs else VALUING
    tidying = 0.0 if instance.is_sum and not instance.has_early_costs else min(0.3, budget.seconds / 40)
    return budget.remaining - min(budget.remaining / 3, per_task * instance.size + tidying)


def tidy(valuer: Valuer, drafts: Sequence[Draft], level: Value, budget: Budget) -> Draft:
    """Of a simple shop: from the best of these drafts, which all keep the level, one with less lateness and waiting."""

    def untidiness(draft: Draft) -> tuple[float, float]:
        return _sums(valuer, draft, level)

    draft = min(drafts, key=untidiness) if len(drafts) > 1 else drafts[0]
    if _has_time(valuer, budget):
        draft = min(draft, _annealed(valuer, draft, valuer.windows(level), budget), key=untidiness)
    if valuer.instance.has(Feature.CHANGE_OVERS | Feature.DOWNTIME | Feature.ROW_ORDER):
        return draft
    shop = valuer.shop_of(draft)
    return shop.draft(fill_gaps(shop, draft.sequence, shop.levels.at(level)))


def tidy_factory(valuer: Valuer, plan: Plan, budget: Budget) -> Plan:
    """The same for any other shop. It also puts off work that is early, since no exact timing does."""
    instance = valuer.instance
    if (
        not _has_time(valuer, budget)
        or instance.gains_by_waiting
        or (instance.is_sum and not instance.has_early_costs)
    ):
        return plan
    windows = _no_later_than(valuer, plan) if instance.is_sum else valuer.windows(plan.level)
    draft = _annealed(valuer, plan.draft, windows, budget)
    tidied = valuer.within(draft, windows._replace(earliest=list(draft.starts)) if draft.starts else windows)
    return tidied if tidied.level <= plan.level else plan


def _no_later_than(valuer: Valuer, plan: Plan) -> Windows:
    """Than its due date, or than it is."""
    windows = hard_windows(valuer.instance)
    for task, due in enumerate(valuer.instance.dues):
        if due:
            latest, now = (windows.latest_ends, plan.ends) if due.at_finish else (windows.latest, plan.starts)
            latest[task] = min(latest[task], max(due.time, now[task]))
    return windows


def _sums(valuer: Valuer, draft: Draft, level: Value) -> tuple[float, float]:
    """The cost of all lateness, then the total completion. Infinite if the draft breaks the level."""
    instance, shop = valuer.instance, valuer.shop_of(draft)
    problem, limits = instance.problem, shop.levels.at(level)
    starts = shop.timed(draft.sequence, limits).starts
    if any(start > latest for start, latest in zip(starts, limits.latest)):
        return math.inf, math.inf
    grid, lateness = limits.grid, 0.0
    marks = shop.targets.start_by if problem.has_penalties else shop.targets.by_due
    for task, start, mark in zip(instance.tasks, starts, marks):
        if mark is not None and (late := start / grid - mark) > 0:
            lateness += (
                curve(task.late_cost, late / problem.scale)
                if problem.has_penalties
                else float(task.weight) * late
            )
    return lateness, sum(starts[each] / grid + shop.times[each] for each in instance.last_tasks)


def _seconds(valuer: Valuer, budget: Budget) -> float:
    return min(budget.remaining, 0.5 if valuer.instance.is_compiled else 0.1)


def _has_time(valuer: Valuer, budget: Budget) -> bool:
    instance = valuer.instance
    return (instance.size > 1 or not instance.is_simple) and _seconds(
        valuer, budget
    ) >= LEAST_TIME * instance.size


def _annealed(valuer: Valuer, draft: Draft, windows: Windows, budget: Budget) -> Draft:
    seconds = _seconds(valuer, budget)
    annealer = Annealer(valuer.instance, budget, within=windows)
    seconds = min(seconds, budget.remaining + 1e-6, annealer.round_length)
    budget.charge(seconds)
    return annealer.improve(
        Round(draft, 0, -math.inf, seconds, budget.seed, budget.cancel, budget.repeatable)
    ).draft
