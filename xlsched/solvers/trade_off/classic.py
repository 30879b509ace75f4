"""`Method: classic`: algorithms 3, 4 and 5 of Abdul-Razaq and Fandi.

They lower the cap of one maximum at a time, so with three criteria they miss efficient points.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.trade_off import Criterion
from xlsched.solvers.trade_off.jobs import Caps, Found, Jobs
from xlsched.solvers.trade_off.lexicographic import Minimise


def one_cap_at_a_time(maxima: Sequence[Criterion], minimise: Minimise) -> Iterator[Found]:
    last = None
    for criterion in maxima:
        while found := minimise({criterion: last.values[criterion] - 1 if last else None}):
            yield (last := found)


def papers_rule(jobs: Jobs, budget: Budget) -> Minimise:
    """The backward rule with the paper's ties: among equals, the job that costs least there."""
    times, dues, ranks = jobs.times.tolist(), jobs.dues.tolist(), jobs.ratio_ranks.tolist()

    def minimise(caps: Caps) -> Found | None:
        budget.charge(1e-4 + 2e-6 * jobs.size)
        limits = jobs.deadlines(caps)
        if limits is None:
            return None
        by_work = any(criterion.measure == "late work" for criterion in list(caps)[-1:])
        deadlines, pending = limits.tolist(), np.argsort(limits, kind="stable").tolist()
        allowed: list[tuple[int, int, int, int]] = []
        order, now = [], jobs.total
        while pending or allowed:
            while pending and deadlines[pending[-1]] >= now:
                job = pending.pop()
                heappush(allowed, (ranks[job], -dues[job], times[job], job))
            if not allowed:
                return None
            equals = [heappop(allowed)]
            # The latest due date is least tardy, but a shorter job can have less late work.
            if by_work and jobs.sum and jobs.sum.weighted and now + equals[0][1] > 0:
                while allowed and allowed[0][0] == equals[0][0]:
                    equals.append(heappop(allowed))
                equals.sort(key=lambda entry: min(now + entry[1], entry[2]))
                for entry in equals[1:]:
                    heappush(allowed, entry)
            order.append(equals[0][3])
            now -= equals[0][2]
        return jobs.found(np.array(order[::-1]))

    return minimise
