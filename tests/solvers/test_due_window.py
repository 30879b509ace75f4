from dataclasses import replace
from itertools import accumulate, combinations_with_replacement, permutations

from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import names
from tests.solvers.checked import rules_are_feasible, solved
from xlsched.model.due_window import DueWindow

prices = st.integers(0, 12) | st.fractions(0, 5, max_denominator=4)


def cost(order, is_slack, early, late, width, delay):
    # A job is in its slack window if its end less its time is.
    ends = [end - time * is_slack for time, end in zip(order, accumulate(order))]
    return min(
        sum(early * max(0, opens - end) + late * max(0, end - closes) for end in ends)
        + width * (closes - opens)
        + delay * opens
        for opens, closes in combinations_with_replacement([0, *ends], 2)
    )


@given(
    st.lists(st.integers(0, 9), min_size=1, max_size=5),
    st.tuples(prices, prices, prices, prices),
    st.booleans(),
    st.booleans(),
)
def test_equals_brute_force(times, costs, as_listed, is_slack):
    settings = dict(zip(("early_cost", "late_cost", "window_cost", "delay_cost"), costs))
    problem = DueWindow(
        jobs=names(len(times)), times=times, as_listed=as_listed, is_slack=is_slack, **settings
    )
    solution = solved(problem)
    assert solution.status == "optimal"
    assert solution.objective == min(
        cost(order, is_slack, *costs) for order in ([times] if as_listed else set(permutations(times)))
    )
    assert problem.completed(replace(solution.schedule, window=None)).window == solution.schedule.window
    assert rules_are_feasible(problem)
