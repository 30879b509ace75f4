"""What a plan costs, by each objective."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlsched.model.job_shop.costs import Goal
from xlsched.model.job_shop.entities import Mark, Operation
from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.numbers import Exact, Value, ratio


class Extent(NamedTuple):
    """An operation from its first start to its last finish."""

    operation: Operation
    start: Exact
    finish: Exact

    def past(self, mark: Mark) -> Exact:
        return (self.finish if mark.at_finish else self.start) - mark.time


def extent_of(steps: Sequence[Step]) -> Extent:
    first = steps[0]
    finish = first.finish if len(steps) == 1 else max(step.finish for step in steps)
    return Extent(first.operation, first.start, finish)


def penalty(extent: Extent, scale: int) -> Value:
    operation = extent.operation
    worst: Value = 0
    if operation.opens and (early := -extent.past(operation.opens)) > 0:
        worst = operation.early_cost.of(ratio(early, scale))
    if operation.closes and (late := extent.past(operation.closes)) > 0:
        worst = max(worst, operation.late_cost.of(ratio(late, scale)))
    return operation.base_cost + worst


def penalties(plan: Plan) -> dict[int, Value]:
    """By operation."""
    return {index: penalty(extent_of(steps), plan.shop.scale) for index, steps in plan.by_operation.items()}


def _delays(plan: Plan) -> Iterator[tuple[Operation, Exact]]:
    for steps in plan.by_operation.values():
        if due := steps[0].operation.due:
            yield steps[0].operation, extent_of(steps).past(due)


def _completions(plan: Plan) -> Iterator[tuple[Operation, Exact]]:
    """Work that was done before time 0 counts as done then."""
    for steps in plan.by_operation.values():
        if steps[0].operation.ends_order:
            yield steps[0].operation, max(0, extent_of(steps).finish)


def _lead_time(plan: Plan) -> Exact:
    by_job: dict[str, list[Step]] = {}
    for step in plan.in_time_order:
        by_job.setdefault(step.operation.job, []).append(step)
    return sum(max(step.finish for step in steps) - steps[0].start for steps in by_job.values())


def score(plan: Plan, goal: Goal) -> Value:
    shop = plan.shop
    match goal:
        case "change-overs":
            return shop.in_units(sum(step.change_over for step in plan.steps if step.leads))
        case "lead time":
            return shop.in_units(_lead_time(plan))
        case "earliness":
            return shop.in_units(sum(-delay for _, delay in _delays(plan) if delay < 0))
        case "makespan":
            return shop.in_units(max(step.finish for step in plan.steps))
        case "max lateness":
            return shop.in_units(max((delay for _, delay in _delays(plan)), default=0))
        case "max tardiness":
            return shop.in_units(max([0, *(delay for _, delay in _delays(plan))]))
        case "weighted tardiness":
            return shop.in_units(sum(each.weight * delay for each, delay in _delays(plan) if delay > 0))
        case "late jobs":
            return sum({each.job: each.weight for each, delay in _delays(plan) if delay > 0}.values())
        case "max penalty":
            return max(penalties(plan).values())
        case "total penalty":
            return sum(penalties(plan).values())
        case "total completion":
            return shop.in_units(sum(finish for _, finish in _completions(plan)))
        case "weighted completion":
            return shop.in_units(sum(each.weight * finish for each, finish in _completions(plan)))
