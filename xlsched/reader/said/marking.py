"""A table whose columns are marked with what corrections and flags say they are."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from xlsched.model.outcome import Correction
from xlsched.reader.said.meaning import KEY_PHRASE, Group, is_about, is_for, is_role, meaning_in
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import dates, headers
from xlsched.schema import HEADERS, words
from xlsched.schema.material_sheets import STOCK_FIGURES
from xlsched.schema.parts import (
    ALL_PRODUCTS,
    ALTERNATIVE,
    IGNORE,
    KEY_TO,
    MARK,
    ONLY,
    PARTS,
    PRIVATE,
    TRAIT,
    TURNED,
)

OF_SEVERAL = ("Machine", "Time", "Time per unit", "Route", "Wait after", KEY_TO, MARK, ALTERNATIVE, TRAIT)
"""Several columns of a table may be one of these, so one such answer does not take back another."""


def with_corrections(table: Table, group: Group) -> Table:
    group = [each for each in group if meaning_in(each) and is_about(each, table)]
    if not group:
        return table
    roles = [meaning_in(each) for each in group if is_role(each)]
    said = table.said | {
        str(meaning_in(each)) for each in group if meaning_in(each) in (TURNED, ALL_PRODUCTS)
    }
    constants = [
        _constant(each, table.size)
        for each in group
        if not each.header and each.value and meaning_in(each) in HEADERS
    ]
    filters = [each for each in group if each.header and meaning_in(each) == ONLY]
    group = [each for each in group if each.header and each not in filters]
    given: dict[Column, Correction] = {}
    for each in group:
        exact = [column for column in table.columns if column.header and column.header == each.header]
        given |= dict.fromkeys(exact or [column for column in table.columns if is_for(each, column)], each)
    rivals = (each for each in given.values() if not (each.table and meaning_in(each) in OF_SEVERAL))
    names = set(map(meaning_in, rivals)) - {IGNORE} | {each.given for each in constants}
    columns = [
        _as_given(column, given[column]) if column in given else _without(column, names)
        for column in table.columns
    ]
    for each in filters:
        columns = [replace(column, only=each.value) if is_for(each, column) else column for column in columns]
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
    measure, name = headers.split(correction.read_as).measure, meaning_in(correction)
    if name == PRIVATE:
        # A Weight or a Late cost goes on counting. Nothing is guessed of any other.
        meaning = headers.meaning_of(column.header)
        is_ours = meaning is not None and meaning.certainty >= headers.Certainty.ALL_WORDS
        is_ours |= bool(words.meaning("material_columns", headers.split(column.header).key, STOCK_FIGURES))
        return replace(column, given=None if is_ours else IGNORE, is_private=True)
    if key := KEY_PHRASE.match(correction.read_as):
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


def with_flags(table: Table, flags: Mapping[str, str]) -> Table:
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
