"""The one order of the jobs that a draft's machines all keep, if there is one."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.timetable.draft import Draft


def job_order(instance: Instance, draft: Draft) -> list[int] | None:
    """By the draft's list. The tasks of one load may come in any order."""
    earlier: dict[int, set[int]] = {instance.jobs[task]: set() for task in draft.sequence}
    turns: dict[int, list[tuple[int, set[int]]]] = {}
    for task in draft.sequence:
        machine, load = draft.resources[task], draft.loads[task] if len(draft.loads) else task
        if instance.resources[machine].is_unlimited:
            continue
        own = turns.setdefault(machine, [(-1, set())])
        if own[-1][0] != load or instance.resources[machine].capacity is None:
            own.append((load, set()))
        own[-1][1].add(instance.jobs[task])
    for own in turns.values():
        for (_, before), (_, after) in pairwise(own):
            for job in after:
                earlier[job] |= before - (after if job in before else set())
    try:
        return list(TopologicalSorter(earlier).static_order())
    except CycleError:
        return None


def as_they_begin(instance: Instance, draft: Draft) -> list[int]:
    """An order of the jobs for any draft."""
    return list(dict.fromkeys(instance.jobs[task] for task in draft.sequence))
