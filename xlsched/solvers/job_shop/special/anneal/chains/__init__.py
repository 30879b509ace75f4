"""Annealing by ejection chains: a job moves into better gaps, and those that it displaces look for gaps too.

All other tasks keep their times, so a move costs the same in a shop of any size.
"""

from xlsched.solvers.compiled import draw, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.chains.eviction import make_room, urgency_of
from xlsched.solvers.job_shop.special.anneal.chains.lifting import cost_of, is_fixed, lift, settle, take_back
from xlsched.solvers.job_shop.special.anneal.chains.placing import place
from xlsched.solvers.job_shop.special.anneal.changes import is_worth_its_changes, most_spared
from xlsched.solvers.job_shop.special.anneal.edits import clear_flags
from xlsched.solvers.job_shop.special.anneal.slots import allowed_rise, chance
from xlsched.solvers.job_shop.special.anneal.state import LIFTED, LOOSE, Params, State
from xlsched.solvers.job_shop.timetable.decode.forward import time_plan
from xlsched.solvers.job_shop.timetable.decode.gaps import (
    can_follow,
    machine_task,
    note_share,
)
from xlsched.solvers.job_shop.timetable.decode.plan import Plan
from xlsched.solvers.job_shop.timetable.decode.readiness import after_first_lots, after_links, gap_begins

MOST_PLACINGS, STEPS_BACK = 120, 30
"""In one chain; and how far before a costly task a chain may begin."""
TASK_EFFORT = 200
FOCUS = 0.6
"""The share of chains that begin with a costly job. The others move any job, which makes room elsewhere."""
BOLDNESS, VICTIMS_BOLDNESS = 0.4, 0.03
"""How often a step displaces others: in the chain's first job, and in the rest. Long chains seldom pay."""
WHOLE, STUCK = -1, -2
"""In place of a next task: all have their places; or one would have to move that is pinned."""


def eject(shop: Arrays, plan: Plan, state: State, params: Params, temperature: float, effort: int) -> None:
    """Run at one temperature for about `effort` steps of work. It leaves choices and times, but no list."""
    status = state.status[0]
    time_plan(shop, plan)
    for seat in range(shop.size, len(shop.needs)):
        note_share(shop, plan, seat)
    status.effort = effort
    while status.effort > 0:
        allowed = allowed_rise(state, temperature)
        status.trial_cost, status.lifted, status.touched = 0.0, 0, 0
        is_made = _run_chain(shop, plan, state, params, allowed + most_spared(state, params))
        if is_made and params.change:
            is_made = is_worth_its_changes(shop, plan, state, params, allowed - status.trial_cost)
        if not is_made:
            take_back(shop, plan, state)
        for index in range(status.lifted):
            clear_flags(state, state.lifted[index], LIFTED | LOOSE)
    status.lifted = status.touched = 0


@step
def _run_chain(shop: Arrays, plan: Plan, state: State, params: Params, allowed: float) -> bool:
    """Whether all tasks found a place, at a cost of no more than is allowed."""
    status, task = state.status[0], _first_task(shop, plan, state, params)
    status.effort -= TASK_EFFORT
    if is_fixed(state, task):
        return False
    lift(shop, plan, state, params, task, True)
    boldness, placings = BOLDNESS, 0
    while task >= 0:
        ready = after_links(shop, plan, task, plan.choices[task].not_before, 0)[0]
        ready, _, last_pieces = after_first_lots(shop, plan, task, ready, 0)
        placings += 1
        if ready >= NEVER // 2 or placings > MOST_PLACINGS:
            return False
        if chance(state, boldness):
            make_room(shop, plan, state, params, task, ready)
        status.effort -= TASK_EFFORT
        if not place(shop, plan, state, task, ready, last_pieces):
            return False
        settle(shop, plan, state, params, task)
        if status.trial_cost > allowed or not _lift_overtaken(shop, plan, state, params, task):
            return False
        task = _loose_successor(shop, state, task)
        if task < 0:
            task, boldness = _next_task(shop, plan, state, params), VICTIMS_BOLDNESS
    return task == WHOLE and status.trial_cost <= allowed


@step
def _first_task(shop: Arrays, plan: Plan, state: State, params: Params) -> int:
    """Mostly a step of a late job; the longer it waits, the likelier."""
    if not (len(state.watched) and chance(state, FOCUS)):
        return draw(state.rng, shop.size)
    task = 0
    for _ in range(8):
        task = state.watched[draw(state.rng, len(state.watched))] + 0
        if cost_of(plan, state, params, task) > state.terms[task].base:
            break
    chosen, total = task, 0.0
    for _ in range(STEPS_BACK):
        ready, before = after_links(shop, plan, task, -NEVER, shop.size)
        wait = plan.timings[task].start - max(ready, plan.choices[task].not_before) + params.typical_time
        total += wait
        if chance(state, wait / total):
            chosen = task
        if before >= shop.size:
            break
        task = before
    return chosen


@step
def _lift_overtaken(shop: Arrays, plan: Plan, state: State, params: Params, task: int) -> bool:
    """Lift the successors that now start too soon. False if one of them is pinned."""
    arrives = plan.timings[task].end + shop.tasks[task].wait
    for index in range(shop.tasks[task].first_successor, shop.tasks[task].stop_successor):
        after = shop.links[index].task + 0
        if plan.timings[after].start < arrives:
            if is_fixed(state, after):
                return False
            lift(shop, plan, state, params, after, False)
    return True


@step
def _can_go(shop: Arrays, state: State, task: int) -> bool:
    """It is loose, and nothing that it waits for is."""
    for index in range(shop.tasks[task].first_link, shop.tasks[task].stop_link):
        if state.flags[shop.links[index].task] & LOOSE:
            return False
    return bool(state.flags[task] & LOOSE)


@step
def _loose_successor(shop: Arrays, state: State, task: int) -> int:
    for index in range(shop.tasks[task].first_successor, shop.tasks[task].stop_successor):
        if _can_go(shop, state, shop.links[index].task + 0):
            return shop.links[index].task + 0
    return -1


@step
def _next_task(shop: Arrays, plan: Plan, state: State, params: Params) -> int:
    """The loose task that is most pressing, with some chance."""
    status, best, most = state.status[0], WHOLE, -1.0
    for index in range(status.lifted):
        task = state.lifted[index] + 0
        if _can_go(shop, state, task):
            urgency = urgency_of(plan, state, params, task) * draw(state.rng, 1024)
            if urgency > most:
                best, most = task, urgency
    return _lift_cramped(shop, plan, state, params) if best == WHOLE else best


@step
def _lift_cramped(shop: Arrays, plan: Plan, state: State, params: Params) -> int:
    """Lift and return a task that has lost its neighbour, and now needs a longer change-over than it has room for."""
    status = state.status[0]
    while status.touched and shop.columns:
        status.touched -= 1
        task: int = state.touched[status.touched] + 0
        previous = machine_task(shop, plan, plan.seats[task].before + 0, False)
        if not can_follow(shop, plan, previous, gap_begins(shop, plan, previous, 1), task):
            if is_fixed(state, task):
                return STUCK
            lift(shop, plan, state, params, task, False)
            return task
    return WHOLE
