"""The plans that rules give: the row order, the familiar rules of thumb, and shrewder ones."""

import math
from collections.abc import Iterator, Sequence

from xlsched.model.outcome import ROW_ORDER
from xlsched.solvers.job_shop.dispatch import Dispatcher
from xlsched.solvers.job_shop.floor_dispatch import Appeal, FloorDispatcher
from xlsched.solvers.job_shop.levels import NEVER
from xlsched.solvers.job_shop.shop import Shop, is_limit
from xlsched.solvers.job_shop.timing import first_fit
from xlsched.solvers.job_shop.workshop import Draft, Workshop
from xlsched.solvers.orders import familiar_keys


def _dispatched(
    workshop: Workshop, priorities: Sequence[float] | None, appeal: Appeal | None = None
) -> Draft:
    shop = workshop.shop
    dispatcher = (
        FloorDispatcher(workshop, priorities, appeal)
        if workshop.problem.floor or appeal
        else Dispatcher(shop, shop.graph, shop.levels.hard, priorities)
    )
    return Draft(dispatcher.machines, dispatcher.run())


def row_order(workshop: Workshop) -> Draft | None:
    """Each machine takes its operations as listed. None if that makes them wait for each other."""
    problem, shop = workshop.problem, workshop.shop
    if problem.floor.options and all(
        max(before, default=-1) < each for each, before in enumerate(problem.predecessors)
    ):
        ends, machines, free = list[int](), [], [-NEVER] * len(problem.machine_names)
        for operation, before in enumerate(problem.predecessors):
            ready = max([shop.levels.releases[operation], *(ends[each] for each in before)])
            end, machine = min(
                (
                    first_fit(problem.downtime.get(machine, ()), max(ready, free[machine]), time) + time,
                    machine,
                )
                for machine, time in problem.options(operation)
            )
            free[machine] = end
            ends.append(end)
            machines.append(machine)
        return Draft(machines, range(problem.size))
    graph = shop.as_listed()
    return None if graph.has_cycle else Draft(problem.machines, graph.order)


def familiar_drafts(workshop: Workshop) -> Iterator[tuple[str, Draft]]:
    if listed := row_order(workshop):
        yield ROW_ORDER, listed
    yield "First come, first served", _dispatched(workshop, None)
    problem = workshop.relaxed.problem
    for name, priorities in familiar_keys(problem.times, *_inherited_dues(workshop.relaxed), problem.weights):
        yield name, _dispatched(workshop, priorities)


def _inherited_dues(shop: Shop) -> tuple[list[float], list[float]]:
    """For each operation, the first due date among all that wait for it, and the last start that meets it."""
    problem, graph = shop.problem, shop.graph
    dues = [math.inf if due is None else due for due in problem.dues]
    on_time = [due - time for due, time in zip(dues, problem.times)]
    for operation in reversed(graph.order) if min(dues) < math.inf else ():
        for before in graph.predecessors[operation]:
            dues[before] = min(dues[before], dues[operation])
            on_time[before] = min(on_time[before], on_time[operation] - problem.times[before])
    return dues, on_time


def shrewd_drafts(workshop: Workshop) -> Iterator[Draft]:
    """Rules that weigh a job's urgency against the change-over or downtime that it waits for.

    The most promising come first, because a short limit leaves no time for all.
    """
    relaxed, problem = workshop.relaxed, workshop.relaxed.problem
    levels = relaxed.levels
    latest = relaxed.graph.latest_starts(levels.hard if workshop.is_sum else levels.at(levels.floor))
    for appeal in _tardiness_costs(relaxed, latest) if workshop.is_sum else ():
        yield _dispatched(workshop, [appeal(each, 0, 0) for each in range(problem.size)], appeal)
    if not workshop.is_sum or any(deadline is not None for deadline in problem.hard_deadlines):
        for factor in (4, 1) if problem.floor.setups else (1,):
            yield _dispatched(workshop, latest, _urgency(latest, factor))


def _urgency(latest: Sequence[int], factor: int) -> Appeal:
    return lambda operation, now, wait: latest[operation] + factor * wait


def _tardiness_costs(shop: Shop, latest: Sequence[int]) -> Iterator[Appeal]:
    """They differ in how much the job's remaining work counts, and in how far they look ahead."""
    problem, graph = shop.problem, shop.graph
    typical = sum(problem.times) / problem.size or 1.0
    on_time = [min(start, NEVER) for start in _inherited_dues(shop)[1]]
    rates = problem.weights if not problem.has_penalties else [cost.rate or 1 for cost in problem.late_costs]
    weights = [0.0 if due is None else float(rate) for due, rate in zip(problem.dues, rates)]
    left = list(problem.times)
    for operation in reversed(graph.order):
        for before in graph.predecessors[operation]:
            weights[before] = max(weights[before], weights[operation])
            left[before] = max(left[before], problem.times[before] + left[operation])
    for share, reach in ((0.3, 4.0), (0.0, 2.0), (1.0, 10.0)):
        work = [(1 - share) * time + share * rest + 1e-9 for time, rest in zip(problem.times, left)]
        yield _tardiness_cost(work, weights, on_time, latest, reach * typical)


def _tardiness_cost(
    work: Sequence[float],
    weights: Sequence[float],
    on_time: Sequence[float],
    latest: Sequence[int],
    reach: float,
) -> Appeal:
    """Apparent tardiness cost (Vepsäläinen and Morton), as its negative logarithm. Hard deadlines go first."""

    def appeal(operation: int, now: int, wait: int) -> float:
        if is_limit(latest[operation]):
            return latest[operation] - 1e17
        slack = max(0, on_time[operation] - now)
        return math.log((work[operation] + 3 * wait) / (weights[operation] + 1e-9)) + slack / reach

    return appeal
