"""A maximum says nothing of the other orders, so a steady plan may leave them late beside an idle machine."""

import math
from dataclasses import replace

from xlsched.model.job_shop import JobShop, Operation
from xlsched.model.schedule import Schedule


def may_ease(problem: JobShop) -> bool:
    """Whether orders have due dates, and the objective counts only the worst of them, or none."""
    return problem.score_is_time and any(operation.due for operation in problem.operations)


def for_tardiness(problem: JobShop, schedule: Schedule) -> JobShop:
    """The shop that minimises weighted tardiness, with hard deadlines that keep the schedule's objective."""
    level = math.floor(problem.score(schedule) * problem.scale)
    operations = [_kept_within(problem, operation, level) for operation in problem.operations]
    return replace(problem, objective="weighted tardiness", operations=operations)


def _kept_within(problem: JobShop, operation: Operation, level: int) -> Operation:
    if problem.objective == "makespan":
        deadline = level
    elif operation.due is None:
        return operation
    elif operation.due.at_finish:
        deadline = operation.due.time + level
    else:
        # This may allow too much in a quicker mode, so the plan's objective must be looked at again.
        deadline = operation.due.time + level + max(mode.setup + mode.run for mode in operation.modes)
    if operation.deadline is not None:
        deadline = min(deadline, operation.deadline)
    return operation._replace(deadline=deadline)
