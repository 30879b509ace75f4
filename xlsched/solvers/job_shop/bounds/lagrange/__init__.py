"""A lower bound for sums, by Lagrangian relaxation (Hoitomt, Luh and Pattipati 1993).

Each slot of time on each pool of resources has a price, and each job plans alone at those prices. What the jobs
then cost and pay, less the price of all slots, is a lower bound at any prices of 0 or more. Prices rise where the jobs
ask for more than there is.
"""

import math
import threading
import time
from fractions import Fraction
from functools import cached_property

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.job_shop import SUMS
from xlsched.model.numbers import Exact, Value, common_scale, ratio
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.bounds.lagrange import kernel
from xlsched.solvers.job_shop.bounds.lagrange.tables import Pool, tables_of
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.instance.hours import worked_between
from xlsched.solvers.job_shop.objective.terms import terms_of
from xlsched.solvers.job_shop.objective.windows import hard_windows
from xlsched.solvers.job_shop.timetable.soonest import soonest_times

SUPPORT = Support(Feature.FACTORY | Feature.STOCK, SUMS, allows_same_order=True)

CELL_COST = 1e-8
"""Seconds for one option in one window, in one round of prices."""
ROUNDS, MOST_CELLS = 250, 4_000_000
"""Windows are as fine as allows so many rounds in the time given, and so many cells of 8 bytes."""
FEWEST_WINDOWS, WINDOWS_TO_A_TASK = 30, 100
"""The most is for a typical task. Finer windows gain less than the rounds that they cost."""
FIRST_STEP, LAST_STEP, MOMENTUM = 4.0, 0.05, 0.96
"""Steps are multiples of Polyak's, and fall by even factors."""
ROUNDING = 1e-9
"""The bound is lowered by this share of all sums that it is made of, far more than floats can be off."""


class PriceBound:
    """For one run in one thread. Slots have prices up to `horizon`: any will do, but a good plan's end is best."""

    def __init__(self, instance: Instance, horizon: int, seconds: float, budget: Budget) -> None:
        self._instance, self.seconds, self._is_counted = instance, seconds, budget.repeatable
        tables = tables_of(instance, *soonest_times(instance, budget))
        cells = min(MOST_CELLS, int(seconds / ROUNDS / CELL_COST))
        most_windows = max(FEWEST_WINDOWS, cells // len(tables.options))
        width = max(1, int(instance.typical_time / WINDOWS_TO_A_TASK), -(-horizon // most_windows))
        windows = max(1, horizon) // width + 2
        starts_are_whole = instance.is_simple and not instance.gains_by_waiting
        self._relaxed = kernel.Relaxation(
            tables.chain_starts,
            tables.stops,
            tables.demands,
            tables.options,
            costs=np.zeros((instance.size, windows)),
            positions=np.zeros((len(tables.options), windows)),
            width=width,
            closes_early=1 / width if starts_are_whole else 0.0,
            counts_earliness=instance.gains_by_waiting,
        )
        self._supply = np.array([self._supply_of(pool, windows) for pool in tables.pools])
        self._capacities = np.array([[pool.capacity or 1] for pool in tables.pools], dtype=float)
        prices, sums, usage = np.zeros((3, *self._supply.shape))
        longest_chain = np.diff(tables.chain_starts).max()
        self._market = kernel.Market(prices, sums, usage, least=np.zeros((longest_chain, windows)))
        starts, ends = np.zeros((2, windows), dtype=np.int64)
        self._layout = (
            instance.arrays,
            self._relaxed,
            _true_terms(instance),
            starts,
            ends,
        )
        self._lay_out = compiled(kernel.lay_out, budget, *self._layout)
        self._plan_alone = compiled(kernel.plan_alone, budget, self._relaxed, self._market)

    def _supply_of(self, pool: Pool, windows: int) -> Array:
        """By slot. Only those that lie wholly within the horizon have any, and so a price."""
        width = self._relaxed.width
        slots = worked_between(self._instance.lists, pool.calendar, 0, (windows - 1) * width) // width
        return np.where(np.arange(windows + 1) < slots, float(pool.capacity), 0.0)

    def run(self, level: Value, stop: threading.Event) -> Exact:
        """The best bound within the time. A plan at `level` is known; steps are sized by the distance to it."""
        began, work, progress = time.perf_counter(), 0.0, 0.0
        self._lay_out(*self._layout)
        market, supply, best = self._market, self._supply, 0.0
        direction = np.zeros_like(supply)
        while progress < 1 and not stop.is_set() and self._rounded(best) < level:
            best = max(best, self._bound_at_prices())
            excess = np.where(supply > 0, (market.usage - supply) / self._capacities, 0.0)
            excess[(market.prices <= 0) & (excess < 0)] = 0.0
            if not (norm := float(np.square(excess).sum())):
                break
            direction = MOMENTUM * direction + (1 - MOMENTUM) * excess
            length = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress * (float(level) - best) / norm
            market.prices[:] = np.maximum(0, market.prices + length * direction / self._capacities)
            work += CELL_COST * self._relaxed.positions.size + 1e-4
            progress = (work if self._is_counted else time.perf_counter() - began) / self.seconds
        return self._rounded(best)

    def _bound_at_prices(self) -> float:
        market = self._market
        np.cumsum(market.prices[:, :-1], axis=1, out=market.sums[:, 1:])
        market.usage[:] = 0.0
        paid, rent = self._plan_alone(self._relaxed, market), float((market.prices * self._supply).sum())
        # A payment is the difference of two sums, each of which may be as large as the rent.
        bound = paid - rent - ROUNDING * (paid + rent * (1 + self._instance.size / 1000))
        return bound if math.isfinite(bound) else 0.0

    def _rounded(self, bound: float) -> Exact:
        """Up to the next value that the objective can have, where that is known."""
        problem = self._instance.problem
        if problem.has_penalties:
            return ratio(math.floor(Fraction(bound) * 10**4), 10**4)
        steps = self._steps
        return ratio(math.ceil(Fraction(bound) * steps), steps)

    @cached_property
    def _steps(self) -> int:
        """To a unit of the objective."""
        problem = self._instance.problem
        return common_scale(task.weight for task in self._instance.tasks) * (
            1 if problem.objective == "late jobs" else problem.scale
        )


def _true_terms(instance: Instance) -> Array:
    """Without the estimates of cost functions, and with a late job's fee on one of its tasks only."""
    terms = terms_of(instance, hard_windows(instance))
    if instance.problem.has_penalties:
        terms["rate"][[bool(task.late_cost.function) for task in instance.tasks]] = 0.0
        terms["early_rate"][[bool(task.early_cost.function) for task in instance.tasks]] = 0.0
    payers = {instance.tasks[task].job: task for task, due in enumerate(instance.dues) if due}
    terms["fee"][~np.isin(np.arange(instance.size), list(payers.values()))] = 0.0
    return terms
