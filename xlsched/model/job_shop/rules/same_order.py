"""With `Same order`, there is one order of the jobs that every machine keeps."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.messages import listing
from xlsched.model.numbers import apart
from xlsched.model.schedule import Remark


class Gap(NamedTuple):
    """It follows one turn of a machine. It stands between two sets of jobs, which spares an arc for each pair."""

    machine: int
    turn: int
    part: int


def broken(plan: Plan) -> Iterator[Remark]:
    if not plan.shop.same_order:
        return
    turns, order = _turns(plan), TopologicalSorter[str | Gap]()
    for machine, own in turns.items():
        for number, (earlier, later) in enumerate(pairwise(own)):
            before, after = ({step.operation.job: None for step in turn} for turn in (earlier, later))
            # A job that is in both loads comes after the first one's others, and before the second one's.
            both = [job for job in before if job in after]
            layers = [
                [job for job in before if job not in after],
                both,
                [job for job in after if job not in before],
            ]
            for part, (first, second) in enumerate(pairwise(filter(None, layers))):
                order.add(Gap(machine, number, part), *first)
                for job in second:
                    order.add(job, Gap(machine, number, part))
    try:
        order.prepare()
    except CycleError as error:
        yield _circle(plan, turns, error.args[1])


def _turns(plan: Plan) -> dict[int, list[list[Step]]]:
    """By machine. Steps with the same times, as in a load, take one turn."""
    turns: dict[int, list[list[Step]]] = defaultdict(list)
    for step in plan.in_time_order:
        if plan.shop.resources[step.machine].is_unlimited:
            continue
        own = turns[step.machine]
        if own and max(apart(own[-1][0].start, step.start), apart(own[-1][0].end, step.end)) <= plan.slack:
            own[-1].append(step)
        else:
            own.append([step])
    return turns


def _circle(plan: Plan, turns: dict[int, list[list[Step]]], circle: list[str | Gap]) -> Remark:
    """Each node of the circle comes before the next, and its last is its first again."""
    claims: list[tuple[str, str, Gap]] = []
    for before, gap, after in zip(circle, circle[1:], [*circle[2:], circle[1]]):
        if isinstance(gap, Gap):
            is_same_machine = claims and claims[-1][2].machine == gap.machine
            claims.append((claims.pop()[0] if is_same_machine else str(before), str(after), gap))
    _, job, last = claims[-1]
    step = next(step for step in turns[last.machine][last.turn + 1] if step.operation.job == job)
    said = (f"{plan.name(gap.machine)} takes {before} before {after}" for before, after, gap in claims)
    return plan.fault(
        step, f"breaks the Same order: {listing(said, 'but', 4)}.", "Give the jobs one order on all machines."
    )
