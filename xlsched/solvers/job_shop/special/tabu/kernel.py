"""Tabu search over the blocks of a critical path. It lowers the greatest excess over the latest starts.

The neighbourhood is N7 (Zhang, Li, Guan and Rao): an operation moves to an end of its block, or
from an end into it. Moves are judged by Balas and Vazacopoulos's estimate from ends and tails.
Summaries of runs of operations make each estimate O(1), so long blocks stay cheap.
"""

from typing import NamedTuple

from xlsched.solvers.compiled import Array, draw, step
from xlsched.solvers.job_shop.special.tabu.network import (
    NONE,
    Incumbent,
    Network,
    keep_as_best,
    move,
    update_ends,
    update_tails,
)

UNLIMITED = 2**62


class Memory(NamedTuple):
    """`banned` holds, for a hashed pair of operations, until when the first may not precede the second.
    `slot` numbers the operations within each machine, and `width` is the most that a machine has.

    `path`, `ready` and `onward` describe the critical path from its end backwards: each node, the
    start that its job allows, and the tail that its job adds. `halt` is set by another thread.
    """

    banned: Array
    slot: Array
    width: int
    path: Array
    ready: Array
    onward: Array
    halt: Array


class Effort(NamedTuple):
    goal: int
    patience: int
    moves: int
    tenure: int
    tenure_spread: int


Run = tuple[int, int, int, int]
"""Neighbours on a machine: their total time, earliest end, longest tail, and longest path through."""

Choice = tuple[int, int, int, int]
"""The best move so far: its estimate, how many tie with it, and the path indices it goes from and past."""


def search(
    net: Network, incumbent: Incumbent, memory: Memory, effort: Effort, guide: Array, swaps: int
) -> tuple[int, int]:
    """Go `swaps` steps towards the plan whose places are `guide`, then search from there.

    Leaves the best plan in `incumbent.best_order`; returns its excess and the number of moves made.
    """
    _relink(net, incumbent, guide, swaps)
    update_ends(net, incumbent, 0)
    update_tails(net, incumbent, net.nodes - 1)
    best, found_at, now = UNLIMITED, 0, 0
    while True:
        excess, last = _worst_final(net, incumbent)
        if excess < best:
            best, found_at = excess, now
            keep_as_best(net, incumbent)
        if best <= effort.goal or now - found_at >= effort.patience or now >= effort.moves or memory.halt[0]:
            return best, now
        now += 1
        length = _trace_path(net, incumbent, memory, last)
        _, _, source, target = _choose(net, incumbent, memory, length, best, now)
        if source < 0:
            source = _any_machine_arc(net, incumbent, memory, length)
            target = source + 1
        if source < 0:
            # A critical path without a machine arc is as short as it can be.
            return best, now
        node, past = memory.path[source], memory.path[target]
        first, final = (
            min(incumbent.place[node], incumbent.place[past]),
            max(incumbent.place[node], incumbent.place[past]),
        )
        if move(net, incumbent, node, past):
            _ban_return(
                memory, source, target, now + effort.tenure + draw(incumbent.rng, effort.tenure_spread)
            )
            update_ends(net, incumbent, first)
            update_tails(net, incumbent, final + 0)


@step
def _relink(net: Network, incumbent: Incumbent, guide: Array, swaps: int) -> None:
    """Swap random neighbours that the guide has the other way round."""
    done = 0
    for _ in range(200 * swaps):
        node = draw(incumbent.rng, net.operations)
        after = incumbent.after[node] + 0
        if after < net.nodes and guide[after] < guide[node] and move(net, incumbent, node, after):
            done += 1
            if done == swaps:
                break


@step
def _worst_final(net: Network, incumbent: Incumbent) -> tuple[int, int]:
    worst, last, ties = NONE, 0, 0
    for index in range(len(net.finals)):
        node = net.finals[index]
        worst = max(worst, incumbent.end[node] + net.exit[node])
    for index in range(len(net.finals)):
        node = net.finals[index]
        if incumbent.end[node] + net.exit[node] == worst:
            ties += 1
            if ties == 1 or draw(incumbent.rng, ties) == 0:
                last = node
    return worst, last


@step
def _trace_path(net: Network, incumbent: Incumbent, memory: Memory, node: int) -> int:
    length = 0
    while True:
        in_job, on_machine = net.job_before[node], incumbent.before[node]
        job_end, machine_end = incumbent.end[in_job], incumbent.end[on_machine]
        memory.path[length] = node
        memory.ready[length] = max(net.release[node], job_end)
        memory.onward[length] = max(net.exit[node], incumbent.tail[net.job_after[node]])
        length += 1
        if net.release[node] >= max(job_end, machine_end):
            return length
        if job_end == machine_end:
            node = in_job if draw(incumbent.rng, 2) else on_machine
        else:
            node = in_job if job_end > machine_end else on_machine


@step
def _is_machine_arc(net: Network, incumbent: Incumbent, memory: Memory, index: int) -> bool:
    node, other = memory.path[index], memory.path[index + 1]
    return bool(incumbent.before[node] == other and node < net.operations and net.job_before[node] != other)


@step
def _any_machine_arc(net: Network, incumbent: Incumbent, memory: Memory, length: int) -> int:
    chosen, count = -1, 0
    for index in range(length - 1):
        if _is_machine_arc(net, incumbent, memory, index):
            count += 1
            if draw(incumbent.rng, count) == 0:
                chosen = index
    return chosen


@step
def _choose(net: Network, incumbent: Incumbent, memory: Memory, length: int, best: int, now: int) -> Choice:
    choice = (UNLIMITED, 0, -1, -1)
    back = 0
    for front in range(length):
        if front + 1 < length and _is_machine_arc(net, incumbent, memory, front):
            continue
        if front > back:
            # An end of the path needs new neighbours only if one of them could start or end it better.
            opens, closes = front + 1 < length, back > 0
            if not (opens and closes):
                for index in range(back, front):
                    opens = opens or memory.ready[index] < memory.ready[front]
                    closes = closes or memory.onward[index + 1] < memory.onward[back]
            if opens:
                choice = _front_moves(net, incumbent, memory, front, back, best, now, choice)
            if closes and (front - back > 1 or not opens):
                choice = _back_moves(net, incumbent, memory, front, back, best, now, choice)
        back = front + 1
    return choice


@step
def _front_moves(
    net: Network,
    incumbent: Incumbent,
    memory: Memory,
    front: int,
    back: int,
    best: int,
    now: int,
    choice: Choice,
) -> Choice:
    """Each operation to the front of the block, and the first one into it."""
    first = _single(net, memory, front)
    inner = (0, NONE, NONE, NONE)
    free = incumbent.end[incumbent.before[memory.path[front]]]
    for index in range(front - 1, back - 1, -1):
        this = _single(net, memory, index)
        rest = incumbent.tail[incumbent.after[memory.path[index]]]
        estimate = _length(_join(this, _join(first, inner)), free, rest)
        if estimate <= choice[0]:
            choice = _consider(net, incumbent, memory, estimate, index, front, best, now, choice)
        inner = _join(inner, this)
        estimate = _length(_join(inner, first), free, rest)
        if estimate <= choice[0] and index < front - 1:
            choice = _consider(net, incumbent, memory, estimate, front, index, best, now, choice)
    return choice


@step
def _back_moves(
    net: Network,
    incumbent: Incumbent,
    memory: Memory,
    front: int,
    back: int,
    best: int,
    now: int,
    choice: Choice,
) -> Choice:
    """Each operation to the back of the block, and the last one into it."""
    last = _single(net, memory, back)
    inner = (0, NONE, NONE, NONE)
    rest = incumbent.tail[incumbent.after[memory.path[back]]]
    for index in range(back + 1, front + 1):
        this = _single(net, memory, index)
        free = incumbent.end[incumbent.before[memory.path[index]]]
        estimate = _length(_join(_join(inner, last), this), free, rest)
        if estimate <= choice[0]:
            choice = _consider(net, incumbent, memory, estimate, index, back, best, now, choice)
        inner = _join(this, inner)
        estimate = _length(_join(last, inner), free, rest)
        if estimate <= choice[0] and index > back + 1:
            choice = _consider(net, incumbent, memory, estimate, back, index, best, now, choice)
    return choice


@step
def _single(net: Network, memory: Memory, index: int) -> Run:
    time = net.time[memory.path[index]]
    end = memory.ready[index] + time
    return time, end, time + memory.onward[index], end + memory.onward[index]


@step
def _join(left: Run, right: Run) -> Run:
    return (
        left[0] + right[0],
        max(left[1] + right[0], right[1]),
        max(left[2], left[0] + right[2]),
        max(left[3], right[3], left[1] + right[2]),
    )


@step
def _length(run: Run, free: int, rest: int) -> int:
    """The longest path through a run whose machine is free at `free` and has the tail `rest` after it."""
    return max(run[3], free + run[2], max(run[1], free + run[0]) + rest)


@step
def _consider(
    net: Network,
    incumbent: Incumbent,
    memory: Memory,
    estimate: int,
    source: int,
    target: int,
    best: int,
    now: int,
    choice: Choice,
) -> Choice:
    if not _is_safe(net, incumbent, memory.path[source], memory.path[target], source > target):
        return choice
    if estimate >= best and _is_banned(memory, source, target, now):
        return choice
    ties = choice[1] + 1 if estimate == choice[0] else 1
    if ties == 1 or draw(incumbent.rng, ties) == 0:
        return estimate, ties, source, target
    return estimate, ties, choice[2], choice[3]


@step
def _is_safe(net: Network, incumbent: Incumbent, node: int, past: int, forward: bool) -> bool:
    """Whether ends, tails or places show that the node's job has no path to the other."""
    early, late = (net.job_after[node], past) if forward else (past, net.job_before[node])
    if early == net.nodes or late == net.nodes or incumbent.place[early] > incumbent.place[late]:
        return True
    return early != late and bool(
        incumbent.tail[early] - net.time[early] < incumbent.tail[late]
        or incumbent.end[early] > incumbent.end[late] - net.time[late]
    )


@step
def _pair(memory: Memory, first: int, second: int) -> int:
    key: int = memory.path[first] * memory.width + memory.slot[memory.path[second]]
    return key & (len(memory.banned) - 1)


@step
def _is_banned(memory: Memory, source: int, target: int, now: int) -> bool:
    if source > target:
        for index in range(target, source):
            if memory.banned[_pair(memory, index, source)] > now:
                return True
    else:
        for index in range(source + 1, target + 1):
            if memory.banned[_pair(memory, source, index)] > now:
                return True
    return False


@step
def _ban_return(memory: Memory, source: int, target: int, until: int) -> None:
    if source > target:
        for index in range(target, source):
            memory.banned[_pair(memory, source, index)] = until
    else:
        for index in range(source + 1, target + 1):
            memory.banned[_pair(memory, index, source)] = until
