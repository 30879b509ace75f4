"""Quick lower bounds: each job alone, a group's load, and Jackson's preemptive schedule on each machine."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush, heapreplace
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value, apart
from xlsched.solvers.job_shop.decode.soonest import soonest_times
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER, Graph, Limits
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop
from xlsched.solvers.job_shop.objective.scores import level_of

GROUPS_TRIED = 60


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
    return max(bound, _shared_load(instance)) if instance.problem.objective == "makespan" else bound


def _shared_load(instance: Instance) -> int:
    """The work that only some group of machines or of people can do, spread evenly over it."""
    pools = Counter[tuple[tuple[int, ...], ...]]()
    for task, time in zip(instance.tasks, instance.shortest_times):
        if task.fixed_start is not None:
            continue
        machines = tuple(mode.machines for mode in task.modes)
        pools[machines] += time
        is_loaded = any(instance.resources[own[0]].capacity is not None for own in machines)
        for need in task.operators if not is_loaded else ():
            attended = min(mode.setup + int(task.attention * mode.run) for mode in task.modes)
            pools[(need.candidates,)] += need.amount * attended
        for need in task.tools:
            pools[(need.candidates,)] += need.amount * time
    work = Counter[frozenset[int]]()
    for pool, time in pools.items():
        group = frozenset[int]().union(*pool)
        if all(
            not instance.resources[each].is_unlimited and instance.resources[each].capacity is None
            for each in group
        ):
            work[group] += time
    groups = [group for group, _ in work.most_common(GROUPS_TRIED)] + [frozenset[int]().union(*work)]
    loads = (
        -(-sum(time for own, time in work.items() if own <= group) // len(group)) for group in groups if group
    )
    return max(loads, default=-NEVER)
