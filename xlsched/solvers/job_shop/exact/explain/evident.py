"""The conflicts that need no search: work that can never be done, and limits that a job misses on its own."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from xlsched.model.budget import Budget
from xlsched.model.messages import listing
from xlsched.model.schedule import Remark
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.lookups import change_over, clear_of_downtime
from xlsched.solvers.job_shop.timetable.soonest import soonest_times

MOST_REMARKS = 50


def evident(instance: Instance, unstaffed: Sequence[int], budget: Budget) -> list[Remark]:
    if unstaffed:
        return list(islice(_without_crew(instance, unstaffed), MOST_REMARKS))
    if not instance.has(Feature.PINS | Feature.DEADLINES | Feature.CALENDARS):
        return []
    return [*_on_their_own(instance, budget), *_between_pins(instance)][:MOST_REMARKS]


def _machines(instance: Instance, task: int) -> str:
    return listing(
        (instance.resources[each].name for mode in instance.tasks[task].modes for each in mode.machines), "or"
    )


def _without_crew(instance: Instance, unstaffed: Sequence[int]) -> Iterator[Remark]:
    """Once for all tasks that need the same."""
    lacking = {instance.stations[task]: task for task in reversed(unstaffed)}
    for task in sorted(lacking.values()):
        own, machines = instance.tasks[task], _machines(instance, task)
        needs = [*own.operators, *own.tools]
        helpers = listing(
            listing((instance.resources[each].name for each in need.candidates), "or") for need in needs
        )
        column, is_loaded = (
            "Operator" if own.operators else "Tool",
            instance.resources[own.modes[0].machines[0]].capacity,
        )
        able = {each for need in needs for each in need.candidates}
        is_limited = not any(instance.resources[each].is_unlimited for each in able)
        if not instance.has(Feature.CALENDARS) or (
            is_limited and len(able) < sum(need.amount for need in needs)
        ):
            text, remedy = (
                f"needs more at once than there are of {helpers}.",
                "Add some to Resources, or ask for fewer.",
            )
        elif is_loaded:
            text = f"cannot be done: no shift of {helpers} begins while {machines} is open and lasts for the load."
            remedy = "Set Attend to setup, or change their hours on the Calendar sheet."
        else:
            text = f"cannot be done: {machines} and {helpers} are never there together for long enough."
            remedy = f"Give them common hours on the Calendar sheet, or name another {column.lower()}."
        yield instance.problem.fault(instance.owners[task], text, remedy, column)


def _on_their_own(instance: Instance, budget: Budget) -> Iterator[Remark]:
    problem = instance.problem
    starts, ends = soonest_times(instance, budget)
    for task, deadline in enumerate(instance.deadlines):
        if any(ends[before] >= NEVER for before in instance.graph.predecessors[task]):
            continue
        if ends[task] >= NEVER:
            text = f"is never done: the working hours of {_machines(instance, task)} end too soon."
            yield problem.fault(instance.owners[task], text, "Add hours on the Calendar sheet.", "Machine")
        elif starts[task] > instance.pins.get(task, NEVER):
            yield _missed_pin(instance, task, ends)
        elif ends[task] > deadline:
            short = problem.length_text(ends[task] - deadline)
            text = f"cannot meet its hard deadline, {_why_late(instance, task)}: it ends at least {short} too late."
            yield problem.fault(
                instance.owners[task], text, "Move the deadline, or enter the date as Due.", "Hard deadline"
            )


def _missed_pin(instance: Instance, task: int, ends: list[int]) -> Remark:
    problem, pin, own = instance.problem, instance.pins[task], instance.tasks[task]
    blockers = [
        problem.label(instance.owners[each])
        for each in instance.graph.predecessors[task]
        if ends[each] + instance.tasks[each].wait > pin
    ]
    if blockers:
        reason, remedy = f"{listing(blockers)} cannot end by then", "Fix or remove the earlier work too."
    elif own.release > max(pin, 0) or (pin < 0 < own.release):
        reason, remedy = "its release is later", "Move one of the two."
    elif any(instance.resources[each].downtime for mode in own.modes for each in mode.machines):
        reason, remedy = (
            f"it would run into the downtime of {_machines(instance, task)}",
            "Move it, or the downtime.",
        )
    else:
        reason, remedy = f"{_machines(instance, task)} is closed then", "Move it into the working hours."
    return problem.fault(
        instance.owners[task], f"cannot keep its fixed start: {reason}.", remedy, "Fixed start"
    )


def _why_late(instance: Instance, task: int) -> str:
    if task in instance.pins:
        return "from its fixed start"
    lengths = {
        machine: mode.setup + mode.run for mode in instance.tasks[task].modes for machine in mode.machines
    }
    starts = {machine: instance.deadlines[task] - length for machine, length in lengths.items()}
    if all(
        clear_of_downtime(instance.lists, machine, start, lengths[machine]) > start
        for machine, start in starts.items()
    ):
        return f"because {_machines(instance, task)} is down at the time"
    return "even if it always goes first"


def _between_pins(instance: Instance) -> Iterator[Remark]:
    problem, times, pins = instance.problem, instance.shortest_times, []
    for task, start in instance.pins.items():
        first, *others = (each for mode in instance.tasks[task].modes for each in mode.machines)
        if (
            not others
            and not instance.resources[first].is_unlimited
            and instance.resources[first].capacity is None
        ):
            pins.append((first, start, start + times[task], task))
    for (machine, _, end, one), (other_machine, start, _, other) in pairwise(sorted(pins)):
        if machine != other_machine:
            continue
        gap = 0 if instance.tasks[other].operators else change_over(instance.lists, machine, one, other)
        both, name = (
            f"The fixed starts of {problem.label(one)} and {problem.label(other)}",
            instance.resources[machine].name,
        )
        if start < end:
            text = f"{both} overlap on {name}."
        elif (
            start < end + gap
            and (times[one] or times[other])
            and not _is_bridged(instance, machine, one, other, start - end)
        ):
            text = f"{both} leave no time for the change-over of {problem.length_text(gap)} on {name}."
        else:
            continue
        yield from (
            Remark("error", text, "Move one of the two.", each, "Fixed start") for each in (one, other)
        )


def _is_bridged(instance: Instance, machine: int, one: int, other: int, room: int) -> bool:
    """Whether some task fits between two, and so might spare their change-over."""
    return any(
        mode.setup + mode.run + change_over(instance.lists, machine, one, task) <= room
        for task, own in enumerate(instance.tasks)
        for mode in own.modes
        if task not in (one, other) and machine in mode.machines
    )
