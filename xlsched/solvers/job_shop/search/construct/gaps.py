"""Moves tasks into idle gaps, in a shop without change-overs and downtime."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from xlsched.solvers.job_shop.instance.graph import NEVER, Limits
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop

GAPS_TRIED = 100


def fill_gaps(shop: PlainShop, sequence: Sequence[int], limits: Limits) -> list[int]:
    """Move each task into the first idle gap that holds it. No task starts later for it."""
    starts, times, distances = list(limits.earliest), limits.times, shop.graph.distances(limits)
    gaps: dict[int, list[tuple[int, int]]] = defaultdict(list)  # (end, start), by time
    free: dict[int, int] = defaultdict(lambda: -NEVER)
    order = shop.by_start(shop.timed(sequence, limits).starts, sequence)
    for task in order:
        machine, ready, time = shop.machines[task], starts[task], times[task]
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
        starts[task] = start
        for after in shop.graph.successors[task]:
            starts[after] = max(starts[after], start + distances[task])
    return shop.by_start(starts, order)
