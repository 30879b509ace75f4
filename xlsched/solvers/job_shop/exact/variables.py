"""The variables that all rules of the CP-SAT model share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.tables import seats_of
from xlsched.solvers.job_shop.objective.windows import Windows

Literal = Any
"""A Boolean variable of the model, or True or False."""
Expression = Any


class TooLargeError(Exception):
    """The model would take longer to build than it could be of use."""


@dataclass
class Activity:
    """A task's variables. `seats` has a literal for each candidate: of the machine, and then of each helper.

    `setup` and `run` are working times. The rules of loads and change-overs may replace them.
    """

    earliest: int
    start: Expression
    setup_end: Expression
    end: Expression
    modes: list[Literal]
    seats: list[dict[int, Literal]]
    setup: Expression
    run: Expression
    leads: Literal = True
    """It is the first of its load, or in none."""
    is_attended: Literal = False
    """Its change-over is part of its set-up."""
    mates: dict[int, Literal] = field(default_factory=dict)
    """For each task that could share its load: whether it does."""
    rank: Expression = 0

    @property
    def machines(self) -> dict[int, Literal]:
        return self.seats[0]


class Variables:
    """For `tasks`, in an order that respects precedence. Times are grid steps, and none lies beyond `horizon`."""

    def __init__(self, instance: Instance, windows: Windows, tasks: Sequence[int], horizon: int) -> None:
        self.instance, self.windows, self.grid = instance, windows, windows.grid
        self.horizon, self.model = horizon * windows.grid, cp_sat.new_model()
        self.activities = {task: self._activity(task) for task in tasks}
        self.is_whole = len(tasks) == instance.size
        """Otherwise other tasks could come between any two, so nothing is said about neighbours."""
        self.has_ranks = False
        self.change_overs: Expression = 0
        """Their total time."""

    def _activity(self, task: int) -> Activity:
        own, earliest = self.instance.tasks[task], self.windows.earliest[task]
        modes = self._one_of(range(len(own.modes)))
        machines: dict[int, Literal] = {}
        for mode, is_chosen in zip(own.modes, modes.values()):
            machines |= self._one_of(mode.machines, is_chosen)
        seats = [machines, *(self._one_of(pool) for _, pool in seats_of(own))]
        start = self.moment(earliest)
        setup = sum(mode.setup * self.grid * is_chosen for mode, is_chosen in zip(own.modes, modes.values()))
        run = sum(mode.run * self.grid * is_chosen for mode, is_chosen in zip(own.modes, modes.values()))
        is_rigid = self.instance.is_simple
        return Activity(
            earliest=earliest,
            start=start,
            setup_end=start + setup if is_rigid else self.moment(earliest),
            end=start + setup + run if is_rigid else self.moment(earliest),
            modes=list(modes.values()),
            seats=seats,
            setup=setup,
            run=run,
            is_attended=bool(own.operators),
        )

    def _one_of(self, options: Sequence[int], when: Literal = True) -> dict[int, Literal]:
        if len(options) == 1:
            return {options[0]: when}
        literals = {option: self.flag() for option in options}
        self.model.add(sum(literals.values()) == when)
        return literals

    def moment(self, earliest: int) -> Expression:
        return self.model.new_int_var(earliest, max(earliest, self.horizon), "")

    def amount(self) -> Expression:
        return self.model.new_int_var(0, 3 * self.horizon, "")

    def flag(self) -> Literal:
        return self.model.new_bool_var("")

    def require(self, condition: Expression, *when: Literal) -> None:
        if condition is not True and not any(literal is False for literal in when):
            self.model.add(condition).only_enforce_if([literal for literal in when if literal is not True])

    def all_of(self, *literals: Literal) -> Literal:
        open_ones = [literal for literal in literals if literal is not True]
        if any(literal is False for literal in open_ones):
            return False
        if len(open_ones) <= 1:
            return open_ones[0] if open_ones else True
        both = self.flag()
        self.model.add_bool_and(open_ones).only_enforce_if(both)
        self.model.add_bool_or([both, *(~literal for literal in open_ones)])
        return both

    def any_of(self, literals: Iterable[Literal]) -> Literal:
        return negated(self.all_of(*map(negated, literals)))

    def is_positive(self, amount: Expression) -> Literal:
        if isinstance(amount, int):
            return amount > 0
        literal = self.flag()
        self.require(amount > 0, literal)
        self.require(amount <= 0, ~literal)
        return literal

    def interval(self, since: Expression, to: Expression, is_present: Literal) -> Any:
        return self.model.new_optional_interval_var(since, self.amount(), to, is_present, "")

    def keep_order(self, before: Activity, after: Activity, *when: Literal) -> None:
        """For the list. Tasks of no length could otherwise wait for each other in a circle, all at one moment."""
        if self.has_ranks:
            self.require(before.rank < after.rank, *when)

    def on_machine(self, machine: int) -> list[int]:
        """The tasks that could run there, as listed."""
        tasks = (task for task, activity in self.activities.items() if machine in activity.machines)
        return sorted(tasks, key=lambda task: (self.instance.owners[task], task))


def negated(literal: Literal) -> Literal:
    return not literal if isinstance(literal, bool) else ~literal
