"""What the user says that columns and sheets are: by flag, on a Columns sheet, or in the folder's file.

Flags beat the book's sheet, which beats the folder's.
"""

import re
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from xlsched.model.messages import IN_COLUMNS, Message, quoted
from xlsched.model.outcome import FOLDER_COLUMNS, Cell, Correction, Options
from xlsched.reader.findings import error, question, warning
from xlsched.reader.said.marking import with_corrections, with_flags
from xlsched.reader.said.meaning import (
    NUMBERED,
    Group,
    is_about,
    is_for,
    is_role,
    meaning_in,
    mistakes_in,
    naming_with,
)
from xlsched.reader.said.sheet import answers_on, corrections_on
from xlsched.reader.tables.likeness import NO_TABLE, are_alike, header_mark, marks_of, stem_of_name
from xlsched.reader.tables.profile import rows_of
from xlsched.reader.tables.table import Page, Preamble, Table
from xlsched.reader.values import headers
from xlsched.reader.values.grid import Grid, label_at
from xlsched.reader.values.text import key_of
from xlsched.schema.parts import IGNORE, ONLY, PRIVATE, TURNED

__all__ = ["answers_on", "corrected", "corrections_on", "naming_with"]

LEFT_OUT = "left out by only"


class Corrected(NamedTuple):
    """`from_folder` are the rows of the folder's file that served this book."""

    pages: list[Page]
    messages: list[Message]
    from_folder: list[Correction]


def corrected(pages: Sequence[Page], options: Options, own: Group) -> Corrected:
    """The book's `own` corrections beat those of the folder, and flags beat both."""
    folder = options.corrections
    own_groups, folder_groups = _by_sheet(own), _by_sheet([each for each in folder if not each.table])
    names = {page.name.casefold() for page in pages}
    # A sheet that was renamed since is still found by its headers.
    homeless = {name: group for name, group in own_groups.items() if name not in names}
    result, messages = list[Page](), list(mistakes_in(own))
    used, from_folder = set[Correction](), dict[Correction, None]()
    for page in pages:
        # Better kept back from one sheet too many than shown because an export has lost some columns.
        private = [each._replace(sheet="") for each in folder if meaning_in(each) == PRIVATE]
        theirs = [*_serving(page, folder_groups), *(each for each in private if _is_header_on(each, page))]
        answers = [each for answer in folder if answer.table for each in _answering(answer, page, names)]
        ours = [*_serving(page, homeless), *own_groups.get(page.name.casefold(), ())]
        flagged = [_ignoring(page, name) for name in options.ignored]
        result.append(
            _corrected_page(page, [theirs, *([each] for each in answers), ours, flagged], options.columns)
        )
        messages += _idle_filters(result[-1])
        used.update(each for each in ours if not each.header or _finds(each, page))
        from_folder |= dict.fromkeys(each for each in (*theirs, *answers) if each.read_as)
        messages += _about_answers(page, answers, ours)
        messages += _missing_on(page, theirs)
    unused = (each for each in own if each not in used and meaning_in(each) not in (None, IGNORE))
    messages += [
        _not_found(each, each.sheet) for each in unused if meaning_in(each) != PRIVATE or each.header
    ]
    return Corrected(result, [*messages, *mistakes_in(list(from_folder))], list(from_folder))


def _ignoring(page: Page, name: str) -> Correction:
    is_sheet = name.casefold() == page.name.casefold()
    return Correction("", "" if is_sheet else name, IGNORE, Cell("--ignore", ""))


def _corrected_page(page: Page, groups: Sequence[Group], flags: Mapping[str, str]) -> Page:
    """The weakest group comes first."""
    tables = [with_flags(reduce(with_corrections, groups, table), flags) for table in page.tables]
    rows = [each for group in groups for each in group]
    roles = [meaning_in(each) for each in rows if is_role(each) and is_about(each, None)]
    ignored = [each for each in rows if each.header and meaning_in(each) == IGNORE]
    # A stronger word on one table overrules the sheet's.
    is_overruled = any(table.given_role not in (None, IGNORE) for table in tables) and roles[-1:] == [IGNORE]
    return page._replace(
        tables=[
            replace(_kept_rows(table), preamble=_without_labels(table.preamble, page.grid, ignored))
            for table in tables
        ],
        loose=[_without_labels(each, page.grid, ignored) for each in page.loose],
        given_role=roles[-1] if roles and not is_overruled else None,
    )


def _without_labels(preamble: Preamble, grid: Grid, ignored: Group) -> Preamble:
    """A title or a label above a table is ignored by its text."""

    def stays(cell: Cell | None) -> bool:
        return cell is None or not any(
            each.header in (label_at(grid, cell), f"cell {cell.ref}") for each in ignored
        )

    if not ignored:
        return preamble
    return replace(
        preamble,
        unused=[label if stays(label.cell) else label._replace(doubt=None) for label in preamble.unused],
        goals=[each for each in preamble.goals if stays(each.cell)],
        sentences=[each for each in preamble.sentences if stays(each.cell)],
    )


def _kept_rows(table: Table) -> Table:
    filters = [column for column in table.columns if column.only]
    if not filters:
        return table
    wanted = [{key_of(each) for each in (column.only, *re.split("[,;]", column.only))} for column in filters]
    rows = [
        row for row, keys in enumerate(rows_of(*filters)) if all(key in own for key, own in zip(keys, wanted))
    ]
    if not rows:
        # Its columns must stay on the Columns sheet, for the Value to be corrected there.
        return table
    passed = {**table.passed, LEFT_OUT: table.size - len(rows)}
    return replace(
        table, columns=[column.at_rows(rows) for column in table.columns], size=len(rows), passed=passed
    )


def _idle_filters(page: Page) -> Iterator[Message]:
    for table in (table for table in page.tables if LEFT_OUT not in table.passed):
        for column in (column for column in table.columns if column.only):
            text = f"No row has {quoted(column.only)} under {column.mention}."
            yield question(text, f"Correct the Value {IN_COLUMNS}.", column)


def _missing_on(page: Page, theirs: Group) -> list[Message]:
    """Of the folder's rows, those that name this sheet and a header that it lacks."""
    return [
        replace(_not_found(each, page.name), level="warning")
        for each in theirs
        if each.sheet and _counts(each) and not _finds(each, page)
    ]


def _by_sheet(corrections: Group) -> dict[str, list[Correction]]:
    groups: dict[str, list[Correction]] = {}
    for each in corrections:
        groups.setdefault(NUMBERED.sub("", each.sheet).casefold(), []).append(each)
    return groups


def _counts(correction: Correction) -> bool:
    return bool(correction.header) and meaning_in(correction) not in (None, IGNORE, PRIVATE)


def _finds(correction: Correction, page: Page) -> bool:
    return any(
        is_for(correction, column)
        for table in page.tables
        if is_about(correction, table)
        for column in table.columns
    )


def _is_header_on(correction: Correction, page: Page) -> bool:
    columns = (column for table in page.tables for column in table.columns)
    return any(column.header and headers.is_called(column.header, correction.header) for column in columns)


def _serving(page: Page, groups: Mapping[str, Group]) -> list[Correction]:
    """The rows that name no sheet, and those of the sheet whose headers this one has most of."""
    best: Group = ()
    best_fit = (0, False)
    for name, group in groups.items():
        listed = [each for each in group if _counts(each)] or [each for each in group if each.header]
        found = sum(_finds(each, page) for each in listed)
        is_named = name == page.name.casefold()
        # An export may lose a column from one week to the next.
        fits = 3 * found > 2 * len(listed) if listed else is_named
        fit = (sum(_finds(each, page) for each in group if each.header), is_named)
        if name and fits and fit > best_fit:
            best, best_fit = group, fit
    return [*(each for each in groups.get("", ()) if each.header), *best]


def _answering(answer: Correction, page: Page, sheets: Set[str]) -> Iterator[Correction]:
    """The answer as a row about each table of the page that is like its own. Its own sheet keeps it to itself."""
    sheet = NUMBERED.sub("", answer.sheet)
    is_named = stem_of_name(sheet) == stem_of_name(page.name)
    if sheet.casefold() in sheets - {page.name.casefold()}:
        return
    if answer.table == NO_TABLE or any(
        table.grid.is_turned and meaning_in(answer) == TURNED for table in page.tables
    ):
        yield from (
            [answer._replace(sheet=page.name)]
            if is_named and (answer.table != NO_TABLE or not page.tables)
            else ()
        )
        return
    for table in page.tables:
        marks = marks_of(table)
        # A place names the same column only in the very same table; and a whole sheet is not dropped for its headers alone.
        is_by_place = bool(re.fullmatch(r"(column|row|cell) \w+", answer.header))
        is_dropped = not answer.header and meaning_in(answer) == IGNORE
        if (marks == answer.table if is_by_place else are_alike(marks, answer.table)) and (
            is_named or not is_dropped
        ):
            yield answer._replace(sheet=table.name)


def _about_answers(page: Page, answers: Group, ours: Group) -> Iterator[Message]:
    for answer in (each for each in answers if each.header and each.read_as):
        is_typed = header_mark(answer.header) not in answer.table.split()
        meaning = meaning_in(answer)
        if not _finds(answer, page) and (meaning == ONLY or (is_typed and meaning != IGNORE)):
            yield _not_found(answer, page.name)
        for stronger in (
            each for each in ours if each.header == answer.header and meaning_in(each) not in (None, meaning)
        ):
            text = f"This row overrules the answer {answer.read_as} for {quoted(answer.header)} in {FOLDER_COLUMNS}."
            yield warning(text, "Change this row, or delete it.", stronger.cell)


def _not_found(correction: Correction, sheet: str) -> Message:
    where = f"The sheet {sheet}" if sheet else "The book"
    text = f"{where} has no header {quoted(correction.header)}, so nothing is read as {correction.read_as} by this row."
    if not correction.header:
        text = f"The book has no sheet {sheet}, so this row has no effect."
    return error(text, "Check its spelling, or delete the row.", correction.cell)
