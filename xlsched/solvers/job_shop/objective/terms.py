"""What each task may do, and what it costs, as kernels read it. Times are grid steps."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from xlsched.model.job_shop import Cost, Mark
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.objective.penalty_levels import curve
from xlsched.solvers.job_shop.objective.windows import Windows
from xlsched.solvers.records import Index, Record


class Term(Record):
    """By task. Being after `due` costs, and so does being before `wanted`. `fee` is paid once by a late `job`."""

    earliest: int
    earliest_end: int
    latest: int
    latest_end: int
    due: int
    wanted: int
    is_due_at_end: bool
    is_wanted_at_end: bool
    job: Index
    base: float
    rate: float
    power: float
    fee: float
    early_rate: float
    early_power: float


def terms_of(instance: Instance, windows: Windows) -> Array:
    problem, tasks, grid = instance.problem, instance.tasks, windows.grid
    dues = instance.on_time
    if problem.has_penalties:
        dues = [None if task.late_cost.is_free else mark for task, mark in zip(tasks, instance.closes)]
    terms = Term.table(
        instance.size,
        earliest=windows.earliest,
        earliest_end=windows.earliest_ends,
        latest=windows.latest,
        latest_end=windows.latest_ends,
        due=_times(dues, grid, NEVER),
        wanted=_times(instance.opens, grid, -NEVER),
        is_due_at_end=[not mark or mark.at_finish for mark in dues],
        is_wanted_at_end=[not mark or mark.at_finish for mark in instance.opens],
        job=instance.jobs,
        rate=1.0,
        power=1.0,
    )
    _drop_implied(instance, terms, is_makespan=problem.objective == "makespan")
    _set_prices(instance, terms, grid)
    return terms


def _times(marks: Sequence[Mark | None], grid: int, missing: int) -> list[int]:
    return [mark.time * grid if mark else missing for mark in marks]


def _drop_implied(instance: Instance, terms: Array, *, is_makespan: bool) -> None:
    """A limit that a successor's implies would only slow the search down."""
    link_rows: Array = instance.arrays.links
    tasks: Array = instance.arrays.tasks
    links = link_rows["task"][: len(link_rows) // 2]
    successors = np.arange(instance.size).repeat(tasks["stop_link"] - tasks["first_link"])
    implied = np.full(instance.size, NEVER)
    np.minimum.at(implied, links, terms["latest_end"][successors])
    terms["latest_end"][terms["latest_end"] >= implied] = NEVER
    if is_makespan:
        terms["due"][links] = NEVER


def _set_prices(instance: Instance, terms: Array, grid: int) -> None:
    problem, tasks = instance.problem, instance.tasks
    unit, typical = problem.scale * grid, instance.typical_time / problem.scale

    def per_step(cost: Cost) -> tuple[float, float]:
        """A function counts as the power that it resembles."""
        if not cost.function:
            return float(cost.rate) / float(unit) ** float(cost.power), float(cost.power)
        near, far = curve(cost, typical), curve(cost, 8 * typical)
        power = min(4.0, max(0.2, math.log(far / near, 8))) if far > near > 0 else 1.0
        return far / (8 * typical * unit) ** power, power

    def columns(costs: list[Cost]) -> Array:
        known = {cost: per_step(cost) for cost in set(costs)}
        return np.array([known[cost] for cost in costs]).T

    if instance.has_early_costs:
        terms["early_rate"], terms["early_power"] = columns([task.early_cost for task in tasks])
    weights = np.array([task.weight for task in tasks], dtype=float)
    if problem.has_penalties:
        terms["rate"], terms["power"] = columns([task.late_cost for task in tasks])
        terms["base"] = [task.base_cost for task in tasks]
    elif problem.objective == "late jobs":
        terms["rate"], terms["fee"] = 0.0, weights
    elif instance.is_sum:
        terms["rate"] = weights / unit


def watched_in(terms: Array) -> Array:
    """The tasks that have a cost or a limit, job by job."""
    is_limited = np.minimum(terms["latest"], terms["latest_end"]) < NEVER
    is_priced = (terms["due"] < NEVER) | (terms["wanted"] > -NEVER) | (terms["base"] > 0)
    watched = np.flatnonzero(is_limited | is_priced)
    return watched[np.argsort(terms["job"][watched], kind="stable")].astype(np.uint32)
