"""File → grids → tables → a mapping → problems, and an account of all the rest. Each step takes a frozen value."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

from xlsched.model.messages import Message, XlschedError, quoted
from xlsched.model.outcome import FOLDER_COLUMNS, Book, Cell, Correction, Options, Pasts, Sheet
from xlsched.reader import clocks, said, scenarios
from xlsched.reader.account import accounted
from xlsched.reader.build.problem import built
from xlsched.reader.grids import open_grids
from xlsched.reader.mapping import BookMap
from xlsched.reader.plans.result import has_summary
from xlsched.reader.plans.stored import stored_options
from xlsched.reader.propose import proposed
from xlsched.reader.tables import page_of
from xlsched.reader.tables.examples import without_examples
from xlsched.reader.tables.table import Page
from xlsched.reader.values.grid import Grid


class ScenarioReading(NamedTuple):
    """The whole book as one scenario has it. `cell` is the first that names the scenario."""

    name: str
    cell: Cell
    reading: BookMap


class Source(NamedTuple):
    name: str
    pages: Sequence[Page]
    options: Options
    pasts: Pasts

    def options_for(self, scenario: str | None) -> Options:
        return replace(self.options, pasts=self.pasts.get(scenario, {}))


def read_book(data: bytes, name: str, options: Options) -> Book:
    """The options must be checked already."""
    grids, messages, files = open_grids(data, name)
    if stored_options(data) is not None or has_summary(grids):
        raise XlschedError(
            "This is a result, not a book of jobs.",
            "Solve the book that it came from, or use xlsched check BOOK RESULT.",
        )
    return read_grids(list(map(without_examples, grids)), name, options, messages, files)


def _naming_file(message: Message, files: Mapping[str, str]) -> Message:
    file = files.get(message.sheet or "") if message.level != "note" else None
    return replace(message, text=f"In {file}: {message.text}") if file else message


def read_grids(
    grids: Sequence[Grid],
    name: str,
    options: Options,
    of_files: Sequence[Message] = (),
    files: Mapping[str, str] = MappingProxyType({}),
) -> Book:
    """`files` has, by sheet, the file of a folder that it comes from."""
    found = {grid: said.corrections_on(grid) for grid in grids if grid.used_rows}
    own = [row for rows in found.values() for row in rows or ()]
    naming = said.naming_with(options.columns, [*options.corrections, *own])
    detected = [page_of(grid, naming) for grid, rows in found.items() if rows is None]
    pages, messages, from_folder = said.corrected(detected, options, own)
    base = proposed(scenarios.base_pages(pages), options)
    variants = [
        ScenarioReading(scenario, cell, proposed(scenarios.scenario_pages(pages, scenario, base), options))
        for scenario, cell in scenarios.names_in(pages).items()
    ]
    if from_folder:
        messages.append(Message("note", f"Some columns were read as {FOLDER_COLUMNS} says."))

    def book_with(pasts: Pasts) -> Book:
        book = _on_one_clock(Source(name, pages, options, pasts), base, variants)
        book.corrections = from_folder
        _tell(book, messages)
        _tell(book, of_files)
        for own in (book.messages, *(sheet.messages for sheet in book.sheets)):
            own[:] = [_naming_file(message, files) for message in own]
        sheets = (each for sheet in book.sheets for each in (sheet, *sheet.scenarios.values()))
        if any(each.materials and not each.materials.is_netted for each in sheets):
            book.again = book_with
        return book

    return book_with({})


def _on_one_clock(source: Source, base: BookMap, variants: Sequence[ScenarioReading]) -> Book:
    book = _parsed(source, base, variants)
    if causes := clocks.causes_of_elapsed_time(book):
        variants = [each._replace(reading=clocks.on_elapsed_time(each.reading, causes)) for each in variants]
        book = _parsed(source, clocks.on_elapsed_time(base, causes), variants)
    clocks.tell(book, causes)
    return book


def _parsed(source: Source, base: BookMap, variants: Sequence[ScenarioReading]) -> Book:
    book = _book_of(source.name, base, source.options_for(None))
    for scenario, cell, reading in variants:
        tables = scenarios.tables_of(source.pages, scenario)
        _add_scenario(book, scenario, cell, _touched(reading, tables, source.options_for(scenario)))
    return book


def _book_of(name: str, mapping: BookMap, options: Options) -> Book:
    return accounted(name, mapping, [built(problem, options) for problem in mapping.problems], options)


def _touched(reading: BookMap, tables: Set[str], options: Options) -> dict[str, Sheet]:
    """By name: the problems that use one of these tables."""
    names = {
        problem.name
        for problem in reading.problems
        if any(own.table.name in tables for own in problem.tables)
    }
    return {sheet.name: sheet for sheet in _book_of("", reading, options).sheets if sheet.name in names}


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


def answers_in(result: bytes) -> list[Correction]:
    """What the user has changed on a result's Columns sheet."""
    grids = open_grids(result, "result.xlsx").grids
    return [row for grid in grids for row in said.answers_on(grid)]


def read_corrections(data: bytes) -> list[Correction]:
    """Of a folder's file. It may be a whole result, saved under that name."""
    try:
        grids = open_grids(data, FOLDER_COLUMNS).grids
    except XlschedError as error:
        raise XlschedError(
            f"{FOLDER_COLUMNS} cannot be read. {error.message.text}", error.message.remedy
        ) from None
    found = [rows for grid in grids if (rows := said.corrections_on(grid)) is not None]
    if not found:
        remedy = "Save the Columns sheet of a result under that name, or remove the file."
        raise XlschedError(f"{FOLDER_COLUMNS} has no sheet with the headers Header and Read as.", remedy)
    return [
        row._replace(cell=row.cell._replace(sheet=f"[{FOLDER_COLUMNS}]{row.cell.sheet}"))
        for rows in found
        for row in rows
    ]
