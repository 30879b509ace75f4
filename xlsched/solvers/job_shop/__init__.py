"""Job shops (Smutnicki), with any precedence and any non-decreasing costs for starting off time."""

from collections.abc import Iterator

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop import min_max
from xlsched.solvers.job_shop.shop import Shop


def solve(problem: JobShop, budget: Budget) -> Solution:
    return min_max.solve(Shop(problem), budget)


def rules(problem: JobShop) -> Iterator[tuple[str, Schedule]]:
    return min_max.rules(Shop(problem))
