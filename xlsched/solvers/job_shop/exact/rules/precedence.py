"""A task follows those that it waits for, and their waits. `working_time` has the links that overlap."""

from xlsched.solvers.job_shop.exact.hours import Hours
from xlsched.solvers.job_shop.exact.variables import Variables
from xlsched.solvers.job_shop.instance.features import Feature


def add(variables: Variables, hours: Hours) -> None:
    instance, activities = variables.instance, variables.activities
    instants = sum(not instance.shortest_times[task] for task in activities)
    has_neighbours = (
        instance.has(Feature.CHANGE_OVERS | Feature.ROW_ORDER | Feature.OVENS) or instance.problem.same_order
    )
    variables.has_ranks = (
        variables.is_whole and has_neighbours and (instants > 1 or instance.has(Feature.OVERLAPS))
    )
    for activity in activities.values() if variables.has_ranks else ():
        activity.rank = variables.model.new_int_var(0, instance.size, "")
    for task, activity in activities.items():
        for link in instance.tasks[task].links:
            before, wait = activities[link.before], instance.tasks[link.before].wait * variables.grid
            variables.require(before.end + wait <= (activity.end if link.overlaps else activity.start))
            variables.keep_order(before, activity)
