"""The moves. Each changes the plan's list and choices, and says whether the result is worth timing."""

from xlsched.solvers.compiled import draw, routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.edits import lift, room_in_list, settle, shift
from xlsched.solvers.job_shop.special.anneal.placing import (
    TRIED,
    length_of,
    mode_on,
    place_between,
)
from xlsched.solvers.job_shop.special.anneal.slots import (
    best_seat_to_follow,
    chance,
    estimate_of_passing,
    job_ready,
    seat_done_by,
    seat_listed_before,
    seat_to_pass,
)
from xlsched.solvers.job_shop.special.anneal.state import Params, State
from xlsched.solvers.job_shop.special.anneal.sweep import restore_timings, save_timing
from xlsched.solvers.job_shop.timetable.lists.choices import choose_machine
from xlsched.solvers.job_shop.timetable.lists.forward import time_task
from xlsched.solvers.job_shop.timetable.lists.plan import Plan, head_of, is_head
from xlsched.solvers.job_shop.timetable.records import NONE

LONGEST_CHAIN = 12


@step
def has_estimates(shop: Arrays, state: State, params: Params) -> bool:
    return params.is_signed and not state.status[0].overrun


@step
def resequence(shop: Arrays, plan: Plan, state: State, params: Params, task: int, allowed: float) -> bool:
    """A task passes a few others on its machine. The last of those may take its place."""
    is_forward = draw(state.rng, 2) > 0
    past = seat_to_pass(shop, plan, state, params, task, is_forward)
    if is_head(shop, past):
        return False
    if has_estimates(shop, state, params):
        estimate = estimate_of_passing(shop, plan, state, task, past, is_forward)
        if estimate - state.status[0].objective > allowed:
            return False
    left, right = plan.seats[plan.seats[task].before].task + 0, plan.seats[plan.seats[task].after].task + 0
    other = plan.seats[past].task + 0
    lift(shop, plan, state, task)
    if not place_between(shop, plan, state, task, other, other):
        return False
    if other in (left, right) or not chance(state, params.swaps):
        return True
    lift(shop, plan, state, other)
    return place_between(shop, plan, state, other, left, right)


@step
def reassign(
    shop: Arrays, plan: Plan, state: State, params: Params, task: int, mode: int, machine: int, allowed: float
) -> bool:
    """A task goes to another machine, from about when it is ready. One there may take its place."""
    length, moment = length_of(shop, mode), job_ready(shop, plan, task)
    is_estimated = has_estimates(shop, state, params) and not params.is_listed
    if not is_estimated and draw(state.rng, 2):
        moment = plan.timings[task].end - length
    if params.is_listed:
        seat = seat_listed_before(shop, plan, machine, task)
    else:
        seat = seat_done_by(shop, plan, machine, plan.place[task] + 0, moment)
    if is_estimated:
        seat, estimate = best_seat_to_follow(shop, plan, state, task, length, seat)
        if estimate - state.status[0].objective > allowed - params.work * (
            length - length_of(shop, plan.choices[task].mode)
        ):
            return False
    while not (is_estimated or params.is_listed or is_head(shop, plan.seats[seat].after)) and draw(
        state.rng, 2
    ):
        seat = plan.seats[seat].after + 0
    old = plan.seats[task]
    old_machine, old_left, old_right = (
        old.resource + 0,
        plan.seats[old.before].task + 0,
        plan.seats[old.after].task + 0,
    )
    left, right = plan.seats[seat].task + 0, plan.seats[plan.seats[seat].after].task + 0
    lift(shop, plan, state, task)
    plan.choices[task].mode, plan.seats[task].resource = mode, machine
    if not place_between(shop, plan, state, task, left, right):
        return False
    other_mode = (
        mode_on(shop, right, old_machine) if right < shop.size and chance(state, params.swaps) else -1
    )
    if other_mode < 0:
        return True
    lift(shop, plan, state, right)
    plan.choices[right].mode, plan.seats[right].resource = other_mode, old_machine
    return place_between(shop, plan, state, right, old_left, old_right)


@routine
def revert(shop: Arrays, plan: Plan, state: State) -> bool:
    """A task that has changed goes back to its former machine, behind the task that it followed there."""
    task = _changed_task(shop, plan, state)
    former = state.former[task]
    mode = mode_on(shop, task, former.machine)
    left = former.before
    if mode < 0 or not former.is_counted:
        return False
    if left == NONE:
        left = head_of(shop, former.machine)
    elif plan.seats[left].resource != former.machine:
        left = seat_done_by(shop, plan, former.machine, plan.place[task] + 0, plan.timings[task].start)
    if left == task:
        return False
    lift(shop, plan, state, task)
    plan.choices[task].mode = mode
    plan.seats[task].resource = former.machine
    return place_between(shop, plan, state, task, left, plan.seats[left].after + 0)


@step
def _changed_task(shop: Arrays, plan: Plan, state: State) -> int:
    """The first from a random place on that seems to have changed."""
    task = draw(state.rng, shop.size)
    for _ in range(min(shop.size, 10 * TRIED)):
        former = state.former[task]
        before = plan.seats[task].before + 0
        is_in_line = former.before == (before if before < shop.size else NONE)
        if former.is_counted and not (is_in_line and plan.seats[task].resource == former.machine):
            break
        task = (task + 1) % shop.size
    return task


@routine
def hold(shop: Arrays, plan: Plan, state: State, task: int) -> bool:
    """A task waits for its window, or no longer."""
    term, choice = state.terms[task], plan.choices[task]
    is_held = choice.not_before > term.earliest or choice.end_not_before > term.earliest_end
    lift(shop, plan, state, task)
    choice.not_before, choice.end_not_before = term.earliest, term.earliest_end
    if not is_held and term.is_wanted_at_end:
        choice.end_not_before = max(term.earliest_end, term.wanted)
    elif not is_held:
        choice.not_before = max(term.earliest, term.wanted)
    settle(shop, plan, state, task)
    return True


@routine
def reinsert(shop: Arrays, plan: Plan, state: State, params: Params, task: int) -> bool:
    """Some steps of a job go back into the list by their times, each with the choices that look best there."""
    is_whole_job = draw(state.rng, 2) > 0
    for _ in range(LONGEST_CHAIN):
        if shop.tasks[task].first_link == shop.tasks[task].stop_link or not draw(
            state.rng, 8 if is_whole_job else 2
        ):
            break
        task = shop.links[shop.tasks[task].first_link].task + 0
    moment = _new_moment(shop, plan, state, params, task)
    for _ in range(LONGEST_CHAIN):
        lift(shop, plan, state, task)
        own = shop.tasks[task]
        if own.first_successor == own.stop_successor or not (is_whole_job or draw(state.rng, 3)):
            break
        task = shop.links[own.first_successor].task + 0
    is_placed = True
    for index in range(state.status[0].lifted):
        task = state.lifted[index] + 0
        is_placed = is_placed and _insert(shop, plan, state, task, max(moment, job_ready(shop, plan, task)))
    restore_timings(plan, state)
    return is_placed


@step
def _new_moment(shop: Arrays, plan: Plan, state: State, params: Params, task: int) -> int:
    """Mostly between the task's arrival and its start; otherwise later."""
    start, ready = min(plan.timings[task].start, NEVER // 2), job_ready(shop, plan, task)
    if draw(state.rng, 3):
        return start - int((start - ready) * (min(1.0, draw(state.rng, 1300) / 1024)))
    return start + int(params.typical_time * (draw(state.rng, 1024) / 1024) * (1 << draw(state.rng, 6)))


@step
def _insert(shop: Arrays, plan: Plan, state: State, task: int, moment: int) -> bool:
    low, high = room_in_list(shop, plan, state, task)
    if low >= high:
        return False
    origin, target = plan.place[task] + 0, _place_at(shop, plan, low + 1, high, moment)
    shift(plan, state, task, target - 1 if target > origin else target)
    choose_machine(shop, plan, task, moment, TRIED, draw(state.rng, 1 << 20))
    settle(shop, plan, state, task)
    save_timing(plan, state, task)
    time_task(shop, plan, task)
    state.status[0].effort -= 60
    return True


@step
def _place_at(shop: Arrays, plan: Plan, low: int, stop: int, moment: int) -> int:
    """About the first place whose task starts at the moment or later. The list is nearly in order of time."""
    high = stop
    while low < high:
        middle = (low + high) >> 1
        if plan.timings[plan.order[middle]].start < moment:
            low = middle + 1
        else:
            high = middle
    return low
