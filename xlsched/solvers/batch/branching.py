"""Branch and price on how many batches last at least each time, which is where the relaxation cheats."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch import priced_flow
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.batch.prices import Prices, Relaxation
from xlsched.solvers.compiled import Array

NODES_PER_DIVE = 8


def search(
    oven: Oven, relaxation: Relaxation, least: Array, prices: Prices, makespan: int, budget: Budget
) -> Iterator[tuple[int, Packing | None]]:
    """Yields ever higher lower bounds, each perhaps with a packing below `makespan`."""
    numbers = count()
    # A node whose counts are whole is solved exactly, when its turn comes again.
    nodes = [(prices.whole_bound, False, -next(numbers), least, oven.levels.stop, prices)]
    for visit in count():
        if not nodes or nodes[0][0] >= makespan or budget.spent():
            return
        bound, is_whole, _, least, most, prices = heappop(nodes)
        packing = None
        if is_whole:
            target = min(makespan, bound + 1 + (bound - prices.whole_bound))
            answer = priced_flow.beat(oven, least, most, prices, target, budget)
            if answer is None or (answer[0] < target and not answer[1]):
                return
            bound, packing = max(bound, answer[0]), answer[1]
            heappush(nodes, (bound, True, -next(numbers), least, most, prices))
        else:
            relaxation.restrict(least, most)
            prices = relaxation.best_prices(makespan, prices)
            bound, totals = max(bound, prices.whole_bound), relaxation.totals
            doubts = np.abs(totals - totals.round()) * oven.levels.drop * (least < totals) * (totals < most)
            level, is_whole = int(doubts.argmax()), doubts.max() < 1e-4
            if bound < makespan and (is_whole or visit % NODES_PER_DIVE == 0):
                packing = relaxation.dive(makespan)
            below, down, up = int(totals[level]), most.copy(), least.copy()
            down[: level + 1], up[level:] = (
                np.minimum(down[: level + 1], below),
                np.maximum(up[level:], below + 1),
            )
            for low, high in [(least, most)] if is_whole else [(least, down), (up, most)]:
                if (low <= high).all():
                    heappush(nodes, (bound, bool(is_whole), -next(numbers), low, high, prices))
        if packing and oven.holds(packing):
            makespan = min(makespan, oven.makespan(packing))
        yield min(makespan, nodes[0][0]) if nodes else makespan, packing
