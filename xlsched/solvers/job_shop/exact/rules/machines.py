"""A machine does one task or load at a time, and none across its downtime."""

from typing import Any

from xlsched.solvers.job_shop.exact.hours import Hours
from xlsched.solvers.job_shop.exact.variables import Variables


def add(variables: Variables, hours: Hours) -> None:
    instance, model = variables.instance, variables.model
    for machine in range(instance.problem.machine_count):
        intervals = {task: interval_on(variables, task, machine) for task in variables.on_machine(machine)}
        keep_clear_of_downtime(variables, machine, intervals)
        if not instance.resources[machine].is_unlimited:
            model.add_no_overlap(intervals.values())


def interval_on(variables: Variables, task: int, machine: int) -> Any:
    activity = variables.activities[task]
    is_here = variables.all_of(activity.machines[machine], activity.leads)
    if not variables.instance.is_simple:
        return variables.interval(activity.start, activity.end, is_here)
    mode = next(mode for mode in variables.instance.tasks[task].modes if machine in mode.machines)
    length = (mode.setup + mode.run) * variables.grid
    return variables.model.new_optional_fixed_size_interval_var(activity.start, length, is_here, "")


def keep_clear_of_downtime(variables: Variables, resource: int, intervals: dict[int, Any]) -> None:
    """Work that is running at time 0 pauses over it instead."""
    own, grid = variables.instance.resources[resource], variables.grid
    stops = [
        variables.model.new_fixed_size_interval_var(since * grid, (to - since) * grid, "")
        for since, to in own.downtime
    ]
    hindered = [
        interval
        for task, interval in intervals.items()
        if not variables.instance.lists.tasks[task].is_running
    ]
    groups = [[interval] for interval in hindered] if own.is_unlimited else [hindered]
    for group in groups if stops else ():
        variables.model.add_no_overlap([*group, *stops])
