"""One row for each job and one cell for each step, which holds both machine and time: `M1(3)`, `Saw:5`."""

from dataclasses import replace

from xlsched.reader.cells.text import is_gap, name_of
from xlsched.reader.classify.evidence import FAIR, STRONG, Candidate, Evidence, Hints, may_be_shop
from xlsched.reader.classify.matching import Match
from xlsched.reader.classify.matrix import matrix_of, measure_in, of_labels, with_routes
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Table


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    steps = [
        column for column in table.columns if profile(column).has_routes and column.given in (None, "Route")
    ]
    if len(steps) < 2 or match.filled("Time") or not may_be_shop(table, hints):
        return None
    matrix = matrix_of(table)
    evidence = [*of_labels(matrix), Evidence(2 * STRONG + FAIR, "its cells hold machines with their times")]
    parts = dict.fromkeys(steps, "Route")
    candidate = with_routes(
        table, matrix, [[]] * table.size, parts, evidence, "one cell for each step", hints
    )
    texts = [
        " > ".join(name_of(column.values[row]) for column in steps if not is_gap(column.values[row]))
        for row in range(table.size)
    ]
    routes = replace(candidate.columns["Route"], values=texts, measure=measure_in(table, steps[0]))
    return candidate.with_columns({"Route": routes})
