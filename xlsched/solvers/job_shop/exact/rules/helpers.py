"""A tool serves one task at a time, and a person shares that add up to one. Each seat takes another resource."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from xlsched.solvers.job_shop.exact.hours import Hours
from xlsched.solvers.job_shop.exact.rules.machines import interval_on, keep_clear_of_downtime
from xlsched.solvers.job_shop.exact.variables import Literal, Variables, negated
from xlsched.solvers.job_shop.instance.records import OPERATOR, TOOL
from xlsched.solvers.job_shop.instance.tables import seats_of


class Hold(NamedTuple):
    resource: int
    task: int
    interval: Any
    share: int


def add(variables: Variables, hours: Hours) -> None:
    instance, holds = variables.instance, defaultdict[int, list[Hold]](list)
    chosen = {task: _chosen(variables, task) for task in variables.activities}
    for task in variables.activities:
        for hold in _holds(variables, task, chosen):
            holds[hold.resource].append(hold)
            keep_clear_of_downtime(variables, hold.resource, {task: hold.interval})
    for resource, own in holds.items():
        if instance.resources[resource].is_unlimited:
            continue
        intervals, shares, whole = (
            [hold.interval for hold in own],
            [hold.share for hold in own],
            instance.lists.whole,
        )
        if all(share == whole for share in shares):
            variables.model.add_no_overlap(intervals)
        else:
            variables.model.add_cumulative(intervals, shares, whole)
        # As a machine, it is held wholly, even for no time.
        for task in variables.on_machine(resource):
            as_machine = interval_on(variables, task, resource)
            for interval in intervals:
                variables.model.add_no_overlap([as_machine, interval])


def _chosen(variables: Variables, task: int) -> dict[tuple[int, int], Literal]:
    """By role and resource: whether the task has it."""
    instance, activity = variables.instance, variables.activities[task]
    roles, seats = seats_of(instance.tasks[task]), activity.seats[1:]
    for resource in {resource for seat in seats for resource in seat}:
        if not instance.resources[resource].is_unlimited:
            variables.require(sum(seat.get(resource, 0) for seat in activity.seats) <= 1)
    for number in range(1, len(seats)):
        # Two seats of one need are filled in the order of the candidates.
        if roles[number] == roles[number - 1]:
            first, second = (
                sum(resource * is_chosen for resource, is_chosen in seat.items())
                for seat in seats[number - 1 : number + 1]
            )
            variables.require(first <= second)
    literals = defaultdict[tuple[int, int], list[Literal]](list)
    for (role, _), seat in zip(roles, seats):
        for resource, is_chosen in seat.items():
            literals[role, resource].append(is_chosen)
    return {key: variables.any_of(own) for key, own in literals.items()}


def _holds(
    variables: Variables, task: int, chosen: dict[int, dict[tuple[int, int], Literal]]
) -> Iterator[Hold]:
    """A hold of no length is none. A person serves a load once, for the task that needs most of them."""
    shop, activity = variables.instance.lists, variables.activities[task]
    if not chosen[task]:
        return
    has_setup, has_run = variables.is_positive(activity.setup), variables.is_positive(activity.run)
    attention = shop.tasks[task].attention
    for (role, resource), is_chosen in chosen[task].items():
        if role == TOOL:
            is_held = variables.all_of(is_chosen, variables.any_of([has_setup, has_run]))
            yield Hold(resource, task, variables.interval(activity.start, activity.end, is_held), shop.whole)
            continue
        is_served = variables.any_of(
            variables.all_of(mate, chosen[other].get((OPERATOR, resource), False))
            for other, mate in activity.mates.items()
            if (shop.tasks[other].attention, other) > (attention, task)
        )
        parts = [
            (activity.start, activity.setup_end, has_setup, shop.whole),
            (activity.setup_end, activity.end, has_run, attention),
        ]
        for since, to, has_length, share in parts:
            if (
                share
                and (is_held := variables.all_of(is_chosen, negated(is_served), has_length)) is not False
            ):
                yield Hold(resource, task, variables.interval(since, to, is_held), share)
