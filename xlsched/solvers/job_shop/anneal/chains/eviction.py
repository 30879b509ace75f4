"""Which tasks make way for another."""

import math

from xlsched.solvers.compiled import draw, routine, step
from xlsched.solvers.job_shop.anneal.chains.lifting import is_fixed, lift
from xlsched.solvers.job_shop.anneal.costs import lateness
from xlsched.solvers.job_shop.anneal.state import LIFTED, LOOSE, Aim, State
from xlsched.solvers.job_shop.decode.gaps import (
    end_of_hold,
    seat_at,
    start_of,
)
from xlsched.solvers.job_shop.decode.hours import add_hours, after_work, open_stretch
from xlsched.solvers.job_shop.decode.plan import Plan, is_head, seat_count, seat_of
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import OPERATOR, Arrays

REACH = 2
"""A job with so many typical tasks of slack is half as urgent as a late one."""
RESOURCES_TRIED = 5
EFFORT = 200


@step
def urgency_of(plan: Plan, state: State, aim: Aim, task: int) -> float:
    """Roughly what a delay of the task's job costs."""
    final = state.finals[task]
    term, timing = state.terms[final], plan.timings[final]
    to_due = aim.threshold * aim.is_signed - lateness(term, timing.start, timing.end)
    slack = max(0, min(to_due, term.latest_end - timing.end))
    urgency: float = (term.rate + term.fee / aim.typical_time + 1e-12) / (
        1 + slack / (REACH * aim.typical_time)
    )
    return urgency


@routine
def make_room(shop: Arrays, plan: Plan, state: State, aim: Aim, task: int, ready: int) -> None:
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
            harm = _clear(shop, plan, state, aim, task, resource, opens, ends, False)
            harm += urgency_of(plan, state, aim, task) * (ends - moment) / (REACH * aim.typical_time)
            if harm < least and ends < NEVER:
                least, chosen, since, until = harm, resource, opens, ends
        if chosen < 0:
            return
        _clear(shop, plan, state, aim, task, chosen, since, until, True)
        moment, hours = since, add_hours(plan.hours, hours, shop.resources[chosen].calendar)
        state.status[0].effort -= EFFORT


@routine
def _clear(
    shop: Arrays,
    plan: Plan,
    state: State,
    aim: Aim,
    task: int,
    resource: int,
    since: int,
    until: int,
    lifts: bool,
) -> float:
    """How urgent the tasks are that have the resource in this time; infinite if one must stay. It `lifts` them."""
    harm, seat = 0.0, seat_at(shop, plan, resource, since)
    while not is_head(shop, seat) and end_of_hold(shop, plan, seat) > since:
        seat = plan.seats[seat].before + 0
    before = seat
    seat = plan.seats[seat].after + 0
    while not is_head(shop, seat) and start_of(plan, seat) < until:
        rival = plan.seats[seat].task + 0
        if (
            state.flags[rival] & LIFTED
            or is_fixed(state, rival)
            or state.terms[rival].job == state.terms[task].job
        ):
            return math.inf
        harm += urgency_of(plan, state, aim, rival)
        if lifts:
            lift(shop, plan, state, aim, rival, True)
            if not is_head(shop, before) and state.flags[plan.seats[before].task] & LOOSE:
                break
        else:
            before = seat
        seat = plan.seats[before].after + 0
    return harm
