"""Optimal idle time for a given order, in two passes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.just_in_time import JustInTime
from xlsched.model.schedule import Schedule, back_to_back


class Found(NamedTuple):
    """An order, with a lower bound in ticks unless it is proven best."""

    order: Sequence[int]
    bound: int | None = None


def timed(problem: JustInTime, order: Sequence[int]) -> tuple[Schedule, int]:
    """The best timing of this order and its cost. Of the best, it has the least idle time."""
    if problem.choose_due:
        schedule = back_to_back(order, problem.times)
        return replace(schedule, due=schedule.ends[-1]), sum(problem.times) - problem.times[order[0]]
    earliness, tardiness = without_gaps(problem, order)
    if not problem.idle_allowed:
        return back_to_back(order, problem.times), earliness + tardiness
    _, cost = held_back(problem, order, 0)
    ends, _ = held_back(problem, order, cost - tardiness)
    return Schedule(order, [end - problem.times[job] for job, end in zip(order, ends)], ends), cost


def without_gaps(problem: JustInTime, order: Sequence[int]) -> tuple[int, int]:
    """Emax and Tmax when the machine never waits."""
    times, dues = problem.times, problem.dues
    end = earliness = tardiness = 0
    for job in order:
        end += times[job]
        due = dues[job]
        if due is not None:
            if due - end > earliness:
                earliness = due - end
            elif end - due > tardiness:
                tardiness = end - due
    return earliness, tardiness


def held_back(problem: JustInTime, order: Sequence[int], earliness: int) -> tuple[list[int], int]:
    """The ends and Tmax when no job may be more than `earliness` early."""
    times, dues = problem.times, problem.dues
    ends, end, tardiness = [], 0, 0
    for job in order:
        end += times[job]
        due = dues[job]
        if due is not None:
            if end < due - earliness:
                end = due - earliness
            elif end - due > tardiness:
                tardiness = end - due
        ends.append(end)
    return ends, tardiness
