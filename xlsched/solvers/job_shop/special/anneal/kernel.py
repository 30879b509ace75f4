"""Annealing for a simple shop: a task on a costly job's path changes its place or its machine."""

from xlsched.solvers.compiled import allowed_rise, draw, routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.changes import count_all, is_worth_its_changes, most_spared
from xlsched.solvers.job_shop.special.anneal.costs import (
    final_start,
    judge,
    lateness,
    overrun_of,
    price,
    set_outlook,
)
from xlsched.solvers.job_shop.special.anneal.edits import (
    copy_choice,
    forget_move,
    keep,
    take_back,
)
from xlsched.solvers.job_shop.special.anneal.moves import (
    hold,
    reassign,
    reinsert,
    resequence,
    revert,
)
from xlsched.solvers.job_shop.special.anneal.placing import any_machine, length_of
from xlsched.solvers.job_shop.special.anneal.slots import chance
from xlsched.solvers.job_shop.special.anneal.state import Params, State
from xlsched.solvers.job_shop.special.anneal.sweep import is_acceptable, restore_timings
from xlsched.solvers.job_shop.timetable.lists.backward import update_tails
from xlsched.solvers.job_shop.timetable.lists.forward import after_links, time_plan
from xlsched.solvers.job_shop.timetable.lists.plan import Plan

MOVE_EFFORT = 20
HOLDS = 0.125
"""The share of an early task's moves that change its wait. The plan is timed exactly afterwards, so it needs few."""
LONGEST_PATH = 40
"""For a sum. Further back, a path says little about the job that it leads to."""
RECORDED_AT_ONCE = 4_000
"""In a shop with more tasks, copying each new best plan would take longer than finding it."""


def anneal(shop: Arrays, plan: Plan, state: State, params: Params, temperature: float, effort: int) -> None:
    """Run at one temperature for about `effort` steps of work, keeping the best plan in `state`."""
    status = state.status[0]
    _prepare(shop, plan, state, params)
    status.effort = effort
    while status.effort > 0:
        allowed = allowed_rise(state.rng, temperature)
        hoped = allowed + most_spared(state, params)
        is_made = _move(shop, plan, state, params, _pick(shop, plan, state, params), hoped)
        if not status.lifted:
            continue
        is_made = is_made and (not params.is_listed or _keeps_row_order(shop, plan, state))
        for_work = params.work * _added_work(shop, plan, state)
        is_made = is_made and is_acceptable(shop, plan, state, params, hoped - for_work)
        left = allowed - for_work - (status.trial_cost - status.cost)
        if is_made and (not params.change or is_worth_its_changes(shop, plan, state, params, left)):
            _accept(shop, plan, state, params)
        else:
            _reject(shop, plan, state)
    judge(shop, plan, state, params)
    record_best(shop, plan, state, params)


@routine
def _prepare(shop: Arrays, plan: Plan, state: State, params: Params) -> None:
    status = state.status[0]
    time_plan(shop, plan)
    for task in range(shop.size):
        state.kept_order[task] = plan.order[task]
        set_outlook(plan, state, task)
    forget_move(shop, state)
    status.first, status.last, status.path_uses = 0, shop.size - 1, 0
    if params.change:
        count_all(shop, plan, state)
    judge(shop, plan, state, params)
    _accept(shop, plan, state, params)
    record_best(shop, plan, state, params)


@routine
def _accept(shop: Arrays, plan: Plan, state: State, params: Params) -> None:
    status = state.status[0]
    status.overrun, status.objective, status.cost = (
        status.trial_overrun,
        status.trial_objective,
        status.trial_cost,
    )
    if params.is_signed:
        update_tails(shop, plan, state.outlooks, status.last)
        status.effort -= status.last
    if not params.is_sum:
        status.path_uses = 0
    keep(shop, plan, state)
    if shop.size <= RECORDED_AT_ONCE and _is_best(state, params):
        record_best(shop, plan, state, params)


@step
def _reject(shop: Arrays, plan: Plan, state: State) -> None:
    restore_timings(plan, state)
    for index in range(state.status[0].lifted):
        set_outlook(plan, state, state.lifted[index])
    take_back(shop, plan, state)


@step
def _is_best(state: State, params: Params) -> bool:
    status = state.status[0]
    if status.overrun != status.best_overrun:
        return status.overrun < status.best_overrun
    return _merit(state, params) < status.best_objective


@step
def _merit(state: State, params: Params) -> float:
    """Less is better. Within the limit, changes count first, and the objective as a fraction of one."""
    status = state.status[0]
    if not params.change:
        return status.objective
    spare = params.limit - status.objective
    return status.changes + 1 / (2 + spare) if spare >= 0 else len(state.terms) + 1 - spare


@routine
def record_best(shop: Arrays, plan: Plan, state: State, params: Params) -> None:
    status = state.status[0]
    if not _is_best(state, params):
        return
    status.best_overrun, status.best_objective = status.overrun, _merit(state, params)
    for task in range(shop.size):
        state.best_order[task] = plan.order[task]
        copy_choice(plan.choices[task], state.best_choices[task])
        state.best_choices[task].not_before = final_start(shop, plan, state, params, task)
    for seat in range(len(shop.needs)):
        state.best_resources[seat] = plan.seats[seat].resource
    status.effort -= shop.size


@step
def _added_work(shop: Arrays, plan: Plan, state: State) -> int:
    added = 0
    for index in range(state.status[0].lifted):
        task = state.lifted[index]
        added += length_of(shop, plan.choices[task].mode) - length_of(shop, state.kept_choices[task].mode)
    return added


@routine
def _keeps_row_order(shop: Arrays, plan: Plan, state: State) -> bool:
    for index in range(state.status[0].lifted):
        task = state.lifted[index] + 0
        previous = plan.seats[task].before + 0
        following = plan.seats[task].after + 0
        row = shop.tasks[task].operation
        if previous < shop.size and shop.tasks[previous].operation > row:
            return False
        if following < shop.size and shop.tasks[following].operation < row:
            return False
    return True


@step
def _move(shop: Arrays, plan: Plan, state: State, params: Params, task: int, allowed: float) -> bool:
    """One of the moves that suit the task."""
    if state.status[0].changes and chance(state, params.reverts):
        return revert(shop, plan, state)
    if params.waits and state.terms[task].wanted > -NEVER and chance(state, HOLDS):
        return hold(shop, plan, state, task)
    if chance(state, params.reinsertions):
        return reinsert(shop, plan, state, params, task)
    mode, machine = any_machine(shop, state, task)
    if machine != plan.seats[task].resource:
        return reassign(shop, plan, state, params, task, mode, machine, allowed)
    return resequence(shop, plan, state, params, task, allowed)


@step
def _pick(shop: Arrays, plan: Plan, state: State, params: Params) -> int:
    """Mostly a task on the path; now and then any."""
    status = state.status[0]
    if status.path_uses <= 0:
        _trace(shop, plan, state, params)
        status.path_uses = 4 if params.is_sum else 50
    status.path_uses -= 1
    status.effort -= MOVE_EFFORT
    if status.path_length and draw(state.rng, 8):
        task: int = state.path[draw(state.rng, status.path_length)] + 0
        return task
    return draw(state.rng, shop.size)


@routine
def _trace(shop: Arrays, plan: Plan, state: State, params: Params) -> None:
    """Fill the path with the tasks that hold up one which is costly, or over its limit."""
    status, length = state.status[0], 0
    task = _costly_task(plan, state, params) if len(state.watched) else shop.size
    while task < shop.size and length < (min(LONGEST_PATH, shop.size) if params.is_sum else shop.size):
        state.path[length], length = task, length + 1
        timing = plan.timings[task]
        ready, in_job = after_links(shop, plan, task, -NEVER)
        # A cause is only known to be one of several, and may date from before a neighbour moved.
        is_job_first = ready >= timing.ready and (timing.cause == in_job or draw(state.rng, 2) > 0)
        on_machine = plan.seats[plan.seats[task].before].task + 0
        if (
            is_job_first
            and timing.cause == in_job
            and plan.timings[on_machine].end >= timing.ready
            and draw(state.rng, 2)
        ):
            task = on_machine
        else:
            task = in_job if is_job_first else timing.cause + 0
    status.path_length = length
    status.effort -= length


@step
def _costly_task(plan: Plan, state: State, params: Params) -> int:
    status, count = state.status[0], len(state.watched)
    task, index = 0, draw(state.rng, count)
    seeks_overrun = status.overrun > 0 and draw(state.rng, 4) > 0
    is_sampled = params.is_sum and not seeks_overrun
    for _ in range(min(3, count) if is_sampled else count):
        task = state.watched[index] + 0
        term, timing = state.terms[task], plan.timings[task]
        if seeks_overrun:
            is_found = overrun_of(term, timing.start, timing.end) > 0
        elif params.is_sum:
            is_found = lateness(term, timing.start, timing.end) > 0
        else:
            is_found = price(term, timing.start, timing.end, params) >= status.objective
        if is_found:
            break
        index = draw(state.rng, count) if is_sampled else (index + 1) % count
    return task
