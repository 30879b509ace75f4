"""Job shops (Smutnicki), with any precedence and any non-decreasing costs for starting off time.

`min_max` is the fast way for the paper's problem; `floor` takes all that a real shop adds to it.
"""

from collections.abc import Iterator

from xlsched.model.budget import Budget
from xlsched.model.job_shop import SUMS, JobShop
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop import floor, min_max
from xlsched.solvers.job_shop.shop import Shop


def solve(problem: JobShop, budget: Budget) -> Solution:
    return min_max.solve(Shop(problem), budget) if _is_plain(problem) else floor.solve(problem, budget)


def rules(problem: JobShop) -> Iterator[tuple[str, Schedule]]:
    return min_max.rules(Shop(problem)) if _is_plain(problem) else floor.rules(problem)


def _is_plain(problem: JobShop) -> bool:
    return not problem.floor and problem.objective not in SUMS
