"""Each job is a column of machines and a column of times, under its name. Its steps run down."""

from dataclasses import replace

from xlsched.reader.cells.headers import Certainty
from xlsched.reader.cells.units import Measure
from xlsched.reader.classify.evidence import STRONG, Candidate, Evidence, Hints, may_be_shop, of_any_problem
from xlsched.reader.classify.layouts.alternating import by_headers, has_jobs_across
from xlsched.reader.classify.matching import Match
from xlsched.reader.classify.matrix import matrix_of, measure_in, step_of
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Table
from xlsched.reader.findings import Unused


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    if not any(column.group for column in table.columns) or not may_be_shop(table, hints):
        return None
    matrix = matrix_of(table)
    pairs = by_headers([column for column in table.columns if column.group])
    if not pairs or not has_jobs_across(matrix._replace(body=[*pairs[0], *pairs[1]])):
        return None
    machines, times = pairs
    drafts = [
        [
            step
            for row in range(table.size)
            for step in step_of(where.values[row], time, row, measure_in(table, time))
        ]
        for where, time in zip(machines, times)
    ]
    jobs = replace(
        times[0],
        header="Job",
        values=[column.group for column in times],
        cell=lambda index: times[index].head,
        measure=Measure(),
        given=None,
    )
    found = Match(
        {"Job": jobs, "Route": replace(jobs, header="Route", values=drafts)},
        dict.fromkeys(("Job", "Route"), Certainty.NAME),
    )
    parts = dict.fromkeys(machines, "Machine") | dict.fromkeys(times, "Time")
    # The first column may number the steps, which the order of the rows does already.
    spare = [column for column in table.columns if column not in parts and not column.is_empty]
    unused = [
        Unused("column", column.name, None, column.head)
        for column in spare
        if column is not table.columns[0] or not profile(column).is_step_like
    ]
    evidence = [
        *of_any_problem(table),
        Evidence(4 * STRONG, "each job has a column of machines and one of times"),
    ]
    layout = "a machine column and a time column for each job"
    return Candidate("Jobs", table, evidence, found, [], len(times), layout, parts, unused=unused)
