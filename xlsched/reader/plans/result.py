"""A result as the user has saved it. Its sheets are found by their content, since its record may have been stripped."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xlsched.model.materials import MOVEMENT_HEADERS
from xlsched.model.messages import XlschedError
from xlsched.model.replanning.previous import PROGRESS_HEADERS
from xlsched.reader.grids import open_grids
from xlsched.reader.plans.stored import Memory, Stored, properties_of, stored_options
from xlsched.reader.values.grid import Grid
from xlsched.schema import KINDS

TOP_ROWS = 20
TITLES = ("Schedule for ", "No schedule for ")


class Sort(NamedTuple):
    """A sort of sheet: the end of its name, the Summary's link to it, and headers that only it has together."""

    suffix: str
    link: str
    headers: Sequence[str]


PLAN = Sort("plan", "The plan", ("Job", "Start", "End", "Idle before"))
PROGRESS = Sort("progress", "Progress", PROGRESS_HEADERS[:4])
MOVEMENTS = Sort("movements", "Movements", MOVEMENT_HEADERS[:4])


class NoResultError(XlschedError):
    """The file is whole, but xlsched did not write it."""


class ResultBook:
    """`plans`, `progress` and `movements` are by the name of the book's sheet. None is one that the result has lost."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self.grids = open_grids(data, name).grids
        self.stored: Stored | None = stored_options(data)
        self.memories: Mapping[str, Memory] = self.stored.memories if self.stored else {}
        self.plans = self._sheets(PLAN)
        self.progress = self._sheets(PROGRESS)
        self.movements = self._sheets(MOVEMENTS)
        if not (self.stored or self.plans or has_summary(self.grids)):
            raise NoResultError(
                f"{name} is not a result of xlsched.", "Name the book first, then its result."
            )

    def memory_of(self, sheet: str) -> Memory:
        return self.memories.get(sheet, Memory())

    def _sheets(self, sort: Sort) -> dict[str, Grid | None]:
        """Each goes to the problem that it is named after; if it was renamed, to the one that is left."""
        free = [
            grid for grid in self.grids if grid.name.endswith(f" {sort.suffix}") or _has_headers(grid, sort)
        ]
        recorded = self._recorded_names(sort, free)
        found: dict[str, Grid | None] = {}
        for owner, name in recorded.items():
            fitting = (
                grid
                for grid in free
                if grid.name == name or (not name and _is_named_after(grid, owner, sort))
            )
            found[owner] = next(fitting, None)
            free = [grid for grid in free if grid is not found[owner]]
        lacking = [owner for owner, grid in found.items() if grid is None]
        renamed = [grid for grid in free if _has_headers(grid, sort)]
        if len(lacking) == len(renamed):
            found |= zip(lacking, renamed)
        return found

    def _recorded_names(self, sort: Sort, sheets: Sequence[Grid]) -> dict[str, str | None]:
        """Of each problem that had such a sheet, in order: that sheet's name, if it is known."""
        if self.stored and sort is PLAN:
            return {owner: name for owner, (name, _) in self.stored.plans.items()}
        if self.stored:
            names = {owner: getattr(memory, sort.suffix) for owner, memory in self.memories.items()}
            return {owner: name for owner, name in names.items() if name}
        if has_summary(self.grids):
            return dict.fromkeys(_linked_from_summary(self.grids, sort))
        suffix = f" {sort.suffix}"
        return {grid.name.removesuffix(suffix): grid.name for grid in sheets if grid.name.endswith(suffix)}


def _has_headers(grid: Grid, sort: Sort) -> bool:
    return any(all(header in line for header in sort.headers) for line in grid.rows[:TOP_ROWS])


def _is_named_after(grid: Grid, owner: str, sort: Sort) -> bool:
    """A long name is cut, one that then repeats gets a number, and signs that Excel forbids are replaced."""
    found = re.fullmatch(rf"(.+?)(~\d+)? {sort.suffix}", grid.name)
    if not found:
        return False
    stem, whole = (re.sub(r"[\W_]", " ", name) for name in (found[1], owner))
    may_be_cut = len(grid.name.encode("utf-16-le")) >= 60
    return whole.startswith(stem) if may_be_cut else whole == stem


def _summary(grids: Sequence[Grid]) -> Grid | None:
    return next((grid for grid in grids if str(grid.at(0, 0)).startswith(TITLES)), None)


def has_summary(grids: Sequence[Grid]) -> bool:
    """A user's own sheet may have such a title, but not our other sheets too."""
    return _summary(grids) is not None and any(
        list(grid.rows[0][:3]) in (["Sheet", "What", "Understood as"], ["Level", "Sheet", "Cell"])
        for grid in grids
        if grid.rows
    )


def _linked_from_summary(grids: Sequence[Grid], sort: Sort) -> Iterator[str]:
    """A problem's section has its name as a heading, and under that rows of links, which end in What was read."""
    summary = _summary(grids)
    assert summary
    kinds = "|".join(map(re.escape, KINDS))
    openers = ("The plan", "Changes", "Quotes", "What if", "Progress", "Orders, and why")
    for row, line in enumerate(summary.rows):
        if not line or line[0] not in openers or len(summary.values(row - 1)) != 1:
            continue
        links = [link for own in summary.rows[row : row + 5] for link in own]
        if "What was read" in links and sort.link in links[: links.index("What was read")]:
            yield re.sub(rf" \(({kinds})\)$", "", str(summary.at(row - 1, 0)))


def is_result(data: bytes) -> bool:
    """Raises XlschedError if the file is no workbook."""
    return stored_options(data) is not None or has_summary(open_grids(data, "result").grids)


def is_index(data: bytes) -> bool:
    """Of a drop folder."""
    properties = properties_of(io.BytesIO(data))
    return properties.get("creator") == "xlsched" and properties.get("title") == "Results"
