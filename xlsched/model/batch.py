"""Ovens: jobs that fit in together run for as long as the longest of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from xlsched.model.messages import counted
from xlsched.model.numbers import Exact, apart, ratio, show
from xlsched.model.problem import Detail, Problem, by_row
from xlsched.model.schedule import Remark, Schedule


class Load(NamedTuple):
    """One batch, and its rows in the schedule. `size` is in size ticks."""

    start: Exact
    end: Exact
    number: int
    oven: int
    size: int
    rows: list[int]


@dataclass(frozen=True, kw_only=True)
class Batch(Problem):
    key = "batch"

    sizes: Sequence[int]
    capacity: int
    size_scale: int = 1
    families: Sequence[str | None] | None = None
    quantities: Sequence[int] | None = None
    setup: int = 0
    ovens: int = 1
    oven_names: Sequence[str] = ()

    @property
    def machine_names(self) -> Sequence[str]:
        if self.oven_names:
            return self.oven_names
        return ["Oven"] if self.ovens == 1 else [f"Oven {number + 1}" for number in range(self.ovens)]

    @property
    def goal(self) -> str:
        return "makespan"

    @property
    def meaning(self) -> str:
        return f"the time until the last batch leaves {'the' if self.ovens == 1 else 'its'} oven"

    def score(self, schedule: Schedule) -> Exact:
        return self.in_units(max(schedule.ends))

    def pieces_of(self, schedule: Schedule) -> Sequence[int]:
        return schedule.quantities or [1] * len(schedule.operations)

    def times_of(self, schedule: Schedule) -> Sequence[int]:
        longest: dict[int, int] = defaultdict(int)
        for job, number in zip(schedule.operations, schedule.batches or ()):
            longest[number] = max(longest[number], self.times[job])
        return [longest[number] for number in schedule.batches or ()]

    def setups_of(self, schedule: Schedule) -> Sequence[int]:
        return [self.setup] * len(schedule.operations)

    def loads(self, schedule: Schedule) -> list[Load]:
        members: dict[int, list[int]] = defaultdict(list)
        for row, number in enumerate(schedule.batches or ()):
            members[number].append(row)
        sizes = [self.sizes[job] * count for job, count in zip(schedule.operations, self.pieces_of(schedule))]
        starts, ends, ovens = schedule.starts, schedule.ends, self.machines_of(schedule)
        return sorted(
            Load(
                starts[rows[0]],
                ends[rows[0]],
                number,
                ovens[rows[0]],
                sum([sizes[row] for row in rows]),
                rows,
            )
            for number, rows in members.items()
        )

    def details(self, schedule: Schedule) -> list[Detail]:
        sizes = [ratio(self.sizes[job], self.size_scale) for job in schedule.operations]
        return [
            Detail("Batch", "number", schedule.batches or ()),
            *([Detail("Quantity", "number", self.pieces_of(schedule))] if self.quantities else []),
            Detail("Time", "duration", by_row(self.times, schedule)),
            Detail("Size", "number", sizes),
            *([Detail("Setup time", "duration", self.setups_of(schedule))] if self.setup else []),
        ]

    def facts(self, schedule: Schedule) -> list[Detail]:
        count = len(set(schedule.batches or ()))
        volume = sum(size * pieces for size, pieces in zip(self.sizes, self.quantities or [1] * self.size))
        fill = round(100 * volume / (count * self.capacity), 1)
        return [Detail("Batches", "number", [count]), Detail("Average fill, per cent", "number", [fill])]

    def keeps_row_order(self, schedule: Schedule, slack: Exact = 0) -> bool:
        numbers = [number for _, number in sorted(zip(schedule.operations, schedule.batches or ()))]
        in_ovens = sorted(self.loads(schedule), key=lambda load: load.oven)
        return numbers == sorted(numbers) and all(
            one.oven != other.oven or one.number < other.number for one, other in pairwise(in_ovens)
        )

    def _miscounts(self, schedule: Schedule) -> Iterator[Remark]:
        planned = [0] * self.size
        for job, pieces in zip(schedule.operations, self.pieces_of(schedule)):
            planned[job] += pieces
        for job, (count, wanted) in enumerate(zip(planned, self.quantities or [1] * self.size)):
            if not count and wanted:
                yield self.fault(job, "is missing from the plan.", "Give it a row.")
            elif count != wanted:
                text = f"has {counted(count, 'piece')} in the plan, but {wanted:,} in the book."
                yield self.fault(job, text, "Plan each piece once.", "Quantity")

    def _broken_rules(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        if schedule.batches is None:
            yield Remark("error", "The plan has no batches.")
            return
        latest: dict[int, Load] = {}
        ovens = self.machines_of(schedule)
        for load in self.loads(schedule):
            faults = list(self._faults_within(schedule, load, ovens, slack))
            before = latest.get(load.oven)
            short = (before.end if before else 0) + self.setup - load.start
            if short > slack and (not before or self.setup or load.end - before.start > slack):
                event = f"batch {before.number} ends" if before else "the plan begins"
                event = "its oven is set up" if self.setup else event
                text = f"starts {self.length_text(short)} before {event}."
                faults.append((load.rows[0], "Start", text, "Start it later."))
            if not before or load.end >= before.end:
                latest[load.oven] = load
            for row, column, text, remedy in faults:
                yield Remark(
                    "error", f"Batch {load.number} {text}", remedy, schedule.operations[row], column, row
                )

    def _faults_within(
        self, schedule: Schedule, load: Load, ovens: Sequence[int], slack: Exact
    ) -> Iterator[tuple[int, str, str, str]]:
        """Row, column, text and remedy."""
        jobs = [schedule.operations[row] for row in load.rows]
        if load.size > self.capacity:
            size, capacity = show(load.size, self.size_scale), show(self.capacity, self.size_scale)
            yield load.rows[-1], "Batch", f"holds {size}, but the capacity is {capacity}.", "Take a job out."
        if load.end - load.start != max([self.times[job] for job in jobs]):
            yield load.rows[0], "Start", "does not run for as long as its longest job.", "Correct its end."
        for row, job in zip(load.rows[1:], jobs[1:]):
            if apart(schedule.starts[row], load.start) > slack or apart(schedule.ends[row], load.end) > slack:
                remedy = "Give this row the Start of the batch's other rows."
                yield row, "Start", f"has another start for {self.label(job)}.", remedy
            if ovens[row] != load.oven:
                remedy = f"Give this row {self.machine_names[load.oven]} too."
                yield row, "Machine", f"has another oven for {self.label(job)}.", remedy
            if self.families and self.families[job] != self.families[jobs[0]]:
                text = f"mixes the families of {self.label(jobs[0])} and {self.label(job)}."
                yield row, "Batch", text, "Keep one family to a batch."
