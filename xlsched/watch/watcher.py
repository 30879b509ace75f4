"""Takes each new or changed book from the folder to an executor, and its reply to the results."""

import hashlib
import threading
import time
import uuid
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from xlsched.model.messages import Message, XlschedError
from xlsched.model.outcome import Book, Options
from xlsched.model.replanning.agenda import Wish
from xlsched.pipeline.solving import Run, load, write_page
from xlsched.reader.grids.limits import LARGEST_FILE
from xlsched.storage import outputs
from xlsched.storage.disk import is_locked
from xlsched.storage.outputs import Sort
from xlsched.storage.shelf import Found, shelf_of
from xlsched.version import __version__
from xlsched.watch import guard, inbox
from xlsched.watch.corrections import FolderOptions
from xlsched.watch.executors import Engine, another_version
from xlsched.watch.inbox import Sighting, Signature
from xlsched.watch.outbox import Outbox, Record
from xlsched.watch.worker import Job, Reply, refusal

SCAN_SHARE = 0.012
"""The share of a core that scanning may take; a larger folder is scanned less often."""
SETTLING, TEXT_SETTLING = 0.3, 1.5
"""Seconds for which a file must stay as it is. Only a workbook shows by itself that it is complete."""
PATIENCE, PATIENCE_ONCE = 60.0, 4.0
"""Seconds after which a file that stays incomplete or locked gets a result that says so."""
MOST_UNDELIVERED = 20


class Task(NamedTuple):
    job: Job
    record: Record
    token: str
    future: Future[Reply | str]


class Answer(NamedTuple):
    """A result that is yet to be written: since when that has failed, and when to try again."""

    workbook: bytes
    page: bytes | None
    record: Record
    failing_since: float = 0.0
    next_try: float = 0.0


class Watcher:
    """A book is *waiting*, then *running*, then *answered*; a change sends it back to waiting."""

    def __init__(
        self,
        folder: Path,
        outbox: Outbox,
        options: Options,
        engine: Engine,
        once: bool,
        say: Callable[[str, bool], None],
    ):
        self._folder, self._outbox, self._engine = folder, outbox, engine
        self._once, self._say = once, say
        self._patience = PATIENCE_ONCE if once else PATIENCE
        self._given = FolderOptions(folder, options, PATIENCE_ONCE)
        self._fingerprint = self._given.fingerprint
        self._books: dict[str, Signature] = {}
        self._waiting: dict[str, Sighting] = {}
        self._running: dict[str, Task] = {}
        self._outdated: list[Task] = []
        self._answered: dict[str, Answer] = {}
        self._wake = threading.Event()
        self._next_scan = self._next_index = 0.0
        self._index_is_stale, self._done, self._unwritten, self._had_cores = True, 0, set[str](), True

    def run(self, stop: threading.Event, has_lock: Callable[[], bool]) -> int:
        """Returns the exit status. Raises OSError if the folder or the lock is lost."""
        try:
            while not stop.is_set():
                self._wake.clear()
                if time.monotonic() >= self._next_scan:
                    if not has_lock():
                        raise FileNotFoundError(2, "The results folder is gone")
                    self._scan()
                self._follow_corrections()
                self._collect()
                self._deliver()
                self._submit()
                is_busy = bool(self._waiting or self._running or self._answered)
                self._update_index(is_due=not is_busy and self._once)
                if self._once and not is_busy:
                    break
                self._wake.wait(0.1 if is_busy else 0.25)
        finally:
            for name in list(self._running):
                self._abandon(name)
        self._update_index(is_due=True)
        if self._unwritten:
            return 2
        if not self._once:
            return 0
        records = [self._outbox.records.get(name) for name in self._books]
        worst = max((record.status if record else 1 for record in records), default=1)
        return max(worst, int(stop.is_set()))

    def _scan(self) -> None:
        began = time.process_time()
        books, results = inbox.scan(self._folder), self._outbox.results()
        lost = {name for name in self._outbox.records if self._outbox.result_name(name) not in results}
        for name in lost:
            del self._outbox.records[name]
        for name, signature in books.items() if books != self._books or lost else ():
            record = self._outbox.records.get(name)
            is_known = record and (record.signature, record.options) == (signature, self._fingerprint)
            if name in lost or (signature != self._books[name] if name in self._books else not is_known):
                self._waiting[name] = Sighting(signature)
        for name in books.keys() & self._outbox.records.keys():
            if self._outbox.records[name].status or name in self._waiting:
                self._given.learn_from(self._outbox.path / self._outbox.result_name(name), self._say)
        self._index_is_stale = self._index_is_stale or "index.xlsx" not in results
        if self._once and not books:
            self._say(f"There are no books in {self._folder}.", True)
        self._books = books
        pause = min(10.0, max(0.5, (time.process_time() - began) / SCAN_SHARE))
        self._next_scan = float("inf") if self._once else time.monotonic() + pause

    def _follow_corrections(self) -> None:
        self._given.refresh()
        if not self._given.is_arriving and self._given.fingerprint != self._fingerprint:
            self._fingerprint = self._given.fingerprint
            self._waiting |= {name: Sighting(signature) for name, signature in self._books.items()}

    def _submit(self) -> None:
        if not self._waiting or self._given.is_arriving or len(self._answered) >= MOST_UNDELIVERED:
            return
        cores = self._engine.cores()
        if self._had_cores and not cores:
            self._say("The cluster has no workers. Waiting for one: dask worker ADDRESS", True)
        self._had_cores = cores > 0
        self._outdated = [task for task in self._outdated if not task.future.done()]
        free = cores - sum(
            task.job.options.workers or 1 for task in (*self._running.values(), *self._outdated)
        )
        # A changed book is looked at even when all cores are busy, to end its outdated run.
        changed = [name for name in self._running if name in self._waiting]
        for name in changed + (list(self._waiting) if free > 0 else []):
            is_due = name in self._waiting and (free > 0 or name in self._running)
            if not (found := self._take(name) if is_due else None):
                continue
            if free > 0:
                free -= self._start(name, *found, free)
            else:
                # It has come to rest already, so it is taken as soon as a core is free.
                self._waiting[name] = Sighting(found[1].signature, time.monotonic() - self._patience)

    def _start(self, name: str, data: bytes, record: Record, free: int) -> int:
        """Returns how many of the free cores the book got."""
        # While watching, one core stays free for the next book that arrives.
        share = max(1, min(self._engine.widest, (free - (not self._once)) // (len(self._waiting) + 1)))
        options = replace(self._given.options, workers=share, today=date.today())
        self._send(Job(name, data, options, has_page=self._outbox.has_page(name)), record)
        return share

    def _send(self, job: Job, record: Record) -> None:
        token = uuid.uuid4().hex
        future = self._engine.executor.submit(guard.guarded, __version__, job, guard.Allowance(), token)
        future.add_done_callback(lambda _: self._wake.set())
        self._running[job.name] = Task(job, record, token, future)

    def _previous_results(self, name: str, wishes: Sequence[Wish]) -> dict[Wish, Sequence[Found] | Message]:
        shelf = shelf_of(self._folder / name, self._outbox.result_of(name))
        files: dict[Wish, Sequence[Found] | Message] = {}
        for wish in wishes:
            try:
                files[wish] = shelf(wish)
            except XlschedError as error:
                files[wish] = error.message
        return files

    def _take(self, name: str) -> tuple[bytes, Record] | None:
        """The book's content, if it has come to rest and needs solving."""
        sighting, path = self._waiting[name], self._folder / name
        is_text = name.lower().endswith((".csv", ".tsv", ".xls")) and not self._once
        if sighting.still < (TEXT_SETTLING if is_text else SETTLING) or time.monotonic() < sighting.next_look:
            return None
        data, trouble, sighting.next_look = b"", None, time.monotonic() + 1
        if self._is_in_the_way(name):
            return None
        try:
            data = load(path)
        except XlschedError as error:
            trouble = error.message
        try:
            signature = inbox.signature_of(path.stat())
        except OSError:
            del self._waiting[name]
            self._books.pop(name, None)
            return None
        # `_books` is left alone: on Windows a scan may lag behind the file, and is compared only with scans.
        if signature != sighting.signature:
            self._waiting[name] = Sighting(signature)
            return None
        is_held = trouble is not None and signature[0] <= LARGEST_FILE
        if (is_held or not (trouble or inbox.is_whole(data))) and (
            sighting.is_reported or sighting.still < self._patience
        ):
            return None
        # A lock can be lifted without a change to the file, so a locked book stays on the list.
        sighting.is_reported = True
        if self._once or not is_held:
            del self._waiting[name]
        record = Record(signature, hashlib.sha256(data).hexdigest(), self._fingerprint, 1, [])
        return self._if_new(name, data, record, trouble or self._given.trouble)

    def _is_in_the_way(self, name: str) -> bool:
        """Whether a file that must not be replaced has the name of the book's result. The book then waits."""
        result = self._outbox.result_of(name)
        if not outputs.is_foreign(result, Sort.RESULT) or is_locked(result):
            self._unwritten.discard(name)
            return False
        if name not in self._unwritten:
            self._unwritten.add(name)
            self._say(f"{name} is not solved. {outputs.ForeignFileError(result, Sort.RESULT)}", True)
        if self._once:
            del self._waiting[name]
        return True

    def _if_new(
        self, name: str, data: bytes, record: Record, trouble: Message | None
    ) -> tuple[bytes, Record] | None:
        running = self._running[name].record if name in self._running else None
        if running and (running.digest, running.options) == (record.digest, record.options):
            self._running[name] = self._running[name]._replace(record=record)
            return None
        self._abandon(name)
        self._answered.pop(name, None)
        known = self._outbox.records.get(name)
        if trouble:
            self._answer(name, refusal(name, trouble, self._given.options, may_pass=True), record)
        elif known and (known.digest, known.options) == (record.digest, record.options):
            with suppress(OSError):
                self._outbox.remember(name, known._replace(signature=record.signature))
        else:
            return data, record
        return None

    def _abandon(self, name: str) -> None:
        if task := self._running.pop(name, None):
            self._engine.abandon(task.token)
            self._outdated.append(task)

    def _collect(self) -> None:
        for name, task in [pair for pair in self._running.items() if pair[1].future.done()]:
            del self._running[name]
            try:
                reply = task.future.result()
            except CancelledError:
                self._waiting[name] = Sighting(task.record.signature)
                continue
            except ImportError as error:
                raise another_version("A worker", error) from None
            except Exception as error:
                reply = guard.failure(task.job, f"lost its worker ({type(error).__name__})")
            if isinstance(reply, str):
                raise another_version("A worker", reply)
            if reply.wishes:
                self._send(
                    task.job._replace(previous=self._previous_results(name, reply.wishes)), task.record
                )
            else:
                self._answer(name, reply, task.record)

    def _answer(self, name: str, reply: Reply, record: Record) -> None:
        record = record._replace(
            status=reply.status, lines=reply.lines, options="" if reply.may_pass else record.options
        )
        page = reply.page
        if page is None and self._outbox.has_page(name):
            # The book was refused, and its page is to say so too.
            troubles = [Message("error", line.trouble or "") for line in reply.lines]
            page = write_page(Run(Book(name, messages=troubles), []))
        self._answered[name] = Answer(reply.workbook, page, record)

    def _deliver(self) -> None:
        now = time.monotonic()
        for name, answer in [pair for pair in self._answered.items() if pair[1].next_try <= now]:
            record, since = answer.record, answer.failing_since
            result = self._outbox.result_of(name)
            # A lock file may have been left by a crash. If not, the open result lives on as the copy.
            has_waited = bool(since) and now - since > self._patience
            is_forced = has_waited and is_locked(result)
            try:
                kept = self._outbox.deliver(
                    name, answer.workbook, answer.page, record, heeds_locks=not is_forced
                )
            except OSError as error:
                if not since:
                    self._say(
                        f"{result.name} cannot be written: {error.strerror}. It will be tried again.",
                        True,
                    )
                self._answered[name] = answer._replace(failing_since=since or now, next_try=now + 1)
                if not (self._once and has_waited):
                    continue
                self._unwritten.add(name)
            else:
                if kept:
                    why = "still has a lock file, so it" if is_forced else "was not to be lost, so it"
                    self._say(
                        f"The old {result.name} {why} was moved to {kept.parent.name}/{kept.name}.", is_forced
                    )
                self._done, self._index_is_stale = self._done + 1, True
                left = len(self._waiting) + len(self._running) + len(self._answered) - 1
                count = f"[{self._done}/{self._done + left}] " * self._once
                self._say(f"{count}{name}: {'; '.join(map(str, record.lines))}", record.status > 0)
            del self._answered[name]

    def _update_index(self, *, is_due: bool) -> None:
        began = time.monotonic()
        if self._index_is_stale and (is_due or began >= self._next_index):
            try:
                self._outbox.write_index()
                self._index_is_stale = False
            except OSError as error:
                if is_due:
                    self._say(f"index.xlsx cannot be written: {error.strerror}.", True)
            self._next_index = time.monotonic() + max(1.0, 30 * (time.monotonic() - began))
