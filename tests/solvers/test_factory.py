import math

from hypothesis import given, settings

from tests.solvers.checked import rules_are_feasible, solved
from tests.solvers.factories import factories
from tests.solvers.stepping import optimum
from xlsched.model.job_shop import MEANINGS

OBJECTIVES = [*MEANINGS, "makespan", "weighted tardiness"]


def assert_equals_brute_force(problem):
    solution, best = solved(problem, 0.3 if is_split_with_tools(problem) else 20), optimum(problem)
    if best == math.inf:
        assert solution.schedule is None
        assert solution.status == "infeasible" or is_split_with_tools(problem)
    elif is_split_with_tools(problem) and solution.status != "optimal":
        assert solution.schedule is None or solution.bound <= best <= solution.objective
    elif any(start % 1 for start in solution.schedule.starts):
        # The largest penalty can be least between two ticks, where the brute force does not look.
        assert (solution.status, problem.objective) == ("optimal", "max penalty")
        assert solution.objective <= best
    else:
        assert (solution.status, solution.objective) == ("optimal", best)
    assert rules_are_feasible(problem)


def is_split_with_tools(problem):
    return any(each.pieces > 1 and each.tools for each in problem.operations)


@settings(max_examples=2 * settings.default.max_examples)
@given(factories(OBJECTIVES))
def test_any_combination_of_features_equals_a_brute_force_that_steps_through_time(problem):
    assert_equals_brute_force(problem)
