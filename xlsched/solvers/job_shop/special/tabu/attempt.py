"""One run of the tabu search, from a plan or from between two. It may run in any thread."""

import math
import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.compiled import compiled
from xlsched.solvers.job_shop.instance import SLOWDOWN
from xlsched.solvers.job_shop.objective.paths import Ordering, evaluate
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop
from xlsched.solvers.job_shop.special.tabu import kernel
from xlsched.solvers.job_shop.special.tabu.network import Layout, Network
from xlsched.solvers.job_shop.special.tabu.smoothing import Smoother

TENURE, TENURE_SPREAD = 4, 8


class Brief(NamedTuple):
    """Where to start, the level to beat, and the work to spend, in seconds of an ordinary core."""

    start: Sequence[int]
    guide: Sequence[int]
    swaps: int
    seed: int
    best: Value
    bound: Value
    patience: float
    work: float
    smoothing: float = 0.0
    """The seconds for which the start is annealed first."""


class Trial(NamedTuple):
    plan: Ordering
    excess: int
    work: float


class Searcher:
    def __init__(self, shop: PlainShop, layout: Layout, budget: Budget) -> None:
        self.shop, self.layout, self._budget = shop, layout, budget
        self.halt = np.zeros(1, dtype=np.uint8)
        self._stop = threading.Event()
        self.move_cost = (0.8e-6 + 4e-9 * layout.nodes) * (1 if layout.as_arrays else SLOWDOWN)
        self._at_floor = layout.network(shop.levels.at(shop.levels.floor))
        self._last_aim: tuple[Value | None, Network] = (None, self._at_floor)
        self._smoother: Smoother | None = None
        self._search = kernel.search
        if layout.as_arrays:
            incumbent = layout.incumbent(shop.graph.order, 0)
            sample = (
                self._at_floor,
                incumbent,
                self._memory(),
                kernel.Effort(0, 0, 0, 0, 0),
                incumbent.place,
                0,
            )
            self._search = compiled(kernel.search, budget, *sample)

    def stop(self) -> None:
        """The kernel reads a flag in an array, since it cannot read an event."""
        self.halt[0] = 1
        self._stop.set()

    def prepare_smoothing(self) -> None:
        """Not until it is needed, since an easy shop is done sooner than this is compiled."""
        self._smoother = self._smoother or Smoother(self.layout, self._at_floor, self._budget, self._stop)

    def attempt(self, brief: Brief) -> Trial:
        if not (brief.smoothing and self._smoother):
            return self._refine(brief)
        levels = self.shop.levels
        network = self._at_floor if levels.rigid else self._network_below(brief.best)
        goal = int(brief.bound - levels.floor) if levels.rigid else 0
        start, _, work = self._smoother.run(network, brief.start, brief.seed, brief.smoothing, goal)
        trial = self._refine(brief._replace(start=start, work=brief.work - work))
        return trial._replace(work=trial.work + work)

    def _refine(self, brief: Brief) -> Trial:
        levels = self.shop.levels
        if not levels.rigid:
            return self._descend(brief)
        sequence, excess, work = self._run(self._at_floor, brief, int(brief.bound - levels.floor))
        return Trial(Ordering(levels.floor + max(0, excess), sequence), excess, work)

    def _descend(self, brief: Brief) -> Trial:
        """Aim below the best level, and lower again, by longer strides, each time that is met."""
        levels, best, work = self.shop.levels, brief.best, 0.0
        stride, found = 0.0, None
        while True:
            aim = levels.between(brief.bound, best, 1 - stride) if stride and best < math.inf else best
            aim = best if aim <= brief.bound else aim
            sequence, excess, spent = self._run(
                self._network_below(aim), brief._replace(work=brief.work - work), 0
            )
            plan = evaluate(self.shop, sequence, brief.bound)
            work += spent + 3e-4 + 4e-6 * self.shop.size
            if found is None or plan.level < found.plan.level:
                found = Trial(plan, excess, work)
            best = min(best, plan.level)
            if best <= brief.bound or self.halt[0] or work >= brief.work or (excess > 0 and stride < 0.02):
                return found._replace(work=work)
            stride = min(0.5, 2 * stride + 0.01) if excess <= 0 else stride / 4
            brief = brief._replace(start=found.plan.sequence, swaps=0, seed=brief.seed + 1)

    def _network_below(self, level: Value) -> Network:
        last, network = self._last_aim
        if level != last:
            network = self.layout.network(self.shop.levels.below(level))
            self._last_aim = (level, network)
        return network

    def _memory(self) -> kernel.Memory:
        layout = self.layout
        pairs = 1 << min(20, (layout.nodes * layout.widest).bit_length())
        return kernel.Memory(
            layout.zeros(pairs, np.int32),
            layout.array(layout.slots),
            layout.widest | 1,
            layout.zeros(layout.nodes + 1, np.uint32),
            layout.zeros(layout.nodes),
            layout.zeros(layout.nodes),
            self.halt,
        )

    def _run(self, network: Network, brief: Brief, goal: int) -> tuple[list[int], int, float]:
        layout = self.layout
        incumbent = layout.incumbent(brief.start, brief.seed)
        guide = layout.array(layout.places(brief.guide)) if brief.swaps else incumbent.place
        patience, moves = (
            min(2**30, int(work / self.move_cost) + 1) for work in (brief.patience, brief.work)
        )
        effort = kernel.Effort(goal, max(patience, 30), moves, TENURE, TENURE_SPREAD)
        excess, moves = self._search(network, incumbent, self._memory(), effort, guide, brief.swaps)
        return layout.sequence(incumbent.best_order), int(excess), moves * self.move_cost + 3e-4
