"""Annealing in parallel lanes. One of them also bounds a sum, or runs CP-SAT from the best plan.

A repeatable search always has two lanes, which learn of each other's plans only between phases.
"""

import math
import random
import threading
import time
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value, apart
from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.bounds import lagrange
from xlsched.solvers.job_shop.exact import model as exact
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search.rounds import Improver, Result
from xlsched.solvers.job_shop.search.scheduler import lane_count, side_by_side
from xlsched.solvers.job_shop.solving.engines import improver_for
from xlsched.solvers.job_shop.solving.lane import Board, Lane
from xlsched.solvers.job_shop.timetable.draft import Draft

SMALL, SHORT_QUEUE = 60, 15
"""Up to this many tasks, and this many on a machine, CP-SAT goes first: it needs no compiling."""

PROVABLE, PROVABLE_SIMPLE_MAXIMUM = 120, 400
"""Above so many tasks, CP-SAT is asked only if annealing finds no plan at all."""
PROVABLE_QUEUE = 30
"""The same, for a sum, of the tasks on one machine."""

PRICING_SHARE, PRICING_COST = 0.25, 1e-4
"""One lane first spends this share of its time on the bound for a sum, if the search has so many seconds to a task."""

FIRST_PROOF, SHORT_LIMIT = 2.0, 1.5
"""In seconds: what CP-SAT gets at first on a small shop; and a limit that is better spent on annealing alone."""
BEFORE_PROVING, BEFORE_PRICING = 0.06, 0.04
"""Shares of the time for annealing first: CP-SAT and the prices both need a fair plan to aim at."""
PROVING_SMALL, PROVING = 0.6, 0.15
"""Shares in which CP-SAT has one of the lanes. The smaller the shop, the likelier a proof."""
FOR_ANY_PLAN, BEFORE_LAST_PROOF = 0.15, 0.85


class LaneEnd(NamedTuple):
    result: Result
    bound: Value


def _may_be_provable(instance: Instance, longest_queue: int) -> bool:
    if instance.is_sum:
        return instance.size <= PROVABLE and longest_queue <= PROVABLE_QUEUE
    return instance.size <= (PROVABLE_SIMPLE_MAXIMUM if instance.is_simple else PROVABLE)


class Search:
    """`best` is None only while no plan can keep the row order.

    With less `warmth` the search stays nearer to its start. If a level is `enough`, it ends once that is decided.
    """

    def __init__(
        self,
        valuer: Valuer,
        best: Plan | None,
        bound: Value,
        budget: Budget,
        *,
        warmth: float = 1.0,
        enough: Value = -math.inf,
    ) -> None:
        self._warmth, self._enough = warmth, enough
        self.valuer, self.best, self.bound, self.budget = valuer, best, bound, budget
        self._rng = random.Random(budget.seed)
        self._lanes = lane_count(budget)
        self._can_prove = valuer.instance.suits(exact.SUPPORT) and exact.is_within_reach(valuer.instance)

    @property
    def level(self) -> Value:
        return self.best.level if self.best else math.inf

    @property
    def is_open(self) -> bool:
        is_decided = self.level <= self._enough or -math.inf < self._enough < self.bound
        return self.bound < self.level and not is_decided and not self.budget.spent()

    @cached_property
    def _improver(self) -> Improver:
        assert self.best
        return improver_for(self.valuer, self.best, self.budget, stays_near=self._warmth < 1)

    def run(self) -> None:
        """Each phase gets a share of the time that is left, and is skipped once the search is settled."""
        instance, budget = self.valuer.instance, self.budget
        queue = max(exact.queue_lengths(instance, range(instance.size)).values())
        is_small = instance.size <= SMALL and queue <= SHORT_QUEUE
        if not self.best:
            self._prove(budget.remaining)
        elif is_small:
            self._prove(min(FIRST_PROOF, budget.remaining / 2))
        if not is_small and budget.seconds <= SHORT_LIMIT and self.level < math.inf:
            self._can_prove = False
        is_provable, is_priced = _may_be_provable(instance, queue), self._is_priced()
        if is_provable and self._can_prove and self.is_open:
            cp_sat.load(budget)
            self._anneal(BEFORE_PROVING)
            self._anneal(PROVING_SMALL if is_small else PROVING, proving=True)
        elif is_priced:
            self._anneal(BEFORE_PRICING)
        self._seek_any_plan()
        ends_with_proof = is_provable and instance.size <= PROVABLE and self._can_prove
        self._anneal(BEFORE_LAST_PROOF if ends_with_proof else 1.0, pricing=is_priced)
        self._prove(budget.remaining)

    def _is_priced(self) -> bool:
        """A search that only mends a plan needs no bound."""
        instance = self.valuer.instance
        has_time = instance.size * PRICING_COST < self.budget.remaining
        return self._warmth == 1 and has_time and instance.suits(lagrange.SUPPORT)

    def _seek_any_plan(self) -> None:
        """While none keeps the hard limits."""
        if self.level == math.inf:
            self._anneal(FOR_ANY_PLAN)
        if self.level == math.inf:
            self._prove(self.budget.remaining / 2)

    def _prove(self, seconds: float) -> None:
        if self.is_open and self._can_prove and seconds > 0.05:
            cp_sat.load(self.budget)
        with self.budget.limited(seconds):
            while self.is_open and self._can_prove and self.budget.remaining > 0.05:
                stop, level = threading.Event(), self.level
                verdict = exact.improve(self.valuer, self.best, self.budget, self.budget.remaining, stop)
                self.budget.charge(verdict.work)
                self._hear(verdict)
                if self.level == level:
                    return

    def _hear(self, verdict: exact.Verdict) -> None:
        self._can_prove = not verdict.final
        self.bound = max(self.bound, verdict.bound)
        self._offer(verdict.draft)

    def _offer(self, draft: Draft | None, *, is_nearer: bool = False) -> None:
        if draft:
            with self.budget.limited(max(0.1, self.budget.remaining / 10)), self.budget.overtime(0.1):
                plan = self.valuer.plan(draft, self.budget)
            if not self.best or plan.level < self.level or (is_nearer and self.level == math.inf):
                self.best = plan
        if self.level < math.inf:
            # Costs that are not linear are floats, whose last digits prove nothing either way.
            if isinstance(self.bound, float) and apart(self.bound, self.level) <= 1e-10 * apart(self.level):
                self.bound = self.level
            self.budget.progress(self.valuer.in_units(self.level), self.valuer.in_units(self.bound))

    def _anneal(self, share: float, *, proving: bool = False, pricing: bool = False) -> None:
        budget, best = self.budget, self.best
        if proving and self._lanes == 1:
            return self._prove(share * budget.remaining / 2)
        if not (self.is_open and best):
            return None
        # Compiling comes first, since it is not charged.
        improver, prices = self._improver, self._prices(best, share) if pricing else None
        seconds, stop = share * budget.remaining + 1e-6, threading.Event()
        proving = proving and self._can_prove
        new_lanes = self._new_lanes(improver, self._lanes - proving, best, seconds, stop)
        jobs: list[Callable[[], exact.Verdict | LaneEnd]] = []
        if proving:
            jobs.append(partial(exact.improve, self.valuer, best, budget, seconds, stop))
        for number, lane in enumerate(new_lanes):
            jobs.append(partial(self._run_lane, lane, None if number else prices))
        # A lane that has ended stops the others, and so does a proof of the level.
        outcomes = side_by_side(
            jobs, budget, stop, lambda outcome: isinstance(outcome, LaneEnd) or outcome.bound >= best.level
        )
        budget.charge(seconds)
        ends = [outcome for outcome in outcomes if isinstance(outcome, LaneEnd)]
        self.bound = max(end.bound for end in ends)
        self._offer(min(ends, key=lambda end: end.result.rank).result.draft, is_nearer=True)
        if isinstance(outcomes[0], exact.Verdict):
            self._hear(outcomes[0])
        return None

    def _new_lanes(
        self, improver: Improver, count: int, start: Plan, seconds: float, stop: threading.Event
    ) -> Iterator[Lane]:
        nothing_yet, counted = Result((math.inf, math.inf), start.draft), self.budget.repeatable
        board = Board(nothing_yet)
        for number in range(count):
            # Engines vary their rounds by whether the seed is odd.
            seed = 2 * self._rng.getrandbits(29) + number
            yield Lane(
                improver,
                start,
                Board(nothing_yet) if counted else board,
                seconds,
                seed,
                stop,
                counted,
                self._warmth,
            )

    def _prices(self, best: Plan, share: float) -> lagrange.PriceBound | None:
        if best.level == math.inf:
            return None
        seconds = PRICING_SHARE * share * self.budget.remaining * min(1.0, self._lanes / 2) + 1e-6
        return lagrange.PriceBound(
            self.valuer.instance, max(best.ends) // best.limits.grid, seconds, self.budget
        )

    def _run_lane(self, lane: Lane, prices: lagrange.PriceBound | None) -> LaneEnd:
        if not prices:
            return LaneEnd(lane.run(max(self.bound, self._enough)), self.bound)
        began = time.perf_counter()
        bound = max(self.bound, prices.run(lane.start.level, lane.stop))
        used = prices.seconds if lane.counted else time.perf_counter() - began
        return LaneEnd(lane.run(bound, used), bound)
