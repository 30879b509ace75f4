"""The optimum for jobs larger than a third of the oven, which go at most two to a batch."""

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch.first_fit import first_fit
from xlsched.solvers.batch.level_bound import least_batches
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.batch.patterns import pattern_model

AT_ONCE = 0.05
"""Seconds that a matching may take whatever the budget."""


def paired_optimum(oven: Oven, at_least: int, budget: Budget) -> int | None:
    """The larger of that optimum and `at_least`; None if time does not allow it."""
    aside = oven.time_alone(oven.loners)
    oven, at_least = oven.only(~oven.loners), at_least - aside
    upper = oven.makespan(first_fit(oven))
    if upper <= at_least or not oven.size:
        return aside + max(at_least, upper)
    least = least_batches(oven, budget)
    if upper == least @ oven.levels.drop:
        return aside + upper
    if _matching_time(oven) > AT_ONCE and (model := pattern_model(oven, least)):
        bound, packing = model.beat(upper, budget)
        upper = min(upper, oven.makespan(packing)) if packing else upper
        if bound >= upper or upper <= at_least:
            return aside + max(at_least, upper)
    packing = best_pairs(oven, budget)
    return None if packing is None else aside + max(at_least, oven.makespan(packing))


def best_pairs(oven: Oven, budget: Budget) -> Packing | None:
    """Each pair saves its shorter time, so the best pairs are a maximum-weight matching.

    It cannot be interrupted, so it is not begun (None) unless it should end in time.
    """
    if _matching_time(oven) > max(AT_ONCE, budget.remaining):
        return None
    nx = budget.load("networkx")
    budget.charge(_matching_time(oven))
    oven = oven.piecewise()
    longer, shorter = np.nonzero(np.triu(oven.sizes[:, None] + oven.sizes <= oven.capacity, 1))
    graph = nx.Graph()
    graph.add_weighted_edges_from(zip(longer.tolist(), shorter.tolist(), oven.times[shorter].tolist()))
    pairs = sorted(sorted(pair) for pair in nx.max_weight_matching(graph))
    return oven.as_rows(pairs + [[job] for job in sorted(set(range(oven.size)).difference(*pairs))])


def _matching_time(oven: Oven) -> float:
    return 2e-7 * oven.pieces**3
