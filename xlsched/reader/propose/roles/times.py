"""The second of two matrices: for each job, the time of each step."""

from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import (
    FAIR,
    STRONG,
    Candidate,
    Evidence,
    Hints,
    caption_concepts,
    is_called,
)
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.matrix import beside, matrix_of, time_name
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Table


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    matrix = matrix_of(table)
    body = matrix.filled_body
    if len(body) < 2 or not all(profile(column).is_numeric for column in body):
        return None
    evidence, called = [Evidence(FAIR, "it is a block of numbers")], caption_concepts(table)
    if is_called(table, "Times") or "Time" in called:
        yield_to = called & {"wait", "setup", "Due", "Release"}
        evidence.append(
            Evidence(-STRONG, "it holds other times")
            if yield_to
            else Evidence(STRONG, "it is called a table of times")
        )
    elif called & {"wait", "setup", "money", "aside"}:
        evidence.append(Evidence(-STRONG, "it is called something else"))
    if matrix.labels and "Time" in matrix.labels.concepts:
        evidence.append(Evidence(FAIR, "its corner says that it holds times"))
    parts = {column: time_name(table, column) for column in body}
    return Candidate("Times", table, evidence, beside(table, matrix, hints), Layout.TWO_MATRICES, parts)
