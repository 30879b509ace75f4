"""First plans: whenever a machine is free, it takes the waiting operation that a rule ranks first."""

import math
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

from xlsched.solvers.job_shop.levels import Limits
from xlsched.solvers.job_shop.shop import Graph, Shop
from xlsched.solvers.orders import EDD, LEAST_SLACK, SPT, WSPT


def dispatch(shop: Shop, graph: Graph, limits: Limits, priorities: Sequence[float] | None) -> list[int]:
    """The sequence of a non-delay schedule, in O(n log n). Without priorities, first come first served."""
    machines, times = shop.problem.machines, limits.times
    ready = list(limits.earliest)
    waiting = [len(before) for before in graph.predecessors]
    queues: list[list[tuple[float, int]]] = [[] for _ in shop.on_machine]
    busy = [False] * len(queues)
    # (time, 0, operation): it arrives. (time, 1, machine): the machine chooses.
    events = sorted((ready[operation], 0, operation) for operation, count in enumerate(waiting) if not count)
    sequence = []
    while events:
        now, chooses, subject = heappop(events)
        if not chooses:
            machine = machines[subject]
            heappush(queues[machine], (priorities[subject] if priorities else now, subject))
            if not busy[machine]:
                busy[machine] = True
                heappush(events, (now, 1, machine))
        elif queues[subject]:
            operation = heappop(queues[subject])[1]
            sequence.append(operation)
            end = now + times[operation]
            heappush(events, (end, 1, subject))
            for after in graph.successors[operation]:
                ready[after] = max(ready[after], end)
                waiting[after] -= 1
                if not waiting[after]:
                    heappush(events, (ready[after], 0, after))
        else:
            busy[subject] = False
    return sequence


def most_urgent_first(shop: Shop, graph: Graph, limits: Limits) -> list[int]:
    """Schrage's rule on every machine: the operation that has to end soonest."""
    latest = graph.latest_starts(limits)
    return dispatch(shop, graph, limits, [start + time for start, time in zip(latest, limits.times)])


def familiar_priorities(shop: Shop) -> Iterator[tuple[str, Sequence[float] | None]]:
    problem, graph = shop.problem, shop.graph
    yield "First come, first served", None
    yield SPT, problem.times
    if any(due is not None for due in problem.dues):
        dues = [math.inf if due is None else due for due in problem.dues]
        slacks = [due - time for due, time in zip(dues, problem.times)]
        for operation in reversed(graph.order):
            for before in graph.predecessors[operation]:
                dues[before] = min(dues[before], dues[operation])
                slacks[before] = min(slacks[before], slacks[operation] - problem.times[before])
        yield EDD, dues
        yield LEAST_SLACK, slacks
    if len(set(problem.weights)) > 1:
        yield (
            WSPT,
            [
                time / float(weight) if weight else math.inf
                for time, weight in zip(problem.times, problem.weights)
            ],
        )
