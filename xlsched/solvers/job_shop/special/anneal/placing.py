"""What all moves share: drawing a machine, and settling a lifted task with its people and tools."""

from xlsched.solvers.compiled import draw, routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.edits import drag, settle
from xlsched.solvers.job_shop.special.anneal.slots import (
    job_ready,
)
from xlsched.solvers.job_shop.special.anneal.state import State
from xlsched.solvers.job_shop.timetable.decode.choices import choose_helpers, is_taken
from xlsched.solvers.job_shop.timetable.decode.plan import Plan

TRIED = 8
"""Of a large pool, so many are looked at when a move chooses from it."""


@step
def leave_load(plan: Plan, state: State, task: int) -> None:
    plan.choices[task].load = state.status[0].next_load
    state.status[0].next_load += 1


@step
def edge_of_load(shop: Arrays, plan: Plan, task: int, stride: int) -> int:
    """The last task of its load in the list, or with a stride of -1 the first."""
    place = plan.place[task] + 0
    while shop.has_ovens and 0 <= place + stride < shop.size:
        if plan.choices[plan.order[place + stride]].load != plan.choices[task].load:
            break
        place += stride
    edge: int = plan.order[place] + 0
    return edge


@routine
def place_between(
    shop: Arrays, plan: Plan, state: State, task: int, left: int, right: int, rechooses: bool
) -> bool:
    """Settle a lifted task after one task and before another, either of which may be a head."""
    if left < shop.size and plan.place[left] > plan.place[task]:
        is_placed = drag(shop, plan, state, task, edge_of_load(shop, plan, left, 1))
    elif right < shop.size and plan.place[right] < plan.place[task]:
        is_placed = drag(shop, plan, state, task, edge_of_load(shop, plan, right, -1))
    else:
        is_placed = True
    if is_placed and shop.tasks[task].first_seat < shop.tasks[task].stop_seat:
        ready = max(job_ready(shop, plan, task), plan.timings[left].end if left < shop.size else -NEVER)
        is_placed = staff(shop, plan, state, task, ready, rechooses)
    if is_placed:
        settle(shop, plan, state, task)
    return is_placed


@routine
def staff(shop: Arrays, plan: Plan, state: State, task: int, ready: int, rechooses: bool) -> bool:
    """Whether the task's seats are filled, each by another resource."""
    if rechooses:
        state.status[0].effort -= 30
        return (
            choose_helpers(shop, plan, task, ready, state.unreserved, TRIED, draw(state.rng, 1 << 20)) < NEVER
        )
    for seat in range(shop.tasks[task].first_seat, shop.tasks[task].stop_seat):
        if is_taken(shop, plan, task, seat, plan.seats[seat].resource):
            return False
    return True


@step
def any_machine(shop: Arrays, state: State, task: int) -> tuple[int, int]:
    """A mode, and one of its machines."""
    own = shop.tasks[task]
    number = own.first_mode + draw(state.rng, own.stop_mode - own.first_mode + 0)
    mode = shop.modes[number]
    return number, shop.candidates[
        mode.first_candidate + draw(state.rng, mode.stop_candidate - mode.first_candidate + 0)
    ] + 0


@step
def length_of(shop: Arrays, mode: int) -> int:
    return (shop.modes[mode].setup + shop.modes[mode].run) * shop.grid


@step
def mode_on(shop: Arrays, task: int, machine: int) -> int:
    """-1 if the task cannot run there."""
    for number in range(shop.tasks[task].first_mode, shop.tasks[task].stop_mode):
        for index in range(shop.modes[number].first_candidate, shop.modes[number].stop_candidate):
            if shop.candidates[index] == machine:
                return number + 0
    return -1


@step
def are_apart(plan: Plan, one: int, other: int) -> bool:
    return plan.timings[one].leader != plan.timings[other].leader
