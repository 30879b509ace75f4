"""What all moves share: drawing a machine, and settling a lifted task."""

from xlsched.solvers.compiled import draw, routine, step
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.edits import drag, settle
from xlsched.solvers.job_shop.special.anneal.state import State
from xlsched.solvers.job_shop.timetable.lists.plan import Plan

TRIED = 8
"""Of a large pool, so many are looked at when a move chooses from it."""


@routine
def place_between(shop: Arrays, plan: Plan, state: State, task: int, left: int, right: int) -> bool:
    """Settle a lifted task after one task and before another, either of which may be a head."""
    if left < shop.size and plan.place[left] > plan.place[task]:
        is_placed = drag(shop, plan, state, task, left)
    elif right < shop.size and plan.place[right] < plan.place[task]:
        is_placed = drag(shop, plan, state, task, right)
    else:
        is_placed = True
    if is_placed:
        settle(shop, plan, state, task)
    return is_placed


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
