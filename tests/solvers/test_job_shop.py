import math
import random
import threading
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ortools.linear_solver import pywraplp

from benchmarks.instances import shop, with_columns, with_dues, with_start_windows
from benchmarks.taillard import generate, taillard
from tests.solvers.checked import rules_are_feasible, solved
from tests.solvers.shops import optimum, shops, tasks_of
from xlsched import solvers
from xlsched.model.job_shop import Cost, Link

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
    def as_function(cost):
        return Cost(function=lambda off: float(cost.rate) * off**cost.power)

    sides = ("early_cost", "late_cost")
    twin = with_columns(
        problem, **{side: [as_function(getattr(each, side)) for each in problem.operations] for side in sides}
    )
    assert_is_the_optimum(problem, solved(twin))


@given(shops(["max penalty"], most=9))
def test_the_timing_has_the_least_total_penalty_by_a_linear_programme(problem):
    problem = replace(problem, as_listed=True)
    solution = solved(problem)
    if not solution.schedule:
        return
    lp = pywraplp.Solver.CreateSolver("GLOP")
    tasks = [next(tasks_of(operation)) for operation in problem.operations]
    starts = [lp.NumVar(each.release, 1000, "") for each in problem.operations]
    penalties = [
        lp.NumVar(each.base_cost, float(solution.objective) + 1e-9, "") for each in problem.operations
    ]
    for each, (task, start, penalty) in enumerate(zip(tasks, starts, penalties)):
        own = task.operation
        same_machine = [other for other in range(each) if tasks[other].machine == task.machine]
        for before in [*(link.before for link in own.links), *same_machine]:
            lp.Add(starts[before] + tasks[before].time <= start)
        lp.Add(start + task.time <= (own.deadline or 1000))
        if task.opens is not None:
            lp.Add(
                own.base_cost + float(own.early_cost.rate / problem.scale) * (task.opens - start) <= penalty
            )
            lp.Add(
                own.base_cost + float(own.late_cost.rate / problem.scale) * (start - task.closes) <= penalty
            )
    lp.Minimize(sum(penalties))
    assert lp.Solve() == lp.OPTIMAL
    assert float(sum(problem.penalties(solution.schedule))) == pytest.approx(lp.Objective().Value(), abs=1e-5)


def windowed(jobs, machines, seed):
    """A shop for the compiled search, with windows, releases, deadlines, zero times and further precedence."""
    rng, routes = random.Random(seed), generate(jobs, machines, seed, seed + 1)
    plain = shop(
        [[(machine, time * (rng.random() > 0.05)) for machine, time in route] + route[:1] for route in routes]
    )
    marks = [60 * step + 20 * (index // (machines + 1)) for index, step in enumerate(plain.step_numbers)]
    extra = [
        [rng.randrange(index)] if index > 20 and rng.random() < 0.1 else [] for index in range(plain.size)
    ]
    return with_start_windows(
        replace(plain, objective="max penalty"),
        marks,
        marks,
        links=[tuple(sorted({*own.links, *map(Link, more)})) for own, more in zip(plain.operations, extra)],
        release=[rng.randrange(50) for _ in marks],
        deadline=[2500 if index == machines else None for index in range(plain.size)],
        early_cost=[Cost(rng.randint(1, 5)) for _ in marks],
        late_cost=[Cost(rng.randint(1, 5)) for _ in marks],
    )


@pytest.mark.parametrize("problem", [shop(taillard(21)[0]), windowed(15, 8, 3)], ids=["makespan", "penalty"])
@pytest.mark.slow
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
    solution = solved(shop(routes, deadline=[7, 2, 8, 30]))
    assert solution.status == "infeasible"
    assert [remark.operation for remark in solution.remarks] == [0, 2]


def test_jobs_that_do_not_set_the_maximum_are_not_late_without_need():
    # J1 is 20 late whatever happens. The three on the other machine can all be on time.
    solution = solved(
        with_dues(shop([[(0, 30)], [(1, 4)], [(1, 3)], [(1, 2)]], "max lateness"), [10, 9, 5, 2])
    )
    assert dict(zip(solution.schedule.operations, solution.schedule.ends)) == {0: 30, 1: 9, 2: 5, 3: 2}
