"""What the user says that columns and sheets are: by flag, on a Columns sheet, or in the folder's file.

Flags beat the book's sheet, which beats the folder's.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from xlsched.model.messages import IN_COLUMNS, Message, listing, quoted
from xlsched.model.outcome import FOLDER_COLUMNS, Cell, Correction, Options
from xlsched.reader.findings import error, question, warning
from xlsched.reader.tables.likeness import NO_TABLE, are_alike, header_mark, marks_of, stem_of_name
from xlsched.reader.tables.naming import Naming
from xlsched.reader.tables.profile import rows_of
from xlsched.reader.tables.table import Column, Page, Preamble, Table
from xlsched.reader.values import dates, headers
from xlsched.reader.values.grid import Grid, label_at
from xlsched.reader.values.text import key_of, name_of, tidy
from xlsched.schema import HEADERS, ROLES, words
from xlsched.schema.parts import ALL_PRODUCTS, IGNORE, KEY_TO, ONLY, PARTS, PRIVATE, TURNED, as_proposed

ROWS_SEARCHED = 20

_NUMBERED = re.compile(r", table (\d{1,3})$")

READ = ("sheet", "header", "readas", "value", "proposed", "marks", "forheaders")
_KEY_TO = re.compile(r"(?i)key to (.+)")
Group = Sequence[Correction]
"""The rows for one sheet."""


class Corrected(NamedTuple):
    """`from_folder` are the rows of the folder's file that served this book."""

    pages: list[Page]
    messages: list[Message]
    from_folder: list[Correction]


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


def naming_with(flags: Mapping[str, str], corrections: Sequence[Correction]) -> Naming:
    named = {words.key(each.header): _meaning(each) for each in corrections if words.key(each.header)}
    turned = (stem_of_name(_NUMBERED.sub("", each.sheet)) for each in corrections if _meaning(each) == TURNED)
    return Naming(
        flags,
        {key: name for key, name in named.items() if name and name not in (IGNORE, PRIVATE, ONLY)},
        frozenset(turned),
    )


def _meaning(correction: Correction) -> str | None:
    """One of the words that Read as may have; None for a blank, or for any other."""
    whole, key = words.key(correction.read_as), headers.split(correction.read_as).key
    if key in (IGNORE, "ignored"):
        return IGNORE
    if not correction.header and not correction.value:
        of_table = {words.key(word): word for word in (*ROLES, TURNED, ALL_PRODUCTS)}
        return of_table.get(key) or words.meaning("sheets", key, ROLES)
    # A slip of the pen must not publish a column.
    if words.nearest(key, [PRIVATE], 0.8):
        return PRIVATE
    if _KEY_TO.match(correction.read_as):
        return KEY_TO
    return {words.key(word): word for word in (*PARTS, ONLY)}.get(whole) or words.lookup(
        "columns", HEADERS
    ).get(key)


def corrected(pages: Sequence[Page], options: Options, own: Group) -> Corrected:
    """The book's `own` corrections beat those of the folder, and flags beat both."""
    folder = options.corrections
    own_groups, folder_groups = _by_sheet(own), _by_sheet([each for each in folder if not each.table])
    names = {page.name.casefold() for page in pages}
    # A sheet that was renamed since is still found by its headers.
    homeless = {name: group for name, group in own_groups.items() if name not in names}
    result, messages = list[Page](), list(_mistakes(own))
    used, from_folder = set[Correction](), dict[Correction, None]()
    for page in pages:
        # Better kept back from one sheet too many than shown because an export has lost some columns.
        private = [each._replace(sheet="") for each in folder if _meaning(each) == PRIVATE]
        theirs = [*_serving(page, folder_groups), *(each for each in private if _is_header_on(each, page))]
        answers = [each for answer in folder if answer.table for each in _answering(answer, page, names)]
        ours = [*_serving(page, homeless), *own_groups.get(page.name.casefold(), ())]
        flagged = [_ignoring(page, name) for name in options.ignored]
        result.append(
            _corrected_page(page, [theirs, *([each] for each in answers), ours, flagged], options.columns)
        )
        messages += [
            _keeps_none(column)
            for table in result[-1].tables
            if not table.size
            for column in table.columns
            if column.only
        ]
        used.update(each for each in ours if not each.header or _finds(each, page))
        from_folder |= dict.fromkeys(each for each in (*theirs, *answers) if each.read_as)
        messages += _about_answers(page, answers, ours)
        messages += _missing_on(page, theirs)
    unused = (each for each in own if each not in used and _meaning(each) not in (None, IGNORE))
    messages += [_not_found(each, each.sheet) for each in unused if _meaning(each) != PRIVATE or each.header]
    return Corrected(result, [*messages, *_mistakes(list(from_folder))], list(from_folder))


def _ignoring(page: Page, name: str) -> Correction:
    is_sheet = name.casefold() == page.name.casefold()
    return Correction("", "" if is_sheet else name, IGNORE, Cell("--ignore", ""))


def _corrected_page(page: Page, groups: Sequence[Group], flags: Mapping[str, str]) -> Page:
    """The weakest group comes first."""
    tables = [_with_flags(reduce(_applied, groups, table), flags) for table in page.tables]
    rows = [each for group in groups for each in group]
    roles = [_meaning(each) for each in rows if _is_role(each) and _is_about(each, None)]
    ignored = [each for each in rows if each.header and _meaning(each) == IGNORE]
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


def _is_role(correction: Correction) -> bool:
    return not correction.header and _meaning(correction) in (*ROLES, IGNORE) and not correction.value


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
    passed = {**table.passed, "left out by only": table.size - len(rows)}
    return replace(
        table, columns=[column.at_rows(rows) for column in table.columns], size=len(rows), passed=passed
    )


def _keeps_none(column: Column) -> Message:
    return question(
        f"No row has {quoted(column.only)} under {column.mention}.",
        f"Correct the Value {IN_COLUMNS}.",
        column,
    )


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


def _answering(answer: Correction, page: Page, sheets: Set[str]) -> Iterator[Correction]:
    """The answer as a row about each table of the page that is like its own. Its own sheet keeps it to itself."""
    sheet = _NUMBERED.sub("", answer.sheet)
    is_named = stem_of_name(sheet) == stem_of_name(page.name)
    if sheet.casefold() in sheets - {page.name.casefold()}:
        return
    if answer.table == NO_TABLE or any(
        table.grid.is_turned and _meaning(answer) == TURNED for table in page.tables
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
        is_dropped = not answer.header and _meaning(answer) == IGNORE
        if (marks == answer.table if is_by_place else are_alike(marks, answer.table)) and (
            is_named or not is_dropped
        ):
            yield answer._replace(sheet=table.name)


def _about_answers(page: Page, answers: Group, ours: Group) -> Iterator[Message]:
    for answer in (each for each in answers if each.header and each.read_as):
        is_typed = header_mark(answer.header) not in answer.table.split()
        meaning = _meaning(answer)
        if not _finds(answer, page) and (meaning == ONLY or (is_typed and meaning != IGNORE)):
            yield _not_found(answer, page.name)
        for stronger in (
            each for each in ours if each.header == answer.header and _meaning(each) not in (None, meaning)
        ):
            text = f"This row overrules the answer {answer.read_as} for {quoted(answer.header)} in {FOLDER_COLUMNS}."
            yield warning(text, "Change this row, or delete it.", stronger.cell)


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
    roles = [_meaning(each) for each in group if _is_role(each)]
    said = table.said | {str(_meaning(each)) for each in group if _meaning(each) in (TURNED, ALL_PRODUCTS)}
    constants = [
        _constant(each, table.size)
        for each in group
        if not each.header and each.value and _meaning(each) in HEADERS
    ]
    filters = [each for each in group if each.header and _meaning(each) == ONLY]
    group = [each for each in group if each.header and each not in filters]
    given: dict[Column, Correction] = {}
    for each in group:
        exact = [column for column in table.columns if column.header and column.header == each.header]
        given |= dict.fromkeys(exact or [column for column in table.columns if _is_for(each, column)], each)
    names = {_meaning(each) for each in given.values()} - {IGNORE} | {each.given for each in constants}
    columns = [
        _as_given(column, given[column]) if column in given else _without(column, names)
        for column in table.columns
    ]
    for each in filters:
        columns = [
            replace(column, only=each.value) if _is_for(each, column) else column for column in columns
        ]
    columns = [column for column in columns if column.given or not column.is_constant]
    # Whoever says that a table is Jobs has seen the rows that may be sums.
    messages = [each for each in table.messages if not (each.about and "Jobs" in roles)]
    role = roles[-1] if roles else table.given_role
    return replace(
        table, columns=[*columns, *constants], given_role=role, said=frozenset(said), messages=messages
    )


def _constant(correction: Correction, size: int) -> Column:
    column = Column(
        correction.read_as,
        correction.cell,
        [correction.value] * size,
        lambda _: correction.cell,
        is_constant=True,
    )
    return _as_given(column, correction)


def _as_given(column: Column, correction: Correction) -> Column:
    measure, name = headers.split(correction.read_as).measure, _meaning(correction)
    if name == PRIVATE:
        # A Weight or a Late cost goes on counting. Nothing is guessed of any other.
        meaning = headers.meaning_of(column.header)
        is_ours = meaning is not None and meaning.certainty >= headers.Certainty.ALL_WORDS
        return replace(column, given=None if is_ours else IGNORE, is_private=True)
    if key := _KEY_TO.match(correction.read_as):
        sheet, _, header = key[1].partition("!")
        return replace(column, given=KEY_TO, key_to=(sheet.strip(), header.strip()))
    if name in PARTS:
        return replace(column, given=name)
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
        choices = (
            (*HEADERS, *PARTS, ONLY, IGNORE, PRIVATE)
            if each.header or each.value
            else (*ROLES, TURNED, ALL_PRODUCTS, IGNORE)
        )
        label = headers.split(each.read_as).measure
        if _meaning(each) == ONLY and not (each.header and each.value):
            yield error("only needs a Header, and a Value to keep.", "Fill in both.", each.cell)
        elif _meaning(each) is None:
            close = words.nearest(re.sub(r"\(.*", "", each.read_as), choices, 0.7)
            remedy = f"Did you mean {close}?" if close else f"Choose {listing(choices, 'or', most=40)}."
            sort = "column" if each.header else "role of a sheet"
            yield error(f"Read as is {quoted(each.read_as)}, which is no {sort}.", remedy, each.cell)
        elif (
            label.label
            and not (label.unit or label.is_physical or dates.day_first_in(label.label) is not None)
            and _meaning(each) not in (IGNORE, KEY_TO, *PARTS)
        ):
            remedy = "Write such as Time (min), Time per unit (min/100), Rate (pcs/h) or Due (dd/mm/yyyy)."
            yield error(f"Read as has the unit {quoted(label.label)}, which is not known.", remedy, each.cell)


def _not_found(correction: Correction, sheet: str) -> Message:
    if not correction.header:
        return error(
            f"The book has no sheet {sheet}, so this row has no effect.",
            "Check its spelling.",
            correction.cell,
        )
    where = f"The sheet {sheet}" if sheet else "The book"
    text = f"{where} has no header {quoted(correction.header)}, so nothing is read as {correction.read_as} by this row."
    return error(text, "Check its spelling, or delete the row.", correction.cell)
