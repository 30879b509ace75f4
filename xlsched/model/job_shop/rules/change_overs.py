"""A change-over that nobody attends is a gap of the machine's working time before the step."""

from collections.abc import Iterator

from xlsched.model.job_shop.plan import Plan
from xlsched.model.schedule import Remark


def broken(plan: Plan) -> Iterator[Remark]:
    shop = plan.shop
    for step in plan.steps if shop.change_overs else ():
        free = step.previous.end if step.previous else 0
        is_overlap = step.start - free < -plan.slack
        if not step.gap or is_overlap or not step.leads:
            continue
        gap = plan.hours_of(step.machine).worked(free, step.start)
        if step.gap - gap > plan.slack:
            cause = (
                f"after {shop.label(step.previous.index)}"
                if step.previous
                else "from the family at the start"
            )
            text = f"needs a change-over of {shop.length_text(step.gap)} {cause}, but has only {shop.length_text(gap)}."
            yield plan.fault(step, text, "Start it later.")
