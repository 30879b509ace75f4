"""What books, results and their companions are called."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import count, product
from pathlib import Path

from xlsched.model.books import BOOK_SUFFIXES

HISTORY = ".history"
SPELLINGS = tuple(
    dict.fromkeys([".xlsx", ".XLSX", *(f".{''.join(each)}" for each in product("xX", "lL", "sS", "xX"))])
)
"""Of twins, the one that comes first here gets the usual result."""


def result_name(book: Path) -> str:
    """`a.csv.xlsx` keeps its whole name, or it would share the result of `a.csv`. So does `a.XLSX` beside `a.xlsx`."""
    if book.suffix.lower() == ".zip" and not any(book.with_suffix(each).exists() for each in ("", ".xlsx")):
        return f"{book.stem}.result.xlsx"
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


def numbered(path: Path) -> Iterator[Path]:
    return (path.with_stem(f"{path.stem} ({number})") for number in count(2))


def without_number(path: Path) -> Path:
    return path.with_stem(re.sub(r"(?<=.) \(\d+\)$", "", path.stem))


def history_of(result: Path) -> Path:
    """`book.history` for `book.result.xlsx` and its numbered copies."""
    return result.with_name(without_number(result).stem.removesuffix(".result") + HISTORY)
