"""A schedule, row by row, with all that follows from its starts and choices. The rules read this."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from xlsched.model.job_shop.entities import ANY, ChangeOvers, Mode, Operation
from xlsched.model.job_shop.hours import Hours
from xlsched.model.numbers import Exact
from xlsched.model.schedule import Remark, Schedule

if TYPE_CHECKING:
    from xlsched.model.job_shop.shop import JobShop


@dataclass(slots=True, eq=False)
class Step:
    """One row. `setup` and `run` are working times: those of its load, and with a change-over that people do."""

    row: int
    index: int
    operation: Operation
    machine: int
    mode: Mode
    start: Exact
    operators: Sequence[int]
    tools: Sequence[int]
    pieces: int
    load: Sequence[Step] = ()
    """On an oven: all steps of its load."""
    previous: Step | None = None
    change_over: int = 0
    gap: int = 0
    """The change-over, unless that is part of the set-up."""
    setup: int = 0
    run: int = 0
    setup_end: Exact = 0
    run_end: Exact = 0
    end: Exact = 0
    """As the schedule states it, where `run_end` is what it should be."""

    @property
    def leads(self) -> bool:
        """It is in no load, or the first of its load, whose times stand for all."""
        return not self.load or self is self.load[0]

    @property
    def is_running(self) -> bool:
        return self.operation.is_underway or (self.operation.is_running and self.start < 0)

    @property
    def finish(self) -> Exact:
        return self.end + self.operation.wait if self.operation.ends_job else self.end

    @property
    def attended_until(self) -> Exact:
        return self.end if self.operation.attention else self.setup_end


class Hold(NamedTuple):
    """A step keeps a share of a resource, also while it pauses. `role` is the plan's column."""

    resource: int
    since: Exact
    to: Exact
    share: Exact
    role: str
    step: Step


class Plan:
    """`slack` forgives times that a cell has rounded. Without ends, the schedule's rows must be in order."""

    def __init__(self, shop: JobShop, schedule: Schedule, slack: Exact = 0) -> None:
        self.shop, self.schedule, self.slack = shop, schedule, slack
        self._hours: dict[tuple[bool, tuple[int, ...]], Hours] = {}
        self._distinct_hours: dict[object, Hours] = {}
        self._has_pauses = any(each.calendar or each.downtime for each in shop.resources)
        self.steps = list(self._read())
        spans = list(zip(schedule.starts, schedule.ends or [0] * len(self.steps)))
        self.in_time_order = sorted(self.steps, key=lambda step: spans[step.row])
        self.loads = self._group_loads()
        if shop.change_overs:
            self._find_change_overs()
        for step in self.steps:
            self._time(step)

    def _read(self) -> Iterator[Step]:
        schedule, operations = self.schedule, self.shop.operations
        for row, (index, start) in enumerate(zip(schedule.operations, schedule.starts)):
            operation = operations[index]
            mode = operation.modes[0]
            machine = schedule.machines[row] if schedule.machines else mode.machines[0]
            if len(operation.modes) > 1:
                mode = next((each for each in operation.modes if machine in each.machines), mode)
            operators = schedule.operators[row] if schedule.operators else ()
            tools = schedule.tools[row] if schedule.tools else ()
            pieces = (schedule.quantities and schedule.quantities[row]) or operation.pieces
            yield Step(row, index, operation, machine, mode, start, operators, tools, pieces)

    def _group_loads(self) -> dict[int, list[Step]]:
        """By number. A row on an oven that has none is a load of its own."""
        loads: dict[int, list[Step]] = defaultdict(list)
        resources, numbers = self.shop.resources, self.schedule.batches
        for step in self.steps if self.shop.has_ovens else ():
            if resources[step.machine].capacity is not None:
                load = loads[(numbers and numbers[step.row]) or -1 - step.row]
                load.append(step)
                step.load = load
        return loads

    def _find_change_overs(self) -> None:
        last: dict[int, Step] = {}
        for step in self.in_time_order:
            machine = self.shop.resources[step.machine]
            if machine.is_unlimited or not step.leads:
                continue
            previous, last[step.machine] = last.get(step.machine), step
            if previous is None and step.is_running:
                continue
            before = previous.operation.traits if previous else machine.traits
            pairs = zip(self.shop.change_overs, before, step.operation.traits)
            time = sum(_change_over(rules, step.machine, one, other) for rules, one, other in pairs)
            for member in step.load or (step,):
                member.previous, member.change_over = previous, time

    def _time(self, step: Step) -> None:
        if not step.leads:
            first = step.load[0]
            step.setup, step.run, step.gap = first.setup, first.run, first.gap
        else:
            _set_working_times(step)
        if self._has_pauses and (step.is_running or not step.load):
            step.setup_end = self.setup_hours(step).after(step.start, step.setup, self.slack)
            step.run_end = self.run_hours(step).after(step.setup_end, step.run, self.slack)
        else:
            step.setup_end = step.start + step.setup
            step.run_end = step.setup_end + step.run
        step.end = self.schedule.ends[step.row] if self.schedule.ends else step.run_end

    def hours_of(self, *resources: int, less_downtime: bool = False) -> Hours:
        key = (less_downtime, resources)
        if key not in self._hours:
            own = [self.shop.resources[each] for each in resources]
            stops = [span for each in own for span in each.downtime] if less_downtime else []
            hours = Hours((each.calendar for each in own), stops)
            # Crews with the same hours share what has been worked out.
            self._hours[key] = self._distinct_hours.setdefault(hours.identity, hours)
        return self._hours[key]

    def usable_hours(self, resource: int) -> Hours:
        """Those that work could fill. An oven runs on outside its hours."""
        own = self.shop.resources[resource]
        if own.capacity is not None:
            return Hours((), own.downtime)
        return self.hours_of(resource, less_downtime=True)

    def setup_hours(self, step: Step) -> Hours:
        return self._hours_with(step, step.operators)

    def run_hours(self, step: Step) -> Hours:
        return self._hours_with(step, step.operators if step.operation.attention else ())

    def _hours_with(self, step: Step, operators: Sequence[int]) -> Hours:
        if step.load and step.is_running:
            return Hours((), self.shop.resources[step.machine].downtime)
        return self.hours_of(step.machine, *operators, *step.tools, less_downtime=step.is_running)

    @cached_property
    def by_operation(self) -> dict[int, list[Step]]:
        """An operation has several rows if its pieces are in several loads."""
        steps: dict[int, list[Step]] = {}
        for step in self.in_time_order:
            steps.setdefault(step.index, []).append(step)
        return steps

    def holds(self) -> Iterator[Hold]:
        """A load holds its oven once, and each of its people once."""
        for step in self.in_time_order:
            is_first = step.leads
            if is_first:
                yield Hold(step.machine, step.start, step.end, 1, "Machine", step)
            if is_first and (step.operators or step.load):
                yield from _holds_of_people(step.load or (step,))
            for tool in step.tools if step.end > step.start else ():
                yield Hold(tool, step.start, step.end, 1, "Tool", step)

    def fault(self, step: Step, text: str, remedy: str, column: str = "Start") -> Remark:
        remark = self.shop.fault(step.index, text, remedy, column)
        return Remark(remark.level, remark.text, remedy, step.index, column, step.row)

    def name(self, resource: int) -> str:
        return self.shop.resources[resource].name


def _set_working_times(step: Step) -> None:
    step.setup, step.run = step.mode.setup, step.mode.run
    for member in step.load:
        step.setup, step.run = max(step.setup, member.mode.setup), max(step.run, member.mode.run)
    if not step.change_over:
        return
    if any(member.operation.operators for member in step.load or (step,)):
        step.setup += step.change_over
    else:
        step.gap = step.change_over


def _holds_of_people(steps: Sequence[Step]) -> Iterator[Hold]:
    by_attention = sorted(steps, key=lambda step: step.operation.attention)
    most_demanding = {person: step for step in by_attention for person in step.operators}
    for person, step in most_demanding.items():
        if step.setup_end > step.start:
            yield Hold(person, step.start, step.setup_end, 1, "Operator", step)
        if step.operation.attention and step.end > step.setup_end:
            yield Hold(person, step.setup_end, step.end, step.operation.attention, "Operator", step)


def _change_over(rules: ChangeOvers, machine: int, before: str | None, after: str | None) -> int:
    """A machine's own rows come first; then a named pair, a named From, a named To."""
    if before is None or after is None:
        return 0
    pairs = [(before, after)]
    if before != after:
        pairs += [(before, ANY), (ANY, after), (ANY, ANY)]
    found = (rules.times.get((owner, *pair)) for owner in (machine, None) for pair in pairs)
    return next((time for time in found if time is not None), 0)
