"""No step overlaps the downtime of what it holds, or pauses over it. Only a running step resumes after it."""

from collections.abc import Iterator

from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.schedule import Remark


def broken(plan: Plan) -> Iterator[Remark]:
    for step, resource in _interrupted(plan):
        if not step.is_running:
            yield plan.fault(
                step, f"runs while {plan.name(resource)} is down.", "Move it before or after that."
            )


def resumed(plan: Plan) -> Iterator[Remark]:
    for step, resource in _interrupted(plan):
        if step.is_running:
            text = (
                f"The downtime of {plan.name(resource)} interrupts {plan.shop.label(step.index)}, "
                "which is running at the Start. It resumes afterwards."
            )
            how = "set its Status to not started" if step.operation.is_underway else "clear its Fixed start"
            remedy = f"If it must begin anew, {how}."
            yield Remark("note", text, remedy, step.index, "Fixed start")


def _interrupted(plan: Plan) -> list[tuple[Step, int]]:
    downtime, slack, found = plan.shop.downtime, plan.slack, []
    for hold in plan.holds() if downtime else ():
        stops = downtime.get(hold.resource, ())
        if any(hold.to - since > slack and to - hold.since > slack for since, to in stops):
            found.append((hold.step, hold.resource))
    return list(dict.fromkeys(found))
