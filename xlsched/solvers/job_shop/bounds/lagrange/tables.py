"""The relaxed problem as arrays: jobs as chains, and what each task asks of pools of like resources.

Leaving things out keeps a bound true. So a task keeps one link before it and one after it; and change-overs,
downtime, and the room that running work and split steps take, are left out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xlsched.model.job_shop import Operation
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.records import ALWAYS
from xlsched.solvers.records import Index, Record

FREE = 0
"""The pool of what has no limit. Its prices stay 0."""


class Stop(Record):
    """A task in its chain. The chains lie one after the other."""

    task: Index
    first_demand: Index
    stop_demand: Index
    soonest_start: int
    soonest_end: int
    overlaps: bool
    """With the task before it."""


class Demand(Record):
    """The task takes one of these options."""

    first_option: Index
    stop_option: Index


class Option(Record):
    """From its start, the task holds `amount` of the pool for at least `length` of the calendar's time."""

    pool: Index
    calendar: Index
    length: int
    amount: float


class Pool(NamedTuple):
    calendar: int
    capacity: int


class Tables(NamedTuple):
    chain_starts: Array
    stops: Array
    demands: Array
    options: Array
    pools: Sequence[Pool]


def tables_of(instance: Instance, starts: Sequence[int], ends: Sequence[int]) -> Tables:
    """From each task's soonest start and end."""
    chains, pooling = list(_chains(instance)), _Pooling(instance)
    order = [task for chain in chains for task in chain]
    asked = [list(pooling.demands(task)) for task in order]
    demands = [options for own in asked for options in own]
    first_demands, first_options = (np.cumsum([0, *map(len, rows)]) for rows in (asked, demands))
    pools, calendars, lengths, amounts = zip(*(option for options in demands for option in options))
    return Tables(
        chain_starts=np.cumsum([0, *map(len, chains)]),
        stops=Stop.table(
            len(order),
            task=order,
            first_demand=first_demands[:-1],
            stop_demand=first_demands[1:],
            soonest_start=[starts[task] for task in order],
            soonest_end=[ends[task] for task in order],
            overlaps=[any(link.overlaps for link in instance.tasks[task].links) for task in order],
        ),
        demands=Demand.table(len(demands), first_option=first_options[:-1], stop_option=first_options[1:]),
        options=Option.table(len(pools), pool=pools, calendar=calendars, length=lengths, amount=amounts),
        pools=pooling.pools,
    )


def _chains(instance: Instance) -> Iterator[list[int]]:
    """A task continues the chain of a task before it, of its own job if it can."""
    tasks, following = instance.tasks, dict[int, int]()
    for is_own_job in (True, False):
        continued = set(following.values())
        for task in (each for each in range(instance.size) if each not in continued):
            for link in tasks[task].links:
                if link.before not in following and (tasks[link.before].job == tasks[task].job) == is_own_job:
                    following[link.before] = task
                    break
    for task in sorted(set(range(instance.size)) - set(following.values())):
        chain = [task]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        yield chain


OptionRow = tuple[int, int, int, float]


class _Pooling:
    """Resources share a pool if they have the same hours, and every task can use all of them or none."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        examples = {station: instance.tasks[task] for task, station in enumerate(instance.stations)}
        groups = {group for task in examples.values() for group in _groups_of(task)}
        memberships = defaultdict[int, list[int]](list)
        for number, group in enumerate(sorted(groups)):
            for resource in group:
                memberships[resource].append(number)
        self.pools, self._pool_of, numbers = [Pool(ALWAYS, 0)], dict[int, int](), dict[object, int]()
        for resource, own in memberships.items():
            self._pool_of[resource] = self._join(resource, numbers, tuple(own))
        self._choices: dict[int, list[tuple[int, int]]] = {}

    def _calendar_of(self, resource: int) -> int:
        """A load never pauses."""
        is_oven = self._instance.resources[resource].capacity is not None
        return ALWAYS if is_oven else int(self._instance.lists.resources[resource].calendar)

    def _join(self, resource: int, numbers: dict[object, int], memberships: tuple[int, ...]) -> int:
        own, calendar = self._instance.resources[resource], self._calendar_of(resource)
        if own.is_unlimited:
            return FREE
        number = numbers.setdefault((memberships, calendar, own.capacity is None), len(self.pools))
        if number == len(self.pools):
            self.pools.append(Pool(calendar, 0))
        self.pools[number] = Pool(calendar, self.pools[number].capacity + (own.capacity or 1))
        return number

    def _choices_in(self, group: tuple[int, ...]) -> list[tuple[int, int]]:
        """Its pools, with their calendars."""
        if id(group) not in self._choices:
            self._choices[id(group)] = sorted(
                {(self._pool_of[each], self._calendar_of(each)) for each in group}
            )
        return self._choices[id(group)]

    def demands(self, task: int) -> Iterator[list[OptionRow]]:
        """The machine's comes first."""
        instance, own = self._instance, self._instance.tasks[task]
        shortest = instance.shortest_times[task]
        if instance.releases[task] < 0 or own.is_running or instance.owners[task] != task:
            yield [(FREE, ALWAYS, shortest, 0.0)]
            return
        are_ovens = [instance.resources[mode.machines[0]].capacity is not None for mode in own.modes]
        yield [
            (pool, calendar, mode.setup + mode.run, float(own.size if is_oven else 1))
            for mode, is_oven in zip(own.modes, are_ovens)
            for pool, calendar in self._choices_in(mode.machines)
        ]
        if any(are_ovens):
            # One person serves a whole load.
            return
        attended = shortest if own.attention else min(mode.setup for mode in own.modes)
        holds = [(need, attended, float(own.attention or 1)) for need in own.operators]
        for need, length, share in (*holds, *((need, shortest, 1.0) for need in own.tools)):
            yield [(*choice, length, need.amount * share) for choice in self._choices_in(need.candidates)]


def _groups_of(task: Operation) -> Iterator[tuple[int, ...]]:
    yield from (mode.machines for mode in task.modes)
    yield from (need.candidates for need in (*task.operators, *task.tools))
