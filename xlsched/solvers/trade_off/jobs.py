"""A trade-off as arrays: the value of each criterion, and the deadlines that caps stand for."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from xlsched.model.trade_off import Criterion, TradeOff
from xlsched.solvers.compiled import Array

Caps = Mapping[Criterion, int | None]


class Found(NamedTuple):
    """An order with the value of each criterion, in that criterion's own ticks."""

    values: dict[Criterion, int]
    order: Array


class Jobs:
    def __init__(self, problem: TradeOff) -> None:
        self.criteria, self.size, self.total = problem.criteria, problem.size, sum(problem.times)
        self.sum = next((criterion for criterion in self.criteria if criterion.is_sum), None)
        self.maxima = [criterion for criterion in self.criteria if not criterion.is_sum]
        self.times = np.array(problem.times, dtype=np.int64)
        self.weights = np.array(problem.weights, dtype=np.int64)
        self.dated = np.array([due is not None for due in problem.dues])
        self.dues = np.array([self.total if due is None else due for due in problem.dues], dtype=np.int64)
        self._reach = self.total + int(np.abs(self.dues).max())
        heaviest = max(*problem.weights, 1)
        squares = self.sum is not None and self.sum.measure == "square"
        self.fits_64_bits = self.size * self._reach * max(heaviest, self._reach * squares) < 2**62
        self._exact = np.int64 if self.fits_64_bits else object
        self.last_first = self._last_first(problem)

    def _last_first(self, problem: TradeOff) -> Array:
        """Jobs by how much the sum wants them last. Ties go to the later due date, as in the paper."""
        ratios: list[float | Fraction] = list(problem.times if self.sum else [0] * self.size)
        if self.sum and self.sum.weighted:
            pairs = zip(problem.times, problem.weights)
            ratios = [Fraction(time, weight) if weight else np.inf if time else 0 for time, weight in pairs]
        ranks = {ratio: rank for rank, ratio in enumerate(sorted(set(ratios), reverse=True))}
        self.ratio_ranks = np.array([ranks[ratio] for ratio in ratios], dtype=np.int64)
        return np.lexsort((self.times, -self.dues, self.ratio_ranks))

    def found(self, order: Array) -> Found:
        ends = np.empty(self.size, dtype=self._exact)
        ends[order] = self.times[order].cumsum()
        values = {}
        for criterion in self.criteria:
            if criterion.is_sum:
                factor = ends if criterion.measure == "square" else self.weights if criterion.weighted else 1
                values[criterion] = int((ends * factor).sum())
            else:
                costs = self.costs(criterion, ends)[self.dated]
                values[criterion] = int(costs.max()) if len(costs) else 0
        return Found(values, order.astype(np.int32))

    def costs(self, criterion: Criterion, ends: Array) -> Array:
        """What each job adds to a maximum if it ends then."""
        costs = ends - self.dues
        if criterion.measure != "lateness":
            costs = np.maximum(costs, 0)
        if criterion.measure == "late work":
            costs = np.minimum(costs, self.times)
        return costs * self.weights if criterion.weighted else costs

    def deadlines(self, caps: Caps) -> Array | None:
        """None if a cap is below anything that its criterion can be."""
        deadlines = np.full(self.size, self.total, dtype=np.int64)
        for criterion, cap in caps.items():
            if cap is None:
                continue
            if cap < 0 and not (criterion.measure == "lateness" and self.dated.any()):
                return None
            binds, allowed = self.dated, np.full(self.size, cap, dtype=self._exact)
            if criterion.weighted:
                binds, allowed = binds & (self.weights > 0), allowed // np.maximum(self.weights, 1)
            if criterion.measure == "late work":
                binds = binds & (self.times > allowed)
            limits = self.dues + np.minimum(allowed, self._reach).astype(np.int64)
            np.minimum(deadlines, limits, out=deadlines, where=binds)
        return deadlines

    def any_order(self, caps: Caps) -> Array | None:
        """The order by deadline, which keeps the caps if any order does."""
        deadlines = self.deadlines(caps)
        if deadlines is None:
            return None
        order = np.argsort(deadlines, kind="stable")
        return order if (self.times[order].cumsum() <= deadlines[order]).all() else None

    def lowest(self, criterion: Criterion) -> int:
        """No order has less of this maximum."""
        return -self._reach if criterion.measure == "lateness" and self.dated.any() else 0

    def least(self, criterion: Criterion, caps: Caps) -> Found | None:
        """An order with the least of one maximum under caps on others, by bisecting its own cap."""
        order = self.any_order(caps)
        if order is None:
            return None
        best, low = self.found(order), self.lowest(criterion)
        while low < best.values[criterion]:
            cap = (low + best.values[criterion] - 1) // 2
            order = self.any_order({**caps, criterion: cap})
            if order is None:
                low = cap + 1
            else:
                best = self.found(order)
        return best
