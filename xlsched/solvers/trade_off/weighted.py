"""Weighted completion under deadlines, which is NP-hard: local search, and branch and bound.

The search fills positions from the back. Its bound is Posner's (1985), which may split jobs. What
it proves about a set of remaining jobs goes into a table, and stays true when deadlines tighten,
so each point of a front starts from the work done for the one before.

Jobs are numbered by falling time per weight.
"""

from typing import NamedTuple

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.trade_off.backward import push, sink

INFEASIBLE = 2**62
BITS = 62
"""Jobs per word of a set."""


class Tree(NamedTuple):
    """The path of the search. `remaining` is a bit set; the other arrays have one entry per depth or job.

    `proven` collects, for each depth, the least that its remaining jobs can cost over the branches tried.
    """

    placed: Array
    remaining: Array
    next_job: Array
    proven: Array
    left: Array
    heap: Array
    incumbent: Array


class Table(NamedTuple):
    """Lower bounds for sets of remaining jobs. A row is the set's words, its bound, and its `era`."""

    rows: Array
    width: int
    era: int


def improve(times: Array, weights: Array, deadlines: Array, order: Array, ends: Array, reach: int) -> int:
    """Move and swap jobs up to `reach` places apart while that helps. Returns the pairs looked at."""
    size, looked, improved = len(order), 0, True
    _update_ends(times, order, ends, 0, size - 1)
    while improved:
        improved = False
        for first in range(size):
            time = weight = 0
            slack = INFEASIBLE
            for last in range(first + 1, min(size, first + reach + 1)):
                looked += 1
                one, other = order[first], order[last]
                # `time`, `weight` and `slack` describe the jobs strictly between the two.
                fits_last = ends[last] <= deadlines[one]
                shift = times[other] - times[one]
                later = weights[one] * (time + times[other]) - times[one] * (weight + weights[other])
                sooner = times[other] * (weight + weights[one]) - weights[other] * (time + times[one])
                swapped = weights[one] * (time + times[other]) - weights[other] * (time + times[one])
                if fits_last and later < 0:
                    _rotate(order, first, last, 1)
                elif sooner < 0 and times[other] <= min(slack, deadlines[one] - ends[first]):
                    _rotate(order, last, first, -1)
                elif fits_last and shift <= slack and swapped + shift * weight < 0:
                    order[first], order[last] = other, one
                else:
                    time, weight = time + times[other], weight + weights[other]
                    slack = min(slack, deadlines[other] - ends[last])
                    continue
                _update_ends(times, order, ends, first, last)
                improved = True
                break
    return looked


@step
def _rotate(order: Array, source: int, target: int, stride: int) -> None:
    job = order[source]
    for position in range(source, target, stride):
        order[position] = order[position + stride]
    order[target] = job


@step
def _update_ends(times: Array, order: Array, ends: Array, first: int, last: int) -> None:
    for position in range(first, last + 1):
        ends[position] = times[order[position]] + (ends[position - 1] if position else 0)


def branch_and_bound(
    times: Array,
    weights: Array,
    deadlines: Array,
    latest_first: Array,
    tree: Tree,
    table: Table,
    state: Array,
) -> bool:
    """Improve `tree.incumbent` until it is proven (true) or the nodes allowed are used up.

    `state` holds the depth, the time and cost there, the incumbent's cost and the nodes allowed,
    so a search that was interrupted goes on where it stopped.
    """
    size = len(times)
    depth, now, cost, best, nodes = state[0], state[1], state[2], state[3], state[4]
    while nodes > 0:
        job = _next_branch(times, weights, deadlines, tree, depth, now)
        if job < size:
            tree.placed[depth] = job
            _toggle(tree, job)
            cost += weights[job] * now
            now -= times[job]
            depth += 1
            nodes -= 1
            bound = 0 if depth == size else _recall(tree, table)
            if depth < size and cost + bound < best:
                bound = max(bound, _split_bound(times, weights, deadlines, latest_first, tree, now))
            if depth < size and cost + bound < best:
                tree.next_job[depth], tree.proven[depth] = 0, INFEASIBLE
                continue
            if depth == size and cost < best:
                best = cost
                for position in range(size):
                    tree.incumbent[position] = tree.placed[size - 1 - position]
        elif depth == 0:
            state[4] = nodes
            return True
        else:
            bound = tree.proven[depth]
            _remember(tree, table, bound)
        depth -= 1
        job = tree.placed[depth]
        _toggle(tree, job)
        now += times[job]
        cost -= weights[job] * now
        tree.proven[depth] = min(tree.proven[depth], bound + weights[job] * now)
    state[0], state[1], state[2], state[3], state[4] = depth, now, cost, best, nodes
    return False


@step
def _has(tree: Tree, job: int) -> bool:
    return bool((tree.remaining[job // BITS] >> (job % BITS)) & 1)


@step
def _toggle(tree: Tree, job: int) -> None:
    tree.remaining[job // BITS] ^= 1 << (job % BITS)


@step
def _next_branch(times: Array, weights: Array, deadlines: Array, tree: Tree, depth: int, now: int) -> int:
    """The next job that may end now, unless another that may is at least as long and no heavier."""
    size = len(times)
    for job in range(tree.next_job[depth], size):
        if deadlines[job] < now or not _has(tree, job):
            continue
        beaten = False
        for other in range(job):
            if times[other] >= times[job] and weights[other] <= weights[job] and deadlines[other] >= now:
                beaten = _has(tree, other)
                if beaten:
                    break
        if not beaten:
            tree.next_job[depth] = job + 1
            return job
    tree.next_job[depth] = size
    return size


@step
def _split_bound(
    times: Array, weights: Array, deadlines: Array, latest_first: Array, tree: Tree, now: int
) -> int:
    """Run the rule backwards, interrupting a job when a better one becomes allowed.

    That minimises the weighted mean busy time, and a job ends half its time after its own.
    """
    size, total = len(times), 0.0
    admitted = waiting = 0
    while now > 0:
        while admitted < size and (
            deadlines[latest_first[admitted]] >= now or not _has(tree, latest_first[admitted])
        ):
            job = latest_first[admitted]
            admitted += 1
            if _has(tree, job) and times[job] > 0:
                tree.left[job] = times[job]
                total += 0.5 * weights[job] * times[job]
                push(tree.heap, waiting, job)
                waiting += 1
        if waiting == 0:
            return INFEASIBLE
        job = tree.heap[0]
        piece = min(tree.left[job], now - deadlines[latest_first[admitted]] if admitted < size else now)
        total += weights[job] * (piece / times[job]) * (now - 0.5 * piece)
        now -= piece
        tree.left[job] -= piece
        if tree.left[job] == 0:
            waiting -= 1
            sink(tree.heap, waiting, tree.heap[waiting])
    # Rounded up, after taking off more than floating point can have added.
    return int(total * (1 - 1e-12) + 1 - 1e-9)


@step
def _row(tree: Tree, table: Table) -> int:
    mixed = 0
    for word in range(table.width - 2):
        for half in (tree.remaining[word] & 0x7FFF_FFFF, tree.remaining[word] >> 31):
            mixed = ((mixed ^ half) * 1_540_483_477 >> 13) & 0x7FFF_FFFF
    row: int = mixed % (len(table.rows) // table.width) * table.width
    return row


@step
def _recall(tree: Tree, table: Table) -> int:
    row = _row(tree, table)
    for word in range(table.width - 2):
        if table.rows[row + word] != tree.remaining[word]:
            return 0
    bound: int = table.rows[row + table.width - 2]
    return bound if table.rows[row + table.width - 1] == table.era else 0


@step
def _remember(tree: Tree, table: Table, bound: int) -> None:
    bound = max(bound, _recall(tree, table))
    row = _row(tree, table)
    for word in range(table.width - 2):
        table.rows[row + word] = tree.remaining[word]
    table.rows[row + table.width - 2], table.rows[row + table.width - 1] = bound, table.era
