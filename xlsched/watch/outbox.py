"""The results folder: results, the index, the log, and a journal of what is done.

A journal line is added before a result is replaced and another after, so a crash at any moment costs
at most one repeated solve.
"""

import json
import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from xlsched.storage import disk, names, outputs
from xlsched.storage.outputs import Sort
from xlsched.watch.inbox import Signature
from xlsched.writer.index import Line, index_workbook
from xlsched.writer.text import printable

LONGEST_LOG = 5 * 2**20


class Record(NamedTuple):
    """A book's last result. `digest` covers its content; `options` what it was solved with."""

    signature: Signature
    digest: str
    options: str
    status: int
    lines: list[Line]


class Outbox:
    def __init__(self, folder: Path) -> None:
        self.path = folder / "results"
        self.index = self.path / "index.xlsx"
        self._journal = self.path / ".journal"
        self.records: dict[str, Record] = {}
        self._additions, self._result_names = 0, dict[str, str]()

    def load(self) -> None:
        self.records = {}
        with suppress(FileNotFoundError):
            for text in self._journal.read_bytes().splitlines():
                # A crash may have cut a line short.
                with suppress(ValueError, TypeError):
                    name, entry = json.loads(text)
                    self.records.pop(name, None)
                    if entry:
                        signature, digest, options, status, lines = entry
                        self.records[name] = Record(
                            tuple(signature), digest, options, status, [Line(*line) for line in lines]
                        )

    def tidy(self) -> None:
        """Remove what a crash has left, and shorten the journal. Only for the holder of the lock."""
        disk.clear_leftovers(self.path)
        disk.write_whole(
            self._journal, "".join(f"\n{json.dumps(entry)}" for entry in self.records.items()).encode()
        )
        self._additions = 0

    def results(self) -> set[str]:
        return set(os.listdir(self.path))  # noqa: PTH208

    def remember(self, name: str, record: Record | None) -> None:
        with self._journal.open("ab") as journal:
            journal.write(f"\n{json.dumps([name, record])}".encode())
        self.records.pop(name, None)
        self.records |= {name: record} if record else {}
        self._additions += 1
        if self._additions > 10_000 + 2 * len(self.records):
            self.tidy()

    def result_name(self, book: str) -> str:
        """Each scan asks for every book's. Only a suffix with capitals calls for a look at the folder."""
        if book not in self._result_names or not book[-5:].islower():
            self._result_names[book] = names.result_name(self.path.parent / book)
        return self._result_names[book]

    def result_of(self, book: str) -> Path:
        return self.path / self.result_name(book)

    def has_page(self, book: str) -> bool:
        return outputs.is_ours(names.page_beside(self.result_of(book)), Sort.PAGE)

    def deliver(
        self, name: str, workbook: bytes, page: bytes | None, record: Record, *, heeds_locks: bool
    ) -> Path | None:
        """Returns where the old result was kept. Raises OSError if it is open, or the disk is full."""
        if name in self.records and self.records[name].digest:
            self.remember(name, self.records[name]._replace(digest="", options=""))
        path, books = self.result_of(name), [self.path.parent / name]
        # First, since a try that fails is made again. A page never outlives the result that it shows.
        if page:
            outputs.replace(names.page_beside(path), page, Sort.PAGE, books)
        kept = outputs.replace(path, workbook, Sort.RESULT, books, heeds_locks=heeds_locks).kept
        self.remember(name, record)
        return kept

    def write_index(self) -> None:
        present, results = self.results(), {name: self.result_name(name) for name in self.records}
        books = {
            name: record.lines for name, record in sorted(self.records.items()) if results[name] in present
        }
        # Whoever has the index open wants to see it change, so its lock file is not heeded.
        outputs.replace(self.index, index_workbook(books, results), Sort.INDEX, heeds_locks=False)

    def log(self, text: str) -> None:
        path = self.path / "log.txt"
        with suppress(OSError):
            if path.exists() and path.stat().st_size > LONGEST_LOG:
                path.replace(self.path / "log.old.txt")
            with path.open("a", encoding="utf-8", errors="replace") as log:
                log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {' '.join(printable(text).split())}\n")
