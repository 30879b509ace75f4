"""One oven: jobs that fit in together run for as long as the longest of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xlsched.model.numbers import Exact, ratio, show
from xlsched.model.problem import Detail, Problem, by_row
from xlsched.model.schedule import Remark, Schedule


@dataclass(frozen=True)
class Load:
    """One batch of a schedule. `size` is in size ticks."""

    number: int
    start: Exact
    end: Exact
    size: int
    jobs: list[int]


@dataclass(frozen=True, kw_only=True)
class Batch(Problem):
    key = "batch"

    sizes: Sequence[int]
    capacity: int
    size_scale: int = 1

    @property
    def machine_names(self) -> Sequence[str]:
        return ["Oven"]

    @property
    def goal(self) -> str:
        return "makespan"

    @property
    def meaning(self) -> str:
        return "the time until the last batch leaves the oven"

    def score(self, schedule: Schedule) -> Exact:
        return self.in_units(max(schedule.ends))

    def loads(self, schedule: Schedule) -> list[Load]:
        rows: dict[int, list[int]] = defaultdict(list)
        for row, number in enumerate(schedule.batches or ()):
            rows[number].append(row)
        loads = []
        for number, members in rows.items():
            jobs = [schedule.operations[row] for row in members]
            start, end = schedule.starts[members[0]], schedule.ends[members[0]]
            loads.append(Load(number, start, end, sum([self.sizes[job] for job in jobs]), jobs))
        return sorted(loads, key=lambda load: (load.start, load.end))

    def details(self, schedule: Schedule) -> list[Detail]:
        sizes = [ratio(self.sizes[job], self.size_scale) for job in schedule.operations]
        return [
            Detail("Batch", "number", schedule.batches or ()),
            Detail("Time", "duration", by_row(self.times, schedule)),
            Detail("Size", "number", sizes),
        ]

    def facts(self, schedule: Schedule) -> list[Detail]:
        count = len(set(schedule.batches or ()))
        fill = round(100 * sum(self.sizes) / (count * self.capacity), 1)
        return [Detail("Batches", "number", [count]), Detail("Average fill, per cent", "number", [fill])]

    def keeps_row_order(self, schedule: Schedule) -> bool:
        numbers = [number for _, number in sorted(zip(schedule.operations, schedule.batches or ()))]
        return numbers == sorted(numbers)

    def _broken_rules(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        if schedule.batches is None:
            yield Remark("error", "The plan has no batches.")
            return
        loads = {load.number: load for load in self.loads(schedule)}
        for job, start, end, number in zip(
            schedule.operations, schedule.starts, schedule.ends, schedule.batches
        ):
            if abs(start - loads[number].start) > slack or abs(end - loads[number].end) > slack:
                text = f"does not start with the rest of batch {number}."
                yield self.fault(job, text, "Give all rows of a batch the same start.")
        before: Load | None = None
        for load in loads.values():
            yield from self._overloads(load)
            if load.start < -slack:
                yield self.fault(load.jobs[0], "starts before time 0.", "Start its batch later.")
            if before and before.end - load.start > slack and load.end - before.start > slack:
                overlap = show(before.end - load.start, self.scale)
                text = f"Batch {load.number} starts {overlap} before batch {before.number} ends."
                yield Remark("error", text, "Move one of the two.", load.jobs[0], "Start")
            if before is None or load.end >= before.end:
                before = load

    def _overloads(self, load: Load) -> Iterator[Remark]:
        if load.size > self.capacity:
            size, capacity = show(load.size, self.size_scale), show(self.capacity, self.size_scale)
            text = f"Batch {load.number} holds {size}, but the capacity is {capacity}."
            yield Remark("error", text, "Move a job to another batch.", load.jobs[-1], "Batch")
        if load.end - load.start != max([self.times[job] for job in load.jobs]):
            text = f"Batch {load.number} does not run for as long as its longest job."
            yield Remark("error", text, "Correct its end.", load.jobs[0], "Start")
