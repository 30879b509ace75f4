"""The command line."""

import gc
import io
import os
import platform
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from xlsched.cli.arguments import COMMANDS, solving, tasks
from xlsched.model.budget import has_leftover_work
from xlsched.model.installation import what_is_missing
from xlsched.model.messages import XlschedError


def run(arguments: list[str]) -> int:
    """The exit status. `xlsched BOOK` needs no command, so the first word decides."""
    command = tasks if arguments[:1] and arguments[0] in COMMANDS else solving
    return reported(lambda: command(arguments, prog_name="xlsched"))


def reported(work: Callable[[], int]) -> int:
    """Its exit status. Whatever goes wrong is said in a line."""
    try:
        return work()
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except XlschedError as error:
        print(f"error: {error}", file=sys.stderr)
    except Exception as error:
        failure = f"xlsched failed ({type(error).__name__}: {error}). Please report this."
        print(f"error: {what_is_missing(error) or failure}", file=sys.stderr)
    return 2


def _keep_output_for_json() -> None:
    """HiGHS may print to the process's standard output, even after its search was given up."""
    with suppress(OSError, AttributeError):
        own = os.dup(sys.stdout.fileno())
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        sys.stdout = os.fdopen(own, "w", encoding="utf-8")


def main() -> None:
    if {"-", "--json=-"} & set(sys.argv[1:]):
        _keep_output_for_json()
    prepare()
    status = run(sys.argv[1:])
    if _was_dropped_on():
        wait_for_enter()
    leave(status)


def prepare() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows console or pipe may lack the letters of a job's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # A large book is millions of small objects without cycles, which the collector would walk again and again.
    gc.set_threshold(200_000, 50, 100)


def wait_for_enter() -> None:
    with suppress(EOFError, KeyboardInterrupt):
        print("Press Enter to close this window.", flush=True)
        input()


def leave(status: int) -> NoReturn:
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except OSError:
        # The disk is full. Python would try again as it leaves, and then end with 120.
        os._exit(2)
    if has_leftover_work():
        os._exit(status)
    sys.exit(status)


def _was_dropped_on() -> bool:
    """Started from Windows Explorer, the window would close before anyone could read it."""
    if platform.system() != "Windows" or not (sys.stdin and sys.stdin.isatty()):
        return False
    import psutil

    with suppress(psutil.Error, OSError):
        names = (parent.name().lower() for parent in psutil.Process().parents())
        return next((name for name in names if not name.startswith(("py", "xlsched"))), "") == "explorer.exe"
    return False
