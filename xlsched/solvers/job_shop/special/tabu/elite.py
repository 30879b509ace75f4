"""The elite plans that the search recombines, kept apart by a distance that shrinks with time.

Early on, a plan must differ much from a better one to stay; at the end only its level counts
(the replacement rule of Constantino and Segura, 2022).
"""

import random
from typing import NamedTuple

import numpy as np

from xlsched.model.numbers import Value
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.objective.paths import Ordering
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop


class Member(NamedTuple):
    """`rank` is the level, then the excess, which tells apart plans that break a hard deadline."""

    rank: tuple[Value, int]
    plan: Ordering
    positions: Array


def distance(one: Member, other: Member) -> int:
    """About the number of swaps on machines that turn one plan into the other."""
    return int(np.abs(one.positions - other.positions).sum()) * 5 // 8


class Elite:
    def __init__(self, shop: PlainShop, capacity: int, apart: float) -> None:
        self.capacity, self.members = capacity, list[Member]()
        self._machines = np.array(shop.machines)
        self._apart, self._first_spread = apart, 0.0

    def member(self, plan: Ordering, excess: int) -> Member:
        sequence = np.array(plan.sequence)
        positions = np.empty(len(sequence), dtype=np.int64)
        positions[sequence[np.argsort(self._machines[sequence], kind="stable")]] = np.arange(len(sequence))
        return Member((plan.level, excess if plan.level == np.inf else 0), plan, positions)

    def admit(self, member: Member, progress: float) -> None:
        members = self.members
        members.insert(0, member)
        members.sort(key=lambda each: each.rank)
        if len(members) <= self.capacity:
            return
        positions = np.stack([each.positions for each in members])
        to_better = [
            np.abs(positions[:index] - positions[index]).sum(axis=1).min() for index in range(1, len(members))
        ]
        self._first_spread = self._first_spread or float(np.mean(to_better))
        closest = int(np.argmin(to_better))
        too_close = to_better[closest] <= self._apart * self._first_spread * max(0.0, 1 - progress)
        del members[closest + 1 if too_close else -1]

    def parents(self, rng: random.Random) -> tuple[Member, Member]:
        one, other = rng.sample(self.members, 2)
        return one, other
