"""The earliest timing of a textbook shop. It needs no arrays, which a very large one has no time to fill."""

from collections.abc import Sequence

from xlsched.solvers.job_shop.instance.graph import NEVER, Graph, Limits


def plain_starts(
    graph: Graph, machines: Sequence[int], sequence: Sequence[int], limits: Limits
) -> tuple[list[int], list[int]]:
    """Each task's start, and the task that it waits for; the number of tasks for none."""
    times, successors, count = limits.times, graph.successors, max(machines) + 1
    starts, causes = list(limits.earliest), [len(machines)] * len(machines)
    last, free = [0] * count, [-NEVER] * count
    for task in sequence:
        start, machine = starts[task], machines[task]
        if free[machine] > start:
            starts[task] = start = free[machine]
            causes[task] = last[machine]
        last[machine] = task
        free[machine] = end = start + times[task]
        for after in successors[task]:
            if end > starts[after]:
                starts[after], causes[after] = end, task
    return starts, causes
