"""Rearranges a list as little as lets its pinned tasks start on time. A weak pin that cannot be kept is given up."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.solvers.job_shop.instance.hours import next_opening
from xlsched.solvers.job_shop.instance.lookups import downtime_end
from xlsched.solvers.job_shop.instance.tables import seats_of
from xlsched.solvers.job_shop.timetable.draft import Draft, Times
from xlsched.solvers.job_shop.timetable.timing import Timer

MOST_ROUNDS, ROUND_COST = 400, 4e-6
"""The second is in seconds for a task."""


class Loss(NamedTuple):
    """Why a pin was given up: the task in its way, if any; or that the task cannot work then."""

    blocker: int | None
    is_closed: bool


class Slider:
    """`weakness` ranks the pins that may be given up, from 1. `holds` are starts that tasks keep unless they must not."""

    def __init__(
        self, timer: Timer, draft: Draft, weakness: Mapping[int, int], holds: Sequence[int] = ()
    ) -> None:
        self._instance, self._timer, self._weakness = timer.instance, timer, weakness
        self.draft, self.lost = draft, dict[int, Loss]()
        self.earliest = list(holds or self._instance.releases)
        self._pins = dict(self._instance.pins)
        self._passed, self._recrewed = set[tuple[int, int]](), set[int]()

    def run(self, budget: Budget) -> Times:
        for number in range(MOST_ROUNDS * (1 + len(self._pins))):
            timetable = self._timer.timed(self.draft, self.earliest)
            missed = {task for task, pin in self._pins.items() if timetable.starts[task] > pin}
            if not missed:
                break
            budget.charge(ROUND_COST * self._instance.size)
            if number > MOST_ROUNDS or (number > 20 and budget.spent()):
                for task in missed:
                    self._give_up(task, timetable)
            else:
                self._make_way(
                    sorted(task for task in missed if timetable.causes[task] not in missed), timetable
                )
        return timetable

    def _make_way(self, missed: Sequence[int], timetable: Times) -> None:
        keys: list[tuple[float, ...]] = [()] * self._instance.size
        ends_of_loads: dict[int, int] = {}
        leaders = timetable.leaders if self._instance.problem.has_ovens else range(self._instance.size)
        for place, task in enumerate(self.draft.sequence):
            keys[task], ends_of_loads[leaders[task]] = (place, 0), place
        for task in missed:
            waiting = self._first_delayed(task, timetable)
            blocker = timetable.causes[waiting]
            if self._must_yield(blocker, waiting, task):
                self._passed.add((waiting, blocker))
                keys[blocker] = max(keys[blocker], (ends_of_loads[leaders[waiting]], 1))
                self._release(blocker)
            elif not (self._release(waiting) or self._find_other_crew(task, timetable)):
                self._give_up(task, timetable)
        self.draft = self.draft._replace(sequence=self._instance.graph.in_order_of(keys))

    def _first_delayed(self, task: int, timetable: Times) -> int:
        """Back along the task's job, to the step that waits for something else."""
        before = self._instance.graph.predecessors
        while (cause := timetable.causes[task]) in before[task] and cause not in self._pins:
            task = cause
        return task

    def _must_yield(self, blocker: int, waiting: int, pinned: int) -> bool:
        if blocker >= self._instance.size or blocker in self._instance.graph.predecessors[waiting]:
            return False
        if (blocker, waiting) in self._passed or (waiting, blocker) in self._passed:
            return False
        return blocker not in self._pins or self._weakness.get(blocker, 0) > self._weakness.get(pinned, 0)

    def _release(self, task: int) -> bool:
        """Whether it was held."""
        own = self._instance.tasks[task]
        was_held = task not in self._pins and self.earliest[task] > own.release
        self.earliest[task] = own.release if was_held else self.earliest[task]
        return was_held

    def _find_other_crew(self, task: int, timetable: Times) -> bool:
        """Once: people and tools that no other pinned task has at the time."""
        instance, resources = self._instance, list(self.draft.resources)
        seats = instance.seats(task)[1:]
        if not seats or task in self._recrewed:
            return False
        self._recrewed.add(task)
        pin, end = self._pinned_span(task, timetable)
        taken = {resources[task]}
        for other in self._pins.keys() - {task}:
            since, until = self._pinned_span(other, timetable)
            if since < end and until > pin:
                taken.update(resources[seat] for seat in instance.seats(other))
        for seat, (_, candidates) in zip(seats, seats_of(instance.tasks[task])):
            free = (each for each in (resources[seat], *candidates) if self._is_free(each, taken, pin, end))
            if (chosen := next(free, None)) is None:
                return False
            resources[seat] = chosen
            taken.add(chosen)
        self.draft = self.draft._replace(resources=resources)
        return True

    def _pinned_span(self, task: int, timetable: Times) -> tuple[int, int]:
        pin = self._pins[task]
        return pin, pin + timetable.ends[task] - timetable.starts[task]

    def _is_free(self, resource: int, taken: set[int], since: int, until: int) -> bool:
        shop = self._instance.lists
        if resource in taken and not shop.resources[resource].is_unlimited:
            return False
        is_open = next_opening(shop, shop.resources[resource].calendar, since) == since
        return is_open and downtime_end(shop, resource, since, until) == since

    def _give_up(self, task: int, timetable: Times) -> None:
        """A pin that is not weak stays missed, which leaves the draft without a value."""
        pin, cause = self._pins.pop(task), timetable.causes[task]
        is_closed = timetable.ready[task] <= pin
        self.lost[task] = Loss(cause if cause < self._instance.size and not is_closed else None, is_closed)
        if task in self._weakness:
            self._release(task)
