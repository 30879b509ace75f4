"""Decides which sheets of a book hold jobs, and in which layout."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from xlsched.model.outcome import Options, Sheet
from xlsched.reader import headers, matrices, pairs, supplements, tables
from xlsched.reader.frame import Frame
from xlsched.reader.grid import Grid
from xlsched.reader.setting_cells import settings_above
from xlsched.reader.tables import TIMES
from xlsched.schema import kind_named, words

Found = tuple[Sheet, Frame | None]
"""The frame is None where a sheet says that it is a problem, but has no table."""


class Clues(NamedTuple):
    """What is known of a sheet before its table is read."""

    kind: str | None
    settings: Collection[str]
    is_declared: bool
    """Its name or a setting says that it is a problem."""
    is_alone: bool

    @property
    def is_expected(self) -> bool:
        return self.is_declared or self.is_alone

    @property
    def may_be_shop(self) -> bool:
        return self.kind in (None, "job shop") and "Capacity" not in self.settings


def job_sheets(grids: list[Grid], options: Options, has_routings: bool) -> tuple[list[Found], set[str]]:
    """The problems, and the names of all sheets that they were read from."""
    filled, chosen = (
        {grid.name: grid for grid in grids if next(grid.used_rows(), None) is not None},
        options.columns,
    )
    extras = {
        name: extra
        for name, grid in filled.items()
        if len(filled) > 1 and (extra := supplements.find(grid, chosen))
    }
    others = [grid for name, grid in filled.items() if name not in extras]
    pair = pairs.find_pair(others, chosen)
    found: list[Found] = [pair[:2]] if pair else []
    used = pair[2] if pair else set()
    for grid in others:
        if grid.name not in used and (own := _job_sheet(grid, options, has_routings, len(others) == 1)):
            found.append(own)
    sheet, frame = found[0] if pair or len(found) == 1 else (None, None)
    for name, extra in extras.items():
        if sheet and frame and supplements.are_lacking(frame, sheet):
            supplements.join(frame, extra, sheet, chosen)
            used.add(name)
        elif own := _job_sheet(filled[name], options, has_routings, False):
            found.append(own)
    found.sort(key=lambda each: list(filled).index(each[0].name))
    return found, used | {sheet.name for sheet, _ in found}


def _job_sheet(grid: Grid, options: Options, has_routings: bool, is_alone: bool) -> Found | None:
    chosen, sheet = options.columns, Sheet(grid.name)
    table = grid
    top = stop = tables.header_row(grid, chosen)
    if top is None and (turned := tables.turned_table(grid, chosen)):
        stop, table = turned
        top = tables.header_row(table, chosen)
    clues = _clues(grid, stop, options, is_alone=is_alone, has_header=top is not None)
    if top is None or stop is None:
        stop, frame = _without_header(grid, sheet, chosen, clues)
    else:
        frame = _with_header(tables.frame_at(table, top, sheet, chosen), sheet, chosen, clues, has_routings)
        if (
            frame
            and frame.layout
            and not table.is_turned
            and (block := _paired_columns(grid, top, sheet, chosen))
        ):
            stop, frame = block
    if frame is None:
        return (sheet, None) if clues.is_declared else None
    frame.settings = settings_above(grid, stop, sheet, has_table=True)
    return sheet, frame


def _clues(grid: Grid, stop: int | None, options: Options, *, is_alone: bool, has_header: bool) -> Clues:
    said = settings_above(grid, tables.ROWS_SEARCHED if stop is None else stop, Sheet(""))
    if stop is None:
        # Without a header to stop at, a job called B or P1 would pass for a setting.
        said = {name: entry for name, entry in said.items() if len(entry.label) > 2 or name == "Window cost"}
    own = kind_named(said["Problem"].value if "Problem" in said else grid.name)
    kind = kind_named(options.settings.get("Problem")) or own
    is_declared = kind_named(grid.name) or ("Problem" in said and (kind or has_header)) or (is_alone and kind)
    return Clues(kind, said, bool(is_declared), is_alone)


def _with_header(
    frame: Frame, sheet: Sheet, chosen: Mapping[str, str], clues: Clues, has_routings: bool
) -> Frame | None:
    """The table itself, or the matrix that it is; None if it holds no jobs."""
    names = tables.names_in_row(Grid("", [[strip.header for strip in frame.strips]]), 0, chosen)
    if not (clues.is_expected or clues.kind or clues.settings) and _is_other_list(frame, names):
        return None
    if clues.may_be_shop and (matrix := matrices.alternating(frame, chosen, by_content=not names & TIMES)):
        return matrix
    if names & TIMES or (has_routings and "Product" in names):
        return frame
    is_job_list = any(words.key(strip.header) in ("job", "jobs") for strip in frame.strips)
    may_be_matrix = clues.may_be_shop and "Size" not in names and (is_job_list or clues.is_expected)
    if may_be_matrix and (matrix := matrices.time_matrix(frame, sheet, chosen)):
        return matrix
    return frame if clues.is_expected or (is_job_list and names & {"Due", "Size", "Machine"}) else None


def _is_other_list(frame: Frame, names: set[str]) -> bool:
    """A budget or a staff list has items or names with hours, but nothing to schedule by."""
    keys = {headers.split(strip.header).key for strip in frame.strips}
    has_jobs = "Job" in names and not keys & {"name", "activity"}
    return (
        "Time" in names
        and names <= {"Job", "Product", "Quantity", "Time"}
        and not has_jobs
        and "time" not in keys
    )


def _paired_columns(
    grid: Grid, top: int, sheet: Sheet, chosen: Mapping[str, str]
) -> tuple[int, Frame] | None:
    if top and sum(matrices.is_job_like(value) for value in grid.rows[top - 1]) > 1:
        return matrices.find_block(grid, sheet, chosen)
    return None


def _without_header(
    grid: Grid, sheet: Sheet, chosen: Mapping[str, str], clues: Clues
) -> tuple[int, Frame | None]:
    """A matrix, or a table with one known header."""
    single = tables.header_row(grid, chosen, least=1)
    is_declared = clues.is_declared or "Window cost" in clues.settings
    width = 0 if single is None else len(grid.filled(single))
    if single is not None and (is_declared or (clues.is_expected and width <= 2)):
        below = next(grid.used_rows(single + 1), single)
        if tables.names_in_row(grid, single, chosen) & TIMES and len(grid.filled(below)) <= width + 1:
            return single, tables.frame_at(grid, single, sheet, chosen)
    if clues.may_be_shop and (block := matrices.find_block(grid, sheet, chosen)):
        stop, frame = block
        if frame.layout:
            return block
        if (clues.is_expected or _lists_jobs(frame, chosen)) and (
            matrix := matrices.alternating(frame, chosen, by_content=True)
            or matrices.time_matrix(frame, sheet, chosen)
        ):
            return stop, matrix
    sheet.messages.clear()
    if single is not None and clues.is_expected and (is_declared or width > 1):
        return single, tables.frame_at(grid, single, sheet, chosen)
    return 0, None


def _lists_jobs(frame: Frame, chosen: Mapping[str, str]) -> bool:
    """Whether a bare matrix has a Job corner, or labels such as J1."""
    labels = matrices.split_labels(frame, chosen)[0]
    if labels is None:
        return False
    corner = words.key(labels.header)
    has_corner = corner.startswith("job") or (
        headers.column_named(labels.header) == "Job" and corner not in ("name", "id")
    )
    return has_corner or all(map(matrices.is_job_like, labels.values))
