"""A plan as the page's scripts want it: bars, lanes and closed hours, in columns.

A place in time is a number of the sheet's units; or with dates, milliseconds since 1970 as if the plant were in UTC.
"""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import islice, pairwise, takewhile
from typing import Any

from xlsched.model.answers.lanes import lanes_of
from xlsched.model.calendar import OutOfReachError
from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import Exact, plain
from xlsched.model.outcome import Sheet
from xlsched.model.schedule import Schedule
from xlsched.writer.gantt.canvas import JOB_COLOURS, shared_prefix
from xlsched.writer.wording import Shown

EPOCH = datetime(1970, 1, 1)
MOST_OWN_COLUMNS, LONGEST_NOTE = 8, 80
Stretch = tuple[float, float]


class Timeline:
    """`numbers` has each job's place in the list of orders."""

    def __init__(
        self, sheet: Sheet, schedule: Schedule, orders: Sequence[str], late: Collection[str]
    ) -> None:
        """Some `orders` may have no step: those are demands."""
        assert sheet.problem
        self._late = late
        self._sheet, self._problem, self._schedule = sheet, sheet.problem, schedule
        self._plan = sheet.problem.plan(schedule) if isinstance(sheet.problem, JobShop) else None
        self._start, self._end = min(0, *schedule.starts), max(schedule.ends)
        jobs = dict.fromkeys(sheet.problem.jobs[each] for each in schedule.operations)
        self.numbers = {job: number for number, job in enumerate(jobs | dict.fromkeys(orders))}

    def place(self, ticks: Exact, *, ending: bool = False) -> float | None:
        """None if no date can show it."""
        if not self._sheet.clock:
            return plain(ticks, self._problem.scale)
        try:
            return _milliseconds(self._sheet.date_of(ticks, ending=ending))
        except OutOfReachError:
            return None

    def _stretch(self, since: Exact, to: Exact) -> Stretch:
        """Within the plan, all of which has dates."""
        first, last = self.place(since) or 0, self.place(to, ending=True) or 0
        return min(first, last), last

    def data(self) -> dict[str, Any]:
        sheet, problem = self._sheet, self._problem
        late, calendars = self._late, dict[object, list[Stretch]]()
        resources = [self._resource(index, calendars) for index in range(len(problem.resource_names))]
        return {
            "isDated": sheet.clock is not None,
            "hasSeconds": sheet.has_seconds,
            "zero": self.place(0),
            "colours": JOB_COLOURS,
            "orders": [
                {"name": job, "isLate": job in late, "notes": notes} for job, notes in self._notes().items()
            ],
            "prefix": next(iter(self.numbers))[: shared_prefix(self.numbers)],
            "resources": resources,
            "closed": list(calendars.values()),
            "lanes": lanes_of(problem, sheet.groups),
            "machineCount": len(problem.machine_names),
            "bars": self._bars(),
            "duties": list(self._duties()),
            "windows": self._windows(),
        }

    def _windows(self) -> list[list[float | None]]:
        """Of a due window: one for all rows, or each row's own."""
        targets = self._problem.targets(self._schedule) if self._schedule.window else []
        windows = targets[:1] if len(set(targets)) == 1 else targets
        return [[self.place(mark or 0, ending=True) for mark in window] for window in windows]

    def _notes(self) -> dict[str, list[str]]:
        """By job: the user's own columns, such as Customer, in which its rows do not differ."""
        notes: dict[str, list[str]] = {job: [] for job in self.numbers}
        jobs = [self._problem.jobs[operation] for operation in self._schedule.operations]
        columns = (own for own in self._sheet.own_columns_for(self._schedule) if not own.is_money)
        for header, values, _ in islice(columns, MOST_OWN_COLUMNS):
            texts: dict[str, set[str]] = {job: set() for job in notes}
            for job, value in zip(jobs, values):
                if value is not None and (text := _text_of(value)):
                    texts[job].add(text)
            for job, own in texts.items():
                if len(own) == 1:
                    notes[job].append(f"{header}: {own.pop()}")
        return notes

    def _bars(self) -> dict[str, list[Any]]:
        problem, schedule = self._problem, self._schedule
        spans = list(map(self._stretch, schedule.starts, schedule.ends))
        setup_ends = [step.setup_end for step in self._plan.steps] if self._plan else schedule.starts
        befores = zip(schedule.starts, problem.setups_of(schedule))
        return {
            "order": [self.numbers[problem.jobs[each]] for each in schedule.operations],
            "step": [problem.step_numbers[each] for each in schedule.operations],
            "machine": list(problem.machines_of(schedule)),
            "start": [start for start, _ in spans],
            "end": [end for _, end in spans],
            "setupEnd": [
                self.place(end, ending=True) if end > start else None
                for start, end in zip(schedule.starts, setup_ends)
            ],
            "ready": [self.place(start - gap) if gap else None for start, gap in befores],
            "due": [
                None if due is None else self.place(due, ending=True) for _, due in problem.targets(schedule)
            ],
            "batch": list(schedule.batches or ()),
            "pieces": list(schedule.quantities or ()),
        }

    def _duties(self) -> Iterator[list[float]]:
        """Of people and tools: the resource, the row, from and until."""
        for step in self._plan.steps if self._plan else ():
            for person in dict.fromkeys(step.operators):
                yield [person, step.row, *self._stretch(step.start, step.attended_until)]
            for tool in dict.fromkeys(step.tools):
                yield [tool, step.row, *self._stretch(step.start, step.end)]

    def _resource(self, index: int, calendars: dict[object, list[Stretch]]) -> dict[str, Any]:
        """Adds its closed hours to the `calendars`, if no other resource has the same."""
        own = self._plan.shop.resources[index] if self._plan else None
        key = id(own and own.calendar)
        if key not in calendars:
            calendars[key] = self._closed(index)
        stops = ((max(0, since), min(to, self._end)) for since, to in self._problem.downtime.get(index, ()))
        return {
            "name": self._problem.resource_names[index],
            "calendar": list(calendars).index(key),
            "pauses": own is None or own.capacity is None,
            "downtime": [self._stretch(since, to) for since, to in stops if since < to],
        }

    def _closed(self, resource: int) -> list[Stretch]:
        clock = self._sheet.clock
        if clock is None:
            return []
        first, last = self._sheet.date_of(self._start), self._sheet.date_of(self._end, ending=True)
        if self._plan and self._plan.shop.resources[resource].calendar:
            stretches = takewhile(
                lambda each: each[0] < self._end, self._plan.hours_of(resource).stretches(self._start)
            )
            opened = [self._stretch(max(self._start, since), min(to, self._end)) for since, to in stretches]
        else:
            opened = [
                (_milliseconds(since), _milliseconds(to)) for since, to in clock.open_spans(first, last)
            ]
        edges = [(_milliseconds(min(first, clock.start)),) * 2, *opened, (_milliseconds(last),) * 2]
        return [(since, to) for (_, since), (to, _) in pairwise(edges) if since < to]


def place_of(shown: Shown) -> float | None:
    return _milliseconds(shown) if isinstance(shown, datetime) else shown


def _milliseconds(moment: datetime) -> int:
    return (moment - EPOCH) // timedelta(milliseconds=1)


def _text_of(value: object) -> str:
    whole = int(value) if isinstance(value, float) and value.is_integer() else value
    return str(whole).removesuffix(" 00:00:00")[:LONGEST_NOTE]
