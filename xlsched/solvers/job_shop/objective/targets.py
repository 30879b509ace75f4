"""An instance's dates as limits on starts, which they are once each task's time is known."""

from collections.abc import Sequence
from functools import cached_property

from xlsched.model.job_shop import Cost, Mark
from xlsched.model.numbers import Exact
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER


class Targets:
    """Lists are by task. A `loose` task may take longer than its time, so it is never held to be early."""

    def __init__(self, instance: Instance, times: Sequence[int], loose: Sequence[bool] = ()) -> None:
        self.instance, self.times, self._loose = instance, times, loose
        self.scale = instance.problem.scale
        self.releases: Sequence[int] = instance.releases
        self.hard_latest = [
            NEVER if deadline == NEVER else deadline - time
            for deadline, time in zip(instance.deadlines, times)
        ]
        for task, start in instance.pins.items():
            self.hard_latest[task] = min(start, self.hard_latest[task])

    @classmethod
    def of_marks_alone(cls, instance: Instance) -> "Targets":
        """Without times and hard limits, so that a limit means whatever its mark measures."""
        targets = cls(instance, [0] * instance.size)
        targets.releases, targets.hard_latest = [-NEVER] * instance.size, [NEVER] * instance.size
        return targets

    def _starts(self, marks: Sequence[Mark | None]) -> list[int | None]:
        return [mark and mark.time - time * mark.at_finish for mark, time in zip(marks, self.times)]

    @cached_property
    def start_from(self) -> list[int | None]:
        starts = self._starts(self.instance.opens)
        return [None if is_loose else start for start, is_loose in zip(starts, self._loose)] or starts

    @cached_property
    def start_by(self) -> list[int | None]:
        return self._starts(self.instance.closes)

    @cached_property
    def by_due(self) -> list[int | None]:
        """The last start that meets the due date."""
        return self._starts(self.instance.dues)

    @cached_property
    def on_time(self) -> list[int | None]:
        return self._starts(self.instance.on_time)

    @cached_property
    def early_costs(self) -> list[Cost]:
        return [task.early_cost for task in self.instance.tasks]

    @cached_property
    def late_costs(self) -> list[Cost]:
        return [task.late_cost for task in self.instance.tasks]

    @cached_property
    def base_costs(self) -> list[Exact]:
        return [task.base_cost for task in self.instance.tasks]
