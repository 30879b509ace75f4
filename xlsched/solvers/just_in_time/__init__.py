"""Just in time on one machine: the least Emax + Tmax (Moslehi and Vasei; Hoogeveen 1996)."""

from collections.abc import Iterator

from xlsched.model.budget import Budget
from xlsched.model.just_in_time import JustInTime
from xlsched.model.schedule import Schedule, Solution, bounded
from xlsched.solvers.just_in_time import with_idle, without_idle
from xlsched.solvers.just_in_time.timing import Found, timed
from xlsched.solvers.orders import familiar_orders


def solve(problem: JustInTime, budget: Budget) -> Solution:
    if problem.as_listed:
        found = Found(range(problem.size))
    elif problem.choose_due:
        # The cost is the last end less the first, so only the first job matters.
        longest = max(range(problem.size), key=problem.times.__getitem__)
        found = Found([longest, *(job for job in range(problem.size) if job != longest)])
    elif problem.idle_allowed:
        found = with_idle.best_order(problem, budget)
    else:
        found = without_idle.best_order(problem, budget)
    schedule, cost = timed(problem, found.order)
    bound = cost if found.bound is None else found.bound
    return bounded(schedule, problem.in_units(cost), problem.in_units(bound))


def rules(problem: JustInTime) -> Iterator[tuple[str, Schedule]]:
    for name, order in familiar_orders(problem.times, problem.dues):
        yield name, timed(problem, order)[0]
