"""Machine, time, machine, time: one row for each job. Rows may differ in length, and either may come first."""

from collections.abc import Iterator, Sequence

from xlsched.model.messages import listing
from xlsched.reader.findings import IN_COLUMNS, question
from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import FAIR, PLAUSIBLE, STRONG, Candidate, Evidence, Hints, may_be_shop
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.matrix import Matrix, matrix_of, of_labels, time_name, with_routes
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import headers
from xlsched.reader.values.glance import rough_number
from xlsched.reader.values.text import is_gap, machines_in

Pairs = tuple[Sequence[Column], Sequence[Column]]
"""The columns of machines, and those of times."""


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    matrix = matrix_of(table)
    if not may_be_shop(table, hints) or has_jobs_across(matrix):
        return None
    if pairs := by_headers(matrix.body):
        return _candidate(table, matrix, pairs, [Evidence(3 * STRONG, "machines and times alternate")], hints)
    if any(match.filled(name) and len(match.columns[name].header) > 1 for name in ("Route", "Time")):
        return None
    # Without a header, the first machine of each row may have passed for the job's name.
    if matrix.labels and len(matrix.body) % 2 and not table.has_header:
        matrix = Matrix(None, [matrix.labels, *matrix.body], matrix.others)
    body = matrix.body
    if len(body) < 4 or len(body) % 2:
        return None
    readings = [
        (pairs, list(_of_content(table, pairs)))
        for pairs in ((body[::2], body[1::2]), (body[1::2], body[::2]))
    ]
    pairs, evidence = max(readings, key=lambda reading: sum(each.weight for each in reading[1]))
    if sum(each.weight for each in evidence) < PLAUSIBLE:
        return None
    candidate = _candidate(table, matrix, pairs, evidence, hints)
    if (
        all(profile(column).names_machines for column in pairs[0])
        or sum(each.weight for each in evidence) >= STRONG
    ):
        return candidate
    machines = listing(column.mention for column in pairs[0])
    text = f"It is a guess that {machines} hold machines, each with its time beside it."
    remedy = f"If they do, choose Machine for them and Time for the others {IN_COLUMNS}."
    return candidate.saying(question(text, remedy, *body))


def half_of(column: Column) -> str | None:
    if column.given:
        return {"Time per unit": "Time"}.get(column.given, column.given)
    return headers.half_of_pair(column.header)


def by_headers(body: Sequence[Column]) -> Pairs | None:
    named = [column for column in body if half_of(column)]
    halves = [half_of(column) for column in named]
    if not headers.are_pairs(halves):
        return None
    return (named[::2], named[1::2]) if halves[0] == "Machine" else (named[1::2], named[::2])


def has_jobs_across(matrix: Matrix) -> bool:
    """Whether the labels over the pairs are jobs, and not the steps of the jobs down the side."""
    groups = [column.group for column in matrix.body if half_of(column)]
    if not groups or not all(groups) or 2 * len(set(groups)) != len(groups):
        return False
    if any(map(headers.is_numbered_step, groups)):
        return False
    labels = matrix.labels
    has_jobs_down = labels and ("Job" in labels.concepts or any(map(headers.is_numbered_job, labels.values)))
    return any(map(headers.is_numbered_job, groups)) or not has_jobs_down


def _of_content(table: Table, pairs: Pairs) -> Iterator[Evidence]:
    machines, times = pairs
    if not all(profile(column).is_numeric for column in times):
        return
    if not any(profile(column).is_numeric for column in machines):
        is_shared = any(profile(machines[0]).key_set & profile(column).key_set for column in machines[1:])
        if all(profile(column).names_machines or _has_lists(column) for column in machines):
            yield Evidence(STRONG + FAIR, "names of machines and numbers alternate")
        elif is_shared or table.size == 1 or not table.has_header:
            yield Evidence(FAIR, "names and numbers alternate")
    elif not table.has_header or any(map(_has_lists, machines)):
        yield from _of_numbers(table, pairs)


def _has_lists(column: Column) -> bool:
    return any(isinstance(value, str) and value.strip().startswith("[") for value in profile(column).sample)


def _of_numbers(table: Table, pairs: Pairs) -> Iterator[Evidence]:
    """Machines are numbered from 0 or 1 without a gap, and a job seldom visits one twice."""
    machines, times = pairs
    rows = range(min(table.size, 200))
    if any(
        is_gap(one.values[row]) != is_gap(other.values[row])
        for one, other in zip(machines, times)
        for row in rows
    ):
        return
    visits = [
        [
            rough_number(name)
            for column in machines
            if not is_gap(column.values[row])
            for name in machines_in(column.values[row])
        ]
        for row in rows
    ]
    used = {number for own in visits for number in own}
    if used not in (set(range(len(used))), set(range(1, len(used) + 1))) or len(used) < 2:
        return
    longest = max(number for column in times for number in profile(column).numbers or [0])
    if any(map(_has_lists, machines)):
        yield Evidence(STRONG + FAIR, "lists of machines and numbers alternate")
    elif all(len(set(own)) == len(own) for own in visits) and len(used) <= len(machines) + 1:
        yield Evidence(STRONG, "every other number is a machine that the job visits once")
    elif len(used) <= 2 * len(machines) and longest > 2 * len(used):
        is_clear = sum(map(len, visits)) >= 4 * len(used) and longest > 4 * len(used)
        yield Evidence(STRONG if is_clear else FAIR, "every other number could be a machine")


def _candidate(
    table: Table, matrix: Matrix, pairs: Pairs, evidence: Sequence[Evidence], hints: Hints
) -> Candidate:
    machines, times = pairs
    parts = {column: time_name(table, column) for column in times} | dict.fromkeys(machines, "Machine")
    return with_routes(
        table, matrix.labels, parts, [*of_labels(matrix), *evidence], Layout.ALTERNATING, hints
    )
