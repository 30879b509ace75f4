"""Finds a machine, people and tools that can do a task together, when nothing else is planned."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.tables import seats_of
from xlsched.solvers.job_shop.timetable.decode.forward import time_entries
from xlsched.solvers.job_shop.timetable.decode.plan import blank_plan, head_of
from xlsched.solvers.records import on_demand

MOST_TRIALS = 2_000


class Crew(NamedTuple):
    """`resources` are by seat, the machine first. `mode` counts within the task."""

    mode: int
    resources: tuple[int, ...]
    start: int
    end: int


class TooManyCrewsError(Exception):
    """Neither found nor ruled out."""


class Crews:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._shop = instance, instance.lists
        self._plan = on_demand(blank_plan(instance, is_compiled=True))
        self._trials = 0

    def find(self, task: int, moment: int, suits: Callable[[Crew], bool] | None = None) -> Crew | None:
        """One that gets the task done from this moment on. `suits` is also asked about parts of a crew."""
        own, self._trials = self._instance.tasks[task], 0
        pools: list[Sequence[int]] = [pool for _, pool in seats_of(own)]
        if not suits:
            pools = [self._unlike(pool, len(pools) + 1) for pool in pools]
        for number, mode in enumerate(own.modes):
            machines = mode.machines if suits else self._unlike(mode.machines, len(pools) + 1)
            for crew in self._completed(
                task, Crew(number, (), moment, moment), [machines, *pools], moment, suits
            ):
                return crew
        return None

    def _unlike(self, pool: Sequence[int], most: int) -> list[int]:
        """Of those who have the same hours, only so many can be needed."""
        by_hours: dict[int, list[int]] = {}
        for resource in pool:
            by_hours.setdefault(self._shop.resources[resource].calendar, []).append(resource)
        return [resource for alike in by_hours.values() for resource in alike[:most]]

    def _completed(
        self,
        task: int,
        part: Crew,
        pools: Sequence[Sequence[int]],
        moment: int,
        suits: Callable[[Crew], bool] | None,
    ) -> Iterator[Crew]:
        if len(part.resources) == len(pools):
            yield part
            return
        for resource in pools[len(part.resources)]:
            if resource in part.resources and not self._instance.resources[resource].is_unlimited:
                continue
            crew = self._timed(task, part.mode, (*part.resources, resource), moment)
            if crew.end < NEVER and (not suits or suits(crew)):
                yield from self._completed(task, crew, pools, moment, suits)

    def _timed(self, task: int, mode: int, resources: tuple[int, ...], moment: int) -> Crew:
        """Seats that are still empty go to nobody, who is always there."""
        self._trials += 1
        if self._trials > MOST_TRIALS:
            raise TooManyCrewsError
        shop, plan, own = self._shop._replace(columns=0), self._plan, self._shop.tasks[task]
        seats = [task, *range(own.first_seat, own.stop_seat)]
        for seat, resource in zip(seats, [*resources, *[self._instance.nobody] * len(seats)]):
            plan.seats[seat].resource, plan.seats[seat].before = resource, head_of(shop, resource)
        plan.order[0] = task
        plan.choices[task].mode, plan.choices[task].not_before = own.first_mode + mode, moment
        time_entries(shop, plan, 0, 1)
        timing = plan.timings[task]
        crew = Crew(mode, resources, timing.start, timing.end)
        timing.start = timing.setup_end = timing.end = timing.clear = -NEVER
        return crew

    @cached_property
    def standing(self) -> dict[int, Crew | None]:
        """For each task with people or tools, a crew that can do it: in any week, if possible. None if none can."""
        known: dict[object, Crew | None] = {}
        crews = {}
        for task, own in enumerate(self._instance.tasks):
            if own.operators or own.tools:
                signature = self._signature(task)
                if signature not in known:
                    known[signature] = self._lasting(task)
                crews[task] = known[signature] or self._early(task)
        return crews

    def _signature(self, task: int) -> object:
        own, resources = self._instance.tasks[task], self._instance.resources
        modes = [
            (mode.setup, mode.run)
            if resources[mode.machines[0]].capacity is not None
            else (mode.setup > 0, mode.run > 0)
            for mode in own.modes
        ]
        return *modes, self._instance.stations[task], own.attention > 0, own.is_running

    def _lasting(self, task: int) -> Crew | None:
        try:
            return self.find(task, max(0, self._shop.repeats_from))
        except TooManyCrewsError:
            return None

    def _early(self, task: int) -> Crew | None:
        """On special dates only. If there are too many to try, any is as good a guess as another."""
        try:
            return self.find(task, self._instance.releases[task])
        except TooManyCrewsError:
            own = self._instance.tasks[task]
            chosen = [own.modes[0].machines[0]]
            for _, pool in seats_of(own):
                chosen.append(min(pool, key=chosen.count))
            return Crew(0, tuple(chosen), NEVER, NEVER)
