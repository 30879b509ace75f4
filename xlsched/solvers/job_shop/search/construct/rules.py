"""The plans that rules give: the row order, the familiar rules of thumb, and shrewder ones."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.graph import NEVER, Graph, Limits
from xlsched.solvers.job_shop.objective.valuation import Valuer
from xlsched.solvers.job_shop.search.construct import plain
from xlsched.solvers.job_shop.search.construct.dispatcher import Dispatcher, Priorities
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.orders import familiar_keys

BEFORE_A_DEADLINE = -(2.0**51)


class Outlook(NamedTuple):
    """Apparent tardiness cost (Vepsäläinen and Morton) ranks by `log(work / weight) + slack / reach`.

    `rest` is the share of a job's remaining work that counts as work. `reach` is in typical tasks.
    """

    rest: float
    reach: float


OUTLOOKS = (Outlook(0.3, 4.0), Outlook(0.0, 2.0), Outlook(1.0, 10.0))


class Rules:
    """`relaxed` has each task's shortest time."""

    def __init__(self, valuer: Valuer, budget: Budget) -> None:
        # Rules know no stock, only links.
        valuer = valuer.allocated
        self.instance = valuer.instance
        self.relaxed = valuer.relaxed
        self._valuer = valuer
        self._budget = budget

    @cached_property
    def dispatcher(self) -> Dispatcher:
        return Dispatcher(self._valuer.layout, self._budget)

    @property
    def is_staffed(self) -> bool:
        """Without a crew for each task there is no draft at all."""
        return not self._valuer.unstaffed

    @cached_property
    def any_draft(self) -> Draft:
        """For its choices. A rule that has run already is spared."""
        return self.dispatcher.last_draft or self.dispatcher.run(Priorities())

    def by_rank(self, ranks: Sequence[float] | None) -> Draft:
        shop = self.relaxed
        if not self.instance.is_textbook:
            return self.dispatcher.run(Priorities(ranks))
        return shop.draft(plain.Dispatcher(shop, shop.graph, shop.levels.hard, ranks).run())

    @cached_property
    def listed_graph(self) -> Graph:
        """Each task on its first machine, after the one listed before it there."""
        instance, last, arcs = self.instance, dict[int, int](), []
        for task in self._by_rows:
            machine = instance.tasks[task].modes[0].machines[0]
            if machine in last and not instance.resources[machine].is_unlimited:
                arcs.append((last[machine], task))
            last[machine] = task
        return instance.graph.with_arcs(arcs)

    @cached_property
    def _by_rows(self) -> list[int]:
        """Lots come before the task that waits for them."""
        owners = self.instance.owners
        return sorted(range(self.instance.size), key=lambda task: 2 * owners[task] + (owners[task] == task))

    def row_order(self) -> Draft | None:
        """Each machine takes its tasks as listed. None if that makes them wait for each other."""
        instance, owners = self.instance, self.instance.owners
        if not instance.is_textbook and all(
            owners[link.before] <= owner for owner, task in zip(owners, instance.tasks) for link in task.links
        ):
            return self.dispatcher.in_order(self._by_rows)
        if self.listed_graph.has_cycle:
            return None
        if instance.is_textbook:
            return self.relaxed.draft(self.listed_graph.order)
        machines = [task.modes[0].machines[0] for task in instance.tasks]
        return self.dispatcher.in_order(self.listed_graph.order, machines)

    def familiar(self) -> Iterator[Draft]:
        """None if some task has nobody to do it."""
        if not self.is_staffed:
            return
        if listed := self.row_order():
            yield listed
        yield self.by_rank(None)
        weights = [task.weight for task in self.instance.tasks]
        for _, ranks in familiar_keys(self.relaxed.times, *self.inherited_dues, weights):
            yield self.by_rank(ranks)

    @cached_property
    def inherited_dues(self) -> tuple[list[float], list[float]]:
        """For each task, the first due date among all that wait for it, and the last start that meets it."""
        graph, times = self.instance.graph, self.relaxed.times
        on_time = [math.inf if start is None else start for start in self.relaxed.targets.by_due]
        dues = [start + time for start, time in zip(on_time, times)]
        distances = graph.distances(Limits(times, (), ()))
        for task in reversed(graph.order) if min(dues) < math.inf else ():
            for before in graph.predecessors[task]:
                dues[before] = min(dues[before], dues[task])
                on_time[before] = min(on_time[before], on_time[task] - distances[before])
        return dues, on_time

    def shrewd(self) -> Iterator[Draft]:
        """Rules that weigh a job's urgency against the change-over or downtime that it waits for.

        The most promising come first, because a short limit leaves no time for all.
        """
        instance = self.instance
        for outlook in OUTLOOKS if instance.is_sum else ():
            yield self.dispatcher.run(self.tardiness_cost(outlook))
        if not instance.is_sum or instance.has(Feature.DEADLINES):
            for price in (4, 1) if instance.has(Feature.CHANGE_OVERS) else (1,):
                yield self.dispatcher.run(Priorities(self._latest, wait_prices=price))
        if instance.problem.has_ovens and instance.problem.objective == "makespan":
            yield self.dispatcher.run(Priorities([-time for time in self.relaxed.times]))

    @cached_property
    def _latest(self) -> Array:
        """The last starts that keep the hard limits, and for a maximum its least level too."""
        levels = self.relaxed.levels
        limits = levels.hard if self.instance.is_sum else levels.at(levels.floor)
        return np.array(self.instance.graph.latest_starts(limits)) / limits.grid

    @cached_property
    def work_ahead(self) -> tuple[Array, Array]:
        """For each task, the greatest weight that waits for it, and its job's work from its start on."""
        instance, graph, times = self.instance, self.instance.graph, self.relaxed.times
        is_penalty = instance.problem.has_penalties
        rates = ((task.late_cost.rate or 1) if is_penalty else task.weight for task in instance.tasks)
        weights = [float(rate) if due else 0.0 for due, rate in zip(instance.dues, rates)]
        left = list(times)
        for task in reversed(graph.order):
            for before in graph.predecessors[task]:
                weights[before] = max(weights[before], weights[task])
                left[before] = max(left[before], times[before] + left[task])
        return np.array(weights), np.array(left, dtype=float)

    def tardiness_cost(self, outlook: Outlook) -> Priorities:
        """Hard deadlines go first."""
        weights, left = self.work_ahead
        work = (1 - outlook.rest) * np.array(self.relaxed.times) + outlook.rest * left + 1e-9
        on_time = np.minimum(self.inherited_dues[1], 2.0**52)
        is_forced = self._latest < NEVER / 2
        return Priorities(
            np.where(is_forced, BEFORE_A_DEADLINE + self._latest, np.log(work / (weights + 1e-9))),
            np.where(is_forced, -NEVER, on_time.astype(np.int64)),
            outlook.reach * self.instance.typical_time,
            2 / (work + self.instance.typical_time / 4),
        )
