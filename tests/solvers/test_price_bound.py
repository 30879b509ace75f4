"""The Lagrangian bound is true, however coarse its slots."""

import math
import threading
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import shop, with_dues, with_weights
from tests.solvers.checked import solved
from tests.solvers.factories import factories
from tests.solvers.stepping import optimum
from xlsched.model.budget import Budget
from xlsched.model.job_shop import SUMS
from xlsched.solvers.job_shop.bounds import lagrange
from xlsched.solvers.job_shop.instance import Instance


def bound_of(problem, level, horizon, seconds=0.01):
    prices = lagrange.PriceBound(Instance(problem), horizon, seconds, Budget(repeatable=True))
    return prices.run(level, threading.Event())


@given(factories(SUMS), st.integers(1, 60), st.sampled_from([1, 3, 8, 60]))
def test_no_plan_is_below_the_bound(problem, horizon, windows):
    problem = replace(problem, as_listed=False)
    best = optimum(problem)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lagrange, "FEWEST_WINDOWS", windows)
        patch.setattr(lagrange, "MOST_CELLS", 0)
        assert best == math.inf or bound_of(problem, 2 * best + 5, horizon) <= best


@pytest.mark.parametrize(("objective", "best"), [("weighted tardiness", 12), ("late jobs", 3)])
def test_it_sees_that_jobs_must_queue(objective, best):
    # Each of four jobs would be on time alone; in a row they are 0, 2, 4 and 6 late.
    problem = with_dues(shop([[(0, 2)]] * 4, objective), [2] * 4)
    assert bound_of(problem, best, 8, seconds=0.1) == best


def test_a_shop_too_large_to_prove_gets_a_bound_that_means_something():
    solution = solved(with_weights(30, 10, seed=1), 2, repeatable=True)
    assert solution.objective / 3 < solution.bound < solution.objective
