"""Checks and re-costs plans that were edited by hand; and repairs them, if that is asked for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.job_shop.demands import real_rows, with_deliveries, without_demands
from xlsched.model.measures import late_jobs
from xlsched.model.messages import Message, counted, listing
from xlsched.model.numbers import Exact
from xlsched.model.outcome import Options, Outcome, Sheet
from xlsched.model.problem import Problem
from xlsched.model.replanning.previous import PreviousPlan
from xlsched.model.replanning.review import Review
from xlsched.model.schedule import Schedule, Solution, Status
from xlsched.pipeline.previous import is_replanned, shown_scenario
from xlsched.pipeline.solving import (
    Observer,
    Run,
    Saved,
    budget_for,
    explained,
    load,
    pages_for,
    read,
    save,
    with_corrections,
)
from xlsched.pipeline.verifying import verified
from xlsched.reader.plans.edited import doubt_ends, edited_rows, moved_on_gantt, read_plan
from xlsched.reader.plans.previous import previous_plans
from xlsched.reader.plans.result import ResultBook
from xlsched.reader.plans.stored import Memory, Stored
from xlsched.reader.values.grid import Grid
from xlsched.storage import outputs
from xlsched.storage.outputs import Sort

NO_STEPS = Solution("feasible", Schedule((), (), (), machines=()))


def check_files(
    book_path: Path,
    result_path: Path,
    output: Path | None,
    observer: Observer,
    *,
    repairs: bool = False,
    page: Path | None = None,
) -> tuple[Run, Saved, Options]:
    """Judge the plans in a result, as they now stand, against the book. It saves only what is asked for.

    The options are those that the result was made with.
    """
    data, content = load(book_path), load(result_path)
    if output:
        outputs.refuse_target(output, Sort.RESULT, [book_path, result_path])
    result = ResultBook(content, result_path.name)
    options = result.stored.options if result.stored else with_corrections(Options(), book_path.parent)
    book = read(data, book_path.name, options)
    pages = pages_for(output, page, is_wanted=book.wants_page)
    book.messages += _doubts(result.stored)
    with explained("The plans could not be checked"):
        plans = previous_plans(result) if result.progress or result.memories or result.movements else ()
        if book.again:
            from xlsched.pipeline.netting import netted

            book = netted(book, lambda sheet: _plan_of(sheet, plans), has_time_passed=False)
        outcomes = [
            _check_sheet(sheet, result, plans, budget_for(sheet, options, observer), repairs=repairs)
            for sheet in book.sheets
        ]
    if not output and any(outcome.review.changes for outcome in outcomes):
        book.messages.append(Message("warning", "The repaired plan was not saved.", "Add -o FILE."))
    run = Run(book, outcomes)
    return run, save(run, options, output, pages, [book_path, result_path]), options


def _doubts(stored: Stored | None) -> Iterator[Message]:
    """What the user may take to be checked, but is not."""
    if stored is None:
        text = "The result has lost the options stored in it, so only the book's own settings apply."
        yield Message("warning", text)
    elif stored.functions:
        text = f"The function for {listing(stored.functions)} could not be stored, so the cost now is without it."
        yield Message("warning", text, "It cannot be compared with the cost before.")


def _check_sheet(
    sheet: Sheet, result: ResultBook, plans: Sequence[PreviousPlan], budget: Budget, *, repairs: bool
) -> Outcome:
    grid = result.plans.get(sheet.name)
    recorded = result.stored.plans if result.stored else {}
    before = recorded[sheet.name][1] if sheet.name in recorded else None
    scenario = shown_scenario(sheet)
    sheet, review = _as_it_was_planned(sheet.scenarios[scenario] if scenario else sheet, plans, budget)
    sheet.messages = [message for message in sheet.messages if message.level == "error"]
    review.scenario = scenario
    if sheet.problem and not sheet.problem.size:
        return Outcome(sheet, Solution("feasible", objective=0), sheet.messages, review=review)
    shop = sheet.problem
    if isinstance(shop, JobShop) and shop.operations[0].is_demand:
        return replace(_with_demands(Outcome(sheet, NO_STEPS, sheet.messages), shop, plans), review=review)
    if sheet.problem and grid is None:
        sheet.say("error", f"The result has no plan sheet for {sheet.name}.", "Solve the book again.")
    if grid and (cell := moved_on_gantt(result, grid)):
        text = "This Start was changed on the Gantt sheet alone, which is only a picture of the plan."
        sheet.say("error", text, f"Make the change on the sheet {grid.name}, in the column Start.", cell)
    if sheet.has_errors or grid is None:
        outcome = Outcome(sheet, Solution("error"), sheet.messages)
    elif isinstance(shop, JobShop) and shop.has_demands:
        of_steps = _check_plan(
            replace(sheet, problem=without_demands(shop)), grid, result.memory_of(sheet.name)
        )
        outcome = _with_demands(replace(of_steps, sheet=sheet), shop, plans)
    else:
        outcome = _check_plan(sheet, grid, result.memory_of(sheet.name))
    if shop and outcome.solution.schedule:
        _tell_late_jobs(sheet, outcome.solution.schedule, _slack_of(sheet, shop))
    outcome = replace(outcome, previous=tuple(before) if isinstance(before, list) else before, review=review)
    return (
        _repaired(outcome, result.name, budget)
        if repairs and outcome.solution.status == "infeasible"
        else outcome
    )


def _plan_of(sheet: Sheet, plans: Sequence[PreviousPlan]) -> PreviousPlan | None:
    return next((each for each in plans if each.sheet == sheet.name), None)


def _as_it_was_planned(sheet: Sheet, plans: Sequence[PreviousPlan], budget: Budget) -> tuple[Sheet, Review]:
    """With the progress that the result lists. No time has passed since, and a hand may move frozen work."""
    plan = _plan_of(sheet, plans)
    if not (plan and sheet.agenda and sheet.problem):
        return sheet, Review()
    if not (plan.entries or plan.set_ups or is_replanned(sheet, None)):
        return sheet, Review()
    from xlsched.replanning.case import case_of

    case = case_of(
        replace(sheet, agenda=replace(sheet.agenda, is_as_planned=False, frozen_until=None)), plan, budget
    )
    return case.sheet, case.review


def _with_demands(outcome: Outcome, shop: JobShop, plans: Sequence[PreviousPlan]) -> Outcome:
    """Of a checked plan of the real steps. The demands are served in the turns that they had, as soon as they can be."""
    from xlsched.replanning.matching import Converter
    from xlsched.replanning.stock import deliveries_of

    sheet, steps, plan = outcome.sheet, outcome.solution.schedule, _plan_of(outcome.sheet, plans)
    if steps is None:
        return outcome
    slack = _slack_of(sheet, shop)
    schedule = with_deliveries(
        shop, steps, deliveries_of(plan, Converter(sheet, shop, plan).ticks) if plan else {}, slack
    )
    is_whole = len(set(schedule.operations)) == shop.size
    if not sheet.has_errors:
        sheet.messages += map(sheet.located, shop.violations(schedule, slack))
    status: Status = "infeasible" if sheet.has_errors else "feasible"
    return replace(outcome, solution=Solution(status, schedule, shop.score(schedule) if is_whole else None))


def _slack_of(sheet: Sheet, problem: Problem) -> Exact:
    """A cell holds a date to the millisecond, and a number to fifteen digits."""
    return problem.scale * (Fraction(1, 400) / sheet.clock.unit if sheet.clock else Fraction(1, 10**6))


def _check_plan(sheet: Sheet, grid: Grid, memory: Memory) -> Outcome:
    problem, found = sheet.problem, read_plan(grid, sheet)
    if problem is None or found is None:
        return Outcome(sheet, Solution("infeasible"), sheet.messages)
    slack = _slack_of(sheet, problem)
    schedule, table = problem.completed(found[0], slack), found[1]
    rows = {operation: row for row, operation in enumerate(schedule.operations)}
    clashes: dict[int, str] = {}
    for remark in problem.violations(schedule, slack):
        row = (
            rows.get(-1 if remark.operation is None else remark.operation)
            if remark.row is None
            else remark.row
        )
        if row is None:
            sheet.messages.append(sheet.located(replace(remark, column="Job")))
        else:
            table.say(remark.level, remark.column, table.rows[row], remark.text, remark.remedy)
            clashes[row] = f"{clashes.get(row, '')} {remark.text}".strip()
    if problem.as_listed and not sheet.has_errors and not problem.keeps_row_order(schedule, slack):
        sheet.say("warning", "The plan no longer keeps the order as listed.")
    if not sheet.has_errors and not schedule.batches:
        doubt_ends(grid, table, schedule, memory)
    is_whole = set(schedule.operations) == set(range(problem.size))
    status: Status = "infeasible" if sheet.has_errors else "feasible"
    solution = Solution(status, schedule if rows else None, problem.score(schedule) if is_whole else None)
    edited = edited_rows(grid, table, schedule, memory) if sheet.has_errors and rows else set()
    return Outcome(sheet, solution, sheet.messages, clashes=clashes, edited=edited)


def _tell_late_jobs(sheet: Sheet, schedule: Schedule, slack: Exact = 0) -> None:
    problem = sheet.problem
    assert problem
    if late := {job: delay for job, delay in late_jobs(problem, schedule).items() if delay > slack}:
        delays = (
            f"{job} by {problem.length_text(late[job])}" for job in sorted(late, key=lambda job: -late[job])
        )
        sheet.say("note", f"Late in this plan: {listing(delays)}.")


def _repaired(outcome: Outcome, file: str, budget: Budget) -> Outcome:
    sheet, broken = outcome.sheet, outcome.solution.schedule
    if broken is None:
        return outcome
    if not isinstance(sheet.problem, JobShop):
        sheet.say(
            "warning", "The plan was not repaired: --repair serves job shops, and ovens that have dates."
        )
        return outcome
    rows = real_rows(sheet.problem, broken)
    mended, solution, changes = budget.load("xlsched.replanning.repair").repair(
        sheet, file, broken, {rows[row] for row in outcome.edited}, budget
    )
    solution = verified(mended.problem, solution)
    if solution.schedule is None:
        sheet.messages += map(sheet.located, solution.remarks)
        sheet.say(
            "error",
            "The plan could not be repaired with the edited rows where they are.",
            "Move one of them.",
        )
        return outcome
    errors = (each for each in sheet.messages if each.level == "error")
    mended.messages = [
        replace(each, level="note", text=f"Repaired: {each.text}", remedy="") for each in errors
    ]
    stayed, moved = counted(len(outcome.edited), "edited row"), counted(len(changes.steps), "step")
    mended.say("note", f"{stayed} stayed in place, and {moved} moved or changed turn.")
    _tell_late_jobs(mended, solution.schedule)
    asking = sheet.agenda.quotes if sheet.agenda else ()
    if broken_promises := [move.job for move in changes.orders if move.job in asking and move.shift > 0]:
        text = f"The repair ends {listing(broken_promises)} later than was quoted."
        mended.say(
            "warning", text, "If that date was promised, enter it as a Hard deadline and repair again."
        )
    review = replace(outcome.review, changes=changes)
    return Outcome(
        mended, solution, mended.messages, budget.elapsed, previous=outcome.previous, review=review
    )
