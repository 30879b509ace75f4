"""After a move, times again only the tasks that wait for one that has changed."""

from xlsched.solvers.compiled import step
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.costs import (
    guidance,
    judge,
    lateness,
    overrun_of,
    price,
    set_outlook,
)
from xlsched.solvers.job_shop.special.anneal.edits import clear_flags
from xlsched.solvers.job_shop.special.anneal.state import LIFTED, STALE, WATCHED, Params, State
from xlsched.solvers.job_shop.timetable.lists.forward import time_task
from xlsched.solvers.job_shop.timetable.lists.plan import Plan, Timing

TASK_EFFORT = 3
"""Steps of effort for timing one task."""


@step
def copy_timing(source: Timing, target: Timing) -> None:
    target.start, target.end = source.start, source.end
    target.ready, target.cause = source.ready, source.cause


@step
def save_timing(plan: Plan, state: State, task: int) -> None:
    status = state.status[0]
    state.saved_tasks[status.saved] = task
    copy_timing(plan.timings[task], state.saved[status.saved])
    status.saved += 1


@step
def restore_timings(plan: Plan, state: State) -> None:
    status = state.status[0]
    for index in range(status.saved):
        copy_timing(state.saved[index], plan.timings[state.saved_tasks[index]])
    status.saved = 0


@step
def is_acceptable(shop: Arrays, plan: Plan, state: State, params: Params, allowed: float) -> bool:
    """Time the move, and say whether it adds no more than `allowed` to the cost. It stops once it surely does."""
    status = state.status[0]
    status.trial_overrun, status.trial_objective, status.trial_cost = (
        status.overrun,
        status.objective,
        status.cost,
    )
    place, last = _stale_span(shop, plan, state)
    # Beyond this place, no task can get earlier.
    hope, first = last, place
    while place <= last:
        task = plan.order[place] + 0
        place += 1
        if not state.flags[task] & STALE:
            continue
        reached, is_earlier = _retime(shop, plan, state, params, task)
        last = max(last, reached)
        hope = max(hope, reached) if is_earlier else hope
        if status.trial_cost - status.cost > allowed + (params.patience if place <= hope else 0.0):
            for later in range(place, last + 1):
                clear_flags(state, plan.order[later], STALE)
            break
    status.effort -= (place - first) // 4 + status.saved * TASK_EFFORT
    if place <= last:
        return False
    if not params.adds_up or status.overrun:
        judge(shop, plan, state, params)
    return status.trial_cost - status.cost <= allowed


@step
def _stale_span(shop: Arrays, plan: Plan, state: State) -> tuple[int, int]:
    status = state.status[0]
    first, last = shop.size, -1
    for index in range(status.touched):
        first, last = (
            min(first, plan.place[state.touched[index]] + 0),
            max(last, plan.place[state.touched[index]] + 0),
        )
    return first, last


@step
def _retime(shop: Arrays, plan: Plan, state: State, params: Params, task: int) -> tuple[int, bool]:
    """Returns the last place that has become stale, and whether anything got earlier."""
    save_timing(plan, state, task)
    time_task(shop, plan, task)
    old, new = state.saved[state.status[0].saved - 1], plan.timings[task]
    flags = state.flags[task]
    clear_flags(state, task, STALE)
    has_moved = new.start != old.start or new.end != old.end
    if flags & LIFTED:
        set_outlook(plan, state, task)
    if has_moved and flags & WATCHED and not params.waits:
        _account(state, params, task, old, new)
    if not (has_moved or flags & LIFTED):
        return -1, False
    return _mark_followers(shop, plan, state, task), new.start < old.start or bool(flags & LIFTED)


@step
def _mark(shop: Arrays, plan: Plan, state: State, task: int) -> int:
    if task >= shop.size:
        return -1
    state.flags[task] |= STALE
    place: int = plan.place[task] + 0
    return place


@step
def _mark_followers(shop: Arrays, plan: Plan, state: State, task: int) -> int:
    reached = _mark(shop, plan, state, plan.seats[plan.seats[task].after].task)
    for index in range(shop.tasks[task].first_successor, shop.tasks[task].stop_successor):
        reached = max(reached, _mark(shop, plan, state, shop.links[index].task))
    return reached


@step
def _account(state: State, params: Params, task: int, old: Timing, new: Timing) -> None:
    """Keeps the trial's figures for a sum that adds up. For a maximum, they are only good for giving up."""
    status, term = state.status[0], state.terms[task]
    if status.overrun:
        return
    overrun, cost = overrun_of(term, new.start, new.end), price(term, new.start, new.end, params)
    change = max(0.0, cost - status.trial_objective)
    if params.is_sum:
        change = cost - price(term, old.start, old.end, params)
        if params.adds_up:
            change += term.fee * (
                int(lateness(term, new.start, new.end) > 0) - int(lateness(term, old.start, old.end) > 0)
            )
    guide = guidance(term, new.start, new.end, params) - guidance(term, old.start, old.end, params)
    status.trial_overrun += overrun
    status.trial_objective += change
    status.trial_cost += change + guide + params.overrun * overrun
