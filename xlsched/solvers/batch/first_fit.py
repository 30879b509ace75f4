"""Packing rules: first fit by falling time (FFLPT), and next fit."""

from collections.abc import Iterable

from xlsched.model.batch import Batch
from xlsched.solvers.batch.oven import Oven, Packing


def first_fit(oven: Oven) -> Packing:
    """Each job in turn goes into the first batch with room, in O(n log n)."""
    most_batches = min(oven.pieces, 2 * int(oven.sizes @ oven.counts) // max(oven.capacity, 1) + 1)
    leaves = 1 << most_batches.bit_length()
    room = [oven.capacity] * (2 * leaves)  # A tree of maxima over the batches' free space.
    last_used: dict[int, int] = {}
    packing: Packing = []
    for job, (size, left) in enumerate(zip(oven.sizes.tolist(), oven.counts.tolist())):
        while left:
            # Room only shrinks, so the search can go on from where this size last fitted.
            node = last_used.get(size, leaves)
            while room[node] < size:
                node += 1
                node //= node & -node
            while node < leaves:
                node *= 2
                node += room[node] < size
            last_used[size] = node
            if node - leaves == len(packing):
                packing.append([])
            pieces = left if left * size <= room[node] else room[node] // size
            packing[node - leaves] += [job] * pieces
            left -= pieces
            most = room[node] = room[node] - pieces * size
            while node > 1:
                if room[node ^ 1] > most:
                    most = room[node ^ 1]
                node //= 2
                if room[node] == most:
                    break
                room[node] = most
    return packing


def next_fit(problem: Batch, order: Iterable[int]) -> Packing:
    """A piece that does not fit the current batch, or its family, opens the next."""
    packing: Packing = []
    room, families = -1, problem.families
    for job in order:
        size, left = problem.sizes[job], problem.quantities[job] if problem.quantities else 1
        while left:
            if size > room or (families and families[job] != families[packing[-1][0]]):
                packing.append([])
                room = problem.capacity
            pieces = left if left * size <= room else room // size
            packing[-1] += [job] * pieces
            left, room = left - pieces, room - pieces * size
    return packing
