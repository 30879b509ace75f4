"""Files are written whole or not at all."""

import errno
import os
import re
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from itertools import count, product
from pathlib import Path

from xlsched.model.messages import XlschedError
from xlsched.model.outcome import FOLDER_COLUMNS

BOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv")
TEMPORARY = ".xlsched-*.tmp"
PAUSES = (0.02, 0.1, 0.4)
OLDEST_LOCK = 24 * 3600
"""Seconds. An older lock file was left by a crash."""
SPELLINGS = tuple(
    dict.fromkeys([".xlsx", ".XLSX", *(f".{''.join(each)}" for each in product("xX", "lL", "sS", "xX"))])
)
"""Of twins, the one that comes first here gets the usual result."""

_NO_BOOK = re.compile(r"^[.~]|\.result( \(\d+\))?\.xlsx$", re.IGNORECASE)


@lru_cache(maxsize=50_000)
def is_book(name: str) -> bool:
    """Not a lock file, a hidden file, a result, or the folder's corrections."""
    return (
        name.lower().endswith(BOOK_SUFFIXES) and not _NO_BOOK.search(name) and name.lower() != FOLDER_COLUMNS
    )


def result_name(book: Path) -> str:
    """`a.csv.xlsx` keeps its whole name, or it would share the result of `a.csv`. So does `a.XLSX` beside `a.xlsx`."""
    stem, suffix = book.name[:-5], book.name[-5:]
    is_plain = suffix.lower() == ".xlsx" and not stem.lower().endswith(BOOK_SUFFIXES)
    rivals = SPELLINGS[: SPELLINGS.index(suffix)] if is_plain and suffix in SPELLINGS else ()
    has_twin = any(_is_another(book.with_name(stem + rival), book) for rival in rivals)
    return f"{stem if is_plain and not has_twin else book.name}.result.xlsx"


def _is_another(path: Path, other: Path) -> bool:
    """Where case does not count, both names are one file."""
    with suppress(OSError):
        return path.exists() and not is_same_file(path, other)
    return False


def is_same_file(path: Path, other: Path) -> bool:
    """Both must exist. Some network and cloud drives give every file the id 0, so there the names decide."""
    if path.stat().st_ino and other.stat().st_ino:
        return path.samefile(other)
    return os.path.normcase(path.resolve()) == os.path.normcase(other.resolve())


def page_beside(result: Path) -> Path:
    return (
        result.with_suffix(".html")
        if result.suffix.lower() == ".xlsx"
        else result.with_name(f"{result.name}.html")
    )


def is_locked(path: Path) -> bool:
    """Only Windows refuses to replace an open file. Elsewhere, the program's lock file tells."""
    for name in () if os.name == "nt" else (f"~${path.name}", f".~lock.{path.name}#"):
        with suppress(OSError):
            if time.time() - path.with_name(name).stat().st_mtime < OLDEST_LOCK:
                return path.exists()
    return False


def replace(path: Path, data: bytes, *, old_to: Path | None = None, heeds_locks: bool = True) -> None:
    """Raises OSError; PermissionError if the file is open in Excel or LibreOffice.

    The old file moves to `old_to`, but only once the new one is whole.
    """
    if heeds_locks and is_locked(path):
        raise PermissionError(errno.EACCES, "It is open in another program", str(path))
    temporary = path.with_name(TEMPORARY.replace("*", uuid.uuid4().hex[:12]))
    try:
        with temporary.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if old_to:
            path.replace(old_to)
        # On Windows a virus scanner may hold either file for a moment.
        for pause in PAUSES:
            with suppress(PermissionError):
                temporary.replace(path)
                return
            time.sleep(pause)
        temporary.replace(path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def save(path: Path, data: bytes, *, may_rename: bool = True) -> Path:
    """Where it was saved: under another name if the file of this one is open."""
    for number in count(1):
        target = path if number == 1 else path.with_stem(f"{path.stem} ({number})")
        try:
            replace(target, data)
            break
        except OSError as error:
            if not (may_rename and isinstance(error, PermissionError) and os.path.isfile(target)):  # noqa: PTH113
                raise cannot_write(path, error) from None
    return target


def refuse_target(path: Path, inputs: Iterable[Path]) -> None:
    """Before any time is spent on solving."""
    try:
        if path.exists() and any(each.exists() and is_same_file(path, each) for each in inputs):
            raise XlschedError(f"{path} is an input, and inputs are never changed.", "Choose another name.")
        if path.is_dir() or not path.parent.is_dir():
            raise OSError(errno.ENOENT, "It is a folder" if path.is_dir() else "There is no such folder")
    except OSError as error:
        raise cannot_write(path, error) from None


def cannot_write(path: Path, error: OSError) -> XlschedError:
    remedy = (
        "Free some space."
        if error.errno == errno.ENOSPC
        else "Choose a folder that you can write to, with -o."
    )
    return XlschedError(f"{path} cannot be written: {error.strerror or error}.", remedy)
