"""The columns that a job shop adds to its plan, and what its resources are busy with."""

from collections.abc import Iterator, Sequence

from xlsched.model.job_shop.entities import Mark
from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.job_shop.scoring import penalties
from xlsched.model.numbers import Exact, Value, ratio
from xlsched.model.problem import Detail, Usage


def details(plan: Plan) -> list[Detail]:
    every = (*_of_work(plan), *_of_limits(plan), *_of_costs(plan))
    return [detail for detail in every if any(value is not None for value in detail.values)]


def _of_work(plan: Plan) -> Iterator[Detail]:
    shop, steps, schedule = plan.shop, plan.steps, plan.schedule
    if schedule.batches:
        yield Detail("Batch", "number", [number or None for number in schedule.batches])
        yield Detail("Pieces", "number", [pieces or None for pieces in schedule.quantities or ()])
        sizes = [ratio(step.operation.size * step.pieces, shop.size_scale) for step in steps]
        yield Detail(
            "Room taken", "number", [size if step.load else None for step, size in zip(steps, sizes)]
        )
    yield Detail("Setup time", "work", [step.mode.setup or None for step in steps])
    yield Detail("Time", "work", [step.mode.run for step in steps])
    if shop.change_overs:
        yield Detail("Change-over", "work", [step.change_over for step in steps])
    yield Detail("Wait after", "duration", [step.operation.wait or None for step in steps])


def _of_limits(plan: Plan) -> Iterator[Detail]:
    def times(marks: Sequence[Mark | None], *, at_finish: bool) -> list[int | None]:
        return [mark.time if mark and mark.at_finish == at_finish else None for mark in marks]

    operations = [step.operation for step in plan.steps]
    yield Detail("Fixed start", "moment", [each.fixed_start for each in operations])
    yield Detail("Release", "moment", [each.release or None for each in operations])
    yield Detail("Start from", "moment", times([each.opens for each in operations], at_finish=False))
    yield Detail("Start by", "deadline", times([each.closes for each in operations], at_finish=False))
    yield Detail("Due", "deadline", times([each.due for each in operations], at_finish=True))
    yield Detail("Hard deadline", "deadline", [each.deadline for each in operations])


def _of_costs(plan: Plan) -> Iterator[Detail]:
    shop, steps = plan.shop, plan.steps
    if any(operation.weight != 1 for operation in shop.operations):
        yield Detail("Weight", "number", [step.operation.weight for step in steps])
    early, late = shop.deviations(plan.schedule)
    yield Detail("Early by", "duration", early)
    yield Detail("Late by", "duration", late)
    if shop.has_penalties:
        # An operation in several loads pays once, in its last row.
        paid: list[Value | None] = [None] * len(steps)
        for index, penalty in penalties(plan).items():
            paid[plan.by_operation[index][-1].row] = penalty
        yield Detail("Penalty", "number", paid)


def target_of(step: Step, mark: Mark | None) -> Exact | None:
    """The end at which the step would just meet the mark."""
    if mark is None:
        return None
    return mark.time + step.end - (step.finish if mark.at_finish else step.start)


def idle_before(plan: Plan) -> list[Exact]:
    """In the machine's working time. A load's idle time stands in its first row."""
    free: dict[int, Exact] = {}
    idle: list[Exact] = []
    for step in plan.steps:
        since = free.get(step.machine, 0)
        idle.append(max(0, plan.hours_of(step.machine).worked(since, step.start) - step.gap))
        free[step.machine] = max(since, step.end)
    return idle


def usage(plan: Plan) -> list[Usage]:
    """Of each resource that has a limit: its work, against its open time, from time 0 to the plan's end."""
    resources = plan.shop.resources
    busy: list[Exact] = [0] * len(resources)
    for step in plan.steps:
        if step.leads:
            busy[step.machine] += step.gap + _work_left(plan, step)
    for hold in plan.holds() if plan.schedule.operators or plan.schedule.tools else ():
        if hold.role != "Machine":
            busy[hold.resource] += hold.share * plan.hours_of(hold.resource).worked(
                max(0, hold.since), hold.to
            )
    last = max(plan.schedule.ends)
    return [
        Usage(resource.name, busy[index], plan.usable_hours(index).worked(0, last))
        for index, resource in enumerate(resources)
        if not resource.is_unlimited
    ]


def _work_left(plan: Plan, step: Step) -> Exact:
    """From time 0."""
    if step.start >= 0:
        return step.setup + step.run
    setup = plan.setup_hours(step).worked(0, step.setup_end)
    return setup + plan.run_hours(step).worked(max(0, step.setup_end), step.end)
