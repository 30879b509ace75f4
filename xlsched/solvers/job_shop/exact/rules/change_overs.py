"""A tour through a machine's tasks says which are neighbours, and so which change-overs it needs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations

from xlsched.solvers.job_shop.exact.hours import Hours, joint
from xlsched.solvers.job_shop.exact.variables import Expression, Literal, Variables, negated
from xlsched.solvers.job_shop.instance.lookups import change_over


def add(variables: Variables, hours: Hours) -> None:
    instance = variables.instance
    if not instance.problem.change_overs:
        return
    times: dict[int, list[Expression]] = defaultdict(list)
    for machine in range(instance.problem.machine_count):
        if not instance.resources[machine].is_unlimited:
            for task, time in _tour(variables, hours, machine):
                times[task].append(time)
    variables.change_overs = sum(map(sum, times.values()))
    _lengthen_setups(variables, {task: sum(own) for task, own in times.items()})


def _tour(variables: Variables, hours: Hours, machine: int) -> Iterator[tuple[int, Expression]]:
    """Gives the parts of each task's change-over."""
    shop, activities, tasks = variables.instance.lists, variables.activities, variables.on_machine(machine)
    head = shop.size + machine
    pairs = [*((head, task) for task in tasks), *_pairs(variables, tasks)]
    times = [
        0
        if before == head and shop.tasks[after].is_running
        else change_over(shop, machine, before, after) * variables.grid
        for before, after in pairs
    ]
    if not any(times) or not variables.is_whole:
        return
    stops = {task: number for number, task in enumerate([head, *tasks])}
    is_unused, tour = variables.flag(), []
    tour.append((0, 0, is_unused))
    for task in tasks:
        is_here = variables.all_of(activities[task].machines[machine], activities[task].leads)
        tour += [(stops[task], 0, variables.flag()), (stops[task], stops[task], negated(is_here))]
        variables.model.add_implication(is_here, ~is_unused)
    for (before, after), time in zip(pairs, times):
        are_neighbours = variables.flag()
        tour.append((stops[before], stops[after], are_neighbours))
        _separate(variables, hours, machine, before, after, time, are_neighbours)
        if time:
            yield after, time * are_neighbours
    variables.model.add_circuit(tour)


def _pairs(variables: Variables, tasks: Sequence[int]) -> Iterator[tuple[int, int]]:
    owners = variables.instance.owners
    for before, after in permutations(tasks, 2):
        if not variables.instance.problem.as_listed or owners[before] <= owners[after]:
            yield before, after


def _separate(
    variables: Variables, hours: Hours, machine: int, before: int, after: int, time: int, when: Literal
) -> None:
    """A change-over that nobody attends is a gap of the machine's working time."""
    earlier, later = variables.activities.get(before), variables.activities[after]
    if earlier:
        variables.require(earlier.end <= later.start, when)
        variables.keep_order(earlier, later, when)
    if time and later.is_attended is not True:
        own = joint([variables.instance.lists.resources[machine].calendar])
        gap = hours.worked(own, later.start) - hours.worked(own, earlier.end if earlier else 0)
        variables.require(gap >= time, when, negated(later.is_attended))


def _lengthen_setups(variables: Variables, times: dict[int, Expression]) -> None:
    """A load has the change-over of its first task."""
    for task, activity in variables.activities.items():
        if activity.is_attended is False:
            continue
        added = variables.amount()
        variables.require(added == 0, negated(activity.is_attended))
        variables.require(added == times.get(task, 0), activity.is_attended, activity.leads)
        for other, mate in activity.mates.items():
            variables.require(
                added == times.get(other, 0), activity.is_attended, mate, variables.activities[other].leads
            )
        activity.setup = activity.setup + added
