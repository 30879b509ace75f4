"""A job shop prepared for solving: its tasks, their precedence, and its one array form."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate

import numpy as np

from xlsched.model.job_shop import SUMS, JobShop, Mark, Operation, Resource
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance.calendars import Calendars
from xlsched.solvers.job_shop.instance.features import Feature, Support, features_of
from xlsched.solvers.job_shop.instance.graph import NEVER, Graph, graph_of
from xlsched.solvers.job_shop.instance.lots import tasks_of
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.instance.stock import (
    Allocation,
    Stock,
    unavoidable,
    waiting_for,
    without_plenty,
)
from xlsched.solvers.job_shop.instance.tables import arrays_of, seats_of
from xlsched.solvers.records import interpreted, on_demand

INTERPRETED = 60
"""Up to this many tasks the kernels are not compiled, so small sheets never wait for that."""

SLOWDOWN = 250
"""How much longer a kernel takes when it is interpreted."""

LONGEST_PLAN = 2**52


class Instance:
    """Lists are by task. The last resource is `nobody`: always open, and without a limit.

    Marks and deadlines are about a task's end, so a job's last wait is taken off them.
    """

    def __init__(self, problem: JobShop, allocation: Allocation | None = None) -> None:
        """With an `allocation`, links and releases take the place of the stock."""
        self.problem = problem = _for_solvers(without_plenty(problem))
        self.resources = [*problem.resources, Resource("", is_unlimited=True)]
        self.nobody = len(problem.resources)
        self._work = tasks_of(problem, self.nobody)
        self.features = features_of(problem)
        if self.has(Feature.STOCK):
            self._take_stock(allocation)
        self.tasks, self.owners, self.is_complete = self._work
        self.size = len(self.tasks)
        self.is_textbook = self.features in Feature.TEXTBOOK
        self.is_simple = self.features in Feature.SIMPLE
        self.is_sum = problem.objective in SUMS
        self.is_compiled = self.size > INTERPRETED
        waits = [task.wait for task in self.tasks] if self.has(Feature.WAITS) else ()
        self.graph = graph_of([[link.before for link in task.links] for task in self.tasks], waits)

    def _take_stock(self, allocation: Allocation | None) -> None:
        tasks = self._work.tasks
        self.features |= Feature.PRECEDENCE | Feature.RELEASES
        if allocation is None:
            tasks = waiting_for(tasks, unavoidable(self.problem.items, tasks))
        else:
            tasks = [task._replace(takes=(), gives=()) for task in waiting_for(tasks, allocation)]
            self.features &= ~Feature.STOCK
        self._work = self._work._replace(tasks=tasks)

    @cached_property
    def stock(self) -> Stock:
        return Stock(self.problem.items if self.has(Feature.STOCK) else (), self.tasks)

    @property
    def is_forced(self) -> bool:
        """Whether the row order leaves only the timing open."""
        return self.has(Feature.ROW_ORDER) and not self.has(Feature.CHOICES | Feature.HELPERS | Feature.OVENS)

    def has(self, features: Feature) -> bool:
        """Whether it uses any of them."""
        return bool(self.features & features)

    def suits(self, support: Support) -> bool:
        if self.problem.same_order and not support.allows_same_order:
            return False
        return self.features in support.features and self.problem.objective in support.objectives

    @cached_property
    def arrays(self) -> Arrays:
        return arrays_of(
            self.problem,
            self._work,
            self.resources,
            self.calendars,
            self.graph,
            self.stock,
            is_simple=self.is_simple,
        )

    @cached_property
    def calendars(self) -> Calendars:
        has_running = any(task.is_running for task in self.tasks)
        return Calendars(self.resources, min(0, *self.releases) - 1, has_running=has_running)

    @cached_property
    def depths(self) -> Array:
        """Each task's place in an order that keeps the links."""
        return np.argsort(self.graph.order)

    @cached_property
    def lists(self) -> Arrays:
        """The arrays for kernels that are interpreted."""
        return on_demand(self.arrays) if self.is_compiled else interpreted(self.arrays)

    @property
    def for_kernels(self) -> Arrays:
        return self.arrays if self.is_compiled else self.lists

    @cached_property
    def first_modes(self) -> list[int]:
        """Modes are numbered through all tasks."""
        return list(accumulate((len(task.modes) for task in self.tasks), initial=0))

    @cached_property
    def first_seats(self) -> list[int]:
        """Of people and tools, whose seats follow those of the machines."""
        return list(accumulate((len(seats_of(task)) for task in self.tasks), initial=self.size))

    def seats(self, task: int) -> list[int]:
        """Its machine's, and then those of its people and tools."""
        return [task, *range(self.first_seats[task], self.first_seats[task + 1])]

    @cached_property
    def stations(self) -> list[int]:
        """Tasks with the same number need the same machines, people and tools."""
        by_identity: dict[int, int] = {}
        by_value: dict[object, int] = {}

        def number(group: object) -> int:
            # Large groups are slow to compare, and most tasks share theirs with others.
            if id(group) not in by_identity:
                by_identity[id(group)] = by_value.setdefault(group, len(by_value))
            return by_identity[id(group)]

        numbers: dict[tuple[int, ...], int] = {}
        needs = ((task.operators, task.tools, *(mode.machines for mode in task.modes)) for task in self.tasks)
        return [numbers.setdefault(tuple(map(number, own)), len(numbers)) for own in needs]

    @cached_property
    def releases(self) -> list[int]:
        """A fixed start may lie before time 0, but not before a release."""
        return [
            task.release
            if task.fixed_start is None
            else max(task.fixed_start, task.release or task.fixed_start)
            for task in self.tasks
        ]

    @cached_property
    def pins(self) -> dict[int, int]:
        return {
            index: task.fixed_start for index, task in enumerate(self.tasks) if task.fixed_start is not None
        }

    @cached_property
    def deadlines(self) -> list[int]:
        return [NEVER if task.deadline is None else task.deadline - _last_wait(task) for task in self.tasks]

    @cached_property
    def dues(self) -> list[Mark | None]:
        return self._marks([task.due for task in self.tasks])

    @cached_property
    def opens(self) -> list[Mark | None]:
        """Only where it costs to be early."""
        return self._marks(
            [task.opens and (None if task.early_cost.is_free else task.opens) for task in self.tasks]
        )

    @cached_property
    def closes(self) -> list[Mark | None]:
        return self._marks([task.closes for task in self.tasks])

    @cached_property
    def on_time(self) -> list[Mark | None]:
        """What an objective that is a time counts from: for the makespan, time 0."""
        return self.finishes if self.problem.objective == "makespan" else self.dues

    @cached_property
    def finishes(self) -> list[Mark | None]:
        """Time 0, for every task."""
        return self._marks([Mark(0)] * self.size)

    def _marks(self, marks: list[Mark | None]) -> list[Mark | None]:
        if not self.has(Feature.WAITS):
            return marks
        return [
            Mark(mark.time - _last_wait(task)) if mark and mark.at_finish else mark
            for mark, task in zip(marks, self.tasks)
        ]

    @cached_property
    def has_early_costs(self) -> bool:
        return any(self.opens)

    @cached_property
    def is_linear(self) -> bool:
        costs = {task.early_cost for task in self.tasks} | {task.late_cost for task in self.tasks}
        return all(cost.is_linear for cost in costs)

    @property
    def gains_by_waiting(self) -> bool:
        """Whether the objective can gain from a later start, other than through its levels."""
        return self.problem.objective == "total penalty" and self.has_early_costs

    @cached_property
    def shortest_times(self) -> Sequence[int]:
        if self.is_textbook:
            return self.problem.times
        return [min(mode.setup + mode.run for mode in task.modes) for task in self.tasks]

    @cached_property
    def typical_time(self) -> float:
        return sum(self.shortest_times) / self.size or 1.0

    @cached_property
    def last_tasks(self) -> list[int]:
        return [index for index, task in enumerate(self.tasks) if task.ends_job]

    @cached_property
    def first_tasks(self) -> set[int]:
        """One for each job, which waits for no other of that job."""
        return set({self.jobs[task]: task for task in reversed(self.graph.order)}.values())

    @cached_property
    def jobs(self) -> list[int]:
        """Jobs are numbered in the order of the sheet."""
        numbers: dict[str, int] = {}
        return [numbers.setdefault(task.job, len(numbers)) for task in self.tasks]

    @cached_property
    def lots(self) -> dict[int, list[int]]:
        """Of each operation that is split. Its own task only waits for them, and truly ends with the last."""
        lots: dict[int, list[int]] = {}
        for task in range(self.problem.size, self.size):
            lots.setdefault(self.owners[task], []).append(task)
        return lots

    @cached_property
    def whole_links(self) -> Graph:
        """The graph without the links that overlap."""
        if not self.has(Feature.OVERLAPS):
            return self.graph
        before = [[link.before for link in task.links if not link.overlaps] for task in self.tasks]
        return graph_of(before, self.graph.waits)

    @cached_property
    def last_mark(self) -> int:
        """No date of the sheet lies further from time 0."""
        marks = [mark.time for own in (self.dues, self.opens, self.closes) for mark in own if mark]
        marks += [
            *self.releases,
            self.stock.last_arrival,
            *(spans[-1][1] for spans in self.problem.downtime.values()),
        ]
        return max(map(abs, marks))

    @cached_property
    def longest_change_over(self) -> int:
        return sum(max(column.times.values(), default=0) for column in self.problem.change_overs)

    @cached_property
    def reach(self) -> int:
        """No start, and no deviation of a start, is larger than this many ticks."""
        return LONGEST_PLAN if self.has(Feature.CALENDARS) else self.working_reach

    @cached_property
    def working_reach(self) -> int:
        """The same, if all resources were always open."""
        work = sum(max(mode.setup + mode.run for mode in task.modes) + task.wait for task in self.tasks)
        return work + self.size * self.longest_change_over + 2 * self.last_mark + 1


def _for_solvers(problem: JobShop) -> JobShop:
    """Change-overs are lowered as a further goal, after an objective that any plan meets."""
    if problem.objective != "change-overs":
        return problem.with_completion_as_tardiness()
    undated = [operation._replace(due=None) for operation in problem.operations]
    return replace(problem, objective="weighted tardiness", operations=undated)


def _last_wait(task: Operation) -> int:
    return task.wait if task.ends_job else 0
