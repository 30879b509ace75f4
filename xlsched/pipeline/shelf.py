"""Finds the results that a book may name as its previous plan, and keeps them from being lost."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from xlsched.model.messages import XlschedError, quoted
from xlsched.model.replanning.agenda import Wish
from xlsched.reader.files import limits
from xlsched.reader.plans.stored import Stored, stored_options
from xlsched.writer.saving import result_name


class Found(NamedTuple):
    name: str
    data: bytes


Shelf = Callable[[Wish], Sequence[Found]]
"""The files that a wish may mean, the newest first. Raises XlschedError if it names one that cannot be had."""

MOST_RESULTS = 8
"""Of one book, so many of the newest are looked at."""


def shelf_of(book: Path | None, target: Path | None) -> Shelf:
    """For a book whose result goes to `target`. Tables in Python have neither."""
    folders = list(dict.fromkeys(path.parent for path in (target, book) if path))

    def files(wish: Wish) -> list[Found]:
        if wish.is_last:
            return list(_newest(book, target)) if book and target else []
        return [_read(path := _named(wish, folders), path.name)]

    return files


def _named(wish: Wish, folders: Sequence[Path]) -> Path:
    is_bare = not re.search(r"[/\\:\0]", wish.name) and bool(wish.name.strip(". "))
    if not (is_bare or wish.is_option):
        remedy = "Enter only the file's name, and put the file beside the book. Or use --previous."
        raise XlschedError(f"Previous plan is {quoted(wish.name)}, which is a path.", remedy)
    paths = [Path(wish.name)] if wish.is_option else []
    paths += [folder / f"{wish.name}{suffix}" for suffix in ("", ".xlsx") for folder in folders if is_bare]
    for path in paths:
        with suppress(OSError, ValueError):
            if path.is_file():
                return path
    remedy = "Check the name, or enter last." if wish.is_option else "Put it beside the book, or enter last."
    raise XlschedError(f"Previous plan is {quoted(wish.name)}, but there is no such file.", remedy)


def _read(path: Path, name: str) -> Found:
    try:
        limits.refuse_size(path.stat().st_size)
        return Found(name, path.read_bytes())
    except OSError as error:
        raise XlschedError(
            f"The previous plan {name} cannot be read: {error.strerror or error}.",
            "If a program has it locked, close that.",
        ) from None


def _newest(book: Path, target: Path) -> Iterator[Found]:
    """Under the usual name or the target's. The latter may have been another book's."""
    usual = book.with_name(result_name(book))
    times = {}
    for original in dict.fromkeys((target, usual)):
        for path in _copies(original):
            with suppress(OSError):
                times[path] = path.stat().st_mtime_ns
    for path in sorted(times, key=times.__getitem__, reverse=True)[:MOST_RESULTS]:
        found = _read(path, path.name)
        stored = stored_options(found.data)
        if path.name.startswith(usual.stem) or (stored and stored.book in (None, book.name)):
            yield found


def _copies(path: Path) -> list[Path]:
    """The file itself, and its numbered copies."""
    pattern = re.compile(rf"{re.escape(path.stem)}( \(\d+\))?{re.escape(path.suffix)}", re.IGNORECASE)
    with suppress(OSError):
        return [each for each in path.parent.iterdir() if pattern.fullmatch(each.name) and each.is_file()]
    return []


def _stored_in(path: Path) -> Stored | None:
    with suppress(OSError, XlschedError):
        return stored_options(_read(path, path.name).data)
    return None


def must_be_kept(path: Path, *, is_replanned: bool) -> bool:
    """Whether a result that lacks a plan must not replace this file, which the next run needs."""
    stored = _stored_in(path)
    return bool(stored and stored.has_plans and (is_replanned or stored.is_replanned))


def spare_name(path: Path) -> Path:
    """The first numbered copy that holds no plan."""
    copies = (path.with_stem(f"{path.stem} ({number})") for number in count(2))
    return next(
        each for each in copies if not each.exists() or ((own := _stored_in(each)) and not own.has_plans)
    )
