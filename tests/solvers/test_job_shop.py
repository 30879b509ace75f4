import math
import random
import threading
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ortools.linear_solver import pywraplp

from benchmarks.instances import shop
from benchmarks.taillard import generate, taillard
from tests.solvers.checked import rules_are_feasible, solved
from tests.solvers.shops import optimum, shops
from xlsched import solvers
from xlsched.model.job_shop import Cost

MAXIMA = ["makespan", "max lateness", "max tardiness", "max penalty", "max penalty", "max penalty"]


def assert_is_the_optimum(problem, solution):
    best = optimum(problem)
    if best == math.inf:
        assert solution.status == "infeasible"
        assert solution.remarks[0].operation is not None
    else:
        assert solution.status == "optimal"
        assert float(solution.objective) == pytest.approx(best, abs=1e-4)


@given(shops(MAXIMA, most=7), st.booleans())
def test_equals_brute_force(problem, repeatable):
    assert_is_the_optimum(problem, solved(problem, repeatable=repeatable))
    assert rules_are_feasible(problem)


@given(shops(MAXIMA, most=7, powers=(1, 1, 1, 2)))
def test_the_block_branch_and_bound_equals_brute_force(problem):
    assert_is_the_optimum(problem, solved(replace(problem, classic=True)))


@given(shops(["max penalty"], powers=(1, 2, Fraction(1, 2), Fraction(3, 2))))
def test_powers_equal_brute_force(problem):
    assert_is_the_optimum(problem, solved(problem))


@given(shops(["max penalty"], powers=(1, 2)))
def test_functions_give_what_the_same_powers_give(problem):
    def as_functions(costs):
        return [Cost(function=lambda off, cost=cost: float(cost.rate) * off**cost.power) for cost in costs]

    twin = replace(
        problem, early_costs=as_functions(problem.early_costs), late_costs=as_functions(problem.late_costs)
    )
    assert_is_the_optimum(problem, solved(twin))


@given(shops(["max penalty"], most=9))
def test_the_timing_has_the_least_total_penalty_by_a_linear_programme(problem):
    problem = replace(problem, as_listed=True)
    solution = solved(problem)
    if not solution.schedule:
        return
    lp = pywraplp.Solver.CreateSolver("GLOP")
    starts = [lp.NumVar(release, 1000, "") for release in problem.releases]
    penalties = [lp.NumVar(base, float(solution.objective) + 1e-9, "") for base in problem.base_costs]
    for each, (start, penalty, base) in enumerate(zip(starts, penalties, problem.base_costs)):
        same_machine = [other for other in range(each) if problem.machines[other] == problem.machines[each]]
        for before in [*problem.predecessors[each], *same_machine]:
            lp.Add(starts[before] + problem.times[before] <= start)
        lp.Add(start + problem.times[each] <= (problem.hard_deadlines[each] or 1000))
        if problem.start_from[each] is not None:
            lp.Add(
                base
                + float(problem.early_costs[each].rate / problem.scale) * (problem.start_from[each] - start)
                <= penalty
            )
            lp.Add(
                base + float(problem.late_costs[each].rate / problem.scale) * (start - problem.start_by[each])
                <= penalty
            )
    lp.Minimize(sum(penalties))
    assert lp.Solve() == lp.OPTIMAL
    assert float(sum(problem.penalties(solution.schedule))) == pytest.approx(lp.Objective().Value(), abs=1e-5)


def windowed(jobs, machines, seed):
    """A shop for the compiled search, with windows, releases, deadlines, zero times and further precedence."""
    dice, routes = random.Random(seed), generate(jobs, machines, seed, seed + 1)
    plain = shop(
        [
            [(machine, time * (dice.random() > 0.05)) for machine, time in route] + route[:1]
            for route in routes
        ]
    )
    marks = [60 * step + 20 * (index // (machines + 1)) for index, step in enumerate(plain.steps)]
    extra = [
        [dice.randrange(index)] if index > 20 and dice.random() < 0.1 else [] for index in range(plain.size)
    ]
    return replace(
        plain,
        objective="max penalty",
        predecessors=[sorted({*own, *more}) for own, more in zip(plain.predecessors, extra)],
        start_from=marks,
        start_by=marks,
        releases=[dice.randrange(50) for _ in marks],
        hard_deadlines=[2500 if index == machines else None for index in range(plain.size)],
        early_costs=[Cost(dice.randint(1, 5)) for _ in marks],
        late_costs=[Cost(dice.randint(1, 5)) for _ in marks],
    )


@pytest.mark.parametrize("problem", [shop(taillard(21)[0]), windowed(15, 8, 3)], ids=["makespan", "penalty"])
def test_a_repeatable_search_gives_one_plan_on_any_number_of_cores(problem):
    one, other, third = (solved(problem, 1, workers=workers, repeatable=True) for workers in (1, 2, 5))
    assert one == other == third
    assert one.objective < min(problem.score(schedule) for _, schedule in solvers.rules(problem))


def test_the_compiled_search_comes_close_to_a_published_optimum():
    routes, best = taillard(1)
    solution = solved(shop(routes), 3, repeatable=True)
    assert solution.bound <= best <= solution.objective <= 1.015 * best


def test_a_cancelled_search_returns_the_plan_that_it_has():
    cancel = threading.Event()
    solution = solved(shop(taillard(41)[0]), 3600, cancel=cancel, progress=lambda *_: cancel.set())
    assert solution.status == "feasible"


def test_conflicting_deadlines_are_narrowed_to_the_jobs_at_fault():
    routes = [[(0, 5)], [(1, 2)], [(0, 5)], [(0, 1)]]
    solution = solved(shop(routes, hard_deadlines=[7, 2, 8, 30]))
    assert solution.status == "infeasible"
    assert [remark.operation for remark in solution.remarks] == [0, 2]


def test_jobs_that_do_not_set_the_maximum_are_not_late_without_need():
    # J1 is 20 late whatever happens. The three on the other machine can all be on time.
    solution = solved(shop([[(0, 30)], [(1, 4)], [(1, 3)], [(1, 2)]], "max lateness", dues=[10, 9, 5, 2]))
    assert dict(zip(solution.schedule.operations, solution.schedule.ends)) == {0: 30, 1: 9, 2: 5, 3: 2}
