"""Whether a shop's routes run one way, and whether it is a flow shop."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import pairwise

from xlsched.model.job_shop.entities import Operation
from xlsched.model.job_shop.shop import JobShop

Pool = frozenset[int]


def machines_of(operation: Operation) -> Pool:
    return frozenset(machine for mode in operation.modes for machine in mode.machines)


def routes_of(shop: JobShop) -> dict[str, list[int]]:
    """Each job's operations in turn. The jobs are in the order of the sheet."""
    routes: dict[str, list[int]] = {job: [] for job in shop.jobs}
    for index in sorted(range(shop.size), key=shop.step_numbers.__getitem__):
        routes[shop.jobs[index]].append(index)
    return routes


def _pools(shop: JobShop) -> Iterator[tuple[Pool, ...]]:
    """For each job: the machines that can do each of its steps."""
    for route in routes_of(shop).values():
        yield tuple(machines_of(shop.operations[index]) for index in route)


def stages_of(shop: JobShop) -> dict[int, int]:
    """By machine: how many come before it, at most. Raises CycleError if routes run both ways.

    A machine without a limit has no order of jobs, and so may be visited at any time.
    """
    unlimited = {index for index, resource in enumerate(shop.resources) if resource.is_unlimited}
    earlier: dict[int, set[int]] = defaultdict(set)
    for route in set(_pools(shop)):
        for before, after in pairwise([frozenset(), *filter(None, (pool - unlimited for pool in route))]):
            for machine in after:
                earlier[machine] |= before
    stages: dict[int, int] = {}
    for machine in TopologicalSorter(earlier).static_order():
        stages[machine] = 1 + max((stages[before] for before in earlier[machine]), default=-1)
    return stages


def is_flow_shop(shop: JobShop) -> bool:
    """Several jobs, which all visit the same two or more machines in the same order."""
    if shop.machine_count < 2 or shop.jobs.count(shop.jobs[0]) in (1, shop.size):
        return False
    routes = _pools(shop)
    first = next(routes)
    are_distinct = len(frozenset().union(*first)) == sum(map(len, first))
    return are_distinct and all(route == first for route in routes)
