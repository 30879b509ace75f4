import math
import threading
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import every_feature, shop, with_dues
from tests.solvers.checked import rules_are_feasible, solved
from tests.solvers.shops import optimum, shops
from tests.solvers.test_job_shop import assert_is_the_optimum
from xlsched import solvers
from xlsched.model.budget import Budget
from xlsched.model.floor import Floor
from xlsched.model.job_shop import MEANINGS
from xlsched.solvers.job_shop.annealing import Annealer
from xlsched.solvers.job_shop.annealing.rounds import Round
from xlsched.solvers.job_shop.annealing.tables import site_of
from xlsched.solvers.job_shop.first_plans import familiar_drafts
from xlsched.solvers.job_shop.floor.dynasearch import Dynasearch
from xlsched.solvers.job_shop.tidy import tidy
from xlsched.solvers.job_shop.workshop import Draft, Workshop

OBJECTIVES = [*MEANINGS, "max penalty", "total penalty"]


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


@given(shops(OBJECTIVES, most=8, floor=True))
def test_annealing_values_a_plan_as_the_exact_timing_does(problem):
    workshop = Workshop(replace(problem, as_listed=False))
    first = next(familiar_drafts(workshop))[1]
    annealer = Annealer(workshop, site_of(workshop), Budget(repeatable=True))
    bound = 0 if problem.has_penalties else -math.inf
    result = annealer.improve(
        Round(first, workshop.plan(first).level, bound, 0.002, 0, threading.Event(), True)
    )
    plan, (overrun, objective) = workshop.plan(result.draft), result.rank
    if (
        problem.objective == "max penalty"
        and problem.early_costs != [problem.early_costs[0]._replace(rate=0)] * problem.size
    ):
        assert overrun or plan.level <= objective + 1e-6
    elif overrun:
        assert plan.level == math.inf
    elif any(due is not None for due in problem.dues):
        assert max(objective, workshop.relaxed.levels.floor if problem.score_is_time else 0) == pytest.approx(
            float(plan.level)
        )
    assert overrun or problem.violations(plan.schedule) == []


@given(
    st.lists(
        st.tuples(st.integers(0, 9), st.none() | st.integers(-3, 25), st.integers(0, 5)),
        min_size=1,
        max_size=6,
    )
)
def test_dynasearch_equals_brute_force(jobs):
    times, dues, weights = zip(*jobs)
    problem = with_dues(
        shop([[(0, time)] for time in times], "weighted tardiness"), list(dues), weights=weights
    )
    search, first = Dynasearch(problem, Budget(repeatable=True)), Draft(problem.machines, range(len(jobs)))
    result = search.improve(Round(first, math.inf, 0, 0.001, 0, threading.Event(), True))
    assert result.rank[1] == Workshop(problem).plan(result.draft).level == optimum(problem)


@pytest.mark.parametrize("objective", MEANINGS)
def test_a_large_floor_beats_every_rule_and_repeats(objective):
    problem = replace(every_feature(80, 10, seed=1), objective=objective)
    one, other = (solved(problem, 0.6, workers=workers, repeatable=True) for workers in (1, 2))
    assert one == other
    assert one.objective < min(problem.score(schedule) for _, schedule in solvers.rules(problem))


def test_a_large_floor_without_hard_deadlines_has_a_plan_at_once():
    problem = every_feature(500, 50, seed=2)
    assert solved(replace(problem, hard_deadlines=[None] * problem.size), 0.0).status == "feasible"


@given(shops(["makespan", "max lateness", "max penalty"], most=9, floor=True))
def test_tidying_keeps_the_level_and_every_rule(problem):
    workshop = Workshop(replace(problem, as_listed=False))
    for _, draft in islice(familiar_drafts(workshop), 2):
        if (level := workshop.plan(draft).level) < math.inf:
            plan = workshop.plan(tidy(workshop, [draft], level, Budget(0.01, repeatable=True)))
            assert plan.level <= level
            assert workshop.problem.violations(plan.schedule) == []


def test_tidying_a_floor_puts_short_work_first_where_the_makespan_allows():
    plain = shop([[(0, 30)], [(1, 9)], [(1, 5)], [(1, 2)]])
    problem = replace(plain, floor=Floor(downtime={1: [(40, 50)]}))
    schedule = solved(problem, repeatable=True).schedule
    assert dict(zip(schedule.operations, schedule.ends)) == {0: 30, 1: 16, 2: 7, 3: 2}
