"""A stronger bound: at each distinct time, the batches that last so long must hold all jobs that do.

That is bin packing, bounded by dual feasible functions: each maps sizes so that whatever fits into
one batch sums to at most one. LB2 uses one such function for all times; this takes the best for each.
"""

from collections.abc import Iterator

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch.oven import Oven
from xlsched.solvers.compiled import Array

TRIED = 150
"""The most parameters tried in each family of functions."""


def least_batches(oven: Oven, budget: Budget) -> Array:
    """For each level, how many batches must last at least that long."""
    sizes, of_job = np.unique(oven.sizes, return_inverse=True)
    least, lasts = np.ones(len(oven.levels.drop), dtype=np.int64), oven.levels.stop - 1
    for mapped, full in _functions(sizes, oven.capacity):
        if 0 < full < 2**61 // oven.pieces:
            np.maximum(least, ((mapped[of_job] * oven.counts).cumsum()[lasts] + full - 1) // full, out=least)
        budget.charge(2e-5 + 1e-8 * oven.size)
        if budget.spent():
            break
    return least


def _functions(sizes: Array, capacity: int) -> Iterator[tuple[Array, int]]:
    """The mapped sizes, and what a full batch maps to."""
    yield sizes, capacity
    if not capacity:
        return
    small = sizes[(sizes > 0) & (2 * sizes <= capacity)]
    for threshold in [capacity // 2 + 1, *_sample(small)]:
        # Martello and Toth: drop the small jobs, and round up those that fit with no other.
        kept = np.where(sizes > capacity - threshold, capacity, sizes * (sizes >= threshold))
        yield (kept, capacity) if 2 * threshold <= capacity else (1 * (2 * sizes > capacity), 1)
    for unit in _sample(np.arange(1, min(capacity, 10**6)) * max(1, capacity // 10**6)):
        # Burdett and Johnson: a staircase of period `unit`, with slanted steps.
        rest = capacity % unit
        yield (
            sizes // unit * (unit - rest) + np.maximum(0, sizes % unit - rest),
            capacity // unit * (unit - rest),
        )
    for unit in _sample(small):
        # Carlier, Clautiaux and Moukrim: count the whole units that a job takes, or leaves.
        whole = capacity // unit
        large = 2 * (whole - (capacity - sizes) // unit)
        yield (
            np.where(2 * sizes > capacity, large, np.where(2 * sizes == capacity, whole, sizes // unit * 2)),
            2 * whole,
        )


def _sample(values: Array) -> list[int]:
    sample: list[int] = values[:: len(values) // TRIED + 1].tolist()
    return sample
