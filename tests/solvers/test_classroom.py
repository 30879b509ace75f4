"""Same order, completion and the classic methods, against brute force."""

import math
from dataclasses import replace
from fractions import Fraction
from graphlib import CycleError
from itertools import permutations, product

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.instances import flexible_shop, shop, with_dues
from tests.solvers.checked import solved
from tests.solvers.factories import factories
from xlsched import solvers
from xlsched.model.budget import Budget
from xlsched.model.job_shop import COMPLETIONS, MEANINGS
from xlsched.model.job_shop.flow import stages_of
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.valuation import Valuer
from xlsched.solvers.job_shop.search.construct import flow_rules
from xlsched.solvers.job_shop.search.construct.rules import Rules
from xlsched.solvers.job_shop.search.rounds import Pace, Round
from xlsched.solvers.job_shop.solving import engines
from xlsched.solvers.job_shop.solving.factory import first_plan

fewer = settings(max_examples=settings.default.max_examples // 2)
TIMED = ["makespan", "max lateness", "max tardiness", "weighted tardiness", "late jobs", *COMPLETIONS]
JOBS = st.lists(
    st.tuples(st.integers(0, 9), st.integers(-2, 25), st.integers(0, 4) | st.just(Fraction(1, 3))),
    min_size=1,
    max_size=6,
)


def lines(machines, jobs=6, least=0):
    return machines.flatmap(
        lambda count: st.lists(
            st.lists(st.integers(least, 9), min_size=count, max_size=count), min_size=2, max_size=jobs
        )
    )


def cost(objective, ends, dues, weights):
    delays = [end - due for end, due in zip(ends, dues)]
    return {
        "makespan": max(ends),
        "max lateness": max(delays),
        "max tardiness": max(0, *delays),
        "weighted tardiness": sum(weight * max(0, delay) for weight, delay in zip(weights, delays)),
        "late jobs": sum(weight for weight, delay in zip(weights, delays) if delay > 0),
        "total completion": sum(ends),
        "weighted completion": sum(weight * end for weight, end in zip(weights, ends)),
    }[objective]


def ends_on_line(times, order, releases=None):
    """A time of None passes its machine by."""
    free, ends = [0] * len(times[0]), [0] * len(times)
    for job in order:
        ends[job] = releases[job] if releases else 0
        for machine, time in enumerate(times[job]):
            if time is not None:
                ends[job] = free[machine] = max(ends[job], free[machine]) + time
    return ends


def least_makespan(times):
    return min(max(ends_on_line(times, order)) for order in permutations(range(len(times))))


def line(times, objective="makespan"):
    routes = [[(machine, time) for machine, time in enumerate(own) if time is not None] for own in times]
    return replace(shop(routes, objective), same_order=True)


@given(JOBS, st.sampled_from([*COMPLETIONS, "max lateness", "max tardiness", "late jobs"]))
def test_the_classic_methods_on_one_machine(jobs, objective):
    times, dues, weights = zip(*jobs)
    weights = [2] * len(jobs) if objective == "late jobs" else weights
    solution = solved(with_dues(shop([[(0, time)] for time in times], objective), dues, weight=weights))
    every = (ends_on_line([[time] for time in times], order) for order in permutations(range(len(jobs))))
    assert (solution.status, solution.objective) == (
        "optimal",
        min(cost(objective, ends, dues, weights) for ends in every),
    )
    assert solution.method


@fewer
@given(st.lists(st.integers(0, 9), min_size=1, max_size=5), st.integers(2, 3))
def test_spt_on_identical_machines(times, machines):
    def total(order, places):
        free = [0] * machines
        for time, machine in zip(order, places):
            free[machine] += time
            yield free[machine]

    problem = flexible_shop(
        [[[(machine, time) for machine in range(machines)]] for time in times], "total completion"
    )
    ways = product(set(permutations(times)), product(range(machines), repeat=len(times)))
    solution = solved(problem)
    assert (solution.objective, "SPT" in solution.method) == (min(sum(total(*way)) for way in ways), True)


@given(lines(st.integers(2, 3)), st.sampled_from([0, 2]))
def test_johnsons_rule_where_it_is_exact(times, slow):
    if len(times[0]) == 3:
        times = [[time + 9 * (machine == slow) for machine, time in enumerate(own)] for own in times]
    solution = solved(line(times))
    assert (solution.objective, solution.method) == (least_makespan(times), "Johnson's rule")


@st.composite
def dated_lines(draw, least=0):
    times = draw(lines(st.integers(2, 3), jobs=5, least=least))
    for own in times:
        if draw(st.integers(0, 3)) == 3:
            own[draw(st.integers(0, len(own) - 1))] = None
    assume(all(any(time is not None for time in column) for column in zip(*times)))
    releases, dues, weights = (
        draw(st.lists(st.integers(0, most), min_size=len(times), max_size=len(times))) for most in (6, 25, 3)
    )
    objective, problem = draw(st.sampled_from(TIMED)), line(times)
    jobs = [list(dict.fromkeys(problem.jobs)).index(job) for job in problem.jobs]
    problem = with_dues(
        replace(problem, objective=objective),
        [dues[job] if own.ends_job else None for job, own in zip(jobs, problem.operations)],
        weight=[weights[job] for job in jobs],
        release=[releases[job] for job in jobs],
    )
    every = (ends_on_line(times, order, releases) for order in permutations(range(len(times))))
    return problem, min(cost(objective, ends, dues, weights) for ends in every)


@fewer
@given(dated_lines(least=1))
def test_same_order_with_any_objective_releases_and_skipped_machines(case):
    problem, best = case
    solution = solved(problem)
    assert (solution.status, solution.objective) == ("optimal", best)


def searched(problem):
    """By the compiled search alone."""
    budget = Budget(repeatable=True)
    valuer = Valuer(Instance(problem), budget)
    first = first_plan(valuer, Rules(valuer, budget), budget)
    task = Round(first.draft, first.level, -math.inf, 1, Pace(0.01, budget.cancel, counted=True))
    result = engines.improver_for(valuer, first, budget).improve(task)
    return valuer.in_units(valuer.plan(result.draft).level), result


@fewer
@given(lines(st.integers(2, 5)))
def test_the_iterated_greedy_search(times):
    value, result = searched(line(times))
    assert value == result.rank[1] == least_makespan(times)


@fewer
@given(dated_lines())
def test_the_search_over_orders(case):
    assert searched(case[0])[0] == case[1]


@given(lines(st.integers(2, 5), jobs=8))
def test_neh_equals_its_plain_definition(times):
    order = []
    for job in sorted(range(len(times)), key=lambda job: -sum(times[job])):
        tries = ([*order[:place], job, *order[place:]] for place in range(len(order) + 1))
        order = min(tries, key=lambda each: max(ends_on_line(times, each)))
    assert flow_rules.neh(np.array(times)) == order


@settings(max_examples=settings.default.max_examples // 4)
@given(factories(list(MEANINGS)))
def test_any_factory_keeps_the_same_order_and_never_beats_its_free_optimum(problem):
    try:
        stages_of(problem)
    except CycleError:
        assume(False)
    free, bound = solved(problem, 3.0), replace(problem, same_order=True)
    solution = solved(bound, 3.0)
    if free.schedule and not bound.violations(free.schedule) and "optimal" == free.status == solution.status:
        assert math.isclose(solution.objective, free.objective, abs_tol=1e-6)
    assert solution.schedule is None or solution.objective >= free.bound - 1e-6
    assert not any(bound.violations(plan) for _, plan in solvers.rules(bound))
