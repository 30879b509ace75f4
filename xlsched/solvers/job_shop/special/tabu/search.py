"""`Method: auto`: tabu searches with path relinking in parallel lanes, and proofs beside them."""

import math
import random
import threading
from collections.abc import Callable
from functools import partial

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.bounds.quick import Bracket, least_excess
from xlsched.solvers.job_shop.exact.plain import Verdict, decide
from xlsched.solvers.job_shop.objective.paths import Ordering, evaluate
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop
from xlsched.solvers.job_shop.search.construct.pace import evenly_paced
from xlsched.solvers.job_shop.search.construct.plain import Dispatcher
from xlsched.solvers.job_shop.search.scheduler import keep_busy, lane_count
from xlsched.solvers.job_shop.special.tabu.attempt import Brief, Searcher, Trial
from xlsched.solvers.job_shop.special.tabu.elite import Elite, distance
from xlsched.solvers.job_shop.special.tabu.network import Layout

ELITE_SIZE = 10
ATTEMPTS = 400
APART = 0.5
SHARE = 0.5
SMOOTHED, SMOOTHING_SHARE, SMOOTHING_EFFORT = 200, 0.3, 1e-6
"""From so many operations on, starts are annealed: for this share of the time, and for so long by the size squared."""
USUALLY_PROVABLE = 150
"""Operations. Up to here CP-SAT gets a whole lane once the search stalls; above, short probes."""


class Search:
    def __init__(self, shop: PlainShop, budget: Budget, first: Ordering, bracket: Bracket) -> None:
        layout = Layout(shop, as_arrays=shop.instance.is_compiled)
        self.shop, self.budget = shop, budget
        self.best, self.bound, self._reach = first, bracket.bound, bracket.reach
        self._searcher = Searcher(shop, layout, budget)
        # An interpreted kernel holds the interpreter's lock, so a second lane would only get in its way.
        self._lanes = lane_count(budget) if layout.as_arrays else 1
        self._rng = random.Random(budget.seed)
        self._elite = Elite(shop, ELITE_SIZE, APART)
        self._began = self._improved_at = budget.used
        self._patience = budget.remaining * self._lanes / ATTEMPTS
        self._attempts = 0
        self._smoothing, self._starts = 0.0, ELITE_SIZE
        if shop.size >= SMOOTHED:
            lane_time = budget.remaining * self._lanes
            self._smoothing = max(SMOOTHING_SHARE * lane_time / ELITE_SIZE, SMOOTHING_EFFORT * shop.size**2)
            self._starts = self._lanes + max(
                self._lanes, min(ELITE_SIZE, int(0.6 * lane_time / self._smoothing))
            )
        self._stop_proof = threading.Event()
        self._proof_level: Value | None = None
        self._proof_work = self._proof_began = 0.0
        self._provable = shop.size <= USUALLY_PROVABLE * (2 if budget.seconds >= 50 else 1)
        self._stall = 0.3 if layout.as_arrays else 0.0
        self._any_plan_will_do = False

    def run(self, *, until_feasible: bool = False) -> None:
        self._any_plan_will_do = until_feasible
        keep_busy(self, self._lanes, self.budget)

    @property
    def is_open(self) -> bool:
        if self._any_plan_will_do and self.best.level < math.inf:
            return False
        return self.bound < self.best.level and not self.budget.spent()

    def halt(self) -> None:
        self._searcher.stop()
        self._stop_proof.set()

    def next_job(self) -> Callable[[], Trial | Verdict]:
        seconds = self._time_for_proof()
        if not seconds:
            return partial(self._searcher.attempt, self._brief())
        cp_sat.load(self.budget)
        self._proof_level, self._stop_proof = self.best.level, threading.Event()
        self._proof_began = self.budget.used
        limits = self.shop.levels.below(self.best.level)
        return partial(decide, self.shop, limits, self.budget, seconds, self._stop_proof)

    def _time_for_proof(self) -> float:
        budget, stalled = self.budget, self.budget.used - self._improved_at
        if self._proof_level is not None or not self._elite.members or stalled < self._stall:
            return 0.0
        if self._provable and self._lanes > 1:
            return budget.remaining
        if self._provable:
            return min(budget.remaining, 1 + 2 * self._proof_work) if self._proof_work <= 4 * stalled else 0.0
        lane_time = (budget.used - self._began) * self._lanes
        if stalled < budget.seconds / 10 or self._proof_work > lane_time / 50:
            return 0.0
        return min(budget.remaining, budget.seconds / 25)

    def _brief(self) -> Brief:
        self._attempts += 1
        budget, is_first = self.budget, self._attempts <= self._lanes
        start = guide = self.best.sequence
        swaps, smoothing = 0, 0.0
        if self._attempts > self._starts and len(self._elite.members) > 1:
            one, other = self._elite.parents(self._rng)
            start, guide, swaps = one.plan.sequence, other.plan.sequence, int(distance(one, other) * SHARE)
            if swaps < 3:
                guide, swaps = self._fresh_sequence(), 2 + self.shop.size // 20
        elif self._smoothing and not is_first:
            smoothing = min(self._smoothing, 0.9 * budget.remaining)
            self._searcher.prepare_smoothing()
            start = evenly_paced(self.shop.graph, self.shop.levels.below(self.best.level))
        elif self._attempts > 1:
            start = self._fresh_sequence()
        seed, work = self._rng.getrandbits(32), budget.remaining if budget.repeatable else 1e6
        patience = self._patience
        if is_first:
            # The first attempts are short, so that an easy shop ends at once and a hard one shows progress.
            patience = min(patience, 0.05 if self._stall else 0.01)
            work = budget.remaining / 25 if self._smoothing else work
        return Brief(start, guide, swaps, seed, self.best.level, self.bound, patience, work, smoothing)

    def _fresh_sequence(self) -> list[int]:
        """Urgent operations first, with the urgency blurred."""
        shop = self.shop
        limits = shop.levels.below(self.best.level)
        blur = 6 * sum(limits.times) / shop.size
        urgency = [start + blur * self._rng.random() for start in shop.graph.latest_starts(limits)]
        self.budget.charge(2e-6 * shop.size)
        return Dispatcher(shop, shop.graph, limits, urgency).run()

    def take(self, result: Trial | Verdict) -> None:
        budget = self.budget
        budget.charge(result.work / self._lanes)
        if isinstance(result, Verdict):
            level, self._proof_level = self._proof_level, None
            self._proof_work += result.work if budget.repeatable else budget.used - self._proof_began
            if result.impossible and level is not None:
                self.bound = level
            if result.sequence is None:
                return
            result = Trial(evaluate(self.shop, result.sequence, self.bound), 0, 0.0)
        progress = (budget.used - self._began) / max(budget.seconds - self._began, 1e-9)
        self._elite.admit(self._elite.member(result.plan, result.excess), progress)
        if result.plan.level < self.best.level:
            self._improve(result.plan)

    def _improve(self, plan: Ordering) -> None:
        self.best, self._improved_at, levels = plan, self.budget.used, self.shop.levels
        if not self.budget.repeatable:
            self._stop_proof.set()
        if self.bound < plan.level <= self._reach and least_excess(self.shop, levels.below(plan.level)) > 0:
            self.bound = plan.level
        if plan.level < math.inf:
            self.budget.progress(levels.in_units(plan.level), levels.in_units(self.bound))
