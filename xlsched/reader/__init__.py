"""File → cells → tables → candidates → one reading → problems. Each step takes a frozen value and returns the next."""

from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from xlsched.model.messages import Message, XlschedError, quoted
from xlsched.model.outcome import FOLDER_COLUMNS, Book, Cell, Correction, Options, Sheet
from xlsched.reader import clocks, corrections, scenarios
from xlsched.reader.cells.grid import Grid
from xlsched.reader.classify import classify
from xlsched.reader.classify.evidence import Hints
from xlsched.reader.detect import page_of
from xlsched.reader.detect.table import Page
from xlsched.reader.examples import without_examples
from xlsched.reader.files import open_grids
from xlsched.reader.link import link
from xlsched.reader.link.reading import BookReading
from xlsched.reader.parse import parse
from xlsched.reader.plans.result import has_summary
from xlsched.reader.plans.stored import stored_options
from xlsched.schema import kind_named


class ScenarioReading(NamedTuple):
    """The whole book as one scenario has it. `cell` is the first that names the scenario."""

    name: str
    cell: Cell
    reading: BookReading


def read_book(data: bytes, name: str, options: Options) -> Book:
    """The options must be checked already."""
    grids, messages = open_grids(data, name)
    if stored_options(data) is not None or has_summary(grids):
        raise XlschedError(
            "This is a result, not a book of jobs.",
            "Solve the book that it came from, or use xlsched check BOOK RESULT.",
        )
    book = read_grids(list(map(without_examples, grids)), name, options)
    _tell(book, messages)
    return book


def read_grids(grids: Sequence[Grid], name: str, options: Options) -> Book:
    found = {grid: corrections.corrections_on(grid) for grid in grids if grid.used_rows}
    own = [row for rows in found.values() for row in rows or ()]
    naming = corrections.naming_with(options.columns, [*options.corrections, *own])
    detected = [page_of(grid, naming) for grid, rows in found.items() if rows is None]
    pages, messages, from_folder = corrections.corrected(detected, options.columns, own, options.corrections)
    hints = Hints(
        kind_named(options.settings.get("Problem")),
        [name for name, header in options.columns.items() if not header],
    )
    base = _linked(scenarios.base_pages(pages), hints)
    variants = [
        ScenarioReading(scenario, cell, _linked(scenarios.scenario_pages(pages, scenario, base), hints))
        for scenario, cell in scenarios.names_in(pages).items()
    ]
    book = _parsed(name, base, variants, pages, options)
    if causes := clocks.causes_of_elapsed_time(book):
        variants = [each._replace(reading=clocks.on_elapsed_time(each.reading, causes)) for each in variants]
        book = _parsed(name, clocks.on_elapsed_time(base, causes), variants, pages, options)
    clocks.tell(book, causes)
    book.corrections = from_folder
    if from_folder:
        messages.append(Message("note", f"Some columns were read as {FOLDER_COLUMNS} says."))
    _tell(book, messages)
    return book


def _parsed(
    name: str, base: BookReading, variants: Sequence[ScenarioReading], pages: Sequence[Page], options: Options
) -> Book:
    book = parse(name, base, options)
    for scenario, cell, reading in variants:
        _add_scenario(book, scenario, cell, _touched(reading, scenarios.tables_of(pages, scenario), options))
    return book


def _linked(pages: Sequence[Page], hints: Hints) -> BookReading:
    return link(pages, [classify(table, hints) for page in pages for table in page.tables], hints)


def _touched(reading: BookReading, tables: Set[str], options: Options) -> dict[str, Sheet]:
    """By name: the problems that use one of these tables."""
    names = {
        problem.name for problem in reading.problems if any(table.name in tables for table in problem.tables)
    }
    return {sheet.name: sheet for sheet in parse("", reading, options).sheets if sheet.name in names}


def _add_scenario(book: Book, name: str, cell: Cell, touched: Mapping[str, Sheet]) -> None:
    served = [sheet for sheet in book.sheets if sheet.name in touched and (sheet.agenda or not sheet.problem)]
    for sheet in served:
        sheet.scenarios[name] = touched[sheet.name]
    if not served:
        text = f"The rows of the scenario {quoted(name)} are not used: they serve no job shop, and no ovens with dates."
        _tell(book, [Message("warning", text, "To plan them, clear What if.", *cell)])


def _tell(book: Book, messages: Sequence[Message]) -> None:
    """Messages about the whole book go with its first problem; an error stops them all."""
    errors = [message for message in messages if message.level == "error"]
    for sheet in book.sheets if errors else ():
        sheet.problem, sheet.messages = None, [*errors, *sheet.messages]
    if book.sheets:
        book.sheets[0].messages += [message for message in messages if message not in errors]
    else:
        book.messages += messages


def read_corrections(data: bytes) -> list[Correction]:
    """Of a folder's file. It may be a whole result, saved under that name."""
    try:
        grids = open_grids(data, FOLDER_COLUMNS).grids
    except XlschedError as error:
        raise XlschedError(
            f"{FOLDER_COLUMNS} cannot be read. {error.message.text}", error.message.remedy
        ) from None
    found = [rows for grid in grids if (rows := corrections.corrections_on(grid)) is not None]
    if not found:
        remedy = "Save the Columns sheet of a result under that name, or remove the file."
        raise XlschedError(f"{FOLDER_COLUMNS} has no sheet with the headers Header and Read as.", remedy)
    return [
        row._replace(cell=row.cell._replace(sheet=f"[{FOLDER_COLUMNS}]{row.cell.sheet}"))
        for rows in found
        for row in rows
    ]
