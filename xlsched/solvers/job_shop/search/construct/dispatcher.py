"""Runs dispatch rules on any instance."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER, Limits, is_limit
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.construct import kernel
from xlsched.solvers.job_shop.search.construct.heaps import Entry, Heap
from xlsched.solvers.job_shop.search.construct.pins import pinned_crews
from xlsched.solvers.job_shop.search.construct.queues import Queues, Station, Ticket
from xlsched.solvers.job_shop.timetable.decode import Draft, draft_in, put_draft
from xlsched.solvers.job_shop.timetable.decode.crews import Crews
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, blank_plan
from xlsched.solvers.records import fill, interpreted

PINNED, BEFORE_A_PIN = -(2.0**100), -(2.0**52)
"""Ranks ahead of all that a rule gives."""


class Priorities(NamedTuple):
    """By task, as in a `Ticket`. Without ranks: first come, first served."""

    ranks: Sequence[float] | Array | None = None
    on_time: Sequence[int] | Array = -NEVER
    reach: float = 1.0
    wait_prices: Sequence[float] | Array = 0.0
    work_left: Array | None = None
    """Makes it the critical ratio."""


class Dispatcher:
    def __init__(self, instance: Instance, budget: Budget) -> None:
        self.instance, self._budget = instance, budget
        self.crews = Crews(instance)

    def run(self, rule: Priorities) -> Draft:
        return self._dispatched(self._queues(rule), self.spare._replace(sequence=self.instance.graph.order))

    def in_order(self, sequence: Sequence[int], machines: Draft | None = None) -> Draft:
        """With this list; and with another draft's `machines`, if one is given."""
        queues = self._queues(Priorities())._replace(is_listed=True)
        fill(queues.tickets, "keeps_machine", self._tickets["keeps_machine"] | bool(machines))
        return self._dispatched(queues, (machines or self.spare)._replace(sequence=sequence))

    def _dispatched(self, queues: Queues, start: Draft) -> Draft:
        instance = self.instance
        plan = blank_plan(instance, is_compiled=instance.is_compiled)
        put_draft(plan, start)
        fill(plan.choices, "not_before", self._releases)
        self._kernel(plan, queues)(instance.for_kernels, plan, queues)
        return draft_in(instance.arrays, plan)

    def _kernel(self, plan: Plan, queues: Queues) -> Callable[[Arrays, Plan, Queues], None]:
        if not self.instance.is_compiled:
            return kernel.dispatch
        return compiled(kernel.dispatch, self._budget, self.instance.arrays, plan, queues)

    @cached_property
    def _releases(self) -> Array:
        return np.array(self.instance.releases)

    @cached_property
    def spare(self) -> Draft:
        """Choices that can work, whatever else is planned. Pins of one moment share a load if they can."""
        instance, arrays = self.instance, self.instance.arrays
        modes: Array = np.array(instance.first_modes[:-1])
        loads: Array = np.arange(instance.size)
        resources: Array = np.zeros(len(arrays.needs), dtype=np.int64)
        resources[: instance.size] = [task.modes[0].machines[0] for task in instance.tasks]
        for task, crew in (self.crews.standing | pinned_crews(instance, self.crews)).items():
            if crew:
                modes[task] += crew.mode
                resources[task], *helpers = crew.resources
                resources[instance.first_seats[task] : instance.first_seats[task + 1]] = helpers
        firsts: dict[int, int] = {}
        for task, start in instance.pins.items():
            loads[task] = firsts.setdefault(start, task)
        return Draft((), modes, resources, loads)

    @cached_property
    def _tickets(self) -> Array:
        instance, numbers = self.instance, dict[object, int]()
        # Each pinned task queues alone.
        keys = (
            -1 - task if task in instance.pins else station for task, station in enumerate(instance.stations)
        )
        stations = [numbers.setdefault(key, len(numbers)) for key in keys]
        is_pinned = [task.fixed_start is not None for task in instance.tasks]
        links = [len(task.links) for task in instance.tasks]
        return Ticket.table(
            instance.size, station=stations, links_open=links, keeps_machine=is_pinned, is_pinned=is_pinned
        )

    @cached_property
    def _forced_ranks(self) -> dict[int, float]:
        """Pinned work, and the work that it waits for, jumps every queue."""
        instance = self.instance
        if not instance.pins:
            return {}
        pins = [instance.pins.get(task, NEVER) for task in range(instance.size)]
        needed_by = instance.graph.latest_starts(Limits(instance.shortest_times, (), pins))
        ranks = {task: BEFORE_A_PIN + start for task, start in enumerate(needed_by) if is_limit(start)}
        # Those on one machine follow each other, for the sake of loads; any of no length lead.
        machines = self.spare.resources
        return ranks | {
            task: PINNED / (1 + machines[task]) * (1 + 2.0**40 * (not instance.shortest_times[task]))
            for task in instance.pins
        }

    @cached_property
    def _pin_chains(self) -> tuple[Array, Array]:
        """Each resource's first pinned task, and for each seat the next one on its resource; -1 for none."""
        instance, resources = self.instance, self.spare.resources
        firsts, later = np.full(len(instance.resources), -1), np.full(len(resources), -1)
        for task in sorted(instance.pins, key=instance.pins.__getitem__, reverse=True):
            for seat in (task, *range(*instance.first_seats[task : task + 2])):
                if not instance.resources[resources[seat]].is_unlimited:
                    later[seat], firsts[resources[seat]] = firsts[resources[seat]], task
        return firsts, later

    def _queues(self, rule: Priorities) -> Queues:
        instance, tickets = self.instance, self._tickets.copy()
        tickets["rank"] = 0.0 if rule.ranks is None else rule.ranks
        tickets["on_time"], tickets["wait_price"] = rule.on_time, rule.wait_prices
        tickets["work_left"] = 1.0 if rule.work_left is None else rule.work_left
        forced = list(self._forced_ranks)
        tickets["rank"][forced], tickets["on_time"][forced] = list(self._forced_ranks.values()), -NEVER
        sizes = np.bincount(tickets["station"])
        firsts, later = self._pin_chains
        queues = Queues(
            tickets=tickets,
            stations=Station.table(len(sizes), wakes=-NEVER),
            heaps=Heap.table(2 * len(sizes) + 1, first=np.cumsum([0, *sizes.repeat(2)])),
            # Each task is queued once, and causes at most two events at a time.
            entries=Entry.table(4 * instance.size + len(sizes)),
            drawn=np.zeros(4 * kernel.LOOK_AHEAD, dtype=np.int64),
            reserved=np.where(firsts < 0, NEVER, self._releases[firsts]),
            next_pins=firsts.copy(),
            later_pins=later,
            spare_modes=self.spare.modes,
            spare_resources=self.spare.resources,
            reach=float(rule.reach),
            is_first_come=rule.ranks is None and rule.work_left is None,
            is_by_ratio=rule.work_left is not None,
            is_listed=False,
            looks_ahead=bool(np.any(rule.wait_prices)),
        )
        return queues if instance.is_compiled else interpreted(queues)
