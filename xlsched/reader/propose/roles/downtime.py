"""When machines cannot work."""

from xlsched.reader.propose.evidence import FAIR, STRONG, Candidate, Evidence, Hints, caption_concepts
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.roles.calendar import names_owner
from xlsched.reader.propose.roles.side_table import is_declared, match_for, side_candidate
from xlsched.reader.tables.table import Table, concepts_over
from xlsched.reader.values.headers import Certainty


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    """Machine, From and To may as well be when it does work, so some word must say that it is down."""
    evidence = [Evidence(FAIR, "it has machines with a From and a To")]
    called = caption_concepts(table) | concepts_over(table.columns)
    if "downtime" in called and "aside" not in called:
        evidence.append(Evidence(STRONG, "it speaks of downtime"))
    if match.filled("Job") and match.columns["Job"].concepts & {"Job"} and "downtime" not in called:
        evidence.append(Evidence(-FAIR, "it is a plan of jobs"))
    if match.filled("Time") and match.filled("Job") and "downtime" not in called:
        return None
    found = match_for("Downtime", table)
    owners = (each for each in found.spare(table.columns) if names_owner(each) or each.concepts == {"name"})
    if (
        (is_declared("Downtime", table) or "downtime" in called)
        and "Machine" not in found.columns
        and (owner := next(owners, None))
    ):
        found = found.with_column("Machine", owner, Certainty.ALL_WORDS)
    return side_candidate("Downtime", table, found, evidence)
