"""A fixed start that lies outside working hours counts from the next opening."""

from dataclasses import replace

from xlsched.model.job_shop import JobShop, Operation
from xlsched.model.job_shop.hours import FOREVER, Hours
from xlsched.model.numbers import plain
from xlsched.schema.job_shop.operations import Operations

MOST_ROUNDS = 50


def with_pins_in_hours(operations: Operations, problem: JobShop) -> JobShop:
    """On a clock of working time, a date in a break is that opening already."""
    clock, moved = operations.table.sheet.clock, {}
    if not (clock and clock.is_elapsed):
        return problem
    for index, operation in enumerate(problem.operations):
        pin = operation.fixed_start
        if (
            pin is not None
            and pin >= 0
            and pin < (opening := _next_opening(problem, operation, pin)) < FOREVER
        ):
            moved[index] = operation._replace(fixed_start=opening)
            moment = clock.moment(plain(opening, problem.scale))
            text = f"Fixed start lies outside working hours, so the work begins at {moment:%Y-%m-%d %H:%M}."
            operations.say(
                "warning", "Fixed start", index, text, "If it should not, correct it or the Calendar."
            )
    if not moved:
        return problem
    return replace(
        problem, operations=[moved.get(index, each) for index, each in enumerate(problem.operations)]
    )


def _next_opening(problem: JobShop, operation: Operation, moment: int) -> int:
    """When one of its machines is open, and someone is there for each of its needs."""
    is_attended = operation.attention or all(mode.setup for mode in operation.modes)
    pools = [[machine for mode in operation.modes for machine in mode.machines]]
    pools += [
        list(need.candidates) for need in (*(operation.operators if is_attended else ()), *operation.tools)
    ]
    hours = [[Hours([problem.resources[each].calendar]) for each in pool] for pool in pools if pool]
    for _ in range(MOST_ROUNDS):
        opening = int(max(min(each.next_opening(moment) for each in pool) for pool in hours))
        if opening in (moment, FOREVER):
            return opening
        moment = opening
    return FOREVER
