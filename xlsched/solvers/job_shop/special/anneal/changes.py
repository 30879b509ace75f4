"""Counts how a plan under annealing differs from a former one. A move recounts only the machines that it touches."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.state import NOT_RECOUNTED, Params, State
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, head_of, is_head, seat_count, seat_of


@routine
def count_all(shop: Arrays, plan: Plan, state: State, params: Params) -> None:
    total = 0
    for machine in range(len(shop.resources)):
        state.changes[machine] = _changes_on(shop, plan, state, machine)
        total += state.changes[machine]
    for task in range(shop.size):
        total += _is_stray(shop, state, task, plan.seats[task].resource)
    state.status[0].changes = _moved_tasks(shop, plan, state) if params.counts_moves else total


@routine
def is_worth_its_changes(shop: Arrays, plan: Plan, state: State, params: Params, allowed: float) -> bool:
    """Of a move that has its times: whether its changes cost no more than is allowed. If so, they are kept."""
    status, added = state.status[0], 0
    for index in range(2 * status.lifted):
        task, machine = _touched(plan, state, index)
        added += _is_stray(shop, state, task, machine) * (1 if index % 2 else -1)
        if state.recounts[machine] == NOT_RECOUNTED:
            state.recounts[machine] = _changes_on(shop, plan, state, machine)
            added += state.recounts[machine] - state.changes[machine]
    if params.counts_moves:
        added = _moved_tasks(shop, plan, state) - status.changes
    is_worth = params.change * added <= allowed
    for index in range(2 * status.lifted):
        machine = _touched(plan, state, index)[1]
        if is_worth and state.recounts[machine] != NOT_RECOUNTED:
            state.changes[machine] = state.recounts[machine]
        state.recounts[machine] = NOT_RECOUNTED
    status.changes += added * is_worth
    return is_worth


@step
def most_spared(state: State, params: Params) -> float:
    """About the most that a move can gain by undoing changes: a task and two that follow it, twice."""
    return params.change * min(6, state.status[0].changes)


@step
def _touched(plan: Plan, state: State, index: int) -> tuple[int, int]:
    """Each lifted task with its old machine, and then with its new one."""
    task = state.lifted[index // 2] + 0
    return task, (plan.seats[task].resource if index % 2 else state.kept_resources[task]) + 0


@step
def _is_stray(shop: Arrays, state: State, task: int, machine: int) -> int:
    """A machine without a limit has no ring, and no order."""
    former = state.former[task]
    return int(former.is_counted and shop.resources[machine].is_unlimited and former.machine != machine)


@routine
def _changes_on(shop: Arrays, plan: Plan, state: State, machine: int) -> int:
    """In an oven, a task may follow any of its own load or of the one before."""
    count, last, load_start, earlier_start = 0, shop.size, -NEVER, -NEVER
    seat = plan.seats[head_of(shop, machine)].after + 0
    while not is_head(shop, seat):
        state.status[0].effort -= 1
        if seat < shop.size and state.former[seat].is_counted:
            former, start = state.former[seat], plan.timings[seat].start
            earlier_start, load_start = (load_start if start != load_start else earlier_start), start
            follows = former.before == last
            if shop.resources[machine].is_oven and former.before < shop.size:
                is_here = plan.seats[former.before].resource == machine
                follows = is_here and earlier_start <= plan.timings[former.before].start <= start
            elif shop.resources[machine].is_oven:
                follows = earlier_start == -NEVER
            count, last = count + (former.machine != machine or not follows), seat
        seat = plan.seats[seat].after + 0
    return count


@routine
def _moved_tasks(shop: Arrays, plan: Plan, state: State) -> int:
    """Those with another start, machine or crew."""
    count = 0
    for task in range(shop.size):
        has_moved = plan.timings[task].start != state.former[task].start
        for number in range(seat_count(shop, task)):
            seat = seat_of(shop, task, number)
            has_moved = has_moved or plan.seats[seat].resource != state.former_resources[seat]
        count += has_moved and state.former[task].is_counted
    state.status[0].effort -= shop.size
    return count
