"""Takes tasks out of a timetable and puts them back, keeping the chain's cost in `trial_cost`."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.costs import guidance, lateness, overrun_of, price
from xlsched.solvers.job_shop.special.anneal.edits import clear_flags, keep_choices, restore_choices
from xlsched.solvers.job_shop.special.anneal.state import LIFTED, LOOSE, WATCHED, Params, State
from xlsched.solvers.job_shop.special.anneal.sweep import copy_timing
from xlsched.solvers.job_shop.timetable.decode.gaps import (
    link_by_time,
    machine_task,
)
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, seat_count, seat_of, unlink


@step
def is_fixed(state: State, task: int) -> bool:
    return state.terms[task].latest <= state.terms[task].earliest


@step
def cost_of(plan: Plan, state: State, params: Params, task: int) -> float:
    term, timing = state.terms[task], plan.timings[task]
    cost = max(0.0, price(term, timing.start, timing.end, params) - params.threshold)
    cost += params.overrun * overrun_of(term, timing.start, timing.end)
    return cost + term.fee * (lateness(term, timing.start, timing.end) > 0)


@routine
def lift(shop: Arrays, plan: Plan, state: State, params: Params, task: int, with_rest: bool) -> None:
    """Take a task out of its rings; `with_rest`, also the later steps of its job. Their cost is written off."""
    status = state.status[0]
    while not (state.flags[task] & LOOSE or is_fixed(state, task)):
        if not state.flags[task] & LIFTED:
            keep_choices(shop, plan, state, task)
            copy_timing(plan.timings[task], state.saved[task])
        following = machine_task(shop, plan, plan.seats[task].after + 0, True)
        if following < shop.size and status.touched < shop.size:
            state.touched[status.touched], status.touched = following, status.touched + 1
        for number in range(seat_count(shop, task)):
            unlink(plan, seat_of(shop, task, number))
        state.flags[task] |= LIFTED | LOOSE
        # Chains have no other use for `ready` and `clear`, so these keep the old start and end for `settle`.
        plan.timings[task].ready, plan.timings[task].clear = plan.timings[task].start, plan.timings[task].end
        if state.flags[task] & WATCHED:
            status.trial_cost -= cost_of(plan, state, params, task)
        status.trial_cost -= params.work * (
            shop.modes[plan.choices[task].mode].run + plan.timings[task].change_over
        )
        if not with_rest or shop.tasks[task].first_successor == shop.tasks[task].stop_successor:
            break
        task = shop.links[shop.tasks[task].first_successor].task + 0


@step
def settle(shop: Arrays, plan: Plan, state: State, params: Params, task: int) -> None:
    status, term, timing = state.status[0], state.terms[task], plan.timings[task]
    link_by_time(shop, plan, task)
    clear_flags(state, task, LOOSE)
    status.trial_cost += params.work * (shop.modes[plan.choices[task].mode].run + timing.change_over)
    if state.flags[task] & WATCHED:
        guide = guidance(term, timing.start, timing.end, params) - guidance(
            term, timing.ready, timing.clear, params
        )
        status.trial_cost += cost_of(plan, state, params, task) + guide


@routine
def take_back(shop: Arrays, plan: Plan, state: State) -> None:
    for index in range(state.status[0].lifted):
        task = state.lifted[index] + 0
        restore_choices(shop, plan, state, task)
        copy_timing(state.saved[task], plan.timings[task])
    for index in range(state.status[0].lifted):
        link_by_time(shop, plan, state.lifted[index] + 0)
