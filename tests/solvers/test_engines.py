"""The searches for special kinds of shop, each alone, since on small shops CP-SAT would hide their faults."""

import math
import threading
from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.instances import (
    flexible_shop,
    shop,
    with_columns,
    with_downtime,
    with_dues,
    with_families,
    with_operators,
)
from benchmarks.taillard import taillard
from tests.solvers.checked import solved, valuer_and_drafts
from tests.solvers.shops import optimum, shops
from xlsched.model.budget import Budget
from xlsched.model.job_shop import Mark, Resource
from xlsched.solvers.job_shop.bounds.shared_load import shared_load
from xlsched.solvers.job_shop.search.construct.pace import evenly_paced
from xlsched.solvers.job_shop.search.rounds import Pace, Round
from xlsched.solvers.job_shop.solving.report import schedule_of
from xlsched.solvers.job_shop.special import beam, seam
from xlsched.solvers.job_shop.special.anneal import Annealer
from xlsched.solvers.job_shop.special.one_machine import blocks, oven
from xlsched.solvers.job_shop.special.one_machine.dynasearch import Dynasearch
from xlsched.solvers.job_shop.special.tabu.network import Layout
from xlsched.solvers.job_shop.special.tabu.smoothing import Smoother

JOBS = st.tuples(st.integers(0, 9), st.none() | st.integers(-3, 25), st.integers(0, 5))


def first_plan(problem):
    valuer, drafts = valuer_and_drafts(problem)
    draft = next(drafts, None)
    assume(draft)
    return valuer, valuer.plan(draft)


def round_from(plan, seconds, bound=0):
    return Round(plan.draft, plan.level, bound, 0, Pace(seconds, threading.Event(), True))


def checked_level(valuer, draft):
    plan = valuer.plan(draft)
    assert valuer.instance.problem.violations(schedule_of(valuer.instance, plan)) == []
    return plan.level


def one_machine(jobs):
    times, dues, weights = zip(*jobs)
    return with_dues(shop([[(0, time)] for time in times], "weighted tardiness"), list(dues), weight=weights)


@given(st.lists(JOBS, min_size=1, max_size=6))
def test_dynasearch_equals_brute_force(jobs):
    problem = one_machine(jobs)
    valuer, plan = first_plan(problem)
    result = Dynasearch(valuer.instance, Budget(repeatable=True)).improve(round_from(plan, 0.001))
    assert result.rank[1] == checked_level(valuer, result.draft) == optimum(problem)


@given(
    st.lists(JOBS, min_size=4, max_size=6),
    st.lists(st.sampled_from("abc"), min_size=6, max_size=6),
    st.dictionaries(st.tuples(st.none(), st.sampled_from("abc"), st.sampled_from("abc")), st.integers(0, 6)),
    st.none() | st.integers(-12, 0),
)
def test_moving_blocks_equals_brute_force(jobs, families, change_overs, pin):
    problem = with_families(one_machine(jobs), families[: len(jobs)], change_overs)
    problem = with_columns(problem, fixed_start=[pin, *[None] * (len(jobs) - 1)])
    assume(pin is None or pin < 0 < pin + jobs[0][0] or pin + jobs[0][0] < 0)
    valuer, plan = first_plan(problem)
    assert blocks.suits(valuer.instance, plan)
    result = blocks.Blocks(valuer.instance, plan, Budget(repeatable=True)).improve(round_from(plan, 0.01))
    assert result.rank[1] == checked_level(valuer, result.draft) == optimum(problem)


def beam_plan(problem):
    valuer, plan = first_plan(replace(problem, as_listed=False))
    instance, budget = valuer.instance, Budget(repeatable=True)
    assume(beam.suits(instance) and plan.level < math.inf)
    search = beam.Beam(instance, plan, Annealer(instance, budget), budget)
    return valuer, search.build(round_from(plan, 0.005))


@given(shops(["weighted tardiness", "late jobs"], most=6))
def test_a_wide_beam_equals_brute_force(problem):
    valuer, draft = beam_plan(problem)
    assert checked_level(valuer, draft) == pytest.approx(optimum(valuer.instance.problem))


@given(shops(["weighted tardiness", "late jobs"], most=7, floor=True))
def test_a_beam_places_every_task_once_and_after_those_it_follows(problem):
    valuer, draft = beam_plan(problem)
    places = {task: place for place, task in enumerate(draft.sequence)}
    assert sorted(draft.sequence) == list(range(problem.size))
    for task, own in enumerate(valuer.instance.tasks):
        assert all(places[link.before] < places[task] for link in own.links)
        assert (
            draft.resources[task] in own.modes[draft.modes[task] - valuer.instance.first_modes[task]].machines
        )


@given(shops(["makespan", "max lateness", "max tardiness"], most=6, floor=True), st.integers(0, 2), st.data())
def test_the_seam_values_its_plans_exactly_and_equals_brute_force(problem, people, data):
    problem = only_alternatives(problem)
    if people:
        problem = with_operators(problem, people, [data.draw(st.booleans()) for _ in problem.operations])
    valuer, plan = first_plan(problem)
    assume(seam.suits(valuer.instance))
    search = seam.SeamSearch(valuer.instance, plan, Budget(repeatable=True))
    results = [search.improve(replace(round_from(plan, 0.002, -math.inf), seed=seed)) for seed in range(4)]
    length, draft = min(results, key=lambda result: result.rank)
    level = checked_level(valuer, draft)
    assert level == max(length[1], 0 if problem.objective == "max tardiness" else -math.inf)
    assert level == (
        solved(problem).objective * problem.scale if people else round(optimum(problem) * problem.scale)
    )


def only_alternatives(problem):
    """Each job is a chain, with one release and one due date."""
    plain = replace(with_downtime(problem, {0: [], 1: []}), change_overs=[], as_listed=False)
    steps = plain.operations
    return with_columns(
        plain,
        links=[each.links[: each.step > 1] for each in steps],
        release=[each.release * (each.step == 1) for each in steps],
        due=[Mark(each.due.time) if each.due and each.ends_job else None for each in steps],
        deadline=[None] * plain.size,
        fixed_start=[None] * plain.size,
    )


@given(
    st.lists(
        st.tuples(
            st.integers(0, 9), st.integers(1, 5), st.none() | st.integers(-3, 20), st.sampled_from("aab")
        ),
        min_size=2,
        max_size=6,
    )
)
def test_an_ovens_loads_equal_brute_force(jobs):
    times, sizes, dues, families = zip(*jobs)
    assume(any(due is not None for due in dues))
    plain = shop([[(0, time)] for time in times], "max lateness")
    problem = replace(plain, resources=[Resource("Oven", capacity=6)], machine_count=1)
    valuer, plan = first_plan(with_dues(problem, dues, size=sizes, family=families))
    assert oven.suits(valuer.instance)
    search = oven.Oven(valuer.instance, plan.draft, Budget(repeatable=True))
    result = search.improve(round_from(plan, 0.005, -math.inf))
    assert result.rank[1] == checked_level(valuer, result.draft) == least_lateness(jobs, 0)


def least_lateness(jobs, now):
    best = math.inf if jobs else -math.inf
    for count in range(1, len(jobs) + 1):
        for load in combinations(range(len(jobs)), count):
            times, sizes, dues, families = zip(*(jobs[each] for each in load))
            if sum(sizes) <= 6 and len(set(families)) == 1:
                end, rest = now + max(times), [job for each, job in enumerate(jobs) if each not in load]
                own = [end - due for due in dues if due is not None]
                best = min(best, max([*own, least_lateness(rest, end)]))
    return best


@given(shops(["makespan", "max lateness"], most=9), st.integers(0, 3))
def test_smoothing_keeps_every_rule_and_values_its_plan_exactly(problem, seed):
    problem = with_columns(replace(problem, as_listed=False), deadline=[None] * problem.size)
    valuer, plan = first_plan(problem)
    plain, layout = valuer.relaxed, Layout(valuer.relaxed, as_arrays=True)
    assume(any(valuer.instance.on_time))
    network = layout.network(plain.levels.at(plain.levels.floor))
    smoother = Smoother(layout, network, Budget(repeatable=True), threading.Event())
    start = evenly_paced(plain.graph, plain.levels.at(plan.level))
    sequence, excess, _ = smoother.run(network, start, seed, 0.0005, -math.inf)
    assert checked_level(valuer, plain.draft(sequence)) == plain.levels.floor + max(0, excess)


def test_smoothing_alone_comes_near_a_known_optimum():
    routes, best = taillard(31)
    valuer, drafts = valuer_and_drafts(shop(routes))
    plan = valuer.plan(next(drafts))
    plain, layout = valuer.relaxed, Layout(valuer.relaxed, as_arrays=True)
    network = layout.network(plain.levels.at(plain.levels.floor))
    smoother = Smoother(layout, network, Budget(repeatable=True), threading.Event())
    sequence, _, _ = smoother.run(network, plan.draft.sequence, 0, 0.3, 0)
    assert best <= checked_level(valuer, plain.draft(sequence)) < 1.04 * best < plan.level


def test_a_set_of_machines_bounds_the_makespan_with_its_heads_and_tails():
    """Four steps of 10 on two machines, each between steps of 3 and 2 that never wait."""
    routes = [[[(2 + job, 3)], [(0, 10), (1, 10)], [(6 + job, 2)]] for job in range(4)]
    valuer, _ = valuer_and_drafts(flexible_shop(routes))
    assert shared_load(valuer.relaxed) == 3 + 20 + 2
