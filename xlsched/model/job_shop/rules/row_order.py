"""With `Order: as listed`, each machine takes its operations as the sheet lists them."""

from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.numbers import Exact


def is_kept(plan: Plan, slack: Exact) -> bool:
    last: dict[int, Step] = {}
    for step in sorted(plan.steps, key=lambda step: (step.index, step.start, step.end)):
        before, last[step.machine] = last.get(step.machine), step
        if before is None or plan.shop.resources[step.machine].is_unlimited:
            continue
        is_same_load = bool(step.load) and step.load is before.load
        if not is_same_load and before.end - step.start > slack:
            return False
    return True
