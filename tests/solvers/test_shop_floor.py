import math
import threading
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import every_feature, shop, with_columns, with_downtime
from tests.solvers.checked import rules_are_feasible, solved, valuer_and_drafts
from tests.solvers.shops import optimum, shops
from tests.solvers.test_job_shop import assert_is_the_optimum
from xlsched import solvers
from xlsched.model.budget import Budget
from xlsched.model.job_shop import MEANINGS
from xlsched.solvers.job_shop.search.rounds import Pace, Round
from xlsched.solvers.job_shop.solving.report import schedule_of
from xlsched.solvers.job_shop.special.anneal import Annealer

OBJECTIVES = [*(name for name in MEANINGS if name != "change-overs"), "max penalty", "total penalty"]


@settings(max_examples=4 * settings.default.max_examples)
@given(shops(OBJECTIVES, most=5, floor=True), st.booleans())
def test_any_combination_of_features_equals_brute_force(problem, repeatable):
    assert_is_the_optimum(problem, solved(problem, repeatable=repeatable))
    assert rules_are_feasible(problem)


@given(shops(["max penalty", "total penalty"], most=4, floor=True, powers=(1, 2, Fraction(1, 2))))
def test_powers_keep_a_true_bound(problem):
    solution, best = solved(problem, 0.5), optimum(problem)
    if problem.objective == "max penalty" or best == math.inf:
        assert_is_the_optimum(problem, solution)
    else:
        # Brute force tries whole starts only, and a squared cost can be least between two.
        assert solution.bound <= solution.objective <= best + 1e-6


def annealed(problem, seconds=0.002):
    """A short round from the first rule's plan. Its own account of the result must be the exact one."""
    valuer, drafts = valuer_and_drafts(replace(problem, as_listed=False))
    instance, first = valuer.instance, next(drafts, None)
    if first is None:
        return
    bound = 0 if problem.has_penalties else -math.inf
    task = Round(first, valuer.plan(first).level, bound, 0, Pace(seconds, threading.Event(), True))
    result = Annealer(instance, Budget(repeatable=True)).improve(task)
    plan, (overrun, objective) = valuer.plan(result.draft), result.rank
    if problem.objective == "max penalty" and instance.has_early_costs:
        assert overrun or plan.level <= objective + 1e-6 or not instance.is_simple
    elif overrun:
        assert plan.level == math.inf
    elif any(instance.dues):
        assert (
            objective == pytest.approx(float(plan.level))
            or objective < plan.level == valuer.relaxed.levels.floor
        )
    assert overrun or instance.problem.violations(schedule_of(instance, plan)) == []


@given(shops(OBJECTIVES, most=8, floor=True))
def test_annealing_values_a_plan_as_the_exact_timing_does(problem):
    annealed(problem)


@pytest.mark.slow
@pytest.mark.parametrize("objective", [each for each in MEANINGS if each != "total completion"])
def test_a_large_floor_beats_every_rule_and_repeats(objective):
    problem = replace(every_feature(80, 10, seed=1), objective=objective)
    one, other = (solved(problem, 0.6, workers=workers, repeatable=True) for workers in (1, 2))
    assert one == other
    assert one.objective < min(problem.score(schedule) for _, schedule in solvers.rules(problem))


def test_a_large_floor_without_hard_deadlines_has_a_plan_at_once():
    problem = every_feature(500, 50, seed=2)
    assert solved(with_columns(problem, deadline=[None] * problem.size), 0.0).status == "feasible"


def test_a_floor_puts_short_work_first_where_the_makespan_allows():
    plain = shop([[(0, 30)], [(1, 9)], [(1, 5)], [(1, 2)]])
    problem = with_downtime(plain, {1: [(40, 50)]})
    schedule = solved(problem, repeatable=True).schedule
    assert dict(zip(schedule.operations, schedule.ends)) == {0: 30, 1: 16, 2: 7, 3: 2}
