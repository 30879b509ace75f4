"""Where one table ends and another begins: below it, or beside it."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from xlsched.reader.tables.naming import OF_RESOURCES, Naming
from xlsched.reader.tables.outline import Outline, is_named_header, is_value, left_edge
from xlsched.reader.tables.settings import opens_with_setting
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import concepts_in
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import is_blank
from xlsched.schema import HEADERS, words

SHORT_SHEET = 2_000
"""Rows. On a longer sheet, a table is looked for only after a blank row."""
ROWS_COMPARED = 200
KEYS = {"Job", "Product", "Machine", "Day", "From"}
"""A table's first column is often one of these."""
NOT_OF_RESOURCES = ("Time", "Route", "Time per unit", "Due", "Size", "Step", "Product", "Day", "From")


def cut_below(grid: Grid, outline: Outline, naming: Naming) -> int | None:
    """The first row of the next table, or of its title."""
    rows = grid.used_rows[bisect_right(grid.used_rows, outline.top) :]
    is_short = len(rows) <= SHORT_SHEET
    for place, (above, row) in enumerate(pairwise(rows), 1):
        if (is_short or row > above + 1) and _begins_table(grid, outline, rows, place, naming):
            return _with_preamble(grid, rows, place)
    return _between_bare_blocks(grid, outline, rows) if is_short else None


def _begins_table(grid: Grid, outline: Outline, rows: Sequence[int], place: int, naming: Naming) -> bool:
    row, above = rows[place], rows[place - 1]
    cells, title = grid.values(row), _title_in(grid, above)
    below = grid.values(rows[place + 1]) if place + 1 < len(rows) else []
    if len(cells) < 2:
        return False
    if title and words.meaning("sheets", headers.split(title).key, ("Machine order", "Times")):
        return True
    is_all_text, is_repeated = not any(map(is_value, cells)), cells == grid.values(outline.top)
    if _lists_resources(grid, outline, naming):
        # Any of their rows may be a lone name or all words, which elsewhere would be a title or a header.
        return is_all_text and not is_repeated and _is_exact_header(cells)
    if row == above + 1 and not title:
        # Without a gap, only a header that plainly follows data.
        return (
            is_all_text
            and not is_repeated
            and any(map(is_value, grid.values(above)))
            and is_named_header(grid, row, naming)
        )
    if headers.are_pairs(below):
        # The names of jobs, each over its pair of columns.
        return 2 * len(cells) == len(below)
    if not is_all_text:
        return _counts_across(grid, outline, row, naming)
    if is_repeated:
        return _is_second_matrix(grid, outline, rows, place)
    return is_named_header(grid, row, naming) or (
        bool(below) and _is_other_header(grid, outline, rows, place, naming)
    )


def _lists_resources(grid: Grid, outline: Outline, naming: Naming) -> bool:
    if outline.is_turned or not outline.is_named:
        return False
    named = naming.in_row(grid, outline.top)
    return not named.isdisjoint(OF_RESOURCES) and named.isdisjoint(NOT_OF_RESOURCES)


def _is_exact_header(cells: Sequence[object]) -> bool:
    """An operator's name and skills often have a column's word in them: Day operator, Machine setter."""
    return len({headers.column_named(cell, HEADERS) for cell in cells} - {None}) >= 2


def _is_second_matrix(grid: Grid, outline: Outline, rows: Sequence[int], place: int) -> bool:
    """Printouts repeat their header on each page; a second matrix repeats the jobs too."""
    is_matrix = not outline.is_named or all(map(headers.stem_of, grid.values(outline.top)[1:]))
    return is_matrix and _repeats_labels(grid, rows, place)


def _is_other_header(grid: Grid, outline: Outline, rows: Sequence[int], place: int, naming: Naming) -> bool:
    """A row of words after a gap may be a header that we do not know, or a job whose numbers are missing."""
    row, below = rows[place], rows[place + 1]
    cells, has_title = grid.values(row), _title_in(grid, rows[place - 1]) is not None
    if outline.is_turned and outline.is_named:
        return has_title or not naming.column(cells[0])
    if len(grid.filled(below)) < 2:
        return False
    if has_title or naming.in_row(grid, row) or headers.are_pairs(cells) or _is_series(cells):
        return True
    shapes_above = {_shape(grid, other) for other in rows[max(0, place - 20) : place]}
    return _shape(grid, below) not in shapes_above and any(map(is_value, grid.values(below)))


def _is_series(cells: Sequence[object]) -> bool:
    """Such as O1, O2, O3, perhaps after a corner; but not a job with its machines."""
    stems = {headers.stem_of(cell) for cell in cells[1:]} - {None}
    return len(stems) == 1 and len(set(cells)) == len(cells) and not headers.is_numbered_job(cells[0])


def _title_in(grid: Grid, row: int) -> str | None:
    cells = grid.values(row)
    return str(cells[0]) if len(cells) == 1 and not is_value(cells[0]) else None


def _shape(grid: Grid, row: int) -> frozenset[tuple[int, bool]]:
    return frozenset((column, is_value(value)) for column, value in grid.filled(row))


def _counts_across(grid: Grid, outline: Outline, row: int, naming: Naming) -> bool:
    """A header such as Job, 1, 2, 3. With any other corner, or none, it must be wider than the table above."""
    corner, *rest = grid.values(row)
    is_wider = grid.filled(row)[-1].column > grid.filled(outline.top)[-1].column and not outline.is_turned
    has_no_corner = is_blank(grid.at(row, left_edge(grid, outline.top)))
    if is_wider and has_no_corner and _count_from_one([corner, *rest]):
        return True
    is_named = naming.column(corner) in ("Job", "Time", "Machine")
    is_like_corner = is_wider and outline.is_named and not is_value(corner) and len(rest) > 1
    return _count_from_one(rest) and len(str(corner)) > 1 and (is_named or is_like_corner)


def _count_from_one(cells: Sequence[object]) -> bool:
    return [str(cell).removesuffix(".0") for cell in cells] == [str(step + 1) for step in range(len(cells))]


def _repeats_labels(grid: Grid, rows: Sequence[int], place: int) -> bool:
    above = {str(grid.values(row)[0]) for row in rows[:place][-ROWS_COMPARED:]}
    return place + 1 < len(rows) and str(grid.values(rows[place + 1])[0]) in above


def _with_preamble(grid: Grid, rows: Sequence[int], place: int) -> int:
    """Titles and settings go with the table below them; a lone cell that adjoins the table above stays."""
    first = place
    while first > 1 and (_title_in(grid, rows[first - 1]) or opens_with_setting(grid, rows[first - 1])):
        first -= 1
    after_blank = (each for each in range(first, place + 1) if rows[each] > rows[each - 1] + 1)
    return rows[next(after_blank, max(first, place - 1))]


def _between_bare_blocks(grid: Grid, outline: Outline, rows: Sequence[int]) -> int | None:
    """Two blocks of numbers of one size, as benchmark files have for times and machines."""
    every = [outline.top, *rows]
    gaps = [place for place in range(1, len(every)) if every[place] > every[place - 1] + 1]
    if outline.is_named or len(every) < 4 or [2 * gap for gap in gaps] != [len(every)]:
        return None
    return every[gaps[0]] if all(is_value(cell) for row in every for cell in grid.values(row)) else None


def cut_beside(grid: Grid, outline: Outline, naming: Naming) -> int | None:
    """The first column of a second table, or of settings, to the right of an empty column."""
    rows = [row for row in grid.used_rows[: ROWS_COMPARED + 300] if row >= outline.top][:ROWS_COMPARED]
    used = sorted({cell.column for row in rows for cell in grid.filled(row)})
    gaps = [right for left, right in pairwise(used) if right > left + 1]
    if not gaps:
        return None
    window = grid.rows_between(outline.top, rows[-1] + 1)
    for first, stop in pairwise([*gaps, used[-1] + 1]):
        left, right = window.columns_between(0, first), window.columns_between(first, stop)
        is_apart = _are_apart(left, right, naming) or _are_titled(grid, outline.top, first)
        if is_apart and all(
            is_blank(grid.at(row, first - 1)) for row in grid.used_rows if row >= outline.top
        ):
            return first
    return None


def _are_titled(grid: Grid, top: int, first: int) -> bool:
    """Each side has its own title, and one of them says that it holds times."""
    above = [row for row in grid.used_rows[:300] if row < top][-1:]
    titles = grid.filled(above[0]) if above else []
    if len(titles) != 2 or not titles[0].column < first <= titles[1].column:
        return False
    return any("Time" in concepts_in(str(title.value)) for title in titles)


def _are_apart(left: Grid, right: Grid, naming: Naming) -> bool:
    if any(_is_settings(side) for side in (left, right)):
        return True
    left_header, right_header = (side.values(side.used_rows[0]) for side in (left, right))
    if any(map(is_value, right_header)) or len(right.used_rows) < 2:
        return False
    if {headers.half_of_pair(cell) for cell in right_header} == {"Machine", "Time"} and len(
        right_header
    ) == 2:
        # One more pair of a job shop's machines and times.
        return False
    if left.used_rows[0] != right.used_rows[0]:
        return min(len(left_header), len(right_header)) > 1
    opening = naming.column(right_header[0])
    if opening in KEYS and opening in map(naming.column, left_header):
        return True
    if left_header[1:] == right_header[1:] != [] or right.used_rows[-1] > left.used_rows[-1] + 1:
        return True
    is_shorter = (
        right.used_rows[-1] < left.used_rows[-1]
        and len(right.used_rows) == right.used_rows[-1] + 1 - right.used_rows[0]
    )
    return opening in ("Day", "From") or (is_shorter and opening in KEYS and len(right_header) > 1)


def _is_settings(side: Grid) -> bool:
    rows = side.used_rows[:3]
    is_narrow = all(len(side.filled(row)) <= 3 for row in rows)
    return is_narrow and any(len(side.filled(row)) > 1 and _is_set(side, row) for row in rows)


def _is_set(grid: Grid, row: int) -> bool:
    """A setting with its value: not the header Capacity beside the header Time."""
    value = grid.values(row)[1]
    is_suited = is_value(value) or words.meaning("choices", value) or words.meaning("units", value)
    return bool(is_suited) and opens_with_setting(grid, row)
