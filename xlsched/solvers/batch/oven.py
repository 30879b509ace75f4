"""A batch problem as arrays, longest job first."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array

Packing = list[list[int]]
"""Batches, each a list of positions in an Oven's arrays."""


class Levels(NamedTuple):
    """The distinct times, falling. The makespan is Σ `drop` × the batches that last at least that long.

    `of_job` is each job's level, and `stop` the number of jobs down to each level.
    """

    drop: Array
    of_job: Array
    stop: Array


class Oven:
    def __init__(self, times: Sequence[int], sizes: Sequence[int], capacity: int) -> None:
        self.rows = np.argsort(-np.asarray(times, dtype=np.int64), kind="stable")
        self.times = np.asarray(times, dtype=np.int64)[self.rows]
        self.sizes = np.asarray(sizes, dtype=np.int64)[self.rows]
        self.capacity, self.size = capacity, len(self.rows)

    def only(self, chosen: Array) -> "Oven":
        """The oven for some of these jobs; its `rows` are positions here."""
        part = Oven(self.times[chosen], self.sizes[chosen], self.capacity)
        part.rows = np.flatnonzero(chosen)
        return part

    def in_lowest_terms(self) -> "Oven":
        """The same packings with smaller numbers, which make smaller models."""
        unit = math.gcd(*np.unique(self.sizes).tolist()) or 1
        return Oven(self.times, self.sizes // unit, self.capacity // unit)

    @cached_property
    def levels(self) -> Levels:
        negated, of_job, counts = np.unique(-self.times, return_inverse=True, return_counts=True)
        return Levels(np.diff(negated, append=0), of_job, counts.cumsum())

    @cached_property
    def loners(self) -> Array:
        """Which jobs fit with nothing."""
        return self.capacity - self.sizes < (self.sizes.min() if self.size else 0)

    def makespan(self, packing: Packing) -> int:
        return int(self.times[[min(batch) for batch in packing]].sum())

    def holds(self, packing: Packing) -> bool:
        sizes = self.sizes.tolist()
        return sum(map(len, packing)) == self.size and all(
            sum([sizes[job] for job in batch]) <= self.capacity for batch in packing
        )
