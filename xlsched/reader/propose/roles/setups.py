"""Change-overs: From, To and Time; or a matrix, with From down the side."""

from xlsched.reader.findings import note
from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import FAIR, STRONG, Candidate, Evidence, Hints, caption_concepts
from xlsched.reader.propose.layouts.listed import has_named_jobs
from xlsched.reader.propose.matching import Match, match
from xlsched.reader.propose.roles.side_table import is_declared, lacking, match_for, side_candidate
from xlsched.reader.propose.seeming import seems_to_be
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Table, concepts_over
from xlsched.reader.values import headers
from xlsched.reader.values.headers import Certainty
from xlsched.reader.values.text import key_of

FAMILIES = ("From", "To")


def read(table: Table, as_jobs: Match, hints: Hints) -> Candidate | None:
    """Whether its From and To are families is for the link to find out."""
    called = caption_concepts(table) | concepts_over(table.columns)
    evidence = [Evidence(FAIR, "it has a time for each From and To")]
    if "setup" in called:
        evidence.append(Evidence(STRONG, "it speaks of change-overs"))
    elif called & {"wait", "money"}:
        evidence.append(Evidence(-STRONG, "it speaks of something else"))
    if matrix := _matrix(table, evidence):
        return matrix
    if has_named_jobs(as_jobs) and not is_declared("Setups", table):
        return None
    found = _listed(table)
    if not is_declared("Setups", table) and any(
        profile(found.columns[name]).has_dates or profile(found.columns[name]).has_spans
        for name in FAMILIES
        if name in found.columns
    ):
        return None
    return side_candidate("Setups", table, found, evidence)


def _listed(table: Table) -> Match:
    found = match_for("Setups", table)
    spare = found.spare(table.columns)
    if "Time" not in found.columns and (time := match(spare, ("Setup time",)).columns.get("Setup time")):
        found = found.with_column("Time", time, Certainty.NAME)
    groups = [
        column for column in spare if headers.column_named(column.header, ("Group",)) and not column.given
    ]
    if groups and "Machine" not in found.columns:
        found = found.with_column("Machine", groups[0], Certainty.ALL_WORDS)
    # "From colour", "Next recipe": the side is said, and the rest is the user's own word for a family.
    for name, concept in zip(FAMILIES, ("begin", "end")):
        sides = [column for column in spare if concept in column.concepts and not column.given]
        if name not in found.columns and len(sides) == 1:
            found = found.with_column(name, sides[0], Certainty.ALL_WORDS)
    spare = found.spare(table.columns)
    texts = [column for column in spare if profile(column).is_text]
    if not set(FAMILIES) & set(found.columns) and len(texts) == 2 and table.has_header:
        first, second = (profile(column).key_set for column in texts)
        if 2 * len(first & second) > len(first | second):
            found = found.with_column("From", texts[0], Certainty.VALUES).with_column(
                "To", texts[1], Certainty.VALUES
            )
    numbers = [column for column in spare if profile(column).is_numeric and not seems_to_be(column)]
    if lacking("Setups", found) == ["Time"] and len(numbers) == 1:
        found = found.with_column("Time", numbers[0], Certainty.VALUES)
    return found


def _matrix(table: Table, evidence: list[Evidence]) -> Candidate | None:
    side, *body = table.columns
    across = {key_of(column.header) for column in body} - {"*"}
    if len(body) < 2 or across != profile(side).key_set - {"*"} or profile(side).repeats:
        return None
    named = [Evidence(3 * STRONG, "it is called Setups")] if is_declared("Setups", table) else []
    said = note("Setups was read as a matrix: From down the side, To across the top.", "", table.sheet)
    found = Match({"From": side}, {"From": Certainty.NAME})
    return Candidate(
        "Setups", table, [*named, *evidence], found, Layout.FROM_TO, dict.fromkeys(body, "Time"), [said]
    )
