"""A workbook that calculates only on demand may be saved with values that no longer follow from its formulas."""

from collections.abc import Iterator, Sequence

from xlsched.model.messages import Message
from xlsched.model.outcome import Cell
from xlsched.reader.findings import error
from xlsched.reader.mapping import ProblemMap
from xlsched.reader.tables.table import Page
from xlsched.reader.values.grid import address_of


def stale_formulas(problem: ProblemMap, pages: Sequence[Page]) -> Iterator[Message]:
    """An error for the first such cell that the plan depends on."""
    stale = {page.name: page.grid.stale_cells for page in pages if page.grid.stale_cells}
    for cell in _used_cells(problem) if stale else ():
        if address_of(cell) in stale.get(cell.sheet, ()):
            text = "The workbook was saved without being calculated, so this formula may have an old value."
            yield error(text, "Open it in Excel, press F9 and save it.", cell)
            return


def _used_cells(problem: ProblemMap) -> Iterator[Cell]:
    yield from (entry.cell for entry in problem.settings.values() if entry.cell)
    for column, _ in (pair for own in problem.tables for pair in own.meanings):
        yield column.head
        yield from map(column.cell, range(len(column.values)))
