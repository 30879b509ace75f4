"""What the portable folder's launchers run. Their window closes as they end, so they wait when it must be read."""

import sys
from pathlib import Path
from typing import NoReturn

from xlsched.cli import leave, prepare, reported, wait_for_enter
from xlsched.model.messages import XlschedError


def plan() -> NoReturn:
    """Solves the books that were dropped, or else chosen, and opens their results."""
    prepare()
    _leave(reported(lambda: _plan(list(map(Path, sys.argv[1:])))))


def watch() -> NoReturn:
    prepare()
    _leave(reported(lambda: _watch(list(map(Path, sys.argv[1:])))))


def _leave(status: int) -> NoReturn:
    if status:
        wait_for_enter()
    leave(status)


def _plan(books: list[Path]) -> int:
    print("Starting xlsched. This window closes by itself if all goes well.", flush=True)
    from xlsched.cli import commands, shell
    from xlsched.model.outcome import Options
    from xlsched.pipeline.solving import Run, Saved

    books = books or shell.chosen_books()
    unopened = []

    def show(run: Run, saved: Saved) -> None:
        # A result without a plan or a question says only what this window does.
        has_questions = any(row.question for row in run.book.columns)
        if not (saved.workbook and (has_questions or any(each.solution.schedule for each in run.outcomes))):
            return
        try:
            shell.open_file(saved.workbook)
        except OSError as error:
            unopened.append(f"{saved.workbook} is ready, but could not be opened: {error.strerror or error}")

    status = commands.solve(books, commands.Targets(None, None, None), Options(), quiet=False, then=show)
    for text in unopened:
        print(text, file=sys.stderr)
    return status or int(bool(unopened))


def _watch(dropped: list[Path]) -> int:
    from xlsched.cli import commands, shell
    from xlsched.model.outcome import Options

    if len(dropped) > 1 or any(path.is_file() for path in dropped):
        raise XlschedError("Watch folder takes one folder.", "Drop that folder on it, or drop books on Plan.")
    folder = dropped[0] if dropped else shell.chosen_folder()
    return commands.watch(folder, Options(), None, once=False, quiet=False) if folder else 0
