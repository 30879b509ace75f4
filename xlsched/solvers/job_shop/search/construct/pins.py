"""Gives pinned work its machines, people and tools, before anything else is planned."""

from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.timetable.decode.crews import Crew, Crews, TooManyCrewsError
from xlsched.solvers.job_shop.timetable.decode.readiness import change_over


class Booking(NamedTuple):
    task: int
    start: int
    end: int


def pinned_crews(instance: Instance, crews: Crews) -> dict[int, Crew]:
    """Those with the fewest machines choose first. A pin that no free crew can keep gets a busy one, or none."""
    bookings: dict[int, list[Booking]] = defaultdict(list)
    chosen = {}

    def choices(task: int) -> int:
        return sum(len(mode.machines) for mode in instance.tasks[task].modes)

    for task in sorted(instance.pins, key=choices):
        if crew := _crew_for(instance, crews, task, bookings):
            chosen[task] = crew
            for resource in crew.resources:
                if not instance.resources[resource].is_unlimited:
                    bookings[resource].append(Booking(task, crew.start, crew.end))
    return chosen


def _crew_for(instance: Instance, crews: Crews, task: int, bookings: dict[int, list[Booking]]) -> Crew | None:
    pin = instance.pins[task]

    def is_on_time(crew: Crew) -> bool:
        return crew.start == pin

    def is_free(crew: Crew) -> bool:
        resource = crew.resources[-1]
        is_machine = len(crew.resources) == 1

        def gap(before: int, after: int) -> int:
            return change_over(instance.lists, resource, before, after) if is_machine else 0

        return is_on_time(crew) and all(
            crew.end + gap(task, other.task) <= other.start or other.end + gap(other.task, task) <= pin
            for other in bookings[resource]
        )

    for suits in (is_free, is_on_time):
        with suppress(TooManyCrewsError):
            if crew := crews.find(task, pin, suits):
                return crew
    return None
