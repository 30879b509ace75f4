"""What a level allows each task, whatever its machine and however long it takes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.job_shop import Mark
from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER, is_limit
from xlsched.solvers.job_shop.objective.levels import Levels


class Windows(NamedTuple):
    """By task, in grid steps. NEVER, either way, is no limit."""

    earliest: list[int]
    latest: list[int]
    earliest_ends: list[int]
    latest_ends: list[int]
    grid: int = 1

    def overruns(self, starts: Sequence[int], ends: Sequence[int]) -> dict[int, int]:
        """The tasks that are too late, with by how much. One that is never done is."""
        rows = zip(starts, self.latest, ends, self.latest_ends)
        return {
            task: max(start - latest, end - min(latest_end, NEVER // 2))
            for task, (start, latest, end, latest_end) in enumerate(rows)
            if start > latest or end > latest_end or end >= NEVER
        }


def hard_windows(instance: Instance, grid: int = 1) -> Windows:
    latest = [NEVER] * instance.size
    for task, start in instance.pins.items():
        latest[task] = start * grid
    earliest = [release * grid for release in instance.releases]
    latest_ends = [min(deadline * grid, NEVER) for deadline in instance.deadlines]
    return Windows(earliest, latest, [-NEVER] * instance.size, latest_ends, grid)


def windows_of(marks: Levels, level: Value, *, below: bool = False) -> Windows:
    """From the levels of the marks alone. Only in a simple shop may a task start between two ticks."""
    instance = marks.targets.instance
    if level == math.inf:
        return hard_windows(instance)
    limits = marks.below(level) if below else marks.at(level)
    windows = hard_windows(instance, limits.grid if instance.is_simple else 1)
    coarser = limits.grid // windows.grid
    late_marks: Sequence[Mark | None] = (
        instance.closes if instance.problem.has_penalties else instance.on_time
    )
    for task, (opens, closes) in enumerate(zip(instance.opens, late_marks)):
        if opens and is_limit(-limits.earliest[task]):
            own = windows.earliest_ends if opens.at_finish else windows.earliest
            own[task] = max(own[task], -(-limits.earliest[task] // coarser))
        if closes and is_limit(limits.latest[task]):
            own = windows.latest_ends if closes.at_finish else windows.latest
            own[task] = min(own[task], limits.latest[task] // coarser)
    return windows
