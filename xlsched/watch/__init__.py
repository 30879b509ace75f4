"""The drop folder: every book that is saved into it gets a result, whatever goes wrong meanwhile."""

import json
import threading
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock, Timeout

from xlsched.model.budget import available_cores
from xlsched.model.messages import XlschedError
from xlsched.model.outcome import Options
from xlsched.storage import outputs
from xlsched.watch import executors, inbox
from xlsched.watch.corrections import FolderOptions
from xlsched.watch.outbox import Outbox
from xlsched.watch.watcher import Watcher

RETRY_SECONDS = 1.0


def watch_folder(
    folder: Path,
    options: Options,
    cluster: str | None,
    once: bool,
    stop: threading.Event,
    show: Callable[[str, bool], None],
) -> int:
    """Returns the exit status. `show` gets each line of the log, and whether it tells of a problem."""
    if not folder.is_dir():
        raise XlschedError(f"There is no folder {folder}.", "Create it, or check the name.")
    outbox, last_trouble, has_begun = Outbox(folder.absolute()), "", False

    def say(text: str, is_problem: bool) -> None:
        outbox.log(text)
        show(text, is_problem)

    if outputs.is_foreign(outbox.index, outputs.Sort.INDEX):
        raise outputs.ForeignFileError(outbox.index, outputs.Sort.INDEX)
    while not stop.is_set():
        try:
            outbox.path.mkdir(exist_ok=True)
            # The system releases this lock when its holder dies, however it dies.
            with FileLock(outbox.path / ".lock", timeout=0) as lock:
                held = Path(lock.lock_file).stat().st_ino
                outbox.load()
                outbox.tidy()
                place = (
                    executors.cluster(cluster, options.workers)
                    if cluster
                    else executors.local(options.workers or available_cores())
                )
                with place as engine:
                    last_trouble, has_begun = "", True
                    say(
                        f"Solving the books in {folder}." if once else f"Watching {folder}. Ctrl-C stops.",
                        False,
                    )
                    watcher = Watcher(folder.absolute(), outbox, options, engine, once, say)
                    return watcher.run(stop, lambda: Path(lock.lock_file).stat().st_ino == held)  # noqa: B023
        except Timeout:
            trouble = "Another watcher is at work in this folder. This one waits."
            if once and (status := _status_by_other(folder, outbox, options)) is not None:
                return status
        except executors.ClusterLostError as error:
            if once or not has_begun:
                raise
            trouble = f"{error} Trying again."
        except OSError as error:
            trouble = f"{folder} cannot be used: {error.strerror or error}."
            if once:
                raise XlschedError(
                    trouble, "Check that it is there, has space, and may be written to."
                ) from None
            trouble += " Trying again."
        if trouble != last_trouble:
            say(last_trouble := trouble, True)
        stop.wait(RETRY_SECONDS)
    return int(once)


def _status_by_other(folder: Path, outbox: Outbox, options: Options) -> int | None:
    """A batch need not outwait a watcher that never ends: it is done when that one has solved every book."""
    outbox.load()
    books = inbox.scan(folder)
    records = [
        record for name in books if (record := outbox.records.get(name)) and record.signature == books[name]
    ]
    if len(records) < len(books):
        return None
    ours = FolderOptions(folder, options).fingerprint
    if theirs := [record.options for record in records if record.options not in ("", ours)]:
        # The other watcher has yet to catch up, if only the folder's corrections differ.
        if all(json.loads(each)[:2] == json.loads(ours)[:2] for each in theirs):
            return None
        raise XlschedError("Another watcher keeps this folder, with other options.", "Stop it first.")
    return max((record.status for record in records), default=1)
