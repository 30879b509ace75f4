"""What a Gantt chart shows of a schedule, in the numbers that its cells hold."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from xlsched.model.answers.lanes import lanes_of
from xlsched.model.batch import Batch
from xlsched.model.calendar import DAY, Clock, OutOfReachError, WorkingHours
from xlsched.model.job_shop import JobShop
from xlsched.model.measures import late_jobs
from xlsched.model.messages import counted
from xlsched.model.numbers import Exact, plain
from xlsched.model.outcome import Sheet
from xlsched.model.schedule import Schedule
from xlsched.writer import paper
from xlsched.writer.formats import number_format_of
from xlsched.writer.gantt.axis import Axis, moment_of, number_axis, serial
from xlsched.writer.gantt.dates import date_axis
from xlsched.writer.text import text_width
from xlsched.writer.wording import fill

MOST_ROWS = 2_500
OVERVIEW_ROWS = 150
WIDEST_NAME = 20


class Bar(NamedTuple):
    """`ready` is where its change-over begins, and `idle` where the wait before that does."""

    job: str
    note: str
    machine: int
    group: int
    start: float
    end: float
    ready: float
    idle: float
    early: float | None
    due: float | None
    setup: float
    """The length of its set-up."""


class Duty(NamedTuple):
    """A person or a tool serves a row of the schedule. Times are ticks."""

    resource: int
    row: int
    since: Exact
    to: Exact


class Chart:
    """Rows are the schedule's. `rows` are those that get a line of their own, in order."""

    def __init__(self, sheet: Sheet, schedule: Schedule) -> None:
        assert sheet.problem
        self.sheet, self.problem, self.schedule = sheet, sheet.problem, schedule
        problem, count = self.problem, len(schedule.operations)
        self.machines, self._targets = problem.machines_of(schedule), problem.targets(schedule)
        self._setups, self._idle = problem.setups_of(schedule), problem.idle_before(schedule)
        numbers: dict[str, int] = {}
        jobs = [numbers.setdefault(problem.jobs[each], len(numbers) + 1) for each in schedule.operations]
        is_all_loads = schedule.batches and all(schedule.batches) and max(problem.step_numbers) == 1
        self.groups = schedule.batches if schedule.batches and is_all_loads else jobs
        self.fills = (
            {load.number: f"{fill(load.size, problem.capacity):.0%}" for load in problem.loads(schedule)}
            if isinstance(problem, Batch)
            else {}
        )
        self.is_overview = count > MOST_ROWS
        self.rows = sorted(
            self._sample(count) if self.is_overview else range(count), key=lambda row: (self.groups[row], row)
        )
        self.lanes, self.late_jobs = lanes_of(problem, sheet.groups), late_jobs(problem, schedule)
        self.notes = {row: self._note(row) for row in self.rows}
        self.widths = self._widths()
        self.axis = self._axis(paper.room_on_page(10) - sum(map(paper.pixels_of, self.widths)))
        self._bounds = self.ticks(self.axis.slots[0].since), self.ticks(self.axis.slots[-1].to)

    def _sample(self, count: int) -> set[int]:
        """The latest rows, and others spread evenly over the plan."""
        delays = [
            (due - end, row)
            for row, (end, (_, due)) in enumerate(zip(self.schedule.ends, self._targets))
            if due is not None and end > due
        ]
        rows = {row for _, row in sorted(delays)[: OVERVIEW_ROWS // 5]}
        others, spread = [row for row in range(count) if row not in rows], OVERVIEW_ROWS - len(rows)
        return rows | {others[step * (len(others) - 1) // (spread - 1)] for step in range(spread)}

    def _widths(self) -> list[float]:
        """Of the columns Job, Machine, Start and End. Longer texts wrap."""
        jobs = (self.problem.jobs[self.schedule.operations[row]] for row in self.rows)
        job, note, lane = (
            max(map(text_width, texts)) + 1
            for texts in (jobs, self.notes.values(), self.problem.resource_names)
        )
        note = min(WIDEST_NAME, max(9, note)) if any(self.notes.values()) else 1
        job = min(WIDEST_NAME, max(9, job, lane - note))
        times = [
            plain(each[row], self.problem.scale)
            for each in (self.schedule.starts, self.schedule.ends)
            for row in self.rows
        ]
        digits = len(f"{max(map(abs, times)):,.0f}") + len(number_format_of(times)) - 2
        time = 16.5 if self.sheet.clock else max(7, digits)
        return [job, note, time, time]

    def _axis(self, width: int) -> Axis:
        sheet, schedule, scale = self.sheet, self.schedule, self.problem.scale
        first, last = min(0, *schedule.starts), max(schedule.ends)
        # A due date far beyond the work would squeeze it into a corner.
        reach = last + (last - first) / 2
        last = max([last, *(due for _, due in self._targets if due is not None and due <= reach)])
        if sheet.clock:
            wanted = float(sheet.gantt_step * sheet.clock.unit) if sheet.gantt_step else None
            try:
                end = sheet.date_of(last, ending=True)
            except OutOfReachError:
                end = sheet.date_of(max(schedule.ends), ending=True)
            return date_axis(self._folding(sheet.clock, end), sheet.date_of(first), end, wanted, width)
        is_whole = all(type(start) is int for start in schedule.starts)
        return number_axis(
            plain(first, scale),
            plain(last, scale),
            1 / scale / (1 if is_whole else 10),
            float(sheet.gantt_step or 0) or None,
            width,
        )

    def _folding(self, clock: Clock, end: datetime) -> Clock:
        """The clock whose breaks the chart folds up. An oven may end the plan in one, which must then stay."""
        if self.sheet.open_hours is None:
            return clock
        hours = self.sheet.open_hours
        is_open = Clock(clock.start, clock.unit, hours).open_spans(end - timedelta(seconds=1), end)
        dates = hours.dates if is_open else {**hours.dates, end.date(): [(0, DAY)]}
        return Clock(clock.start, clock.unit, WorkingHours(hours.weekdays, dates))

    def duties(self) -> Iterator[Duty]:
        """Of people and tools."""
        has_helpers = self.schedule.operators or self.schedule.tools
        for hold in (
            self.problem.plan(self.schedule).holds()
            if isinstance(self.problem, JobShop) and has_helpers
            else ()
        ):
            if hold.role != "Machine":
                yield Duty(hold.resource, hold.step.row, hold.since, hold.to)

    def closed_slots(self, resource: int) -> list[int]:
        """Those in which the resource has no working time."""
        if not isinstance(self.problem, JobShop) or self.problem.resources[resource].calendar is None:
            return []
        hours, slots = self.problem.plan(self.schedule).hours_of(resource), self.axis.slots
        marks = [round(self.ticks(position)) for position in (*(slot.since for slot in slots), slots[-1].to)]
        return [
            place
            for place, (since, to) in enumerate(pairwise(marks))
            if hours.next_opening(max(0, since)) >= to > 0
        ]

    def pauses(self, resource: int) -> bool:
        """Whether its work stops at closing time."""
        return not isinstance(self.problem, JobShop) or self.problem.resources[resource].capacity is None

    def position(self, time: Exact, *, ending: bool = False) -> float:
        if not self.sheet.clock:
            return plain(time, self.problem.scale)
        # Far outside the chart, any position on that side will do.
        low, high = self._bounds
        if not low <= time <= high:
            return self.axis.slots[0].since - 1 if time < low else self.axis.slots[-1].to + 1
        return serial(self.sheet.date_of(time, ending=ending))

    def ticks(self, position: float) -> Exact | float:
        """The inverse of `position`."""
        clock = self.sheet.clock
        return self.problem.scale * (clock.working_time(moment_of(position)) if clock else position)

    def bar(self, row: int) -> Bar:
        problem, schedule, (early, due) = self.problem, self.schedule, self._targets[row]
        start, operation, machine = schedule.starts[row], schedule.operations[row], self.machines[row]
        end = self.position(schedule.ends[row], ending=True)
        begins = min(end, self.position(start))
        ready = self.position(start - self._setups[row]) if self._setups[row] else begins
        idle = self.position(start - self._setups[row] - self._idle[row]) if self._idle[row] else ready
        marks = [None if mark is None else self.position(mark, ending=True) for mark in (early, due)]
        return Bar(
            problem.jobs[operation],
            self.notes[row],
            machine,
            self.groups[row],
            begins,
            end,
            ready,
            idle,
            early=marks[0],
            due=marks[1],
            setup=max(0.0, self.position(self._setup_end(row), ending=True) - begins),
        )

    def _setup_end(self, row: int) -> Exact:
        if isinstance(self.problem, JobShop):
            return self.problem.plan(self.schedule).steps[row].setup_end
        return self.schedule.starts[row]

    def _note(self, row: int) -> str:
        problem, operation = self.problem, self.schedule.operations[row]
        parts = [problem.machine_names[self.machines[row]]] if len(problem.machine_names) > 1 else []
        if isinstance(problem, Batch):
            parts = [f"Batch {self.groups[row]}, {self.fills[self.groups[row]]} full"]
            parts += [counted(self.schedule.quantities[row], "piece")] if self.schedule.quantities else []
            parts += [family] if problem.families and (family := problem.families[operation]) else []
        elif isinstance(problem, JobShop):
            parts += (
                [f"batch {number}"]
                if self.schedule.batches and (number := self.schedule.batches[row])
                else []
            )
            parts += (
                [problem.resource_names[each] for each in self.schedule.operators[row]]
                if self.schedule.operators
                else []
            )
            parts += ["fixed"] if problem.operations[operation].fixed_start is not None else []
        return ", ".join(parts)
