"""A step follows those that it waits for, and their waits. With a transfer quantity, it follows their lots."""

from collections.abc import Iterator

from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.schedule import Remark

MOVE = "Move one of the two."


def broken(plan: Plan) -> Iterator[Remark]:
    by_operation = plan.by_operation
    for index, steps in by_operation.items():
        for link in plan.shop.operations[index].links:
            if earlier := by_operation.get(link.before):
                before = earlier[0] if len(earlier) == 1 else max(earlier, key=lambda each: each.end)
                yield from (_by_lots if link.overlaps else _as_whole)(plan, before, steps[0])


def _as_whole(plan: Plan, before: Step, step: Step) -> Iterator[Remark]:
    short = before.end + before.operation.wait - step.start
    if short > plan.slack:
        label = plan.shop.label(before.index)
        event = (
            f"the wait after {label} is over"
            if before.operation.wait
            else f"{label} ends, which it must follow"
        )
        yield plan.fault(step, f"starts {plan.shop.length_text(short)} before {event}.", MOVE)


def _by_lots(plan: Plan, before: Step, step: Step) -> Iterator[Remark]:
    label, wait, length = plan.shop.label(before.index), before.operation.wait, plan.shop.length_text
    first_lot_arrives = (
        plan.run_hours(before).after(before.setup_end, before.mode.first_lot, plan.slack) + wait
    )
    if (short := first_lot_arrives - step.start) > plan.slack:
        yield plan.fault(step, f"starts {length(short)} before the first pieces come from {label}.", MOVE)
    hours, last_lot = plan.run_hours(step), step.mode.last_lot
    last_lot_begins = step.end
    if last_lot:
        last_lot_begins = hours.next_opening(hours.after(step.setup_end, step.run - last_lot) + plan.slack)
    if (short := before.end + wait - last_lot_begins) > plan.slack:
        text = f"begins its last pieces {length(short)} before they come from {label}."
        yield plan.fault(step, text, "Start it later.")
