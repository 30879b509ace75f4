"""What the layouts with many columns of times share: labels at the side, a body, and further columns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import FAIR, Candidate, Evidence, Hints, of_any_problem
from xlsched.reader.propose.matching import Match, match
from xlsched.reader.propose.seeming import seems_to_be
from xlsched.reader.tables.measures import measure_in
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.rows import mentions_total
from xlsched.reader.tables.table import Column, Table, concepts_over
from xlsched.reader.values import headers
from xlsched.reader.values.headers import ALL_COLUMNS, Certainty
from xlsched.schema.fields import STEP_SCALES, VERSION

BESIDE = tuple(
    name
    for name in ALL_COLUMNS
    if name
    not in (
        "Job",
        "Machine",
        "Time",
        "Time per unit",
        "Route",
        "Rate",
        *(each.name for each in (*STEP_SCALES, VERSION)),
    )
)
"""The columns that may stand beside a matrix."""
NO_PART = frozenset({"wait", "setup", "total", "person", "tool", "latest", "earliest"})
"""Lengths of time that are no work on a machine."""


class Matrix(NamedTuple):
    labels: Column | None
    body: list[Column]
    others: list[Column]

    @property
    def filled_body(self) -> list[Column]:
        return [column for column in self.body if not column.is_empty]


def matrix_of(table: Table) -> Matrix:
    columns = [column for column in table.columns if not column.is_empty or _is_in_series(column)]
    labels = _labels(table, columns)
    rest = [column for column in columns if column is not labels]
    letters = headers.letter_names([column.header for column in rest])
    has_series = any(_is_in_series(column) for column in rest)
    has_span = {"begin", "end"} <= concepts_over(rest)
    body = [column for column in rest if _is_part(column, letters, has_series=has_series, has_span=has_span)]
    return Matrix(
        labels, body, [column for column in table.columns if column is not labels and column not in body]
    )


def _is_in_series(column: Column) -> bool:
    header = column.header
    return (
        headers.is_numbered_machine(header)
        or headers.is_numbered_step(header)
        or bool(headers.half_of_pair(header) and headers.stem_of(header))
    )


def _labels(table: Table, columns: Sequence[Column]) -> Column | None:
    """The column that names the jobs."""
    if given := next((column for column in columns if column.given == "Job"), None):
        return given
    # In a row of headers A, B, C, the letters I and J are no symbols.
    named = [
        column
        for place, column in enumerate(columns)
        if not column.given and (len(column.header) > 1 or not place)
    ]
    if labels := match(named, ("Job",)).columns.get("Job"):
        return labels
    for column in named[:2]:
        if _is_label(table, column, columns):
            return column
        if not (profile(column).counts_up or seems_to_be(column)):
            break
    first = named[0] if named else None
    return first if first and first is columns[0] and _is_numbered_label(table, first, columns) else None


def _is_label(table: Table, column: Column, columns: Sequence[Column]) -> bool:
    if column is columns[0] and _is_corner(table, column, columns):
        return True
    own, is_machine = profile(column), headers.half_of_pair(column.header) == "Machine"
    if is_machine and any(headers.half_of_pair(other.header) == "Time" for other in columns):
        return False
    if is_machine:
        # The corner of a matrix may name what runs across it.
        is_turned_corner = table.grid.is_turned and column is columns[0]
        return is_turned_corner or (not own.repeats and any(map(headers.is_numbered_job, own.sample)))
    are_machines = all(map(headers.is_numbered_machine, own.sample))
    return own.is_text and not (own.repeats or are_machines or own.has_routes)


def _is_corner(table: Table, column: Column, columns: Sequence[Column]) -> bool:
    """Blank, such as Job/Machine, or any word before O1 and O2."""
    if not column.header:
        return table.has_header
    before_steps = len(columns) > 2 and all(headers.is_numbered_step(other.header) for other in columns[1:3])
    if before_steps and not _is_in_series(column):
        return not profile(column).repeats
    return bool(re.search(r"[\\/]", column.header)) and not column.measure.unit


def _is_numbered_label(table: Table, column: Column, columns: Sequence[Column]) -> bool:
    own = profile(column)
    if own.repeats or own.has_date_numbers or headers.is_numbered_machine(column.header):
        return False
    if own.is_like_identifier or ("id" in column.concepts and not headers.half_of_pair(column.header)):
        return True
    # Three times may count up by chance, but not under a header that is unlike the others.
    is_corner = not _is_in_series(column) and all(map(_is_in_series, columns[1:3])) and len(columns) > 2
    is_paired = any(other.header == column.header for other in columns[1:]) and table.has_header
    # Nor along the top of a table that was turned for its machines down the side.
    is_no_chance = table.size > 3 or (table.grid.is_turned and table.has_header)
    return (
        own.counts_up and not is_paired and (is_corner or (is_no_chance and "process" not in column.concepts))
    )


def _is_part(column: Column, letters: set[str], *, has_series: bool, has_span: bool) -> bool:
    if column.given:
        return column.given in ("Machine", "Time", "Time per unit")
    header, concepts = column.header, column.concepts
    if len(header) == 1:
        # Beside p1 and p2, d is the due date; among A, B and C, D is a machine.
        return header in letters or not (has_series and header in "dwr")
    if headers.half_of_pair(header) == "Machine" and not profile(column).is_identifier:
        return True
    if (
        mentions_total(header)
        or concepts & (NO_PART - {"tool"} if "process" in concepts else NO_PART)
        or seems_to_be(column)
    ):
        return False
    if has_span and concepts & {"begin", "end"}:
        return False
    meaning = headers.meaning_of(header)
    is_other = meaning and meaning.column in BESIDE and meaning.certainty >= Certainty.ALL_WORDS
    return not is_other or "prepare" in concepts


def of_labels(matrix: Matrix) -> Iterator[Evidence]:
    labels = matrix.labels
    if labels is None:
        return
    key = headers.split(labels.header).key
    meaning = headers.meaning_of(labels.header)
    is_named = (
        labels.given == "Job"
        or key.startswith("job")
        or (meaning and meaning.column == "Job" and key not in ("name", "id"))
    )
    if is_named or all(map(headers.is_numbered_job, profile(labels).sample)):
        yield Evidence(2 * FAIR, "its rows are jobs")
    if profile(labels).repeats and not is_named:
        yield Evidence(-FAIR, f"the labels in {labels.place} repeat")


def with_routes(
    table: Table,
    labels: Column | None,
    parts: Mapping[Column, str],
    evidence: Sequence[Evidence],
    layout: Layout,
    hints: Hints,
) -> Candidate:
    """A matrix: its `parts` make a Route for each job, and the other columns are matched as in any table."""
    others = [column for column in table.columns if column is not labels and column not in parts]
    found = match(others, BESIDE, hints.absent)
    if labels:
        found = found.with_column("Job", labels, Certainty.NAME)
    return Candidate("Jobs", table, [*of_any_problem(table), *evidence], found, layout, parts)


def beside(table: Table, matrix: Matrix, hints: Hints) -> Match:
    """Of one of two matrices."""
    return with_routes(table, matrix.labels, dict.fromkeys(matrix.body, ""), [], Layout.LIST, hints).match


def time_name(table: Table, column: Column) -> str:
    return "Time per unit" if measure_in(table, column).pieces else "Time"
