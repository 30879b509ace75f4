"""The first of two matrices: for each job, the machine of each step."""

from collections.abc import Iterator, Sequence

from xlsched.reader.cells import headers
from xlsched.reader.cells.glance import rough_number
from xlsched.reader.cells.text import is_gap
from xlsched.reader.classify.evidence import (
    FAIR,
    STRONG,
    WEAK,
    Candidate,
    Evidence,
    Hints,
    caption_concepts,
    is_called,
)
from xlsched.reader.classify.matching import Match
from xlsched.reader.classify.matrix import matrix_of
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.outline import counts_up
from xlsched.reader.detect.table import Column, Table


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    matrix = matrix_of(table)
    body = [column for column in matrix.body if not column.is_empty]
    if len(body) < 2 or any(
        column.measure.is_time or headers.half_of_pair(column.header) == "Time" for column in body
    ):
        return None
    evidence = list(_evidence(table, body))
    if not evidence and table.given_role != "Machine order":
        return None
    return Candidate(
        "Machine order",
        table,
        evidence,
        Match({}, {}),
        matrix.others,
        table.size,
        parts=dict.fromkeys(body, "Machine"),
    )


def are_orders_of_machines(columns: Sequence[Column], size: int) -> bool:
    """Whether every row holds each of 0..m−1, or of 1..m, once."""
    rows = {
        tuple(sorted(rough_number(column.values[row]) or 0 for column in columns))
        for row in range(min(size, 200))
    }
    return len(columns) > 1 and len(rows) == 1 and counts_up(rows.pop())


def _evidence(table: Table, body: Sequence[Column]) -> Iterator[Evidence]:
    cells = [value for column in body for value in column.values[:100] if not is_gap(value)]
    distinct = set().union(*(profile(column).key_set for column in body))
    is_few = len(distinct) <= max(len(body), len(cells) // 2)
    are_names = not any(profile(column).is_numeric for column in body)
    if not (are_names or all(profile(column).is_whole or profile(column).is_text for column in body)):
        return
    called = caption_concepts(table)
    if is_called(table, "Machine order") or ("Time" not in called and called & {"Machine", "Route", "Step"}):
        yield Evidence(STRONG, "it is called an order of machines")
    if all(
        column.given == "Machine" or (headers.half_of_pair(column.header) == "Machine" and are_names)
        for column in body
    ):
        yield Evidence(FAIR, "its columns are headed as machines")
    if are_names and is_few:
        yield Evidence(STRONG, "its cells are a few names")
    elif are_orders_of_machines(body, table.size):
        yield Evidence(STRONG, "each row is an order of machines")
    elif (
        is_few
        and counts_up(sorted(rough_number(key) or 0 for key in distinct))
        and len(distinct) <= len(body) + 1
    ):
        yield Evidence(FAIR + WEAK, "its cells are a few small numbers")
