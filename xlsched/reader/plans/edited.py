"""Reads back a plan that was edited by hand."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from math import isclose
from typing import Any

from xlsched.model.batch import Batch
from xlsched.model.calendar import Clock, OutOfReachError
from xlsched.model.job_shop import JobShop
from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import Exact, ratio
from xlsched.model.outcome import ByMachine, Cell, Sheet
from xlsched.model.problem import Problem
from xlsched.model.schedule import Schedule
from xlsched.reader.build.columns import read_column
from xlsched.reader.build.parser import Timing
from xlsched.reader.plans.previous import is_edited, rows_by_header
from xlsched.reader.plans.result import ResultBook
from xlsched.reader.plans.stored import Memory
from xlsched.reader.tables.table import Column, column_of
from xlsched.reader.values import dates
from xlsched.reader.values.glance import rough_number
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.headers import column_named
from xlsched.reader.values.text import is_blank, name_of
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
    Field("Pieces", "count", ""),
    Field("Operator", "text", ""),
    Field("Tool", "text", ""),
)


def read_plan(grid: Grid, sheet: Sheet) -> tuple[Schedule, Table] | None:
    """The plan's rows by rising start, without ends; `Table.rows` says where each stands. Errors go to `sheet`."""
    assert sheet.problem
    keys = ({words.key(str(value)) for value in grid.rows[row]} for row in grid.used_rows)
    top = next((row for row, own in zip(grid.used_rows, keys) if {"job", "start"} <= own), None)
    if top is None:
        sheet.say("error", f"{grid.name} has no header with Job and Start.", "Restore its header row.")
        return None
    columns, needed = _columns(grid, top, sheet.problem.jobs), _needed(sheet.problem)
    table = _parsed(grid, sheet, columns, needed)
    if missing := [name for name, is_needed in needed.items() if is_needed and name not in table.cells]:
        sheet.say("error", f"{grid.name} has no column {listing(missing, 'or')}.", "Restore it.")
        return None
    listed = _as_listed(table, sheet.problem)
    if sheet.has_errors:
        return None
    if not isinstance(sheet.problem, Batch):
        _doubt_other_edits(sheet, columns, listed.operations)
    table.rows = _rows_by_start(listed, sheet.problem)
    return _reordered(listed, table.rows), table


def _parsed(grid: Grid, sheet: Sheet, columns: Mapping[str, Column], names: Collection[str]) -> Table:
    # Plain numbers are what the plan wrote, so they need no warning.
    clock = sheet.clock and Clock(sheet.clock.start, sheet.clock.unit, sheet.clock.hours)
    table, timing = Table(sheet, len(columns["job"].values)), Timing(sheet.unit or "hours", clock=clock)
    for field in PLAN_COLUMNS:
        if field.name in names and (column := columns.get(words.key(field.name))):
            read = _read_starts if field.name == "Start" else read_column
            read(table, field, column, timing, grid)
    return table


def _as_listed(table: Table, problem: Problem) -> Schedule:
    """In the order of the sheet's rows."""
    operations, machines = _operations(table, problem), _machines(table, problem)
    helpers = {name: _helpers(table, problem, name) for name in ("Operator", "Tool") if name in table.cells}
    starts = [ratio(start * problem.scale, 1) for start in table.required("Start")]
    if isinstance(problem, Batch):
        batches, pieces = table.required("Batch"), table.required("Quantity", 1)
    else:
        batches, pieces = table.optional("Batch", 0), table.optional("Pieces", 0)
    return Schedule(
        operations,
        starts,
        (),
        batches=batches if "Batch" in table.cells else None,
        machines=machines,
        quantities=pieces if {"Quantity", "Pieces"} & set(table.cells) else None,
        operators=helpers.get("Operator"),
        tools=helpers.get("Tool"),
    )


def _rows_by_start(listed: Schedule, problem: Problem) -> list[int]:
    if isinstance(problem, Batch):
        return _batch_by_batch(listed.batches or (), list(zip(listed.starts, listed.machines or ())))
    # Work of no length comes before other work that starts with it.
    keys = [(start, problem.times[each] > 0) for start, each in zip(listed.starts, listed.operations)]
    return sorted(range(len(keys)), key=keys.__getitem__)


def _reordered(listed: Schedule, rows: Sequence[int]) -> Schedule:
    names = ("operations", "starts", "batches", "machines", "quantities", "operators", "tools")
    columns = {name: values for name in names if (values := getattr(listed, name)) is not None}
    changed: dict[str, Any] = {name: [values[row] for row in rows] for name, values in columns.items()}
    return replace(listed, **changed)


def edited_rows(grid: Grid, table: Table, schedule: Schedule, memory: Memory) -> set[int]:
    """Of the completed schedule. In a result without fingerprints, those whose End no longer follows from their Start."""
    lines, sheet, edited = dict(rows_by_header(grid, "Job", "Start")), table.sheet, set()
    for row, (line, end) in enumerate(zip(table.rows, schedule.ends)):
        cells = lines.get(table.cells["Start"](line), {})
        was_edited = is_edited(cells, memory)
        if was_edited or (was_edited is None and not _is_shown(cells.get("End"), sheet, end)):
            edited.add(row)
    return edited


def doubt_ends(grid: Grid, table: Table, schedule: Schedule, memory: Memory) -> None:
    """Of a row that is otherwise as it was written, the End should still follow from the Start."""
    if memory.fingerprints is None:
        return
    lines, sheet = dict(rows_by_header(grid, "Job", "Start")), table.sheet
    for line, end in zip(table.rows, schedule.ends):
        cells = lines.get(table.cells["Start"](line), {})
        if "End" in cells and not is_edited(cells, memory) and not _is_shown(cells["End"], sheet, end):
            text = "This row's End is not what its Start and the book's times give, which is what counts."
            table.say("warning", "Start", line, text, "To move a step, change its Start.")
            return


def _is_shown(value: object, sheet: Sheet, end: Exact) -> bool:
    try:
        moment = sheet.moment_of(end, ending=True)
    except OutOfReachError:
        return False
    if isinstance(moment, datetime):
        return isinstance(value, date) and abs((dates.beginning(value) - moment).total_seconds()) <= 1
    return isclose(rough_number(value) or 0, moment, rel_tol=1e-9, abs_tol=1e-5)


def _needed(problem: Problem) -> dict[str, bool]:
    """The columns that count in this problem's plan, each with whether it must be there."""
    needed = {"Job": True, "Start": True, "Step": max(problem.step_numbers) > 1}
    needed["Machine"] = len(problem.machine_names) > 1
    if isinstance(problem, Batch):
        needed |= {"Batch": True, "Quantity": False}
    elif isinstance(problem, JobShop):
        needed |= {"Batch": True, "Pieces": False} if problem.has_ovens else {}
        needed |= {"Operator": True} if any(each.operators for each in problem.operations) else {}
        needed |= {"Tool": True} if any(each.tools for each in problem.operations) else {}
    return needed


def _operations(table: Table, problem: Problem) -> list[int]:
    numbers = {name: index for index, name in enumerate(zip(problem.jobs, problem.step_numbers))}
    names = list(zip(_as_in_book(table.required("Job", ""), problem.jobs), table.required("Step", 1)))
    has_steps = max(problem.step_numbers) > 1
    for row, (job, step) in enumerate(names):
        if (job, step) not in numbers:
            text = f"The book has no job {quoted(job)}" + (f" with a step {step}." if has_steps else ".")
            table.error("Job", row, text, "Correct it, or add it to the book.")
    operations = [numbers.get(name, 0) for name in names]
    # The running loads of a step in several are operations of their own, which come just before the rest.
    underway = [
        index for index, name in enumerate(zip(problem.jobs, problem.step_numbers)) if numbers[name] != index
    ]
    starts = table.optional("Start", 0)
    for index in underway:
        rest = numbers[problem.jobs[index], problem.step_numbers[index]]
        if rows := [row for row, operation in enumerate(operations) if operation == rest]:
            operations[min(rows, key=starts.__getitem__)] = index
    return operations


def _machines(table: Table, problem: Problem) -> list[int]:
    names = problem.machine_names
    places = {name.casefold(): index for index, name in enumerate(names)}
    machines = _as_in_book(table.required("Machine", names[0]), names)
    for row, machine in enumerate(machines):
        if machine.casefold() not in places:
            table.error(
                "Machine",
                row,
                f"The book has no machine {quoted(machine)}.",
                f"Choose {listing(names, 'or')}.",
            )
    return [places.get(machine.casefold(), 0) for machine in machines]


def _helpers(table: Table, problem: Problem, column: str) -> list[list[int]]:
    """Names are joined by commas, or by semicolons if one has a comma in it."""
    places = {name.casefold(): index for index, name in enumerate(problem.resource_names)}
    crews = []
    for row, text in enumerate(table.optional(column, "")):
        parts = [text] if text.casefold() in places else text.split(";" if ";" in text else ",")
        names = [name.strip() for name in parts if name.strip()]
        for name in [name for name in names if name.casefold() not in places]:
            said = f"The book has no {column.lower()} {quoted(name)} that a step can use."
            table.error(
                column,
                row,
                said,
                "Name those that the step asks for, as the Resources sheet does, with commas.",
            )
        crews.append([places.get(name.casefold(), 0) for name in names])
    return crews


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


def _batch_by_batch(batches: Sequence[int], places: Sequence[tuple[Exact, int]]) -> list[int]:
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
    # A column of the user's own, such as Step #, is not ours.
    ours = {
        words.key(field.name): field.name.casefold()
        for field in PLAN_COLUMNS
        if field.name not in ("Job", "Start")
    }
    places = {
        key: column
        for column, header in reversed(grid.filled(top))
        if (key := words.key(str(header))) not in ours or str(header).strip().casefold() == ours[key]
    }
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
        for header, values, _ in sheet.own_columns
        if column_named(header) == "Quantity"
    }

    def in_book(key: str, operation: int) -> list[float | None]:
        if key in own:
            value = own[key][operation]
            return list(map(rough_number, value.values.values() if isinstance(value, ByMachine) else [value]))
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


def moved_on_gantt(result: ResultBook, plan: Grid) -> Cell | None:
    """The first Start that was changed on this plan's Gantt sheet, but not on the plan sheet."""
    following = result.grids[result.grids.index(plan) + 1 :][:1]
    named = [grid for grid in result.grids if grid.name == f"{plan.name.removesuffix(' plan')} Gantt"]
    changed = [
        (cell, (name_of(cells["Job"]), cells["Start"]))
        for grid in named or following
        for cell, cells in rows_by_header(grid, "Job", "Planned start", "Start")
        if cells["Start"] != cells["Planned start"]
    ]
    rows = rows_by_header(plan, "Job", "Start") if changed else ()
    planned = {(name_of(cells["Job"]), cells["Start"]) for _, cells in rows}
    return next((cell for cell, start in changed if start not in planned), None)
