"""Batch ovens with job sizes (Husseinzadeh Kashan and Karimi): the least makespan, and its bounds.

A set-up time lengthens every batch alike, and families share no batch. So each family is packed by
itself for the least total time, and then the batches are shared out among the ovens.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from xlsched.model.batch import Batch
from xlsched.model.budget import Budget
from xlsched.model.measures import ROW_ORDER, TITLES, Rule
from xlsched.model.numbers import Value, ratio
from xlsched.model.schedule import Schedule, Solution, bounded
from xlsched.solvers.batch import sharing
from xlsched.solvers.batch.family import Family
from xlsched.solvers.batch.first_fit import first_fit, next_fit
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.orders import ranked


def solve(problem: Batch, budget: Budget) -> Solution:
    with budget.limited(budget.remaining * (0.5 if problem.classic or problem.as_listed else 0.25)):
        families = [Family(oven, budget) for oven in _by_family(problem)]
    bounds = _named_bounds(problem, families)
    if problem.as_listed:
        packing = next_fit(problem, range(problem.size))
        shares = sharing.balanced(_lengths(problem, packing), problem.ovens, budget)
    else:
        rows = sum(len(family.packing) + family.oven.size for family in families)
        # Turning a model's answer into batches, and those into rows, goes piece by piece.
        rows += sum(problem.quantities or ())
        with budget.limited(budget.remaining - min(budget.remaining / 4, 2e-6 * rows)):
            with budget.limited(budget.remaining * (1 if problem.ovens == 1 else 0.6)):
                _pack(problem, families, budget)
            packing, shares = _share_out(problem, families, budget)
    schedule = _schedule(problem, packing, shares.ovens)
    return replace(
        bounded(schedule, problem.in_units(shares.makespan), problem.in_units(shares.bound)), bounds=bounds
    )


def paper_bounds(problem: Batch, budget: Budget) -> dict[str, Value | None]:
    """LB1 to LB3 alone."""
    bounds = _named_bounds(problem, [Family(oven, budget) for oven in _by_family(problem)])
    return {name: value for name, value in bounds.items() if name.startswith("LB")}


def rules(problem: Batch) -> Iterator[tuple[str, Schedule]]:
    for name, order in ((ROW_ORDER, range(problem.size)), (TITLES[Rule.SPT], ranked(problem.times))):
        packing = next_fit(problem, order)
        shares = sharing.first_free(_lengths(problem, packing), problem.ovens, longest_first=False)
        yield name, _schedule(problem, packing, shares.ovens)
    packing = [batch for oven in _by_family(problem) for batch in oven.as_rows(first_fit(oven))]
    shares = sharing.first_free(_lengths(problem, packing), problem.ovens)
    yield "First fit, longest first (FFLPT)", _schedule(problem, packing, shares.ovens)


def _oven(problem: Batch, jobs: Sequence[int]) -> Oven:
    """For these jobs, with the set-up in their times. Its `rows` are the problem's."""
    counts = [problem.quantities[job] for job in jobs] if problem.quantities else None
    times = [problem.times[job] + problem.setup for job in jobs]
    oven = Oven(times, [problem.sizes[job] for job in jobs], problem.capacity, counts)
    oven.rows = np.asarray(jobs)[oven.rows]
    return oven


def _by_family(problem: Batch) -> list[Oven]:
    members: dict[str | None, list[int]] = {}
    for job in range(problem.size):
        members.setdefault(problem.families[job] if problem.families else None, []).append(job)
    return [_oven(problem, jobs) for jobs in members.values()]


def _lengths(problem: Batch, packing: Packing) -> list[int]:
    return [max(map(problem.times.__getitem__, batch)) + problem.setup for batch in packing]


def _batches(families: Sequence[Family]) -> Packing:
    return [batch for family in families for batch in family.oven.as_rows(sorted(family.packing, key=min))]


def _named_bounds(problem: Batch, families: Sequence[Family]) -> dict[str, Value | None]:
    bounds: dict[str, Value | None] = dict.fromkeys(families[0].named)
    for name in bounds:
        parts = [part for family in families if (part := family.named[name]) is not None]
        if len(parts) == len(families):
            bounds[name] = problem.in_units(
                max(ratio(sum(parts), problem.ovens), max(problem.times) + problem.setup)
            )
    lengths = [
        length
        for each in families
        for length in each.oven.times[[min(batch) for batch in each.packing]].tolist()
    ]
    bounds["FFLPT"] = problem.in_units(sharing.first_free(lengths, problem.ovens).makespan)
    return bounds


def _pack(problem: Batch, families: Sequence[Family], budget: Budget) -> None:
    def report() -> None:
        time, bound = (sum(values) for values in zip(*((family.time, family.bound) for family in families)))
        if problem.ovens == 1:
            budget.progress(problem.in_units(time), problem.in_units(bound))

    # The small ones first: they leave the time that they do not need to the others.
    waiting = sorted(
        (family for family in families if family.bound < family.time), key=lambda each: each.oven.size
    )
    for done, family in enumerate(waiting):
        with budget.limited(budget.remaining / (len(waiting) - done)):
            if problem.classic:
                family.match(budget)
            elif not budget.spent():
                family.search(budget, report)


def _share_out(problem: Batch, families: Sequence[Family], budget: Budget) -> tuple[Packing, sharing.Shares]:
    packing, count = _batches(families), problem.ovens
    lengths = _lengths(problem, packing)
    bound = sharing.even_share(
        sum(each.bound for each in families), [time + problem.setup for time in problem.times], count
    )
    if count == 1 or problem.classic:
        return packing, sharing.first_free(lengths, count)._replace(bound=bound)
    is_small = sum(map(len, packing)) <= sharing.REPACKED_PIECES
    with budget.limited(budget.remaining / (3 if is_small else 1)):
        shares = sharing.balanced(lengths, count, budget)._replace(bound=bound)
    if is_small and bound < shares.makespan and not budget.spent():
        oven = _oven(problem, range(problem.size))
        pieces, positions = oven.piecewise(), np.argsort(oven.rows)
        kinds = [problem.families[job] for job in oven.rows[pieces.rows]] if problem.families else []
        start = oven.by_piece([positions[batch].tolist() for batch in packing])
        found, shares = sharing.repacked(pieces, kinds, start, shares, count, budget)
        packing = oven.as_rows(pieces.as_rows(found))
    return packing, shares


def _schedule(problem: Batch, packing: Packing, ovens: Sequence[int]) -> Schedule:
    free, runs = [0] * problem.ovens, []
    for index, (length, oven) in enumerate(zip(_lengths(problem, packing), ovens)):
        runs.append((free[oven] + problem.setup, free[oven] + length, index, oven))
        free[oven] += length
    jobs, pieces, rows = list[int](), list[int](), list[tuple[int, int, int, int]]()
    for number, (start, end, index, oven) in enumerate(sorted(runs), 1):
        members = packing[index]
        if problem.quantities:
            counts = Counter(members)
            members = list(counts)
            pieces += counts.values()
        jobs += members
        rows += [(start, end, index + 1 if problem.as_listed else number, oven)] * len(members)
    starts, ends, numbers, machines = zip(*rows)
    return Schedule(jobs, starts, ends, numbers, machines=machines, quantities=pieces or None)
