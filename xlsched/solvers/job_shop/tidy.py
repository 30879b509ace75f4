"""A min-max objective says nothing about the other jobs. This improves them and leaves it as it is."""

import math
from bisect import bisect_left
from collections.abc import Sequence

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.annealing import Annealer
from xlsched.solvers.job_shop.annealing.rounds import Round
from xlsched.solvers.job_shop.annealing.tables import site_of
from xlsched.solvers.job_shop.levels import NEVER, Limits
from xlsched.solvers.job_shop.network import INTERPRETED
from xlsched.solvers.job_shop.penalty_levels import curve
from xlsched.solvers.job_shop.shop import Shop
from xlsched.solvers.job_shop.timing import earliest_starts
from xlsched.solvers.job_shop.workshop import Draft, Workshop

GAPS_TRIED = 100
LEAST_TIME = 1e-5
"""Seconds for each operation, below which annealing would not get beyond its preparations."""


def tidy(workshop: Workshop, drafts: Sequence[Draft], level: Value, budget: Budget) -> Draft:
    """From the best of these drafts, which all keep the level, one with less lateness and waiting."""

    def untidiness(draft: Draft) -> tuple[float, float]:
        return _sums(workshop.shop_of(draft), draft.sequence, level)

    draft = min(drafts, key=untidiness) if len(drafts) > 1 else drafts[0]
    if annealed := _annealed(workshop, draft, level, budget):
        draft = min(draft, annealed, key=untidiness)
    problem, shop = workshop.problem, workshop.shop_of(draft)
    if problem.floor.setups or problem.downtime or problem.as_listed:
        return draft
    return Draft(draft.machines, fill_gaps(shop, draft.sequence, shop.levels.at(level)))


def _sums(shop: Shop, sequence: Sequence[int], level: Value) -> tuple[float, float]:
    """The cost of all lateness, then the total completion. Infinite if the sequence breaks the level."""
    problem, limits = shop.problem, shop.levels.at(level)
    starts = earliest_starts(shop, sequence, limits)
    if any(start > latest for start, latest in zip(starts, limits.latest)):
        return math.inf, math.inf
    grid, lateness = limits.grid, 0.0
    for each, (start, time, due) in enumerate(zip(starts, problem.times, problem.dues)):
        if problem.has_penalties and (start_by := problem.start_by[each]) is not None:
            lateness += curve(problem.late_costs[each], max(0, start / grid - start_by) / problem.scale)
        elif due is not None:
            lateness += float(problem.weights[each]) * max(0, start / grid + time - due)
    return lateness, sum(starts[each] / grid + problem.times[each] for each in shop.last_operations())


def _annealed(workshop: Workshop, draft: Draft, level: Value, budget: Budget) -> Draft | None:
    seconds = min(budget.remaining, 0.5 if workshop.size > INTERPRETED else 0.1)
    if workshop.size == 1 or seconds < LEAST_TIME * workshop.size or not (site := site_of(workshop)):
        return None
    annealer = Annealer(workshop, site, budget, within=level)
    seconds = min(seconds, budget.remaining + 1e-6, annealer.round_length)
    budget.charge(seconds)
    return annealer.improve(
        Round(draft, 0, -math.inf, seconds, budget.seed, budget.cancel, budget.repeatable)
    ).draft


def fill_gaps(shop: Shop, sequence: Sequence[int], limits: Limits) -> list[int]:
    """Move each operation into the first idle gap that holds it. No operation starts later for it."""
    starts, times, machines = list(limits.earliest), limits.times, shop.problem.machines
    gaps: list[list[tuple[int, int]]] = [[] for _ in shop.on_machine]  # (end, start), by time
    free = [-NEVER] * len(gaps)
    order = shop.by_start(earliest_starts(shop, sequence, limits), sequence)
    for operation in order:
        machine, ready, time = machines[operation], starts[operation], times[operation]
        own = gaps[machine]
        first = bisect_left(own, (ready + time, -1))
        for index in range(first, min(len(own), first + GAPS_TRIED)):
            closes, opens = own[index]
            start = max(ready, opens)
            if start + time <= closes:
                own[index : index + 1] = [
                    gap for gap in ((start, opens), (closes, start + time)) if gap[0] > gap[1]
                ]
                break
        else:
            start = max(ready, free[machine])
            if start > free[machine]:
                own.append((start, free[machine]))
            free[machine] = start + time
        starts[operation] = start
        for after in shop.graph.successors[operation]:
            starts[after] = max(starts[after], start + time)
    return shop.by_start(starts, order)
