"""Joins a table that only adds columns, such as due dates, to the jobs or the products of another."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from xlsched.model.messages import Message, listing
from xlsched.model.replanning.previous import State
from xlsched.reader.cells.text import name_of
from xlsched.reader.classify.evidence import Candidate, caption_concepts, declared_kind
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Column
from xlsched.reader.findings import warning
from xlsched.reader.link.keys import (
    Rows,
    could_be_keys,
    rows_by_key,
    rows_by_position,
    share_found,
    unmatched,
)
from xlsched.reader.link.reading import ProblemReading, Source
from xlsched.schema import words
from xlsched.schema.job_shop.agenda import state_of

BY_POSITION = ("Due", "Release", "Weight", "Hard deadline")
"""Only a table of these is joined without a shared name."""
OF_JOB = (*BY_POSITION, "Quantity", "Product", "Family", "Size", "Status")
OF_ONE_ROW = (
    "Done quantity",
    "Remaining",
    "After",
    "Fixed start",
    "Next step",
    "Start from",
    "Start by",
    "Early cost",
    "Late cost",
)
"""These would bind every operation, so they are joined only where a job has one row."""
OF_PRODUCT = ("Family", "Size")


def joined(problem: ProblemReading, details: Candidate, *, is_only_problem: bool) -> ProblemReading | None:
    """None if the table has nothing for this problem."""
    jobs = problem.jobs
    is_other_list = caption_concepts(details.table) & {"aside", "material", "money"}
    if jobs is None or (is_other_list and details.table.given_role is None):
        return None
    for ours, names in _keys(jobs):
        wanted = _wanted(jobs, details, names)
        keys = [key for key in could_be_keys(details) if wanted and _is_key(key, details, wanted)]
        key = max(keys, key=lambda key: _fit(ours, key), default=None)
        if key and _fit(ours, key) >= 0.5:
            wanted = [name for name in wanted if details.columns[name] is not key]
            return _join(problem, details, key, _rows(ours, key, details, names), wanted)
    return _joined_by_position(problem, jobs, details) if is_only_problem else None


def _joined_by_position(
    problem: ProblemReading, jobs: Candidate, details: Candidate
) -> ProblemReading | None:
    wanted, key = _wanted(jobs, details, BY_POSITION), details.filled("Job")
    if not wanted or not set(details.columns) <= {"Job", *BY_POSITION}:
        return None
    rows = rows_by_position(jobs.filled("Job"), jobs.size, key, details)
    return _join(problem, details, key, rows, wanted) if rows else None


def _wanted(jobs: Candidate, details: Candidate, names: tuple[str, ...]) -> list[str]:
    """Those that the jobs lack, and the order's Status. Only an oven has a use for a size or a mass."""
    is_oven = "Capacity" in jobs.table.preamble.settings or declared_kind(jobs.table) == "batch"
    offered = {name: column for name in names if (column := details.filled(name)) and not jobs.filled(name)}
    offered.pop("Status", None)
    if "Status" in names and (status := details.filled("Status")) and _lists_orders(details, jobs, offered):
        offered["Status"] = status
    return [
        name for name, column in offered.items() if is_oven or not (name == "Size" or column.measure.is_mass)
    ]


def _lists_orders(details: Candidate, jobs: Candidate, offered: Collection[str]) -> bool:
    """Purchases and drawings have a Status for each job too, which says nothing of the work."""
    if details.table.given_role or {"Due", "Quantity"} & set(offered):
        return True
    if caption_concepts(details.table) & {"Job", "status"}:
        return True
    return words.key(details.table.sheet) in ("progress", words.key(jobs.table.sheet))


def _keys(jobs: Candidate) -> Iterator[tuple[Column, tuple[str, ...]]]:
    """Our columns that another table may name, each with what that table may add."""
    names, products = jobs.filled("Job"), jobs.filled("Product")
    if owner := names or products:
        yield owner, OF_JOB if profile(owner).repeats else (*OF_JOB, *OF_ONE_ROW)
    if names and products:
        yield products, OF_PRODUCT


def _is_key(key: Column, details: Candidate, wanted: list[str]) -> bool:
    """A name may stand in several rows, if those say the same."""
    if not profile(key).repeats:
        return True
    rows = set(zip(profile(key).keys, *(profile(details.columns[name]).keys for name in wanted)))
    return len(rows) == len(profile(key).key_set)


def _fit(ours: Column, theirs: Column) -> float:
    return max(share_found(ours, theirs), share_found(theirs, ours))


def _rows(ours: Column, key: Column, details: Candidate, names: tuple[str, ...]) -> Rows:
    if "Due" not in names or profile(ours).key_set == profile(key).key_set:
        return Rows(rows_by_key(ours, key), [])
    # J0 to J2 against J1 to J3.
    return rows_by_position(ours, 0, key, details) or Rows(
        rows_by_key(ours, key), list(_unmatched(ours, key, details))
    )


def _unmatched(ours: Column, key: Column, details: Candidate) -> Iterator[Message]:
    name = details.table.name
    if extra := unmatched(key, ours):
        text = f"{name} lists {extra[0]}, for which there is no work, so nothing is planned for that."
        yield warning(text, "Add its steps, or check its spelling.", key.cell(extra[1]))
    if lacking := unmatched(ours, key):
        text = f"{name} has no row for {lacking[0]}, so that has none of its columns."
        remedy = "Add the row, or delete its work. If the row has a What if, give its work the same."
        yield warning(text, remedy, ours.cell(lacking[1]))


def _join(
    problem: ProblemReading, details: Candidate, key: Column | None, rows: Rows, wanted: list[str]
) -> ProblemReading | None:
    jobs = problem.jobs
    if jobs is None or not wanted:
        return None
    found = jobs.match._replace(
        doubts=[*jobs.match.doubts, *(each for each in details.match.doubts if each.column in wanted)]
    )
    names = jobs.filled("Job")
    for name in wanted:
        column = details.columns[name].at_rows(rows.rows, names.cell if names else None)
        if name == "Status" and (of_steps := jobs.filled(name)):
            column = _merged_status(of_steps, column)
        found = found.with_column(name, column, details.match.certainty[name])
    left = [column for name, column in details.columns.items() if name not in wanted]
    others = [column.at_rows(rows.rows) for column in (*left, *details.others) if column is not key]
    is_job = (
        key is None
        or key is details.columns.get("Job")
        or not jobs.filled("Product")
        or bool(set(wanted) - set(OF_PRODUCT))
    )
    parts = {key: "Job" if is_job else "Product"} if key else {}
    if "Status" in wanted and jobs.filled("Status"):
        parts[details.columns["Status"]] = "Status"
    source = Source(
        replace(details, parts=parts),
        "Details",
        f"it gives the {listing(wanted)} of the same {'jobs' if is_job else 'products'}",
    )
    return replace(
        problem,
        jobs=replace(jobs, match=found, others=[*jobs.others, *others]),
        sources=[*problem.sources, source],
        messages=[*problem.messages, *rows.messages],
    )


def _merged_status(of_steps: Column, of_orders: Column) -> Column:
    """An order that is cancelled, on hold or done is so in every step that is not done. Otherwise its steps speak."""

    def state(value: object) -> State | None:
        return state_of(name_of(value))

    sources = [
        of_orders if state(theirs) in ("cancelled", "on hold", "done") and state(ours) != "done" else of_steps
        for ours, theirs in zip(of_steps.values, of_orders.values)
    ]
    values = [source.values[row] for row, source in enumerate(sources)]
    return replace(of_steps, values=values, cell=lambda row: sources[row].cell(row))
