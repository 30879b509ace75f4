"""A step has one of its machines, and the people and tools that it needs."""

from collections.abc import Iterator, Sequence

from xlsched.model.job_shop.entities import Need
from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.messages import listing
from xlsched.model.schedule import Remark


def broken(plan: Plan) -> Iterator[Remark]:
    for step in plan.steps:
        operation = step.operation
        if step.machine not in step.mode.machines:
            own = listing((plan.name(each) for mode in operation.modes for each in mode.machines), "or")
            yield plan.fault(step, f"cannot run on {plan.name(step.machine)}.", f"Choose {own}.", "Machine")
        if operation.operators or step.operators:
            yield from _unmet(plan, step, "Operator", operation.operators, step.operators)
        if operation.tools or step.tools:
            yield from _unmet(plan, step, "Tool", operation.tools, step.tools)
        if step.operators or step.tools:
            yield from _taken_twice(plan, step)


def _unmet(
    plan: Plan, step: Step, column: str, needs: Sequence[Need], chosen: Sequence[int]
) -> Iterator[Remark]:
    seats = [need.candidates for need in needs for _ in range(need.amount)]
    if len(seats) == len(chosen) and _can_seat(seats, chosen):
        return
    has = listing(map(plan.name, chosen)) or "none"
    wanted = "; ".join(_in_words(plan, need) for need in needs)
    remedy = f"Give it {wanted}." if needs else "Clear the cell."
    yield plan.fault(
        step, f"does not have the {column.lower()}s that it needs: it has {has}.", remedy, column
    )


def _in_words(plan: Plan, need: Need) -> str:
    names = listing(map(plan.name, need.candidates), "or")
    return names if need.amount == 1 else f"{need.amount} of {names}"


def _can_seat(seats: Sequence[Sequence[int]], chosen: Sequence[int]) -> bool:
    """Whether each of the chosen can take a seat of their own: a matching, by augmenting paths."""
    sitting: dict[int, int] = {}

    def sits(resource: int, tried: set[int]) -> bool:
        for seat, candidates in enumerate(seats):
            if seat in tried or resource not in candidates:
                continue
            tried.add(seat)
            if seat not in sitting or sits(sitting[seat], tried):
                sitting[seat] = resource
                return True
        return False

    return all(sits(resource, set()) for resource in chosen)


def _taken_twice(plan: Plan, step: Step) -> Iterator[Remark]:
    taken = [step.machine, *step.operators, *step.tools]
    for resource in dict.fromkeys(taken):
        if taken.count(resource) > 1 and not plan.shop.resources[resource].is_unlimited:
            column = "Tool" if resource in step.tools else "Operator"
            yield plan.fault(step, f"takes {plan.name(resource)} twice.", "Choose another for one.", column)
