"""Operations on machines, with any precedence, limits, and costs for starting off time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from xlsched.model.numbers import Exact, Value, ratio, show
from xlsched.model.problem import Detail, Problem, by_row
from xlsched.model.schedule import Remark, Schedule

Objective = Literal["makespan", "max lateness", "max tardiness", "max penalty"]

MEANINGS: dict[Objective, str] = {
    "makespan": "the time until all work is done",
    "max lateness": "the worst delay past a due date (negative when every job is early)",
    "max tardiness": "the worst delay past a due date",
    "max penalty": "the largest penalty that any operation pays for starting early or late",
}


class Cost(NamedTuple):
    """What a deviation costs: `rate × deviation ^ power`, or any non-decreasing function."""

    rate: Exact = 0
    power: Exact = 1
    function: Callable[[float], float] | None = None

    @property
    def is_linear(self) -> bool:
        return self.function is None and (self.power == 1 or not self.rate)

    @property
    def is_free(self) -> bool:
        return self.function is None and not self.rate

    def of(self, deviation: Exact) -> Value:
        if deviation <= 0 or self.is_free:
            return 0
        if self.function:
            return float(self.function(float(deviation)))
        if isinstance(self.power, int):
            return self.rate * Fraction(deviation) ** self.power
        return float(self.rate * float(deviation) ** float(self.power))


@dataclass(frozen=True, kw_only=True)
class JobShop(Problem):
    key = "job_shop"

    objective: Objective
    machines: Sequence[int]
    names_of_machines: Sequence[str]
    steps: Sequence[int]
    predecessors: Sequence[Sequence[int]]
    releases: Sequence[int]
    hard_deadlines: Sequence[int | None]
    dues: Sequence[int | None]
    """When the operation should end: its Due, or else its Start by plus its time."""
    start_from: Sequence[int | None]
    start_by: Sequence[int | None]
    early_costs: Sequence[Cost]
    late_costs: Sequence[Cost]
    base_costs: Sequence[Exact]

    @property
    def machine_names(self) -> Sequence[str]:
        return self.names_of_machines

    @property
    def machine_numbers(self) -> Sequence[int]:
        return self.machines

    @property
    def step_numbers(self) -> Sequence[int]:
        return self.steps

    @property
    def goal(self) -> str:
        return self.objective

    @property
    def meaning(self) -> str:
        return MEANINGS[self.objective]

    @property
    def score_is_time(self) -> bool:
        return self.objective != "max penalty"

    def label(self, operation: int) -> str:
        return f"job {self.jobs[operation]} step {self.steps[operation]}"

    def penalty(self, operation: int, start: Exact) -> Value:
        first, last = self.start_from[operation], self.start_by[operation]
        worst: Value = 0
        if first is not None and start < first:
            worst = self.early_costs[operation].of(ratio(first - start, self.scale))
        if last is not None and start > last:
            worst = max(worst, self.late_costs[operation].of(ratio(start - last, self.scale)))
        return self.base_costs[operation] + worst

    def penalties(self, schedule: Schedule) -> list[Value]:
        return [self.penalty(operation, start) for operation, start in zip(schedule.operations, schedule.starts)]

    def score(self, schedule: Schedule) -> Value:
        if self.objective == "max penalty":
            return max(self.penalties(schedule))
        if self.objective == "makespan":
            return self.in_units(max(schedule.ends))
        dues = (self.dues[operation] for operation in schedule.operations)
        worst = max((end - due for end, due in zip(schedule.ends, dues) if due is not None), default=0)
        return self.in_units(worst if self.objective == "max lateness" else max(worst, 0))

    def targets(self, schedule: Schedule) -> Sequence[tuple[Exact | None, Exact | None]]:
        targets = []
        for operation in schedule.operations:
            first = None if self.early_costs[operation].is_free else self.start_from[operation]
            last, time = self.start_by[operation], self.times[operation]
            due = self.dues[operation] if self.score_is_time or last is None else last + time
            targets.append((None if first is None else first + time, due))
        return targets

    def details(self, schedule: Schedule) -> list[Detail]:
        early, late = self.deviations(schedule)
        windows = any(
            due is not None and (first not in (None, last) or last != due - time) or (due is None and first is not None)
            for first, last, due, time in zip(self.start_from, self.start_by, self.dues, self.times)
        )
        details = [
            Detail("Time", "duration", by_row(self.times, schedule)),
            Detail("Release", "moment", by_row([release or None for release in self.releases], schedule)),
            Detail("Start from", "moment", by_row(self.start_from, schedule) if windows else []),
            Detail("Start by", "deadline", by_row(self.start_by, schedule) if windows else []),
            Detail("Due", "deadline", by_row(self.dues, schedule)),
            Detail("Hard deadline", "deadline", by_row(self.hard_deadlines, schedule)),
            Detail("Early by", "duration", early),
            Detail("Late by", "duration", late),
            Detail("Penalty", "number", [] if self.score_is_time else self.penalties(schedule)),
        ]
        return [detail for detail in details if any(value is not None for value in detail.values)]

    def facts(self, schedule: Schedule) -> list[Detail]:
        if self.score_is_time:
            return []
        return [Detail("Sum of all penalties", "number", [float(sum(map(float, self.penalties(schedule))))])]

    def _broken_rules(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        yield from super()._broken_rules(schedule, slack)
        ends = dict(zip(schedule.operations, schedule.ends))
        for operation, start, end in zip(schedule.operations, schedule.starts, schedule.ends):
            release, deadline = self.releases[operation], self.hard_deadlines[operation]
            if release and release - start > slack:
                text = f"starts {show(release - start, self.scale)} before its release."
                yield self.fault(operation, text, "Start it later.")
            if deadline is not None and end - deadline > slack:
                text = f"ends {show(end - deadline, self.scale)} after its hard deadline."
                yield self.fault(operation, text, "Start it earlier.")
            for before in self.predecessors[operation]:
                if before in ends and ends[before] - start > slack:
                    text = f"starts {show(ends[before] - start, self.scale)} before {self.label(before)} ends"
                    yield self.fault(operation, f"{text}, which it must follow.", "Move one of the two.")
