"""What the terminal shows. Users' text is never taken for markup or control codes."""

import re
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from xlsched.model.messages import Message, counted, listing
from xlsched.model.numbers import Value
from xlsched.model.outcome import Outcome, Sheet
from xlsched.model.schedule import Score
from xlsched.model.trade_off import TradeOff
from xlsched.pipeline.solving import Observer, Run, Saved
from xlsched.writer.replanning import summary_lines
from xlsched.writer.text import printable
from xlsched.writer.verdict import status_text
from xlsched.writer.wording import figure, score_text, tally_text

STYLES = {
    "error": "bold red",
    "warning": "yellow",
    "note": "dim",
    "optimal": "green",
    "feasible": "yellow",
    "infeasible": "red",
}
MOST_MESSAGES = 10
SAFE_IN_ANY_SHELL = re.compile(r"[\w .,:/()#+'-]+")
"""Between double quotes."""
LOG_INTERVAL = 5.0
"""Seconds between lines of progress, where there is no terminal to redraw."""


class Terminal:
    def __init__(self, *, quiet: bool = False) -> None:
        self._quiet, self._announced = quiet, set[str]()
        width = None if sys.stdout and sys.stdout.isatty() else 160
        self._out, self._err = Console(highlight=False, width=width), Console(highlight=False, stderr=True)

    def say(self, text: str) -> None:
        if not self._quiet:
            self._out.print(Text(printable(text)), soft_wrap=True)

    def problem(self, text: str, style: str = "yellow") -> None:
        self._err.print(Text(printable(text), style), soft_wrap=True)

    def _announce(self, text: str) -> None:
        if text not in self._announced and not self._quiet:
            self._announced.add(text)
            self.problem(text, "dim")

    @contextmanager
    def following(self, cancel: threading.Event) -> Iterator[Observer]:
        """Shows progress on a sheet once it has taken a second."""
        sheet, figures, began, done = Sheet(""), "", time.perf_counter(), threading.Event()

        def begin(new: Sheet) -> None:
            nonlocal sheet, figures, began
            sheet, figures, began = new, "", time.perf_counter()

        def progress(objective: Value, bound: Value | None) -> None:
            nonlocal figures
            figures = f", best so far {figure(objective)}" + (
                "" if bound is None else f", lower bound {figure(bound)}"
            )

        def show() -> None:
            is_live = self._err.is_terminal
            with self._err.status("") if is_live else nullcontext() as status:
                while not done.wait(0.25 if is_live else LOG_INTERVAL):
                    # Compiling and counted work can take longer than the limit.
                    spent, limit = time.perf_counter() - began, sheet.whole_time_limit
                    seconds = f"{spent:.0f}{f' of {limit:g}' * (spent <= limit)} s"
                    line = (
                        f"{sheet.name}: {seconds}{figures}. Ctrl-C keeps the best plan."
                        if sheet.name
                        else "Reading, checking or writing"
                    )
                    if status is None:
                        self.problem(line, "")
                    else:
                        status.update(Text(printable(line)))

        timer = threading.Timer(1.0, show)
        if not self._quiet:
            timer.start()
        try:
            yield Observer(cancel, begin, lambda: begin(Sheet("")), progress, self._announce)
        finally:
            done.set()
            timer.cancel()
            if timer.is_alive():
                timer.join()

    def messages(self, run: Run, result: Path | None = None) -> None:
        """With the `result` that was checked, messages about its sheets name that file."""
        inputs = {outcome.sheet.name for outcome in run.outcomes}
        of_sheets = (each for outcome in run.outcomes for each in outcome.messages)
        messages = [
            each for each in (*of_sheets, *run.book.messages) if each.level != "note" or not self._quiet
        ]
        shown = _folded(messages)
        hidden = [each for each in run.book.for_terminal if each.level != "note" or not self._quiet]
        for message in [*shown[:MOST_MESSAGES], *_folded(hidden)[:MOST_MESSAGES]]:
            is_plan = message.sheet not in inputs and (message.sheet or "").endswith((" plan", " Gantt"))
            file = result.name if result and is_plan else run.book.name
            self.problem(f"{message.level}: {file}: {message}", STYLES[message.level])
        if more := shown[MOST_MESSAGES:]:
            self.problem(
                f"{counted(len(more), 'more message')} on the result's sheet Messages.", STYLES[more[0].level]
            )
        if flags := [
            f'--ignore "{header}"' for header in run.book.to_ignore if SAFE_IN_ANY_SHELL.fullmatch(header)
        ]:
            rest = " The others are answered on Columns." * (len(flags) < len(run.book.to_ignore))
            self.problem(f"To plan without what is in question, add: {' '.join(flags)}{rest}")

    def solved(self, run: Run, saved: Saved) -> None:
        for sheet in (outcome.sheet for outcome in run.outcomes if outcome.sheet.tally):
            self.say(f"{sheet.name}: {tally_text(sheet)}")
        self.messages(run)
        rows = [
            (
                each.sheet.kind or "",
                _goal(each),
                _score(each, each.solution.objective),
                _score(each, each.solution.bound),
                f"{each.seconds:.1f}",
                status_text(each),
            )
            for each in run.outcomes
        ]
        self._table(run, ("Problem", "Goal", "Result", "Lower bound", "Seconds", "Status"), rows)
        self._reviews(run)
        self._wrote(saved)

    def _reviews(self, run: Run) -> None:
        for outcome in run.outcomes:
            lines = summary_lines(outcome)
            for each in outcome.review.variants:
                value = each.status if each.objective is None else _score(outcome, each.objective)
                value += f", without {listing(each.left_out)}" * bool(each.left_out)
                lines.append((f"What if {each.name}" if each.name else "Base", value))
            for label, text in lines:
                self.say(f"{outcome.sheet.name}: {label}: {text}")

    def checked(self, run: Run, result: Path, saved: Saved) -> None:
        self.messages(run, result)
        rows = [
            (_score(each, each.previous), _score(each, each.solution.objective), each.solution.status)
            for each in run.outcomes
        ]
        self._table(run, ("Cost before", "Cost now", "Status"), rows)
        self._reviews(run)
        self._wrote(saved)

    def _wrote(self, saved: Saved) -> None:
        if saved.kept:
            # Also when quiet: the user may be looking for their edits.
            self.problem(f"note: The result before this one was moved to {saved.kept}", STYLES["note"])
        for path in filter(None, (saved.workbook, saved.page)):
            self.say(f"Wrote {path}")

    def _table(self, run: Run, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        table = Table("Sheet", *headers, box=None, pad_edge=False)
        for column in table.columns:
            column.overflow = "fold"
        for outcome, (*cells, status) in zip(run.outcomes, rows):
            table.add_row(
                *(Text(printable(cell)) for cell in (outcome.sheet.name, *cells)),
                Text(status, STYLES[outcome.solution.status]),
            )
        if rows and not self._quiet:
            self._out.print(table)


def _folded(messages: Sequence[Message]) -> list[Message]:
    """The worst first. The faults of one column that have the same remedy share a line."""
    groups: dict[object, list[Message]] = {}
    for each in sorted(dict.fromkeys(messages), key=lambda each: list(STYLES).index(each.level)):
        groups.setdefault(
            (each.level, each.column, each.remedy) if each.cell and each.remedy else each, []
        ).append(each)
    return [
        replace(first, remedy=f"{first.remedy} Also in {listing((each.cell for each in rest), most=4)}.")
        if rest
        else first
        for first, *rest in groups.values()
    ]


def _score(outcome: Outcome, score: Score | None) -> str:
    return "" if score is None else score_text(outcome.sheet, score)


def _goal(outcome: Outcome) -> str:
    problem = outcome.sheet.problem
    if isinstance(problem, TradeOff):
        return " / ".join(criterion.name for criterion in problem.criteria)
    return problem.goal if problem else ""
