"""The one place that replaces files. It replaces only what xlsched wrote, and keeps a result that would be lost."""

import errno
import re
from collections.abc import Sequence
from contextlib import suppress
from enum import Enum
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from xlsched.model.messages import XlschedError
from xlsched.reader.plans.result import is_index, is_result
from xlsched.reader.plans.stored import stored_options
from xlsched.storage import access, disk, history, names, seal

_PAGE = re.compile(rb"<!doctype html>.{0,400}img-src data:\">.{0,300}<title>Schedule for ", re.DOTALL)
_JSON = re.compile(rb'\{"format": \d+, "problems": \[')


class Sort(Enum):
    RESULT = "result"
    INDEX = "index"
    PAGE = "web page"
    JSON = "JSON report"
    TEMPLATE = "template"


class Written(NamedTuple):
    """Where the file went, and where the one before it was `kept`."""

    path: Path
    kept: Path | None = None


def is_ours(path: Path, sort: Sort) -> bool:
    """Whether xlsched wrote this file, as one of that sort. A template is the user's once it is written."""
    try:
        if sort in (Sort.PAGE, Sort.JSON):
            with disk.opened(path) as file:
                return bool((_PAGE if sort is Sort.PAGE else _JSON).match(file.read(1_000)))
        if sort is Sort.TEMPLATE:
            return False
        return (is_result if sort is Sort.RESULT else is_index)(disk.load(path))
    except (OSError, XlschedError):
        return False


def is_foreign(path: Path, sort: Sort) -> bool:
    """Whether something is there that must not be replaced."""
    return path.exists() and (not path.is_file() or (path.stat().st_size > 0 and not is_ours(path, sort)))


def refuse_target(path: Path, sort: Sort, inputs: Sequence[Path] = ()) -> None:
    """Raises XlschedError unless the file may be written. It is for before any time is spent on solving."""
    try:
        if path.exists() and any(each.exists() and names.is_same_file(path, each) for each in inputs):
            raise XlschedError(f"{path} is an input, and inputs are never changed.", "Choose another name.")
        if path.is_dir() or not path.parent.is_dir():
            raise OSError(errno.ENOENT, "It is a folder" if path.is_dir() else "There is no such folder")
        is_passed_over = sort is Sort.RESULT and _is_open(path)
        if not is_passed_over and is_foreign(path, sort):
            raise ForeignFileError(path, sort)
    except OSError as error:
        raise cannot_write(path, error) from None


class ForeignFileError(XlschedError):
    def __init__(self, path: Path, sort: Sort) -> None:
        super().__init__(
            f"{path.name} is no {sort.value} that xlsched wrote, or is damaged, so it is not replaced.",
            "Rename or delete it.",
        )


def _is_open(path: Path) -> bool:
    """In another program, which may not even let it be read."""
    if disk.is_locked(path):
        return True
    try:
        disk.opened(path).close()
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def save(path: Path, data: bytes, sort: Sort, books: Sequence[Path] = ()) -> Written:
    """Raises XlschedError. A result goes to a numbered copy while the file of its name is open."""
    disk.clear_leftovers(path.parent)
    for target in chain([path], names.numbered(path)):
        try:
            # A copy is no more open than the file that it stands in for.
            return replace(target, data, sort, books if target == path else [path, *books])
        except OSError as error:
            is_taken = isinstance(error, PermissionError | FileExistsError) and target.is_file()
            if not (is_taken and sort is Sort.RESULT):
                raise cannot_write(path, error) from None
    raise AssertionError("The numbers never run out.")


def replace(
    path: Path, data: bytes, sort: Sort, books: Sequence[Path] = (), *, heeds_locks: bool = True
) -> Written:
    """Raises OSError: PermissionError if the file is open, and FileExistsError if it is not ours."""
    is_locked = disk.is_locked(path)
    if heeds_locks and is_locked:
        raise PermissionError(errno.EACCES, "It is open in another program", str(path))
    if is_foreign(path, sort):
        raise FileExistsError(errno.EEXIST, "A file that xlsched did not write is there", str(path))
    if sort not in (Sort.RESULT, Sort.INDEX):
        disk.write_whole(path, data, books)
        return Written(path)
    kept = _place_to_keep(path, data, is_open=is_locked and sort is Sort.RESULT)
    try:
        disk.write_whole(path, seal.sealed(data), books, old_to=kept)
    finally:
        if kept:
            history.prune(kept.parent)
            with suppress(OSError):
                kept.parent.rmdir()  # Only if nothing came of it.
    return Written(path, kept)


def _place_to_keep(path: Path, new_data: bytes, *, is_open: bool) -> Path | None:
    """None if nothing is lost with the old file."""
    if not (path.exists() and path.stat().st_size):
        return None
    with disk.opened(path) as file:
        data = file.read()
    if not seal.is_unchanged(data) or access.is_read_only(path):
        return history.place_for(path, is_changed=True)
    if is_open or _is_still_needed(data, new_data):
        return history.place_for(path, is_changed=False)
    return None


def _is_still_needed(old_data: bytes, new_data: bytes) -> bool:
    """It has a plan that the new result lacks, or that a later run may go on from."""
    old, new = stored_options(old_data), stored_options(new_data)
    if not (old and new and old.planned):
        return False
    return old.is_replanned or new.is_replanned or old.book != new.book or not old.planned <= new.planned


def cannot_write(path: Path | str, error: OSError) -> XlschedError:
    remedy = (
        "Free some space."
        if error.errno == errno.ENOSPC
        else "Choose a folder that you can write to, with -o."
    )
    return XlschedError(f"{path} cannot be written: {error.strerror or error}.", remedy)
