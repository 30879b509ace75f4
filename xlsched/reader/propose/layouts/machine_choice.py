"""One row for each operation, with its time under each machine that can do it."""

from xlsched.model.messages import listing
from xlsched.reader.build.layouts import is_barred
from xlsched.reader.findings import IN_COLUMNS, note
from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import (
    FAIR,
    STRONG,
    Candidate,
    Evidence,
    Hints,
    may_be_shop,
    of_any_problem,
)
from xlsched.reader.propose.layouts.time_columns import time_columns
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.matrix import matrix_of, time_name
from xlsched.reader.tables.measures import machine_name
from xlsched.reader.tables.profile import is_machine_name
from xlsched.reader.tables.table import Table


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    owner = "Job" if match.filled("Job") else "Product"
    if not (match.filled(owner) and match.filled("Step") and may_be_shop(table, hints)) or match.filled(
        "Machine"
    ):
        return None
    times = time_columns(matrix_of(table))
    if len(times) < 2 or len({column.measure.unit for column in times}) > 1:
        return None
    timed = sum(not is_barred(value) for column in times for value in column.values)
    are_machines = all(column.given or is_machine_name(machine_name(column)) for column in times)
    # Columns that every step fills may as well be a set-up and a run, under headers that we lack.
    if not are_machines and 4 * timed > 3 * len(times) * table.size:
        return None
    found = Match(
        {name: column for name, column in match.columns.items() if column not in times}, match.certainty
    )
    evidence = [
        *of_any_problem(table),
        Evidence(2 * STRONG + FAIR, "it has steps down the side and machines across"),
    ]
    text = (
        f"Each step runs on one of {listing(column.mention for column in times)}, where its row has a time."
    )
    said = note(text, f"If a column is no machine, say what it is {IN_COLUMNS}.", times[0].head)
    parts = dict.fromkeys(times, time_name(table, times[0]))
    return Candidate("Jobs", table, evidence, found, Layout.MACHINE_CHOICE, parts, [said])
