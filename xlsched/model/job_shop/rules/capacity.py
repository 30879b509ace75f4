"""A machine, a person or a tool serves one step at a time, or shares that add up to one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from xlsched.model.job_shop.plan import Hold, Plan
from xlsched.model.schedule import Remark


def broken(plan: Plan) -> Iterator[Remark]:
    by_resource: dict[int, list[Hold]] = defaultdict(list)
    for hold in plan.holds():
        by_resource[hold.resource].append(hold)
    for resource, holds in by_resource.items():
        if not plan.shop.resources[resource].is_unlimited:
            # A set-up and its run may clash with the same step, which is said once.
            firsts: dict[int | None, Remark] = {}
            for remark in _clashes(plan, holds):
                firsts.setdefault(remark.row, remark)
            yield from firsts.values()


def _clashes(plan: Plan, holds: Sequence[Hold]) -> Iterator[Remark]:
    slack, current = plan.slack, list[Hold]()
    for hold in sorted(holds, key=lambda hold: (hold.since, hold.to)):
        current = [other for other in current if other.to - hold.since > slack]
        # An operation of no length may only seem to lie inside the one that it precedes.
        rivals = [other for other in current if hold.to - other.since > slack]
        if rivals and hold.share + sum(other.share for other in rivals) > 1:
            longest = max(rivals, key=lambda other: other.to)
            yield _clash(plan, hold, longest)
            # One holder is enough to blame, and keeps a plan with many clashes quick to check.
            current = [longest]
        current.append(hold)


def _clash(plan: Plan, hold: Hold, holder: Hold) -> Remark:
    shop, name = plan.shop, plan.name(hold.resource)
    # A person's set-up and run are two holds, and both may be in the way.
    is_held_to_end = holder.role == "Operator" and holder.step.operation.attention + hold.share > 1
    until = holder.step.end if is_held_to_end else holder.to
    overlap, other = shop.length_text(until - hold.since), shop.label(holder.step.index)
    if hold.role == holder.role == "Machine":
        where = f" on {name}" if shop.machine_count > 1 else ""
        return plan.fault(hold.step, f"starts {overlap} before {other} ends{where}.", "Move one of the two.")
    text = f"needs {name}, but {other} has {name} for {overlap} more."
    return plan.fault(hold.step, text, f"Move one of the two, or choose another {hold.role.lower()}.")
