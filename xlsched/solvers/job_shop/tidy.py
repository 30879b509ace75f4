"""A min-max objective says nothing about the other jobs. This improves them and leaves it as it is."""

import threading
from bisect import bisect_left
from collections.abc import Iterable, Sequence

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import compiled
from xlsched.solvers.job_shop import annealing
from xlsched.solvers.job_shop.levels import NEVER, Limits
from xlsched.solvers.job_shop.network import Layout
from xlsched.solvers.job_shop.penalty_levels import curve
from xlsched.solvers.job_shop.shop import Shop
from xlsched.solvers.job_shop.timing import earliest_starts

GAPS_TRIED = 100


def tidy(
    shop: Shop, layout: Layout, sequences: Iterable[Sequence[int]], limits: Limits, budget: Budget
) -> list[int]:
    """From the best of these sequences, which all keep the limits, one with less lateness and waiting."""
    wishes = _wishes(shop, limits)

    def sums(sequence: Sequence[int]) -> tuple[float, float]:
        ends = np.add(earliest_starts(shop, sequence, limits), limits.times)[wishes.nodes]
        return float(wishes.rate @ np.maximum(ends - wishes.due, 0)), float(wishes.finishes @ ends)

    sequence = min(sequences, key=sums)
    if shop.size > 1 and not budget.spent():
        sequence = _annealed(shop, layout, sequence, limits, wishes, budget)
    return fill_gaps(shop, sequence, limits)


def _wishes(shop: Shop, limits: Limits) -> annealing.Wishes:
    problem = shop.problem
    typical = max(problem.times) / problem.scale or 1.0
    lasts = set({problem.jobs[operation]: operation for operation in shop.graph.order}.values())
    rows = []
    for operation, (due, start_by) in enumerate(zip(problem.dues, problem.start_by)):
        if problem.has_penalties and start_by is not None:
            due = start_by + problem.times[operation]
        if due is not None or operation in lasts:
            rate = curve(problem.late_costs[operation], typical) / typical
            rows.append((operation, NEVER if due is None else due * limits.grid, rate, operation in lasts))
    types = (np.uint32, np.int64, np.float64, np.float64)
    return annealing.Wishes(*(np.array(column, dtype=dtype) for column, dtype in zip(zip(*rows), types)))


def _annealed(
    shop: Shop,
    layout: Layout,
    sequence: Sequence[int],
    limits: Limits,
    wishes: annealing.Wishes,
    budget: Budget,
) -> list[int]:
    walk, halt = layout.walk(sequence, budget.seed), np.zeros(1, dtype=np.uint8)
    heat = 0.5 * sum(limits.times) / shop.size
    heats = (heat * float(wishes.rate.mean()), heat)
    arguments = (layout.network(limits), walk, annealing.Wishes(*map(layout.array, wishes)))
    anneal = (
        compiled(annealing.anneal, budget, *arguments, 0, heats, halt)
        if layout.as_arrays
        else annealing.anneal
    )
    cost = (0.3e-6 + 3e-9 * layout.nodes) * (1 if layout.as_arrays else 250)
    tries = min(int(min(budget.remaining, 0.5 if layout.as_arrays else 0.1) / cost), 4 * shop.size**2 + 200)
    alarm = threading.Timer(budget.remaining, halt.fill, [1])
    if not budget.repeatable:
        alarm.start()
    try:
        anneal(*arguments, tries, heats, halt)
    finally:
        alarm.cancel()
    budget.charge(tries * cost)
    return layout.sequence(walk.best_order)


def fill_gaps(shop: Shop, sequence: Sequence[int], limits: Limits) -> list[int]:
    """Move each operation into the first idle gap that holds it. No operation starts later for it."""
    starts, times, machines = list(limits.earliest), limits.times, shop.problem.machines
    gaps: list[list[tuple[int, int]]] = [[] for _ in shop.on_machine]  # (end, start), by time
    free = [0] * len(gaps)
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
