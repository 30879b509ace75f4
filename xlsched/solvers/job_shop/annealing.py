"""Annealing that lowers total lateness, then total completion, without exceeding any latest start."""

import math
from typing import NamedTuple

from xlsched.solvers.compiled import Array, draw, step
from xlsched.solvers.job_shop.network import Network, Walk, keep_as_best, move, update_ends, update_tails


class Wishes(NamedTuple):
    """The nodes whose ends matter, each with its due end, its rate when late, and 1 if it ends a job."""

    nodes: Array
    due: Array
    rate: Array
    finishes: Array


def anneal(
    net: Network, walk: Walk, wishes: Wishes, tries: int, heats: tuple[float, float], halt: Array
) -> None:
    """Leaves the best plan in `walk.best_order`. `heats` are the first temperatures of the two sums."""
    update_ends(net, walk, 0)
    update_tails(net, walk, net.nodes - 1)
    best = current = _sums(walk, wishes)
    for count in range(tries):
        if halt[0]:
            break
        node = _waiting_node(net, walk, wishes)
        if node < 0:
            continue
        node, past = _mover(net, walk, node)
        forward = walk.place[node] < walk.place[past]
        neighbour = walk.after[node] if forward else walk.before[node]
        first, last = min(walk.place[node], walk.place[past]), max(walk.place[node], walk.place[past])
        if not move(net, walk, node, past):
            continue
        luck = -math.log((draw(walk.dice, 1 << 20) + 1) / (1 << 20)) * (1 - count / tries) ** 2
        if _fits(net, walk, first + 0, last + 0):
            update_ends(net, walk, last + 1)
            trial = _sums(walk, wishes)
            rise = (trial[0] - current[0], trial[1] - current[1])
            if rise[0] <= heats[0] * luck and (rise[0] != 0 or rise[1] <= heats[1] * luck):
                current = trial
                update_tails(net, walk, last + 0)
                if current < best:
                    best = current
                    keep_as_best(net, walk)
                continue
        move(net, walk, node, neighbour)
        update_ends(net, walk, first)


@step
def _sums(walk: Walk, wishes: Wishes) -> tuple[float, float]:
    lateness = completion = 0.0
    for index in range(len(wishes.nodes)):
        end = walk.end[wishes.nodes[index]]
        lateness += wishes.rate[index] * max(0, end - wishes.due[index])
        completion += wishes.finishes[index] * end
    return lateness, completion


@step
def _waiting_node(net: Network, walk: Walk, wishes: Wishes) -> int:
    """An operation that waits for its machine, on the critical path of a job; a late one if possible."""
    index = 0
    for _ in range(3):
        index = draw(walk.dice, len(wishes.nodes))
        if walk.end[wishes.nodes[index]] > wishes.due[index]:
            break
    node, chosen, count = wishes.nodes[index] + 0, -1, 0
    while count < 24:
        in_job, on_machine = net.job_before[node] + 0, walk.before[node] + 0
        if net.release[node] >= max(walk.end[in_job], walk.end[on_machine]):
            break
        if walk.end[in_job] >= walk.end[on_machine]:
            node = in_job
            continue
        if node < net.operations:
            count += 1
            chosen = node if draw(walk.dice, count) == 0 else chosen
        node = on_machine
    return chosen


@step
def _mover(net: Network, walk: Walk, node: int) -> tuple[int, int]:
    """The waiting operation goes forward, or the one in its way goes back; mostly not far."""
    mover, past, links = node, walk.before[node] + 0, walk.before
    if draw(walk.dice, 2):
        mover, past, links = past, node, walk.after
    while links[past] != net.nodes and draw(walk.dice, 3) == 0:
        past = links[past] + 0
    return mover, past


@step
def _fits(net: Network, walk: Walk, first: int, last: int) -> bool:
    """Update the ends of the places that a move changed. Tails beyond them still hold, and test the limits."""
    for place in range(first, last + 1):
        node = walk.order[place]
        end = (
            max(net.release[node], walk.end[net.job_before[node]], walk.end[walk.before[node]])
            + net.time[node]
        )
        walk.end[node] = end
        in_job, on_machine = net.job_after[node], walk.after[node]
        if end + net.exit[node] > 0:
            return False
        if walk.place[in_job] > last and end + walk.tail[in_job] > 0:
            return False
        if walk.place[on_machine] > last and end + walk.tail[on_machine] > 0:
            return False
    return True
