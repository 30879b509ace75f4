"""A job shop prepared for solving: its precedence graph and the levels of its objective."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlsched.model.job_shop import JobShop
from xlsched.solvers.job_shop.levels import NEVER, Lateness, Levels, Limits
from xlsched.solvers.job_shop.penalty_levels import CurvedPenalty, LinearPenalty

Arc = tuple[int, int]


class Graph(NamedTuple):
    """`order` is topological. It is shorter than the others if the graph has a cycle."""

    predecessors: Sequence[Sequence[int]]
    successors: Sequence[Sequence[int]]
    order: list[int]

    @property
    def has_cycle(self) -> bool:
        return len(self.order) < len(self.predecessors)

    def with_arcs(self, arcs: Iterable[Arc]) -> "Graph":
        predecessors = [list(before) for before in self.predecessors]
        for before, after in arcs:
            predecessors[after].append(before)
        return graph_of(predecessors)

    def heads(self, limits: Limits) -> list[int]:
        """The earliest starts that precedence alone allows."""
        heads, times = list(limits.earliest), limits.times
        for operation in self.order:
            end = heads[operation] + times[operation]
            for after in self.successors[operation]:
                if end > heads[after]:
                    heads[after] = end
        return heads

    def latest_starts(self, limits: Limits) -> list[int]:
        """The latest starts that precedence alone allows; near NEVER where there is none."""
        latest, times = list(limits.latest), limits.times
        for operation in reversed(self.order):
            for before in self.predecessors[operation]:
                start = latest[operation] - times[before]
                if start < latest[before]:
                    latest[before] = start
        return latest


def is_limit(latest: int) -> bool:
    return latest < NEVER // 2


def graph_of(predecessors: Sequence[Sequence[int]]) -> Graph:
    successors: list[list[int]] = [[] for _ in predecessors]
    for operation, before in enumerate(predecessors):
        for other in before:
            successors[other].append(operation)
    waiting = [len(before) for before in predecessors]
    order = [operation for operation, count in enumerate(waiting) if not count]
    for operation in order:
        for after in successors[operation]:
            waiting[after] -= 1
            if not waiting[after]:
                order.append(after)
    return Graph(predecessors, successors, order)


class Shop:
    """A plan is a *sequence*: all operations in one order that respects precedence.

    Each machine takes its operations in that order.
    """

    def __init__(self, problem: JobShop) -> None:
        self.problem = problem
        self.size = problem.size
        self.graph = graph_of(problem.predecessors)
        self.on_machine: list[list[int]] = [[] for _ in problem.machine_names]
        for operation, machine in enumerate(problem.machines):
            self.on_machine[machine].append(operation)
        self.linear = all(cost.is_linear for cost in {*problem.early_costs, *problem.late_costs})
        self.has_early_costs = any(
            mark is not None and not cost.is_free
            for mark, cost in zip(problem.start_from, problem.early_costs)
        )
        self.levels: Levels
        if problem.objective != "max penalty":
            self.levels = Lateness(problem)
        else:
            self.levels = LinearPenalty(problem) if self.linear else CurvedPenalty(problem)

    def machine_arcs(self, sequence: Iterable[int]) -> list[Arc]:
        """The pairs of neighbours on each machine."""
        last: dict[int, int] = {}
        arcs = []
        for operation in sequence:
            machine = self.problem.machines[operation]
            if machine in last:
                arcs.append((last[machine], operation))
            last[machine] = operation
        return arcs

    def as_listed(self) -> Graph:
        """The graph in which each machine takes its operations in row order."""
        return self.graph.with_arcs(self.machine_arcs(range(self.size)))

    def last_operations(self) -> list[int]:
        """The operation that ends each job."""
        return list({self.problem.jobs[operation]: operation for operation in self.graph.order}.values())

    def by_start(self, starts: Sequence[int], order: Iterable[int]) -> list[int]:
        """The sequence of a timed plan. `order` settles ties between operations of no length."""
        times = self.problem.times
        return sorted(order, key=lambda operation: 2 * starts[operation] + (times[operation] > 0))
