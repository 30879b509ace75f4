"""One row for each job, with its machines listed in one cell and their times in another: `M1-M3-M2`, `4, 2, 6`."""

from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import STRONG, Candidate, Evidence, Hints, may_be_shop
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.matrix import with_routes
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values.glance import looks_numeric
from xlsched.reader.values.routes import listed_in
from xlsched.schema import parts


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    said = {
        column: column.given
        for column in table.columns
        if column.given in (parts.MACHINES_IN_TURN, parts.TIMES_IN_TURN)
    }
    lists = (
        {column: str(name) for column, name in said.items()}
        if len(set(said.values())) == len(said) == 2
        else _lists(table, match)
    )
    if not lists or not may_be_shop(table, hints):
        return None
    evidence = [Evidence(4 * STRONG, "it lists as many times as machines for each job")]
    return with_routes(table, match.filled("Job"), lists, evidence, Layout.STEP_LISTS, hints)


def _lists(table: Table, match: Match) -> dict[Column, str]:
    times, jobs = match.filled("Time"), match.filled("Job")
    # With a row for each step, such lists are alternatives.
    if not times or profile(times).is_numeric or match.filled("Step") or (jobs and profile(jobs).repeats):
        return {}
    lengths = list(map(listed_in, times.values))
    if not all(own and all(map(looks_numeric, own)) for own in lengths):
        return {}
    for column in table.columns:
        is_named = column is not times and column.concepts & {"Machine", "Route", "Step"}
        if is_named and [len(listed_in(value)) for value in column.values] == list(map(len, lengths)):
            return {times: parts.TIMES_IN_TURN, column: parts.MACHINES_IN_TURN}
    return {}
