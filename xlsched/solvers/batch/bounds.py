"""LB1, LB2 and LB3 of Husseinzadeh Kashan and Karimi, exactly as defined."""

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch.oven import Oven
from xlsched.solvers.batch.pairing import paired_optimum


def named_bounds(oven: Oven, budget: Budget) -> dict[str, int | None]:
    """A bound that could not be finished in time is None."""
    aside = oven.time_alone(oven.loners)
    rest = oven.only(~oven.loners)
    if not rest.size:
        return dict.fromkeys(("LB1", "LB2", "LB3"), aside)
    by_threshold = _nlb(rest, budget)
    bounds: dict[str, int | None] = {"LB1": aside + by_threshold[0], "LB2": None, "LB3": None}
    sizes, capacity = rest.sizes, rest.capacity
    missing = sizes[(sizes > max(by_threshold)) & (2 * sizes <= capacity)]
    if not len(missing):
        bounds["LB2"] = aside + max(rest.time_alone(2 * sizes > capacity), *by_threshold.values())
    if not (3 * missing <= capacity).any():
        split = max(value for threshold, value in by_threshold.items() if 3 * threshold <= capacity)
        paired = paired_optimum(rest.only(3 * sizes > capacity), split, budget)
        bounds["LB3"] = None if paired is None else aside + paired
    return bounds


def _nlb(oven: Oven, budget: Budget) -> dict[int, int]:
    """NLB(ε) for ε = 0, which is LB1, and for each size up to half the capacity, rising."""
    capacity, levels = oven.capacity, oven.levels
    by_size = np.argsort(oven.sizes, kind="stable")
    sizes, level_of = oven.sizes[by_size], levels.of_job[by_size]
    bulks, times = (oven.sizes * oven.counts)[by_size], (oven.times * oven.counts)[by_size]
    volumes = np.zeros(len(levels.drop), dtype=np.int64)
    np.add.at(volumes, level_of, bulks)
    # Jobs of size 0 need a batch to be in, but never a further one.
    values = {0: int(levels.drop @ np.maximum(1, -(-volumes.cumsum() // capacity)))}
    low, high, alone = 0, oven.size, 0
    for threshold in np.unique(sizes[(sizes > 0) & (2 * sizes <= capacity)]).tolist():
        if budget.spent():
            break
        budget.charge(3e-5 + 5e-9 * len(volumes))
        first, stop = sizes.searchsorted([threshold, capacity - threshold + 1]).tolist()
        for dropped in (slice(low, first), slice(stop, high)):
            np.subtract.at(volumes, level_of[dropped], bulks[dropped])
        alone += int(times[stop:high].sum())
        low, high = first, stop
        values[threshold] = alone + int(levels.drop @ ((volumes.cumsum() + capacity - 1) // capacity))
    return values
