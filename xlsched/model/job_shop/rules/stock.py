"""No stock falls below 0. This knows nothing of who gets which piece."""

from collections.abc import Iterator

from xlsched.model.job_shop.movements import Movement, movements_of
from xlsched.model.job_shop.plan import Plan
from xlsched.model.numbers import Exact, show
from xlsched.model.schedule import Remark


def broken(plan: Plan) -> Iterator[Remark]:
    for item, movements in zip(plan.shop.items, movements_of(plan, plan.slack)):
        level = item.on_hand
        for movement in movements:
            level += movement.amount
            if level < 0 and movement.amount < 0:
                yield _fault(plan, item.name, movement, max(0, level - movement.amount))


def _fault(plan: Plan, item: str, take: Movement, there: Exact) -> Remark:
    assert take.step
    text = f"takes {show(-take.amount)} of {item}, but only {show(there)} will be there by then."
    return plan.fault(take.step, text, "Start it later, or what supplies it sooner.")
