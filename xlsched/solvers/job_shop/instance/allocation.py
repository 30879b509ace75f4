"""Ways to say who gets which piece. With that fixed, a shop with stock is one with links and releases."""

import math
from collections import defaultdict
from collections.abc import Sequence
from graphlib import TopologicalSorter

from xlsched.model.numbers import Exact
from xlsched.solvers.job_shop.instance.stock import Allocation, Share, Stock, Wait

Urgency = tuple[float, Exact]
"""A due date, and minus a weight."""


class Allocator:
    def __init__(self, stock: Stock) -> None:
        self._stock = stock
        self._times = defaultdict[int, int](int)
        self._suppliers = defaultdict[int, list[int]](list)

    @property
    def allocation(self) -> Allocation:
        return {task: Wait(time, self._suppliers[task]) for task, time in self._times.items()}

    def share_out(self, item: int, takers: Sequence[Share], ready: Sequence[float]) -> list[tuple[int, int]]:
        """The takers in turn get the supplies that are `ready` (by task) first. Returns each giver with its takers."""
        outside = [(time, -1, amount) for time, amount in self._stock.from_outside(item)]
        made = [(ready[task], task, amount) for task, amount in self._stock.givers[item]]
        supplies = iter(sorted([*outside, *made], key=lambda supply: supply[:2]))
        pairs = []
        time, giver, left = next(supplies)
        for task, wanted in takers:
            while wanted:
                if not left:
                    time, giver, left = next(supplies, (time, giver, wanted))
                    continue
                self._times[task] = max(self._times[task], int(time) if giver < 0 else 0)
                if giver >= 0:
                    self._suppliers[task].append(giver)
                    pairs.append((giver, task))
                amount = min(left, wanted)
                left -= amount
                wanted -= amount
        return pairs


def by_urgency(stock: Stock) -> Allocation:
    """From the top of the bills down: by the earliest due date that a job serves, and then by weight."""
    tasks, allocator = stock.tasks, Allocator(stock)
    urgencies = defaultdict[str, Urgency](lambda: (math.inf, 0))
    for task in tasks:
        if task.due:
            urgencies[task.job] = min(urgencies[task.job], (task.due.time, -task.weight))
    dues = [urgencies[task.job][0] for task in tasks]
    for item in _from_the_top(stock):
        takers = sorted(stock.takers[item], key=lambda share: urgencies[tasks[share[0]].job])
        for giver, taker in allocator.share_out(item, takers, dues):
            job = tasks[giver].job
            urgencies[job] = min(urgencies[job], urgencies[tasks[taker].job])
    return allocator.allocation


def _from_the_top(stock: Stock) -> list[int]:
    products = {task.job: give.item for task in stock.tasks for give in task.gives}
    parents = {
        item: {products[job] for task, _ in takers if (job := stock.tasks[task].job) in products} - {item}
        for item, takers in enumerate(stock.takers)
    }
    return list(TopologicalSorter(parents).static_order())
