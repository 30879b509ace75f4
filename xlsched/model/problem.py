"""What all five problems share: operations, the rules of a machine, and how a plan is described.

Nothing here is used by a solver to build a plan, so that a solver's mistake cannot hide itself.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, NamedTuple

from xlsched.model.numbers import Exact, Value, ratio, show
from xlsched.model.schedule import Point, Remark, Schedule, Score


@dataclass(frozen=True)
class Detail:
    """A column that a kind adds to the plan, in ticks unless it is a number. `work` is always working time."""

    header: str
    form: Literal["moment", "deadline", "duration", "work", "number"]
    values: Sequence[Value | None]


class Usage(NamedTuple):
    """How long a resource works, of the time that it could."""

    name: str
    busy: Exact
    available: Exact

    @property
    def share(self) -> float:
        return float(self.busy / (self.available or 1))


@dataclass(frozen=True, kw_only=True)
class Problem(ABC):
    """Lists have one entry per operation. Outside job shops, each job is one operation."""

    key: ClassVar[str]
    """Names the solver's module."""

    jobs: Sequence[str]
    times: Sequence[int]
    scale: int = 1
    as_listed: bool = False
    classic: bool = False
    unit: str | None = None
    """Only for messages."""

    @property
    def size(self) -> int:
        return len(self.times)

    @property
    def machine_names(self) -> Sequence[str]:
        return ["Machine"]

    @property
    def resource_names(self) -> Sequence[str]:
        """The machines, and then any people and tools."""
        return self.machine_names

    @property
    def downtime(self) -> Mapping[int, Sequence[tuple[int, int]]]:
        return {}

    @property
    def step_numbers(self) -> Sequence[int]:
        return [1] * self.size

    @property
    @abstractmethod
    def goal(self) -> str:
        """The objective's name."""

    @property
    @abstractmethod
    def meaning(self) -> str:
        """The objective in plain words, to follow "Makes as small as possible"."""

    @property
    def score_is_time(self) -> bool:
        return True

    @abstractmethod
    def score(self, schedule: Schedule) -> Score: ...

    @abstractmethod
    def details(self, schedule: Schedule) -> list[Detail]: ...

    def machines_of(self, schedule: Schedule) -> Sequence[int]:
        return schedule.machines or [0] * len(schedule.operations)

    def times_of(self, schedule: Schedule) -> Sequence[int]:
        """How long each row must run."""
        return [self.times[operation] for operation in schedule.operations]

    def finishes(self, schedule: Schedule) -> Sequence[Exact]:
        """For each row, its end; and at a job's end, the wait after that."""
        return schedule.ends

    @property
    def releases(self) -> Sequence[int]:
        return [0] * self.size

    def work_of(self, schedule: Schedule) -> Exact:
        """The time that all rows take."""
        return sum(self.times_of(schedule))

    def setups_of(self, schedule: Schedule) -> Sequence[int]:
        """For each row, the time that its machine needs to get ready for it."""
        return [0] * len(schedule.operations)

    def completed(self, draft: Schedule, slack: Exact = 0) -> Schedule:
        """A plan made by hand, with all that follows from its starts."""
        return replace(draft, ends=[start + time for start, time in zip(draft.starts, self.times_of(draft))])

    def facts(self, schedule: Schedule) -> list[Detail]:
        """Single figures for the summary: one value, or the two ends of a range."""
        return []

    def notes(self, schedule: Schedule) -> Iterator[Remark]:
        """What the reader of a feasible plan should know."""
        yield from ()

    def usage(self, schedule: Schedule) -> list[Usage]:
        busy: list[Exact] = [0] * len(self.machine_names)
        batches = schedule.batches or range(len(schedule.ends))
        rows = zip(
            batches, self.machines_of(schedule), schedule.starts, schedule.ends, self.setups_of(schedule)
        )
        for _, machine, start, end, setup in set(rows) if schedule.batches else rows:
            busy[machine] += end - start + setup
        span = max(schedule.ends) - min(0, *schedule.starts)
        return [Usage(name, time, span) for name, time in zip(self.machine_names, busy)]

    def targets(self, schedule: Schedule) -> Sequence[tuple[Exact | None, Exact | None]]:
        """For each row: it is early if it ends before the first, late if after the second."""
        return [(None, None)] * len(schedule.operations)

    def front_is_true(self, front: Sequence[Point]) -> bool:
        return not front

    def label(self, operation: int) -> str:
        return f"job {self.jobs[operation]}"

    def in_units(self, time: Exact) -> Exact:
        return ratio(time, self.scale)

    def length_text(self, ticks: Exact) -> str:
        amount = show(ticks, self.scale)
        return f"{amount} {self.unit.removesuffix('s' * (amount == '1'))}" if self.unit else amount

    def violations(self, schedule: Schedule, slack: Exact = 0) -> list[Remark]:
        """Every rule that the schedule breaks. `slack` forgives times that a cell has rounded."""
        return [*self._miscounts(schedule), *self._broken_rules(schedule, slack)]

    def _miscounts(self, schedule: Schedule) -> Iterator[Remark]:
        if sorted(schedule.operations) == list(range(self.size)):
            return
        counts = Counter(schedule.operations)
        for operation in range(self.size):
            if counts[operation] == 0:
                yield self.fault(operation, "is missing from the plan.", "Give it a row.")
            elif counts[operation] > 1:
                yield self.fault(operation, "is in the plan more than once.", "Keep one row.")

    def _broken_rules(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        operations, starts, ends = schedule.operations, schedule.starts, schedule.ends
        machines, times = self.machines_of(schedule), self.times_of(schedule)
        holders: dict[int, int] = {}
        for row in in_time_order(schedule):
            operation, start, end, machine = operations[row], starts[row], ends[row], machines[row]
            if start < -slack:
                text = f"starts {self.length_text(-start)} before the plan begins."
                yield self.fault(operation, text, "Start it later.")
            if end - start != times[row]:
                yield self.fault(operation, "does not run for its time.", "Correct its end.")
            holder = holders.setdefault(machine, row)
            # An operation of no length may only seem to lie inside the one that it precedes.
            if holder != row and ends[holder] - start > slack and end - starts[holder] > slack:
                where = f" on {self.machine_names[machine]}" if len(self.machine_names) > 1 else ""
                overlap, other = self.length_text(ends[holder] - start), self.label(operations[holder])
                yield self.fault(
                    operation, f"starts {overlap} before {other} ends{where}.", "Move one of the two."
                )
            if end >= ends[holder]:
                holders[machine] = row

    def _gaps(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        """For the kinds whose machine never waits."""
        for operation, idle in zip(schedule.operations, self.idle_before(schedule)):
            if idle > slack:
                text = f"follows {self.length_text(idle)} of idle time, which this problem does not allow."
                yield self.fault(operation, text, "Start it when the job before it ends.")

    def keeps_row_order(self, schedule: Schedule, slack: Exact = 0) -> bool:
        """Whether each machine takes its operations as the sheet lists them."""
        free: dict[int, Exact] = {}
        rows = zip(schedule.operations, schedule.starts, schedule.ends, self.machines_of(schedule))
        for _, start, end, machine in sorted(rows):
            if start + slack < free.get(machine, start):
                return False
            free[machine] = end
        return True

    def idle_before(self, schedule: Schedule) -> list[Exact]:
        """For each row, how long its machine stood still before it. Getting ready is not standing still."""
        free: list[Exact] = [0] * len(self.machine_names)
        idle: list[Exact] = []
        rows = zip(schedule.starts, schedule.ends, self.machines_of(schedule), self.setups_of(schedule))
        for start, end, machine, setup in rows:
            gap = start - setup - free[machine]
            idle.append(gap if gap > 0 else 0)
            if end > free[machine]:
                free[machine] = end
        return idle

    def deviations(self, schedule: Schedule) -> tuple[list[Exact | None], list[Exact | None]]:
        """For each row, how early and how late it is; None where it cannot be."""
        pairs = list(zip(schedule.ends, self.targets(schedule)))
        return (
            [None if first is None else first - end if first > end else 0 for end, (first, _) in pairs],
            [None if last is None else end - last if end > last else 0 for end, (_, last) in pairs],
        )

    def fault(self, operation: int, text: str, remedy: str, column: str = "Start") -> Remark:
        name = self.label(operation)
        return Remark("error", f"{name[0].upper()}{name[1:]} {text}", remedy, operation, column)


def by_row(values: Sequence[Value | None], schedule: Schedule) -> list[Value | None]:
    return [values[operation] for operation in schedule.operations]


def in_time_order(schedule: Schedule) -> list[int]:
    spans = list(zip(schedule.starts, schedule.ends))
    return sorted(range(len(spans)), key=spans.__getitem__)
