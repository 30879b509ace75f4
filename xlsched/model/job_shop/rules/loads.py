"""The steps of a load start together in one oven, are of one family, and fit."""

from collections.abc import Iterator, Sequence

from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.numbers import apart, show
from xlsched.model.schedule import Remark


def broken(plan: Plan) -> Iterator[Remark]:
    for load in plan.loads.values():
        yield from _overfull(plan, load)
        for step in load[1:]:
            yield from _unlike(plan, load[0], step)


def _overfull(plan: Plan, load: Sequence[Step]) -> Iterator[Remark]:
    oven, scale = plan.shop.resources[load[0].machine], plan.shop.size_scale
    size, capacity = sum(step.operation.size * step.pieces for step in load), oven.capacity or 0
    if size > capacity:
        text = f"is in a load of {show(size, scale)}, but {oven.name} holds {show(capacity, scale)}."
        yield plan.fault(load[-1], text, "Take a job out.", "Batch")


def _unlike(plan: Plan, first: Step, step: Step) -> Iterator[Remark]:
    opening = f"is in a load with {plan.shop.label(first.index)}, but"
    if apart(step.start, first.start) > plan.slack:
        yield plan.fault(step, f"{opening} has another start.", "Give all rows of a batch one Start.")
    if step.machine != first.machine:
        yield plan.fault(
            step, f"{opening} in another oven.", f"Give it {plan.name(first.machine)} too.", "Machine"
        )
    if _kind(plan, step) != _kind(plan, first):
        yield plan.fault(step, f"{opening} of another family.", "Keep one family to a batch.", "Batch")


def _kind(plan: Plan, step: Step) -> tuple[str | None, ...]:
    """An oven cannot be set up for two things at once, so what decides its change-overs must agree too."""
    deciding = (
        trait
        for trait, rules in zip(step.operation.traits, plan.shop.change_overs)
        if any(owner in (None, step.machine) for owner, _, _ in rules.times)
    )
    return step.operation.family, *deciding
