"""One row for each operation, with its time under each machine that can do it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import Message, listing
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
    plain,
)
from xlsched.reader.classify.habits.names import filled_down
from xlsched.reader.classify.layouts.time_columns import time_columns
from xlsched.reader.classify.matching import Match
from xlsched.reader.classify.matrix import machine_name, matrix_of, measure_in, skips
from xlsched.reader.classify.profile import is_machine_name
from xlsched.reader.detect.table import Column, Table
from xlsched.reader.findings import IN_COLUMNS, error, note, warning


class Place(NamedTuple):
    """A cell that has a time."""

    row: int
    column: Column


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    owner = "Job" if match.filled("Job") else "Product"
    if not (match.filled(owner) and match.filled("Step") and may_be_shop(table, hints)) or match.filled(
        "Machine"
    ):
        return None
    times = time_columns(matrix_of(table))
    if len(times) < 2 or len({column.measure.unit for column in times}) > 1:
        return None
    places = [
        Place(row, column)
        for row in range(table.size)
        for column in times
        if not _is_barred(column.values[row])
    ]
    # Columns that every step fills may as well be a set-up and a run, under headers that we lack.
    if not _are_machines(times) and 4 * len(places) > 3 * len(times) * table.size:
        return None
    found = Match(
        {name: column for name, column in match.columns.items() if column not in times}, match.certainty
    )
    evidence = [
        *of_any_problem(table),
        Evidence(2 * STRONG + FAIR, "it has steps down the side and machines across"),
    ]
    steps = plain(
        "Jobs", replace(table, columns=[each for each in table.columns if each not in times]), evidence, found
    )
    steps = steps.with_columns({owner: filled_down(match.columns[owner])}).at_rows(
        [place.row for place in places]
    )
    layout = "one row for each step, with its time under each machine that can do it"
    return replace(
        _with_times(table, steps, times, places),
        table=table,
        layout=layout,
        messages=list(_messages(table, times, places)),
    )


def _are_machines(times: Sequence[Column]) -> bool:
    return all(column.given or is_machine_name(machine_name(column)) for column in times)


def _with_times(
    table: Table, steps: Candidate, times: Sequence[Column], places: Sequence[Place]
) -> Candidate:
    """Each place is a row of the normal form, and rows with one Job and Step are alternatives."""
    lengths = replace(
        times[0],
        header="Time",
        values=[column.values[row] for row, column in places],
        cell=lambda index: places[index].column.cell(places[index].row),
        measure=measure_in(table, times[0]),
    )
    machines = replace(lengths, header="Machine", values=[machine_name(place.column) for place in places])
    name = "Time per unit" if lengths.measure.pieces else "Time"
    found = steps.match.with_column(name, lengths, Certainty.NAME).with_column(
        "Machine", machines, Certainty.NAME
    )
    return replace(steps, match=found, parts=dict.fromkeys(times, name))


def _messages(table: Table, times: Sequence[Column], places: Sequence[Place]) -> Iterator[Message]:
    text = (
        f"Each step runs on one of {listing(column.mention for column in times)}, where its row has a time."
    )
    say = note if _are_machines(times) else warning
    yield say(text, f"If a column is no machine, say what it is {IN_COLUMNS}.", times[0].head)
    for row in sorted(set(range(table.size)) - {place.row for place in places}):
        yield error(
            "No machine has a time for this step.", "Fill one in, or delete the row.", times[0].cell(row)
        )


def _is_barred(value: object) -> bool:
    """The machine cannot do the step."""
    return skips(value) or headers.split(str(value)).key in ("x", "na", "inf") or value == "∞"
