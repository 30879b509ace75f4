"""Decides which sheets of a book hold jobs, and in which layout."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice

from xlsched.model.outcome import Options, Sheet
from xlsched.reader import headers, matrices, tables
from xlsched.reader.frame import Frame
from xlsched.reader.grid import Grid, is_blank
from xlsched.reader.values import looks_numeric
from xlsched.schema import KINDS, words

TIMES = {"Time", "Route", "Time per unit"}
MATRIX_NAMES = ("Machine order", "Times")

Found = tuple[Sheet, Frame | None]
"""The frame is None where a sheet says that it is a problem, but has no table."""


def kind_named(text: object) -> str | None:
    return words.meaning("choices", text, tuple(KINDS))


def job_sheets(grids: list[Grid], options: Options, has_routings: bool) -> tuple[list[Found], set[str]]:
    """The problems, and the names of all sheets that they were read from."""
    filled = [grid for grid in grids if next(grid.used_rows(), None) is not None]
    pair, used = _matrix_pair(filled, options.columns) or (None, set())
    found = []
    for grid in filled:
        if pair and grid.name == pair[0].name:
            found.append(pair)
        elif grid.name not in used and (own := _job_sheet(grid, options, has_routings, len(filled) == 1)):
            found.append(own)
    return found, used | {sheet.name for sheet, _ in found}


def _job_sheet(grid: Grid, options: Options, has_routings: bool, is_alone: bool) -> Found | None:
    chosen, sheet = options.columns, Sheet(grid.name)
    top, table = tables.header_row(grid, chosen), grid
    stop = top
    if top is None and (turned := tables.turned_table(grid, chosen)):
        stop, table = turned
        top = tables.header_row(table, chosen)
    said = tables.settings_above(grid, tables.ROWS_SEARCHED if stop is None else stop, Sheet(""))
    kind = kind_named(options.settings.get("Problem")) or kind_named(
        said["Problem"].value if "Problem" in said else grid.name
    )
    is_declared = bool(kind_named(grid.name) or ("Problem" in said and (kind or top is not None))) or (
        is_alone and bool(kind)
    )
    may_be_shop = kind in (None, "job shop") and "Capacity" not in said
    frame = None
    if top is not None and stop is not None:
        names = tables.names_in_row(table, top, chosen)
        frame = tables.frame_at(table, top, sheet, chosen)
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
    frame.settings = tables.settings_above(grid, stop, sheet)
    return sheet, frame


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


def _matrix_pair(grids: list[Grid], chosen: Mapping[str, str]) -> tuple[Found, set[str]] | None:
    """A matrix of machines and one of times, with the sheets that they use up, such as one of due dates."""
    blocks, rest = [], []
    for grid in grids:
        top = tables.header_row(grid, chosen)
        if top is None or not tables.names_in_row(grid, top, chosen) & TIMES:
            parts = _titled_parts(grid) if top is None else []
            blocks += parts or [
                (grid, words.meaning("sheets", re.sub(r"\(.*\)", "", grid.name), MATRIX_NAMES), grid.name)
            ]
            rest.append(grid)
    if len(blocks) < 2:
        return None
    found = [
        (role, title, sheet, grid, *block)
        for grid, role, title in blocks
        for sheet in [Sheet(grid.name)]
        if (block := matrices.find_block(grid, sheet, chosen))
        and len(matrices.split_labels(block[1], chosen)[1]) > 1
    ]
    orders = [each for each in found if each[0] == "Machine order"] or [
        each for each in found if each[0] is None and _holds_machines(each[-1], chosen)
    ]
    others = [each for each in found if not any(each is order for order in orders)]
    times = [each for each in others if each[0] == "Times"] or others
    if len(orders) != 1 or len(times) != 1:
        return None
    (_, _, order_sheet, _, _, order), (_, title, sheet, grid, stop, frame) = orders[0], times[0]
    if not (orders[0][0] and times[0][0]) and order.size != frame.size:
        return None
    if unit := headers.split(title).unit:
        frame.strips = [
            replace(strip, header=f"{strip.header} ({unit})") if strip.header else strip
            for strip in frame.strips
        ]
    sheet.messages += order_sheet.messages
    frame, used = matrices.paired(order, frame, sheet, chosen), {grid.name, order.grid.name}
    whole = next(each for each in grids if each.name == grid.name)
    first = min(each.origin[0] for each, *_ in blocks if each.name == grid.name)
    frame.settings = tables.settings_above(whole, stop if whole is grid else first, sheet)
    for grid in rest:
        if grid.name not in used and _join(frame, grid, sheet, chosen):
            used.add(grid.name)
    return (sheet, frame), used


def _titled_parts(grid: Grid) -> list[tuple[Grid, str | None, str]]:
    """Two matrices one above the other, each under its title."""
    titles = [
        (row, role, str(cells[0][1]))
        for row in islice(grid.used_rows(), 5_000)
        if len(cells := grid.filled(row)) == 1
        and (role := words.meaning("sheets", re.sub(r"\(.*\)", "", str(cells[0][1])), MATRIX_NAMES))
    ]
    if sorted(role for _, role, _ in titles) != list(MATRIX_NAMES):
        return []
    return [
        (grid.part(row + 1, stop), role, title)
        for (row, role, title), stop in zip(titles, (titles[1][0], None))
    ]


def _holds_machines(frame: Frame, chosen: Mapping[str, str]) -> bool:
    own = matrices.split_labels(frame, chosen)[1]
    cells = [value for strip in own for value in strip.values[:100] if not is_blank(value)]
    are_names = not any(map(looks_numeric, cells)) and len(set(cells)) <= max(len(own), len(cells) // 2)
    return bool(cells) and (are_names or matrices.are_machine_numbers(own, frame.size))


def _join(frame: Frame, grid: Grid, sheet: Sheet, chosen: Mapping[str, str]) -> bool:
    """Add the columns of a further sheet that has a row for each job."""
    top = tables.header_row(grid, chosen, least=1)
    if top is None or not tables.names_in_row(grid, top, chosen) & {
        "Due",
        "Release",
        "Weight",
        "Hard deadline",
    }:
        return False
    table = tables.frame_at(grid, top, sheet, chosen)
    labels, own, others = matrices.split_labels(table, chosen)
    jobs = frame.strips[0] if frame.strips[0].header == "Job" else None
    if table.size and (rows := matrices.matched_rows(jobs, frame.size, labels, table, sheet)):
        frame.strips += [matrices.reordered(strip, rows) for strip in (*others, *own)]
    return True
