"""The least total time for the jobs of one family, with its bounds."""

from collections.abc import Callable

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch import prices
from xlsched.solvers.batch.bounds import named_bounds
from xlsched.solvers.batch.first_fit import first_fit
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.batch.pairing import best_pairs
from xlsched.solvers.batch.search import Search


class Family:
    """`packing` starts as FFLPT's. `time` is its total, and `bound` a lower bound on any."""

    def __init__(self, oven: Oven, budget: Budget) -> None:
        self.oven, self.packing = oven, first_fit(oven)
        self.named = named_bounds(oven, budget)
        self.time = oven.makespan(self.packing)
        self.bound = max(value for value in self.named.values() if value is not None)

    def match(self, budget: Budget) -> None:
        """The paper's exact case: no three jobs fit together."""
        if (3 * self.oven.sizes > self.oven.capacity).all():
            self._keep(best_pairs(self.oven, budget) or self.packing)

    def search(self, budget: Budget, report: Callable[[], None]) -> None:
        """Jobs that fit with nothing, and those of size 0, add a constant; search the others."""
        oven = self.oven
        solid = oven.only(oven.sizes > 0)
        core = solid.only(~solid.loners)
        aside = solid.time_alone(solid.loners) + int(oven.times[0] - solid.times[0])
        packing = [[job] for job in np.flatnonzero(solid.loners).repeat(solid.counts[solid.loners]).tolist()]

        def note(time: int, bound: int) -> None:
            self.time, self.bound = min(self.time, time + aside), bound + aside
            report()

        if core.size:
            units = core.piecewise() if core.pieces <= prices.MOST_JOBS else core.only(core.counts > 0)
            search = Search(units.in_lowest_terms(), self.bound - aside, budget, note)
            search.run()
            packing += core.as_rows(units.as_rows(search.packing))
        else:
            self.bound = aside
        packing = sorted(solid.as_rows(packing), key=min)
        packing[0] += np.flatnonzero(oven.sizes == 0).repeat(oven.counts[oven.sizes == 0]).tolist()
        self._keep(packing)

    def _keep(self, packing: Packing) -> None:
        self.packing = min(packing, self.packing, key=self.oven.makespan)
        self.time = self.oven.makespan(self.packing)
