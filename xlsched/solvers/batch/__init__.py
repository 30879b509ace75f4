"""One batch oven with job sizes (Husseinzadeh Kashan and Karimi): the least makespan, and its bounds."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlsched.model.batch import Batch
from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.model.outcome import ROW_ORDER
from xlsched.model.schedule import Schedule, Solution, bounded
from xlsched.solvers.batch.bounds import named_bounds
from xlsched.solvers.batch.first_fit import first_fit, next_fit
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.batch.pairing import best_pairs
from xlsched.solvers.batch.search import Search
from xlsched.solvers.orders import SPT, ranked


def solve(problem: Batch, budget: Budget) -> Solution:
    oven = Oven(problem.times, problem.sizes, problem.capacity)
    packing = first_fit(oven.sizes.tolist(), oven.capacity)
    with budget.limited(budget.remaining * (0.5 if problem.classic or problem.as_listed else 0.25)):
        bounds = named_bounds(oven, budget)
    bound = max(value for value in bounds.values() if value is not None)
    bounds["FFLPT"] = oven.makespan(packing)
    if problem.as_listed:
        schedule = _schedule(problem, next_fit(range(problem.size), problem.sizes, problem.capacity))
        bound = int(schedule.ends[-1])
    else:
        if bound < oven.makespan(packing):
            if not problem.classic:
                with budget.limited(budget.remaining - min(budget.remaining / 4, 2e-6 * oven.size)):
                    packing, bound = _search(problem, oven, bound, budget)
            elif (3 * oven.sizes > oven.capacity).all():
                packing = best_pairs(oven, budget) or packing
        schedule = _schedule(problem, _as_rows(oven, sorted(packing, key=min)))
    shown: dict[str, Value | None] = {
        name: None if value is None else problem.in_units(value) for name, value in bounds.items()
    }
    return replace(bounded(schedule, problem.in_units(schedule.ends[-1]), problem.in_units(bound)), bounds=shown)


def rules(problem: Batch) -> Iterator[tuple[str, Schedule]]:
    for name, order in ((ROW_ORDER, range(problem.size)), (SPT, ranked(problem.times))):
        yield name, _schedule(problem, next_fit(order, problem.sizes, problem.capacity))
    oven = Oven(problem.times, problem.sizes, problem.capacity)
    packing = first_fit(oven.sizes.tolist(), oven.capacity)
    yield "First fit, longest first (FFLPT)", _schedule(problem, _as_rows(oven, packing))


def _search(problem: Batch, oven: Oven, bound: int, budget: Budget) -> tuple[Packing, int]:
    """Jobs that fit with nothing, and those of size 0, add a constant; search the others."""
    solid = oven.only(oven.sizes > 0)
    core = solid.only(~solid.loners)
    aside = int(solid.times[solid.loners].sum() + oven.times[0] - solid.times[0])
    packing = [[job] for job in np.flatnonzero(solid.loners).tolist()]

    def report(makespan: int, least: int) -> None:
        budget.progress(problem.in_units(makespan + aside), problem.in_units(least + aside))

    if core.size:
        search = Search(core.in_lowest_terms(), bound - aside, budget, report)
        search.run()
        packing, bound = packing + _as_rows(core, search.packing), search.bound + aside
    else:
        bound = aside
    packing = sorted(_as_rows(solid, packing), key=min)
    packing[0] += np.flatnonzero(oven.sizes == 0).tolist()
    return packing, bound


def _as_rows(oven: Oven, packing: Packing) -> Packing:
    rows = oven.rows.tolist()
    return [[rows[job] for job in sorted(batch)] for batch in packing]


def _schedule(problem: Batch, packing: Packing) -> Schedule:
    jobs, starts, ends, numbers, now = [], [], [], [], 0
    for number, batch in enumerate(packing, 1):
        end = now + max([problem.times[job] for job in batch])
        jobs += batch
        starts += [now] * len(batch)
        ends += [end] * len(batch)
        numbers += [number] * len(batch)
        now = end
    return Schedule(jobs, starts, ends, batches=numbers)
