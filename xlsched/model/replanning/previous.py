"""A plan as a result workbook has it: by names, and in dates or in numbers of its unit."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple
from zlib import crc32

from xlsched.model.numbers import Exact
from xlsched.model.replanning.agenda import State

Moment = datetime | Exact | float
Traits = Sequence[str | None]

EDITABLE = ("Job", "Step", "Machine", "Start", "Operator", "Tool", "Batch", "Pieces")
"""The columns of a plan sheet that make a row's fingerprint."""
PROGRESS_HEADERS = (
    "Job",
    "Step",
    "Status",
    "Because",
    "Machine",
    "End",
    "Setup left",
    "Time left",
    "Whole time",
    "Pieces",
)


class Row(NamedTuple):
    """`step` is the user's own number. `is_edited` is None if the result cannot tell."""

    job: str
    step: Exact
    machine: str | None
    start: Moment
    end: Moment | None
    operators: str
    tools: str
    batch: int
    pieces: int
    change_over: Exact
    due: Moment | None
    is_edited: bool | None


class Entry(NamedTuple):
    """A row of the progress sheet, which is also what a result remembers. `pieces` are done, or in a running load."""

    job: str
    step: Exact
    state: State
    because: str
    machine: str | None = None
    end: Moment | None = None
    setup_left: Exact | None = None
    run_left: Exact | None = None
    whole_run: Exact | None = None
    pieces: int | None = None


class PreviousPlan(NamedTuple):
    """`unit` is in seconds, if it is known. `set_ups` say by machine what it was set up for at that plan's Start."""

    file: str
    sheet: str
    rows: Sequence[Row]
    entries: Sequence[Entry]
    set_ups: Mapping[str, Traits]
    unit: Exact | None
    faults: Sequence[str]
    has_memory: bool = True
    """A result of format 1 has none."""


def fingerprint(cells: Mapping[str, object]) -> str:
    """Of a plan's row, by header. It survives being saved by a spreadsheet program, and not an edit."""

    def text(value: object) -> str:
        if isinstance(value, datetime):
            return (value + timedelta(milliseconds=500)).isoformat(timespec="seconds")
        return f"{value:.10g}" if isinstance(value, int | float) else str(value or "")

    joined = "|".join(text(cells.get(header)) for header in EDITABLE)
    return f"{crc32(joined.encode(errors='replace')):08x}"
