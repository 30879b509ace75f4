"""Job shops (Smutnicki), with any precedence and any non-decreasing costs for starting off time.

`min_max` searches the paper's problem, and `floor` all that a real shop adds to it. They share the rest.
"""

import math
from collections.abc import Iterator

from xlsched.model.budget import Budget
from xlsched.model.job_shop import SUMS, JobShop
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop import floor, min_max
from xlsched.solvers.job_shop.first_plans import familiar_drafts
from xlsched.solvers.job_shop.workshop import Workshop


def solve(problem: JobShop, budget: Budget) -> Solution:
    is_plain = not problem.floor and problem.objective not in SUMS
    return (min_max.solve if is_plain else floor.solve)(Workshop(problem), budget)


def rules(problem: JobShop) -> Iterator[tuple[str, Schedule]]:
    workshop = Workshop(problem)
    for name, draft in familiar_drafts(workshop):
        plan = workshop.plan(draft, Budget(0.05, repeatable=True))
        if plan.level < math.inf:
            yield name, plan.schedule
