"""Machines, people or tools, each with how many there are, how fast, and in which groups and hours."""

from collections.abc import Iterator
from dataclasses import replace

from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import FAIR, STRONG, Candidate, Evidence, Hints
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.roles.side_table import is_declared, marks_in, match_for, side_candidate
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import headers
from xlsched.reader.values.headers import Certainty
from xlsched.schema import words

NAMING = frozenset({"Machine", "person", "tool"})


def read(table: Table, as_jobs: Match, hints: Hints) -> Candidate | None:
    """Whether it lists the plan's own resources is for the link to find out."""
    declared, found = is_declared("Resources", table), match_for("Resources", table)
    if (
        not declared
        and (counts := found.filled("Count"))
        and "Quantity" in counts.concepts
        and not counts.given
    ):
        found = found.without("Count")
    if "Name" not in found.columns and (
        names := next(name_columns(table, found, is_declared=declared), None)
    ):
        found = found.with_column("Name", names, Certainty.ALL_WORDS)
    if (
        speeds := next(
            (
                each
                for each in found.spare(table.columns)
                if each.measure.is_rate and "shift" not in each.concepts
            ),
            None,
        )
    ) and "Rate" not in found.columns:
        found = found.with_column("Rate", speeds, Certainty.ALL_WORDS)
    # A Speed alone is a factor.
    if (rates := found.filled("Rate")) and not (rates.given or rates.measure.is_rate):
        found = found.without("Rate")
    marks = marks_in([each for each in found.spare(table.columns) if not each.concepts & {"status", "ready"}])
    is_described = bool(marks) or any(found.filled(name) for name in found.columns if name != "Name")
    if not is_surely_meant(table) and (_is_work(as_jobs) or not is_described or "Name" not in found.columns):
        return None
    if _is_work(as_jobs) and table.given_role is None:
        return None
    candidate = side_candidate("Resources", table, found, list(_evidence(found)))
    return candidate and replace(candidate, layout=Layout.MARKS if marks else Layout.LIST, parts=marks)


def is_surely_meant(table: Table) -> bool:
    return is_declared("Resources", table) and (
        table.given_role is not None or words.key(table.sheet) == "resources"
    )


def name_columns(table: Table, found: Match, *, is_declared: bool) -> Iterator[Column]:
    """Those that could name the resources, the likeliest first."""
    spare = [column for column in found.spare(table.columns) if profile(column).is_complete]
    for column in spare:
        is_named = headers.column_named(column.header) in ("Machine", "Operator", "Tool")
        is_told = column.concepts & NAMING and column.concepts <= NAMING | {"id", "name"}
        if column.given in ("Machine", "Operator", "Tool") or is_named or is_told:
            yield column
    if is_declared:
        yield from (column for column in spare if profile(column).is_text or "id" in column.concepts)


def _is_work(as_jobs: Match) -> bool:
    def has(*names: str) -> bool:
        return any(as_jobs.filled(name) and as_jobs.certainty[name] >= Certainty.ALL_WORDS for name in names)

    jobs = as_jobs.filled("Job")
    has_jobs = jobs is not None and "Job" in jobs.concepts
    return has("Route", "Step") or (
        has("Time", "Time per unit", "Due") and (has_jobs or has("Product", "Size"))
    )


def _evidence(found: Match) -> Iterator[Evidence]:
    yield Evidence(FAIR, "it describes the machines, people or tools that the jobs name")
    if (names := found.filled("Name")) and profile(names).repeats and not found.filled("Group"):
        yield Evidence(-STRONG, "its names repeat")
