"""A start for shops of long routes, in which dispatching lets some jobs run ahead and leaves others to the end."""

import numpy as np

from xlsched.solvers.job_shop.instance.graph import NEVER, Graph, Limits


def evenly_paced(graph: Graph, limits: Limits) -> list[int]:
    """The sequence in which each job spreads its slack evenly over its work."""
    times, earliest = np.array(limits.times), np.array(graph.heads(limits))
    latest = np.array(graph.latest_starts(limits))
    # Work without a latest start is paced to end with the last that has one.
    horizon = max(np.where(latest < NEVER // 2, latest + times, -NEVER).max(), (earliest + times).max())
    work_alone = Limits(limits.times, [0] * len(times), (-times).tolist())
    before, onward = np.array(graph.heads(work_alone)), -np.array(graph.latest_starts(work_alone))
    slack = np.maximum(0, np.minimum(latest, horizon - onward) - earliest)
    share = (before + times / 2) / np.maximum(1, before + onward)
    middles = (earliest + times / 2 + share * slack).tolist()
    for task in graph.order:
        for other in graph.predecessors[task]:
            middles[task] = max(middles[task], middles[other])
    return sorted(graph.order, key=middles.__getitem__)
