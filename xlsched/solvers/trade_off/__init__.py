"""Two or three criteria on one machine (Abdul-Razaq and Fandi): in order, or the whole front."""

from collections.abc import Iterator

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.numbers import ratio
from xlsched.model.schedule import Point, Remark, Schedule, Solution, Status, back_to_back
from xlsched.model.trade_off import Criterion, TradeOff, best_for, recommended
from xlsched.solvers.orders import familiar_orders
from xlsched.solvers.trade_off.classic import papers_rule
from xlsched.solvers.trade_off.collector import Collector
from xlsched.solvers.trade_off.front import efficient
from xlsched.solvers.trade_off.jobs import Found, Jobs
from xlsched.solvers.trade_off.lexicographic import in_order
from xlsched.solvers.trade_off.minimiser import Minimiser, OutOfTimeError


def solve(problem: TradeOff, budget: Budget) -> Solution:
    jobs = Jobs(problem)
    if problem.as_listed:
        points, complete = [jobs.found(np.arange(problem.size))], True
    elif problem.in_order:
        points, complete = _in_order(problem, jobs, budget)
    else:
        collector = Collector(jobs, budget)
        complete = collector.classic() if problem.classic else collector.auto()
        points = efficient(collector.points, problem.criteria)
    scales = [(criterion, problem.scale_of(criterion)) for criterion in problem.criteria]
    front = [
        Point(tuple(ratio(each.values[name], scale) for name, scale in scales), each.order) for each in points
    ]
    index, remarks = _wanted_point(problem, front)
    schedule = back_to_back(front[index].order.tolist(), problem.times)
    status: Status = "optimal" if complete else "feasible"
    return Solution(status, schedule, front[index].values, front=front, remarks=remarks)


def rules(problem: TradeOff) -> Iterator[tuple[str, Schedule]]:
    for name, order in familiar_orders(problem.times, problem.dues, problem.weights):
        yield name, back_to_back(order, problem.times)


def _wanted_point(problem: TradeOff, front: list[Point]) -> tuple[int, list[Remark]]:
    if isinstance(problem.point, Criterion):
        return best_for(front, problem.criteria.index(problem.point)), []
    if problem.point is None:
        return recommended(front), []
    if problem.point <= len(front):
        return problem.point - 1, []
    text = f"There is no point {problem.point}; the front has {len(front)}. The plan is the recommended one."
    return recommended(front), [
        Remark("warning", text, "Choose a number from the Pareto sheet.", column="Point")
    ]


def _in_order(problem: TradeOff, jobs: Jobs, budget: Budget) -> tuple[list[Found], bool]:
    is_weighted = bool(jobs.sum and jobs.sum.weighted)
    minimiser = Minimiser(jobs, budget, compile_kernels=jobs.size > (25 if is_weighted else 5_000))
    if problem.classic:
        return [in_order(jobs, jobs.criteria, papers_rule(jobs, budget))], not minimiser.is_hard
    best = in_order(jobs, jobs.criteria, minimiser.quick)
    if minimiser.is_hard:
        try:
            best = in_order(jobs, jobs.criteria, minimiser.exact)
        except OutOfTimeError:
            return [best], False
    return [best], True
