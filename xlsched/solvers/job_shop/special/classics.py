"""The classic methods, for the shops in which they are exact. Each takes a sort; ties keep the row order."""

import math
from collections.abc import Sequence
from heapq import heappop, heappush, heapreplace
from typing import NamedTuple

import numpy as np

from xlsched.model.job_shop import JobShop
from xlsched.model.job_shop.classics import Classic
from xlsched.model.job_shop.flow import machines_of, routes_of
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop.search.construct.flow_rules import johnson_on_all
from xlsched.solvers.orders import per_weight, ranked


class Row(NamedTuple):
    start: int
    end: int
    turn: int
    operation: int
    machine: int


def solve(shop: JobShop, method: Classic) -> Solution:
    rows = _on_a_line(shop) if method is Classic.JOHNSON else _on_first_free(shop, _order(shop, method))
    starts, ends, _, operations, machines = zip(*sorted(rows))
    schedule = Schedule(operations, starts, ends, machines=machines)
    objective = shop.score(schedule)
    return Solution("optimal", schedule, objective, objective, method=method.value)


def _order(shop: JobShop, method: Classic) -> list[int]:
    if method is Classic.SPT:
        return ranked(shop.times)
    if method is Classic.WSPT:
        return ranked(per_weight(shop.times, [operation.weight for operation in shop.operations]))
    marks = zip((operation.due for operation in shop.operations), shop.times)
    dues = [math.inf if due is None else due.time + time * (not due.at_finish) for due, time in marks]
    return ranked(dues) if method is Classic.EDD else _moore(shop.times, dues)


def _moore(times: Sequence[int], dues: Sequence[float]) -> list[int]:
    """By due date; but whenever a job would be late, the longest so far goes to the end."""
    by_due, now = ranked(dues), 0
    longest: list[tuple[int, int]] = []
    late = set()
    for turn, job in enumerate(by_due):
        heappush(longest, (-times[job], -turn))
        now += times[job]
        if now > dues[job]:
            rejected = by_due[-heappop(longest)[1]]
            late.add(rejected)
            now -= times[rejected]
    return sorted(by_due, key=late.__contains__)


def _on_first_free(shop: JobShop, order: Sequence[int]) -> list[Row]:
    free, rows = [(0, machine) for machine in sorted(machines_of(shop.operations[0]))], []
    for turn, job in enumerate(order):
        start, machine = free[0]
        heapreplace(free, (start + shop.times[job], machine))
        rows.append(Row(start, start + shop.times[job], turn, job, machine))
    return rows


def _on_a_line(shop: JobShop) -> list[Row]:
    routes = list(routes_of(shop).values())
    free, rows = [0] * shop.machine_count, list[Row]()
    for job in johnson_on_all(np.array(shop.times)[routes]):
        end = 0
        for operation in routes[job]:
            machine = shop.operations[operation].modes[0].machines[0]
            start = max(end, free[machine])
            free[machine] = end = start + shop.times[operation]
            rows.append(Row(start, end, len(rows), operation, machine))
    return rows
