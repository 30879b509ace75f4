"""What an instance uses, and what an engine supports."""

from collections.abc import Collection, Iterator
from enum import Flag, auto
from typing import NamedTuple

from xlsched.model.job_shop import MEANINGS, JobShop, Objective


class Feature(Flag):
    SEVERAL_MACHINES = auto()
    PRECEDENCE = auto()
    RELEASES = auto()
    DEADLINES = auto()
    ROW_ORDER = auto()

    CHOICES = auto()
    CHANGE_OVERS = auto()
    DOWNTIME = auto()
    PINS = auto()
    WAITS = auto()
    UNLIMITED = auto()

    CALENDARS = auto()
    HELPERS = auto()
    """People and tools."""
    OVENS = auto()
    OVERLAPS = auto()
    RESUMING = auto()
    """Downtime may interrupt work that is running at time 0."""

    TEXTBOOK = SEVERAL_MACHINES | PRECEDENCE | RELEASES | DEADLINES | ROW_ORDER
    SIMPLE = TEXTBOOK | CHOICES | CHANGE_OVERS | DOWNTIME | PINS | WAITS | UNLIMITED
    """With these alone, a task holds one machine, for a time that does not depend on its start."""
    ALL = SIMPLE | CALENDARS | HELPERS | OVENS | OVERLAPS | RESUMING


class Support(NamedTuple):
    """What an engine can solve."""

    features: Feature = Feature.ALL
    objectives: Collection[Objective] = tuple(MEANINGS)
    allows_same_order: bool = False


def features_of(problem: JobShop) -> Feature:
    found = Feature(0)
    for feature, is_used in _uses(problem):
        if is_used:
            found |= feature
    return found


def _uses(problem: JobShop) -> Iterator[tuple[Feature, object]]:
    operations, resources = problem.operations, problem.resources
    first_machine = operations[0].modes[0].machines
    yield Feature.SEVERAL_MACHINES, any(each.modes[0].machines != first_machine for each in operations)
    yield Feature.PRECEDENCE, any(each.links for each in operations)
    yield Feature.RELEASES, any(each.release for each in operations)
    yield Feature.DEADLINES, any(each.deadline is not None for each in operations)
    yield Feature.ROW_ORDER, problem.as_listed
    if problem.is_textbook:
        return
    yield Feature.CHOICES, any(each.has_choices for each in operations)
    yield Feature.CHANGE_OVERS, problem.change_overs
    yield Feature.DOWNTIME, problem.downtime
    yield Feature.PINS, any(each.fixed_start is not None for each in operations)
    yield Feature.WAITS, any(each.wait for each in operations)
    yield Feature.UNLIMITED, any(each.is_unlimited for each in resources)
    yield Feature.CALENDARS, any(each.calendar for each in resources)
    yield Feature.HELPERS, any(each.operators or each.tools for each in operations)
    yield Feature.OVENS, problem.has_ovens
    yield Feature.OVERLAPS, any(link.overlaps for each in operations for link in each.links)
    yield Feature.RESUMING, problem.downtime and _may_resume(problem)


def _may_resume(problem: JobShop) -> bool:
    running = [each for each in problem.operations if each.is_running]
    return any(
        since < (operation.fixed_start or 0) + mode.setup + mode.run and to > (operation.fixed_start or 0)
        for operation in running
        for mode in operation.modes
        for machine in mode.machines
        for since, to in problem.resources[machine].downtime
    ) or any(each.operators or each.tools for each in running)
