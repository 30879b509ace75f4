"""Who may open a file that xlsched writes: whoever could open the one before it, or else its book."""

import ctypes
import os
import shutil
import stat
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

OWNER = stat.S_IRUSR | stat.S_IWUSR
# From winnt.h: DACL_SECURITY_INFORMATION, SE_DACL_PROTECTED.
ACCESS_LIST, NOT_INHERITED = 0x4, 0x1000


def created(path: Path, successor_of: Path, books: Sequence[Path]) -> BinaryIO:
    """A new empty file, open for writing, which has its permissions before it has any content."""
    is_successor = successor_of.exists()
    models = [successor_of] if is_successor else [book for book in books if book.exists()]
    mode = 0o666
    for model in models:
        mode &= model.stat().st_mode
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    file = os.fdopen(os.open(path, flags, mode | OWNER), "wb")
    # Many shared drives have no permissions to set.
    with suppress(OSError):
        for model in models[:1]:
            if sys.platform == "win32":
                _copy_access_list(model, path, only_if_set_by_hand=not is_successor)
            else:
                _copy_group(model, path, is_successor=is_successor)
    return file


def is_read_only(path: Path) -> bool:
    return not path.stat().st_mode & stat.S_IWUSR


def _copy_group(model: Path, path: Path, *, is_successor: bool) -> None:
    if is_successor:
        # With its access list, and whatever the umask.
        shutil.copystat(model, path)
    mode = stat.S_IMODE(path.stat().st_mode) | OWNER
    if path.stat().st_gid != model.stat().st_gid:
        try:
            shutil.chown(path, group=model.stat().st_gid)
        except OSError:
            # Our own group gets no more than everyone.
            mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    path.chmod(mode)


def _copy_access_list(model: Path, path: Path, *, only_if_set_by_hand: bool) -> None:
    """On Windows. A book that merely inherits its folder's list says nothing about its result."""
    if sys.platform == "win32":
        security = ctypes.windll.advapi32
        descriptor = ctypes.create_string_buffer(2**17)
        if security.GetFileSecurityW(
            str(model), ACCESS_LIST, descriptor, len(descriptor), ctypes.byref(ctypes.c_ulong())
        ):
            control = int.from_bytes(descriptor.raw[2:4], "little")
            if control & NOT_INHERITED or not only_if_set_by_hand:
                security.SetFileSecurityW(str(path), ACCESS_LIST, descriptor)
