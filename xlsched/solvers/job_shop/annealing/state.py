"""The plan under annealing: its times, its cost, and the changes that can be made to it."""

from typing import NamedTuple

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.job_shop.annealing.tables import FAR, Prices, Site, Terms
from xlsched.solvers.job_shop.network import Network, Walk, move


class State(NamedTuple):
    """By node. `mode`, `machine`, `row` and `column` follow the chosen mode, as do the network's arrays.

    A `held` operation waits for its window. `final` is the end after putting off what is early.
    `record` holds the overrun of hard limits and the objective of the best plan, and the current overrun.
    """

    mode: Array
    machine: Array
    row: Array
    column: Array
    held: Array
    final: Array
    saved: Array
    path: Array
    best_mode: Array
    best_end: Array
    record: Array


class Aim(NamedTuple):
    """The cost is the objective plus these prices: for a tick of overrun, of work, of delay, of completion.

    `signed`: the objective is a plain maximum of ends less dues, so tails can estimate a move.
    `swaps` and `leap` are the shares of moves that exchange two operations, and that go far.
    """

    is_sum: bool
    signed: bool
    waits: bool
    listed: bool
    overrun: float
    work: float
    delay: float
    completion: float
    swaps: float
    leap: float


@step
def setup(site: Site, state: State, before: int, after: int) -> float:
    time: float = site.setups[state.row[before] + state.column[after]]
    return time


@step
def clear_of_downtime(site: Site, machine: int, start: float, time: float) -> float:
    low, last = site.first_down[machine], site.first_down[machine + 1]
    high = last
    while high - low > 4:
        middle = (low + high) >> 1
        low, high = (middle, high) if site.down_to[middle] <= start else (low, middle)
    for index in range(low, last):
        if start + time <= site.down_from[index]:
            break
        start = max(start, site.down_to[index])
    return start


@step
def update_ends(net: Network, walk: Walk, site: Site, state: State, first: int) -> None:
    end, has_downtime = walk.end, len(site.down_to) > 0
    for place in range(max(first, 0), net.nodes):
        node = walk.order[place]
        before = walk.before[node]
        start = max(
            net.release[node], end[net.job_before[node]], end[before] + setup(site, state, before, node)
        )
        if has_downtime:
            start = clear_of_downtime(site, state.machine[node], start, net.time[node])
        state.saved[node] = end[node]
        end[node] = start + net.time[node]


@step
def restore_ends(net: Network, walk: Walk, state: State, first: int) -> None:
    for place in range(max(first, 0), net.nodes):
        walk.end[walk.order[place]] = state.saved[walk.order[place]]


@step
def update_tails(net: Network, walk: Walk, site: Site, state: State, last: int) -> None:
    tail, place = walk.tail, last
    while place >= 0:
        node = walk.order[place]
        after = walk.after[node]
        onward = max(net.exit[node], tail[net.job_after[node]], tail[after] + setup(site, state, node, after))
        tail[node] = onward + net.time[node]
        place -= 1


@step
def _put_off(net: Network, walk: Walk, site: Site, terms: Terms, state: State) -> None:
    """Every operation as late as it can be without making any later than it already is."""
    final = state.final
    for back in range(net.nodes):
        node = walk.order[net.nodes - 1 - back]
        in_job, after, time = net.job_after[node], walk.after[node], net.time[node]
        end = min(
            final[in_job] - net.time[in_job], final[after] - net.time[after] - setup(site, state, node, after)
        )
        if node < net.operations:
            end = min(end, terms.due[state.mode[node]], terms.deadline[state.mode[node]])
        machine = state.machine[node]
        for index in range(site.first_down[machine + 1] - 1, site.first_down[machine] - 1, -1):
            if end - time >= site.down_to[index]:
                break
            end = min(end, site.down_from[index])
        final[node] = max(end, walk.end[node])


@step
def price(prices: Prices, terms: Terms, node: int, mode: int, end: float, aim: Aim) -> float:
    late, early = end - terms.due[mode], terms.wanted[mode] - end
    cost: float = late if aim.signed else prices.base[node]
    if late > 0 and not aim.signed:
        cost += prices.rate[node] * (late if prices.power[node] == 1 else late ** prices.power[node])
    elif early > 0 and aim.waits:
        cost += prices.early_rate[node] * (
            early if prices.early_power[node] == 1 else early ** prices.early_power[node]
        )
    return cost


@step
def judge(
    net: Network, walk: Walk, site: Site, terms: Terms, prices: Prices, state: State, aim: Aim
) -> tuple[float, float, float]:
    """The overrun of hard limits, the objective, and the cost that guides the search (without work)."""
    if aim.waits:
        _put_off(net, walk, site, terms, state)
    ends = state.final if aim.waits else walk.end
    overrun = total = guide = 0.0
    worst, late_job = -FAR, -1
    for index in range(len(prices.watched)):
        node = prices.watched[index]
        mode, end = state.mode[node], ends[node]
        cost = price(prices, terms, node, mode, end, aim)
        if end > terms.due[mode]:
            guide += aim.delay * (end - terms.due[mode])
            if prices.job[node] != late_job:
                cost, late_job = cost + prices.fee[node], prices.job[node]
        overrun += max(0.0, end - terms.deadline[mode])
        total += cost + aim.completion * prices.finishes[node] * end
        worst = max(worst, cost)
    objective = total if aim.is_sum else worst
    return overrun, objective, objective + guide + aim.overrun * overrun


@step
def set_mode(net: Network, site: Site, terms: Terms, state: State, node: int, mode: int) -> None:
    state.mode[node], state.machine[node] = mode, site.machine[mode]
    state.row[node], state.column[node] = site.row[mode], site.column[mode]
    net.time[node], net.exit[node] = site.time[mode], -terms.due[mode]
    net.release[node] = max(
        terms.release[mode], terms.wanted[mode] - site.time[mode] if state.held[node] else -FAR
    )


@step
def relocate(net: Network, walk: Walk, node: int, left: int, right: int) -> bool:
    """Put a node between two neighbours on any machine. If that closes a cycle, it lands near them."""
    before, after, place, none = walk.before, walk.after, walk.place, net.nodes
    after[before[node]], before[after[node]] = after[node], before[node]
    # First where the topological order already has it, then along the machine.
    near_left, near_right = left, right
    while near_left != none and place[near_left] > place[node]:
        near_left, near_right = before[near_left] + 0, near_left
    while near_right != none and place[near_right] < place[node]:
        near_left, near_right = near_right, after[near_right] + 0
    before[node], after[node], after[near_left], before[near_right] = near_left, near_right, node, node
    if near_left == left:
        return True
    return move(net, walk, node, left if left != none and place[left] > place[node] else right)
