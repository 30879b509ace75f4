"""Fills the arrays of an instance."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from xlsched.model.job_shop import JobShop, Operation, Resource
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance.calendars import Calendars, HoursTables
from xlsched.solvers.job_shop.instance.change_overs import change_over_tables
from xlsched.solvers.job_shop.instance.graph import Graph
from xlsched.solvers.job_shop.instance.lots import Tasks
from xlsched.solvers.job_shop.instance.records import (
    MACHINE,
    OPERATOR,
    TOOL,
    Arrays,
    FlowRow,
    LinkRow,
    ModeRow,
    NeedRow,
    ResourceRow,
    SpanRow,
    TaskRow,
)
from xlsched.solvers.job_shop.instance.stock import Stock

Seat = tuple[int, tuple[int, ...]]
"""The role of a person or a tool, and the candidates."""


def seats_of(task: Operation) -> list[Seat]:
    if not (task.operators or task.tools):
        return []
    roles = ((OPERATOR, task.operators), (TOOL, task.tools))
    return [(role, need.candidates) for role, needs in roles for need in needs for _ in range(need.amount)]


class Pools:
    """Lists of candidates, each stored once. They are known by identity, as a large one is slow to compare."""

    def __init__(self) -> None:
        self.members: list[int] = []
        self._starts: dict[int, int] = {}
        self._by_value: dict[tuple[int, ...], int] = {}

    def columns(self, pools: Sequence[tuple[int, ...]]) -> dict[str, Array]:
        firsts = np.array([self._start(pool) for pool in pools], dtype=np.int64)
        return {"first_candidate": firsts, "stop_candidate": firsts + [len(pool) for pool in pools]}

    def _start(self, pool: tuple[int, ...]) -> int:
        if id(pool) not in self._starts:
            if pool not in self._by_value:
                self._by_value[pool] = len(self.members)
                self.members += pool
            self._starts[id(pool)] = self._by_value[pool]
        return self._starts[id(pool)]


def arrays_of(
    problem: JobShop,
    work: Tasks,
    resources: Sequence[Resource],
    calendars: Calendars,
    graph: Graph,
    stock: Stock,
    *,
    is_simple: bool,
) -> Arrays:
    tasks, pools, hours = work.tasks, Pools(), HoursTables(calendars)
    for number in range(1 + len(calendars.distinct)):
        hours.number([number])
    stops = np.array([span for each in resources for span in each.downtime], dtype=np.int64).reshape(-1, 2)
    whole = math.lcm(*{task.attention.denominator for task in tasks})
    seats = [seats_of(task) for task in tasks]
    helpers = [seat for own in seats for seat in own]
    modes = [mode for task in tasks for mode in task.modes]
    mode_rows = ModeRow.table(
        len(modes),
        **pools.columns([mode.machines for mode in modes]),
        **{
            name: [getattr(mode, name) for mode in modes]
            for name in ("setup", "run", "first_lot", "last_lot")
        },
    )
    need_rows = NeedRow.table(
        len(tasks) + len(helpers),
        task=np.concatenate(
            [np.arange(len(tasks)), np.arange(len(tasks)).repeat([len(own) for own in seats])]
        ),
        role=[MACHINE] * len(tasks) + [role for role, _ in helpers],
    )
    own_traits = [() if each.is_unlimited else each.traits for each in resources]
    traits, times = change_over_tables(
        problem.change_overs, [each.traits for each in tasks] + own_traits, len(tasks)
    )
    return Arrays(
        size=len(tasks),
        tasks=_task_rows(work, graph, seats, whole),
        links=_link_rows(tasks, graph),
        flows=_flow_rows(tasks, stock),
        modes=mode_rows,
        needs=need_rows,
        candidates=_indices(pools.members),
        resources=_resource_rows(resources, calendars),
        **hours.arrays._asdict(),
        stops=SpanRow.table(len(stops), opens=stops[:, 0], closes=stops[:, 1]),
        traits=traits,
        change_overs=times,
        columns=len(problem.change_overs),
        whole=whole,
        is_simple=is_simple,
    )


def _indices(values: Sequence[int]) -> Array:
    return np.array(values, dtype=np.uint32)


def _ranges(name: str, groups: Iterable[Sequence[Any]], first: int = 0) -> dict[str, Array]:
    marks = np.cumsum([first, *map(len, groups)])
    return {f"first_{name}": marks[:-1], f"stop_{name}": marks[1:]}


def _task_rows(work: Tasks, graph: Graph, seats: Sequence[Sequence[Seat]], whole: int) -> Array:
    tasks = work.tasks
    kinds: dict[str | None, int] = {}
    return TaskRow.table(
        len(tasks),
        **_ranges("link", graph.predecessors),
        **_ranges("successor", graph.successors, sum(map(len, graph.predecessors))),
        **_ranges("mode", (task.modes for task in tasks)),
        **_ranges("seat", seats, len(tasks)),
        **_ranges("take", (task.takes for task in tasks)),
        **_ranges("give", (task.gives for task in tasks), sum(len(task.takes) for task in tasks)),
        operation=work.owners,
        kind=[kinds.setdefault(task.family, len(kinds)) for task in tasks],
        wait=[task.wait for task in tasks],
        attention=[int(task.attention * whole) for task in tasks],
        size=[task.size * task.pieces for task in tasks],
        has_operators=[bool(task.operators) for task in tasks],
        is_running=[task.is_running for task in tasks],
    )


def _link_rows(tasks: Sequence[Operation], graph: Graph) -> Array:
    links = [link for task in tasks for link in task.links]
    rows = LinkRow.table(2 * len(links))
    rows["task"] = [link.before for link in links] + [after for own in graph.successors for after in own]
    overlaps = np.array([link.overlaps for link in links], dtype=bool)
    # Each task's successors stand in the order of the tasks, as their links do.
    rows["overlaps"] = [*overlaps, *overlaps[np.argsort(rows["task"][: len(links)], kind="stable")]]
    return rows


def _flow_rows(tasks: Sequence[Operation], stock: Stock) -> Array:
    flows = [flow for task in tasks for flow in task.takes] + [flow for task in tasks for flow in task.gives]
    amounts = [stock.whole(flow.item, flow.amount) for flow in flows]
    return FlowRow.table(len(flows), item=[flow.item for flow in flows], amount=amounts)


def _resource_rows(resources: Sequence[Resource], calendars: Calendars) -> Array:
    return ResourceRow.table(
        len(resources),
        calendar=calendars.of_resources,
        running_calendar=calendars.while_running,
        **_ranges("stop", (each.downtime for each in resources)),
        capacity=[each.capacity or 0 for each in resources],
        is_oven=[each.capacity is not None for each in resources],
        is_unlimited=[each.is_unlimited for each in resources],
    )
