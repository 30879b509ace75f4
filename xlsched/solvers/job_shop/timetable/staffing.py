"""The ways in which pools can staff a task."""

import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from xlsched.model.job_shop import Need
from xlsched.solvers.job_shop.instance.records import MACHINE, OPERATOR, TOOL

Staffing = tuple[int, ...]
"""The pool of the machine, and of each person and each tool in turn."""


class Station(NamedTuple):
    """All that one mode of a task needs. Its run takes the `attention` of its people, in parts of WHOLE."""

    machines: tuple[int, ...]
    operators: tuple[Need, ...]
    tools: tuple[Need, ...]
    attention: int
    is_running: bool

    @property
    def needs(self) -> list[Need]:
        return [Need(self.machines), *self.operators, *self.tools]

    @property
    def roles(self) -> list[int]:
        """As in a Staffing."""
        people = sum(need.amount for need in self.operators)
        return [MACHINE, *[OPERATOR] * people, *[TOOL] * sum(need.amount for need in self.tools)]


class Choice(NamedTuple):
    """So many members of these pools."""

    pools: Sequence[int]
    amount: int


def staffings(choices: Sequence[Choice], sizes: Sequence[float], most: int) -> tuple[list[Staffing], bool]:
    """All, or a sample of at most so many; and whether they are all. `sizes` are by pool."""
    picks = [list(islice(_picks(each.pools, each.amount, sizes), most + 1)) for each in choices]
    if math.prod(map(len, picks)) > most:
        rng = random.Random(0)
        drawn = (_drawn(choices, sizes, rng) for _ in range(most))
        return list(dict.fromkeys(filter(None, drawn))), False
    joined = (sum(each, ()) for each in product(*picks))
    return [each for each in joined if all(each.count(pool) <= sizes[pool] for pool in each)], True


def _picks(pools: Sequence[int], amount: int, sizes: Sequence[float]) -> Iterator[Staffing]:
    if not amount:
        yield ()
        return
    left = sum(min(amount, sizes[pool]) for pool in pools)
    for place, pool in enumerate(pools):
        if left < amount:
            return
        left -= min(amount, sizes[pool])
        for count in range(int(min(amount, sizes[pool])), 0, -1):
            rests = _picks(pools[place + 1 :], amount - count, sizes) if count < amount else [()]
            yield from ((pool,) * count + rest for rest in rests)


def _drawn(choices: Sequence[Choice], sizes: Sequence[float], rng: random.Random) -> Staffing:
    """The need with the fewest pools chooses first. Empty if it leaves another with too few."""
    taken = Counter[int]()
    picks: list[list[int]] = [[] for _ in choices]
    for choice, own in sorted(zip(choices, picks), key=lambda each: len(each[0].pools)):
        for _ in range(choice.amount):
            free = [pool for pool in choice.pools if taken[pool] < sizes[pool]]
            if not free:
                return ()
            own.append(rng.choice(free))
            taken[own[-1]] += 1
    return tuple(pool for own in picks for pool in sorted(own))
