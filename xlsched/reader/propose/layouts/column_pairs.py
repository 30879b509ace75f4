"""Each job is a column of machines and a column of times, under its name. Its steps run down."""

from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import STRONG, Candidate, Evidence, Hints, may_be_shop, of_any_problem
from xlsched.reader.propose.layouts.alternating import by_headers, has_jobs_across
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.matrix import matrix_of, time_name
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Table


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    if not any(column.group for column in table.columns) or not may_be_shop(table, hints):
        return None
    matrix = matrix_of(table)
    pairs = by_headers([column for column in table.columns if column.group])
    if not pairs or not has_jobs_across(matrix._replace(body=[*pairs[0], *pairs[1]])):
        return None
    machines, times = pairs
    parts = dict.fromkeys(machines, "Machine") | {column: time_name(table, column) for column in times}
    # The first column may number the steps, which the order of the rows does already.
    if (first := table.columns[0]) not in parts and profile(first).is_step_like:
        parts[first] = "Step"
    evidence = [
        *of_any_problem(table),
        Evidence(4 * STRONG, "each job has a column of machines and one of times"),
    ]
    return Candidate("Jobs", table, evidence, Match({}, {}), Layout.COLUMN_PAIRS, parts)
