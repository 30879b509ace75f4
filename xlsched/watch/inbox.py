"""Notices books in a folder by comparing scans, because events are lost on shared drives."""

import io
import os
import re
import time
from pathlib import Path
from typing import NamedTuple
from zipfile import is_zipfile

from xlsched.writer.saving import BOOK_SUFFIXES

Signature = tuple[int, int, int]
"""Size, and the times of the last write and the last change."""

_RESULT = re.compile(r"\.result( \(\d+\))?\.xlsx$", re.IGNORECASE)
_HIDDEN_ON_WINDOWS = 2


class Sighting(NamedTuple):
    """`since` is when the file was first seen like this."""

    signature: Signature
    since: float

    @property
    def still(self) -> float:
        return time.monotonic() - self.since


def signature_of(status: os.stat_result) -> Signature:
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def scan(folder: Path) -> dict[str, Signature]:
    """The books, without lock files, hidden files and results."""
    books = {}
    with os.scandir(folder) as entries:
        for entry in entries:
            name = entry.name
            if (
                name.lower().endswith(BOOK_SUFFIXES)
                and name[0] not in ".~"
                and not (".res" in name.lower() and _RESULT.search(name))
            ):
                try:
                    status = entry.stat()
                except OSError:
                    continue
                if entry.is_file() and not getattr(status, "st_file_attributes", 0) & _HIDDEN_ON_WINDOWS:
                    books[name] = signature_of(status)
    return books


def is_whole(data: bytes) -> bool:
    """A copy can pause for any time. A workbook is complete when its zip directory is there."""
    if data[:2] in (b"PK", b"P"):
        return is_zipfile(io.BytesIO(data)) or data[2:4] not in (b"", b"\3", b"\3\4")
    if data.startswith(b"\xd0\xcf"):
        # The old format is made of whole sectors.
        return len(data) % 512 == 0
    return bool(data.strip(b"\0"))
