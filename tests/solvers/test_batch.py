import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import names
from tests.solvers.checked import rules_are_feasible, solved
from xlsched.model.batch import Batch
from xlsched.model.budget import Budget
from xlsched.solvers.batch import assignment, branching, bulk, local_search, priced_flow, prices
from xlsched.solvers.batch.arc_flow import arc_flow_model
from xlsched.solvers.batch.first_fit import first_fit
from xlsched.solvers.batch.level_bound import least_batches
from xlsched.solvers.batch.oven import Oven
from xlsched.solvers.batch.patterns import pattern_model


def job_lists(smallest=0, most=8):
    sizes = st.integers(smallest, 20) | st.integers(4, 11)
    return st.lists(st.tuples(st.integers(0, 12), sizes), min_size=1, max_size=most)


@cache
def batch_lengths(pieces):
    """The sorted batch times of every way to pack these (time, size, family) pieces into a capacity of 20."""
    if not pieces:
        return {()}
    first, *rest = pieces
    found = set()
    for count in range(len(rest) + 1):
        for chosen in combinations(range(len(rest)), count):
            batch = [first, *(rest[index] for index in chosen)]
            if sum(piece[1] for piece in batch) <= 20 and len({piece[2:] for piece in batch}) == 1:
                others = batch_lengths(
                    tuple(piece for index, piece in enumerate(rest) if index not in chosen)
                )
                found |= {tuple(sorted((max(batch)[0], *lengths))) for lengths in others}
    return found


def optimum(jobs):
    return min(map(sum, batch_lengths(tuple(sorted(jobs)))))


def shared(lengths, ovens):
    return min(
        max(sum(length for length, there in zip(lengths, places) if there == oven) for oven in range(ovens))
        for places in product(range(ovens), repeat=len(lengths))
    )


def split_bound(jobs):
    """LB1 by its definition, one unit of size at a time."""
    units = [time for time, size in sorted(jobs, reverse=True) for _ in range(size)]
    return sum(units[::20])


def problem(jobs, capacity=20, **settings):
    times, sizes = zip(*jobs)
    return Batch(jobs=names(len(jobs)), times=times, sizes=sizes, capacity=capacity, **settings)


@given(job_lists(), st.booleans())
def test_equals_brute_force(jobs, repeatable):
    solution = solved(problem(jobs), repeatable=repeatable)
    assert (solution.status, solution.objective) == ("optimal", optimum(jobs))
    assert (
        max(solution.bounds[name] for name in ("LB1", "LB2", "LB3"))
        <= solution.objective
        <= solution.bounds["FFLPT"]
    )


@given(job_lists(smallest=1))
def test_the_named_bounds_keep_their_definitions(jobs):
    smallest = min(size for _, size in jobs)
    aside = sum(time for time, size in jobs if 20 - size < smallest)
    rest = [(time, size) for time, size in jobs if 20 - size >= smallest]
    nlb = [
        sum(time for time, size in rest if size > 20 - least)
        + split_bound([job for job in rest if least <= job[1] <= 20 - least])
        for least in range(11)
    ]
    solution = solved(problem(jobs, classic=True))
    assert solution.bounds["LB1"] == aside + nlb[0]
    assert solution.bounds["LB2"] == aside + max(sum(time for time, size in rest if size > 10), *nlb)
    assert solution.bounds["LB3"] == aside + max(optimum([job for job in rest if job[1] > 6]), *nlb[:7])
    assert solution.objective == (optimum(jobs) if smallest > 6 else solution.bounds["FFLPT"])


@given(
    job_lists(smallest=1),
    st.sampled_from(["patterns", "arc flow", "priced flow", "branching", "assignment"]),
    st.booleans(),
)
def test_each_model_alone_equals_brute_force(jobs, name, repeatable):
    oven, budget, best = Oven(*zip(*jobs), 20), Budget(repeatable=repeatable), optimum(jobs)
    least, singles = least_batches(oven, budget), [[job] for job in range(oven.size)]
    if name == "assignment":
        bound, packing = assignment.beat(oven, least, singles, budget)
    elif name == "branching":
        relaxation = prices.Relaxation(oven, least, singles, budget)
        steps = list(
            branching.search(oven, relaxation, least, relaxation.best_prices(best + 3), best + 3, budget)
        )
        assert all(bound <= best for bound, _ in steps)
        bound, packing = steps[-1][0], min((packing for _, packing in steps if packing), key=oven.makespan)
    elif name == "priced flow":
        found = prices.Relaxation(oven, least, singles, budget).best_prices(best + 3)
        assert found.whole_bound <= best
        bound, packing = priced_flow.beat(oven, least, oven.levels.stop, found, best + 3, budget)
    else:
        bound, packing = (pattern_model if name == "patterns" else arc_flow_model)(oven, least).beat(
            best + 3, budget
        )
    assert oven.holds(packing)
    assert least @ oven.levels.drop <= bound == oven.makespan(packing) == best


@given(
    st.lists(
        st.tuples(st.integers(0, 9), st.integers(0, 14), st.sampled_from("aab"), st.integers(1, 3)),
        min_size=1,
        max_size=5,
    ).filter(lambda jobs: sum(job[3] for job in jobs) <= 7),
    st.integers(0, 3),
    st.integers(1, 3),
    st.booleans(),
)
def test_families_quantities_set_up_and_several_ovens_equal_brute_force(jobs, setup, ovens, as_listed):
    _, _, families, quantities = zip(*jobs)
    settings = {
        "families": families,
        "quantities": quantities,
        "setup": setup,
        "ovens": ovens,
        "as_listed": as_listed,
    }
    floor = problem([job[:2] for job in jobs], **settings)
    pieces = tuple((time + setup, size, family) for time, size, family, count in jobs for _ in range(count))
    best = min(shared(lengths, ovens) for lengths in batch_lengths(pieces))
    solution = solved(floor)
    assert max(solution.bounds[name] for name in ("LB1", "LB2", "LB3")) <= best <= solution.bounds["FFLPT"]
    if as_listed:
        batches = [[]]
        for piece in pieces:
            if sum(each[1] for each in batches[-1]) + piece[1] > 20 or any(
                each[2] != piece[2] for each in batches[-1]
            ):
                batches.append([])
            batches[-1].append(piece)
        best = shared([max(batch)[0] for batch in batches], ovens)
    assert (solution.status, solution.objective) == ("optimal", best)
    assert rules_are_feasible(floor)
    classic = solved(replace(floor, classic=True))
    assert classic.bound <= best <= classic.objective


@given(job_lists(smallest=1, most=3), st.lists(st.integers(1, 3), min_size=3, max_size=3))
def test_the_bulk_bound_is_true_and_no_piece_is_lost(jobs, counts):
    oven = Oven(*zip(*jobs), 20, counts[: len(jobs)])
    bound, whole, rest = bulk.rounded_down(oven, Budget())
    assert bound <= optimum([job for job, count in zip(jobs, counts) for _ in range(count)])
    assert oven.holds(whole + rest.as_rows(first_fit(rest)))


@pytest.mark.slow
@pytest.mark.parametrize("capacity", [100, 1000])
def test_a_million_pieces_are_planned_to_within_a_hair(capacity):
    jobs = [(9, 37), (8, 23), (7, 41), (5, 17), (3, 29)]
    solution = solved(problem(jobs, capacity, quantities=[200_000] * 5), 3, repeatable=True)
    assert solution.objective <= min(solution.bounds["FFLPT"], solution.bound * Fraction(1001, 1000))


def test_annealing_in_two_lanes_beats_first_fit_and_repeats():
    dice = random.Random(1)
    oven = Oven(
        [dice.randint(1, 1500) for _ in range(1500)], [dice.randint(200, 500) for _ in range(1500)], 1000
    )
    one, other = (
        local_search.improve(oven, first_fit(oven), 0, Budget(0.4, workers=count, repeatable=True))
        for count in (1, 2)
    )
    assert one == other
    assert oven.holds(one)
    assert oven.makespan(one) < oven.makespan(first_fit(oven))
