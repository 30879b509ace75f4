"""The model for few distinct sizes: how many batches of each size pattern last at least each time."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.compiled import Array
from xlsched.solvers.integer_model import IntegerModel

MOST_VARIABLES = 6_000


class SlotModel(NamedTuple):
    """An integer model whose solution is a list of batches, longest first, each with slots for sizes."""

    oven: Oven
    model: IntegerModel
    slots: Callable[[list[int]], Iterable[Sequence[int]]]

    def beat(self, makespan: int, budget: Budget) -> tuple[int, Packing | None]:
        """A lower bound, and the best packing found."""
        bound, values = self.model.beat(makespan, budget)
        if values is None:
            return bound, None
        waiting: dict[int, list[int]] = {}
        for job, (size, count) in reversed(
            list(enumerate(zip(self.oven.sizes.tolist(), self.oven.counts.tolist())))
        ):
            waiting.setdefault(size, []).extend([job] * count)
        batches = ([waiting[size].pop() for size in slots if waiting[size]] for slots in self.slots(values))
        packing = [batch for batch in batches if batch]
        return bound, None if any(waiting.values()) else packing


def demands(oven: Oven) -> dict[int, list[int]]:
    """For each size, the number of its pieces at each level."""
    sizes, of_job = np.unique(oven.sizes, return_inverse=True)
    pieces = np.zeros((len(sizes), len(oven.levels.drop)), dtype=np.int64)
    np.add.at(pieces, (of_job, oven.levels.of_job), oven.counts)
    return dict(zip(sizes.tolist(), pieces.tolist()))


def pattern_model(oven: Oven, least: Array) -> SlotModel | None:
    """None if there are too many patterns. Counting cumulatively is what lets the solver branch well."""
    drops = oven.levels.drop.tolist()
    supply = Counter[int]()
    for size, count in zip(oven.sizes.tolist(), oven.counts.tolist()):
        supply[size] += count
    patterns = _maximal_patterns(supply, oven.capacity, MOST_VARIABLES // len(drops))
    if patterns is None:
        return None
    model = IntegerModel()
    counts = [[model.variable(most) for _ in patterns] for most in oven.levels.pieces.tolist()]
    for level, drop in enumerate(drops):
        total = model.variable(int(oven.levels.pieces[level]), drop, int(least[level]))
        model.require([(total, -1), *((count, 1) for count in counts[level])], 0, 0)
        for count, before in zip(counts[level], counts[level - 1] if level else ()):
            model.require([(count, 1), (before, -1)], least=0)
    for size, per_level in demands(oven).items():
        holders = [(index, pattern.count(size)) for index, pattern in enumerate(patterns) if size in pattern]
        needed = 0
        for level, demand in enumerate(per_level):
            needed += demand
            if demand:
                model.require([(counts[level][index], slots) for index, slots in holders], least=needed)

    def slots(values: list[int]) -> Iterable[Sequence[int]]:
        for level, row in enumerate(counts):
            for index, pattern in enumerate(patterns):
                yield from [pattern] * (
                    values[row[index]] - (values[counts[level - 1][index]] if level else 0)
                )

    return SlotModel(oven, model, slots)


def _maximal_patterns(supply: Counter[int], capacity: int, most: int) -> list[tuple[int, ...]] | None:
    """The loads of positive sizes to which no further job can be added."""
    sizes = sorted(supply, reverse=True)
    if len(sizes) > 2 * most:
        return None
    patterns: list[tuple[int, ...]] = []
    # Sizes decided, room, the smallest size of which a job was left out, and the load so far.
    stack: list[tuple[int, int, int, tuple[int, ...]]] = [(0, capacity, capacity + 1, ())]
    for _ in range(40 * most + 1000):
        if not stack or len(patterns) > most:
            break
        index, room, left_out, load = stack.pop()
        if index == len(sizes) or room < sizes[-1]:
            if room < left_out:
                patterns.append(load)
            continue
        size = sizes[index]
        fitting = min(supply[size], room // size)
        if fitting > (200 if index < len(sizes) - 1 else 10_000_000 // (most + 1)):
            return None
        for count in range(fitting if index == len(sizes) - 1 else 0, fitting + 1):
            smallest = size if count < supply[size] else left_out
            stack.append((index + 1, room - count * size, smallest, load + (size,) * count))
    return None if stack or len(patterns) > most else patterns
