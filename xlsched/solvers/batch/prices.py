"""A bound from the linear relaxation over all possible batches, by column generation on GLOP.

The bound is Lagrangian: it is computed from a price for each job, and holds for any prices. So it is
true whenever the search stops, and does not rest on GLOP's tolerances.
"""

import math
import random
from typing import Any, NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.compiled import Array

MOST_JOBS = 2_500
FINEST_CAPACITY = 2_000
"""A larger capacity is scaled down, rounding sizes down. That only allows more batches."""

SMOOTHING = 0.8
REPRICINGS = 4


class Prices(NamedTuple):
    """What each job is worth, what opening a batch costs with it as leader, and the bound they give."""

    worth: Array
    opening: Array
    constant: float
    bound: float = -math.inf

    @property
    def whole_bound(self) -> int:
        return math.ceil(self.bound - 1e-9 * abs(self.bound) - 1e-6)


class Relaxation:
    def __init__(self, oven: Oven, least: Array, packing: Packing, budget: Budget) -> None:
        self._oven, self._budget = oven, budget
        unit = coarse_unit(oven)
        # Dives need batches that really fit, so where scaling loses anything they round sizes up.
        self._sizes, self._capacity = oven.sizes // unit, oven.capacity // unit
        self._safe_sizes = np.minimum(-(-oven.sizes // unit), self._capacity)
        self._master = _Master(oven, least, budget)
        self._master.add(packing)
        self._rng = random.Random(budget.seed)

    def restrict(self, least: Array, most: Array) -> None:
        """To plans with so many batches at each level."""
        self._master.restrict(least, most)

    @property
    def totals(self) -> Array:
        """The batches at each level in the last solution, which may be fractions."""
        return self._master.last_totals

    def best_prices(self, makespan: int, start: Prices | None = None) -> Prices:
        """It stops once they rule out anything below `makespan`."""
        oven, master = self._oven, self._master
        by_volume = Prices(oven.times * (oven.sizes / oven.capacity), 1.0 * oven.times, 0.0)
        best, batches = self._priced(start or by_volume, self._sizes)
        smoothing = SMOOTHING
        while best.whole_bound < makespan and not self._budget.spent():
            if master.add(batches) or master.duals is None:
                smoothing = SMOOTHING
                if not master.solve(self._budget):
                    break
            elif smoothing == 0:
                break
            else:
                smoothing = max(0.0, smoothing - 0.2)
            assert master.duals
            if best.whole_bound >= master.duals.bound - 1e-6:
                break
            # Prices between the best so far and the master's own converge much faster (Wentges).
            mixed = Prices(*(smoothing * old + (1 - smoothing) * new for old, new in zip(best, master.duals)))
            prices, batches = self._priced(mixed, self._sizes)
            best = max(best, prices, key=lambda each: each.bound)
        return best

    def dive(self, makespan: int) -> Packing | None:
        """Fix the batches that the relaxation uses most, solve it again, and so on, to beat `makespan`."""
        master, budget = self._master, self._budget
        packing: Packing = []
        unplaced = np.ones(self._oven.size, dtype=bool)
        master.release()
        while unplaced.any():
            for _ in range(REPRICINGS):
                if budget.spent() or not master.solve(budget) or not master.duals:
                    return None
                prices = master.duals._replace(worth=master.duals.worth * unplaced)
                batches = self._priced(prices, self._safe_sizes)[1]
                if not master.add([each for each in batches if unplaced[each[0]]]):
                    break
            if not master.solve(budget) or not master.duals or master.duals.bound > makespan - 1 + 1e-6:
                return None
            used = sorted(master.used(), key=lambda entry: -entry[0] * (1 + self._rng.random() / 4))
            count = len(packing)
            for share, batch in used:
                jobs = [job for job in batch if unplaced[job]]
                if jobs and (len(packing) == count or (share > 0.999 and len(jobs) == len(batch))):
                    master.fix(batch)
                    packing.append(jobs)
                    unplaced[jobs] = False
            if len(packing) == count:
                return None
        return packing

    def _priced(self, prices: Prices, sizes: Array) -> tuple[Prices, Packing]:
        self._budget.charge(len(sizes) * (1e-5 + 2e-9 * self._capacity))
        return _priced(prices, sizes.tolist(), self._capacity)


def coarse_unit(oven: Oven) -> int:
    return -(-oven.capacity // FINEST_CAPACITY)


def knapsack_table(worth: Array, sizes: list[int], capacity: int) -> Array:
    """[job, room]: the most that the jobs from this one on are worth within that room."""
    table = np.zeros((len(sizes) + 1, capacity + 1))
    for job in range(len(sizes) - 1, -1, -1):
        size, without, row = sizes[job], table[job + 1], table[job]
        row[:size] = without[:size]
        np.maximum(without[size:], without[: capacity + 1 - size] + worth[job], out=row[size:])
    return table


def _priced(prices: Prices, sizes: list[int], capacity: int) -> tuple[Prices, Packing]:
    """The bound for these prices, and each leader's best batch if that is worth more than it costs."""
    table, count = knapsack_table(prices.worth, sizes, capacity), len(sizes)
    rooms = capacity - np.array(sizes)
    gains = prices.worth + table[np.arange(1, count + 1), rooms] - prices.opening
    bound = prices.worth.sum() + prices.constant - gains[gains > 0].sum()
    batches = []
    for leader in np.flatnonzero(gains > 1e-7).tolist():
        batch, room = [leader], capacity - sizes[leader]
        while (rest := table[batch[-1] + 1 :, room])[0] > 0:
            # The column falls where a job is taken; searching it backwards finds the first such fall.
            batch.append(count - int(rest[::-1].searchsorted(rest[0])))
            room -= sizes[batch[-1]]
        batches.append(batch)
    return prices._replace(bound=float(bound)), batches


class _Master:
    """Covers the jobs with the batches found so far, using at least `least` batches at each level."""

    def __init__(self, oven: Oven, least: Array, budget: Budget) -> None:
        pywraplp = budget.load("ortools.linear_solver.pywraplp")
        self._oven, self._unit = oven, float(oven.times[0]) / 1000 or 1.0
        self._least, self._most, self.last_totals = least, oven.levels.stop, least
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self._covers = [solver.Constraint(1, solver.infinity()) for _ in range(oven.size)]
        self._opened = [solver.Constraint(0, solver.infinity()) for _ in least]
        self._totals: list[Any] = [solver.NumVar(float(count), solver.infinity(), "") for count in least]
        for level, total in enumerate(self._totals):
            solver.Objective().SetCoefficient(total, float(oven.levels.drop[level]) / self._unit)
            self._opened[level].SetCoefficient(total, 1)
            if level:
                self._opened[level].SetCoefficient(self._totals[level - 1], -1)
        self._known: dict[tuple[int, ...], Any] = {}
        self._fixed: list[Any] = []
        self.duals: Prices | None = None

    def restrict(self, least: Array, most: Array) -> None:
        if self._most is self._oven.levels.stop:
            # A job may now be left out at a high price, so that there is always a solution.
            for cover in self._covers:
                left_out = self._solver.NumVar(0, self._solver.infinity(), "")
                cover.SetCoefficient(left_out, 1)
                self._solver.Objective().SetCoefficient(left_out, 20_000)
        self.release()
        self._least, self._most, self.duals = least, most.copy(), None
        for total, low, high in zip(self._totals, least.tolist(), most.tolist()):
            total.SetBounds(low, high)

    def add(self, batches: Packing) -> int:
        """Returns how many of the batches are new and would improve the last solution."""
        count, duals = 0, self.duals
        for batch in batches:
            key = tuple(sorted(batch))
            if key in self._known or (duals and duals.worth[batch].sum() <= duals.opening[key[0]] + 1e-7):
                continue
            self._known[key] = variable = self._solver.NumVar(0, self._solver.infinity(), "")
            self._opened[self._oven.levels.of_job[key[0]]].SetCoefficient(variable, -1)
            for job in batch:
                self._covers[job].SetCoefficient(variable, 1)
            count += 1
        return count

    def used(self) -> list[tuple[float, tuple[int, ...]]]:
        """The batches of the last solution, each with its share."""
        return [
            (share, batch) for batch, each in self._known.items() if (share := each.solution_value()) > 1e-6
        ]

    def fix(self, batch: tuple[int, ...]) -> None:
        self._fixed.append(self._known[batch])
        self._fixed[-1].SetLb(1)

    def release(self) -> None:
        while self._fixed:
            self._fixed.pop().SetLb(0)

    def solve(self, budget: Budget) -> bool:
        solver, levels = self._solver, self._oven.levels
        if not budget.repeatable:
            solver.SetTimeLimit(max(1, int(1000 * budget.remaining)))
        if solver.Solve() != solver.OPTIMAL:
            return False
        budget.charge(2e-6 * len(self._known) + 1e-7 * solver.iterations() * self._oven.size)
        worth = np.maximum([row.dual_value() for row in self._covers], 0) * self._unit
        rebates = np.array([total.reduced_cost() for total in self._totals]) * self._unit
        self.last_totals = np.array([total.solution_value() for total in self._totals])
        opening = self._oven.times - rebates[::-1].cumsum()[::-1][levels.of_job]
        self.duals = Prices(
            worth,
            opening,
            float(rebates @ np.where(rebates > 0, self._least, self._most)),
            solver.Objective().Value() * self._unit,
        )
        return True
