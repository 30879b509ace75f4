"""Builds a front within the budget: complete if time allows, and over the whole range if not."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice, permutations

from xlsched.model.budget import Budget
from xlsched.solvers.trade_off.classic import one_cap_at_a_time, papers_rule
from xlsched.solvers.trade_off.front import efficient, spread, sweep
from xlsched.solvers.trade_off.jobs import Caps, Found, Jobs
from xlsched.solvers.trade_off.lexicographic import Minimise, in_order
from xlsched.solvers.trade_off.minimiser import Minimiser, OutOfTimeError

LARGEST_FRONT = 16_000_000
"""Points × jobs. A front stops growing here, to keep memory and the result workbook in bounds."""


class Collector:
    """Gathers points from several sources for as long as time and memory last."""

    def __init__(self, jobs: Jobs, budget: Budget) -> None:
        self.jobs, self.budget = jobs, budget
        self.points: list[Found] = []
        is_weighted = bool(jobs.sum and jobs.sum.weighted)
        self.minimiser = Minimiser(jobs, budget, compile_kernels=jobs.size > (14 if is_weighted else 80))
        # Without a sum, the first maximum is minimised and the others are capped.
        self.capped = jobs.maxima if jobs.sum else jobs.maxima[1:]
        self._most, self._closed = max(20, LARGEST_FRONT // jobs.size), False

    def classic(self) -> bool:
        jobs = self.jobs
        rule = papers_rule(jobs, self.budget) if jobs.sum else self._least_maximum
        finished = self._gather(one_cap_at_a_time(self.capped, rule), 0.95)
        return finished and len(self.capped) == 1 and not self.minimiser.is_hard

    def auto(self) -> bool:
        jobs, minimiser = self.jobs, self.minimiser
        quick: Minimise = minimiser.quick if jobs.sum else self._least_maximum
        # Late work has few levels, which makes it the better outer loop.
        capped = sorted(self.capped, key=lambda criterion: criterion.measure == "late work")
        denser = spread(jobs, capped, quick)
        self._gather(islice(denser, 12), 0.5)
        if jobs.size > 8:
            self._gather((in_order(jobs, order, quick) for order in permutations(jobs.criteria)), 0.2)
            self._gather(islice(denser, min(200, self._most // 4)), 0.3)
        if minimiser.is_hard:
            self._gather(one_cap_at_a_time(self.capped, papers_rule(jobs, self.budget)), 0.5)
        exact = sweep(capped, minimiser.exact if jobs.sum else quick)
        if minimiser.is_hard and jobs.size > 40:
            # The exact sweep is unlikely to finish, so the quick one covers the range first.
            if not self._gather(sweep(capped, quick), 0.6):
                self._gather(denser, 0.9)
            return self._gather(exact, 0.95)
        if self._gather(exact, 0.75):
            return True
        self._gather(sweep(capped, quick) if minimiser.is_hard else denser, 0.82)
        return self._gather(exact, 0.95)

    def _least_maximum(self, caps: Caps) -> Found | None:
        self.budget.charge(4e-4 + 1e-6 * self.jobs.size)
        return self.jobs.least(self.jobs.maxima[0], caps)

    def _gather(self, source: Iterable[Found], share: float) -> bool:
        """Take points until the source ends (true) or this share of the time is gone."""
        if self.points and (self._closed or self.budget.spent(share)):
            return False
        with suppress(OutOfTimeError):
            for point in source:
                self.points.append(point)
                if len(self.points) > 1.25 * self._most:
                    self.points = efficient(self.points, self.jobs.criteria)
                    self._closed = len(self.points) > self._most
                if self._closed or self.budget.spent(share):
                    return False
            return True
        # A source that has raised is empty from then on, which must not pass for finished.
        self._closed = True
        return False
