"""One book in, one result out: read, solve, check, write."""

import io
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from xlsched import solvers
from xlsched.model.books import is_member
from xlsched.model.budget import Budget, available_cores
from xlsched.model.calendar import OutOfReachError
from xlsched.model.installation import what_is_missing
from xlsched.model.messages import Message, XlschedError
from xlsched.model.numbers import Value
from xlsched.model.outcome import FOLDER_COLUMNS, Book, Options, Outcome, Sheet
from xlsched.model.replanning.agenda import LAST, Wish
from xlsched.model.replanning.previous import PreviousPlan
from xlsched.model.replanning.review import Review
from xlsched.model.schedule import Remark, Solution
from xlsched.pipeline.comparing import compare
from xlsched.pipeline.previous import is_replanned, previous_of, refuse_rule, shown_scenario, way_on
from xlsched.pipeline.verifying import A_FAULT, verified
from xlsched.reader import read_book, read_corrections
from xlsched.reader.grids import limits
from xlsched.storage import disk, names, outputs
from xlsched.storage.answers import learn_answers
from xlsched.storage.outputs import ForeignFileError, Sort
from xlsched.storage.shelf import Shelf, shelf_of
from xlsched.writer.result import result_workbook


@dataclass(frozen=True)
class Observer:
    """Follows a run, and can cut it short."""

    cancel: threading.Event = field(default_factory=threading.Event)
    begin: Callable[[Sheet], None] = lambda sheet: None
    end: Callable[[], None] = lambda: None
    progress: Callable[[Value, Value | None], None] = lambda objective, bound: None
    announce: Callable[[str], None] = lambda text: None
    reading: Callable[[bool], None] = lambda is_on: None


class Run(NamedTuple):
    book: Book
    outcomes: Sequence[Outcome]

    @property
    def is_solved(self) -> bool:
        return bool(self.outcomes) and all(each.is_solved for each in self.outcomes)


class Saved(NamedTuple):
    workbook: Path | None
    page: Path | None = None
    kept: Path | None = None
    """Where the result before it went."""


def load(path: Path) -> bytes:
    """A folder is the zip of its books."""
    if not path.is_dir():
        return disk.load(path)
    try:
        files = _members(path)
        limits.refuse_size(sum(each.stat().st_size for each in files))
    except OSError as error:
        raise XlschedError(f"{path.name} cannot be read: {error.strerror or error}.") from None
    if not files:
        raise XlschedError(f"The folder {path.name} has no workbook or CSV file.", "Name one that has.")
    content = io.BytesIO()
    with ZipFile(content, "w") as archive:
        for file in files:
            archive.writestr(file.name, disk.load(file))
    return content.getvalue()


def _members(book: Path) -> list[Path]:
    """Of a folder."""
    return (
        sorted(each for each in book.iterdir() if is_member(each.name) and each.is_file())
        if book.is_dir()
        else []
    )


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
    path = path.resolve() if path.name in ("", "..") else path
    data, target = load(path), output or path.with_name(names.result_name(path))
    if path.name.lower() == FOLDER_COLUMNS:
        raise XlschedError(
            f"{path.name} says how the books of its folder are read. It is no book.", "Name a book."
        )
    shelf = shelf or shelf_of(path, target)
    _refuse_result(target, path, shelf)
    learnt = learn_answers(target, path.parent)
    options = with_corrections(options, path.parent)
    observer.reading(True)
    try:
        book = read(data, path.name, options)
    finally:
        observer.reading(False)
    book.messages += learnt
    pages = pages_for(target, page, is_wanted=book.wants_page)
    run = solve_book(book, options, observer, shelf)
    return run, save(run, options, target, pages, [path, *_members(path)])


def _refuse_result(target: Path, book: Path, shelf: Shelf) -> None:
    try:
        outputs.refuse_target(target, Sort.RESULT, [book])
    except ForeignFileError as error:
        if not names.history_of(target).is_dir():
            raise
        remedy = f"Rename or delete it. {way_on(shelf(Wish(LAST, is_option=True)))}"
        raise XlschedError(error.message.text, remedy) from None


def pages_for(result: Path | None, page: Path | None = None, *, is_wanted: bool = False) -> list[Path]:
    """Where the web page goes. One beside the result never stays as it is, to be taken for the new plan."""
    pages = [page] if page else []
    beside = result and names.page_beside(result)
    if beside and ((is_wanted and not page) or outputs.is_ours(beside, Sort.PAGE)):
        outputs.refuse_target(beside, Sort.PAGE)
        pages.append(beside)
    return pages


def save(
    run: Run, options: Options, target: Path | None, pages: Sequence[Path], books: Sequence[Path]
) -> Saved:
    written = target and outputs.save(target, write(run, options), Sort.RESULT, books)
    if target and written and written.path != target:
        text = f"{target.name} is open in another program, so the result was saved as {written.path.name}."
        run.book.messages.append(Message("warning", text))
    content = write_page(run) if pages else b""
    for page in pages:
        outputs.save(page, content, Sort.PAGE, books)
    return Saved(
        written.path if written else None, next(iter(pages), None), written.kept if written else None
    )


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
    if book.again:
        with explained("The materials could not be netted"):
            book = import_module("xlsched.pipeline.netting").netted(book, partial(previous_of, shelf=shelf))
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
    assert sheet.materials is None or sheet.materials.is_netted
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
            outcome.review = Review(progress=sheet.agenda.skipped if sheet.agenda else ())
        observer.end()
        _finish(outcome, observer)
    except Exception as error:
        failure = _failure(error, sheet)
        outcome = Outcome(sheet, Solution("error"), [*sheet.messages, sheet.located(failure)], budget.elapsed)
    outcome.messages += outcome.sheet.materials.messages if outcome.sheet.materials else ()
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
