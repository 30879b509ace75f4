"""The rows of a Columns sheet, as corrections."""

from collections.abc import Mapping

from xlsched.model.outcome import Cell, Correction
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import name_of, tidy
from xlsched.schema import words
from xlsched.schema.parts import as_proposed

ROWS_SEARCHED = 20
READ = ("sheet", "header", "readas", "value", "proposed", "marks", "forheaders")


def corrections_on(grid: Grid) -> list[Correction] | None:
    """None if this is no Columns sheet. Its headers tell, because Excel renames a copied sheet."""
    found = _rows_on(grid)
    return None if found is None else [_correction(cells, cell) for cells, cell in found]


def answers_on(grid: Grid) -> list[Correction]:
    """The rows of a result's Columns sheet that differ from what its hidden column says was proposed."""
    rows = [(cells, cell) for cells, cell in _rows_on(grid) or () if "proposed" in cells]
    marks = {cells.get("sheet", ""): cells["marks"] for cells, _ in rows if cells.get("marks")}
    return [
        _correction(cells, cell)._replace(table=marks.get(cells.get("sheet", ""), ""))
        for cells, cell in rows
        if as_proposed(cells["readas"], cells.get("value", "")) != cells["proposed"]
    ]


def _rows_on(grid: Grid) -> list[tuple[dict[str, str], Cell]] | None:
    """Each with its texts by the keys of their headers, and its cell under Read as."""
    for top in grid.used_rows[:ROWS_SEARCHED]:
        places = {
            words.key(value): column for column, value in reversed(grid.filled(top)) if isinstance(value, str)
        }
        if {"header", "readas"} <= set(places):
            read = {key: places[key] for key in READ if key in places}
            return [
                (
                    {key: tidy(name_of(grid.at(row, place))) for key, place in read.items()},
                    grid.cell(row, places["readas"]),
                )
                for row in grid.used_rows
                if row > top
            ]
    return None


def _correction(cells: Mapping[str, str], cell: Cell) -> Correction:
    return Correction(
        cells.get("sheet", ""),
        cells["header"],
        cells["readas"],
        cell,
        cells.get("value", ""),
        cells.get("forheaders", ""),
    )
