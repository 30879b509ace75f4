"""What the commands do. Those that return a number return the exit status."""

import json
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from xlsched.cli.terminal import Terminal
from xlsched.model.books import BOOK_SUFFIXES, is_book
from xlsched.model.messages import XlschedError, listing, quoted
from xlsched.model.outcome import Book, Options
from xlsched.model.replanning.agenda import LAST, Wish
from xlsched.pipeline.checking import check_files
from xlsched.pipeline.solving import Run, Saved, solve_file
from xlsched.schema import KINDS, kind_named
from xlsched.storage import names, outputs
from xlsched.storage.outputs import Sort
from xlsched.storage.shelf import shelf_of
from xlsched.writer.report import report
from xlsched.writer.templates import PLANT_TEMPLATES, template


class Targets(NamedTuple):
    """The files that flags ask for."""

    output: Path | None
    json_file: str | None
    page: Path | None


class StoppedError(BaseException):
    """It passes the handlers that explain a book's failure."""


class Stopping(threading.Event):
    """While a book `is_being_read` there is nothing to finish up."""

    is_being_read = False

    def reading(self, is_on: bool) -> None:
        self.is_being_read = is_on


@contextmanager
def _interruptible() -> Iterator[Stopping]:
    """The first Ctrl-C asks to finish up; the second stops at once."""
    cancel = Stopping()

    def ask(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if cancel.is_being_read:
            raise StoppedError

    numbers = [
        number for name in ("SIGINT", "SIGTERM", "SIGBREAK") if (number := getattr(signal, name, None))
    ]
    before = {number: signal.signal(number, ask) for number in numbers}
    try:
        yield cancel
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def solve(
    books: Sequence[Path],
    targets: Targets,
    options: Options,
    *,
    quiet: bool,
    then: Callable[[Run, Saved], None] = lambda run, saved: None,
) -> int:
    """`then` hears of each result as soon as it is saved."""
    output, json_file, page = targets
    books = [path for book in books for path in _expanded(book)]
    # As after `xlsched *.xlsx` in a shell that fills in the pattern itself.
    results = {book.with_name(names.result_name(book)) for book in books if book.name}
    books = [book for book in books if book not in results]
    if output and len(books) > 1:
        raise XlschedError("-o takes one book.", "Leave it out, and each result is written beside its book.")
    if page and len(books) > 1:
        raise XlschedError(
            "--html takes one book.", 'For a page beside each result, use --set "Web page=yes".'
        )
    _refuse_targets(targets, books)
    _refuse_missing_previous(options, books, output)
    terminal, runs, status = Terminal(quiet=quiet or json_file == "-"), list[Run](), 0
    with _interruptible() as cancel:
        for book in books:
            if cancel.is_set() and runs:
                terminal.problem(f"{book} was not solved, because the run was stopped.")
                status = max(status, 1)
                continue
            try:
                with terminal.following(cancel) as observer:
                    run, saved = solve_file(
                        book, output, options, replace(observer, reading=cancel.reading), page=page
                    )
                terminal.solved(run, saved)
                then(run, saved)
                status = max(status, int(not run.is_solved))
            except StoppedError:
                terminal.problem(f"{book} was not solved, because the run was stopped.")
                run, status = Run(Book(book.name), []), max(status, 1)
            except XlschedError as error:
                run, status = Run(Book(book.name, messages=[error.message]), []), 2
                terminal.messages(run)
            runs.append(run if json_file else Run(Book(book.name), []))
        _write_json(json_file, runs, books)
    return status


def _refuse_targets(targets: Targets, inputs: Sequence[Path]) -> None:
    output, json_file, page = targets
    if output and output.suffix.lower() in {*BOOK_SUFFIXES, ".json"} - {".xlsx"}:
        raise XlschedError(
            f"The result is an .xlsx workbook, so it cannot be called {output.name}.",
            "End the name in .xlsx.",
        )
    flags = zip(("-o", "--json", "--html"), targets)
    named = [(flag, Path(target).absolute()) for flag, target in flags if target]
    for (flag, path), (other_flag, other_path) in combinations(named, 2):
        if path == other_path:
            raise XlschedError(f"{flag} and {other_flag} name the same file.", "Give each its own.")
    if json_file and json_file != "-":
        _refuse_book_name("--json", Path(json_file), Sort.JSON, "Use - or a name that ends in .json.", inputs)
    if page:
        _refuse_book_name("--html", page, Sort.PAGE, "Use a name that ends in .html.", inputs)


def _refuse_missing_previous(options: Options, books: Sequence[Path], output: Path | None) -> None:
    """A wrong flag is wrong usage, and so writes no result."""
    wish = Wish(str(options.settings.get("Previous plan") or LAST), is_option=True)
    for book in () if wish.is_last else books:
        shelf_of(book, output)(wish)


def _expanded(book: Path) -> list[Path]:
    """Windows leaves *.xlsx to the program."""
    is_pattern = any(mark in book.name for mark in "*?") and "**" not in book.name
    found = sorted(book.parent.glob(book.name)) if is_pattern else []
    return [path for path in found if is_book(path.name)] or [book]


def _refuse_book_name(flag: str, path: Path, sort: Sort, remedy: str, inputs: Sequence[Path]) -> None:
    # As in `xlsched --json a.xlsx b.xlsx`, which would overwrite a book.
    if path.name.lower().endswith(BOOK_SUFFIXES):
        raise XlschedError(f"{flag} needs a file of its own, but {path} is named like a book.", remedy)
    outputs.refuse_target(path, sort, inputs)


def _write_json(json_file: str | None, runs: Sequence[Run], books: Sequence[Path]) -> None:
    if not json_file:
        return
    text = json.dumps(report(runs)) + "\n"
    if json_file != "-":
        outputs.save(Path(json_file), text.encode(), Sort.JSON, books)
        return
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        raise XlschedError(f"The JSON cannot be written: {error.strerror or error}.") from None


def new(kind: str, output: Path | None) -> None:
    name = kind.casefold() if kind.casefold() in PLANT_TEMPLATES else kind_named(kind)
    if kind not in ("", "all") and not name:
        raise XlschedError(
            f"There is no kind {quoted(kind)}.", f"Choose {listing([*KINDS, *PLANT_TEMPLATES], 'or')}."
        )
    path = output or Path(f"{(name or 'book').replace(' ', '-')}.xlsx")
    path = path if path.suffix.lower() == ".xlsx" else path.with_name(f"{path.name}.xlsx")
    if path.exists():
        raise XlschedError(f"{path} exists already, and is left as it is.", "Choose another name with -o.")
    kinds = [kind for kind in KINDS.values() if name in (None, kind.name)]
    outputs.save(path, template(kinds) if kinds else PLANT_TEMPLATES[str(name)](), Sort.TEMPLATE)
    Terminal().say(f'Wrote {path}. Fill it in, then run: xlsched "{path}"')


def check(book: Path, result: Path, targets: Targets, *, repairs: bool) -> int:
    output, json_file, page = targets
    _refuse_targets(targets, [book, result])
    terminal = Terminal(quiet=json_file == "-")
    with _interruptible() as cancel, terminal.following(cancel) as observer:
        run, saved, _ = check_files(book, result, output, observer, repairs=repairs, page=page)
    terminal.checked(run, result, saved)
    _write_json(json_file, [run], [book, result])
    return int(not run.is_solved)


def watch(folder: Path, options: Options, cluster: str | None, *, once: bool, quiet: bool) -> int:
    from xlsched.watch import watch_folder

    terminal = Terminal(quiet=quiet)
    with _interruptible() as stop:
        return watch_folder(
            folder,
            options,
            cluster,
            once,
            stop,
            lambda text, is_problem: (terminal.problem if is_problem else terminal.say)(text),
        )
