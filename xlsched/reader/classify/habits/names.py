"""A job's name on its first row only."""

from dataclasses import replace
from itertools import pairwise

from xlsched.model.messages import counted
from xlsched.reader.cells.glance import rough_number
from xlsched.reader.cells.text import is_blank
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Column
from xlsched.reader.findings import note, warning


def put_right(work: Candidate) -> Candidate:
    owner = work.owner
    if owner is None or not work.has_any("Machine", "Step") or work.has_any("Route"):
        return work
    names = work.columns[owner]
    if not _is_left_out(names):
        return work
    blanks = [row for row, value in enumerate(names.values) if is_blank(value)]
    # One blank among many names may be a name that was forgotten.
    is_habit = 3 * len(blanks) >= work.size or _steps_go_on(work.filled("Step"), blanks)
    text = f"{counted(len(blanks), 'row')} without a {owner} went to the one named above."
    said = (note if is_habit else warning)(
        text, "Fill in the name where that is wrong.", names.cell(blanks[0])
    )
    return work.with_columns({owner: filled_down(names)}).saying(said)


def _is_left_out(names: Column) -> bool:
    """Where other names are merged or repeated, a blank is a mistake."""
    if names.has_merges or is_blank(names.values[0]) or not any(map(is_blank, names.values)):
        return False
    return not any(first == second != "" for first, second in pairwise(profile(names).keys))


def _steps_go_on(steps: Column | None, rows: list[int]) -> bool:
    if steps is None:
        return False
    numbers = [rough_number(value) or 0 for value in steps.values]
    return all(numbers[row] >= numbers[row - 1] for row in rows)


def filled_down(column: Column) -> Column:
    """Each blank has the value above it, and keeps its own address."""
    values = list(column.values)
    for row in range(1, len(values)):
        if is_blank(values[row]):
            values[row] = values[row - 1]
    return replace(column, values=values)
