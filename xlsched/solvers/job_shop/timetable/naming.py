"""Gives each task members of its pools by name. In the order of the starts, any member who is free will do."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance.records import MACHINE, OPERATOR, TOOL
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.pools import Pool
from xlsched.solvers.job_shop.timetable.records import WHOLE


class Roster:
    """Until when each member of a pool is busy. Someone who can tend two machines is on it twice."""

    def __init__(self, pool: Pool) -> None:
        self._members = pool.members * (WHOLE // min(pool.use.shares))
        self._busy_until = [-math.inf] * len(self._members)
        self._reserved: dict[int, float] = {}

    def longest_free(self) -> int:
        """A place on the roster."""
        return self._busy_until.index(min(self._busy_until))

    def least_missed(self, start: int, former: int, wanted: dict[int, list[int]]) -> int:
        """The `former` member if they are free; or else the one whom the former plan has `wanted` last."""

        def next_wanted(place: int) -> float:
            member = self._members[place]
            if member == former:
                return math.inf
            starts = wanted[member]
            later = bisect_left(starts, start)
            return starts[later] if later < len(starts) else 2.0**62

        free = (place for place, until in enumerate(self._busy_until) if until <= start)
        return max(free, key=next_wanted, default=self.longest_free())

    def reserve(self, place: int) -> int:
        """Keeps a task from getting one member twice, even if it holds nobody. Returns the member."""
        self._reserved[place] = self._busy_until[place]
        self._busy_until[place] = math.inf
        return self._members[place]

    def hold(self, place: int, until: float) -> None:
        """Ends the reservation."""
        self._busy_until[place] = max(self._reserved.pop(place), until)


def named(
    layout: Layout, bookings: Array, sequence: list[int], loads: list[int], former: Sequence[int]
) -> list[int]:
    """The resources by seat. `sequence` is in the order of the starts."""
    instance = layout.instance
    roles = np.asarray(instance.arrays.needs)["role"].tolist()
    crews, starts, setup_ends, ends = (
        bookings[name].tolist() for name in ("crew", "start", "setup_end", "end")
    )
    rosters = [Roster(pool) if len(pool.members) > 1 else None for pool in layout.pools]
    wanted: dict[int, list[int]] = defaultdict(list)
    for task in sequence if former else ():
        for seat in instance.seats(task):
            wanted[former[seat]].append(starts[task])
    resources = [0] * len(roles)
    by_load: dict[tuple[int, int, object], dict[int, int]] = defaultdict(dict)
    for task in sequence:
        attention = instance.tasks[task].attention
        # A load has its people once.
        served = by_load[loads[task], crews[task], attention] if instance.problem.has_ovens else {}
        taken = []
        for number, (seat, pool) in enumerate(zip(instance.seats(task), layout.staffings[crews[task]])):
            roster = rosters[pool]
            if roster is None:
                resources[seat] = layout.pools[pool].members[0]
            elif number in served and roles[seat] != TOOL:
                resources[seat] = served[number]
            else:
                place = (
                    roster.least_missed(starts[task], former[seat], wanted)
                    if former
                    else roster.longest_free()
                )
                resources[seat] = served[number] = roster.reserve(place)
                until = setup_ends[task] if roles[seat] == OPERATOR and not attention else ends[task]
                taken.append(
                    (roster, place, until if until > starts[task] or roles[seat] == MACHINE else -math.inf)
                )
        for roster, place, until in taken:
            roster.hold(place, until)
    return resources
