"""What the user says that columns and sheets are: by flag, on a Columns sheet, or in the folder's file.

Flags beat the book's sheet, which beats the folder's.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import Message, listing, quoted
from xlsched.model.outcome import Correction
from xlsched.reader.cells import dates, headers
from xlsched.reader.cells.grid import Grid
from xlsched.reader.cells.text import name_of, tidy
from xlsched.reader.detect.naming import Naming
from xlsched.reader.detect.table import IGNORE, PRIVATE, Column, Page, Table
from xlsched.reader.findings import error, warning
from xlsched.schema import HEADERS, ROLES, words

ROWS_SEARCHED = 20

_NUMBERED = re.compile(r", table (\d{1,3})$")

Group = Sequence[Correction]
"""The rows for one sheet."""


class Corrected(NamedTuple):
    """`from_folder` are the rows of the folder's file that served this book."""

    pages: list[Page]
    messages: list[Message]
    from_folder: list[Correction]


def corrections_on(grid: Grid) -> list[Correction] | None:
    """None if this is no Columns sheet. Its headers tell, because Excel renames a copied sheet."""
    for row in grid.used_rows[:ROWS_SEARCHED]:
        places = {words.key(value): column for column, value in grid.filled(row) if isinstance(value, str)}
        if {"header", "readas"} <= set(places):
            return [_correction(grid, below, places) for below in grid.used_rows if below > row]
    return None


def _correction(grid: Grid, row: int, places: Mapping[str, int]) -> Correction:
    sheet, header, read_as = (
        tidy(name_of(grid.at(row, places.get(key, -1)))) for key in ("sheet", "header", "readas")
    )
    return Correction(sheet, header, read_as, grid.cell(row, places["readas"]))


def naming_with(flags: Mapping[str, str], corrections: Iterable[Correction]) -> Naming:
    named = {words.key(each.header): _meaning(each) for each in corrections if words.key(each.header)}
    return Naming(flags, {key: name for key, name in named.items() if name and name not in (IGNORE, PRIVATE)})


def _meaning(correction: Correction) -> str | None:
    """The column, the role or `IGNORE`; None for a blank, or for a word that is none of these."""
    key = headers.split(correction.read_as).key
    if key in (IGNORE, "ignored"):
        return IGNORE
    # A slip of the pen must not publish a column.
    if correction.header and words.nearest(key, [PRIVATE], 0.8):
        return PRIVATE
    if not correction.header:
        return {words.key(role): role for role in ROLES}.get(key) or words.meaning("sheets", key, ROLES)
    return words.lookup("columns", HEADERS).get(key)


def corrected(pages: Sequence[Page], flags: Mapping[str, str], own: Group, folder: Group) -> Corrected:
    """The book's `own` corrections beat those of the `folder`, and flags beat both."""
    own_groups, folder_groups = _by_sheet(own), _by_sheet(folder)
    names = {page.name.casefold() for page in pages}
    # A sheet that was renamed since is still found by its headers.
    homeless = {name: group for name, group in own_groups.items() if name not in names}
    result, messages = list[Page](), list(_mistakes(own))
    used, from_folder = set[Correction](), dict[Correction, None]()
    for page in pages:
        # Better kept back from one sheet too many than shown because an export has lost some columns.
        private = [each._replace(sheet="") for each in folder if _meaning(each) == PRIVATE]
        theirs = [*_serving(page, folder_groups), *(each for each in private if _is_header_on(each, page))]
        ours = [*_serving(page, homeless), *own_groups.get(page.name.casefold(), ())]
        result.append(_corrected_page(page, theirs, ours, flags))
        used.update(each for each in ours if not each.header or _finds(each, page))
        from_folder |= dict.fromkeys(each for each in theirs if each.read_as)
        messages += _missing_on(page, theirs)
    unused = (each for each in own if each not in used and _meaning(each) not in (None, IGNORE))
    messages += [_not_found(each, each.sheet) for each in unused]
    return Corrected(result, [*messages, *_mistakes(list(from_folder))], list(from_folder))


def _corrected_page(page: Page, theirs: Group, ours: Group, flags: Mapping[str, str]) -> Page:
    tables = [_with_flags(_applied(_applied(table, theirs), ours), flags) for table in page.tables]
    of_sheet = (each for each in (*theirs, *ours) if not each.header and _is_about(each, None))
    is_ignored = any(_meaning(each) == IGNORE for each in of_sheet)
    return page._replace(tables=tables, is_ignored=is_ignored and not _has_role(ours, tables))


def _missing_on(page: Page, theirs: Group) -> list[Message]:
    """Of the folder's rows, those that name this sheet and a header that it lacks."""
    return [
        _not_found(each, page.name)
        for each in theirs
        if each.sheet and _counts(each) and not _finds(each, page)
    ]


def _has_role(group: Group, tables: Sequence[Table]) -> bool:
    """Whether the book's own sheet overrules a folder's `ignore`."""
    return bool(group) and any(table.given_role not in (None, IGNORE) for table in tables)


def _by_sheet(corrections: Group) -> dict[str, list[Correction]]:
    groups: dict[str, list[Correction]] = {}
    for each in corrections:
        groups.setdefault(_NUMBERED.sub("", each.sheet).casefold(), []).append(each)
    return groups


def _counts(correction: Correction) -> bool:
    return bool(correction.header) and _meaning(correction) not in (None, IGNORE, PRIVATE)


def _finds(correction: Correction, page: Page) -> bool:
    return any(
        _is_for(correction, column)
        for table in page.tables
        if _is_about(correction, table)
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


def _is_for(correction: Correction, column: Column) -> bool:
    if correction.header.casefold() == column.place.casefold():
        return True
    return bool(correction.header and column.header) and headers.is_called(column.header, correction.header)


def _is_about(correction: Correction, table: Table | None) -> bool:
    """A row may name one of a sheet's tables. Without a table: whether it is about the whole sheet."""
    numbered = _NUMBERED.search(correction.sheet)
    return not numbered or (table is not None and int(numbered[1]) == max(1, table.number))


def _applied(table: Table, group: Group) -> Table:
    group = [each for each in group if _meaning(each) and _is_about(each, table)]
    if not group:
        return table
    roles = [_meaning(each) for each in group if not each.header]
    given: dict[Column, Correction] = {}
    for each in group:
        exact = [column for column in table.columns if column.header and column.header == each.header]
        given |= dict.fromkeys(exact or [column for column in table.columns if _is_for(each, column)], each)
    names = {_meaning(each) for each in given.values()} - {IGNORE}
    columns = [
        _as_given(column, given[column]) if column in given else _without(column, names)
        for column in table.columns
    ]
    return replace(table, columns=columns, given_role=roles[-1] if roles else table.given_role)


def _as_given(column: Column, correction: Correction) -> Column:
    measure, name = headers.split(correction.read_as).measure, _meaning(correction)
    if name == PRIVATE:
        # A Weight or a Late cost goes on counting. Nothing is guessed of any other.
        meaning = headers.meaning_of(column.header)
        is_ours = meaning is not None and meaning.certainty >= headers.Certainty.ALL_WORDS
        return replace(column, given=None if is_ours else IGNORE, is_private=True)
    if not measure.unit and dates.day_first_in(measure.label) is None:
        # The user's word on pieces counts: Time is for the whole job, whatever the header says.
        is_whole = name == "Time" and not measure.pieces
        measure = column.measure._replace(pieces=0 if is_whole else measure.pieces or column.measure.pieces)
    if name == "Time" and measure.pieces:
        name = "Time per unit"
    return replace(column, given=name, measure=measure)


def _without(column: Column, names: Iterable[str | None]) -> Column:
    """A weaker source loses the column that a stronger one gives to another header."""
    return replace(column, given=None) if column.given and column.given in names else column


def _with_flags(table: Table, flags: Mapping[str, str]) -> Table:
    columns = list(table.columns)
    for name, theirs in flags.items():
        exact = [column for column in columns if theirs and column.header == theirs]
        chosen = (
            exact or [column for column in columns if headers.is_called(column.header, theirs) and theirs]
        )[:1]
        if chosen or not theirs:
            columns = [
                replace(column, given=name) if column in chosen else _without(column, [name])
                for column in columns
            ]
    return replace(table, columns=columns) if flags else table


def _mistakes(group: Group) -> Iterator[Message]:
    for each in group:
        if not each.read_as:
            continue
        choices = (*HEADERS, IGNORE, PRIVATE) if each.header else (*ROLES, IGNORE)
        label = headers.split(each.read_as).measure
        if _meaning(each) is None:
            close = words.nearest(re.sub(r"\(.*", "", each.read_as), choices, 0.7)
            remedy = f"Did you mean {close}?" if close else f"Choose {listing(choices, 'or', most=40)}."
            sort = "column" if each.header else "role of a sheet"
            yield error(f"Read as is {quoted(each.read_as)}, which is no {sort}.", remedy, each.cell)
        elif (
            label.label
            and not (label.unit or label.is_physical or dates.day_first_in(label.label) is not None)
            and _meaning(each) != IGNORE
        ):
            remedy = "Write such as Time (min), Time per unit (min/100), Rate (pcs/h) or Due (dd/mm/yyyy)."
            yield error(f"Read as has the unit {quoted(label.label)}, which is not known.", remedy, each.cell)


def _not_found(correction: Correction, sheet: str) -> Message:
    if not correction.header:
        return warning(
            f"The book has no sheet {sheet}, so this row has no effect.",
            "Check its spelling.",
            correction.cell,
        )
    where = f"The sheet {sheet}" if sheet else "The book"
    text = f"{where} has no header {quoted(correction.header)}, so nothing is read as {correction.read_as} by this row."
    return warning(text, "Check its spelling, or delete the row.", correction.cell)
