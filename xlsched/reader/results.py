"""Reads a result workbook back: the options stored in it, and plans that were edited by hand."""

import io
import json
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple
from zipfile import ZipFile

from xlsched.model.batch import Batch
from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import ratio
from xlsched.model.outcome import Cell, Options, Sheet
from xlsched.model.schedule import Schedule
from xlsched.reader import dates, tables
from xlsched.reader.columns import read_column
from xlsched.reader.frame import Strip
from xlsched.reader.grid import Grid
from xlsched.reader.values import Timing
from xlsched.schema import words
from xlsched.schema.fields import Field
from xlsched.schema.table import Table

PLAN_COLUMNS = (
    Field("Job", "name", ""),
    Field("Step", "count", ""),
    Field("Machine", "name", ""),
    Field("Start", "moment", ""),
    Field("Batch", "count", ""),
    Field("Quantity", "count", ""),
)


class Stored(NamedTuple):
    """`plans` has, for each input sheet, the name of its plan sheet and its objective."""

    options: Options
    plans: Mapping[str, tuple[str, float | list[float]]]


def stored_options(data: bytes) -> Stored | None:
    """None if this is not a result. The record is JSON, in pieces among the document's properties."""
    from defusedxml.ElementTree import fromstring

    try:
        properties = fromstring(ZipFile(io.BytesIO(data)).read("docProps/custom.xml"))
        pieces = {each.get("name"): "".join(each.itertext()).strip() for each in properties}
        record = json.loads(
            "".join(text for name, text in sorted(pieces.items()) if name.startswith("xlsched record"))
        )
        options = Options(record["settings"], record["columns"], today=date.fromisoformat(record["today"]))
        return Stored(options, {sheet: (plan, objective) for sheet, plan, objective in record["plans"]})
    except Exception:
        return None


def read_plan(grid: Grid, sheet: Sheet) -> tuple[Schedule, Table] | None:
    """The plan's rows by rising start, without ends; `Table.rows` says where each stands. Errors go to `sheet`."""
    assert sheet.problem
    problem = sheet.problem
    top = next(
        (
            row
            for row in grid.used_rows()
            if {"job", "start"} <= {words.key(str(value)) for value in grid.rows[row]}
        ),
        None,
    )
    if top is None:
        sheet.say("error", f"{grid.name} has no header with Job and Start.", "Restore its header row.")
        return None
    frame = tables.frame_at(grid, top, Sheet(""), {})
    table, timing = Table(sheet, frame.size), Timing(sheet.unit or "hours", clock=sheet.clock)
    for column in PLAN_COLUMNS[: 6 if isinstance(problem, Batch) else 4]:
        if strip := next(
            (each for each in frame.strips if words.key(each.header) == words.key(column.name)), None
        ):
            if column.name == "Start":
                _read_starts(table, column, strip, timing, grid)
            else:
                read_column(table, column, strip, timing, grid)
    needed = {
        "Step": max(problem.step_numbers) > 1,
        "Machine": len(problem.machine_names) > 1,
        "Batch": isinstance(problem, Batch),
    }
    if missing := [name for name, is_needed in needed.items() if is_needed and name not in table.cells]:
        sheet.say("error", f"{grid.name} has no column {listing(missing, 'or')}.", "Restore it.")
        return None
    numbers = {name: index for index, name in enumerate(zip(problem.jobs, problem.step_numbers))}
    places = {name.casefold(): index for index, name in enumerate(problem.machine_names)}
    names = list(zip(table.required("Job", ""), table.required("Step", 1)))
    machines = table.required("Machine", problem.machine_names[0])
    for row, ((job, step), machine) in enumerate(zip(names, machines)):
        if (job, step) not in numbers:
            text = f"The book has no job {quoted(job)}" + (f" with a step {step}." if needed["Step"] else ".")
            table.error("Job", row, text, "Correct it, or add it to the book.")
        if machine.casefold() not in places:
            table.error(
                "Machine",
                row,
                f"The book has no machine {quoted(machine)}.",
                f"Choose {listing(problem.machine_names, 'or')}.",
            )
    starts, batches, pieces = table.required("Start"), table.required("Batch"), table.required("Quantity", 1)
    if sheet.has_errors:
        return None
    table.rows = sorted(
        range(table.size), key=lambda row: (starts[row], problem.times[numbers[names[row]]] > 0)
    )
    schedule = Schedule(
        [numbers[names[row]] for row in table.rows],
        [ratio(starts[row] * problem.scale, 1) for row in table.rows],
        (),
        batches=[batches[row] for row in table.rows] if needed["Batch"] else None,
        machines=[places[machines[row].casefold()] for row in table.rows],
        quantities=[pieces[row] for row in table.rows] if "Quantity" in table.cells else None,
    )
    return schedule, table


def _read_starts(table: Table, column: Field, strip: Strip, timing: Timing, grid: Grid) -> None:
    """Starts may be any fraction, which a cell holds only roughly, and dates need not be whole seconds."""

    def exact(value: object) -> object:
        if isinstance(value, float) and abs(value) < 1e15:
            return Fraction(value).limit_denominator(10**7)
        if isinstance(value, datetime) and timing.clock and dates.date_of(value) and value.year < 2200:
            return Fraction(timing.clock.working_time(value))
        return value

    read_column(table, column, replace(strip, values=[exact(value) for value in strip.values]), timing, grid)
    clock = timing.clock
    for row, (value, start) in enumerate(
        zip(strip.values, table.optional("Start")) if clock and clock.hours else ()
    ):
        if clock and start is not None and isinstance(value, date):
            moment, resumes = dates.beginning(value), clock.moment(start)
            if (
                min(
                    abs((moment - each).total_seconds())
                    for each in (resumes, clock.moment(start, ending=True))
                )
                > 1
            ):
                text = f"Start lies outside working hours, so the work begins at {resumes:%Y-%m-%d %H:%M}."
                table.say("warning", "Start", row, text)


def moved_on_gantt(grid: Grid) -> Cell | None:
    """The first Start on a Gantt sheet that is no longer as it was written."""
    top = next(
        (row for row, line in enumerate(grid.rows) if "Planned start" in line and "Start" in line), None
    )
    if top is None:
        return None
    now, before = (grid.rows[top].index(header) for header in ("Start", "Planned start"))
    return next(
        (grid.cell(row, now) for row in grid.used_rows(top + 1) if grid.at(row, now) != grid.at(row, before)),
        None,
    )
