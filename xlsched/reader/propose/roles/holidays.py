"""A list of dates on which the plant is closed."""

from xlsched.reader.propose.evidence import FAIR, STRONG, Candidate, Evidence, Hints, caption_concepts
from xlsched.reader.propose.matching import Match
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Table, concepts_over
from xlsched.reader.values.headers import Certainty


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    called = caption_concepts(table) | concepts_over(table.columns)
    if table.given_role != "Holidays" and (
        "closed" not in called or called & {"person", "Machine", "Job", "Product"}
    ):
        return None
    dated = [column for column in table.columns if profile(column).has_dates]
    if len(dated) != 1 or any(profile(column).has_spans for column in table.columns):
        return None
    found = Match({"Day": dated[0]}, {"Day": Certainty.VALUES})
    return Candidate("Holidays", table, [Evidence(STRONG + FAIR, "it lists holidays")], found)
