"""Checks and re-costs plans that were edited by hand."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from xlsched.model.messages import Message, XlschedError, listing
from xlsched.model.outcome import Options, Outcome, Sheet, late_jobs
from xlsched.model.schedule import Solution, Status
from xlsched.pipeline.solving import Run, load, located, read, with_corrections
from xlsched.reader.cells.grid import Grid
from xlsched.reader.files import open_grids
from xlsched.reader.plans.edited import moved_on_gantt, read_plan
from xlsched.reader.plans.stored import Stored, stored_options


def check_files(book_path: Path, result_path: Path) -> Run:
    """Judge the plans in a result, as they now stand, against the book."""
    data, result = load(book_path), load(result_path)
    grids, stored = (
        {grid.name: grid for grid in open_grids(result, result_path.name)[0]},
        stored_options(result),
    )
    if stored is None and not any(name.endswith(" plan") for name in grids):
        raise XlschedError(
            f"{result_path} is not a result of xlsched.", "Name the book first, then its result."
        )
    book = read(
        data, book_path.name, stored.options if stored else with_corrections(Options(), book_path.parent)
    )
    if stored is None:
        book.messages.append(
            Message(
                "warning",
                "The result has lost the options stored in it, so only the book's own settings apply.",
            )
        )
    for cell in filter(
        None, (moved_on_gantt(grid) for name, grid in grids.items() if name.endswith(" Gantt"))
    ):
        text = "This Start was changed on the Gantt sheet, which is not checked."
        book.messages.append(Message("warning", text, "Make the same change on the plan sheet.", *cell))
    outcomes = []
    for sheet in book.sheets:
        name, previous = (stored or Stored(Options(), {})).plans.get(
            sheet.name, (f"{sheet.name[:26]} plan", None)
        )
        sheet.messages = [message for message in sheet.messages if message.level == "error"]
        if sheet.problem and name not in grids:
            sheet.say(
                "error",
                f"The result has no sheet {name}.",
                "Solve the book again, or give the sheet its name back.",
            )
        outcome = (
            _check_plan(sheet, grids[name])
            if not sheet.has_errors
            else Outcome(sheet, Solution("error"), sheet.messages)
        )
        outcomes.append(
            replace(outcome, previous=tuple(previous) if isinstance(previous, list) else previous)
        )
    return Run(book, outcomes)


def _check_plan(sheet: Sheet, grid: Grid) -> Outcome:
    problem, found = sheet.problem, read_plan(grid, sheet)
    if problem is None or found is None:
        return Outcome(sheet, Solution("infeasible"), sheet.messages)
    # A cell holds a date to the millisecond, and a number to fifteen digits.
    slack = problem.scale * (Fraction(1, 400) / sheet.clock.unit if sheet.clock else Fraction(1, 10**6))
    schedule, table = problem.completed(found[0], slack), found[1]
    rows = {operation: row for row, operation in enumerate(schedule.operations)}
    for remark in problem.violations(schedule, slack):
        row = (
            rows.get(-1 if remark.operation is None else remark.operation)
            if remark.row is None
            else remark.row
        )
        if row is None:
            sheet.messages.append(located(sheet, replace(remark, column="Job")))
        else:
            table.say(remark.level, remark.column, table.rows[row], remark.text, remark.remedy)
    if problem.as_listed and not sheet.has_errors and not problem.keeps_row_order(schedule, slack):
        sheet.say("warning", "The plan no longer keeps the order as listed.")
    if late := {job: delay for job, delay in late_jobs(problem, schedule).items() if delay > slack}:
        delays = (
            f"{job} by {problem.length_text(late[job])}" for job in sorted(late, key=lambda job: -late[job])
        )
        sheet.say("note", f"Late in this plan: {listing(delays)}.")
    is_whole = set(schedule.operations) == set(range(problem.size))
    status: Status = "infeasible" if sheet.has_errors else "feasible"
    return Outcome(
        sheet,
        Solution(status, schedule if rows else None, problem.score(schedule) if is_whole else None),
        sheet.messages,
    )
