"""One row for each job, with its machines listed in one cell and their times in another: `M1-M3-M2`, `4, 2, 6`."""

import re

from xlsched.reader.cells.glance import looks_numeric
from xlsched.reader.cells.routes import Leg
from xlsched.reader.classify.evidence import STRONG, Candidate, Evidence, Hints, may_be_shop
from xlsched.reader.classify.matching import Match
from xlsched.reader.classify.matrix import Matrix, with_routes
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Table

_SEPARATORS = (r"-*>|→", ";", ",", "-", r"\s+")


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    times, jobs = match.filled("Time"), match.filled("Job")
    if not times or profile(times).is_numeric or not may_be_shop(table, hints):
        return None
    # With a row for each step, such lists are alternatives.
    if match.filled("Step") or (jobs and profile(jobs).repeats):
        return None
    lengths = list(map(_listed, times.values))
    if not all(own and all(map(looks_numeric, own)) for own in lengths):
        return None
    for column in table.columns:
        machines = list(map(_listed, column.values))
        if (
            column is not times
            and column.concepts & {"Machine", "Route", "Step"}
            and list(map(len, machines)) == list(map(len, lengths))
        ):
            drafts = [
                [
                    [Leg(machine, time, times.cell(row), times.measure)]
                    for machine, time in zip(machines[row], lengths[row])
                ]
                for row in range(table.size)
            ]
            evidence = [Evidence(4 * STRONG, "it lists as many times as machines for each job")]
            layout = "a list of machines, in order, and a list of their times"
            return with_routes(
                table,
                Matrix(jobs, [], []),
                drafts,
                {times: "Time", column: "Machine"},
                evidence,
                layout,
                hints,
            )
    return None


def _listed(value: object) -> list[object]:
    if not isinstance(value, str):
        return [value]
    text = value.strip(" ()[]")
    separator = next((each for each in _SEPARATORS if re.search(each, text)), ",")
    return [part.strip() for part in re.split(separator, text) if part.strip()]
