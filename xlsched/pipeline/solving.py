"""One book in, one result out: read, solve, check, write."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from xlsched import solvers
from xlsched.model.budget import Budget, available_cores
from xlsched.model.calendar import OutOfReachError
from xlsched.model.messages import Message, XlschedError
from xlsched.model.numbers import Value
from xlsched.model.outcome import FOLDER_COLUMNS, Book, Comparison, Options, Outcome, Sheet, late_jobs
from xlsched.model.problem import Problem
from xlsched.model.schedule import Remark, Score, Solution
from xlsched.reader import read_book, read_corrections
from xlsched.reader.files import limits
from xlsched.writer import saving
from xlsched.writer.result import result_workbook

COMPARING_SECONDS = 3.0
A_FAULT = "This is a fault in xlsched, not in your book. Please report it, with the book."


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
        return bool(self.outcomes) and all(
            each.solution.status in ("optimal", "feasible") for each in self.outcomes
        )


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


def solve_file(path: Path, output: Path | None, options: Options, observer: Observer) -> tuple[Run, Path]:
    """The run, and where its result was saved."""
    data, target = load(path), output or path.with_name(saving.result_name(path.name))
    if path.name.lower() == FOLDER_COLUMNS:
        raise XlschedError(
            f"{path.name} says how the books of its folder are read. It is no book.", "Name a book."
        )
    saving.refuse_target(target, [path])
    options = with_corrections(options, path.parent)
    run = solve_book(read(data, path.name, options), options, observer)
    saved = saving.save(target, write(run, options))
    if saved != target:
        text = (
            f"{target.name} is open in another program or read-only, so the result was saved as {saved.name}."
        )
        run.book.messages.append(Message("warning", text))
    return run, saved


@contextmanager
def _explained(failure: str) -> Iterator[None]:
    """Whatever goes wrong with one book must not stop the next."""
    try:
        yield
    except XlschedError:
        raise
    except MemoryError:
        raise XlschedError("The book does not fit into memory.", limits.SMALLER) from None
    except Exception as error:
        raise XlschedError(f"{failure} ({type(error).__name__}: {error}).", A_FAULT) from error


def read(data: bytes, name: str, options: Options) -> Book:
    with _explained("The book could not be read"):
        return read_book(data, name, options)


def write(run: Run, options: Options) -> bytes:
    with _explained("The result could not be written"):
        return result_workbook(*run, options)


def solve_book(book: Book, options: Options, observer: Observer) -> Run:
    return Run(book, [_solve_sheet(sheet, options, observer) for sheet in book.sheets])


def _solve_sheet(sheet: Sheet, options: Options, observer: Observer) -> Outcome:
    problem = sheet.problem
    if problem is None:
        return Outcome(sheet, Solution("error"), sheet.messages)
    observer.begin(sheet)
    workers = min(options.workers or available_cores(), 4 * available_cores())
    budget = Budget(
        sheet.time_limit,
        sheet.seed,
        workers,
        sheet.repeatable,
        observer.cancel,
        observer.progress,
        observer.announce,
    )
    comparisons = []
    try:
        solution = solvers.solve(problem, budget)
        observer.end()
        seconds, solution = budget.elapsed, _checked(problem, solution)
        if solution.schedule and sheet.clock:
            for moment in (min(solution.schedule.starts), max(solution.schedule.ends)):
                sheet.date_of(moment, ending=True)
        if solution.schedule and not observer.cancel.is_set():
            comparisons = list(_comparisons(problem))
    except Exception as error:
        seconds, solution = budget.elapsed, Solution("error", remarks=[_failure(error, sheet)])
    messages = [*sheet.messages, *(located(sheet, remark) for remark in solution.remarks)]
    if observer.cancel.is_set() and solution.status in ("feasible", "error"):
        messages.append(
            Message("warning", "The search was stopped by hand, before its time limit.", sheet=sheet.name)
        )
    return Outcome(sheet, solution, messages, seconds, comparisons)


def _failure(error: Exception, sheet: Sheet) -> Remark:
    if isinstance(error, OutOfReachError) and sheet.problem:
        times = sheet.problem.times
        longest = max(range(len(times)), key=times.__getitem__)
        check = f"the Time unit, and the longest time, which is {sheet.problem.length_text(times[longest])}"
        if sheet.clock and sheet.clock.hours:
            text = "The plan runs beyond the Calendar's working time, or centuries ahead."
            return Remark("error", text, f"Check the Calendar, {check}.", longest, "Time")
        return Remark("error", "The plan would end after the year 9999.", f"Check {check}.", longest, "Time")
    if isinstance(error, MemoryError):
        return Remark("error", "The computer ran out of memory.", "Plan fewer jobs at once.")
    return Remark("error", f"The solver failed ({type(error).__name__}: {error}).", A_FAULT)


def _checked(problem: Problem, solution: Solution) -> Solution:
    """A schedule that fails the model's own check is never shown as a plan."""
    schedule = solution.schedule
    if schedule is None:
        return solution
    faults = [remark.text for remark in problem.violations(schedule)[:3]]
    score = None if faults else problem.score(schedule)
    if score is not None and not _agree(score, solution.objective):
        faults.append(f"Its objective is {score}, not {solution.objective}.")
    elif (
        isinstance(score, Value)
        and solution.bound is not None
        and solution.bound > score
        and not _agree(score, solution.bound)
    ):
        faults.append("It beats its own lower bound.")
    if problem.as_listed and not problem.keeps_row_order(schedule):
        faults.append("It does not keep the order as listed.")
    if not problem.front_is_true(solution.front):
        faults.append("A point of its front does not have the values claimed.")
    if faults:
        return Solution(
            "error",
            remarks=[
                Remark("error", f"The plan failed its check, and is not shown. {' '.join(faults)}", A_FAULT)
            ],
        )
    bound = score if solution.status == "optimal" and isinstance(score, Value) else solution.bound
    return replace(
        solution, objective=score, bound=bound, remarks=[*solution.remarks, *problem.notes(schedule)]
    )


def _agree(score: Score, claim: Score | None) -> bool:
    """Exactly, unless a cost is not linear."""
    is_rounded = isinstance(score, float) or isinstance(claim, float)
    if is_rounded and isinstance(score, Value) and isinstance(claim, Value):
        return math.isclose(score, claim, rel_tol=1e-6, abs_tol=1e-9)
    return score == claim


def _comparisons(problem: Problem) -> Iterator[Comparison]:
    began = time.perf_counter()
    for rule, schedule in solvers.rules(problem):
        if not problem.violations(schedule):
            yield Comparison(rule, problem.score(schedule), len(late_jobs(problem, schedule)))
        if time.perf_counter() - began > COMPARING_SECONDS:
            return


def located(sheet: Sheet, remark: Remark) -> Message:
    has_cell = remark.operation is not None or remark.column != "Job"
    cell = sheet.locate(remark.column, remark.operation or 0) if has_cell else None
    return Message(remark.level, remark.text, remark.remedy, *(cell or (sheet.name, None)))
