"""A textbook shop as a network, in the form on which the tabu search is fastest.

Every node has one job arc and one machine arc on each side. A further precedence becomes a fixed
"machine" arc between two extra nodes of no length, so the inner loops never meet a list.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.job_shop.instance.graph import Limits, is_limit
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop

NONE = -(2**61)
"""The end and the tail of the sentinel node, and the exit of a node without a latest start."""


class Network(NamedTuple):
    """What a search does not change. Arrays have one entry per node, then the sentinel's.

    Nodes below `operations` are operations. Indices are unsigned, which spares numba its test for
    negative ones. A node's `exit` is minus its latest end, so end + exit is its excess.
    """

    operations: int
    nodes: int
    job_before: Array
    job_after: Array
    time: Array
    release: Array
    exit: Array
    finals: Array


class Incumbent(NamedTuple):
    """A plan under search. `order` is topological and `place` its inverse.

    `end` is a node's earliest end; `tail` the longest way from its start to an exit.
    """

    before: Array
    after: Array
    order: Array
    place: Array
    end: Array
    tail: Array
    marked: Array
    kept: Array
    shifted: Array
    best_order: Array
    rng: Array


class Layout:
    """Builds networks and walks for one shop, as arrays or, to be interpreted, as lists."""

    def __init__(self, shop: PlainShop, *, as_arrays: bool) -> None:
        self.as_arrays, self.operations = as_arrays, shop.size
        before, after, links = _chains(shop)
        self.nodes = nodes = shop.size + 2 * len(links)
        self._job_before = np.array([nodes if node < 0 else node for node in [*before, -1]], dtype=np.uint32)
        self._job_after = np.array([nodes if node < 0 else node for node in [*after, -1]], dtype=np.uint32)
        # Each extra arc is a machine of its own, with the operations that its two nodes cling to.
        extra = len(shop.on_machine) + np.arange(len(links)).repeat(2)
        self.machines = np.concatenate([shop.machines, extra]).astype(np.int64)
        self._owners = np.concatenate([np.arange(shop.size), np.ravel(links)]).astype(np.int64)
        self._sides = np.concatenate([np.zeros(shop.size), np.tile([1, -1], len(links))]).astype(np.int64)
        self.slots = np.zeros(nodes + 1, dtype=np.uint32)
        for operations in shop.on_machine:
            self.slots[operations] = np.arange(len(operations))
        self.widest = max(map(len, shop.on_machine))

    def array(self, values: Array) -> Array:
        return values if self.as_arrays else values.tolist()

    def zeros(self, size: int, dtype: type = np.int64) -> Array:
        return self.array(np.zeros(size, dtype=dtype))

    def padded(self, values: Sequence[float] | Array, fill: float = 0, dtype: type = np.int64) -> Array:
        padded: Array = np.full(self.nodes + 1, fill, dtype=dtype)
        padded[: self.operations] = values
        return padded

    def network(self, limits: Limits) -> Network:
        times, latest = self.padded(limits.times), self.padded(limits.latest, -NONE)
        exits = np.where(is_limit(latest), -(latest + times), NONE)
        # An exit that the job's next operation makes redundant need not be looked at.
        finals = np.flatnonzero((exits > NONE) & (exits > (exits + times)[self._job_after]))
        arrays = (self._job_before, self._job_after, times, self.padded(limits.earliest), exits)
        return Network(self.operations, self.nodes, *map(self.array, (*arrays, finals.astype(np.uint32))))

    def places(self, sequence: Sequence[int]) -> Array:
        """Each node's position when the extra nodes are put beside their operations."""
        position = np.empty(self.operations, dtype=np.int64)
        position[np.asarray(sequence)] = np.arange(self.operations)
        # Along a chain, the extra nodes after an operation rise in number, as do those before it.
        order = np.argsort(3 * position[self._owners] + self._sides, kind="stable")
        place = np.full(self.nodes + 1, self.nodes, dtype=np.uint32)
        place[order] = np.arange(self.nodes)
        return place

    def incumbent(self, sequence: Sequence[int], seed: int) -> Incumbent:
        nodes, place = self.nodes, self.places(sequence)
        machines = self.machines
        order = np.argsort(place[:nodes]).astype(np.uint32)
        lined = order[np.argsort(machines[order], kind="stable")]
        same = machines[lined[1:]] == machines[lined[:-1]]
        before, after = np.full((2, nodes + 1), nodes, dtype=np.uint32)
        before[lined[1:][same]], after[lined[:-1][same]] = lined[:-1][same], lined[1:][same]
        end, tail = np.full((2, nodes + 1), NONE, dtype=np.int64)
        kept, shifted = np.zeros((2, nodes), dtype=np.uint32)
        marked, rng = np.zeros(nodes + 1, dtype=np.uint8), np.array([seed % 2**32], dtype=np.int64)
        arrays = (before, after, order, place, end, tail, marked, kept, shifted, order.copy(), rng)
        return Incumbent(*map(self.array, arrays))

    def sequence(self, order: Array) -> list[int]:
        nodes = np.asarray(order)
        sequence: list[int] = nodes[nodes < self.operations].tolist()
        return sequence


def _chains(shop: PlainShop) -> tuple[list[int], list[int], list[tuple[int, int]]]:
    """Job arcs (-1 for none) for all nodes, and the precedences that needed extra nodes."""
    before, after, links = [-1] * shop.size, [-1] * shop.size, []
    for operation, predecessors in enumerate(shop.graph.predecessors):
        for other in predecessors:
            if before[operation] < 0 and after[other] < 0:
                before[operation], after[other] = other, operation
            else:
                links.append((other, operation))
    before += [-1] * (2 * len(links))
    after += [-1] * (2 * len(links))

    def insert(node: int, left: int, right: int) -> None:
        before[node], after[node] = left, right
        if left >= 0:
            after[left] = node
        if right >= 0:
            before[right] = node

    for link, (source, _) in reversed(list(enumerate(links))):
        insert(shop.size + 2 * link, source, after[source])
    for link, (_, target) in enumerate(links):
        insert(shop.size + 2 * link + 1, before[target], target)
    return before, after, links


@step
def update_ends(net: Network, incumbent: Incumbent, first: int) -> None:
    end, order, before = incumbent.end, incumbent.order, incumbent.before
    for place in range(max(first, 0), net.nodes):
        node = order[place]
        end[node] = max(net.release[node], end[net.job_before[node]], end[before[node]]) + net.time[node]


@step
def update_tails(net: Network, incumbent: Incumbent, last: int) -> None:
    tail, order, after = incumbent.tail, incumbent.order, incumbent.after
    place = last
    while place >= 0:
        node = order[place]
        tail[node] = max(net.exit[node], tail[net.job_after[node]], tail[after[node]]) + net.time[node]
        place -= 1


@step
def keep_as_best(net: Network, incumbent: Incumbent) -> None:
    for place in range(net.nodes):
        incumbent.best_order[place] = incumbent.order[place]


@step
def move(net: Network, incumbent: Incumbent, node: int, past: int) -> bool:
    """Move `node` just past another on its machine, in either direction, unless that closes a cycle.

    Whatever depends on the node, between the two in the order, goes with it.
    """
    forward = incumbent.place[node] < incumbent.place[past]
    job_side = net.job_before if forward else net.job_after
    behind, ahead = (incumbent.before, incumbent.after) if forward else (incumbent.after, incumbent.before)
    stride = 1 if forward else -1
    start, marked = incumbent.place[node] + 0, incumbent.marked
    marked[node], incumbent.shifted[0] = 1, node
    kept, shifted = 0, 1
    for distance in range(1, (incumbent.place[past] + 0 - start) * stride + 1):
        other = incumbent.order[start + distance * stride]
        follows = marked[job_side[other]] | (marked[behind[other]] & (behind[other] != node))
        # Written to both lists, because a branch here would often be mispredicted.
        marked[other], incumbent.shifted[shifted], incumbent.kept[kept] = follows, other, other
        shifted += follows
        kept += 1 - follows
    closes_cycle = marked[past]
    for index in range(shifted):
        marked[incumbent.shifted[index]] = 0
    if closes_cycle:
        return False
    for index in range(kept + shifted):
        other = incumbent.kept[index] if index < kept else incumbent.shifted[index - kept]
        incumbent.order[start + index * stride] = other
        incumbent.place[other] = start + index * stride
    ahead[behind[node]], behind[ahead[node]] = ahead[node], behind[node]
    ahead[node], behind[node] = ahead[past], past
    behind[ahead[past]] = node
    ahead[past] = node
    return True
