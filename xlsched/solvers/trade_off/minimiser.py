"""Minimises the sum under caps on the maxima, by the quickest means that the sheet allows."""

from collections.abc import Callable
from typing import Any

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.trade_off import weighted
from xlsched.solvers.trade_off.backward import backward_rule
from xlsched.solvers.trade_off.jobs import Caps, Found, Jobs

LARGEST_SEARCH = 400
"""Jobs. Beyond this, branch and bound never gets far enough to be worth its time."""


class OutOfTimeError(Exception):
    pass


class Minimiser:
    """`quick` is exact unless the sum is weighted. `exact` raises OutOfTimeError rather than guess."""

    def __init__(self, jobs: Jobs, budget: Budget, *, compile_kernels: bool) -> None:
        self.jobs, self.budget, self._compile = jobs, budget, compile_kernels
        self.is_hard = bool(jobs.sum and jobs.sum.weighted) and len(set(jobs.weights.tolist())) > 1
        self._slowdown = 1 if compile_kernels else 150
        self._times = self._array(jobs.times[jobs.last_first])
        self._weights = self._array(jobs.weights[jobs.last_first])
        self._kernels: dict[Callable[..., Any], Callable[..., Any]] = {}
        self._table: weighted.Table | None = None
        self._last_deadlines: Array = None

    def quick(self, caps: Caps) -> Found | None:
        start = self._start(caps)
        return None if start is None else self._found(start[2])

    def exact(self, caps: Caps) -> Found | None:
        start = self._start(caps)
        if start is None:
            return None
        deadlines, latest_first, order = start
        # Smith's order without deadlines is the falling numbers; nothing beats it.
        if not self.is_hard or (np.diff(self.jobs.ratio_ranks[self.jobs.last_first][order]) <= 0).all():
            return self._found(order)
        if self.jobs.size > LARGEST_SEARCH or not self.jobs.fits_64_bits:
            raise OutOfTimeError
        return self._found(self._search(deadlines, latest_first, order))

    def _start(self, caps: Caps) -> tuple[Array, Array, Array] | None:
        jobs = self.jobs
        self.budget.charge(6e-5 + 1e-7 * jobs.size * min(self._slowdown, 30))
        deadlines = jobs.deadlines(caps)
        if deadlines is None:
            return None
        deadlines = deadlines[jobs.last_first]
        latest_first, deadlines = self._array(np.argsort(-deadlines)), self._array(deadlines)
        order, scratch = self._zeros(jobs.size), self._zeros(jobs.size)
        if not self._call(backward_rule, self._times, deadlines, latest_first, scratch, order):
            return None
        if self.is_hard and jobs.fits_64_bits:
            reach = max(4, min(jobs.size, 40_000 // jobs.size))
            looked = self._call(
                weighted.improve, self._times, self._weights, deadlines, order, scratch, reach
            )
            self.budget.charge(4e-9 * looked * self._slowdown)
        return deadlines, latest_first, order

    def _search(self, deadlines: Array, latest_first: Array, order: Array) -> Array:
        jobs, words = self.jobs, self.jobs.size // weighted.BITS + 1
        tree = weighted.Tree._make([*(self._zeros(jobs.size + 1) for _ in range(6)), order])
        for job in range(jobs.size):
            tree.remaining[job // weighted.BITS] |= 1 << job % weighted.BITS
        tree.proven[0] = weighted.INFEASIBLE
        assert jobs.sum
        state = self._array(np.array([0, jobs.total, 0, self._found(order).values[jobs.sum], 0]))
        table, node_cost = self._table_for(deadlines, words), 1.2e-8 * jobs.size * self._slowdown
        arguments = (self._times, self._weights, deadlines, latest_first, tree, table, state)
        while not self.budget.spent():
            state[4] = nodes = int(0.02 / node_cost)
            finished = self._call(weighted.branch_and_bound, *arguments)
            self.budget.charge(float(nodes - state[4]) * node_cost)
            if finished:
                return order
        raise OutOfTimeError

    def _table_for(self, deadlines: Array, words: int) -> weighted.Table:
        """What was proven under earlier deadlines holds as long as none of them has loosened."""
        if self._table is None:
            rows = min(2**self.jobs.size + 1, 2_000_003 // words if self._compile else 20_011)
            self._table = weighted.Table(self._zeros(rows * (words + 2)), words + 2, 1)
        elif np.greater(deadlines, self._last_deadlines).any():
            self._table = self._table._replace(era=self._table.era + 1)
        self._last_deadlines = deadlines
        return self._table

    def _found(self, order: Array) -> Found:
        return self.jobs.found(self.jobs.last_first[order])

    def _call(self, kernel: Callable[..., Any], *arguments: object) -> Any:
        if kernel not in self._kernels:
            self._kernels[kernel] = compiled(kernel, self.budget, *arguments) if self._compile else kernel
        return self._kernels[kernel](*arguments)

    def _array(self, values: Array) -> Array:
        return values if self._compile else values.tolist()

    def _zeros(self, size: int) -> Array:
        return self._array(np.zeros(size, dtype=np.int64))
