"""A process that solves one book after another: bytes in, bytes out. It touches no folder."""

import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from typing import BinaryIO, NamedTuple

from xlsched.model.budget import has_leftover_work
from xlsched.model.messages import Message, XlschedError
from xlsched.model.outcome import Book, Options, Sheet
from xlsched.model.replanning.agenda import Wish
from xlsched.pipeline.solving import Observer, read, solve_book, write, write_page
from xlsched.pipeline.verifying import A_FAULT
from xlsched.storage.shelf import Found
from xlsched.writer.index import Line, lines_of
from xlsched.writer.result import result_workbook

OVERRUN, COUNTED_OVERRUN = 1.2, 10
"""The time that a sheet may take, as a multiple of its limit. A repeatable search does not go by the clock."""
OPERATION_COST = 1e-3
"""Seconds that are allowed for each operation, to check it and again to write it."""


class Job(NamedTuple):
    name: str
    data: bytes
    options: Options
    previous: Mapping[Wish, Sequence[Found] | Message] = {}
    """The files that its sheets ask for, or why they cannot be had."""
    has_page: bool = False
    """Its old result has a web page, which must not outlive it."""


class Reply(NamedTuple):
    """`status` is what the command line would exit with.

    `may_pass`: the same book might do better another time. `is_last`: this process must not be used again.
    If it has `wishes`, it is no answer yet: the job is to be sent again with those files.
    """

    workbook: bytes
    lines: list[Line]
    status: int
    may_pass: bool = False
    is_last: bool = False
    wishes: Sequence[Wish] = ()
    page: bytes | None = None


def refusal(
    name: str, message: Message, options: Options, *, status: int = 2, may_pass: bool = False
) -> Reply:
    book = Book(name, messages=[message])
    return Reply(result_workbook(book, [], options), lines_of(book, []), status, may_pass)


def solve(job: Job, expect: Callable[[float], None]) -> Reply:
    """`expect` is told how many seconds the next stretch of work should take."""

    def begin(sheet: Sheet) -> None:
        factor = COUNTED_OVERRUN if sheet.repeatable else OVERRUN
        expect(
            factor * sheet.whole_time_limit + OPERATION_COST * (sheet.problem.size if sheet.problem else 0)
        )

    def shelf(wish: Wish) -> Sequence[Found]:
        if isinstance(files := job.previous[wish], Message):
            raise XlschedError(files.text, files.remedy)
        return files

    try:
        book = read(job.data, job.name, job.options)
        if wishes := {sheet.previous for sheet in book.sheets if sheet.previous} - set(job.previous):
            return Reply(b"", [], 1, wishes=sorted(wishes))
        run = solve_book(book, job.options, Observer(begin=begin), shelf)
        expect(
            sum(
                OPERATION_COST * len(each.solution.schedule.ends)
                for each in run.outcomes
                if each.solution.schedule
            )
        )
        return Reply(
            write(run, job.options),
            lines_of(*run),
            int(not run.is_solved),
            is_last=has_leftover_work(),
            page=write_page(run) if book.wants_page or job.has_page else None,
        )
    except XlschedError as error:
        # A fault of ours may be gone after an upgrade.
        return refusal(job.name, error.message, job.options, may_pass=error.message.remedy == A_FAULT)


def send(pipe: BinaryIO, message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def serve() -> None:
    """Jobs come on standard input; expectations and replies go to standard output."""
    import psutil

    def leave_with(parent: psutil.Process) -> None:
        try:
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(1)
        finally:
            os._exit(1)

    threading.Thread(target=leave_with, args=(psutil.Process(int(sys.argv[1])),), daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A solver library may print, and that must not get into the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        send(replies, solve(pickle.load(sys.stdin.buffer), lambda seconds: send(replies, seconds)))
