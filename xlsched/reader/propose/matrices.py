"""Joins a matrix of machines and a matrix of times into one table of jobs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from xlsched.reader.mapping import Key
from xlsched.reader.propose.classify import Classified
from xlsched.reader.propose.evidence import FAIR, STRONG, Candidate, is_called
from xlsched.reader.propose.keys import agree_by_position, by_position
from xlsched.reader.propose.matrix import matrix_of
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Table


def paired(tables: Sequence[Classified]) -> Iterator[Proposal]:
    """Those on one sheet first; then across sheets, if one matrix of machines is the likeliest that is left."""
    orders = [order for each in tables if (order := _as_order(each))]
    lengths: dict[str, list[Candidate]] = {}
    for times in filter(None, map(_as_times, tables if orders else ())):
        lengths.setdefault(times.table.sheet, []).append(times)
    taken: set[Table] = set()

    def pair(order: Candidate, rivals: Iterable[Candidate]) -> Iterator[Proposal]:
        free = [times for times in rivals if times.table not in taken and times.table is not order.table]
        if order.table not in taken and (partner := _partner(order, free)):
            taken.update((order.table, partner.table))
            yield _joined(order, partner)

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
    if jobs.is_matrix:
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


def _joined(order: Candidate, times: Candidate) -> Proposal:
    ours, theirs = times.filled("Job"), order.filled("Job")
    reason = "" if is_called(order.table, "Machine order") else next(iter(order.reasons()), "")
    if ours and theirs and not agree_by_position(ours, times.size, theirs, order.size):
        order = replace(order.without("Job"), keys=[Key(theirs, times.table, "Job", ours.head)])
    else:
        order = by_position(
            order.without("Job") if ours else order, ours, theirs if ours else None, times.table
        )
    return Proposal(times.table.sheet, times, [replace(order, reason=reason)])
