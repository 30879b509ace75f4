"""What the familiar rules would give. Their plans are checked and scored as any other."""

from collections.abc import Callable, Iterator
from itertools import takewhile

from xlsched import solvers
from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop, Mark, Mode, Operation, Resource
from xlsched.model.measures import late_jobs, measures_of
from xlsched.model.outcome import Comparison, Outcome
from xlsched.model.problem import Problem
from xlsched.model.schedule import Schedule
from xlsched.model.trade_off import TradeOff

COMPARING_SECONDS = 3.0
MOST_AS_SHOP = 60
"""A trade-off of so few jobs gets all the rules of a course. For more, those would first have to be compiled."""


def compare(outcome: Outcome, problem: Problem, announce: Callable[[str], None]) -> None:
    left_out = {}
    for rule, plan in _plans(problem, Budget(COMPARING_SECONDS, announce=announce)):
        if isinstance(plan, str):
            left_out[rule] = plan
        elif not problem.violations(plan):
            measures = measures_of(problem, plan) if isinstance(problem, JobShop | TradeOff) else None
            late = measures.late_jobs if measures else len(late_jobs(problem, plan))
            outcome.comparisons.append(Comparison(rule, problem.score(plan), late, measures))
    outcome.left_out = left_out


def _plans(problem: Problem, budget: Budget) -> Iterator[tuple[str, Schedule | str]]:
    """Each rule with its plan, or with why it has none."""
    if isinstance(problem, JobShop):
        yield from budget.load("xlsched.solvers.job_shop").compared(problem, budget)
    elif isinstance(problem, TradeOff) and problem.size <= MOST_AS_SHOP:
        yield from budget.load("xlsched.solvers.job_shop").compared(_as_shop(problem), budget)
    else:
        yield from takewhile(lambda _: not budget.spent(), solvers.rules(problem))


def _as_shop(problem: TradeOff) -> JobShop:
    """Its jobs on one machine."""
    operations = [
        Operation(job, 1, (Mode((0,), time),), due=None if due is None else Mark(due), weight=weight)
        for job, time, due, weight in zip(problem.jobs, problem.times, problem.dues, problem.weights)
    ]
    return JobShop(
        objective="makespan",
        operations=operations,
        resources=[Resource("Machine")],
        machine_count=1,
        scale=problem.scale,
    )
