"""A step starts when it can work, and ends when its work is done. A load never pauses."""

from collections.abc import Iterator

from xlsched.model.job_shop.hours import FOREVER
from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.messages import listing
from xlsched.model.numbers import apart
from xlsched.model.schedule import Remark


def broken(plan: Plan) -> Iterator[Remark]:
    has_calendars = any(resource.calendar for resource in plan.shop.resources)
    for step in plan.steps:
        if step.run_end >= FOREVER:
            text = "is never done: its machine, people and tools are not there together for long enough."
            yield plan.fault(step, text, "Choose others, or change the Calendar.")
        elif apart(step.end, step.run_end) > plan.slack:
            yield plan.fault(step, "does not run for its time.", "Correct its end.")
        if has_calendars and not step.is_running:
            yield from _of_load(plan, step) if step.load else _of_start(plan, step)


def _of_start(plan: Plan, step: Step) -> Iterator[Remark]:
    is_attended = step.setup or (step.run and step.operation.attention)
    needed = (step.machine, *(step.operators if is_attended else ()), *step.tools)
    if absent := [plan.name(each) for each in needed if not _is_there(plan, each, step)]:
        yield plan.fault(
            step, f"starts outside the working hours of {listing(absent)}.", "Move it into them."
        )


def _is_there(plan: Plan, resource: int, step: Step) -> bool:
    hours = plan.hours_of(resource)
    if step.setup or step.run:
        return hours.next_opening(step.start) - step.start <= plan.slack
    # Work of no length can still be done at closing time.
    return hours.covers(step.start, step.start, plan.slack)


def _of_load(plan: Plan, step: Step) -> Iterator[Remark]:
    if not _is_there(plan, step.machine, step):
        text = f"starts outside the working hours of {plan.name(step.machine)}."
        yield plan.fault(step, text, "Move its load into them.")
    stays = [(person, step.attended_until) for person in step.operators]
    stays += [(tool, step.end) for tool in step.tools]
    for resource, until in stays:
        if until > step.start and not plan.hours_of(resource).covers(step.start, until, plan.slack):
            text = f"needs {plan.name(resource)} outside their working hours, and a load cannot pause."
            yield plan.fault(step, text, "Move its load, or choose someone else.")
