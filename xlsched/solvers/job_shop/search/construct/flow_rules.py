"""The textbook's orders for a flow shop. `times` is by job and stage, and ties keep the jobs' order."""

import numpy as np

from xlsched.solvers.compiled import Array


def johnson(first: Array, second: Array) -> list[int]:
    """Jobs that are no longer on the first machine go first, by rising time there; the others by falling second time."""
    is_late = first > second
    order: list[int] = np.lexsort((np.where(is_late, -second, first), is_late)).tolist()
    return order


def johnson_on_all(times: Array) -> list[int]:
    """On more than two machines, the first stands for all but the last, and the second for all but the first."""
    return johnson(times[:, :-1].sum(axis=1), times[:, 1:].sum(axis=1))


def palmer(times: Array) -> list[int]:
    """The job whose times rise most steeply along the line goes first."""
    stages = times.shape[1]
    slopes = times.astype(object) @ (2 * np.arange(stages) - (stages - 1))
    return sorted(range(len(times)), key=lambda job: -slopes[job])


def cds(times: Array) -> list[int]:
    """Johnson's rule on the first k and the last k machines, for the first k that gives the least makespan."""
    counts = range(1, max(2, times.shape[1]))
    orders = (johnson(times[:, :count].sum(axis=1), times[:, -count:].sum(axis=1)) for count in counts)
    return min(orders, key=lambda order: _ends(times[order])[-1, -1])


def neh(times: Array) -> list[int]:
    """The longest job first, each into the first place that gives the least makespan. O(n²m), after Taillard."""
    order: list[int] = []
    for job in np.argsort(-times.sum(axis=1), kind="stable").tolist():
        heads, tails = _ends(times[order]), _ends(times[order][::-1, ::-1])[::-1, ::-1]
        work = np.cumsum(times[job])
        ends = work + np.maximum.accumulate(heads - (work - times[job]), axis=1)
        order.insert(int(np.argmin((ends + tails).max(axis=1))), job)
    return order


def _ends(times: Array) -> Array:
    """By the number of jobs done, from none on: when each stage is free."""
    ends = np.zeros((len(times) + 1, times.shape[1]), dtype=np.int64)
    arrivals = np.zeros(len(times), dtype=np.int64)
    for stage, own in enumerate(times.T):
        work = np.cumsum(own)
        ends[1:, stage] = arrivals = work + np.maximum.accumulate(arrivals - (work - own))
    return ends
