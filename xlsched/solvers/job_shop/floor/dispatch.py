"""First plans for the shop floor: an operation queues at the machine that should finish it soonest."""

import math
from bisect import insort
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush

from xlsched.model.floor import Option
from xlsched.model.outcome import ROW_ORDER
from xlsched.solvers.job_shop.dispatch import familiar_priorities
from xlsched.solvers.job_shop.floor.workshop import Draft, Workshop
from xlsched.solvers.job_shop.levels import NEVER
from xlsched.solvers.job_shop.shop import is_limit
from xlsched.solvers.job_shop.timing import first_fit

LOOK_AHEAD = 24
"""How far down its queue a machine looks for work that suits the moment."""

Appeal = Callable[[int, int, int], float]
"""From an operation, the time, and the wait that it needs first: the less, the better."""


class Dispatcher:
    """Pinned work holds its place, and the work that it waits for jumps every queue."""

    def __init__(self, workshop: Workshop, priorities: Sequence[float] | None, appeal: Appeal | None = None):
        self._workshop, self._priorities, self._appeal = workshop, priorities, appeal
        problem, relaxed = workshop.problem, workshop.relaxed
        self._floor, count = problem.floor, len(problem.machine_names)
        pins = [problem.floor.fixed_starts.get(operation, NEVER) for operation in range(problem.size)]
        self._needed_by = relaxed.graph.latest_starts(relaxed.levels.hard._replace(latest=pins))
        self._ready = list(relaxed.levels.releases)
        self._waiting = [len(before) for before in problem.predecessors]
        self._machines, self._times, self._sequence = list(problem.machines), list(problem.times), list[int]()
        self._free, self._last, self._queued = [-NEVER] * count, [-1] * count, [0] * count
        self._queues: list[list[tuple[float, float, int]]] = [[] for _ in range(count)]
        self._pins: list[list[int]] = [[] for _ in range(count)]
        # (time, 0, operation): it arrives. (time, 1, machine): the machine chooses.
        self._events = sorted(
            (self._ready[each], 0, each) for each, count in enumerate(self._waiting) if not count
        )

    def run(self) -> Draft:
        self._place_pins()
        while self._events:
            now, chooses, subject = heappop(self._events)
            if not chooses:
                self._arrive(subject, now)
            elif self._free[subject] <= now:
                self._choose(subject, now)
        # Pins that contradict the precedence leave work waiting. The timing will find that plan infeasible.
        return Draft(self._machines, list(dict.fromkeys([*self._sequence, *self._workshop.graph.order])))

    def _place_pins(self) -> None:
        fixed, problem = self._floor.fixed_starts, self._workshop.problem
        pinned = [operation for operation in self._workshop.graph.order if operation in fixed]
        for operation in sorted(pinned, key=lambda each: len(problem.options(each))):
            machine, self._times[operation] = min(
                problem.options(operation),
                key=lambda option: (self._clashes(operation, *option), option.time),
            )
            self._machines[operation] = machine
            self._pins[machine].append(operation)
        ranks = {operation: rank for rank, operation in enumerate(pinned)}
        for pins in self._pins:
            pins.sort(key=lambda each: (fixed[each], self._times[each], ranks[each]), reverse=True)

    def _clashes(self, operation: int, machine: int, time: int) -> bool:
        floor, start = self._floor, self._floor.fixed_starts[operation]
        return operation in floor.options and (
            first_fit(floor.downtime.get(machine, ()), start, time) > start
            or any(
                start + time + floor.change_over(machine, operation, other) > floor.fixed_starts[other]
                and floor.fixed_starts[other]
                + self._times[other]
                + floor.change_over(machine, other, operation)
                > start
                for other in self._pins[machine]
            )
        )

    def _arrive(self, operation: int, now: int) -> None:
        urgency = self._needed_by[operation] if is_limit(self._needed_by[operation]) else math.inf
        if operation not in self._floor.fixed_starts:
            if options := self._floor.options.get(operation):
                best = min(options, key=lambda option: self._expected_end(option, now, urgency == math.inf))
                self._machines[operation], self._times[operation] = best
            self._queued[self._machines[operation]] += self._times[operation]
            priority = self._priorities[operation] if self._priorities else now
            insort(self._queues[self._machines[operation]], (urgency, priority, operation))
        heappush(self._events, (now, 1, self._machines[operation]))

    def _expected_end(self, option: Option, now: int, queues: bool) -> int:
        machine, time = option
        start = max(now, self._free[machine]) + (self._queued[machine] if queues else 0)
        # The time counts twice: it is also taken from the work that comes later.
        return first_fit(self._floor.downtime.get(machine, ()), start, time) + 2 * time

    def _start(self, operation: int, machine: int, now: int) -> int:
        free = self._free[machine] + self._floor.change_over(machine, self._last[machine], operation)
        return first_fit(self._floor.downtime.get(machine, ()), max(now, free), self._times[operation])

    def _choose(self, machine: int, now: int) -> None:
        queue, pins, floor = self._queues[machine], self._pins[machine], self._floor
        offers = []
        for index, (urgency, _, operation) in enumerate(queue[:LOOK_AHEAD]):
            start = self._start(operation, machine, now)
            end = start + self._times[operation]
            fits = (
                not pins
                or end + floor.change_over(machine, operation, pins[-1]) <= floor.fixed_starts[pins[-1]]
            )
            is_urgent = urgency < math.inf
            if fits or (is_urgent and self._waiting[pins[-1]]):
                offers.append(
                    (self._appeal(operation, now, start - now) if self._appeal else 0.0, index, end)
                )
                if is_urgent or not self._appeal:
                    break
        if offers:
            _, index, end = min(offers)
            operation = queue.pop(index)[2]
            self._queued[machine] -= self._times[operation]
            self._begin(operation, machine, end)
        elif pins and not self._waiting[pins[-1]] and self._ready[pins[-1]] <= now:
            self._begin(pins[-1], machine, self._start(pins[-1], machine, now) + self._times[pins.pop()])

    def _begin(self, operation: int, machine: int, end: int) -> None:
        self._sequence.append(operation)
        self._free[machine], self._last[machine] = end, operation
        heappush(self._events, (end, 1, machine))
        for after in self._workshop.graph.successors[operation]:
            self._ready[after] = max(self._ready[after], end)
            self._waiting[after] -= 1
            if not self._waiting[after]:
                heappush(self._events, (self._ready[after], 0, after))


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
    graph = shop.graph.with_arcs(shop.machine_arcs(range(shop.size)))
    return None if graph.has_cycle else Draft(problem.machines, graph.order)


def familiar_drafts(workshop: Workshop) -> Iterator[tuple[str, Draft]]:
    if listed := row_order(workshop):
        yield ROW_ORDER, listed
    for name, priorities in familiar_priorities(workshop.relaxed):
        yield name, Dispatcher(workshop, priorities).run()


def shrewd_drafts(workshop: Workshop) -> Iterator[Draft]:
    """Rules that weigh a job's urgency against the change-over or downtime that it waits for."""
    relaxed, problem = workshop.relaxed, workshop.relaxed.problem
    levels, graph = relaxed.levels, relaxed.graph
    typical = sum(problem.times) / problem.size or 1.0
    latest = graph.latest_starts(levels.hard if workshop.is_sum else levels.at(levels.floor))
    if not workshop.is_sum or any(deadline is not None for deadline in problem.hard_deadlines):
        for factor in (4, 1) if problem.floor.setups else (1,):
            yield Dispatcher(workshop, latest, _urgency(latest, factor)).run()
    if not workshop.is_sum:
        return
    on_time = [NEVER if due is None else due - time for due, time in zip(problem.dues, problem.times)]
    on_time = graph.latest_starts(levels.hard._replace(latest=on_time))
    rates = problem.weights if not problem.has_penalties else [cost.rate or 1 for cost in problem.late_costs]
    weights = [0.0 if due is None else float(rate) for due, rate in zip(problem.dues, rates)]
    left = list(problem.times)
    for operation in reversed(graph.order):
        for before in graph.predecessors[operation]:
            weights[before] = max(weights[before], weights[operation])
            left[before] = max(left[before], problem.times[before] + left[operation])
    for share, reach in ((0.3, 4.0), (0.0, 2.0), (1.0, 10.0)):
        work = [(1 - share) * time + share * rest + 1e-9 for time, rest in zip(problem.times, left)]
        appeal = _tardiness_cost(work, weights, on_time, latest, reach * typical)
        yield Dispatcher(workshop, [appeal(each, 0, 0) for each in range(problem.size)], appeal).run()


def _urgency(latest: Sequence[int], factor: int) -> Appeal:
    return lambda operation, now, wait: latest[operation] + factor * wait


def _tardiness_cost(
    work: Sequence[float],
    weights: Sequence[float],
    on_time: Sequence[int],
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
