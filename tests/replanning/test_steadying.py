import itertools
import random
from dataclasses import replace
from itertools import accumulate, pairwise, permutations, product

from hypothesis import assume, given, settings
from hypothesis import strategies as st

import xlsched
from benchmarks.instances import flexible_shop, with_dues
from tests.solvers.factories import factories
from xlsched import solvers
from xlsched.model.budget import Budget
from xlsched.model.replanning.agenda import Tolerance
from xlsched.model.replanning.changes import count_changes
from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.solving import replan

JOB = st.tuples(st.integers(1, 5), st.integers(1, 5), st.integers(0, 8), st.integers(1, 3))


def plans(jobs):
    """All on two machines, without gaps."""
    for order, cut in product(permutations(range(len(jobs))), range(len(jobs) + 1)):
        rows = [
            (end - jobs[job][machine], end, job, machine)
            for machine, queue in enumerate((order[:cut], order[cut:]))
            for job, end in zip(queue, accumulate(jobs[job][machine] for job in queue))
        ]
        starts, ends, operations, machines = zip(*sorted(rows))
        yield Schedule(operations, starts, ends, machines=machines)


def predecessors(schedule):
    found = {}
    for machine in (0, 1):
        queue = [job for job, own in zip(schedule.operations, schedule.machines) if own == machine]
        found |= {job: (machine, before) for before, job in pairwise([None, *queue])}
    return found


@settings(max_examples=settings.default.max_examples // 4)
@given(st.lists(JOB, min_size=2, max_size=5), st.integers(0, 8), st.randoms())
def test_the_fewest_changes_within_the_tolerance_equal_brute_force(jobs, amount, rng):
    plain = flexible_shop([[[(0, first), (1, second)]] for first, second, *_ in jobs], "weighted tardiness")
    problem = with_dues(plain, [job[2] for job in jobs], weight=[job[3] for job in jobs])
    every = list(plans(jobs))
    previous, best = rng.choice(every), min(every, key=problem.score)

    def rank(schedule):
        return len(predecessors(schedule).items() - predecessors(previous).items()), problem.score(schedule)

    limit_for = Tolerance(amount, is_share=False).above
    found, least, calmer = replan.steadied(
        replan.Replanner(problem, Budget(0.05, repeatable=True)), previous, previous, best, limit_for
    )
    assert (least, problem.violations(found)) == (problem.score(best), [])
    assert rank(found) == min(rank(each) for each in every if problem.score(each) <= least + amount)
    assert count_changes(problem, previous, found) == rank(found)[0]
    assert calmer is None or (calmer in map(rank, every) and calmer.objective > least + amount)


@settings(max_examples=settings.default.max_examples // 2)
@given(factories(["makespan", "weighted tardiness"]))
def test_following_a_plan_of_any_factory_keeps_it(problem):
    _, schedule = next(solvers.rules(replace(problem, as_listed=False)), (None, None))
    assume(schedule and not problem.as_listed and not problem.violations(schedule))
    again = replan.followed(problem, schedule, Budget(1.0, repeatable=True))
    assert problem.violations(again) == []
    assert problem.score(again) <= problem.score(schedule)


def test_an_urgent_new_order_is_woven_in_ahead_of_the_old_plan():
    problem = with_dues(
        flexible_shop([[[(0, 5)]], [[(0, 5)]], [[(0, 1)]]], "weighted tardiness"), [20, 20, 1]
    )
    old = Schedule([0, 1], [0, 5], [5, 10], machines=[0, 0])
    budget = Budget(1.0, repeatable=True)
    assert problem.score(replan.followed(problem, old, budget)) == 10
    woven = replan.followed(problem, replan.with_new_work(replan.Replanner(problem, budget), old), budget)
    assert problem.score(woven) < 10
    assert count_changes(problem, old, woven) == 0


def test_with_one_order_of_the_jobs_no_order_within_the_tolerance_changes_less():
    def solved(times, **settings):
        rows = [
            {"Job": job, "Machine": f"M{step}", "Time": time}
            for job in times
            for step, time in enumerate(times[job])
        ]
        return xlsched.solve(
            rows, objective="total completion", same_order="yes", repeatable="yes", time_limit=1, **settings
        )

    def cost(order):
        free, total = [0, 0, 0], 0
        for job in order:
            for step, time in enumerate(later[job]):
                free[step] = max(free[step], free[step - 1] if step else 0) + time
            total += free[-1]
        return total

    rng = random.Random(3)
    first, later = ({job: [rng.randint(1, 30) for _ in range(3)] for job in "ABCDEFG"} for _ in range(2))
    previous = solved(first)
    old = [row["job"] for row in previous.to_dict()["schedule"] if row["step"] == 1]
    costs = {order: cost(order) for order in itertools.permutations(old)}
    limit, followed = 1.1 * min(costs.values()), set(itertools.pairwise([None, *old]))
    fewest = min(
        len(set(itertools.pairwise([None, *order])) - followed) for order in costs if costs[order] <= limit
    )
    assert fewest > 0
    assert solved(later, previous_plan=previous, tolerance="10 %").to_dict()["changed"] == 3 * fewest
