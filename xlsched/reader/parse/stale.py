"""A workbook that calculates only on demand may be saved with values that no longer follow from its formulas."""

from collections.abc import Iterator, Sequence

from xlsched.model.messages import Message
from xlsched.model.outcome import Cell
from xlsched.reader.cells.grid import address_of
from xlsched.reader.detect.table import Page
from xlsched.reader.findings import error
from xlsched.reader.link.reading import ProblemReading
from xlsched.reader.parse.problem import Parsed


def stale_formulas(problem: ProblemReading, parsed: Parsed, pages: Sequence[Page]) -> Iterator[Message]:
    """An error for the first such cell that the plan depends on."""
    stale = {page.name: page.grid.stale_cells for page in pages if page.grid.stale_cells}
    for cell in _used_cells(problem, parsed) if stale else ():
        if address_of(cell) in stale.get(cell.sheet, ()):
            text = "The workbook was saved without being calculated, so this formula may have an old value."
            yield error(text, "Open it in Excel, press F9 and save it.", cell)
            return


def _used_cells(problem: ProblemReading, parsed: Parsed) -> Iterator[Cell]:
    settings = {**problem.shared_settings, **problem.settings}
    yield from (entry.cell for entry in settings.values() if entry.cell)
    candidates = filter(None, (problem.jobs, *parsed.sides.values()))
    columns = [*parsed.jobs.values(), *(column for each in candidates for column in each.parts)]
    columns += [column for side in parsed.sides.values() for column in side.columns.values()]
    for column in columns:
        yield column.head
        yield from map(column.cell, range(len(column.values)))
