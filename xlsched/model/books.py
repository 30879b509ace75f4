"""Which files are books, by their names."""

import re
from functools import lru_cache

from xlsched.model.outcome import FOLDER_COLUMNS

TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv")
BOOK_SUFFIXES = (*TABLE_SUFFIXES, ".zip")

_NO_BOOK = re.compile(r"^[.~]|\.result( \(\d+\))?\.xlsx$", re.IGNORECASE)


@lru_cache(maxsize=50_000)
def is_book(name: str) -> bool:
    """Not a lock file, a hidden file, a result, or the folder's corrections."""
    return (
        name.lower().endswith(BOOK_SUFFIXES) and not _NO_BOOK.search(name) and name.lower() != FOLDER_COLUMNS
    )


def is_member(name: str) -> bool:
    """Of a folder or a zip that is one book. That may have corrections of its own."""
    return (is_book(name) and name.lower().endswith(TABLE_SUFFIXES)) or name.lower() == FOLDER_COLUMNS
