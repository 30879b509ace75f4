"""One row for each job and one cell for each step, which holds both machine and time: `M1(3)`, `Saw:5`."""

from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import FAIR, STRONG, Candidate, Evidence, Hints, may_be_shop
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.matrix import matrix_of, of_labels, with_routes
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Table


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    steps = [
        column for column in table.columns if profile(column).has_routes and column.given in (None, "Route")
    ]
    if len(steps) < 2 or match.filled("Time") or not may_be_shop(table, hints):
        return None
    matrix = matrix_of(table)
    evidence = [*of_labels(matrix), Evidence(2 * STRONG + FAIR, "its cells hold machines with their times")]
    return with_routes(
        table, matrix.labels, dict.fromkeys(steps, "Route"), evidence, Layout.STEP_CELLS, hints
    )
