"""One row for each operation, with its time under each machine that can do it."""

from dataclasses import replace

from xlsched.model.messages import listing
from xlsched.reader.cells import headers
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.classify.evidence import (
    FAIR,
    STRONG,
    Candidate,
    Evidence,
    Hints,
    may_be_shop,
    of_any_problem,
)
from xlsched.reader.classify.layouts.time_columns import time_columns
from xlsched.reader.classify.matching import Match
from xlsched.reader.classify.matrix import machine_name, matrix_of, measure_in, skips
from xlsched.reader.classify.profile import is_machine_name
from xlsched.reader.classify.rows import filled_down
from xlsched.reader.detect.table import Table
from xlsched.reader.findings import IN_COLUMNS, error, message


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    owner = "Job" if match.filled("Job") else "Product"
    if not (match.filled(owner) and match.filled("Step") and may_be_shop(table, hints)) or match.filled(
        "Machine"
    ):
        return None
    times = time_columns(matrix_of(table))
    are_machines = all(column.given or is_machine_name(machine_name(column)) for column in times)
    if len(times) < 2 or len({column.measure.unit for column in times}) > 1:
        return None
    places = [
        (row, column) for row in range(table.size) for column in times if not _is_barred(column.values[row])
    ]
    # Columns that every step fills may as well be a set-up and a run, under headers that we lack.
    if not are_machines and 4 * len(places) > 3 * len(times) * table.size:
        return None
    rows, measure = [row for row, _ in places], measure_in(table, times[0])
    columns = {name: column for name, column in match.columns.items() if column not in times}
    columns[owner] = filled_down(columns[owner])
    lengths = replace(
        times[0],
        header="Time",
        values=[column.values[row] for row, column in places],
        cell=lambda index: places[index][1].cell(places[index][0]),
        measure=measure,
    )
    time = "Time per unit" if measure.pieces else "Time"
    found = Match({name: column.at_rows(rows) for name, column in columns.items()}, match.certainty)
    found = found.with_column(time, lengths, Certainty.NAME)
    machines = replace(lengths, header="Machine", values=[machine_name(column) for _, column in places])
    found = found.with_column("Machine", machines, Certainty.NAME)
    layout = "one row for each step, with its time under each machine that can do it"
    evidence = [
        *of_any_problem(table),
        Evidence(2 * STRONG + FAIR, "it has steps down the side and machines across"),
    ]
    others = [
        column.at_rows(rows)
        for column in table.columns
        if column not in times and column not in match.columns.values()
    ]
    text = (
        f"Each step runs on one of {listing(column.mention for column in times)}, where its row has a time."
    )
    messages = [
        message(
            "note" if are_machines else "warning",
            text,
            f"If a column is no machine, say what it is {IN_COLUMNS}.",
            times[0].head,
        )
    ]
    messages += [
        error("No machine has a time for this step.", "Fill one in, or delete the row.", times[0].cell(row))
        for row in sorted(set(range(table.size)) - set(rows))
    ]
    return Candidate(
        "Jobs", table, evidence, found, others, len(rows), layout, dict.fromkeys(times, time), messages
    )


def _is_barred(value: object) -> bool:
    """The machine cannot do the step."""
    return skips(value) or headers.split(str(value)).key in ("x", "na", "inf") or value == "∞"
