"""The searches for special kinds of shop, each alone, since on small shops CP-SAT would hide their faults."""

import math
import threading
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.instances import shop, with_columns, with_dues, with_families
from tests.solvers.checked import valuer_and_drafts
from tests.solvers.shops import optimum, shops
from xlsched.model.budget import Budget
from xlsched.solvers.job_shop import beam
from xlsched.solvers.job_shop.anneal import Annealer
from xlsched.solvers.job_shop.one_machine import blocks
from xlsched.solvers.job_shop.one_machine.dynasearch import Dynasearch
from xlsched.solvers.job_shop.report import schedule_of
from xlsched.solvers.job_shop.rounds import Round

JOBS = st.tuples(st.integers(0, 9), st.none() | st.integers(-3, 25), st.integers(0, 5))


def first_plan(problem):
    valuer, drafts = valuer_and_drafts(problem)
    draft = next(drafts, None)
    assume(draft)
    return valuer, valuer.plan(draft)


def round_from(plan, seconds, bound=0):
    return Round(plan.draft, plan.level, bound, seconds, 0, threading.Event(), True)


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
