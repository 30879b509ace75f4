"""Moves within the seam, which is the part of the list from `first` to `stop`."""

from xlsched.solvers.compiled import draw, step
from xlsched.solvers.job_shop.special.seam.state import State, choose, unsigned
from xlsched.solvers.job_shop.special.seam.tables import Shop, Task

Move = tuple[int, int, int, int]
"""Two tasks, each with the option that it had before. No task, if nothing has changed."""
NO_MOVE = (-1, 0, 0, 0)


@step
def make_move(shop: Shop, state: State, first: int, stop: int) -> Move:
    place = unsigned(first + draw(state.rng, stop - first))
    number = state.order[place] + 0
    task = state.tasks[number]
    if task.stop_option > task.first_option + 1 and draw(state.rng, 2):
        return _change_machine(shop, state, first, stop, place)
    has_people = shop.people < len(state.heads)
    target = _some_place(state, first, stop, place) if has_people else _next_on(state, first, stop, place)
    if target == place:
        return NO_MOVE
    if has_people and draw(state.rng, 2):
        _exchange(state, place, target)
    else:
        _shift(state, place, target)
    return number, task.option + 0, number, task.option + 0


@step
def take_back(shop: Shop, state: State, first: int, stop: int, move: Move) -> None:
    number, option, rival, rival_option = move
    choose(shop, state.tasks[rival], rival_option)
    choose(shop, state.tasks[number], option)
    for place in range(first, stop):
        state.order[place] = state.kept[unsigned(place - first)]


@step
def _change_machine(shop: Shop, state: State, first: int, stop: int, place: int) -> Move:
    """As often as not, a task of the new machine makes room, and goes elsewhere."""
    number = state.order[place] + 0
    task, option = state.tasks[number], _some_option(state, state.tasks[number])
    machine, target = shop.options[option].slot, place
    if machine != task.machine and draw(state.rng, 2):
        target = _some_on(state, first, stop, place, machine)
    rival = state.order[target] + 0
    move = number, task.option + 0, rival, state.tasks[rival].option + 0
    if target == place:
        _shift(state, place, _some_place(state, first, stop, place))
    else:
        choose(shop, state.tasks[rival], _refuge(shop, state, state.tasks[rival], task.machine))
        _trade_places(state, first, stop, place, target)
    choose(shop, task, option)
    return move


@step
def _trade_places(state: State, first: int, stop: int, place: int, target: int) -> None:
    if _may_pass(state, place, target):
        _exchange(state, place, target)
    else:
        _shift(state, place, _some_place(state, first, stop, place))


@step
def _some_option(state: State, task: Task) -> int:
    """The short ones are likelier."""
    return task.first_option + draw(state.rng, 1 + draw(state.rng, task.stop_option - task.first_option))


@step
def _refuge(shop: Shop, state: State, task: Task, vacated: int) -> int:
    """An option for a task that makes room: as often as not, on the machine that the other has left."""
    if draw(state.rng, 2):
        for option in range(task.first_option + 0, task.stop_option + 0):
            if shop.options[option].slot == vacated:
                return option
    return _some_option(state, task)


@step
def _some_place(state: State, first: int, stop: int, place: int) -> int:
    """Between the task's neighbours in its job."""
    job, low, high = state.tasks[state.order[place]].job, place, place + 1
    while low > first and state.tasks[state.order[unsigned(low - 1)]].job != job:
        low -= 1
    while high < stop and state.tasks[state.order[high]].job != job:
        high += 1
    return unsigned(low + draw(state.rng, high - low))


@step
def _next_on(state: State, first: int, stop: int, place: int) -> int:
    """The place of the task's neighbour on its machine, on a random side. The same place if there is none."""
    machine, direction = state.tasks[state.order[place]].machine, 2 * draw(state.rng, 2) - 1
    other = place + direction
    while first <= other < stop:
        if state.tasks[state.order[unsigned(other)]].machine == machine:
            return unsigned(other)
        other += direction
    return place


@step
def _some_on(state: State, first: int, stop: int, place: int, machine: int) -> int:
    """The place of any task of the machine. The same place if there is none."""
    other = first + draw(state.rng, stop - first)
    for _ in range(stop - first):
        if state.tasks[state.order[unsigned(other)]].machine == machine:
            return unsigned(other)
        other = other + 1 if other + 1 < stop else first
    return place


@step
def _shift(state: State, place: int, target: int) -> None:
    """Tasks of the same job on the way go along, so the list stays in order."""
    order, direction = state.order, 1 if target > place else -1
    job, carried = state.tasks[order[place]].job, 1
    for distance in range(1, abs(target - place) + 1):
        at = place + direction * distance
        passed = order[unsigned(at)]
        if state.tasks[passed].job == job:
            carried += 1
            continue
        for _ in range(carried):
            order[unsigned(at)] = order[unsigned(at - direction)]
            at -= direction
        order[unsigned(at)] = passed


@step
def _exchange(state: State, place: int, target: int) -> None:
    """If the other task cannot come back so far, the first one only shifts."""
    if _may_pass(state, target, place):
        state.order[place], state.order[target] = state.order[target], state.order[place]
    else:
        _shift(state, place, target)


@step
def _may_pass(state: State, place: int, target: int) -> bool:
    """Whether the task meets none of its own job on the way."""
    job = state.tasks[state.order[place]].job
    for other in range(min(place + 1, target), max(place, target + 1)):
        if state.tasks[state.order[unsigned(other)]].job == job:
            return False
    return True
