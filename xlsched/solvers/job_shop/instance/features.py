"""What an instance uses, and what an engine supports."""

from collections.abc import Collection, Iterator
from enum import Flag, auto
from typing import NamedTuple

from xlsched.model.job_shop import MEANINGS, JobShop, Objective
from xlsched.model.job_shop.usage import OF_ANY_SHOP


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
    STOCK = auto()

    TEXTBOOK = SEVERAL_MACHINES | PRECEDENCE | RELEASES | DEADLINES | ROW_ORDER
    SIMPLE = TEXTBOOK | CHOICES | CHANGE_OVERS | DOWNTIME | PINS | WAITS | UNLIMITED
    """With these alone, a task holds one machine, for a time that does not depend on its start."""
    FACTORY = SIMPLE | CALENDARS | HELPERS | OVENS | OVERLAPS | RESUMING
    """A new feature joins none of these three sets. Each engine that learns it names it."""


OF_FIELDS = dict.fromkeys([*OF_ANY_SHOP, "Resource.traits"], Feature(0)) | {
    "Operation.links": Feature.PRECEDENCE,
    "Operation.release": Feature.RELEASES,
    "Operation.deadline": Feature.DEADLINES,
    "Operation.fixed_start": Feature.PINS,
    "Operation.is_underway": Feature.PINS,
    "Operation.wait": Feature.WAITS,
    "Operation.operators": Feature.HELPERS,
    "Operation.tools": Feature.HELPERS,
    "Operation.takes": Feature.STOCK,
    "Link.overlaps": Feature.OVERLAPS,
    "Resource.calendar": Feature.CALENDARS,
    "Resource.downtime": Feature.DOWNTIME,
    "Resource.is_unlimited": Feature.UNLIMITED,
    "Resource.capacity": Feature.OVENS,
}
"""A shop that uses a field which is not here cannot be solved."""


class Support(NamedTuple):
    """What an engine can solve."""

    features: Feature
    objectives: Collection[Objective] = tuple(MEANINGS)
    allows_same_order: bool = False


def features_of(problem: JobShop) -> Feature:
    found = Feature(0)
    for feature, is_used in _uses(problem):
        if is_used:
            found |= feature
    return found


def _uses(problem: JobShop) -> Iterator[tuple[Feature, object]]:
    operations = problem.operations
    first_machine = operations[0].modes[0].machines
    yield from ((OF_FIELDS[name], True) for name in problem.fields_in_use)
    yield Feature.SEVERAL_MACHINES, any(each.modes[0].machines != first_machine for each in operations)
    yield Feature.ROW_ORDER, problem.as_listed
    yield Feature.CHOICES, not problem.is_textbook and any(each.has_choices for each in operations)
    yield Feature.CHANGE_OVERS, problem.change_overs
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
