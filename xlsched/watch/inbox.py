"""Notices books in a folder by comparing scans, because events are lost on shared drives."""

import io
import os
import time
from dataclasses import dataclass, field
from pathlib import Path
from zipfile import is_zipfile

from xlsched.model.books import is_book

Signature = tuple[int, int, int]
"""Size, and the times of the last write and the last change."""

_HIDDEN_ON_WINDOWS = 2


@dataclass
class Sighting:
    """A book that is yet to be taken. `since` is when it was first seen like this."""

    signature: Signature
    since: float = field(default_factory=time.monotonic)
    next_look: float = 0.0
    is_reported: bool = False

    @property
    def still(self) -> float:
        return time.monotonic() - self.since


def signature_of(status: os.stat_result) -> Signature:
    """On Windows the third would be the time of creation, which a scan may not even report."""
    return status.st_size, status.st_mtime_ns, 0 if os.name == "nt" else status.st_ctime_ns


def scan(folder: Path) -> dict[str, Signature]:
    """The books, without lock files, hidden files and results."""
    books = {}
    with os.scandir(folder) as entries:
        for entry in entries:
            if is_book(name := entry.name):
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
