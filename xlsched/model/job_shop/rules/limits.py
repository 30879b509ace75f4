"""Time 0, releases, hard deadlines and fixed starts."""

from collections.abc import Iterator

from xlsched.model.job_shop.plan import Plan
from xlsched.model.numbers import apart
from xlsched.model.schedule import Remark


def broken(plan: Plan) -> Iterator[Remark]:
    slack, length = plan.slack, plan.shop.length_text
    for step in plan.steps:
        operation = step.operation
        is_pinned = operation.fixed_start is not None and step is plan.by_operation[step.index][0]
        if step.start < -slack and not is_pinned:
            yield plan.fault(step, f"starts {length(-step.start)} before the plan begins.", "Start it later.")
        if operation.release and operation.release - step.start > slack:
            text = f"starts {length(operation.release - step.start)} before its release."
            yield plan.fault(step, text, "Start it later.")
        if operation.deadline is not None and step.finish - operation.deadline > slack:
            text = f"ends {length(step.finish - operation.deadline)} after its hard deadline."
            yield plan.fault(step, text, "Start it earlier.")
        if is_pinned and apart(step.start, operation.fixed_start or 0) > slack:
            yield plan.fault(step, "does not start at its fixed start.", "Move it back there.")
