"""Operations on machines, with any precedence, limits, and costs for starting off time."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from xlsched.model.floor import Floor, Option
from xlsched.model.messages import listing
from xlsched.model.numbers import Exact, Value, apart, ratio, show
from xlsched.model.problem import Detail, Problem, by_row, in_time_order
from xlsched.model.schedule import Remark, Schedule

Objective = Literal[
    "makespan",
    "max lateness",
    "max tardiness",
    "max penalty",
    "weighted tardiness",
    "late jobs",
    "total penalty",
]

MEANINGS: dict[Objective, str] = {
    "makespan": "the time until all work is done",
    "max lateness": "the worst delay past a due date (negative when every job is early)",
    "max tardiness": "the worst delay past a due date",
    "max penalty": "the largest penalty that any operation pays for starting early or late",
    "weighted tardiness": "the sum of all delays past due dates, each times its job's weight",
    "late jobs": "the number of late jobs, each counted by its weight",
    "total penalty": "the sum of the penalties that operations pay for starting early or late",
}
SUMS = ("weighted tardiness", "late jobs", "total penalty")
DEAREST = 1e100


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

    def called(self, deviation: float) -> float:
        """The function's value. A search also asks about absurd deviations, where it may overflow."""
        assert self.function
        try:
            return min(float(self.function(deviation)), DEAREST)
        except OverflowError:
            return DEAREST

    def of(self, deviation: Exact) -> Value:
        if deviation <= 0 or self.is_free:
            return 0
        if self.function:
            return self.called(float(deviation))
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
    routing_steps: Sequence[Exact] | None = None
    """The steps as the book numbers them, unless that is from 1 as in `steps`."""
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
    weights: Sequence[Exact]
    floor: Floor = field(default_factory=Floor)
    dated: Set[int] = frozenset()
    """The operations that have a Due of their own."""
    from_due: Set[int] = frozenset()
    by_due: Set[int] = frozenset()
    """The operations whose `start_from`, or `start_by`, is Due − Time, and so depends on the machine."""

    @property
    def machine_names(self) -> Sequence[str]:
        return self.names_of_machines

    @property
    def downtime(self) -> Mapping[int, Sequence[tuple[int, int]]]:
        return self.floor.downtime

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
        return self.objective in ("makespan", "max lateness", "max tardiness")

    @property
    def has_penalties(self) -> bool:
        return self.objective in ("max penalty", "total penalty")

    def options(self, operation: int) -> Sequence[Option]:
        return self.floor.options.get(operation) or [Option(self.machines[operation], self.times[operation])]

    def on_machines(self, chosen: Mapping[int, int]) -> "JobShop":
        """The shop in which each operation has only its chosen machine, if that is one of its options."""
        if not self.floor.options:
            return self
        machines, times, dues = list(self.machines), list(self.times), list(self.dues)
        firsts, lasts = list(self.start_from), list(self.start_by)
        for operation, options in self.floor.options.items():
            machine, time = next(
                (each for each in options if each.machine == chosen.get(operation)), options[0]
            )
            longer = time - times[operation]
            machines[operation], times[operation] = machine, time
            first, last, due = firsts[operation], lasts[operation], dues[operation]
            if first is not None and operation in self.from_due:
                firsts[operation] = first - longer
            if last is not None and operation in self.by_due:
                lasts[operation] = last - longer
            elif last is not None and due is not None and operation not in self.dated:
                dues[operation] = due + longer
        floor = replace(self.floor, options={})
        return replace(
            self, machines=machines, times=times, dues=dues, start_from=firsts, start_by=lasts, floor=floor
        )

    def _as_planned(self, schedule: Schedule) -> "JobShop":
        return self.on_machines(dict(zip(schedule.operations, schedule.machines or ())))

    def machines_of(self, schedule: Schedule) -> Sequence[int]:
        return schedule.machines or [self.machines[operation] for operation in schedule.operations]

    def times_of(self, schedule: Schedule) -> Sequence[int]:
        times = self._as_planned(schedule).times
        return [times[operation] for operation in schedule.operations]

    def _neighbours(self, schedule: Schedule) -> Iterator[tuple[int, int, int]]:
        """Each two rows that follow each other on a machine, and the change-over between them."""
        machines, operations, last = self.machines_of(schedule), schedule.operations, dict[int, int]()
        for row in in_time_order(schedule) if self.floor.setups else ():
            before, last[machines[row]] = last.get(machines[row]), row
            if before is not None:
                yield before, row, self.floor.change_over(machines[row], operations[before], operations[row])

    def setups_of(self, schedule: Schedule) -> Sequence[int]:
        setups = [0] * len(schedule.operations)
        for _, row, time in self._neighbours(schedule):
            setups[row] = time
        return setups

    def label(self, operation: int) -> str:
        return f"job {self.jobs[operation]} step {show((self.routing_steps or self.steps)[operation])}"

    def penalty(self, operation: int, start: Exact) -> Value:
        first, last = self.start_from[operation], self.start_by[operation]
        worst: Value = 0
        if first is not None and start < first:
            worst = self.early_costs[operation].of(ratio(first - start, self.scale))
        if last is not None and start > last:
            worst = max(worst, self.late_costs[operation].of(ratio(start - last, self.scale)))
        return self.base_costs[operation] + worst

    def penalties(self, schedule: Schedule) -> list[Value]:
        penalty = self._as_planned(schedule).penalty
        return [penalty(operation, start) for operation, start in zip(schedule.operations, schedule.starts)]

    def score(self, schedule: Schedule) -> Value:
        if self.has_penalties:
            penalties = self.penalties(schedule)
            return max(penalties) if self.objective == "max penalty" else sum(penalties)
        if self.objective == "makespan":
            return self.in_units(max(schedule.ends))
        rows = zip(schedule.operations, schedule.ends, self.targets(schedule))
        delays = [(operation, end - due) for operation, end, (_, due) in rows if due is not None]
        if self.objective == "weighted tardiness":
            return self.in_units(
                sum(self.weights[operation] * delay for operation, delay in delays if delay > 0)
            )
        if self.objective == "late jobs":
            return sum({self.jobs[each]: self.weights[each] for each, delay in delays if delay > 0}.values())
        worst = max((delay for _, delay in delays), default=0)
        return self.in_units(worst if self.objective == "max lateness" else max(worst, 0))

    def targets(self, schedule: Schedule) -> Sequence[tuple[Exact | None, Exact | None]]:
        shop, targets = self._as_planned(schedule), []
        for operation in schedule.operations:
            first = None if shop.early_costs[operation].is_free else shop.start_from[operation]
            last, time = shop.start_by[operation], shop.times[operation]
            due = last + time if self.has_penalties and last is not None else shop.dues[operation]
            targets.append((None if first is None else first + time, due))
        return targets

    def details(self, schedule: Schedule) -> list[Detail]:
        shop = self._as_planned(schedule)
        early, late = self.deviations(schedule)

        def written(values: Sequence[int | None], derived: Set[int]) -> list[int | None]:
            return [None if each in derived else values[each] for each in schedule.operations]

        dues = [shop.dues[each] if each in self.dated else None for each in schedule.operations]
        weighted = any(weight != 1 for weight in self.weights)
        details = [
            Detail("Time", "duration", by_row(shop.times, schedule)),
            Detail("Change-over", "duration", self.setups_of(schedule) if self.floor.setups else []),
            Detail(
                "Fixed start", "moment", [self.floor.fixed_starts.get(each) for each in schedule.operations]
            ),
            Detail("Release", "moment", by_row([release or None for release in self.releases], schedule)),
            Detail("Start from", "moment", written(shop.start_from, self.from_due)),
            Detail("Start by", "deadline", written(shop.start_by, self.by_due)),
            Detail("Due", "deadline", dues),
            Detail("Hard deadline", "deadline", by_row(self.hard_deadlines, schedule)),
            Detail("Weight", "number", by_row(self.weights, schedule) if weighted else []),
            Detail("Early by", "duration", early),
            Detail("Late by", "duration", late),
            Detail("Penalty", "number", self.penalties(schedule) if self.has_penalties else []),
        ]
        return [detail for detail in details if any(value is not None for value in detail.values)]

    def facts(self, schedule: Schedule) -> list[Detail]:
        facts = []
        if self.objective == "max penalty":
            facts.append(
                Detail("Sum of all penalties", "number", [sum(map(float, self.penalties(schedule)))])
            )
        if self.floor.setups:
            facts.append(Detail("Time for change-overs", "duration", [sum(self.setups_of(schedule))]))
        return facts

    def _may_start_before_zero(self, operation: int) -> bool:
        return operation in self.floor.fixed_starts

    def _broken_rules(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        yield from super()._broken_rules(schedule, slack)
        ends = dict(zip(schedule.operations, schedule.ends))
        for operation, start, end in zip(schedule.operations, schedule.starts, schedule.ends):
            release, deadline = self.releases[operation], self.hard_deadlines[operation]
            if release and release - start > slack:
                text = f"starts {self.length_text(release - start)} before its release."
                yield self.fault(operation, text, "Start it later.")
            if deadline is not None and end - deadline > slack:
                text = f"ends {self.length_text(end - deadline)} after its hard deadline."
                yield self.fault(operation, text, "Start it earlier.")
            for before in self.predecessors[operation]:
                if before in ends and ends[before] - start > slack:
                    text = f"starts {self.length_text(ends[before] - start)} before {self.label(before)} ends"
                    yield self.fault(operation, f"{text}, which it must follow.", "Move one of the two.")
        if self.floor or schedule.machines:
            yield from self._broken_floor_rules(schedule, slack)

    def _broken_floor_rules(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        operations, starts, ends = schedule.operations, schedule.starts, schedule.ends
        for operation, start, end, machine in zip(operations, starts, ends, self.machines_of(schedule)):
            name = self.machine_names[machine]
            if all(option.machine != machine for option in self.options(operation)):
                own = listing(
                    (self.machine_names[option.machine] for option in self.options(operation)), "or"
                )
                yield self.fault(operation, f"cannot run on {name}.", f"Choose {own}.", "Machine")
            if apart(start, self.floor.fixed_starts.get(operation, start)) > slack:
                yield self.fault(operation, "does not start at its fixed start.", "Move it back there.")
            if any(
                end - since > slack and to - start > slack for since, to in self.downtime.get(machine, ())
            ):
                yield self.fault(operation, f"runs while {name} is down.", "Move it before or after that.")
        for before, row, time in self._neighbours(schedule):
            gap = starts[row] - ends[before]
            if gap >= -slack and time - gap > slack:
                text = (
                    f"needs a change-over of {self.length_text(time)} after {self.label(operations[before])}, "
                    f"but has only {self.length_text(gap)}."
                )
                yield self.fault(operations[row], text, "Start it later.")
