"""Quick lower bounds: each job alone, a group's load, and Jackson's preemptive schedule on each machine."""

import math
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush, heapreplace
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value, apart
from xlsched.solvers.job_shop.bounds.shared_load import shared_load
from xlsched.solvers.job_shop.instance.graph import NEVER, Graph, Limits
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop
from xlsched.solvers.job_shop.objective.scores import level_of
from xlsched.solvers.job_shop.timetable.soonest import soonest_times


class Bracket(NamedTuple):
    """No plan is below `bound`. Above `reach`, one-machine bounds cannot prove a plan optimal."""

    bound: Value
    reach: Value


def machine_excess(
    operations: Iterable[int], heads: Sequence[int], latest: Sequence[int], times: Sequence[int]
) -> int:
    """By how much some operation must exceed its latest start, even if work could be interrupted."""
    worst, now = -2 * NEVER, 0
    running: list[tuple[int, int]] = []
    arrivals = sorted((heads[each], latest[each] + times[each], times[each]) for each in operations)
    for head, due, time in [*arrivals, (2 * NEVER, 0, 0)]:
        while running and now < head:
            first_due, left = running[0]
            if now + left > head:
                heapreplace(running, (first_due, left - (head - now)))
                break
            heappop(running)
            now += left
            if now - first_due > worst:
                worst = now - first_due
        now = head
        heappush(running, (due, time))
    return worst


def least_excess(shop: PlainShop, limits: Limits, graph: Graph | None = None) -> int:
    """A lower bound on how far any plan exceeds the limits. If positive, no plan keeps them."""
    graph = graph or shop.graph
    heads, latest = graph.heads(limits), graph.latest_starts(limits)
    alone = max(head - start for head, start in zip(heads, latest))
    return max([alone, *(machine_excess(each, heads, latest, limits.times) for each in shop.on_machine)])


def one_machine_bound(shop: PlainShop, level: Value, budget: Budget) -> Bracket:
    """The best level that one-machine bounds allow, given a plan at `level`."""
    levels = shop.levels
    low, high = levels.floor, level
    if levels.rigid:
        bound = max(low, level + least_excess(shop, levels.at(level)))
        return Bracket(bound, bound)
    trial = low
    for _ in range(60):
        if budget.spent() or high - low <= (0 if levels.whole else apart(high) / 20_000):
            break
        budget.charge(3e-6 * shop.size)
        if least_excess(shop, levels.at(trial)) > 0:
            low = trial + 1 if levels.whole else trial
        else:
            high = trial
        trial = (low + high) // 2 if levels.whole else levels.between(low, high, 0.5)
    return Bracket(low, high)


def lower_bound(relaxed: PlainShop, level: Value, budget: Budget) -> Value:
    """Of any instance, given its relaxation and a plan at `level`."""
    instance = relaxed.instance
    alone = level_of(instance, *soonest_times(instance, budget), early=False)
    if instance.is_sum or level == math.inf:
        return alone
    bound = max(alone, one_machine_bound(relaxed, level, budget).bound)
    return max(bound, shared_load(relaxed)) if instance.problem.score_is_time else bound
