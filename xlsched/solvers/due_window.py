"""The best order and due window, common or slack, by positional weights.

After Janiak and Marek, with the delay cost of Liman, Panwalkar and Thongmee. The paper deals jobs
alternately to the two ends, which is not optimal; here the longest job gets the lightest position.
Exact, in O(n log n).
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import mul
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.due_window import DueWindow
from xlsched.model.numbers import common_scale, ratio, ticks
from xlsched.model.schedule import Schedule, Solution, back_to_back
from xlsched.solvers.orders import familiar_orders, ranked


class Positions(NamedTuple):
    """What a unit of time costs in each position, and how many end by the window's two edges."""

    weights: list[int]
    scale: int
    before_opening: int
    before_closing: int


def solve(problem: DueWindow, budget: Budget) -> Solution:
    positions = _positions(problem)
    order = list(range(problem.size))
    if not problem.as_listed:
        longest_first = ranked([-time for time in problem.times])
        for position, job in zip(ranked(positions.weights), longest_first):
            order[position] = job
    total = sum(map(mul, positions.weights, (problem.times[job] for job in order)))
    cost = ratio(total, positions.scale * problem.scale)
    return Solution("optimal", _with_window(problem, order, positions), cost, cost)


def rules(problem: DueWindow) -> Iterator[tuple[str, Schedule]]:
    positions = _positions(problem)
    for name, order in familiar_orders(problem.times):
        yield name, _with_window(problem, order, positions)


def _positions(problem: DueWindow) -> Positions:
    costs = (problem.delay_cost, problem.early_cost, problem.late_cost, problem.window_cost)
    scale = common_scale(costs)
    delay, early_cost, late_cost, inside = ticks(costs, scale)
    weights, opening, closing = [], 0, 0
    for position in range(problem.size):
        # A position's time lies before its own job's end, but after its start.
        passed = position + problem.is_slack
        early, late = delay + passed * early_cost, (problem.size - passed) * late_cost
        if early < inside and early < late:
            opening = position + 1
        if late > early or late > inside:
            closing = position + 1
        weights.append(min(early, inside, late))
    return Positions(weights, scale, opening, closing)


def _with_window(problem: DueWindow, order: Sequence[int], positions: Positions) -> Schedule:
    schedule = back_to_back(order, problem.times)
    marks = [0, *schedule.ends]
    return replace(schedule, window=(marks[positions.before_opening], marks[positions.before_closing]))
