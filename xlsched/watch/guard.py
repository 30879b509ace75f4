"""Solves a book in a child process, which is ended if it hangs or eats memory.

`guarded` is the task for any executor, so that a thread here and a Dask worker run the same code.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from xlsched.model.messages import Message
from xlsched.version import __version__
from xlsched.watch.worker import Job, Reply, refusal, send

RENEW_ABOVE = 2**30
"""Bytes. A child that has grown past this is replaced, so that memory stays flat."""

_abandoned: deque[str] = deque(maxlen=1_000)
"""The tokens of tasks whose answer nobody waits for any more."""
SLOWEST_READING = 100_000
"""Bytes a second."""


class Allowance(NamedTuple):
    """`grace` is in seconds beyond what the book's time limits explain; `memory` in bytes."""

    grace: float = 90.0
    memory: int = 4 * 2**30


class Child:
    def __init__(self) -> None:
        # The same copy of xlsched as here, however that was found; and no thread pools beside our own.
        root = str(Path(__file__).parents[2])
        code = (
            f"import sys; sys.path.insert(0, {root!r}); import xlsched; del sys.path[0]; "
            "from xlsched.watch.worker import serve; serve()"
        )
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", code, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._heard: queue.SimpleQueue[float | Reply | None] = queue.SimpleQueue()

    def _talk(self, job: Job) -> None:
        """In a thread of its own, because a pipe to a hung process blocks."""
        message = None
        with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
            send(self._process.stdin, job)  # type: ignore[arg-type]
            while not isinstance(message := pickle.load(self._process.stdout), Reply):  # type: ignore[arg-type]
                self._heard.put(message)
        self._heard.put(message if isinstance(message, Reply) else None)

    def _family(self) -> list[psutil.Process]:
        """On Windows, a virtual environment's python only starts the real one."""
        process = psutil.Process(self._process.pid)
        return [process, *(process.children() if os.name == "nt" else ())]

    @property
    def memory(self) -> int:
        with suppress(psutil.Error):
            return sum(process.memory_info().rss for process in self._family())
        return 0

    def solve(self, job: Job, allowance: Allowance, token: str) -> Reply | str | None:
        """The reply; or why it was ended; or None if it died."""
        threading.Thread(target=self._talk, args=(job,), daemon=True).start()
        # Counted in turns, so that a computer that slept is not taken for a hang.
        left = allowance.grace + len(job.data) / SLOWEST_READING
        while left > 0 and token not in _abandoned:
            try:
                message = self._heard.get(timeout=0.1)
            except queue.Empty:
                left -= 0.1
                if self.memory > min(allowance.memory, psutil.virtual_memory().total // 2):
                    return "needed more memory than one book may have"
                continue
            if not isinstance(message, float | int):
                return message
            left = allowance.grace + message
        return "did not end, long after its time limit"

    def end(self) -> None:
        with suppress(psutil.Error):
            for process in self._family() if self._process.poll() is None else ():
                process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()  # type: ignore[union-attr]


_idle: queue.LifoQueue[Child] = queue.LifoQueue()


def version() -> str:
    return __version__


def abandon(token: str) -> None:
    _abandoned.append(token)


def guarded(their_version: str, job: Job, allowance: Allowance, token: str) -> Reply | str:
    """The reply, or this copy's version if that is another."""
    if their_version != __version__:
        return __version__
    answer = None
    # A worker can be killed for reasons that are not the book's, so a death gets one more try.
    for is_retry in (False, True):
        child = (None if is_retry else _idle_child()) or Child()
        answer = child.solve(job, allowance, token)
        if isinstance(answer, Reply) and not answer.is_last and child.memory < RENEW_ABOVE:
            _idle.put(child)
        else:
            child.end()
        if answer is not None:
            break
    return answer if isinstance(answer, Reply) else failure(job, answer or "crashed the solver twice")


def failure(job: Job, cause: str) -> Reply:
    message = Message(
        "error",
        f"Solving this book {cause}, and was stopped.",
        "Save it again to retry, or plan fewer jobs at once.",
    )
    return refusal(job.name, message, job.options, status=1, may_pass=True)


def _idle_child() -> Child | None:
    with suppress(queue.Empty):
        return _idle.get_nowait()
    return None


def end_idle_children() -> None:
    while child := _idle_child():
        child.end()
