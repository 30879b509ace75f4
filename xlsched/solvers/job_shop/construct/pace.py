"""A start for shops of long routes, in which dispatching lets some jobs run ahead and leaves others to the end."""

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import Limits


def paced_times(instance: Instance, lateness: int) -> Array:
    """By task: the middle of its work, if each job spreads its slack evenly, up to this lateness."""
    graph, times = instance.graph, np.array(instance.shortest_times)
    horizon = lateness + max(mark.time for mark in instance.on_time if mark)
    ends = np.array([mark.time + lateness if mark else horizon for mark in instance.on_time])
    limits = Limits(instance.shortest_times, instance.releases, (ends - times).tolist())
    earliest, latest = np.array(graph.heads(limits)), np.array(graph.latest_starts(limits))
    work_alone = limits._replace(earliest=[0] * instance.size, latest=(-times).tolist())
    before, onward = np.array(graph.heads(work_alone)), -np.array(graph.latest_starts(work_alone))
    share = (before + times / 2) / np.maximum(1, before + onward)
    return earliest + times / 2 + share * np.maximum(0, latest - earliest)


def evenly_paced(instance: Instance, lateness: int) -> list[int]:
    times = paced_times(instance, lateness).tolist()
    for task in instance.graph.order:
        for before in instance.graph.predecessors[task]:
            times[task] = max(times[task], times[before])
    sequence: list[int] = np.lexsort((instance.depths, times)).tolist()
    return sequence
