"""Dispatching in a textbook shop: whenever a machine is free, it takes the waiting operation that a rule ranks first."""

from collections.abc import Sequence
from heapq import heappop, heappush

from xlsched.solvers.job_shop.instance.graph import NEVER, Graph, Limits
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop

ARRIVES, CHOOSES = 0, 1


class Dispatcher:
    """Builds a non-delay schedule in O(n log n). Without priorities, first come first served."""

    def __init__(
        self, shop: PlainShop, graph: Graph, limits: Limits, priorities: Sequence[float] | None
    ) -> None:
        self._machines = shop.machines
        self._graph, self._priorities = graph, priorities
        self._times, self._ready = list(limits.times), list(limits.earliest)
        self._waiting = [len(before) for before in graph.predecessors]
        self._free = [-NEVER] * len(shop.on_machine)
        self._queues: list[list[tuple[float, int]]] = [[] for _ in shop.on_machine]
        self._sequence: list[int] = []
        # The subject of an event is the operation that arrives, or the machine that chooses.
        self._events = sorted(
            (self._ready[each], ARRIVES, each) for each, count in enumerate(self._waiting) if not count
        )

    def run(self) -> list[int]:
        """The operations in the order in which they begin."""
        events, free, arrive, choose = self._events, self._free, self._arrive, self._choose
        while events:
            now, kind, subject = heappop(events)
            if kind == ARRIVES:
                machine = arrive(subject, now)
                if free[machine] < now:
                    free[machine] = now
                    heappush(events, (now, CHOOSES, machine))
            elif not choose(subject, now):
                free[subject] = -NEVER
        return self._sequence

    def _arrive(self, operation: int, now: int) -> int:
        """Returns the machine at which the operation queues."""
        machine = self._machines[operation]
        heappush(self._queues[machine], (self._priorities[operation] if self._priorities else now, operation))
        return machine

    def _choose(self, machine: int, now: int) -> bool:
        """Returns whether the machine found work."""
        if not (queue := self._queues[machine]):
            return False
        self._begin(heappop(queue)[1], machine, now)
        return True

    def _begin(self, operation: int, machine: int, start: int) -> None:
        ready, waiting = self._ready, self._waiting
        self._sequence.append(operation)
        self._free[machine] = end = start + self._times[operation]
        heappush(self._events, (end, CHOOSES, machine))
        for after in self._graph.successors[operation]:
            if end > ready[after]:
                ready[after] = end
            waiting[after] -= 1
            if not waiting[after]:
                heappush(self._events, (ready[after], ARRIVES, after))


def most_urgent_first(shop: PlainShop, graph: Graph, limits: Limits) -> list[int]:
    """Schrage's rule on every machine: the operation that has to end soonest."""
    ends = [start + time for start, time in zip(graph.latest_starts(limits), limits.times)]
    return Dispatcher(shop, graph, limits, ends).run()
