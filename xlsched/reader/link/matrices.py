"""Joins a matrix of machines and a matrix of times into one table of jobs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from xlsched.model.messages import Message
from xlsched.reader.cells import headers
from xlsched.reader.cells.glance import looks_numeric
from xlsched.reader.cells.routes import Draft
from xlsched.reader.cells.text import is_gap, key_of
from xlsched.reader.classify import Classified
from xlsched.reader.classify.evidence import FAIR, STRONG, Candidate, Evidence, Hints, is_called
from xlsched.reader.classify.matrix import machine_name, matrix_of, measure_in, step_of, with_routes
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Column, Table
from xlsched.reader.findings import error, warning
from xlsched.reader.link.keys import Rows, rows_by_key, rows_by_position, unmatched
from xlsched.reader.link.reading import ProblemReading, Source


def paired(tables: Sequence[Classified], hints: Hints) -> Iterator[ProblemReading]:
    """Those on one sheet first; then across sheets, if one matrix of machines is the likeliest that is left."""
    orders = [order for each in tables if (order := _as_order(each))]
    lengths: dict[str, list[Candidate]] = {}
    for times in filter(None, map(_as_times, tables if orders else ())):
        lengths.setdefault(times.table.sheet, []).append(times)
    taken: set[Table] = set()

    def pair(order: Candidate, rivals: Iterable[Candidate]) -> Iterator[ProblemReading]:
        free = [times for times in rivals if times.table not in taken and times.table is not order.table]
        if order.table not in taken and (partner := _partner(order, free)):
            taken.update((order.table, partner.table))
            yield _joined(order, partner, hints)

    for order in orders:
        yield from pair(order, lengths.get(order.table.sheet, ()))
    left = sorted((order for order in orders if order.table not in taken), key=lambda order: -order.score)
    if len(left) == 1 or (left and left[0].score > left[1].score):
        yield from pair(left[0], chain.from_iterable(lengths.values()))


def _as_order(table: Classified) -> Candidate | None:
    score = table.score("Machine order")
    is_likely = score > FAIR and score >= table.score("Times")
    return table.best("Machine order") if is_likely and not _is_plain(table) else None


def _as_times(table: Classified) -> Candidate | None:
    return table.best("Times") if table.score("Times") > 0 and not _is_plain(table) else None


def _is_plain(table: Classified) -> bool:
    """A table of jobs in its own right, with columns that it names."""
    jobs = table.best("Jobs")
    if jobs is None or jobs.score < STRONG:
        return False
    if jobs.layout:
        return set(jobs.parts.values()) != {"Time"} and set(jobs.parts.values()) != {"Time per unit"}
    return any(
        column is not jobs.table.columns[0]
        for name, column in jobs.columns.items()
        if name in ("Time", "Route", "Time per unit")
    )


def _partner(order: Candidate, lengths: Sequence[Candidate]) -> Candidate | None:
    """The one matrix of times that fits best. Two that are named for their roles need not fit at all."""

    def fit(times: Candidate) -> tuple[bool, int, bool]:
        ours, theirs = matrix_of(order.table).labels, matrix_of(times.table).labels
        is_alike = bool(ours and theirs and profile(ours).key_set == profile(theirs).key_set)
        return times.size == order.size, times.score, is_alike

    are_named = [times for times in lengths if times.score > STRONG and order.score > STRONG]
    fitting = [
        times for times in lengths if times.size == order.size and len(times.parts) == len(order.parts)
    ]
    fits = sorted(((fit(times), place) for place, times in enumerate(fitting or are_named)), reverse=True)
    if not fits or (len(fits) > 1 and fits[0][0] == fits[1][0]):
        return None
    return (fitting or are_named)[fits[0][1]]


def _joined(order: Candidate, times: Candidate, hints: Hints) -> ProblemReading:
    matrix, theirs = matrix_of(times.table), matrix_of(order.table)
    machines, lengths = list(order.parts), list(times.parts)
    rows, messages = _rows(matrix.labels, times.size, theirs.labels, order)
    drafts: list[Draft] = [[] for _ in range(times.size)]
    table = times.table
    if rows:
        drafts, said = _drafts(times, [column.at_rows(rows) for column in machines], lengths)
        messages += said
        table = replace(table, columns=[*table.columns, *(column.at_rows(rows) for column in theirs.others)])
    evidence = [Evidence(4 * STRONG, "it is one of two matrices, of machines and of times")]
    layout = f"a matrix of times, with the order of machines on {order.table.name}"
    jobs = replace(
        with_routes(table, matrix, drafts, times.parts, evidence, layout, hints), table=times.table
    )
    if matrix.labels is None and theirs.labels and rows:
        labels = theirs.labels.at_rows(rows)
        jobs = replace(jobs, match=jobs.match.with_column("Job", labels, headers.Certainty.NAME))
    order = replace(order, parts={**order.parts, **({theirs.labels: "Job"} if theirs.labels else {})})
    reason = "" if is_called(order.table, "Machine order") else order.reasons()[0]
    sources = [Source(times, "Times"), Source(order, "Machine order", reason)]
    return ProblemReading(times.table.sheet, jobs, sources, messages=messages)


def _rows(labels: Column | None, size: int, theirs: Column | None, order: Candidate) -> Rows:
    """Empty if the two do not list the same jobs."""
    if (
        labels
        and theirs
        and profile(labels).key_set == profile(theirs).key_set
        and not profile(theirs).repeats
    ):
        return Rows(rows_by_key(labels, theirs), [])
    if found := rows_by_position(labels, size, theirs, order):
        return found
    text, cell = (
        f"{order.table.name} lists {order.size:,} jobs, but there are times for {size:,}.",
        order.table.corner,
    )
    if labels and theirs and (odd := unmatched(theirs, labels)):
        text, cell = f"{order.table.name} lists {odd[0]}, for which there are no times.", theirs.cell(odd[1])
    elif labels and theirs and (odd := unmatched(labels, theirs)):
        text, cell = (
            f"There are times for {odd[0]}, but no machines on {order.table.name}.",
            labels.cell(odd[1]),
        )
    return Rows([], [error(text, "List the same jobs in both.", cell)])


def _drafts(
    times: Candidate, machines: Sequence[Column], lengths: Sequence[Column]
) -> tuple[list[Draft], list[Message]]:
    """A time belongs to the position in the route, unless it is headed by its machine's own name."""
    named = {key_of(machine_name(column)): column for column in lengths if not looks_numeric(column.header)}
    is_by_name = all(
        is_gap(value) or key_of(value) in named for column in machines for value in column.values
    )
    drafts: list[Draft] = [[] for _ in range(times.size)]
    if len(machines) != len(lengths) and not is_by_name:
        text = f"There are {len(machines)} columns of machines, but {len(lengths)} of times."
        return drafts, [error(text, "Give both matrices the same columns.", machines[0].head)]
    measures = {column: measure_in(times.table, column) for column in lengths}
    for row, draft in enumerate(drafts):
        for place, where in enumerate(machines):
            if own := named.get(key_of(where.values[row])) if is_by_name else lengths[place]:
                draft += step_of(where.values[row], own, row, measures[own])
    if is_by_name or not all(headers.half_of_pair(column.header) == "Machine" for column in lengths):
        return drafts, []
    text = "The times are headed like machines, but were matched to the positions in each route."
    return drafts, [warning(text, "If they go by machine, name the machines alike in both.", lengths[0].head)]
