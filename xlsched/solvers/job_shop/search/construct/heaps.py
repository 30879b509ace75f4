"""Binary heaps for kernels. Many share one table: each is `count` entries from `first` on."""

from __future__ import annotations

from collections.abc import Sequence

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.records import Record


class Entry(Record):
    """Entries are ordered by their fields, in turn."""

    time: int
    rank: float
    item: int


class Heap(Record):
    first: int
    count: int


@step
def _precedes(time: int, rank: float, item: int, other: Entry) -> bool:
    if time != other.time:
        return time < other.time
    return rank < other.rank or (rank == other.rank and item < other.item)


@step
def _put(entry: Entry, time: int, rank: float, item: int) -> None:
    entry.time, entry.rank, entry.item = time, rank, item


@routine
def push(entries: Sequence[Entry], heap: Heap, time: int, rank: float, item: int) -> None:
    place = heap.count
    heap.count += 1
    while place:
        parent = entries[heap.first + (place - 1) // 2]
        if not _precedes(time, rank, item, parent):
            break
        _put(entries[heap.first + place], parent.time, parent.rank, parent.item)
        place = (place - 1) // 2
    _put(entries[heap.first + place], time, rank, item)


@routine
def pop(entries: Sequence[Entry], heap: Heap) -> int:
    item = entries[heap.first].item
    heap.count -= 1
    last, place = entries[heap.first + heap.count], 0
    while 2 * place + 1 < heap.count:
        number = 2 * place + 1
        left = entries[heap.first + number]
        if number + 1 < heap.count and not _precedes(
            left.time, left.rank, left.item, entries[heap.first + number + 1]
        ):
            number += 1
        child = entries[heap.first + number]
        if _precedes(last.time, last.rank, last.item, child):
            break
        _put(entries[heap.first + place], child.time, child.rank, child.item)
        place = number
    _put(entries[heap.first + place], last.time, last.rank, last.item)
    return item


@step
def move_to_top(entries: Sequence[Entry], heap: Heap, place: int) -> None:
    """For a heap whose order does not matter: the next `pop` gives this entry."""
    top, other = entries[heap.first], entries[heap.first + place]
    top.item, other.item = other.item, top.item
