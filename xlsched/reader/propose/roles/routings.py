"""How products are made: a table of work that orders draw on, and that is no problem by itself."""

from collections.abc import Sequence
from dataclasses import replace

from xlsched.reader.propose import matching
from xlsched.reader.propose.evidence import FAIR, Candidate, Evidence, Hints
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.roles.side_table import is_declared, names_of, side_candidate
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values.headers import Certainty
from xlsched.schema import words


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    """Only where it is called so. Under any other name, the link finds it by its key."""
    if not is_declared("Routings", table):
        return None
    # A sheet called Routing may as well be the jobs themselves, or their order of machines.
    has_jobs = "Job" in match.columns and match.certainty["Job"] >= Certainty.ALL_WORDS
    is_exact = table.given_role == "Routings" or words.key(table.sheet) == "routings"
    if "Product" not in match.columns and (has_jobs or not is_exact) and table.given_role is None:
        return None
    key = match.columns.get("Product") or match.columns.get("Job")
    return side_candidate(
        "Routings", table, _keyed(match, key, match.spare(table.columns)), [Evidence(FAIR, "it has products")]
    )


def as_routings(work: Candidate, key: Column | None) -> Candidate:
    """A table of operations, whose `key` column turns out to name what is ordered."""
    return replace(work, role="Routings", match=_keyed(work.match, key, work.spare))


def _keyed(match: Match, key: Column | None, spare: Sequence[Column]) -> Match:
    for name, column in matching.match(spare, ("Valid from", "Valid to")).columns.items():
        match = match.with_column(name, column, Certainty.NAME)
    if key and key is not match.columns.get("Product"):
        match = match.with_column("Product", key, Certainty.VALUES)
    for name in set(match.columns) - set(names_of("Routings")):
        match = match.without(name)
    return match
