"""Each job is a row of machines and a row of times, as textbooks print it. Its steps run across."""

from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import STRONG, Candidate, Evidence, Hints, may_be_shop
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.matrix import matrix_of, with_routes
from xlsched.reader.tables.table import Table
from xlsched.reader.values import headers
from xlsched.schema import parts


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    sorts = next((column for column in table.columns[1:3] if headers.are_pairs(column.values[:400])), None)
    if sorts is None or table.size % 2 or not may_be_shop(table, hints):
        return None
    steps = [
        column for column in matrix_of(table).body if table.columns.index(column) > table.columns.index(sorts)
    ]
    steps += [column for column in table.columns if column.given == "Route"]
    if not steps:
        return None
    evidence = [Evidence(4 * STRONG, "each job has a row of machines and one of times")]
    meanings = {sorts: parts.MACHINE_OR_TIME} | dict.fromkeys(steps, "Route")
    return with_routes(table, table.columns[0], meanings, evidence, Layout.ROW_PAIRS, hints)
