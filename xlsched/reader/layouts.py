"""Decides which sheets of a book hold jobs, and in which layout."""

from collections.abc import Mapping
from dataclasses import replace

from xlsched.model.outcome import Options, Sheet
from xlsched.reader import headers, matrices, pairs, tables
from xlsched.reader.frame import Frame
from xlsched.reader.grid import Grid
from xlsched.reader.setting_cells import settings_above
from xlsched.reader.tables import TIMES
from xlsched.schema import KINDS, words

Found = tuple[Sheet, Frame | None]
"""The frame is None where a sheet says that it is a problem, but has no table."""


def kind_named(text: object) -> str | None:
    return words.meaning("choices", text, tuple(KINDS))


def job_sheets(grids: list[Grid], options: Options, has_routings: bool) -> tuple[list[Found], set[str]]:
    """The problems, and the names of all sheets that they were read from."""
    filled = [grid for grid in grids if next(grid.used_rows(), None) is not None]
    extras = {
        grid.name: extra
        for grid in filled
        if len(filled) > 1 and (extra := pairs.supplement(grid, options.columns))
    }
    pair = pairs.find_pair([grid for grid in filled if grid.name not in extras], options.columns)
    found: list[Found] = []
    used = pair[2] if pair else set()
    for grid in filled:
        if pair and grid.name == pair[0].name:
            found.append(pair[:2])
        elif grid.name not in (*used, *extras) and (
            own := _job_sheet(grid, options, has_routings, len(filled) - len(extras) == 1)
        ):
            found.append(own)
    sheet, frame = pair[:2] if pair else found[0] if len(found) == 1 else (None, None)
    for name, (columns, log) in extras.items():
        if (
            sheet
            and frame
            and not any(
                headers.column_named(strip.header) in pairs.JOINED and not strip.is_empty
                for strip in frame.strips
                if strip.head.sheet == sheet.name
            )
        ):
            sheet.messages += log.messages
            pairs.join(frame, columns, sheet, options.columns)
            used.add(name)
        elif own := _job_sheet(
            next(grid for grid in filled if grid.name == name), options, has_routings, False
        ):
            found.append(own)
    places = [grid.name for grid in filled]
    return sorted(found, key=lambda each: places.index(each[0].name)), used | {
        sheet.name for sheet, _ in found
    }


def _job_sheet(grid: Grid, options: Options, has_routings: bool, is_alone: bool) -> Found | None:
    chosen, sheet = options.columns, Sheet(grid.name)
    top, table = tables.header_row(grid, chosen), grid
    stop = top
    if top is None and (turned := tables.turned_table(grid, chosen)):
        stop, table = turned
        top = tables.header_row(table, chosen)
    said = settings_above(grid, tables.ROWS_SEARCHED if stop is None else stop, Sheet(""))
    # Without a header to stop at, a job called B or P1 would pass for a setting.
    said = {
        name: entry
        for name, entry in said.items()
        if stop is not None or len(entry.label) > 2 or name == "Window cost"
    }
    kind = kind_named(options.settings.get("Problem")) or kind_named(
        said["Problem"].value if "Problem" in said else grid.name
    )
    is_declared = bool(kind_named(grid.name) or ("Problem" in said and (kind or top is not None))) or (
        is_alone and bool(kind)
    )
    may_be_shop = kind in (None, "job shop") and "Capacity" not in said
    frame = None
    if top is not None and stop is not None:
        frame = tables.frame_at(table, top, sheet, chosen)
        names = tables.names_in_row(
            replace(table, rows=[[strip.header for strip in frame.strips]]), 0, chosen
        )
        if not (is_declared or is_alone or kind or said) and _is_other_list(frame, names):
            return None
        matrix = matrices.alternating(frame, chosen, by_content=not names & TIMES) if may_be_shop else None
        is_orders = has_routings and "Product" in names
        if matrix and (block := _paired_columns(grid, top, sheet, chosen)):
            stop, matrix = block
        if not matrix and not names & TIMES and not is_orders:
            is_job_list = any(words.key(strip.header) in ("job", "jobs") for strip in frame.strips)
            if may_be_shop and "Size" not in names and (is_job_list or is_declared or is_alone):
                matrix = matrices.time_matrix(frame, sheet, chosen)
            if not (
                matrix or is_declared or is_alone or (is_job_list and names & {"Due", "Size", "Machine"})
            ):
                return None
        frame = matrix or frame
    else:
        stop, frame = _without_header(
            grid, sheet, chosen, may_be_shop, is_declared or is_alone, is_declared or "Window cost" in said
        )
    if frame is None:
        return (sheet, None) if is_declared else None
    frame.settings = settings_above(grid, stop, sheet)
    return sheet, frame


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
    if top and not grid.is_turned and sum(matrices.is_job_like(value) for value in grid.rows[top - 1]) > 1:
        return matrices.find_block(grid, sheet, chosen)
    return None


def _without_header(
    grid: Grid,
    sheet: Sheet,
    chosen: Mapping[str, str],
    may_be_shop: bool,
    is_expected: bool,
    is_declared: bool,
) -> tuple[int, Frame | None]:
    """A matrix, or a table with one known header."""
    single = tables.header_row(grid, chosen, least=1)
    has_time = single is not None and tables.names_in_row(grid, single, chosen) & TIMES
    if single is not None and has_time and (is_declared or (is_expected and len(grid.filled(single)) <= 2)):
        below = next(grid.used_rows(single + 1), None)
        if below is None or len(grid.filled(below)) <= len(grid.filled(single)) + 1:
            return single, tables.frame_at(grid, single, sheet, chosen)
    if may_be_shop and (block := matrices.find_block(grid, sheet, chosen)):
        stop, frame = block
        labels = matrices.split_labels(frame, chosen)[0]
        has_jobs = labels and (
            words.key(labels.header).startswith("job") or all(map(matrices.is_job_like, labels.values))
        )
        has_corner = (
            labels
            and headers.column_named(labels.header) == "Job"
            and words.key(labels.header) not in ("name", "id")
        )
        if frame.layout:
            return stop, frame
        if is_expected or has_jobs or has_corner:
            matrix = matrices.alternating(frame, chosen, by_content=True) or matrices.time_matrix(
                frame, sheet, chosen
            )
            if matrix:
                return stop, matrix
    sheet.messages.clear()
    if single is not None and is_expected and (is_declared or len(grid.filled(single)) > 1):
        return single, tables.frame_at(grid, single, sheet, chosen)
    return 0, None
