"""Few jobs of many pieces: how often to run each kind of load, by column generation on GLOP.

The size of this model does not depend on the quantities (Gilmore and Gomory). Its bound is Farley's,
which holds for any prices, and so whenever the search stops.
"""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.compiled import Array

MOST_JOBS = 400
MOST_CELLS = 40_000_000


def rounded_down(oven: Oven, budget: Budget) -> tuple[int, Packing, Oven]:
    """A lower bound, the whole batches of the relaxation, and an oven with the pieces that they leave."""
    bound, runs = _relaxation(oven, budget) if oven.size <= MOST_JOBS else (0, [])
    left, whole = oven.counts.tolist(), Packing()
    for load, share in runs:
        times = min(int(share + 1e-6), *(left[job] // pieces for job, pieces in load.items()))
        whole += [list(load.elements()) for _ in range(times)]
        for job, pieces in load.items():
            left[job] -= times * pieces
    return bound, whole, Oven(oven.times, oven.sizes, oven.capacity, left).only(np.array(left) > 0)


def _relaxation(oven: Oven, budget: Budget) -> tuple[int, list[tuple[Counter[int], float]]]:
    pywraplp = budget.load("ortools.linear_solver.pywraplp")
    fitting = np.minimum(oven.counts, oven.capacity // oven.sizes).tolist()
    # Shortest job first, in bundles of 1, 2, 4, ... pieces, which add up to any number.
    bundles = [(job, pieces) for job in reversed(range(oven.size)) for pieces in _doubling(fitting[job])]
    if len(bundles) * oven.capacity > MOST_CELLS:
        return 0, []
    solver = pywraplp.Solver.CreateSolver("GLOP")
    demands = [solver.Constraint(count, solver.infinity()) for count in oven.counts.tolist()]
    columns, fresh, bound, runs = [], [Counter({job: most}) for job, most in enumerate(fitting)], 0.0, []
    while fresh and not budget.spent():
        for load in fresh:
            columns.append((load, solver.NumVar(0, solver.infinity(), "")))
            solver.Objective().SetCoefficient(columns[-1][1], float(oven.times[min(load)]))
            for job, pieces in load.items():
                demands[job].SetCoefficient(columns[-1][1], pieces)
        if solver.Solve() != solver.OPTIMAL:
            break
        runs = [(load, variable.solution_value()) for load, variable in columns]
        worth = np.maximum([demand.dual_value() for demand in demands], 0) * (oven.times > 0)
        excess, fresh = _best_loads(oven, bundles, worth)
        bound = max(bound, float(worth @ oven.counts) / excess)
        budget.charge(1e-3 + 2e-9 * len(bundles) * oven.capacity + 1e-7 * len(columns) * oven.size)
    return math.ceil(bound * (1 - 1e-11) - 1e-6), [run for run in runs if run[1] > 0.5]


def _doubling(total: int) -> Iterator[int]:
    pieces = 1
    while total:
        yield min(pieces, total)
        total, pieces = total - min(pieces, total), 2 * pieces


def _best_loads(oven: Oven, bundles: list[tuple[int, int]], worth: Array) -> tuple[float, list[Counter[int]]]:
    """The most that any load is worth for its time (1 at least), and loads that are worth more than it."""
    best, sizes = np.zeros(oven.capacity + 1), oven.sizes.tolist()
    taken, ratios = np.zeros((len(bundles), oven.capacity + 1), dtype=bool), {}
    for index, (job, pieces) in enumerate(bundles):
        if worth[job] > 0:
            size = pieces * sizes[job]
            offer = best[:-size] + pieces * worth[job]
            taken[index, size:] = offer > best[size:]
            np.maximum(best[size:], offer, out=best[size:])
            ratios[job] = (float(best[-1] / oven.times[job]), index)
    loads = []
    for ratio, last in sorted(ratios.values(), reverse=True)[:20]:
        load, room = Counter[int](), oven.capacity
        for index in range(last, -1, -1):
            if taken[index, room]:
                job, pieces = bundles[index]
                load[job] += pieces
                room -= pieces * sizes[job]
        if ratio > 1 + 1e-7 and load not in loads:
            loads.append(load)
    return max([1.0, *(ratio for ratio, _ in ratios.values())]), loads
