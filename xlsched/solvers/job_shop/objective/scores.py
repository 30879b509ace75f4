"""The objective of given starts and ends, on an even grid of so many steps to a tick."""

from collections.abc import Iterator, Sequence

from xlsched.model.job_shop import Mark
from xlsched.model.numbers import Value, ratio
from xlsched.solvers.job_shop.instance import Instance


def _past(
    marks: Sequence[Mark | None], starts: Sequence[int], ends: Sequence[int], grid: int
) -> dict[int, int]:
    return {
        task: (ends if mark.at_finish else starts)[task] - mark.time * grid
        for task, mark in enumerate(marks)
        if mark
    }


def penalties(
    instance: Instance, starts: Sequence[int], ends: Sequence[int], grid: int = 1, *, early: bool = True
) -> Iterator[Value]:
    unit = grid * instance.problem.scale
    past_opening = _past(instance.opens, starts, ends, grid) if early else {}
    past_closing = _past(instance.closes, starts, ends, grid)
    for index, task in enumerate(instance.tasks):
        cost: Value = 0
        if (earliness := -past_opening.get(index, 0)) > 0:
            cost = task.early_cost.of(ratio(earliness, unit))
        if (lateness := past_closing.get(index, 0)) > 0:
            cost = max(cost, task.late_cost.of(ratio(lateness, unit)))
        yield task.base_cost + cost


def level_of(
    instance: Instance, starts: Sequence[int], ends: Sequence[int], grid: int = 1, *, early: bool = True
) -> Value:
    """In ticks for an objective that is a time, else in the user's units."""
    problem, tasks = instance.problem, instance.tasks
    if problem.has_penalties:
        own = list(penalties(instance, starts, ends, grid, early=early))
        return sum(own) if instance.is_sum else max(own)
    delays = _past(instance.on_time, starts, ends, grid)
    if not instance.is_sum:
        worst = max(delays.values(), default=0)
        return ratio(max(worst, 0) if problem.objective == "max tardiness" else worst, grid)
    late = {task: delay for task, delay in delays.items() if delay > 0}
    if problem.objective == "late jobs":
        return sum({tasks[task].job: tasks[task].weight for task in late}.values())
    return ratio(sum(tasks[task].weight * delay for task, delay in late.items()), grid * problem.scale)
