"""The timelines, and the general search on them. On small shops CP-SAT would hide their faults."""

import math
import random
import threading
from dataclasses import replace

import numpy as np
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from tests.solvers.checked import valuer_and_drafts
from tests.solvers.factories import Maker, factories, factory
from tests.solvers.stepping import Search, optimum
from xlsched.model.budget import Budget
from xlsched.model.job_shop import Resource
from xlsched.solvers.job_shop.instance.calendars import Calendars, HoursTables
from xlsched.solvers.job_shop.instance.hours import moment_of, work_by
from xlsched.solvers.job_shop.instance.records import FAR
from xlsched.solvers.job_shop.objective.goals import GOALS
from xlsched.solvers.job_shop.search import general
from xlsched.solvers.job_shop.search.rounds import Pace, Round
from xlsched.solvers.job_shop.solving.report import schedule_of
from xlsched.solvers.job_shop.timetable.bookings import book, unbook
from xlsched.solvers.job_shop.timetable.conversion import bookings_of
from xlsched.solvers.job_shop.timetable.fitting import fit
from xlsched.solvers.job_shop.timetable.records import DOWN
from xlsched.solvers.job_shop.timetable.rules.links import open_window
from xlsched.solvers.records import interpreted

OBJECTIVES = ["makespan", "max lateness", "weighted tardiness", "late jobs", "total completion"]


def first_plan(problem):
    valuer, drafts = valuer_and_drafts(replace(problem, as_listed=False))
    draft = next(drafts, None)
    assume(draft)
    plan = valuer.plan(draft)
    assume(general.suits(valuer.instance, plan))
    return valuer, plan


@given(st.integers(0, 2**32), st.integers(1, 3))
def test_working_time_equals_a_count_of_the_open_ticks_for_many_weeks(seed, count):
    maker = Maker(random.Random(seed), "makespan")
    calendars = [maker.calendar() for _ in range(count)]
    numbered = Calendars([Resource("", each) for each in calendars], 0, has_running=False)
    tables = HoursTables(numbered)
    hours = tables.number(numbered.of_resources)
    table = interpreted(tables.arrays)
    shop = replace(maker.factory(2), resources=[Resource("", each) for each in calendars])
    is_open = Search(shop).is_open
    ticks = [tick for tick in range(100) if all(is_open(each, tick) for each in range(count))]
    assert [work_by(table, hours, moment) for moment in range(100)] == np.searchsorted(
        ticks, range(100)
    ).tolist()
    assert [moment_of(table, hours, work + 1) - 1 for work in range(len(ticks))] == ticks


def usage(table):
    """Of each timeline, at each moment at which it changes."""
    rows = (table.events[each.first : each.last + 1] for each in table.timelines)
    return [{event.key: event.usage for event in events} for events in rows]


@given(factories(OBJECTIVES, most=10), st.randoms(use_true_random=False))
@example(factory(6_323_118, "makespan", 10), random.Random(7))
def test_placing_and_taking_out_steps_at_random_leaves_every_timeline_as_it_was(problem, rng):
    valuer, plan = first_plan(problem)
    shop, bookings = valuer.instance.lists, bookings_of(valuer.layout, valuer.timer, plan.draft)
    arrays = valuer.layout.empty_timetable()
    arrays.bookings[: shop.size] = bookings
    table = interpreted(arrays)
    empty = usage(table)
    for _ in range(40):
        task = rng.randrange(shop.size)
        if table.bookings[task].is_booked:
            unbook(shop, table, task)
            continue
        before, window = usage(table), table.windows[0]
        open_window(window, rng.randrange(10), rng.random() < 0.5)
        window.latest_end = FAR if window.is_forward else rng.randrange(20, 80)
        if fit(shop, table, task, [rng.getrandbits(30)], 3):
            book(shop, table, task)
            assert all(
                max(usage % DOWN for usage in own.values()) <= each.capacity
                for own, each in zip(usage(table), table.timelines)
            )
            unbook(shop, table, task)
            assert usage(table) == before
            book(shop, table, task)
    for task in (task for task in range(shop.size) if table.bookings[task].is_booked):
        unbook(shop, table, task)
    assert usage(table) == empty
    assert table.tallies[0].work == 0


def searched(valuer, plan, seconds):
    instance = valuer.instance
    goal = GOALS[instance.problem.objective](instance)
    search = general.GeneralSearch(valuer.layout, [goal], plan.draft, Budget(repeatable=True))
    result = search.improve(
        Round(plan.draft, plan.level, -math.inf, 0, Pace(seconds, threading.Event(), True))
    )
    return result.rank, valuer.plan(result.draft)


@settings(max_examples=3 * settings.default.max_examples)
@given(factories(OBJECTIVES, most=14))
def test_a_plan_from_the_timelines_passes_the_check_and_is_as_good_as_they_say(problem):
    # Of two steps of no length at one moment, a draft may swap which has the change-over.
    instants = [each for each in problem.operations if any(not mode.setup + mode.run for mode in each.modes)]
    assume(len(instants) < 2 or not problem.change_overs)
    valuer, plan = first_plan(problem)
    (overrun, value), found = searched(valuer, plan, 0.002)
    assume(not overrun)
    assert found.level <= value + 1e-6
    assert found.level <= plan.level
    assert problem.violations(schedule_of(valuer.instance, found)) == []


def test_the_general_search_alone_nearly_always_equals_brute_force():
    """It tries no load that grows, and gives each step in a load its own people unless they are alike."""
    hits = []
    for seed in range(60):
        problem = replace(Maker(random.Random(seed), OBJECTIVES[seed % 5]).factory(4), as_listed=False)
        valuer, drafts = valuer_and_drafts(problem)
        plan = valuer.plan(draft) if (draft := next(drafts, None)) else None
        if plan and plan.level < math.inf:
            level, best = valuer.in_units(searched(valuer, plan, 0.004)[1].level), optimum(problem)
            assert level >= best
            hits.append(level == best)
    assert len(hits) > 30
    assert sum(hits) >= 0.95 * len(hits)
