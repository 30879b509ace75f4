"""A shop as the seam search reads it. Jobs, machines and people are all *slots*, each busy until some time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import MACHINE
from xlsched.solvers.job_shop.timetable.pools import pools_of
from xlsched.solvers.records import Index, Record


class Option(Record):
    """A task on a pool of like machines, from `slot` to `last_slot`. One that is unlimited has the slot of the job."""

    task: Index
    mode: Index
    resource: Index
    slot: Index
    last_slot: Index
    length: int


class Task(Record):
    """With the option that it has now. A task's options are sorted, the shortest first."""

    job: Index
    first_option: Index
    stop_option: Index
    wait: int
    is_attended: bool

    option: Index
    machine: Index
    last_machine: Index
    length: int

    end: int
    job_tail: int
    """Without the task itself, and of those after it in the list."""


class Shop(NamedTuple):
    """The slots of the jobs come first, then those of the machines, then from `people` on the people's.

    `edges` has each slot's release in its first row. The second has what is added to its last end.
    """

    options: Sequence[Option]
    edges: Array
    partners: Array
    """By slot. In a pool, the one that is free first takes over the longest tail."""
    jobs: int
    people: int
    stride: int
    """The seam is two strides wide, and moves on by one."""
    work_price: float


class Routes(NamedTuple):
    """Each job is a chain of tasks. A lateness is `offset` more than in the search, where no edge is negative."""

    jobs: Array
    """By task."""
    releases: Array
    exits: Array
    offset: int


def routes_of(instance: Instance) -> Routes | None:
    """None unless routes neither fork nor join, and only a job's first release and last due date matter."""
    graph, jobs = instance.graph, np.zeros(instance.size, np.int64)
    releases: list[int] = []
    exits: list[int] = []
    for task in graph.order:
        before, release, due = graph.predecessors[task], instance.releases[task], instance.on_time[task]
        if len(before) > 1 or len(graph.successors[task]) > 1 or (due and not due.at_finish):
            return None
        if not before:
            releases.append(release)
            exits.append(-NEVER)
        job = jobs[task] = jobs[before[0]] if before else len(releases) - 1
        if release > releases[job]:
            return None
        if not graph.successors[task] and exits[job] > (-due.time if due else -NEVER):
            return None
        exits[job] = max(exits[job], -due.time if due else -NEVER)
    if max(exits) == -NEVER:
        return None
    # A job without a due date gets one that it cannot miss.
    all_exits = np.maximum(exits, -2 * instance.working_reach)
    first, least = min(releases), int(all_exits.min())
    return Routes(jobs, np.array(releases) - first, all_exits - least, first + least)


def pool_of(instance: Instance) -> Sequence[int] | None:
    """The people, if each task needs one of them wholly, or nobody. None if the shop needs more."""
    attended = [task for task in instance.tasks if task.operators or task.tools]
    if not attended:
        return ()
    needs = attended[0].operators
    if any(task.tools or task.attention != 1 or task.operators != needs for task in attended):
        return None
    if len(needs) > 1 or needs[0].amount > 1:
        return None
    people = needs[0].candidates
    is_unlimited = any(instance.resources[person].is_unlimited for person in people)
    return None if is_unlimited or min(people) < instance.problem.machine_count else people


def machine_pools(instance: Instance) -> list[list[int]]:
    """Their slots follow each other in this order."""
    return [pool.members for pool in pools_of(instance) if MACHINE in pool.use.roles]


def options_of(instance: Instance, routes: Routes, pools: Sequence[Sequence[int]]) -> Array:
    """A pool goes by its first machine."""
    firsts, sizes = np.zeros((2, len(instance.resources)), np.int64)
    leaders = [pool[0] for pool in pools]
    sizes[leaders] = list(map(len, pools))
    firsts[leaders] = len(routes.releases) + np.cumsum(sizes[leaders]) - sizes[leaders]
    is_leader = sizes.astype(bool).tolist()
    rows = [
        (task, instance.first_modes[task] + number, machine, mode.setup + mode.run)
        for task, own in enumerate(instance.tasks)
        for number, mode in enumerate(own.modes)
        for machine in mode.machines
        if is_leader[machine]
    ]
    tasks, modes, machines, lengths = np.array(rows).T
    is_unlimited = np.array([each.is_unlimited for each in instance.resources])
    slots = np.where(is_unlimited[machines], routes.jobs[tasks], firsts[machines])
    options = Option.table(
        len(rows),
        task=tasks,
        mode=modes,
        resource=machines,
        slot=slots,
        last_slot=slots + sizes[machines] - 1,
        length=lengths,
    )
    return options[np.lexsort((lengths, tasks))]


def partners_of(jobs: int, pools: Sequence[Sequence[int]]) -> Array:
    partners = list(range(jobs))
    for pool in pools:
        partners += reversed(range(len(partners), len(partners) + len(pool)))
    return np.array(partners, np.uint32)


def tasks_of(instance: Instance, routes: Routes, options: Array) -> Array:
    firsts = np.searchsorted(options["task"], np.arange(instance.size + 1))
    successors = instance.graph.successors
    return Task.table(
        instance.size,
        job=routes.jobs,
        first_option=firsts[:-1],
        stop_option=firsts[1:],
        wait=[task.wait if after else 0 for task, after in zip(instance.tasks, successors)],
        is_attended=[bool(task.operators) for task in instance.tasks],
    )
