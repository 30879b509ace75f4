"""An instance without choices: each task has one machine and one time.

A textbook shop is one as it stands. Any other becomes one when a draft has made its choices, or when
it is relaxed for a bound.
"""

from collections.abc import Iterable, Sequence

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.graph import Arc, Graph, Limits
from xlsched.solvers.job_shop.objective.levels import Lateness, Levels
from xlsched.solvers.job_shop.objective.penalty_levels import CurvedPenalty, LinearPenalty
from xlsched.solvers.job_shop.objective.targets import Targets
from xlsched.solvers.job_shop.timetable.draft import Draft, Times
from xlsched.solvers.job_shop.timetable.lists import ListTimer
from xlsched.solvers.job_shop.timetable.lists.plain import plain_starts


def levels_of(targets: Targets) -> Levels:
    if targets.instance.problem.objective != "max penalty":
        return Lateness(targets)
    return LinearPenalty(targets) if targets.instance.is_linear else CurvedPenalty(targets)


class PlainShop:
    """A plan is a *sequence*: all tasks in one order that respects precedence, and that each machine keeps.

    A task whose machine is None competes with no other, and gets a machine of its own.
    """

    def __init__(self, targets: Targets, machines: Sequence[int | None]) -> None:
        self.instance = instance = targets.instance
        self.problem, self.size, self.graph = instance.problem, instance.size, instance.whole_links
        self.targets, self.times, self.levels = targets, targets.times, levels_of(targets)
        count = len(instance.resources)
        self.machines = [
            count + task if machine is None else machine for task, machine in enumerate(machines)
        ]
        self.on_machine: list[list[int]] = [[] for _ in range(instance.problem.machine_count)]
        for task, machine in enumerate(machines):
            if machine is not None:
                self.on_machine[machine].append(task)

    def timed(self, sequence: Sequence[int], limits: Limits) -> Times:
        """Every task as early as the sequence and the earliest starts allow."""
        starts, causes = plain_starts(self.graph, self.machines, sequence, limits)
        return Times(starts, (), starts, causes)

    def draft(self, sequence: Sequence[int]) -> Draft:
        return Draft(sequence, range(self.size), self.machines)

    def machine_arcs(self, sequence: Iterable[int]) -> list[Arc]:
        """The pairs of neighbours on each machine."""
        last: dict[int, int] = {}
        arcs = []
        for task in sequence:
            machine = self.machines[task]
            if machine in last:
                arcs.append((last[machine], task))
            last[machine] = task
        return arcs

    def as_listed(self) -> Graph:
        """The graph in which each machine takes its tasks in row order."""
        return self.instance.graph.with_arcs(self.machine_arcs(range(self.size)))

    def by_start(self, starts: Sequence[int], order: Iterable[int]) -> list[int]:
        """The sequence of a timed plan. `order` settles ties between tasks of no length."""
        times = self.times
        return sorted(order, key=lambda task: 2 * starts[task] + (times[task] > 0))


class ChosenShop(PlainShop):
    """A simple shop with the choices of a draft."""

    def __init__(self, timer: ListTimer, draft: Draft) -> None:
        instance, self._timer, self._draft = timer.instance, timer, draft
        all_modes: Array = instance.arrays.modes
        modes = all_modes[list(draft.modes)]
        machines = [None if instance.resources[each].is_unlimited else each for each in draft.resources]
        super().__init__(Targets(instance, (modes["setup"] + modes["run"]).tolist()), machines)

    def timed(self, sequence: Sequence[int], limits: Limits) -> Times:
        return self._timer.timed(self.draft(sequence), limits.earliest, grid=limits.grid)

    def draft(self, sequence: Sequence[int]) -> Draft:
        return self._draft._replace(sequence=sequence, starts=())


def relaxation(instance: Instance) -> PlainShop:
    """An easier shop. A task takes its shortest time, and competes only for a machine that it must have alone."""
    if instance.is_textbook:
        machines = [task.modes[0].machines[0] for task in instance.tasks]
        return PlainShop(Targets(instance, instance.shortest_times), machines)
    are_single = [not each.is_unlimited and each.capacity is None for each in instance.resources]
    may_stretch = instance.has(Feature.CALENDARS | Feature.HELPERS | Feature.OVENS | Feature.RESUMING)
    own: list[int | None] = []
    for task in instance.tasks:
        first, *others = task.modes[0].machines[:2]
        own.append(first if are_single[first] and len(task.modes) == 1 and not others else None)
    loose = [may_stretch or len(task.modes) > 1 for task in instance.tasks]
    return PlainShop(Targets(instance, instance.shortest_times, loose), own)
