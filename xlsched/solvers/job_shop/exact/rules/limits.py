"""Every task keeps its window."""

from xlsched.solvers.job_shop.exact.hours import Hours
from xlsched.solvers.job_shop.exact.variables import Variables


def add(variables: Variables, hours: Hours) -> None:
    windows = variables.windows
    for task, activity in variables.activities.items():
        if windows.latest[task] < variables.horizon:
            variables.require(activity.start <= windows.latest[task])
        if windows.latest_ends[task] < 2 * variables.horizon:
            variables.require(activity.end <= windows.latest_ends[task])
        if windows.earliest_ends[task] > activity.earliest:
            variables.require(activity.end >= windows.earliest_ends[task])
