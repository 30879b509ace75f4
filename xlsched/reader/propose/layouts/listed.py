"""One row for each job, or for each operation: the normal form itself."""

import re
from collections.abc import Iterator
from dataclasses import replace

from xlsched.model.messages import listing
from xlsched.reader.findings import note
from xlsched.reader.propose.evidence import FAIR, STRONG, Candidate, Evidence, Hints, of_any_problem
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.sums import without_double_counting
from xlsched.reader.tables.naming import TIMES
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table, concepts_over
from xlsched.reader.values import headers
from xlsched.reader.values.headers import Certainty
from xlsched.schema import parts

IN_ANY_LIST = {"Job", "Product", "Quantity", "Time", "Rate", "Setup time"}
"""A budget or a time sheet has these too."""


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    is_ordered = match.filled("Quantity") or match.filled("Product") or not match.filled("Time")
    if _says_all(match.filled("Time per unit"), match.filled("Rate")) or not is_ordered:
        match = match.without("Rate")
    if not TIMES & set(match.columns):
        return None
    single = without_double_counting(table, match)
    evidence = [*of_any_problem(table), *_of_times(table, single), *_of_other_columns(table, single)]
    candidate = Candidate("Jobs", table, evidence, single)
    if not (included := [column for name, column in match.columns.items() if name not in single.columns]):
        return candidate
    time = single.columns["Time"]
    named = listing(column.mention for column in included)
    text = f"{time.mention} is the whole time already, so nothing is added for {named}."
    return replace(candidate, parts=dict.fromkeys(included, parts.IN_TIME)).saying(note(text, "", time.head))


def has_named_jobs(match: Match) -> bool:
    """Under a header that a staff list or a budget would not have."""
    jobs = match.columns.get("Job")
    if jobs is None or match.certainty["Job"] < Certainty.ALL_WORDS:
        return False
    return bool(jobs.given) or headers.split(jobs.header).key not in ("name", "activity")


def _of_times(table: Table, match: Match) -> Iterator[Evidence]:
    names = [name for name in match.columns if name in TIMES]
    name = next((name for name in names if match.filled(name)), names[0])
    column = match.columns[name]
    if match.certainty[name] >= Certainty.ALL_WORDS or name == "Route":
        yield Evidence(STRONG, f"it has {name}")
    else:
        yield Evidence(FAIR, f"{column.mention} may be the Time")
    if name == "Route" or headers.split(column.header).key == "time":
        yield Evidence(FAIR, f"it has a column headed {column.header}")
    if not column.given and not (
        name == "Route" and any(re.search(r"[\d:>→(]", str(each)) for each in profile(column).sample)
    ):
        yield from _against_words(table, match, column)
    if name == "Time" and _has_rival_times(table, match):
        yield Evidence(-FAIR, "it has several columns of times")


def _against_words(table: Table, match: Match, times: Column) -> Iterator[Evidence]:
    """A column that is headed like a time, but holds no number at all."""
    if not profile(times).is_text or profile(times).numbers:
        return
    has_numbers = any(profile(column).is_numeric or profile(column).has_dates for column in table.columns)
    if not has_numbers:
        yield Evidence(-STRONG - FAIR * table.grid.is_turned, "it holds only words")
    elif times is table.columns[0] and len(match.columns) == 1:
        yield Evidence(-2 * STRONG, f"{times.mention} holds labels")


def _has_rival_times(table: Table, match: Match) -> bool:
    """As where machines and times alternate, which is another layout."""
    times = [column for column in table.columns if headers.half_of_pair(column.header) == "Time"]
    return len(times) > 1 and any(doubt.column in ("Time", "Machine") for doubt in match.doubts)


def _says_all(per_piece: Column | None, rate: Column | None) -> bool:
    """Whether a Rate beside it is needless. It is needed where each row has only one of the two."""
    if not (per_piece and rate):
        return per_piece is not None
    return not rate.measure.is_rate or any(map(all, zip(profile(per_piece).keys, profile(rate).keys)))


def _of_other_columns(table: Table, match: Match) -> Iterator[Evidence]:
    has_jobs = has_named_jobs(match)
    if has_jobs:
        yield Evidence(FAIR, "it names jobs")
    if further := [name for name in match.columns if name not in IN_ANY_LIST and name not in TIMES]:
        yield Evidence(FAIR, f"it has {further[0]}")
    has_numbered_orders = "Job" in match.columns and match.certainty["Job"] == Certainty.SOME_WORDS
    if has_jobs or has_numbered_orders or match.filled("Due") or match.filled("Size"):
        return
    machines, first = match.filled("Machine"), table.columns[0]
    if machines and table.size > 1 and not profile(machines).repeats and not match.filled("Product"):
        yield Evidence(-STRONG, "it seems to list machines")
    if {"begin", "end"} <= concepts_over(column for column in table.columns if not column.is_empty):
        yield Evidence(-STRONG - FAIR, "it has a From and a To, and no jobs")
    if "person" in first.concepts:
        yield Evidence(-STRONG - FAIR, "it seems to list people")
    elif "Job" in match.columns and match.certainty["Job"] >= Certainty.ALL_WORDS:
        yield Evidence(-FAIR, f"{match.columns['Job'].mention} may name anything")
    if any("money" in column.concepts for column in table.columns) and not match.filled("Product"):
        yield Evidence(-FAIR, "it has costs or prices, and no jobs")
