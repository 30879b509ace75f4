"""A draft that follows a plan which may be old, partial, or of a slightly different shop."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.tables import seats_of
from xlsched.solvers.job_shop.timetable.draft import Draft


class Following(NamedTuple):
    """`rows` has the plan's row for each task that it knows."""

    draft: Draft
    rows: dict[int, int]


def following(instance: Instance, plan: Schedule, spare: Draft) -> Following:
    """What the plan lacks goes last, with the choices of the `spare` draft."""
    rows = dict(_rows_of_tasks(instance, plan))
    modes, resources, loads = list(spare.modes), list(spare.resources), list(range(instance.size))
    leaders: dict[object, int] = {}
    for task, row in rows.items():
        machine = plan.machines[row] if plan.machines else resources[task]
        for number, mode in enumerate(instance.tasks[task].modes):
            if machine in mode.machines:
                modes[task], resources[task] = instance.first_modes[task] + number, machine
        crew = [each for crews in (plan.operators, plan.tools) if crews for each in crews[row]]
        _seat(instance, task, crew, resources)
        if plan.batches and plan.batches[row]:
            loads[task] = leaders.setdefault((resources[task], plan.batches[row]), task)
    for task, pin in instance.pins.items():
        # Pins of one moment share a load if they can.
        loads[task] = leaders.setdefault((resources[task], pin, "pinned"), loads[task])
    moments = _moments(instance, {task: float(plan.starts[row]) for task, row in rows.items()})
    turns = {task: turn for turn, task in enumerate(spare.sequence)}
    keys = [
        (
            moment,
            _turn_at_a_moment(instance, task),
            rows.get(loads[task], turns[loads[task]]),
            rows.get(task, 0),
        )
        for task, moment in enumerate(moments)
    ]
    sequence = instance.graph.in_order_of(keys)
    return Following(Draft(sequence, modes, resources, loads if instance.problem.has_ovens else ()), rows)


def job_by_job(instance: Instance, order: Sequence[int]) -> list[int]:
    """All tasks of one job, and then those of the next; as far as links between jobs allow."""
    turns = {job: turn for turn, job in enumerate(order)}
    return instance.graph.in_order_of([(turns[job],) for job in instance.jobs])


def _waits_for_lots(instance: Instance, task: int) -> bool:
    return instance.tasks[task].modes[0].machines == (instance.nobody,)


def _turn_at_a_moment(instance: Instance, task: int) -> int:
    """Work of no time goes first. The wait for an operation's lots goes last, or it would split a load."""
    if _waits_for_lots(instance, task):
        return 2
    return int(instance.shortest_times[task] > 0)


def _rows_of_tasks(instance: Instance, plan: Schedule) -> Iterator[tuple[int, int]]:
    """Lots fill their operation's loads in turn."""
    rows: dict[int, list[int]] = {}
    for row in sorted(range(len(plan.starts)), key=plan.starts.__getitem__):
        rows.setdefault(plan.operations[row], []).append(row)
    tasks: dict[int, list[int]] = {}
    for task, owner in enumerate(instance.owners):
        if owner in rows and not _waits_for_lots(instance, task):
            tasks.setdefault(owner, []).append(task)
    for owner, lots in tasks.items():
        for row in rows[owner]:
            room = (plan.quantities and plan.quantities[row]) or math.inf
            # Only the last lot may be smaller than the others, and it can be in any load.
            if len(lots) > 1 and room % instance.tasks[lots[0]].pieces == instance.tasks[lots[-1]].pieces:
                lots.insert(0, lots.pop())
            while lots and room > 0:
                room -= instance.tasks[lots[0]].pieces
                yield lots.pop(0), row


def _seat(instance: Instance, task: int, crew: Sequence[int], resources: list[int]) -> None:
    """Gives the task those of the crew who can still do it."""
    seats = list(enumerate(seats_of(instance.tasks[task]), instance.first_seats[task]))
    unseated, chosen = list(crew), {}
    for seat, (_, pool) in sorted(seats, key=lambda each: len(each[1][1])):
        if (member := next((each for each in unseated if each in pool), None)) is not None:
            unseated.remove(member)
            chosen[seat] = member
    for seat, (_, pool) in seats:
        if seat not in chosen:
            taken = {
                each
                for each in (resources[task], *chosen.values())
                if not instance.resources[each].is_unlimited
            }
            chosen[seat] = next((each for each in (resources[seat], *pool) if each not in taken), -1)
    if -1 not in chosen.values():
        for seat, member in chosen.items():
            resources[seat] = member


def _moments(instance: Instance, starts: dict[int, float]) -> list[float]:
    """By task: when it comes in the list. New work comes last, unless other work waits for it."""
    moments = [starts.get(task, math.inf) for task in range(instance.size)]
    for task, own in enumerate(instance.tasks):
        if own.is_running:
            moments[task] = -math.inf
        elif task in instance.pins:
            moments[task] = instance.pins[task]
    for task in range(instance.size):
        if _waits_for_lots(instance, task):
            moments[task] = max(
                (moments[lot] for lot in instance.graph.predecessors[task]), default=-math.inf
            )
    for task in reversed(instance.graph.order):
        for before in instance.graph.predecessors[task]:
            if before not in starts and moments[task] > -math.inf:
                moments[before] = min(moments[before], moments[task])
    return moments
