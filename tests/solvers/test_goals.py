"""The goals after the objective: against brute force, and in a plant too large for a proof."""

import math
from dataclasses import replace

from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.instances import flexible_shop, with_dues, with_families
from tests.solvers.checked import solved
from tests.solvers.factories import factories
from tests.solvers.stepping import best_values
from tests.solvers.test_factory import is_split_with_tools

REGULAR = ["makespan", "max lateness", "weighted tardiness", "late jobs", "total completion", "change-overs"]


def values_of(problem, solution):
    return [problem.value_of(goal, solution.schedule) for goal in (problem.objective, *problem.further_goals)]


def assert_as_good_as_brute_force(problem, last_wait):
    """The brute force waits only so long, and may thus be beaten."""
    assume(not is_split_with_tools(problem))
    solution, best = solved(problem), best_values(problem, last_wait)
    if best[0] == math.inf:
        assert solution.status == "infeasible"
        return None
    assert (solution.status, solution.objective) == ("optimal", best[0])
    assert solution.proven_goals >= set(problem.further_goals)
    assert values_of(problem, solution) <= best
    return values_of(problem, solution) == best


@given(factories(REGULAR), st.lists(st.sampled_from(REGULAR), min_size=1, max_size=2))
def test_goals_that_never_gain_by_waiting_equal_brute_force(problem, goals):
    assert assert_as_good_as_brute_force(replace(problem, then=tuple(goals)), -9) is not False


@given(factories(REGULAR, most=2), st.permutations(["lead time", "earliness"]))
def test_lead_time_and_earliness_are_as_low_as_by_brute_force(problem, goals):
    assert_as_good_as_brute_force(replace(problem, then=tuple(goals)), 20)


def healthy_lines():
    """Seventy orders of four families on three lines, none of which need be late."""
    plain = flexible_shop(
        [[[(line, 2 + order % 3) for line in range(3)]] for order in range(70)], "weighted tardiness"
    )
    setups = {(None, one, other): 1 for one in "abcd" for other in "abcd" if one != other}
    return with_dues(with_families(plain, ["abcd"[order % 4] for order in range(70)], setups), [200] * 70)


def test_a_healthy_plant_gets_as_few_change_overs_as_its_families_need():
    problem = healthy_lines()
    solution = solved(problem, 1.0, repeatable=True)
    assert (solution.status, values_of(problem, solution)[:2]) == ("optimal", [0, 1])


def test_change_overs_can_be_the_objective_of_a_large_shop():
    solution = solved(replace(healthy_lines(), objective="change-overs", then=()), 1.0, repeatable=True)
    assert solution.objective == 1


def test_orders_end_at_their_due_dates_if_earliness_is_the_goal():
    plain = flexible_shop([[[(0, 2)], [(1, 3)]] for _ in range(35)], "weighted tardiness")
    dues = [due for order in range(35) for due in (None, 10 + 7 * order)]
    problem = replace(with_dues(plain, dues), then=("earliness", "lead time"))
    assert values_of(problem, solved(problem, 1.0, repeatable=True)) == [0, 0, 35 * 5]
