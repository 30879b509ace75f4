"""The changes that moves are made of: lift a task, move it in the list, settle it. And how to take them back."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.state import LIFTED, LOOSE, STALE, State
from xlsched.solvers.job_shop.timetable.lists.plan import Choice, Plan, link_after, seat_before, unlink


@step
def copy_choice(source: Choice, target: Choice) -> None:
    target.mode = source.mode
    target.not_before, target.end_not_before = source.not_before, source.end_not_before


@step
def clear_flags(state: State, task: int, flags: int) -> None:
    state.flags[task] &= 255 - flags


@step
def _touch(shop: Arrays, state: State, task: int) -> None:
    if task < shop.size and not state.flags[task] & STALE:
        state.flags[task] |= STALE
        state.touched[state.status[0].touched] = task
        state.status[0].touched += 1


@step
def _widen(state: State, first: int, last: int) -> None:
    status = state.status[0]
    status.first, status.last = min(status.first, first), max(status.last, last)


@step
def lift(shop: Arrays, plan: Plan, state: State, task: int) -> None:
    """Take the task out of its machine's ring. It keeps its place in the list."""
    status = state.status[0]
    if not state.flags[task] & LIFTED:
        state.lifted[status.lifted] = task
        status.lifted += 1
        copy_choice(plan.choices[task], state.kept_choices[task])
        state.kept_resources[task] = plan.seats[task].resource
    _touch(shop, state, plan.seats[plan.seats[task].after].task)
    unlink(plan, task)
    state.flags[task] |= LIFTED | LOOSE
    _widen(state, plan.place[task] + 0, plan.place[task] + 0)


@step
def settle(shop: Arrays, plan: Plan, state: State, task: int) -> None:
    """Link the task into its machine's ring, where its place in the list says."""
    link_after(shop, plan, task, seat_before(shop, plan, plan.seats[task].resource, plan.place[task] + 0))
    _touch(shop, state, plan.seats[plan.seats[task].after].task)
    _touch(shop, state, task)
    clear_flags(state, task, LOOSE)


@step
def shift(plan: Plan, state: State, task: int, target: int) -> None:
    """Move a lifted task to this place, and those between by one."""
    origin = plan.place[task] + 0
    stride = 1 if target > origin else -1
    for distance in range((target - origin) * stride):
        place = origin + distance * stride
        other = plan.order[place + stride]
        plan.order[place], plan.place[other] = other, place
    plan.order[target], plan.place[task] = task, target
    _widen(state, min(origin, target), max(origin, target))


@step
def room_in_list(shop: Arrays, plan: Plan, state: State, task: int) -> tuple[int, int]:
    """The places of the task's last predecessor and of its first successor. A loose successor will move too."""
    own, low, high = shop.tasks[task], -1, shop.size
    for index in range(own.first_link, own.stop_link):
        low = max(low, plan.place[shop.links[index].task] + 0)
    for index in range(own.first_successor, own.stop_successor):
        if not state.flags[shop.links[index].task] & LOOSE:
            high = min(high, plan.place[shop.links[index].task] + 0)
    return low, high


@step
def drag(shop: Arrays, plan: Plan, state: State, task: int, past: int) -> bool:
    """Move a lifted task just past another, in either direction. What depends on it between them goes with it.

    False if the other depends on it too. The list is then unusable, until the move is taken back.
    """
    origin, target = plan.place[task] + 0, plan.place[past] + 0
    is_forward = target > origin
    low, high = room_in_list(shop, plan, state, task)
    if low < target < high:
        shift(plan, state, task, target)
        return True
    _widen(state, min(origin, target), max(origin, target))
    stride, free, count = 1 if is_forward else -1, origin, 1
    state.dragged[0], state.is_dragged[task] = task, 1
    for distance in range(1, (target - origin) * stride + 1):
        other = plan.order[origin + distance * stride]
        if _follows_dragged(shop, plan, state, other, is_forward):
            state.dragged[count], state.is_dragged[other] = other, 1
            count += 1
        else:
            plan.order[free], plan.place[other] = other, free
            free += stride
    closes_cycle = state.is_dragged[past]
    for index in range(count):
        other = state.dragged[index]
        plan.order[free], plan.place[other], state.is_dragged[other] = other, free, 0
        free += stride
    return not closes_cycle


@step
def _follows_dragged(shop: Arrays, plan: Plan, state: State, task: int, is_forward: bool) -> bool:
    own = shop.tasks[task]
    found = state.is_dragged[
        plan.seats[plan.seats[task].before if is_forward else plan.seats[task].after].task
    ]
    for index in range(
        own.first_link if is_forward else own.first_successor,
        own.stop_link if is_forward else own.stop_successor,
    ):
        found |= state.is_dragged[shop.links[index].task]
    return bool(found)


@step
def keep(shop: Arrays, plan: Plan, state: State) -> None:
    status = state.status[0]
    for place in range(status.first, status.last + 1):
        state.kept_order[place] = plan.order[place]
    for index in range(status.lifted):
        clear_flags(state, state.lifted[index], LIFTED)
    forget_move(shop, state)


@routine
def take_back(shop: Arrays, plan: Plan, state: State) -> None:
    """All but the timings."""
    status = state.status[0]
    for index in range(status.lifted):
        task = state.lifted[index] + 0
        if not state.flags[task] & LOOSE:
            unlink(plan, task)
        plan.seats[task].resource = state.kept_resources[task]
        copy_choice(state.kept_choices[task], plan.choices[task])
    for place in range(status.first, status.last + 1):
        task = state.kept_order[place] + 0
        plan.order[place], plan.place[task] = task, place
    for index in range(status.touched):
        clear_flags(state, state.touched[index], STALE)
    status.touched = 0
    for index in range(status.lifted):
        settle(shop, plan, state, state.lifted[index] + 0)
        clear_flags(state, state.lifted[index], LIFTED)
    for index in range(status.touched):
        clear_flags(state, state.touched[index], STALE)
    forget_move(shop, state)


@step
def forget_move(shop: Arrays, state: State) -> None:
    status = state.status[0]
    status.effort -= max(0, status.last - status.first)
    status.first, status.last, status.lifted, status.touched, status.saved = shop.size, -1, 0, 0, 0
