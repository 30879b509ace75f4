"""`Method: auto`: picks models and local search by the shape of the sheet."""

import math
from collections.abc import Callable

from xlsched.model.budget import Budget
from xlsched.solvers.batch import assignment, branching, bulk, local_search, prices
from xlsched.solvers.batch.arc_flow import arc_flow_model
from xlsched.solvers.batch.first_fit import first_fit
from xlsched.solvers.batch.level_bound import least_batches
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.batch.patterns import pattern_model

INTERPRETED = 130
"""Up to this many jobs the models do without the local search, so small sheets never wait for compiling."""

BRANCHED_JOBS = 400
DIVES = 5
ANNEALED_PIECES = 200_000


class Search:
    """For jobs of positive size. `bound` is a true lower bound at every moment.

    Jobs of several pieces suit only some phases, so a sheet with few pieces is best given piecewise.
    """

    def __init__(self, oven: Oven, bound: int, budget: Budget, report: Callable[[int, int], None]) -> None:
        self.oven, self.budget, self._report = oven, budget, report
        self.packing = first_fit(oven)
        self.makespan, self.bound = oven.makespan(self.packing), bound
        self._step = math.gcd(*oven.levels.drop.tolist()) or 1
        self._prices: prices.Prices | None = None

    @property
    def open(self) -> bool:
        return self.bound < self.makespan and not self.budget.spent()

    def run(self) -> None:
        oven, budget = self.oven, self.budget
        with budget.limited(budget.remaining / 10):
            self._least = least_batches(oven, budget)
        self._take(int(self._least @ oven.levels.drop), None)
        large, in_bulk = oven.pieces > INTERPRETED, oven.pieces > oven.size
        can_price = oven.size <= prices.MOST_JOBS and not in_bulk
        few_levels = oven.pieces > 20 * len(oven.levels.drop)
        # Each phase, whether it suits the sheet, and its share of the time that is left by then.
        for phase, suits, share in (
            (self._patterns, True, 0.75),
            (self._bulk, in_bulk, 0.6),
            (self._anneal, large and can_price, 0.3 if few_levels else 0.06),
            (self._arc_flow, few_levels, 0.65),
            (self._price, can_price, 0.55),
            (self._branch, can_price and oven.size <= BRANCHED_JOBS, 0.6 if large else 0.9),
            (self._anneal, large and oven.pieces <= max(oven.size, ANNEALED_PIECES), 1.0),
            (self._assignment, not large, 1.0),
        ):
            if suits and self.open:
                with budget.limited(share * budget.remaining):
                    phase()

    def _take(self, bound: int, packing: Packing | None) -> None:
        """A solver that works in floats may round a load over the capacity, so each packing is weighed."""
        oven = self.oven
        if packing and oven.makespan(packing) < self.makespan and oven.holds(packing):
            self.packing, self.makespan = packing, oven.makespan(packing)
        self.bound = max(self.bound, -(-bound // self._step) * self._step)
        self._report(self.makespan, self.bound)

    def _patterns(self) -> None:
        if model := pattern_model(self.oven, self._least):
            self._take(*model.beat(self.makespan, self.budget))

    def _arc_flow(self) -> None:
        if model := arc_flow_model(self.oven, self._least):
            self._take(*model.beat(self.makespan, self.budget))

    def _anneal(self) -> None:
        pieces = self.oven.piecewise()
        packing = local_search.improve(pieces, self.oven.by_piece(self.packing), self.bound, self.budget)
        self._take(0, pieces.as_rows(packing))

    def _bulk(self) -> None:
        with self.budget.limited(self.budget.remaining / 2):
            bound, whole, rest = bulk.rounded_down(self.oven, self.budget)
        self._take(bound, whole + rest.as_rows(first_fit(rest)))
        if self.open and whole and 0 < rest.pieces <= prices.MOST_JOBS:
            pieces = rest.piecewise()
            # Reaching this would meet the bound, so the search of the rest may stop there.
            search = Search(pieces, self.bound - self.oven.makespan(whole), self.budget, lambda *_: None)
            search.run()
            self._take(0, whole + rest.as_rows(pieces.as_rows(search.packing)))

    def _price(self) -> None:
        relaxation = self._relaxation = prices.Relaxation(self.oven, self._least, self.packing, self.budget)
        self._prices = relaxation.best_prices(self.makespan)
        self._take(self._prices.whole_bound, None)
        for _ in range(DIVES):
            if self.open:
                self._take(0, relaxation.dive(self.makespan))

    def _branch(self) -> None:
        if self._prices:
            for bound, packing in branching.search(
                self.oven, self._relaxation, self._least, self._prices, self.makespan, self.budget
            ):
                self._take(bound, packing)
                if not self.open:
                    return

    def _assignment(self) -> None:
        self._take(*assignment.beat(self.oven, self._least, self.packing, self.budget))
