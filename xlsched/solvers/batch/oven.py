"""A batch problem as arrays, longest job first."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array

Packing = list[list[int]]
"""Batches, each a list of positions in an Oven's arrays: one entry for each piece."""


class Levels(NamedTuple):
    """The distinct times, falling. The makespan is Σ `drop` × the batches that last at least that long.

    `of_job` is each job's level; `stop` and `pieces` count the jobs and their pieces down to each level.
    """

    drop: Array
    of_job: Array
    stop: Array
    pieces: Array


class Oven:
    """`size` counts the jobs, and `counts` their identical pieces."""

    def __init__(
        self, times: Sequence[int], sizes: Sequence[int], capacity: int, counts: Sequence[int] | None = None
    ) -> None:
        self.rows = np.argsort(-np.asarray(times, dtype=np.int64), kind="stable")
        self.times: Array = np.asarray(times, dtype=np.int64)[self.rows]
        self.sizes: Array = np.asarray(sizes, dtype=np.int64)[self.rows]
        self.capacity, self.size = capacity, len(self.rows)
        self.counts: Array = (
            np.ones(self.size, np.int64) if counts is None else np.asarray(counts, np.int64)[self.rows]
        )
        self.pieces = int(self.counts.sum())

    def only(self, chosen: Array) -> "Oven":
        """The oven for some of these jobs; its `rows` are positions here."""
        part = Oven(self.times[chosen], self.sizes[chosen], self.capacity, self.counts[chosen])
        part.rows = np.flatnonzero(chosen)
        return part

    def piecewise(self) -> "Oven":
        """The oven in which each piece is a job; its `rows` are positions here."""
        each = Oven(self.times.repeat(self.counts), self.sizes.repeat(self.counts), self.capacity)
        each.rows = np.arange(self.size).repeat(self.counts)
        return each

    def by_piece(self, packing: Packing) -> Packing:
        """The same packing for `piecewise`."""
        unused = [count(first) for first in (self.counts.cumsum() - self.counts).tolist()]
        return [[next(unused[job]) for job in batch] for batch in packing]

    def as_rows(self, packing: Packing) -> Packing:
        rows = self.rows.tolist()
        return [[rows[job] for job in sorted(batch)] for batch in packing]

    def in_lowest_terms(self) -> "Oven":
        """The same packings with smaller numbers, which make smaller models."""
        unit = math.gcd(*np.unique(self.sizes).tolist()) or 1
        return Oven(self.times, self.sizes // unit, self.capacity // unit, self.counts)

    def time_alone(self, chosen: Array) -> int:
        """The time for these jobs if each piece has a batch to itself."""
        return int(self.times[chosen] @ self.counts[chosen])

    @cached_property
    def levels(self) -> Levels:
        negated, of_job, jobs = np.unique(-self.times, return_inverse=True, return_counts=True)
        return Levels(
            np.diff(negated, append=0), of_job, jobs.cumsum(), self.counts.cumsum()[jobs.cumsum() - 1]
        )

    @cached_property
    def loners(self) -> Array:
        """Which jobs fit with nothing."""
        return self.capacity - self.sizes < (self.sizes.min() if self.size else 0)

    def makespan(self, packing: Packing) -> int:
        return int(self.times[[min(batch) for batch in packing]].sum())

    def holds(self, packing: Packing) -> bool:
        sizes = self.sizes.tolist()
        return sum(map(len, packing)) == self.pieces and all(
            sum([sizes[job] for job in batch]) <= self.capacity for batch in packing
        )
