"""Passes through a network, there and back, in which neighbours on a machine may swap as they are timed.

The ends of one pass are the tails of the next. So where two neighbours are both ready, their swap is valued exactly
from three paths: those through the two jobs, and through the machine. No step grows with the shop.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array, draw, routine, step
from xlsched.solvers.job_shop.special.soft_maximum import Temperatures, weight
from xlsched.solvers.job_shop.special.tabu.network import NONE
from xlsched.solvers.records import Index, Record


class Node(Record):
    """As a pass in one direction sees it. Going back, `release` is the exit, and `end` the tail."""

    job: Index
    machine: Index
    job_after: Index
    after: Index
    time: int
    release: int
    end: int


class Line(Record):
    """A job or a machine: its `last` node that has been timed, its `next` one, and its longest path's `weight`."""

    last: Index
    next: Index
    free: int
    weight: float
    is_real: bool
    """It is a machine, and no arc of precedence."""
    is_listed: bool
    is_paired: bool


class Passes(NamedTuple):
    """The last node, and the last line of each kind, is a sentinel.

    Machines whose next node is ready are listed: in `pairs` if the node after it is ready too, else in `singles`.
    `tolerances` are random shares by which the total weight may grow.
    """

    there: Sequence[Node]
    back: Sequence[Node]
    jobs: Sequence[Line]
    machines: Sequence[Line]
    pairs: Array
    singles: Array
    tolerances: Array
    order: Array
    best_order: Array
    rng: Array


def anneal(state: Passes, temperatures: Temperatures, trips: int, best: int) -> int:
    """Returns the least excess so far. If it is new, its plan is in `best_order`."""
    size = len(state.order)
    if best == -NONE:
        _time_tails(state)
    for number in range(2 * trips):
        is_back = number % 2 == 1
        nodes, mirror = (state.back, state.there) if is_back else (state.there, state.back)
        excess = _pass(state, temperatures, nodes, mirror)
        if excess < best:
            best = excess
            for place in range(size):
                state.best_order[size - 1 - place if is_back else place] = state.order[place]
    return best


@step
def _time_tails(state: Passes) -> None:
    """Of the plan that `order` has at the beginning."""
    for place in range(len(state.order) - 1, -1, -1):
        number = state.order[place] + 0
        node = state.there[number]
        state.back[number].end = (
            max(_onward(state.back, node, number), state.back[node.after].end) + node.time
        )


@routine
def _pass(state: Passes, temperatures: Temperatures, nodes: Sequence[Node], mirror: Sequence[Node]) -> int:
    longest, total = _turn(state, temperatures, nodes, mirror)
    counts, excess = (0, 0), NONE
    for machine in range(len(state.machines) - 1):
        counts = _list(state, nodes, machine, counts)
    for place in range(len(state.order)):
        machine, counts = _take(state, nodes, counts)
        line = state.machines[machine]
        number = line.next + 0
        node = nodes[number]
        may_swap = line.is_real and _is_ready(state, nodes, node.after)
        if may_swap and _is_swapped(state, temperatures, nodes, mirror, line, longest, total):
            number, node.after = node.after + 0, nodes[node.after].after
            mirror[line.next].end = max(_onward(mirror, node, line.next), mirror[node.after].end) + node.time
            total += _weigh(temperatures, mirror, state.jobs[node.job], NONE, longest)
            node = nodes[number]
        else:
            line.next = node.after
        job = state.jobs[node.job]
        node.end = job.free = line.free = max(node.release, job.free, line.free) + node.time
        mirror[number].after, state.order[place] = line.last, number
        job.last, job.next, line.last = number, node.job_after, number
        excess = max(excess, node.end + mirror[number].release)
        total += _weigh(temperatures, mirror, job, mirror[number].release, longest)
        total += _weigh(temperatures, mirror, line, NONE, longest)
        counts = _list(state, nodes, nodes[job.next].machine + 0, _list(state, nodes, machine, counts))
    return excess


@step
def _turn(
    state: Passes, temperatures: Temperatures, nodes: Sequence[Node], mirror: Sequence[Node]
) -> tuple[int, float]:
    """Begin where the last pass ended. Returns the longest path, and the weight of all."""
    longest, total, none = NONE, 0.0, len(state.order)
    for lines in (state.jobs, state.machines):
        for number in range(len(lines) - 1):
            line = lines[number]
            line.next, line.last, line.free = line.last, none, nodes[line.last].release
            longest = max(longest, line.free + mirror[line.next].end)
    for lines in (state.jobs, state.machines):
        for number in range(len(lines) - 1):
            lines[number].weight = 0.0
            total += _weigh(temperatures, mirror, lines[number], NONE, longest)
    for number in range(len(state.machines) - 1):
        line = state.machines[number]
        line.free, line.is_listed, line.is_paired = NONE, False, False
    return longest, total


@step
def _weigh(
    temperatures: Temperatures, mirror: Sequence[Node], line: Line, its_exit: int, longest: int
) -> float:
    """Returns by how much the line's weight has grown."""
    before = line.weight
    line.weight = weight(temperatures, line.free + max(its_exit, mirror[line.next].end) - longest)
    return line.weight - before


@step
def _onward(mirror: Sequence[Node], node: Node, number: int) -> int:
    """The tail that a node's job adds."""
    return max(mirror[number].release, mirror[node.job_after].end)


@step
def _is_swapped(
    state: Passes,
    temperatures: Temperatures,
    nodes: Sequence[Node],
    mirror: Sequence[Node],
    line: Line,
    longest: int,
    total: float,
) -> bool:
    one = nodes[line.next]
    other = nodes[one.after]
    one_ready = max(one.release, state.jobs[one.job].free, line.free)
    other_ready = max(other.release, state.jobs[other.job].free, line.free)
    one_tail, other_tail = (
        _onward(mirror, one, line.next) - longest,
        _onward(mirror, other, one.after) - longest,
    )
    rest = mirror[other.after].end - longest
    kept = _weight_of_pair(
        temperatures, one_ready, one.time, one_tail, other_ready, other.time, other_tail, rest
    )
    swapped = _weight_of_pair(
        temperatures, other_ready, other.time, other_tail, one_ready, one.time, one_tail, rest
    )
    tolerance: float = state.tolerances[draw(state.rng, len(state.tolerances)) & 0xFFFF]
    return swapped - kept < total * tolerance


@step
def _weight_of_pair(
    temperatures: Temperatures,
    ready: int,
    time: int,
    tail: int,
    next_ready: int,
    next_time: int,
    next_tail: int,
    rest: int,
) -> float:
    next_end = max(next_ready, ready + time) + next_time
    return (
        weight(temperatures, ready + time + tail)
        + weight(temperatures, next_end + next_tail)
        + weight(temperatures, next_end + rest)
    )


@step
def _is_ready(state: Passes, nodes: Sequence[Node], number: int) -> bool:
    return state.jobs[nodes[number].job].next == number


@step
def _list(state: Passes, nodes: Sequence[Node], machine: int, counts: tuple[int, int]) -> tuple[int, int]:
    """Returns the numbers of pairs and of singles."""
    pairs, singles = counts
    line = state.machines[machine]
    if not _is_ready(state, nodes, line.next):
        return counts
    after = nodes[line.next].after
    if after == len(state.order) or _is_ready(state, nodes, after):
        state.pairs[pairs], pairs, line.is_paired = machine, pairs + (not line.is_paired), True
    else:
        state.singles[singles], singles, line.is_listed = machine, singles + (not line.is_listed), True
    return pairs, singles


@step
def _take(state: Passes, nodes: Sequence[Node], counts: tuple[int, int]) -> tuple[int, tuple[int, int]]:
    """Pairs go first, since a single may yet become one."""
    pairs, singles = counts
    while True:
        if pairs:
            pairs -= 1
            machine = state.pairs[pairs] + 0
            state.machines[machine].is_paired = False
        else:
            chosen, singles = draw(state.rng, singles), singles - 1
            machine, state.singles[chosen] = state.singles[chosen] + 0, state.singles[singles]
            state.machines[machine].is_listed = False
        if _is_ready(state, nodes, state.machines[machine].next):
            return machine, (pairs, singles)
