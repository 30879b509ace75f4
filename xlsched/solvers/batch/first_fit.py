"""Packing rules: first fit by falling time (FFLPT), and next fit."""

from collections.abc import Iterable, Sequence

from xlsched.solvers.batch.oven import Packing


def first_fit(sizes: Sequence[int], capacity: int) -> Packing:
    """Each job in turn goes into the first batch with room, in O(n log n)."""
    leaves = 1 << len(sizes).bit_length()
    room = [capacity] * (2 * leaves)  # A tree of maxima over the batches' free space.
    last_used: dict[int, int] = {}
    packing: Packing = []
    for job, size in enumerate(sizes):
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
        packing[node - leaves].append(job)
        most = room[node] = room[node] - size
        while node > 1:
            if room[node ^ 1] > most:
                most = room[node ^ 1]
            node //= 2
            if room[node] == most:
                break
            room[node] = most
    return packing


def next_fit(order: Iterable[int], sizes: Sequence[int], capacity: int) -> Packing:
    """A job that does not fit the current batch opens the next."""
    packing: Packing = []
    room = -1
    for job in order:
        if sizes[job] > room:
            packing.append([])
            room = capacity
        packing[-1].append(job)
        room -= sizes[job]
    return packing
