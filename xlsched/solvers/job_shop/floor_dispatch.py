"""What the shop floor adds to dispatching: a choice of machine, change-overs, downtime and pinned work."""

import math
from collections.abc import Callable, Sequence
from heapq import heappop, heappush

from xlsched.model.floor import Option
from xlsched.solvers.job_shop.dispatch import Dispatcher
from xlsched.solvers.job_shop.levels import NEVER
from xlsched.solvers.job_shop.shop import is_limit
from xlsched.solvers.job_shop.timing import first_fit
from xlsched.solvers.job_shop.workshop import Workshop

LOOK_AHEAD = 24
"""How far down its queue a machine looks for work that suits the moment."""

Appeal = Callable[[int, int, int], float]
"""From an operation, the time, and the wait that it needs first: the less, the better."""


class FloorDispatcher(Dispatcher):
    """An operation queues at the machine that should finish it soonest.

    Pinned work holds its place, and the work that it waits for jumps every queue.
    """

    def __init__(self, workshop: Workshop, priorities: Sequence[float] | None, appeal: Appeal | None) -> None:
        shop, relaxed, problem = workshop.shop, workshop.relaxed, workshop.problem
        super().__init__(shop, shop.graph, shop.levels.hard, priorities)
        self._workshop, self._floor, self._appeal = workshop, problem.floor, appeal
        pins = [problem.floor.fixed_starts.get(operation, NEVER) for operation in range(problem.size)]
        self._needed_by = relaxed.graph.latest_starts(relaxed.levels.hard._replace(latest=pins))
        count = len(problem.machine_names)
        self._last, self._last_end, self._queued = [-1] * count, [-NEVER] * count, [0] * count
        self._urgent: list[list[tuple[float, int]]] = [[] for _ in range(count)]
        self._pins: list[list[int]] = [[] for _ in range(count)]
        self._place_pins()

    def run(self) -> list[int]:
        # Pins that contradict the precedence leave work waiting. The timing will find that plan infeasible.
        return list(dict.fromkeys([*super().run(), *self._graph.order]))

    def _place_pins(self) -> None:
        fixed, problem = self._floor.fixed_starts, self._workshop.problem
        pinned = [operation for operation in self._workshop.graph.order if operation in fixed]
        for operation in sorted(pinned, key=lambda each: len(problem.options(each))):
            machine, self._times[operation] = min(
                problem.options(operation),
                key=lambda option: (self._clashes(operation, *option), option.time),
            )
            self.machines[operation] = machine
            self._pins[machine].append(operation)
        ranks = {operation: rank for rank, operation in enumerate(pinned)}
        for pins in self._pins:
            pins.sort(key=lambda each: (fixed[each], self._times[each], ranks[each]), reverse=True)

    def _clashes(self, operation: int, machine: int, time: int) -> bool:
        """Whether a pin that has a choice would meet downtime or another pin on this machine."""
        floor, start = self._floor, self._floor.fixed_starts[operation]

        def meets(other: int) -> bool:
            begins = floor.fixed_starts[other]
            is_before = start + time + floor.change_over(machine, operation, other) <= begins
            is_after = begins + self._times[other] + floor.change_over(machine, other, operation) <= start
            return not (is_before or is_after)

        return operation in floor.options and (
            self._fit(machine, start, time) > start or any(map(meets, self._pins[machine]))
        )

    def _fit(self, machine: int, start: int, time: int) -> int:
        downtime = self._floor.downtime.get(machine)
        return first_fit(downtime, start, time) if downtime else start

    def _arrive(self, operation: int, now: int) -> int:
        if operation in self._floor.fixed_starts:
            return self.machines[operation]
        is_urgent = is_limit(self._needed_by[operation])
        if options := self._floor.options.get(operation):
            best = min(options, key=lambda option: self._expected_end(option, now, queues=not is_urgent))
            self.machines[operation], self._times[operation] = best
        machine = self.machines[operation]
        self._queued[machine] += self._times[operation]
        if not is_urgent:
            return super()._arrive(operation, now)
        heappush(self._urgent[machine], (self._needed_by[operation], operation))
        return machine

    def _expected_end(self, option: Option, now: int, *, queues: bool) -> int:
        machine, time = option
        start = max(now, self._last_end[machine]) + (self._queued[machine] if queues else 0)
        # The time counts twice: it is also taken from the work that comes later.
        return self._fit(machine, start, time) + 2 * time

    def _start(self, operation: int, machine: int, now: int) -> int:
        free = self._last_end[machine] + self._floor.change_over(machine, self._last[machine], operation)
        return self._fit(machine, max(now, free), self._times[operation])

    def _choose(self, machine: int, now: int) -> bool:
        pins = self._pins[machine]
        pin_waits = bool(pins and self._waiting[pins[-1]])
        # What a waiting pin needs has to run, even if it does not end before the pin's start.
        operation = self._take(self._urgent[machine], machine, now, None, must_fit=not pin_waits)
        if operation is None:
            operation = self._take(self._queues[machine], machine, now, self._appeal, must_fit=True)
        if operation is None and pins and not pin_waits and self._ready[pins[-1]] <= now:
            operation = pins.pop()
        if operation is None:
            return False
        self._begin(operation, machine, self._start(operation, machine, now))
        self._last[machine], self._last_end[machine] = operation, self._free[machine]
        return True

    def _take(
        self, queue: list[tuple[float, int]], machine: int, now: int, appeal: Appeal | None, *, must_fit: bool
    ) -> int | None:
        """Remove from the queue its first operation that fits before the next pin, or the most appealing."""
        floor, pins = self._floor, self._pins[machine]
        seen, best, least = list[tuple[float, int]](), None, math.inf
        while queue and len(seen) < LOOK_AHEAD and (appeal or best is None):
            seen.append(entry := heappop(queue))
            operation = entry[1]
            start = self._start(operation, machine, now)
            if pins and must_fit:
                end = start + self._times[operation] + floor.change_over(machine, operation, pins[-1])
                if end > floor.fixed_starts[pins[-1]]:
                    continue
            rank = appeal(operation, now, start - now) if appeal else 0.0
            if best is None or rank < least:
                best, least = entry, rank
        for entry in seen:
            if entry is not best:
                heappush(queue, entry)
        if best is None:
            return None
        self._queued[machine] -= self._times[best[1]]
        return best[1]
