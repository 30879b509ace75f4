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
from xlsched.solvers.job_shop.special.anneal.state import LIFTED, ON_OVEN, STALE, WATCHED, Params, State
from xlsched.solvers.job_shop.timetable.decode.forward import end_of_load, time_entries
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, Timing

SIMPLE_EFFORT, FACTORY_EFFORT = 3, 20
"""Steps of effort for timing one task."""


@step
def copy_timing(source: Timing, target: Timing) -> None:
    target.start, target.setup_end, target.end = source.start, source.setup_end, source.end
    target.ready, target.clear, target.cause = source.ready, source.clear, source.cause
    target.leader, target.load_size, target.change_over = source.leader, source.load_size, source.change_over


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
        if not state.flags[plan.order[place]] & (STALE | ON_OVEN):
            place += 1
            continue
        stop = end_of_load(shop, plan, place, shop.size)
        if stop > place + 1 or state.flags[plan.order[place]] & ON_OVEN:
            if not _is_stale_load(plan, state, place, stop):
                place = stop
                continue
            last = max(last, min(stop, shop.size - 1))
        reached, is_earlier = _retime(shop, plan, state, params, place, stop)
        place, last = stop, max(last, reached)
        hope = max(hope, reached) if is_earlier else hope
        if status.trial_cost - status.cost > allowed + (params.patience if place <= hope else 0.0):
            for later in range(place, last + 1):
                clear_flags(state, plan.order[later], STALE)
            break
    status.effort -= (place - first) // 4 + status.saved * (
        SIMPLE_EFFORT if shop.is_simple else FACTORY_EFFORT
    )
    if place <= last:
        return False
    if not params.adds_up or status.overrun:
        judge(shop, plan, state, params)
    return status.trial_cost - status.cost <= allowed


@step
def _stale_span(shop: Arrays, plan: Plan, state: State) -> tuple[int, int]:
    """A change in the list can split or join the loads beside it."""
    status = state.status[0]
    first, last = shop.size, -1
    for index in range(status.touched):
        first, last = (
            min(first, plan.place[state.touched[index]] + 0),
            max(last, plan.place[state.touched[index]] + 0),
        )
    if shop.has_ovens:
        first, last = max(0, min(first, status.first - 1)), min(shop.size - 1, max(last, status.last + 1))
        while first and plan.choices[plan.order[first - 1]].load == plan.choices[plan.order[first]].load:
            first -= 1
    return first, last


@step
def _is_stale_load(plan: Plan, state: State, first: int, stop: int) -> bool:
    for place in range(first, stop):
        task = plan.order[place]
        timing = plan.timings[task]
        if (
            state.flags[task] & STALE
            or timing.leader != plan.order[first]
            or timing.load_size != stop - first
        ):
            return True
    return False


@step
def _retime(
    shop: Arrays, plan: Plan, state: State, params: Params, first: int, stop: int
) -> tuple[int, bool]:
    """Returns the last place that has become stale, and whether anything got earlier."""
    for place in range(first, stop):
        save_timing(plan, state, plan.order[place])
    time_entries(shop, plan, first, stop)
    reached, is_earlier = -1, False
    for place in range(first, stop):
        task = plan.order[place] + 0
        old, new = state.saved[state.status[0].saved - stop + place], plan.timings[task]
        flags = state.flags[task]
        clear_flags(state, task, STALE)
        has_moved = new.start != old.start or new.end != old.end or new.setup_end != old.setup_end
        if has_moved or flags & (LIFTED | ON_OVEN):
            is_earlier = is_earlier or new.start < old.start or new.end < old.end or bool(flags & LIFTED)
            reached = max(reached, _mark_followers(shop, plan, state, task))
        if not shop.is_simple and (
            has_moved or flags & (LIFTED | ON_OVEN) or _lets_through(shop, plan, task, old)
        ):
            reached = max(reached, _mark_helped(shop, plan, state, task))
        if flags & LIFTED:
            set_outlook(plan, state, task)
        if has_moved and flags & WATCHED and not params.waits:
            _account(state, params, task, old, new)
    return reached, is_earlier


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
def _mark_helped(shop: Arrays, plan: Plan, state: State, task: int) -> int:
    reached = _mark(shop, plan, state, plan.seats[plan.seats[task].after].task)
    for seat in range(shop.tasks[task].first_seat, shop.tasks[task].stop_seat):
        reached = max(reached, _mark(shop, plan, state, plan.seats[plan.seats[seat].after].task))
    return reached


@step
def _lets_through(shop: Arrays, plan: Plan, task: int, old: Timing) -> bool:
    """Whether the next task of a person or a tool may depend on those before this one."""
    own, timing = shop.tasks[task], plan.timings[task]
    if own.first_seat == own.stop_seat:
        return shop.resources[plan.seats[task].resource].is_mixed
    is_whole = timing.setup_end > timing.start or (timing.end > timing.start and own.attention == shop.whole)
    is_mixed = False
    for seat in range(own.first_seat, own.stop_seat):
        is_mixed = is_mixed or shop.resources[plan.seats[seat].resource].is_mixed
    return is_mixed or not is_whole or timing.clear != old.clear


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
