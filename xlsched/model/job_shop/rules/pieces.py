"""Every operation is planned once, or each of its pieces is."""

from collections.abc import Iterator

from xlsched.model.job_shop.plan import Plan
from xlsched.model.messages import counted
from xlsched.model.schedule import Remark


def broken(plan: Plan) -> Iterator[Remark]:
    shop = plan.shop
    for index, operation in enumerate(shop.operations):
        steps = plan.by_operation.get(index)
        if steps is None:
            yield shop.fault(index, "is missing from the plan.", "Give it a row.")
        elif operation.pieces == 1 and len(steps) > 1:
            yield shop.fault(index, "is in the plan more than once.", "Keep one row.")
        elif (planned := sum(step.pieces for step in steps)) != operation.pieces:
            text = f"has {counted(planned, 'piece')} in the plan, but {operation.pieces:,} in the book."
            yield shop.fault(index, text, "Plan each piece once.", "Pieces")
