"""A list of dates on which the plant is closed."""

from xlsched.reader.cells.headers import Certainty
from xlsched.reader.classify.evidence import FAIR, STRONG, Candidate, Evidence, Hints, caption_concepts, plain
from xlsched.reader.classify.matching import Match
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Table, concepts_over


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
    return plain("Holidays", table, [Evidence(STRONG + FAIR, "it lists holidays")], found)
