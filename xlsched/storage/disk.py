"""Reads a file that another program has open, and writes one whole or not at all."""

import errno
import os
import sys
import time
import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from xlsched.model.messages import XlschedError
from xlsched.reader.grids import limits
from xlsched.storage import access

TEMPORARY = ".xlsched-*.tmp"
PAUSES = (0.02, 0.1, 0.4)
"""Seconds between tries to rename a file. On Windows a virus scanner may hold it for a moment."""
OLDEST_LOCK = 24 * 3600
"""Seconds. An older lock file was left by a crash."""


def opened(path: Path) -> BinaryIO:
    """For reading. Excel under OneDrive admits only a reader that shares writing and deleting too."""
    if sys.platform != "win32":
        return path.open("rb")
    import _winapi
    import msvcrt

    share_all = 0x1 | 0x2 | 0x4
    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, share_all, 0, _winapi.OPEN_EXISTING, 0, 0)
    return os.fdopen(msvcrt.open_osfhandle(handle, os.O_RDONLY | os.O_NOINHERIT), "rb")


def load(path: Path) -> bytes:
    """Raises XlschedError, which names no folder, since it may end up in a result."""
    try:
        limits.refuse_size(path.stat().st_size)
        with opened(path) as file:
            return file.read()
    except FileNotFoundError:
        raise XlschedError(
            f"There is no file {path.name}.", "Check its name and its folder. xlsched new writes a template."
        ) from None
    except OSError as error:
        raise XlschedError(
            f"{path.name} cannot be read: {error.strerror or error}.",
            "If a program has it locked, close that.",
        ) from None


def is_locked(path: Path) -> bool:
    """Only Windows refuses to replace an open file. Elsewhere, the program's lock file tells."""
    for name in () if os.name == "nt" else (f"~${path.name}", f".~lock.{path.name}#"):
        with suppress(OSError):
            if time.time() - path.with_name(name).stat().st_mtime < OLDEST_LOCK:
                return path.exists()
    return False


def clear_leftovers(folder: Path) -> None:
    """Deletes the temporary files of killed runs. A run that is still writing one starts it again."""
    with suppress(OSError):
        for path in folder.glob(TEMPORARY):
            with suppress(OSError):
                path.unlink()


def write_whole(path: Path, data: bytes, books: Sequence[Path] = (), old_to: Path | None = None) -> None:
    """Raises OSError. A new file is no more open than the `books`. The old one moves once the new one is whole."""
    for _ in range(3):
        temporary = path.with_name(TEMPORARY.replace("*", uuid.uuid4().hex[:12]))
        try:
            with access.created(temporary, path, books) as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            _swap(temporary, path, old_to)
            return
        except FileNotFoundError:
            # Another run took it for a leftover.
            continue
        finally:
            with suppress(OSError):
                temporary.unlink()
    raise FileNotFoundError(errno.ENOENT, "There is no such folder", str(path))


def _swap(new: Path, path: Path, old_to: Path | None) -> None:
    if old_to:
        _rename(path, old_to)
    try:
        _rename(new, path)
    except OSError:
        if old_to:
            _rename(old_to, path)
        raise


def _rename(path: Path, target: Path) -> None:
    for pause in PAUSES:
        with suppress(PermissionError):
            path.replace(target)
            return
        time.sleep(pause)
    path.replace(target)
