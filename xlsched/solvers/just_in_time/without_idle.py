"""The best order when the machine never waits.

For a cap on earliness, running the job due first among those that respect the cap gives the least
tardiness. Lowering the cap step by step finds the best sum. Jobs without a due date can fill time
before the others, which contains subset sum; then the rule is a heuristic and CP-SAT finishes.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from heapq import heappop, heappush

from xlsched.model.budget import Budget
from xlsched.model.just_in_time import JustInTime
from xlsched.solvers import cp_sat
from xlsched.solvers.just_in_time import with_idle
from xlsched.solvers.just_in_time.timing import Found, without_gaps

LARGEST_MODEL = 1_000


def best_order(problem: JustInTime, budget: Budget) -> Found:
    times = problem.times
    dated = sorted((due - times[job], due, job) for job, due in enumerate(problem.dues) if due is not None)
    undated = sorted((times[job], job) for job, due in enumerate(problem.dues) if due is None)
    best = [job for _, _, job in sorted(dated, key=lambda entry: entry[1])] + [job for _, job in undated]
    earliness, least_tardiness = without_gaps(problem, best)
    cost, cap = earliness + least_tardiness, earliness - 1
    has_fillers = bool(undated) and undated[-1][0] > 0
    with budget.limited(budget.remaining / (3 if has_fillers else 1)):
        while cap >= 0 and not budget.spent():
            budget.charge(1.5e-6 * problem.size)
            order = _order_within(times, dated, list(undated), cap)
            if order is None:
                cap = -1
                break
            earliness, tardiness = without_gaps(problem, order)
            if earliness + tardiness < cost:
                best, cost = order, earliness + tardiness
            # Tardiness only grows as the cap falls, so higher caps cannot win. Fillers break that.
            cap = min(earliness, cost - (least_tardiness if has_fillers else tardiness)) - 1
    if cap < 0 and not has_fillers:
        return Found(best)
    bound = with_idle.best_order(replace(problem, idle_allowed=True), budget).bound or 0
    if bound < cost and problem.size <= LARGEST_MODEL and not budget.spent():
        return _by_cp_sat(problem, best, bound, budget)
    return Found(best, bound)


def _order_within(
    times: Sequence[int], dated: list[tuple[int, int, int]], fillers: list[tuple[int, int]], cap: int
) -> list[int] | None:
    order: list[int] = []
    ready: list[tuple[int, int, int]] = []
    now = waiting = 0
    while waiting < len(dated) or ready:
        while waiting < len(dated) and dated[waiting][0] - cap <= now:
            slack, due, job = dated[waiting]
            heappush(ready, (due, slack, job))
            waiting += 1
        if ready:
            job = heappop(ready)[2]
        elif fillers:
            # The longest filler that fits the gap, or else the one that overshoots least.
            gap = dated[waiting][0] - cap - now
            job = fillers.pop(max(0, bisect_left(fillers, (gap + 1, 0)) - 1))[1]
        else:
            return None
        order.append(job)
        now += times[job]
    return order + [job for _, job in fillers]


def _by_cp_sat(problem: JustInTime, order: Sequence[int], bound: int, budget: Budget) -> Found:
    cp_sat.load(budget)
    model, times, total = cp_sat.new_model(), problem.times, sum(problem.times)
    cost = sum(without_gaps(problem, order))
    earliness, tardiness = model.new_int_var(0, cost, "E"), model.new_int_var(0, cost, "T")
    # All work within 0..total leaves no room for a gap.
    starts = [model.new_int_var(0, total - time, "") for time in times]
    model.add_no_overlap(model.new_fixed_size_interval_var(*span, "") for span in zip(starts, times))
    for start, time, due in zip(starts, times, problem.dues):
        if due is not None:
            model.add(start + time + earliness >= due)
            model.add(start + time - tardiness <= due)
    model.add_linear_constraint(earliness + tardiness, bound, cost - 1)
    model.minimize(earliness + tardiness)
    answer = cp_sat.run(model, budget)
    budget.charge(answer.work)
    if answer.value:
        value = answer.value
        order = sorted(range(problem.size), key=lambda job: (value(starts[job]), times[job]))
    return Found(order, None if answer.settled else max(bound, answer.bound or 0))
