import random
from dataclasses import replace
from itertools import accumulate, permutations

from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import names
from tests.solvers.checked import rules_are_feasible, solved
from xlsched.model.trade_off import CRITERIA, TradeOff

FORMULAS = {
    "total completion": lambda p, d, w, c: c,
    "weighted completion": lambda p, d, w, c: w * c,
    "squared completion": lambda p, d, w, c: c * c,
    "max lateness": lambda p, d, w, c: c - d,
    "max tardiness": lambda p, d, w, c: max(0, c - d),
    "max late work": lambda p, d, w, c: min(p, max(0, c - d)),
    "max weighted tardiness": lambda p, d, w, c: w * max(0, c - d),
    "max weighted late work": lambda p, d, w, c: w * min(p, max(0, c - d)),
}
dues = st.one_of(st.none(), st.integers(-4, 30), st.integers(3, 20), st.integers(3, 20))
jobs = st.lists(st.tuples(st.integers(0, 9), dues, st.integers(0, 6)), min_size=1, max_size=6)
criteria = st.lists(st.sampled_from(list(FORMULAS)), min_size=2, max_size=3, unique=True).filter(
    lambda chosen: sum("completion" in name for name in chosen) <= 1
)


def values(order, criteria):
    rows = [(*job, end) for job, end in zip(order, accumulate(job[0] for job in order))]
    return tuple(
        sum(FORMULAS[name](*row) for row in rows)
        if "completion" in name
        else max((FORMULAS[name](*row) for row in rows if row[1] is not None), default=0)
        for name in criteria
    )


def covers(point, other):
    return all(mine <= theirs for mine, theirs in zip(point, other))


def efficient(points):
    return {point for point in points if not any(covers(other, point) for other in points - {point})}


def problem(jobs, criteria, **settings):
    times, dues, weights = zip(*jobs)
    chosen = tuple(CRITERIA[name] for name in criteria)
    return TradeOff(
        jobs=names(len(jobs)), times=times, dues=dues, weights=weights, criteria=chosen, **settings
    )


def papers_jobs(count, seed):
    dice = random.Random(seed)
    times = [dice.randint(1, 10) for _ in range(count)]
    return [(time, dice.randint(time, sum(times)), dice.randint(1, 10)) for time in times]


@given(jobs, criteria)
def test_the_front_equals_brute_force(jobs, criteria):
    solution = solved(problem(jobs, criteria))
    assert solution.status == "optimal"
    assert sorted(point.values for point in solution.front) == sorted(
        efficient({values(order, criteria) for order in permutations(jobs)})
    )
    assert rules_are_feasible(problem(jobs, criteria))


@given(jobs, criteria)
def test_criteria_in_order_equal_brute_force(jobs, criteria):
    solution = solved(problem(jobs, criteria, in_order=True))
    assert (solution.status, len(solution.front)) == ("optimal", 1)
    assert solution.objective == min(values(order, criteria) for order in permutations(jobs))


@given(jobs, criteria, st.booleans())
def test_classic_is_called_complete_only_when_it_is(jobs, criteria, in_order):
    solution = solved(problem(jobs, criteria, classic=True, in_order=in_order))
    found, everything = (
        {point.values for point in solution.front},
        {values(order, criteria) for order in permutations(jobs)},
    )
    assert found == efficient(found)
    assert solution.status == "feasible" or found == (
        {min(everything)} if in_order else efficient(everything)
    )


def test_an_unfinished_front_spans_the_range_and_covers_classic():
    large = problem(papers_jobs(100, 1), ["weighted completion", "max tardiness", "max late work"])
    solution = solved(large, 2, repeatable=True)
    front = [point.values for point in solution.front]
    assert solution.status == "feasible"
    for classic in solved(replace(large, classic=True)).front:
        assert any(covers(point, classic.values) for point in front)
    for index in (1, 2):
        alone = replace(large, criteria=(large.criteria[index], large.criteria[3 - index]), in_order=True)
        assert min(point[index] for point in front) == solved(alone).objective[0]


def test_compiled_kernels_give_the_front_of_every_lexicographic_corner():
    medium = problem(papers_jobs(30, 2), ["weighted completion", "max tardiness", "max late work"])
    solution = solved(medium)
    assert solution.status == "optimal"
    for order in permutations(range(3)):
        corner = solved(
            replace(medium, criteria=tuple(medium.criteria[each] for each in order), in_order=True)
        )
        assert corner.objective == min(
            tuple(point.values[each] for each in order) for point in solution.front
        )
