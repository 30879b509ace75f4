"""What the tables that describe the shop have in common."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlsched.model.messages import Message, listing
from xlsched.reader.cells.units import Measure
from xlsched.reader.classify.evidence import STRONG, Candidate, Evidence, Role, is_called, plain
from xlsched.reader.classify.matching import Match, match
from xlsched.reader.classify.matrix import measure_in
from xlsched.reader.detect.table import Table
from xlsched.reader.findings import IN_COLUMNS, error
from xlsched.schema import words
from xlsched.schema.fields import TIMED
from xlsched.schema.side_sheets import SIDE_SHEETS


def names_of(role: str) -> tuple[str, ...]:
    return tuple(column.name for column in SIDE_SHEETS[role].columns)


def match_for(role: str, table: Table) -> Match:
    return match(table.columns, names_of(role))


def lacking(role: str, found: Match) -> list[str]:
    return [
        column.name
        for column in SIDE_SHEETS[role].columns
        if column.required and column.name not in found.columns
    ]


def is_declared(role: str, table: Table) -> bool:
    """Then it is used as that, and what does not fit is an error."""
    return table.given_role == role or (
        table.given_role is None and is_called(table, role) and table.grid.separator is None
    )


def side_candidate(role: Role, table: Table, found: Match, evidence: Sequence[Evidence]) -> Candidate | None:
    declared = is_declared(role, table)
    if lacking(role, found) and not declared:
        return None
    named = [Evidence(3 * STRONG, f"it is called {role}")] if declared else []
    candidate = plain(role, table, [*named, *evidence], found)
    size = 0 if lacking(role, found) else table.size
    return in_stated_unit(replace(candidate, size=size, messages=list(_mistakes(role, table, found))))


def _mistakes(role: str, table: Table, found: Match) -> Iterator[Message]:
    yield from (doubt.message for doubt in found.doubts)
    if (missing := lacking(role, found)) and table.size:
        text = f"The {role} sheet has no column {listing(missing, 'or')}."
        yield error(
            text,
            f"Head its columns {listing(names_of(role))}, or say what they are {IN_COLUMNS}.",
            table.sheet,
        )


def in_stated_unit(candidate: Candidate) -> Candidate:
    """A Time unit above the table holds for its columns that name none; one in its title, for its lengths."""
    entry = candidate.table.preamble.settings.get("Time unit")
    stated = words.meaning("units", entry.value) if entry else None
    for field in SIDE_SHEETS[candidate.role].columns:
        column = candidate.columns.get(field.name)
        if column is None or field.form not in TIMED or column.measure.unit:
            continue
        titled = measure_in(candidate.table, column).unit if field.form == "duration" else None
        if unit := stated or titled:
            measure = Measure(unit, column.measure.pieces, field.form == "rate")
            candidate = candidate.with_columns({field.name: replace(column, measure=measure)})
    return candidate
