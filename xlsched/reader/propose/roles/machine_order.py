"""The first of two matrices: for each job, the machine of each step."""

from collections.abc import Iterator, Sequence

from xlsched.reader.propose.evidence import (
    FAIR,
    STRONG,
    WEAK,
    Candidate,
    Evidence,
    Hints,
    caption_concepts,
    is_called,
)
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.matrix import beside, matrix_of
from xlsched.reader.tables.outline import counts_up
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import headers
from xlsched.reader.values.glance import rough_number
from xlsched.reader.values.text import is_gap


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    matrix = matrix_of(table)
    body = matrix.filled_body
    if len(body) < 2 or any(
        column.measure.is_time or headers.half_of_pair(column.header) == "Time" for column in body
    ):
        return None
    evidence = list(_evidence(table, body))
    if not evidence and table.given_role != "Machine order":
        return None
    return Candidate(
        "Machine order", table, evidence, beside(table, matrix, hints), parts=dict.fromkeys(body, "Machine")
    )


def are_orders_of_machines(columns: Sequence[Column], size: int) -> bool:
    """Whether every row holds each of 0..m−1, or of 1..m, once."""
    rows = {
        tuple(sorted(rough_number(column.values[row]) or 0 for column in columns))
        for row in range(min(size, 200))
    }
    return len(columns) > 1 and len(rows) == 1 and counts_up(rows.pop())


def _evidence(table: Table, body: Sequence[Column]) -> Iterator[Evidence]:
    profiles = [profile(column) for column in body]
    are_names = not any(own.is_numeric for own in profiles)
    if are_names or all(own.is_whole or own.is_text for own in profiles):
        yield from _of_words(table, body, are_names=are_names)
        yield from _of_cells(table, body, are_names=are_names)


def _of_words(table: Table, body: Sequence[Column], *, are_names: bool) -> Iterator[Evidence]:
    called = caption_concepts(table)
    speaks_of_machines = "Time" not in called and called & {"Machine", "Route", "Step"}
    if is_called(table, "Machine order") or speaks_of_machines:
        yield Evidence(STRONG, "it is called an order of machines")
    # Over numbers, M1 and M2 head the times on those machines.
    guessed = [column for column in body if column.given != "Machine"]
    if all(are_names and headers.half_of_pair(column.header) == "Machine" for column in guessed):
        yield Evidence(FAIR, "its columns are headed as machines")


def _of_cells(table: Table, body: Sequence[Column], *, are_names: bool) -> Iterator[Evidence]:
    """A few machines recur, where times would vary."""
    filled = sum(not is_gap(value) for column in body for value in column.values[:100])
    distinct = set().union(*(profile(column).key_set for column in body))
    is_few = len(distinct) <= max(len(body), filled // 2)
    is_one_to_a_step = is_few and len(distinct) <= len(body) + 1
    if are_names and is_few:
        yield Evidence(STRONG, "its cells are a few names")
    elif are_orders_of_machines(body, table.size):
        yield Evidence(STRONG, "each row is an order of machines")
    elif is_one_to_a_step and counts_up(sorted(rough_number(key) or 0 for key in distinct)):
        yield Evidence(FAIR + WEAK, "its cells are a few small numbers")
