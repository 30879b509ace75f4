"""What comes into stock and what leaves it, in a plan."""

from typing import NamedTuple

from xlsched.model.job_shop.entities import Arrival
from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.numbers import Exact


class Movement(NamedTuple):
    """Of a `step`, or an `arrival`. What is taken is negative."""

    time: Exact
    amount: Exact
    step: Step | None = None
    arrival: Arrival | None = None


def movements_of(plan: Plan, slack: Exact = 0) -> list[list[Movement]]:
    """By item, in the order of time. What comes at a moment, or at most `slack` later, can be taken then.

    An operation in several loads takes with its first, and gives with its last.
    """
    movements = [
        [Movement(each.time, each.amount, None, each) for each in item.arrivals] for item in plan.shop.items
    ]
    for steps in plan.by_operation.values() if movements else ():
        first = steps[0]
        for take in first.operation.takes:
            movements[take.item].append(Movement(first.start, -take.amount, first))
        for give in first.operation.gives:
            last = max(steps, key=lambda step: step.end)
            movements[give.item].append(Movement(last.end + last.operation.wait, give.amount, last))
    for own in movements:
        own.sort(key=lambda each: (each.time + slack, 1) if each.amount < 0 else (each.time, 0))
    return movements
