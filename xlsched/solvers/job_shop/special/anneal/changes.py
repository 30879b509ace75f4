"""Counts how a list under annealing differs from a former plan. A move recounts only the machines that it touches."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.state import NOT_RECOUNTED, Params, State
from xlsched.solvers.job_shop.timetable.lists.plan import Plan, head_of, is_head
from xlsched.solvers.job_shop.timetable.records import NONE


@routine
def count_all(shop: Arrays, plan: Plan, state: State) -> None:
    total = 0
    for machine in range(len(shop.resources)):
        state.changes[machine] = _changes_on(shop, plan, state, machine)
        total += state.changes[machine]
    for task in range(shop.size):
        total += _is_stray(shop, state, task, plan.seats[task].resource)
    state.status[0].changes = total


@routine
def is_worth_its_changes(shop: Arrays, plan: Plan, state: State, params: Params, allowed: float) -> bool:
    """Of a move that has its times: whether its changes cost no more than is allowed. If so, they are kept."""
    status = state.status[0]
    added = 0
    for index in range(2 * status.lifted):
        task, machine = _touched(plan, state, index)
        added += _is_stray(shop, state, task, machine) * (1 if index % 2 else -1)
        if state.recounts[machine] == NOT_RECOUNTED:
            state.recounts[machine] = _changes_on(shop, plan, state, machine)
            added += state.recounts[machine] - state.changes[machine]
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
    count = 0
    last = NONE
    task = plan.seats[head_of(shop, machine)].after + 0
    while not is_head(shop, task):
        state.status[0].effort -= 1
        former = state.former[task]
        if former.is_counted:
            count += former.machine != machine or former.before != last
            last = task
        task = plan.seats[task].after + 0
    return count
