"""`Method: classic`: Smutnicki's branch and bound on the blocks of the critical path.

A plan can only beat the present one if, in some block, an operation moves ahead of the first or
behind the last. Each such move is a branch. Exact if it finishes; otherwise it keeps the best plan.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.bounds.quick import least_excess
from xlsched.solvers.job_shop.instance.graph import NEVER, Arc, Graph, Limits
from xlsched.solvers.job_shop.objective.paths import Ordering, evaluate, overdue_path
from xlsched.solvers.job_shop.objective.penalty_levels import Penalty, Tariff
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop
from xlsched.solvers.job_shop.search.construct.plain import most_urgent_first


def branch_and_bound(shop: PlainShop, best: Ordering, budget: Budget) -> tuple[Ordering, Value]:
    """The best plan found, and a lower bound that equals its level if the search was complete."""
    levels = shop.levels
    with budget.limited(budget.remaining / 5):
        bound = lower_bound(shop, budget)
    if best.level <= bound:
        return best, best.level
    limits = levels.below(best.level)
    stack: list[tuple[Graph, Iterator[list[Arc]]]] = [(shop.graph, iter([[]]))]
    while stack:
        if budget.spent():
            return best, bound
        arcs = next(stack[-1][1], None)
        if arcs is None:
            stack.pop()
            continue
        budget.charge(1e-5 * shop.size)
        graph = stack[-1][0].with_arcs(arcs)
        if graph.has_cycle or least_excess(shop, limits, graph) > 0:
            continue
        sequence = most_urgent_first(shop, graph, limits)
        path = overdue_path(shop, sequence, limits)
        if not path:
            best = evaluate(shop, sequence, bound)
            budget.progress(levels.in_units(best.level), levels.in_units(bound))
            if best.level <= bound:
                break
            limits = levels.below(best.level)
            path = overdue_path(shop, sequence, limits)
        stack.append((graph, _promising_first(shop, graph, limits, _branches(shop, path), budget)))
    return best, best.level


def _branches(shop: PlainShop, path: Sequence[int]) -> Iterator[list[Arc]]:
    """The arcs that each branch fixes. Later branches exclude the earlier ones."""
    blocks = [list(block) for _, block in groupby(path, shop.machines.__getitem__)]
    fixed: list[Arc] = []
    for block in sorted(blocks, key=len, reverse=True):
        for mover in block[1:]:
            yield [*fixed, *((mover, other) for other in block if other != mover)]
        fixed += [(block[0], other) for other in block[1:]]
        for mover in block[1:-1]:
            yield [*fixed, *((other, mover) for other in block[1:] if other != mover)]
        fixed += [(other, block[-1]) for other in block[1:-1]]


def _promising_first(
    shop: PlainShop, parent: Graph, limits: Limits, branches: Iterator[list[Arc]], budget: Budget
) -> Iterator[list[Arc]]:
    """By rising lower bound, in groups small enough to keep the time limit on large shops."""
    group: list[tuple[int, list[Arc]]] = []
    for arcs in branches:
        budget.charge(4e-6 * shop.size)
        graph = parent.with_arcs(arcs)
        if not graph.has_cycle and (excess := least_excess(shop, limits, graph)) <= 0:
            group.append((excess, arcs))
        if budget.spent():
            # Handing something back lets the caller see that the search is unfinished.
            yield arcs
        if len(group) * shop.size > 20_000:
            yield from (arcs for _, arcs in sorted(group))
            group = []
    yield from (arcs for _, arcs in sorted(group))


def lower_bound(shop: PlainShop, budget: Budget) -> Value:
    """The paper's section 3.4: one-machine bounds with all costs lowered to the smallest.

    Dropping the cheapest operations in turn raises that smallest cost, on either side.
    """
    levels, targets = shop.levels, shop.targets
    if not isinstance(levels, Penalty):
        limits = levels.at(levels.floor)
        soft = [NEVER if start == hard else start for start, hard in zip(limits.latest, levels.hard_latest)]
        return levels.floor + max(0, least_excess(shop, limits._replace(latest=soft)))
    early, late = levels.by_price(early=True), levels.by_price(early=False)

    def bound(early: list[tuple[Tariff, list[int]]], late: list[tuple[Tariff, list[int]]]) -> Value:
        budget.charge(6e-6 * shop.size)
        earliest, latest = [-NEVER // 4] * shop.size, [NEVER] * shop.size
        for operation in (each for _, operations in early for each in operations):
            earliest[operation] = targets.start_from[operation] or 0
        for operation in (each for _, operations in late for each in operations):
            latest[operation] = targets.start_by[operation] or 0
        cheapest = levels.cheapest([tariff for tariff, _ in late])
        value = levels.price(cheapest, least_excess(shop, Limits(targets.times, targets.releases, latest)))
        overlap = least_excess(shop, Limits(targets.times, earliest, latest)) if early else 0
        if overlap > 0:
            value = max(
                value, levels.shared(levels.cheapest([tariff for tariff, _ in early]), cheapest, overlap)
            )
        return value

    best: Value = levels.floor
    for dropped in range(max(len(early), len(late)) if late else 0):
        for kept in ((early[dropped:], late), (early, late[dropped:])):
            if kept[1] and not budget.spent():
                best = max(best, bound(*kept))
    return best
