"""Finds the results that a book may name as its previous plan."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from xlsched.model.messages import XlschedError, quoted
from xlsched.model.replanning.agenda import Wish
from xlsched.storage import disk, history, names

MOST_RESULTS = 24
"""Of one book, so many of the newest are looked at."""


class Found(NamedTuple):
    """A result. In the history, its name has that folder's before it."""

    name: str
    data: bytes


Shelf = Callable[[Wish], Sequence[Found]]
"""The files that a wish may mean, the newest plan first. Raises XlschedError if it names one that cannot be had."""


def shelf_of(book: Path | None, target: Path | None) -> Shelf:
    """For a book whose result goes to `target`. Tables in Python have neither."""
    results = (
        list(dict.fromkeys([target, book.with_name(names.result_name(book))])) if book and target else []
    )
    folders = [*(path.parent for path in (target, book) if path), *map(names.history_of, results)]

    def files(wish: Wish) -> list[Found]:
        if wish.is_last:
            return list(islice(_newest(book, results), MOST_RESULTS)) if book and results else []
        return [_found(_named(wish, folders))]

    return files


def _named(wish: Wish, folders: Sequence[Path]) -> Path:
    # As messages name a result in the history.
    name = re.sub(r"^[^/\\:]*\.history[/\\]", "", wish.name)
    is_bare = not re.search(r"[/\\:\0]", name) and bool(name.strip(". "))
    if not (is_bare or wish.is_option):
        remedy = "Enter only the file's name, and put the file beside the book. Or use --previous."
        raise XlschedError("Previous plan is a path.", remedy)
    paths = [Path(wish.name)] if wish.is_option else []
    paths += [folder / f"{name}{suffix}" for suffix in ("", ".xlsx") for folder in folders if is_bare]
    for path in paths:
        with suppress(OSError, ValueError):
            if path.is_file():
                return path
    remedy = (
        "Check the name and its folder, or enter last."
        if wish.is_option
        else "Put it beside the book, or enter last."
    )
    raise XlschedError(f"Previous plan is {quoted(wish.file_name)}, but there is no such file.", remedy)


def _found(path: Path) -> Found:
    is_kept = path.parent.suffix == names.HISTORY
    return Found(f"{path.parent.name}/{path.name}" if is_kept else path.name, disk.load(path))


def _newest(book: Path, results: Sequence[Path]) -> Iterator[Found]:
    """The last of the `results` has the book's usual name. Any other may have been another book's."""
    by_result = [[*copies_of(result), *history.results_in(names.history_of(result))] for result in results]
    for _, path, stored in history.newest_first({path for paths in by_result for path in paths}):
        is_the_books = path in by_result[-1] or stored is None or stored.book in (None, book.name)
        if is_the_books and (stored is None or stored.planned):
            yield _found(path)


def copies_of(path: Path) -> list[Path]:
    """The file itself, and its numbered copies."""
    pattern = re.compile(rf"{re.escape(path.stem)}( \(\d+\))?{re.escape(path.suffix)}", re.IGNORECASE)
    with suppress(OSError):
        return [each for each in path.parent.iterdir() if pattern.fullmatch(each.name) and each.is_file()]
    return []
