from itertools import accumulate, permutations

from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import names
from tests.solvers.checked import rules_are_feasible, solved
from xlsched.model.just_in_time import JustInTime

jobs = st.lists(
    st.tuples(st.integers(0, 9), st.none() | st.integers(-5, 40) | st.integers(5, 25)), min_size=1, max_size=6
)


def cost(order, idle_allowed):
    """Try every cap on earliness, where idle time is allowed."""
    costs = []
    for cap in range(41) if idle_allowed else [99]:
        end = early = late = 0
        for time, due in order:
            end += time
            if due is not None:
                end = max(end, due - cap)
                early, late = max(early, due - end), max(late, end - due)
        costs.append(early + late)
    return min(costs)


def problem(jobs, **settings):
    times, dues = zip(*jobs)
    return JustInTime(jobs=names(len(jobs)), times=times, dues=dues, **settings)


@given(jobs, st.booleans(), st.booleans())
def test_equals_brute_force(jobs, idle_allowed, as_listed):
    given_problem = problem(jobs, idle_allowed=idle_allowed, as_listed=as_listed)
    solution = solved(given_problem)
    assert solution.status == "optimal"
    assert solution.objective == min(
        cost(order, idle_allowed) for order in ([jobs] if as_listed else set(permutations(jobs)))
    )
    assert rules_are_feasible(given_problem)


@given(jobs)
def test_inserted_idle_time_makes_no_job_later_than_it_must_be(jobs):
    schedule = solved(problem(jobs, as_listed=True)).schedule

    def tardiness(ends):
        return max([0] + [end - due for end, (_, due) in zip(ends, jobs) if due is not None])

    assert tardiness(schedule.ends) == tardiness(accumulate(time for time, _ in jobs))


@given(st.lists(st.integers(0, 9), min_size=1, max_size=6), st.booleans())
def test_a_chosen_due_date_is_the_last_end(times, as_listed):
    solution = solved(problem([(time, None) for time in times], choose_due=True, as_listed=as_listed))
    assert solution.objective == sum(times) - (times[0] if as_listed else max(times))
    assert solution.schedule.due == sum(times)
