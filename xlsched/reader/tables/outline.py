"""Where the first table of a grid begins, and which way round it lies."""

from collections.abc import Sequence
from itertools import pairwise
from string import ascii_uppercase
from typing import NamedTuple

from xlsched.reader.tables.naming import TIMES, Naming
from xlsched.reader.tables.settings import is_setting, opens_with_setting
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import concepts_in, words_in
from xlsched.reader.values.glance import looks_numeric, rough_date, rough_number
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.periods import is_period
from xlsched.reader.values.text import Broken, is_blank, is_gap

ROWS_SEARCHED = 300
LONGEST_TURNED = 2_000
LONGEST_LIST_OF_SETTINGS = 40


class Outline(NamedTuple):
    """`top` is the table's first row on the sheet. Turned, its headers run down its first column."""

    top: int
    is_turned: bool = False
    is_named: bool = False
    """Its headers were recognised, so it is no bare block."""


def outline_of(grid: Grid, naming: Naming) -> Outline | None:
    """None if the grid holds only settings, titles or notes."""
    rows = grid.used_rows[:ROWS_SEARCHED]
    named = _first_named_header(grid, rows, naming)
    if named is not None:
        above = [row for row in rows if row < named]
        block = _first_block(grid, above)
        if block is None or not _is_table_of_its_own(grid, [row for row in above if row >= block]):
            return Outline(named, is_named=True)
        rows = above
    if (labelled := _first_labelled_row(grid, rows, naming)) is not None:
        return Outline(labelled, is_turned=True, is_named=True)
    single = next((row for row in rows if naming.in_row(grid, row)), None)
    if single is None and _is_list_of_settings(grid, rows):
        return None
    block = _first_block(grid, rows)
    if single is not None and (block is None or _heads_narrow_table(grid, single, block, naming)):
        return Outline(single, is_named=True)
    if block is None:
        return _lone_row(grid, rows)
    return Outline(block, is_turned=_is_matrix_turned(grid, block))


def _first_named_header(grid: Grid, rows: Sequence[int], naming: Naming) -> int | None:
    """A row of descriptions may stand just above the header, and have column names among its words."""
    row = next((row for row in rows if is_named_header(grid, row, naming)), None)
    if row is None or row + 1 not in rows or any(map(is_value, grid.values(row + 1))):
        return row
    listed = [sum(bool(headers.column_named(cell)) for cell in grid.values(each)) for each in (row, row + 1)]
    return row + 1 if listed[0] < 2 <= listed[1] and is_named_header(grid, row + 1, naming) else row


def _lone_row(grid: Grid, rows: Sequence[int]) -> Outline | None:
    """One row of data is a table too, though it lacks its header."""
    wide = [row for row in rows if len(grid.filled(row)) > 2 and not opens_with_setting(grid, row)]
    return Outline(wide[0]) if len(wide) == 1 and sum(map(is_value, grid.values(wide[0]))) > 1 else None


def is_value(cell: object) -> bool:
    """No header could be this."""
    return not isinstance(cell, str) or looks_numeric(cell) or rough_date(cell) is not None


def is_named_header(grid: Grid, row: int, naming: Naming) -> bool:
    """Two column names make a header, unless the row is labels with their values, as on a form."""
    if len(naming.in_row(grid, row)) < 2:
        return False
    cells = grid.values(row)
    labels, values = cells[::2], cells[1::2]
    if len(labels) != len(values) or all(str(cell).strip().endswith(":") for cell in cells):
        return True
    has_colons = all(str(label).strip().endswith(":") for label in labels)
    return not (has_colons or (any(map(is_value, values)) and not any(map(naming.column, values))))


def _first_block(grid: Grid, rows: Sequence[int]) -> int | None:
    """A title may have a second cell, such as a date, but a table has its rows close together and as wide."""
    widths = {row: len(grid.filled(row)) for row in rows}
    wide = [row for row in rows if widths[row] > 1 and not opens_with_setting(grid, row)]
    for place, (row, below) in enumerate(pairwise(wide)):
        is_narrower = widths[row] < widths[below] - 1 and not _is_row_of_matrix(grid, row)
        is_label = (
            widths[row] == 2
            and not is_value(grid.values(row)[0])
            and not _is_row_of_matrix(grid, row)
            and sum(widths[other] > 2 for other in wide[place : place + 12]) > 1
            and not _has_blank_corner(grid, row, below)
        )
        if below <= row + 2 and not is_narrower and not is_label:
            return row
    return None


def _is_row_of_matrix(grid: Grid, row: int) -> bool:
    """Such rows may differ in length."""
    first, *rest = grid.values(row)
    if all(headers.is_numbered_step(cell) or headers.is_numbered_machine(cell) for cell in (first, *rest)):
        return True
    is_labelled = headers.is_numbered_job(first) and not any(map(headers.is_numbered_job, rest))
    is_counted = len(rest) > 2 and all(map(looks_numeric, (first, *rest)))
    if is_counted and row + 1 < len(grid.rows):
        return any(map(looks_numeric, grid.values(row + 1)))
    return is_labelled and any(map(looks_numeric, rest))


def _has_blank_corner(grid: Grid, row: int, below: int) -> bool:
    columns, under = ([cell.column for cell in grid.filled(each)] for each in (row, below))
    return columns == under[1:] and not looks_numeric(grid.values(row)[0])


def _is_table_of_its_own(grid: Grid, rows: Sequence[int]) -> bool:
    """Whether rows above a named header are a table, and not that header's titles and settings."""
    wide = [row for row in rows if len(grid.filled(row)) > 2]
    is_form = any(
        (is_setting(grid, row, column) and len(str(value)) > 2) or str(value).strip().endswith(":")
        for row in wide
        for column, value in grid.filled(row)
    )
    has_values = sum(any(map(is_value, grid.values(row))) for row in wide) > 1
    has_steps = any(_are_steps(grid.values(row)[-2:]) for row in rows)
    return len(rows) > 2 and len(wide) > 1 and not is_form and (has_values or has_steps)


def _are_steps(labels: Sequence[object]) -> bool:
    return len(labels) > 1 and all(map(headers.is_numbered_step, labels))


def _is_list_of_settings(grid: Grid, rows: Sequence[int]) -> bool:
    if len(grid.used_rows) > LONGEST_LIST_OF_SETTINGS or not any(
        opens_with_setting(grid, row) for row in rows
    ):
        return False
    others = [grid.values(row) for row in rows if not opens_with_setting(grid, row)]
    return not any(
        sum(map(looks_numeric, cells)) > 1 or headers.is_numbered_job(cells[0]) for cells in others
    )


def _heads_narrow_table(grid: Grid, row: int, block: int, naming: Naming) -> bool:
    """A lone Time over a list of numbers, below settings that look like a block."""
    below = next((other for other in grid.used_rows if other > row), None)
    if row <= block or below is None or not naming.in_row(grid, row) & TIMES:
        return False
    if _is_table_of_its_own(
        grid, [other for other in grid.used_rows[:ROWS_SEARCHED] if block <= other < row]
    ):
        return False
    return not any(map(is_value, grid.values(row))) and len(grid.filled(below)) <= len(grid.filled(row)) + 1


def _first_labelled_row(grid: Grid, rows: Sequence[int], naming: Naming) -> int | None:
    """For jobs as columns: where column names begin to run down the side."""
    if len(grid.used_rows) >= ROWS_SEARCHED:
        return None
    for column in sorted({grid.filled(row)[0].column for row in rows}):
        named = _named_rows(grid, rows, column, naming)
        if _are_headers(grid, named, naming) and not _is_row_pairs(grid, named, column):
            first = min(named)
            # The jobs' names may stand above the first named row, with a blank corner.
            has_corner = first - 1 in rows and is_blank(grid.at(first - 1, column))
            return first - 1 if has_corner and "Job" not in named.values() else first
    return None


def _are_headers(grid: Grid, named: dict[int, str], naming: Naming) -> bool:
    """A job may be called Bench or Part, but a table needs more than such labels."""
    names = set(named.values())
    if len(names) < 2 or names <= {"Job", "Product", "Machine", "Step"}:
        return False
    first = min(named)
    label, *across = grid.values(first)
    are_listed = all(
        naming.given(cell) or headers.column_named(cell) for cell in (grid.values(row)[0] for row in named)
    )
    are_machines = any("process" in concepts_in(cell) for cell in across if isinstance(cell, str))
    return are_listed or not (named[first] == "Job" and are_machines and not naming.given(label))


def _is_row_pairs(grid: Grid, named: dict[int, str], column: int) -> bool:
    """Machine and Time in turn, with the jobs' names to their left, is no turned table."""
    return any(grid.filled(row)[0].column < column for row in named)


def _named_rows(grid: Grid, rows: Sequence[int], column: int, naming: Naming) -> dict[int, str]:
    """The rows whose label names a column, each with that column."""
    labels = {row: grid.at(row, column) for row in rows}
    named = {}
    for row, label in labels.items():
        # A setting has one value beside it, so such a row needs more.
        if (name := naming.column(label)) and len(grid.filled(row)) > 1 + is_setting(grid, row, column):
            named[row] = name
    named = _without_titles(grid, rows, named)
    jobs = _jobs_named_by_letter(grid, labels, named, naming) if named else set()
    return {row: name for row, name in named.items() if row not in jobs}


def _without_titles(grid: Grid, rows: Sequence[int], named: dict[int, str]) -> dict[int, str]:
    """Neither a title with its value, nor the corner of a matrix."""
    widest = max((len(grid.filled(row)) for row in named), default=0)
    kept = {}
    for row, name in named.items():
        is_title = len(grid.filled(row)) == 2 < widest and row == min(named) and row + 1 not in rows
        is_corner = row + 1 not in named and all(map(headers.is_numbered_step, grid.values(row)[1:]))
        if not (is_title or is_corner):
            kept[row] = name
    return kept


def _jobs_named_by_letter(
    grid: Grid, labels: dict[int, object], named: dict[int, str], naming: Naming
) -> set[int]:
    """Their rows. In a matrix, a label such as D or P is a job, and not a column's symbol."""
    texts = {row: str(labels[row]).strip() for row in named if not naming.given(labels[row])}
    symbols = {row for row, text in texts.items() if len(text) == 1 and text.isascii()}
    letters = headers.letter_names(list(labels.values()))
    in_alphabet = {row for row in symbols if texts[row] in letters}
    has_times = any(name in TIMES and row not in in_alphabet for row, name in named.items())
    across = grid.values(min(named))[1:]
    has_machines_across = len(across) > 1 and all(map(headers.is_numbered_machine, across))
    is_matrix = not has_times or (has_machines_across and "Job" in named.values())
    return symbols if is_matrix else in_alphabet


def left_edge(grid: Grid, top: int) -> int:
    return min(
        grid.filled(row)[0].column
        for row in [row for row in grid.used_rows[: ROWS_SEARCHED + 3] if row >= top][:3]
    )


def _is_matrix_turned(grid: Grid, top: int) -> bool:
    """Whether its jobs run across the top, or its machines down the side."""
    if len(grid.used_rows) > LONGEST_TURNED or grid.used_rows[-1] > 10 * LONGEST_TURNED:
        return False
    left = left_edge(grid, top)
    across = grid.values(top)
    down = [grid.at(row, left) for row in grid.used_rows if row > top][:50]
    if any(map(headers.is_numbered_job, down)):
        return False
    if sum(map(headers.is_numbered_job, across)) >= max(2, len(across) - 1):
        return True
    if {headers.half_of_pair(label) for label in down} == {"Machine", "Time"}:
        return True
    if any(map(headers.is_numbered_machine, across[1:])):
        return False
    is_filled_with_numbers = all(map(_is_number_or_gap, grid.rows[top + 1][left + 1 :])) if down else False
    corner = grid.at(top, left)
    has_machines_down = _has_machines_down(corner, across if is_blank(corner) else across[1:], down)
    return has_machines_down and is_filled_with_numbers and _are_jobs(across[1:] or across)


def _has_machines_down(corner: object, across: Sequence[object], down: Sequence[object]) -> bool:
    if headers.column_named(corner) == "Machine":
        return True
    if len(down) < 2:
        return False
    meanings = [concepts_in(str(label)) for label in down]
    if concepts_in(str(corner)) in ({"Step"}, {"run"}) and any("process" in each for each in meanings):
        return True
    # 1, 2, 3 or A, B, C across the top: those are the jobs, if all that follows below is a machine or its work.
    are_numbered = counts_up(across) or list(across) == list(ascii_uppercase[: len(across)])
    if are_numbered and all(map(_is_machine_or_work, down)):
        return True
    return all(map(headers.is_numbered_machine, down))


def _is_machine_or_work(label: object) -> bool:
    """Such as Machine A or Cutting. A Plate or a Cutter may as well be what is made."""
    parts = [word.lower() for word in words_in(str(label))]
    is_work = "process" in concepts_in(str(label)) and parts[0].endswith("ing")
    return is_work or ("machine" in parts and len(parts) > 1)


def _are_jobs(labels: Sequence[object]) -> bool:
    """Not the properties of a machine, such as its count or its cost."""
    properties = {
        "Time",
        "unit",
        "count",
        "capacity",
        "money",
        "note",
        "Rate",
        "measure",
        "Quantity",
        "name",
        "id",
    }
    return not any(concepts_in(label) & properties for label in labels if isinstance(label, str))


def _is_number_or_gap(value: object) -> bool:
    return is_gap(value) or isinstance(value, Broken) or looks_numeric(value)


def is_header(grid: Grid, row: int) -> bool:
    """Of a bare block. Numbers can be a header too, if they count up beside a corner that is none."""
    corner, rest = grid.at(row, left_edge(grid, row)), grid.values(row)[1:]
    if is_blank(corner):
        return True
    if headers.is_numbered_job(corner) and not headers.is_numbered_job(rest[0] if rest else ""):
        return False
    if all(map(_is_number_or_gap, rest)):
        return not looks_numeric(corner) and counts_up(rest) and not _is_among_labels(grid, row, corner)
    below = next((other for other in grid.used_rows if other > row), row)
    if all(rough_date(cell) or is_period(str(cell)) for cell in rest) and not any(
        map(rough_date, grid.values(below))
    ):
        # As a forecast has them.
        return not is_value(corner)
    # A first row that is like the second, number for number, is data.
    shapes = [[is_value(cell) for cell in grid.values(each)] for each in (row, below)]
    return not (any(shapes[0]) and all(first == second for first, second in zip(*shapes)))


def _is_among_labels(grid: Grid, row: int, corner: object) -> bool:
    """The job A may take 1, 2 and 3."""
    left = left_edge(grid, row)
    return corner in headers.letter_names([grid.at(other, left) for other in grid.used_rows[:30]])


def counts_up(values: Sequence[object]) -> bool:
    numbers = [rough_number(value) for value in values]
    return numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))
