"""What the tables that describe the shop have in common."""

from collections.abc import Iterable, Sequence

from xlsched.reader.propose.evidence import STRONG, Candidate, Evidence, Role, is_called
from xlsched.reader.propose.matching import Match, match
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.schema import parts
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
        table.given_role is None and is_called(table, role) and not table.grid.is_whole_book
    )


def side_candidate(role: Role, table: Table, found: Match, evidence: Sequence[Evidence]) -> Candidate | None:
    declared = is_declared(role, table)
    if lacking(role, found) and not declared:
        return None
    named = [Evidence(3 * STRONG, f"it is called {role}")] if declared else []
    return Candidate(role, table, [*named, *evidence], found)


def marks_in(columns: Iterable[Column]) -> dict[Column, str]:
    """Of a matrix that says which row has which header."""
    said = [column for column in columns if column.given == parts.MARK]
    found = said or [
        column for column in columns if not column.given and column.header and profile(column).has_marks
    ]
    return dict.fromkeys(found, parts.MARK) if said or len(found) > 1 else {}
