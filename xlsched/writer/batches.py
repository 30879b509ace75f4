"""The loading lists of ovens: what goes into each batch, one oven to a page."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from xlsched.model.batch import Batch
from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import plain
from xlsched.model.outcome import Sheet
from xlsched.model.schedule import Schedule
from xlsched.writer.dispatch import write_lists
from xlsched.writer.formats import Column
from xlsched.writer.page import Page
from xlsched.writer.style import PALE
from xlsched.writer.wording import fill, spans


class Item(NamedTuple):
    """A row of the schedule that is in an oven. `room` and `capacity` are size ticks."""

    oven: int
    batch: int
    row: int
    pieces: int
    room: int
    capacity: int
    family: str | None


def items_of(problem: Batch | JobShop, schedule: Schedule) -> Iterator[Item]:
    batches = schedule.batches or ()
    if isinstance(problem, JobShop):
        for step, batch in zip(problem.plan(schedule).steps, batches):
            capacity, own = problem.resources[step.machine].capacity, step.operation
            if batch and capacity:
                yield Item(
                    step.machine, batch, step.row, step.pieces, own.size * step.pieces, capacity, own.family
                )
        return
    rows = zip(schedule.operations, problem.machines_of(schedule), batches, problem.pieces_of(schedule))
    for row, (job, oven, batch, pieces) in enumerate(rows):
        family = problem.families[job] if problem.families else None
        yield Item(oven, batch, row, pieces, problem.sizes[job] * pieces, problem.capacity, family)


def write_batches(page: Page, sheet: Sheet, problem: Batch | JobShop, schedule: Schedule) -> None:
    items = sorted(
        items_of(problem, schedule), key=lambda each: (each.oven, schedule.starts[each.row], each.batch)
    )
    (starts, ends), loads = spans(sheet, schedule), Counter[int]()
    for item in items:
        loads[item.batch] += item.room
    columns = [
        Column("Oven", [problem.machine_names[item.oven] for item in items]),
        Column("Batch", [item.batch for item in items]),
        Column("Start", [starts[item.row] for item in items]),
        Column("End", [ends[item.row] for item in items]),
        Column("Job", [problem.jobs[schedule.operations[item.row]] for item in items]),
        Column("Family", [item.family for item in items]),
        Column("Pieces", [item.pieces if schedule.quantities else None for item in items]),
        Column("Room taken", [plain(item.room, problem.size_scale) for item in items]),
        Column("Load", [plain(loads[item.batch], problem.size_scale) for item in items]),
        Column("Capacity", [plain(item.capacity, problem.size_scale) for item in items]),
        Column("Fill", [fill(loads[item.batch], item.capacity) for item in items], "0%"),
    ]
    columns = [column for column in columns if any(value is not None for value in column.values)]
    write_lists(page, columns)
    first_of_batch = page.document.book.add_format({"bg_color": PALE, "bold": True})
    rule = {"type": "formula", "criteria": "=$B2<>$B1", "format": first_of_batch}
    page.sheet.conditional_format(1, 1, len(items), 3, rule)
