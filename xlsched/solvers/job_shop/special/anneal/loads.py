"""The moves of ovens: a task joins a load, or a whole load moves."""

from xlsched.solvers.compiled import draw, routine, step
from xlsched.solvers.job_shop.instance.records import OPERATOR, Arrays
from xlsched.solvers.job_shop.special.anneal.edits import drag, lift, settle
from xlsched.solvers.job_shop.special.anneal.placing import (
    any_machine,
    are_apart,
    edge_of_load,
    leave_load,
    mode_on,
    place_between,
    staff,
)
from xlsched.solvers.job_shop.special.anneal.slots import (
    job_ready,
    seat_done_by,
    seat_to_pass,
)
from xlsched.solvers.job_shop.special.anneal.state import Params, State
from xlsched.solvers.job_shop.timetable.decode.forward import are_alike
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, seat_count, seat_of


@routine
def join_load(shop: Arrays, plan: Plan, state: State, params: Params, task: int) -> bool:
    """A task joins a load nearby. If there is no room, one of that load takes the task's place."""
    mode, oven = any_machine(shop, state, task)
    moment = job_ready(shop, plan, task) if draw(state.rng, 2) else plan.timings[task].start
    seat = seat_done_by(shop, plan, oven, plan.place[task] + 0, moment)
    seat = seat_to_pass(shop, plan, state, params, seat, True) if draw(state.rng, 3) else seat
    while seat < shop.size and not (are_apart(plan, task, seat) and are_alike(shop, oven, task, seat)):
        seat = plan.seats[seat].after + 0
    if seat >= shop.size or not shop.resources[oven].is_oven:
        return False
    old_oven, old_load, is_full = (
        plan.seats[task].resource + 0,
        plan.choices[task].load + 0,
        _is_full(shop, plan, task, seat),
    )
    old_mate, old_next = _mate_of(plan, task), plan.seats[plan.seats[task].after].task + 0
    old_previous = plan.seats[plan.seats[task].before].task + 0
    if not join_member(shop, plan, state, task, mode, seat):
        return False
    if not is_full:
        return True
    other_mode = mode_on(shop, seat, old_oven)
    if other_mode < 0:
        return False
    if old_mate >= 0:
        return join_member(shop, plan, state, seat, other_mode, old_mate)
    lift(shop, plan, state, seat)
    plan.choices[seat].mode, plan.choices[seat].load, plan.seats[seat].resource = (
        other_mode,
        old_load,
        old_oven,
    )
    return place_between(shop, plan, state, seat, old_previous, old_next, True)


@step
def _mate_of(plan: Plan, task: int) -> int:
    """Another task of its load, or -1."""
    leader = plan.timings[task].leader + 0
    if plan.timings[task].load_size == 1:
        return -1
    mate: int = leader if leader != task else plan.order[plan.place[task] + 1] + 0
    return mate


@step
def _is_full(shop: Arrays, plan: Plan, task: int, member: int) -> bool:
    first, taken = plan.place[plan.timings[member].leader] + 0, shop.tasks[task].size
    for place in range(first, first + plan.timings[member].load_size):
        taken += shop.tasks[plan.order[place]].size
    return taken > shop.resources[plan.seats[member].resource].capacity


@routine
def join_member(shop: Arrays, plan: Plan, state: State, task: int, mode: int, member: int) -> bool:
    """It takes the member's people too, if it needs the same."""
    lift(shop, plan, state, task)
    edge = edge_of_load(shop, plan, member, 1 if plan.place[member] < plan.place[task] else -1)
    if not drag(shop, plan, state, task, edge):
        return False
    plan.choices[task].mode, plan.choices[task].load = mode, plan.choices[member].load
    plan.seats[task].resource = plan.seats[member].resource
    for number in range(1, min(seat_count(shop, task), seat_count(shop, member))):
        seat, other = seat_of(shop, task, number), seat_of(shop, member, number)
        own, theirs = shop.needs[seat], shop.needs[other]
        if own.role == OPERATOR and own.first_candidate == theirs.first_candidate:
            plan.seats[seat].resource = plan.seats[other].resource
    if not staff(shop, plan, state, task, 0, False):
        return False
    settle(shop, plan, state, task)
    return True


@routine
def move_load(shop: Arrays, plan: Plan, state: State, params: Params, task: int) -> bool:
    """A whole load passes others on its oven, or goes to another oven."""
    leader, count = plan.timings[task].leader + 0, plan.timings[task].load_size + 0
    first, is_forward = plan.place[leader] + 0, draw(state.rng, 2) > 0
    oven, mover = (
        any_machine(shop, state, task)[1],
        plan.order[first + count - 1] + 0 if is_forward else leader,
    )
    if oven == plan.seats[task].resource:
        left = right = plan.seats[seat_to_pass(shop, plan, state, params, mover, is_forward)].task + 0
    else:
        seat = seat_done_by(shop, plan, oven, first, plan.timings[task].start)
        left, right = plan.seats[seat].task + 0, plan.seats[plan.seats[seat].after].task + 0
    # The kept order still has the members where they were.
    for index in range(count):
        member = state.kept_order[first + count - 1 - index if is_forward else first + index] + 0
        mode = mode_on(shop, member, oven)
        if mode < 0:
            return False
        if index:
            is_placed = join_member(shop, plan, state, member, mode, mover)
        else:
            lift(shop, plan, state, member)
            leave_load(plan, state, member)
            plan.choices[member].mode, plan.seats[member].resource = mode, oven
            is_placed = place_between(shop, plan, state, member, left, right, False)
        if not is_placed:
            return False
    return True
