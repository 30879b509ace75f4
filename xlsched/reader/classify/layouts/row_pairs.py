"""Each job is a row of machines and a row of times, as textbooks print it. Its steps run across."""

from dataclasses import replace

from xlsched.reader.cells import headers
from xlsched.reader.cells.text import is_blank
from xlsched.reader.classify.evidence import STRONG, Candidate, Evidence, Hints, may_be_shop
from xlsched.reader.classify.matching import Match
from xlsched.reader.classify.matrix import matrix_of, step_of, with_routes
from xlsched.reader.detect.table import Column, Table


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    sorts = next((column for column in table.columns[1:3] if headers.are_pairs(column.values[:400])), None)
    if sorts is None or table.size % 2 or not may_be_shop(table, hints):
        return None
    is_time_first = headers.half_of_pair(sorts.values[0]) == "Time"
    machine_rows, time_rows = (
        range(first, table.size, 2) for first in (int(is_time_first), int(not is_time_first))
    )
    place = table.columns.index(sorts)

    def of_job(column: Column) -> Column:
        """Its value stands in either of a job's two rows."""
        return column.at_rows([row + is_blank(column.values[row]) for row in range(0, table.size, 2)])

    steps = [column for column in matrix_of(table).body if table.columns.index(column) > place]
    if not steps:
        return None
    drafts = [
        [
            step
            for column in steps
            for step in step_of(
                column.values[machine], column, time, headers.split(str(sorts.values[time])).measure
            )
        ]
        for machine, time in zip(machine_rows, time_rows)
    ]
    columns = [
        column if column in steps else of_job(column) for column in table.columns if column is not sorts
    ]
    by_job = replace(table, columns=columns, size=len(drafts))
    matrix = matrix_of(by_job)._replace(labels=columns[0])
    evidence = [Evidence(4 * STRONG, "each job has a row of machines and one of times")]
    layout = "a row of machines and a row of times for each job"
    candidate = with_routes(by_job, matrix, drafts, dict.fromkeys(steps, "Route"), evidence, layout, hints)
    return replace(candidate, table=table, parts=dict.fromkeys([sorts, *steps], ""))
