"""Tasks of one kind may share a load, if they fit. It lasts for its longest set-up and its longest run."""

from itertools import combinations

from xlsched.solvers.job_shop.exact.hours import Hours
from xlsched.solvers.job_shop.exact.variables import Activity, Literal, Variables, negated
from xlsched.solvers.job_shop.instance.lookups import are_alike


def add(variables: Variables, hours: Hours) -> None:
    instance, activities = variables.instance, variables.activities
    ovens = [index for index, each in enumerate(instance.resources) if each.capacity is not None]
    on_ovens = {task for oven in ovens for task in variables.on_machine(oven)}
    tasks = sorted(on_ovens, key=lambda task: (instance.owners[task], task))
    for one, other in combinations(tasks, 2):
        _pair(variables, one, other)
    place = {task: number for number, task in enumerate(tasks)}
    for task in tasks:
        mates = activities[task].mates
        activities[task].leads = negated(
            variables.any_of(mates[each] for each in mates if place[each] < place[task])
        )
        _fit(variables, task)
        for one, other in combinations(mates, 2):
            # Sharing a load is transitive.
            variables.model.add_bool_or([~mates[one], ~mates[other], activities[one].mates.get(other, False)])
    own = {
        task: (activities[task].setup, activities[task].run, activities[task].is_attended) for task in tasks
    }
    for task in tasks:
        activity = activities[task]
        activity.setup = _longest(variables, activity, task, {each: own[each][0] for each in tasks})
        activity.run = _longest(variables, activity, task, {each: own[each][1] for each in tasks})
        activity.is_attended = own[task][2] or variables.any_of(
            mate for each, mate in activity.mates.items() if own[each][2]
        )


def _pair(variables: Variables, one: int, other: int) -> None:
    shop, first, second = variables.instance.lists, variables.activities[one], variables.activities[other]
    size = shop.tasks[one].size + shop.tasks[other].size
    shared = [
        oven
        for oven in first.machines.keys() & second.machines.keys()
        if shop.resources[oven].is_oven
        and size <= shop.resources[oven].capacity
        and are_alike(shop, oven, one, other)
    ]
    if not shared:
        return
    together = first.mates[other] = second.mates[one] = variables.flag()
    variables.require(sum(first.machines[oven] for oven in shared) == 1, together)
    for oven in shared:
        variables.require(first.machines[oven] == second.machines[oven], together)
    for name in ("start", "setup_end", "end", "rank"):
        variables.require(getattr(first, name) == getattr(second, name), together)


def _fit(variables: Variables, task: int) -> None:
    shop, activity = variables.instance.lists, variables.activities[task]
    taken = shop.tasks[task].size + sum(shop.tasks[each].size * mate for each, mate in activity.mates.items())
    for oven, is_chosen in activity.machines.items():
        if shop.resources[oven].is_oven:
            variables.require(taken <= shop.resources[oven].capacity, is_chosen)


def _longest(variables: Variables, activity: Activity, task: int, times: dict[int, Literal]) -> Literal:
    if not activity.mates:
        return times[task]
    parts = [times[task]]
    for each, mate in activity.mates.items():
        if isinstance(times[each], int):
            parts.append(times[each] * mate)
        else:
            parts.append(variables.amount())
            variables.require(parts[-1] == times[each], mate)
            variables.require(parts[-1] == 0, ~mate)
    longest = variables.amount()
    variables.model.add_max_equality(longest, parts)
    return longest
