"""One book in, one result out: read, solve, check, write."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from xlsched import solvers
from xlsched.model.budget import Budget, available_cores
from xlsched.model.calendar import OutOfReachError
from xlsched.model.installation import what_is_missing
from xlsched.model.messages import Message, XlschedError
from xlsched.model.numbers import Value
from xlsched.model.outcome import FOLDER_COLUMNS, Book, Options, Outcome, Sheet
from xlsched.model.replanning.previous import PreviousPlan
from xlsched.model.schedule import Remark, Solution
from xlsched.pipeline.comparing import compare
from xlsched.pipeline.previous import is_replanned, previous_of, refuse_rule, shown_scenario
from xlsched.pipeline.shelf import Shelf, must_be_kept, shelf_of, spare_name
from xlsched.pipeline.verifying import A_FAULT, verified
from xlsched.reader import read_book, read_corrections
from xlsched.reader.files import limits
from xlsched.writer import saving
from xlsched.writer.result import result_workbook


@dataclass(frozen=True)
class Observer:
    """Follows a run, and can cut it short."""

    cancel: threading.Event = field(default_factory=threading.Event)
    begin: Callable[[Sheet], None] = lambda sheet: None
    end: Callable[[], None] = lambda: None
    progress: Callable[[Value, Value | None], None] = lambda objective, bound: None
    announce: Callable[[str], None] = lambda text: None


class Run(NamedTuple):
    book: Book
    outcomes: Sequence[Outcome]

    @property
    def is_solved(self) -> bool:
        return bool(self.outcomes) and all(each.is_solved for each in self.outcomes)

    @property
    def lacks_a_plan(self) -> bool:
        return not self.outcomes or any(
            each.solution.status in ("infeasible", "error") for each in self.outcomes
        )


class Saved(NamedTuple):
    workbook: Path | None
    page: Path | None = None


def load(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise XlschedError(
                f"{path} is a folder.",
                f"Name a workbook, or solve all in it with: xlsched watch --once {path}",
            )
        limits.refuse_size(path.stat().st_size)
        return path.read_bytes()
    except FileNotFoundError:
        raise XlschedError(
            f"There is no file {path}.", "Check the name. xlsched new writes a template."
        ) from None
    except OSError as error:
        raise XlschedError(
            f"{path} cannot be read: {error.strerror or error}.", "If a program has it locked, close that."
        ) from None


def with_corrections(options: Options, folder: Path) -> Options:
    """With those of the folder's file, if it has one."""
    path = folder / FOLDER_COLUMNS
    return replace(options, corrections=read_corrections(load(path))) if path.is_file() else options


def solve_file(
    path: Path,
    output: Path | None,
    options: Options,
    observer: Observer,
    shelf: Shelf | None = None,
    page: Path | None = None,
) -> tuple[Run, Saved]:
    """`page` is where a web page is to go, whatever the book says."""
    data, target = load(path), output or path.with_name(saving.result_name(path))
    if path.name.lower() == FOLDER_COLUMNS:
        raise XlschedError(
            f"{path.name} says how the books of its folder are read. It is no book.", "Name a book."
        )
    saving.refuse_target(target, [path])
    options = with_corrections(options, path.parent)
    run = solve_book(read(data, path.name, options), options, observer, shelf or shelf_of(path, target))
    if run.lacks_a_plan and must_be_kept(target, is_replanned=run.book.is_replanned):
        kept, target = target, spare_name(target)
        text = f"{kept.name} has the plan that the next run needs, so this result was saved as {target.name}."
        run.book.messages.append(Message("warning", text))
    saved = saving.save(target, write(run, options))
    if saved != target:
        text = (
            f"{target.name} is open in another program or read-only, so the result was saved as {saved.name}."
        )
        run.book.messages.append(Message("warning", text))
    return run, Saved(saved, save_page(run, page, saved))


def save_page(run: Run, page: Path | None, result: Path | None) -> Path | None:
    """Unless it has a place of its own, it goes beside the result; if the book asks for one."""
    beside = result and saving.page_beside(result)
    if page is None and beside and run.book.wants_page:
        page = beside
    elif page is None and beside and beside.is_file():
        text = f"{beside.name} is from an earlier run, and does not show this result."
        run.book.messages.append(Message("warning", text, "Set Web page to yes, or delete it."))
    return page and saving.save(page, write_page(run), may_rename=False)


@contextmanager
def explained(failure: str) -> Iterator[None]:
    """Whatever goes wrong with one book must not stop the next."""
    try:
        yield
    except XlschedError:
        raise
    except MemoryError:
        raise XlschedError("The book does not fit into memory.", limits.SMALLER) from None
    except Exception as error:
        if missing := what_is_missing(error):
            raise XlschedError(missing.text, missing.remedy) from error
        raise XlschedError(f"{failure} ({type(error).__name__}: {error}).", A_FAULT) from error


def read(data: bytes, name: str, options: Options) -> Book:
    with explained("The book could not be read"):
        return read_book(data, name, options)


def write(run: Run, options: Options) -> bytes:
    with explained("The result could not be written"):
        return result_workbook(*run, options)


def write_page(run: Run) -> bytes:
    with explained("The web page could not be written"):
        from xlsched.writer.web import web_page

        return web_page(*run)


def solve_book(book: Book, options: Options, observer: Observer, shelf: Shelf) -> Run:
    # All files are read first, so that one which is missing costs no time.
    previous = [previous_of(sheet, shelf) for sheet in book.sheets]
    return Run(book, [_solve_sheet(*pair, options, observer) for pair in zip(book.sheets, previous)])


def budget_for(sheet: Sheet, options: Options, observer: Observer) -> Budget:
    return Budget(
        sheet.whole_time_limit,
        sheet.seed,
        min(options.workers or available_cores(), 4 * available_cores()),
        sheet.repeatable,
        observer.cancel,
        observer.progress,
        observer.announce,
    )


def _solve_sheet(
    sheet: Sheet, previous: PreviousPlan | None, options: Options, observer: Observer
) -> Outcome:
    scenario = shown_scenario(sheet)
    refuse_rule(sheet)
    if sheet.problem is None or sheet.has_errors:
        return Outcome(
            sheet, Solution("error"), sorted(sheet.messages, key=lambda each: each.level != "error")
        )
    observer.begin(sheet)
    budget = budget_for(sheet, options, observer)
    try:
        if is_replanned(sheet, previous):
            outcome: Outcome = budget.load("xlsched.pipeline.replanning").replanned(
                sheet, previous, scenario, budget
            )
            outcome.seconds = budget.elapsed
        else:
            solution = solvers.solve(sheet.problem, budget)
            seconds, solution = budget.elapsed, verified(sheet.problem, solution)
            outcome = Outcome(
                sheet, solution, [*sheet.messages, *map(sheet.located, solution.remarks)], seconds
            )
        observer.end()
        _finish(outcome, observer)
    except Exception as error:
        failure = _failure(error, sheet)
        outcome = Outcome(sheet, Solution("error"), [*sheet.messages, sheet.located(failure)], budget.elapsed)
    if observer.cancel.is_set() and outcome.solution.status in ("feasible", "error"):
        outcome.messages.append(
            Message("warning", "The search was stopped by hand, before its time limit.", sheet=sheet.name)
        )
    return outcome


def _finish(outcome: Outcome, observer: Observer) -> None:
    """Raises if the plan has times that no date can show."""
    sheet, schedule = outcome.sheet, outcome.solution.schedule
    if schedule and sheet.clock:
        for moment in (min(schedule.starts), max(schedule.ends)):
            sheet.date_of(moment, ending=True)
    if schedule and sheet.problem and not observer.cancel.is_set():
        compare(outcome, sheet.problem, observer.announce)


def _failure(error: Exception, sheet: Sheet) -> Remark:
    if isinstance(error, OutOfReachError) and sheet.problem:
        times = sheet.problem.times
        longest = max(range(len(times)), key=times.__getitem__)
        check = f"the Time unit, and the longest time, which is {sheet.problem.length_text(times[longest])}"
        if sheet.clock and sheet.clock.hours:
            text = "The plan runs beyond the Calendar's working time, or centuries ahead."
            return Remark("error", text, f"Check the Calendar, {check}.", longest, "Time")
        return Remark("error", "The plan would end after the year 9999.", f"Check {check}.", longest, "Time")
    if isinstance(error, XlschedError):
        return Remark("error", error.message.text, error.message.remedy)
    if missing := what_is_missing(error):
        return Remark("error", missing.text, missing.remedy)
    if isinstance(error, MemoryError):
        return Remark("error", "The computer ran out of memory.", "Plan fewer jobs at once.")
    return Remark("error", f"The solver failed ({type(error).__name__}: {error}).", A_FAULT)
