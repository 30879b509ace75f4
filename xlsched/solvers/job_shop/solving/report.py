"""A plan of tasks as a schedule of the problem's operations."""

from collections.abc import Sequence
from dataclasses import replace

from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.objective.valuation import Plan


def schedule_of(instance: Instance, plan: Plan) -> Schedule:
    starts, ends, machines = plan.starts, plan.ends, plan.draft.resources
    # The sort is stable, so the list settles ties between tasks of no length.
    rows = sorted(plan.draft.sequence, key=lambda task: 2 * starts[task] + (ends[task] > starts[task]))
    pieces: dict[int, int] = {}
    if instance.size > instance.problem.size:
        pieces = _merged_lots(instance, plan, rows)
        rows = [task for task in rows if task in pieces]
    in_ticks = plan.limits.in_ticks
    is_whole = plan.limits.grid == 1
    schedule = Schedule(
        [instance.owners[task] for task in rows],
        [starts[task] if is_whole else in_ticks(starts[task]) for task in rows],
        [ends[task] if is_whole else in_ticks(ends[task]) for task in rows],
        machines=[machines[task] for task in rows],
        batches=_batches(instance, plan, rows) if instance.problem.has_ovens else None,
        quantities=[pieces[task] for task in rows] if pieces else None,
    )
    return _with_crews(schedule, instance, plan, rows) if instance.has(Feature.HELPERS) else schedule


def _with_crews(schedule: Schedule, instance: Instance, plan: Plan, rows: list[int]) -> Schedule:
    """A crew lists its people first, and then its tools."""
    crews = [_crew(instance, plan, task) for task in rows]
    people = [sum(need.amount for need in instance.tasks[task].operators) for task in rows]
    operators = [crew[:count] for crew, count in zip(crews, people)]
    tools = [crew[count:] for crew, count in zip(crews, people)]
    return replace(
        schedule, operators=operators if any(operators) else None, tools=tools if any(tools) else None
    )


def _crew(instance: Instance, plan: Plan, task: int) -> tuple[int, ...]:
    """Its people, and then its tools."""
    return tuple(plan.draft.resources[instance.first_seats[task] : instance.first_seats[task + 1]])


def _merged_lots(instance: Instance, plan: Plan, rows: Sequence[int]) -> dict[int, int]:
    """The tasks that get a row, with their pieces if they are lots. Lots of one load share a row."""
    pieces: dict[int, int] = {}
    firsts: dict[tuple[object, ...], int] = {}
    for task in rows:
        if plan.draft.resources[task] == instance.nobody:
            continue
        if task >= instance.problem.size:
            first = firsts.setdefault(
                (instance.owners[task], plan.draft.loads[task], _crew(instance, plan, task)), task
            )
            pieces[first] = pieces.get(first, 0) + instance.tasks[task].pieces
        else:
            pieces[task] = 0
    return pieces


def _batches(instance: Instance, plan: Plan, rows: Sequence[int]) -> list[int]:
    """Loads are numbered from 1, as they start."""
    numbers: dict[int, int] = {}
    batches = []
    for task in rows:
        is_loaded = instance.resources[plan.draft.resources[task]].capacity is not None
        batches.append(numbers.setdefault(plan.draft.loads[task], len(numbers) + 1) if is_loaded else 0)
    return batches
