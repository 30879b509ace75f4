"""The folder beside a result, into which it moves if it would otherwise be lost."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from xlsched.reader.plans.stored import Stored, made_at, stored_in
from xlsched.storage import access, disk, names, seal

MOST_UNCHANGED = 10
CHANGED = " changed"

_DATED = re.compile(r".* \d{4}-\d\d-\d\d \d\d\.\d\d\.\d\d( \(\d+\))?\.xlsx")
"""The name of a result that came here unchanged. Nothing else is ever deleted."""


class Dated(NamedTuple):
    """A result, and when its plan was made. Saving it again does not change that."""

    made: datetime
    path: Path
    stored: Stored | None


def newest_first(paths: Iterable[Path]) -> list[Dated]:
    found = []
    for path in paths:
        with suppress(OSError), disk.opened(path) as file:
            stored = stored_in(file)
            made = (
                (stored and stored.made) or made_at(file) or datetime.fromtimestamp(path.stat().st_mtime, UTC)
            )
            found.append(Dated(made, path, stored))
    return sorted(found, key=lambda each: each.made, reverse=True)


def results_in(folder: Path) -> list[Path]:
    return [path for path in folder.glob("*.xlsx") if not path.name.startswith(("~$", "."))]


def place_for(result: Path, *, is_changed: bool) -> Path:
    """A free name in the result's history, which this makes if there is none."""
    folder = names.history_of(result)
    folder.mkdir(exist_ok=True)
    made = next((each.made for each in newest_first([result])), datetime.now(UTC)).astimezone()
    stem = f"{names.without_number(result).stem} {made:%Y-%m-%d %H.%M.%S}{CHANGED if is_changed else ''}"
    first = folder / f"{stem}.xlsx"
    return next(path for path in chain([first], names.numbered(first)) if not path.exists())


def prune(folder: Path) -> None:
    """Leaves the changed results, and the last ten of the others."""
    dated = newest_first(path for path in results_in(folder) if _DATED.fullmatch(path.name))
    spared = _last_with_another_start(dated)
    if spared:
        dated = [spared, *(each for each in dated if each is not spared)]
    for each in dated[MOST_UNCHANGED:]:
        with suppress(OSError):
            is_in_use = disk.is_locked(each.path) or access.is_read_only(each.path)
            if not is_in_use and seal.is_unchanged(each.path.read_bytes()):
                each.path.unlink()


def _last_with_another_start(dated: list[Dated]) -> Dated | None:
    """However often a book is run with a wrong Start, the plan from before that stays."""
    starts = [each.stored and each.stored.start_of(None) for each in dated]
    newest = starts[0] if starts else None
    return next((each for each, start in zip(dated, starts) if start and newest and start != newest), None)
