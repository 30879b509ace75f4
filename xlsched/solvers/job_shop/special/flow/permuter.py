"""Annealing over the order of the jobs, for a simple shop and any objective with `Same order`.

The list holds one job after the other, so every machine keeps their order. Each move times the whole plan again.
"""

import math

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import allowed_rise, draw, step
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.objective.job_order import as_they_begin, job_order
from xlsched.solvers.job_shop.search.construct.following import job_by_job
from xlsched.solvers.job_shop.special.anneal import Annealer
from xlsched.solvers.job_shop.special.anneal.costs import judge, set_outlook
from xlsched.solvers.job_shop.special.anneal.kernel import record_best
from xlsched.solvers.job_shop.special.anneal.placing import any_machine
from xlsched.solvers.job_shop.special.anneal.slots import chance
from xlsched.solvers.job_shop.special.anneal.state import Params, State
from xlsched.solvers.job_shop.special.sequences import exchange
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.job_shop.timetable.lists.forward import time_plan
from xlsched.solvers.job_shop.timetable.lists.plan import Plan

NEAR, NEARBY = 0.7, 4
"""This share of the moves takes a job past at most so many others."""
TASK_EFFORT = 5
LAST_GOES_FIRST, FIRST_GOES_LAST, SWAP = range(3)


class Permuter(Annealer):
    def _load_kernels(self, budget: Budget) -> None:
        self._anneal = self._ready(permute, budget)
        # A move takes as long as the plan is, so a round needs more time than one of single tasks.
        self.round_length *= 4

    def _start_from(self, draft: Draft, seed: int) -> tuple[Plan, State]:
        instance = self._instance
        order = job_order(instance, draft) or as_they_begin(instance, draft)
        return super()._start_from(draft._replace(sequence=job_by_job(instance, order)), seed)

    def _sort_by_start(self, plan: Plan) -> None:
        """The list stays in the order of the jobs."""


def permute(shop: Arrays, plan: Plan, state: State, params: Params, temperature: float, effort: int) -> None:
    """Run at one temperature for about `effort` steps of work, keeping the best plan in `state`."""
    status = state.status[0]
    status.effort = effort
    _is_accepted(shop, plan, state, params, math.inf)
    while status.effort > 0:
        task, allowed = draw(state.rng, shop.size), status.cost + allowed_rise(state.rng, temperature)
        if chance(state, 0.5) and _tries_machine(shop, plan, state, params, task, allowed):
            continue
        _try_place(shop, plan, state, params, allowed)


@step
def _is_accepted(shop: Arrays, plan: Plan, state: State, params: Params, allowed: float) -> bool:
    status = state.status[0]
    time_plan(shop, plan)
    for task in range(shop.size if params.waits else 0):
        set_outlook(plan, state, task)
    judge(shop, plan, state, params)
    status.effort -= TASK_EFFORT * shop.size
    cost = status.trial_cost
    if cost > allowed:
        return False
    status.overrun, status.objective, status.cost = status.trial_overrun, status.trial_objective, cost
    record_best(shop, plan, state, params)
    return True


@step
def _tries_machine(shop: Arrays, plan: Plan, state: State, params: Params, task: int, allowed: float) -> bool:
    """False if the one that was drawn is no change."""
    old_mode, old_resource = plan.choices[task].mode + 0, plan.seats[task].resource + 0
    mode, resource = any_machine(shop, state, task)
    if resource == old_resource:
        return False
    plan.choices[task].mode, plan.seats[task].resource = mode, resource
    if not _is_accepted(shop, plan, state, params, allowed):
        plan.choices[task].mode, plan.seats[task].resource = old_mode, old_resource
    return True


@step
def _try_place(shop: Arrays, plan: Plan, state: State, params: Params, allowed: float) -> None:
    """Two runs of jobs change places: one job and those that it passes, or two jobs around those between them."""
    place = draw(state.rng, shop.size)
    reach = NEARBY * (_stop(shop, plan, state, place) - _first(plan, state, place))
    if chance(state, NEAR):
        other = place + draw(state.rng, 2 * reach + 1) - reach
    else:
        other = draw(state.rng, shop.size)
    low, high = max(0, min(place, other)), min(shop.size - 1, max(place, other))
    first, stop = _first(plan, state, low), _stop(shop, plan, state, high)
    left, right = _stop(shop, plan, state, low), _first(plan, state, high)
    state.status[0].effort -= TASK_EFFORT
    if right < left:
        return
    kind = draw(state.rng, 3)
    if kind == LAST_GOES_FIRST:
        left = right
    elif kind == FIRST_GOES_LAST:
        right = left
    _exchange(plan, first, left, right, stop)
    if not (_keeps_links(shop, plan, first, stop) and _is_accepted(shop, plan, state, params, allowed)):
        _exchange(plan, first, first + stop - right, stop - (left - first), stop)


@step
def _first(plan: Plan, state: State, place: int) -> int:
    """The first place of the job that has this one."""
    while place and state.terms[plan.order[place - 1]].job == state.terms[plan.order[place]].job:
        place -= 1
    return place


@step
def _stop(shop: Arrays, plan: Plan, state: State, place: int) -> int:
    while (
        place + 1 < shop.size and state.terms[plan.order[place + 1]].job == state.terms[plan.order[place]].job
    ):
        place += 1
    return place + 1


@step
def _exchange(plan: Plan, first: int, left: int, right: int, stop: int) -> None:
    exchange(plan.order, first, left, right, stop)
    for place in range(first, stop):
        plan.place[plan.order[place]] = place


@step
def _keeps_links(shop: Arrays, plan: Plan, first: int, stop: int) -> bool:
    for place in range(first, stop):
        own = shop.tasks[plan.order[place]]
        for index in range(own.first_link, own.stop_link):
            if plan.place[shop.links[index].task] > place:
                return False
    return True
