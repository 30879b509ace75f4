"""Reads back a plan that was edited by hand."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from math import isclose

from xlsched.model.batch import Batch
from xlsched.model.job_shop import JobShop
from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import Exact, ratio
from xlsched.model.outcome import Cell, Sheet
from xlsched.model.schedule import Schedule
from xlsched.reader.cells import dates
from xlsched.reader.cells.glance import rough_number
from xlsched.reader.cells.grid import Grid
from xlsched.reader.cells.headers import column_named
from xlsched.reader.cells.text import is_blank, name_of
from xlsched.reader.detect.table import Column, column_of
from xlsched.reader.parse.columns import read_column
from xlsched.reader.parse.values import Timing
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


def read_plan(grid: Grid, sheet: Sheet) -> tuple[Schedule, Table] | None:
    """The plan's rows by rising start, without ends; `Table.rows` says where each stands. Errors go to `sheet`."""
    assert sheet.problem
    problem = sheet.problem
    top = next(
        (
            row
            for row in grid.used_rows
            if {"job", "start"} <= {words.key(str(value)) for value in grid.rows[row]}
        ),
        None,
    )
    if top is None:
        sheet.say("error", f"{grid.name} has no header with Job and Start.", "Restore its header row.")
        return None
    columns = _columns(grid, top, problem.jobs)
    table, timing = Table(sheet, len(columns["job"].values)), Timing(sheet.unit or "hours", clock=sheet.clock)
    for field in PLAN_COLUMNS[: 6 if isinstance(problem, Batch) else 4]:
        if column := columns.get(words.key(field.name)):
            (_read_starts if field.name == "Start" else read_column)(table, field, column, timing, grid)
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
    names = list(zip(_as_in_book(table.required("Job", ""), problem.jobs), table.required("Step", 1)))
    machines = _as_in_book(table.required("Machine", problem.machine_names[0]), problem.machine_names)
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
    if not isinstance(problem, Batch):
        _doubt_other_edits(sheet, columns, [numbers[name] for name in names])
        table.rows = sorted(
            range(table.size), key=lambda row: (starts[row], problem.times[numbers[names[row]]] > 0)
        )
    else:
        table.rows = _batch_by_batch(batches, list(zip(starts, machines)))
    schedule = Schedule(
        [numbers[names[row]] for row in table.rows],
        [ratio(starts[row] * problem.scale, 1) for row in table.rows],
        (),
        batches=[batches[row] for row in table.rows] if needed["Batch"] else None,
        machines=[places[machines[row].casefold()] for row in table.rows],
        quantities=[pieces[row] for row in table.rows] if "Quantity" in table.cells else None,
    )
    return schedule, table


def _as_in_book(written: Sequence[str], names: Sequence[str]) -> Sequence[str]:
    """A result of format 1 may have a name's bare number, without its leading zeros; or the row's number."""
    known, distinct = set(names), list(dict.fromkeys(names))
    if known.issuperset(written):
        return written
    bare = {re.sub(r"\D", "", name).lstrip("0"): name for name in distinct}
    if len(bare) < len(distinct) or not set(written) - known <= set(bare):
        bare = {str(number): name for number, name in enumerate(distinct, 1)}
        bare = bare if set(written) == set(bare) else {}
    is_old = known.isdisjoint(written) or all(map(str.isdigit, distinct))
    return [bare.get(name, name) if is_old and name not in known else name for name in written]


def _batch_by_batch(batches: Sequence[int], places: Sequence[tuple[Exact, str]]) -> list[int]:
    """Rows by their batch's start and oven. A row that differs in these comes last, and so gets the blame.

    A job that was only given a new Batch is outnumbered there, or still shares its place with the old one.
    """
    within, overall = Counter(zip(batches, places)), Counter(places)
    usual = dict(sorted(within, key=lambda pair: (within[pair], -overall[pair[1]])))
    return sorted(
        range(len(batches)), key=lambda row: (usual[batches[row]], places[row] != usual[batches[row]])
    )


def _columns(grid: Grid, top: int, jobs: Collection[str]) -> dict[str, Column]:
    """By the key of the header. A row that has no Start and names no job is a note or a sum."""
    places = {words.key(str(header)): column for column, header in reversed(grid.filled(top))}
    known = set(jobs)
    rows = [
        row
        for row in grid.used_rows
        if row > top
        and (not is_blank(grid.at(row, places["start"])) or name_of(grid.at(row, places["job"])) in known)
    ]
    return {
        key: column_of(grid, top, column, rows, str(grid.at(top, column))) for key, column in places.items()
    }


def _doubt_other_edits(sheet: Sheet, columns: Mapping[str, Column], operations: Sequence[int]) -> None:
    """Times and quantities come from the book, whatever the plan sheet now says."""
    problem = sheet.problem
    assert problem
    own = {
        words.key(header): values
        for header, values in sheet.own_columns
        if column_named(header) == "Quantity"
    }

    def in_book(key: str, operation: int) -> list[float | None]:
        if key in own:
            return [rough_number(own[key][operation])]
        times = (
            [mode.run for mode in problem.operations[operation].modes] if isinstance(problem, JobShop) else []
        )
        return [time / problem.scale for time in times or [problem.times[operation]]]

    for key in columns.keys() & {"time", *own}:
        for row, value in enumerate(columns[key].values):
            number, before = rough_number(value), in_book(key, operations[row])
            if number is not None and not any(isclose(number, each or 0, rel_tol=1e-9) for each in before):
                text = f"{columns[key].header} differs from the book's, which is what counts."
                sheet.say("warning", text, "Change it in the book.", columns[key].cell(row))


def _read_starts(table: Table, field: Field, column: Column, timing: Timing, grid: Grid) -> None:
    """Starts may be any fraction, which a cell holds only roughly, and dates need not be whole seconds."""

    def exact(value: object) -> object:
        if isinstance(value, float) and abs(value) < 1e15:
            return Fraction(value).limit_denominator(10**7)
        if isinstance(value, datetime) and timing.clock and dates.date_of(value) and value.year < 2200:
            return Fraction(timing.clock.working_time(value))
        return value

    read_column(table, field, replace(column, values=[exact(value) for value in column.values]), timing, grid)
    if not ((clock := timing.clock) and clock.hours):
        return
    for row, (value, start) in enumerate(zip(column.values, table.optional("Start"))):
        if start is not None and isinstance(value, date):
            resumes, pauses = clock.moment(start), clock.moment(start, ending=True)
            if all(abs((dates.beginning(value) - each).total_seconds()) > 1 for each in (resumes, pauses)):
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
        (
            grid.cell(row, now)
            for row in grid.used_rows
            if row > top and grid.at(row, now) != grid.at(row, before)
        ),
        None,
    )
