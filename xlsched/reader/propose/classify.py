"""Tables → candidates: every role and layout that a table could have, each with its evidence."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.reader.build.cells import LENGTHS
from xlsched.reader.propose import inference, matching
from xlsched.reader.propose.evidence import DECISIVE, SURE, Candidate, Evidence, Hints, Role
from xlsched.reader.propose.layouts import LAYOUTS
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.roles import (
    calendar,
    downtime,
    holidays,
    machine_order,
    resources,
    routings,
    setups,
    times,
)
from xlsched.reader.propose.roles.side_table import lacking
from xlsched.reader.tables.table import Table
from xlsched.reader.values import headers
from xlsched.reader.values.headers import ALL_COLUMNS, Certainty
from xlsched.schema.material_sheets import MATERIAL_SHEETS
from xlsched.schema.side_sheets import SIDE_SHEETS

SIDE_READERS = (resources, routings, calendar, holidays, setups, downtime, machine_order, times)


class Classified(NamedTuple):
    """The best candidate comes first. Whatever else a table is, it can be read as a List."""

    table: Table
    candidates: Sequence[Candidate]

    def best(self, role: Role) -> Candidate | None:
        return next((each for each in self.candidates if each.role == role), None)

    def score(self, role: Role) -> int:
        best = self.best(role)
        return best.score if best else -DECISIVE

    @property
    def as_list(self) -> Candidate:
        best = self.best("List")
        assert best
        return best


def classify(table: Table, hints: Hints) -> Classified:
    match = _match(table, hints)
    found = (
        [reader.read(table, match, hints) for reader in (*LAYOUTS, *SIDE_READERS)]
        if table.given_role not in ("Details", "Demand", *MATERIAL_SHEETS)
        else []
    )
    candidates = [candidate for candidate in found if candidate]
    if table.given_role:
        given = Evidence(DECISIVE, "Columns says so")
        # Routings may be in any layout that jobs can have.
        roles = {table.given_role, "Jobs"} if table.given_role == "Routings" else {table.given_role}
        candidates = [
            replace(each, evidence=[given, *each.evidence]) for each in candidates if each.role in roles
        ]
    if _is_work(candidates, table):
        # A sheet's name is weaker than its columns.
        candidates = [each for each in candidates if each.role == "Jobs" or not lacks_columns(each)]
    candidates.sort(key=lambda candidate: -candidate.score)
    return Classified(table, [*candidates, Candidate("List", table, [], match)])


def _is_work(candidates: Sequence[Candidate], table: Table) -> bool:
    works = (each for each in candidates if each.role == "Jobs" and each.score >= SURE)
    return table.given_role is None and any(each.is_sure("Job") or each.is_matrix for each in works)


def lacks_columns(candidate: Candidate) -> bool:
    return (
        candidate.role in SIDE_SHEETS
        and not candidate.is_matrix
        and bool(lacking(candidate.role, candidate.match))
    )


def _match(table: Table, hints: Hints) -> Match:
    letters = headers.letter_names([column.header for column in table.columns])
    columns = [column for column in table.columns if column.given or column.header not in letters]
    match = matching.match(columns, ALL_COLUMNS, hints.absent)
    # Two bare columns on a sheet called Due dates.
    named = headers.column_named(table.sheet)
    if not table.has_header and len(table.columns) == 2 and named in (*matching.MOMENTS, "Weight"):
        match = match.with_column(str(named), table.columns[1], Certainty.NAME)
    return _without_needless_times(inference.completed(table, match, hints.absent))


def _without_needless_times(match: Match) -> Match:
    """Payment days or a Speed pass for times only while the work has none."""
    if match.filled("Route"):
        match = match.without_guessed(*LENGTHS).without("Rate")
    rate = match.filled("Rate")
    if rate and match.filled("Time") and not rate.measure.is_rate:
        match = match.without_guessed("Rate")
    return match
