"""Which tasks make way for another."""

import math

from xlsched.solvers.compiled import draw, routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import OPERATOR, Arrays
from xlsched.solvers.job_shop.special.anneal.chains.lifting import is_fixed, lift
from xlsched.solvers.job_shop.special.anneal.costs import lateness
from xlsched.solvers.job_shop.special.anneal.state import LIFTED, LOOSE, Params, State
from xlsched.solvers.job_shop.timetable.decode.gaps import (
    end_of_hold,
    seat_at,
    start_of,
)
from xlsched.solvers.job_shop.timetable.decode.hours import add_hours, after_work, open_stretch
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, is_head, seat_count, seat_of

REACH = 2
"""A job with so many typical tasks of slack is half as urgent as a late one."""
RESOURCES_TRIED = 5
EFFORT = 200


@step
def urgency_of(plan: Plan, state: State, params: Params, task: int) -> float:
    """Roughly what a delay of the task's job costs."""
    final = state.finals[task]
    term, timing = state.terms[final], plan.timings[final]
    to_due = params.threshold * params.is_signed - lateness(term, timing.start, timing.end)
    slack = max(0, min(to_due, term.latest_end - timing.end))
    urgency: float = (term.rate + term.fee / params.typical_time + 1e-12) / (
        1 + slack / (REACH * params.typical_time)
    )
    return urgency


@routine
def make_room(shop: Arrays, plan: Plan, state: State, params: Params, task: int, ready: int) -> None:
    """Clear a machine, people and tools for the task, some time before its old start: of a few, the least missed."""
    own = shop.tasks[task]
    mode = shop.modes[own.first_mode + draw(state.rng, own.stop_mode - own.first_mode + 0)]
    wait = max(0, min(plan.timings[task].start, NEVER // 2) - ready)
    moment = ready + int(wait * (draw(state.rng, 1024) / 1024))
    hours = 0
    for number in range(seat_count(shop, task)):
        need = shop.needs[seat_of(shop, task, number)]
        first = need.first_candidate + 0 if number else mode.first_candidate + 0
        count = (need.stop_candidate if number else mode.stop_candidate) - first
        work = mode.setup + (0 if need.role == OPERATOR and not own.attention else mode.run)
        least, chosen, since, until = math.inf, -1, moment, moment
        for _ in range(min(count, RESOURCES_TRIED)):
            resource = shop.candidates[first + draw(state.rng, count)] + 0
            together = add_hours(plan.hours, hours, shop.resources[resource].calendar)
            opens = open_stretch(shop, plan.hours, together, moment, 0)[0]
            ends = after_work(
                shop, plan.hours, 0 if shop.resources[resource].is_oven else together, opens, work
            )
            harm = _harm_of_clearing(shop, plan, state, params, task, resource, opens, ends)
            harm += urgency_of(plan, state, params, task) * (ends - moment) / (REACH * params.typical_time)
            if harm < least and ends < NEVER:
                least, chosen, since, until = harm, resource, opens, ends
        if chosen < 0:
            return
        _clear(shop, plan, state, params, task, chosen, since, until)
        moment, hours = since, add_hours(plan.hours, hours, shop.resources[chosen].calendar)
        state.status[0].effort -= EFFORT


@step
def _seat_done_before(shop: Arrays, plan: Plan, resource: int, moment: int) -> int:
    """The last seat that has let go of the resource by then, or the head."""
    seat = seat_at(shop, plan, resource, moment)
    while not is_head(shop, seat) and end_of_hold(shop, plan, seat) > moment:
        seat = plan.seats[seat].before + 0
    return seat


@step
def _must_stay(state: State, rival: int, task: int) -> bool:
    """It has moved in this chain already, is pinned, or is of the task's own job."""
    is_own_job = state.terms[rival].job == state.terms[task].job
    return bool(state.flags[rival] & LIFTED) or is_fixed(state, rival) or is_own_job


@routine
def _harm_of_clearing(
    shop: Arrays, plan: Plan, state: State, params: Params, task: int, resource: int, since: int, until: int
) -> float:
    """How urgent the tasks are that have the resource in this time; infinite if one must stay."""
    harm, seat = 0.0, plan.seats[_seat_done_before(shop, plan, resource, since)].after + 0
    while not is_head(shop, seat) and start_of(plan, seat) < until:
        rival = plan.seats[seat].task + 0
        if _must_stay(state, rival, task):
            return math.inf
        harm += urgency_of(plan, state, params, rival)
        seat = plan.seats[seat].after + 0
    return harm


@routine
def _clear(
    shop: Arrays, plan: Plan, state: State, params: Params, task: int, resource: int, since: int, until: int
) -> None:
    """Lift the tasks that have the resource in this time, each with the rest of its job."""
    before = _seat_done_before(shop, plan, resource, since)
    seat = plan.seats[before].after + 0
    while not is_head(shop, seat) and start_of(plan, seat) < until:
        rival = plan.seats[seat].task + 0
        if _must_stay(state, rival, task):
            return
        lift(shop, plan, state, params, rival, True)
        if not is_head(shop, before) and state.flags[plan.seats[before].task] & LOOSE:
            # It went with the rival's job, so the ring cannot be followed from it.
            return
        seat = plan.seats[before].after + 0
