"""A plan as a result workbook has it: by names, and in dates or in numbers of its unit."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Literal, NamedTuple
from zlib import crc32

from xlsched.model.materials import What
from xlsched.model.numbers import Exact

Moment = datetime | Exact | float
State = Literal["done", "running", "begun", "not started", "on hold", "cancelled"]
"""Work that is `begun` is partly done, but holds no machine now."""
Traits = Sequence[str | None]

AS_PLANNED = "as planned"
"""Why a step counts as done, if only the time that has passed says so."""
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
    "Missing since",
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
    missing_since: datetime | None = None
    """Of a step that the book no longer has."""


class StockRow(NamedTuple):
    """A row of the movements sheet. What is taken is negative."""

    item: str
    when: Moment | None
    what: What
    job: str
    step: Exact | None
    reference: str
    amount: Exact
    started: Exact | None


class Particulars(NamedTuple):
    """What tells an order from another of its name. `size` is its quantity, and the time of its own last step."""

    product: str = ""
    size: str = ""
    due: str = ""

    @property
    def marks(self) -> "Particulars":
        """As a result's record has them."""
        return Particulars(*map(mark_of, self))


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
    orders: Mapping[str, Particulars] = {}
    """In marks, by the mark of each order's name."""
    damage: Sequence[str] = ()
    """What it has lost of the record of finished work. With `faults`, single steps of its plan count as new."""
    movements: Sequence[StockRow] = ()

    def with_reports_of(self, later: "PreviousPlan") -> "PreviousPlan":
        """A later result with a wrong Start still knows what the book's cells said was done, or not done."""
        reported = [
            each._replace(end=None)
            for each in later.entries
            if each.state == "done" and each.because != AS_PLANNED
        ]
        still_open = {(row.job, row.step) for row in later.rows}
        done = {(each.job, each.step) for each in self.entries if each.state == "done"}
        news = {(each.job, each.step): each for each in reported if (each.job, each.step) not in done}
        outdated = news.keys() | (done & still_open)
        entries = [each for each in self.entries if (each.job, each.step) not in outdated]
        return self._replace(entries=[*entries, *news.values()])


def mark_of(text: str) -> str:
    """Eight characters that stand for a text in a result's record."""
    return f"{crc32(text.encode(errors='replace')):08x}"


def fingerprint(cells: Mapping[str, object]) -> str:
    """Of a plan's row, by header. It survives being saved by a spreadsheet program, and not an edit."""

    def text(value: object) -> str:
        if isinstance(value, datetime):
            return (value + timedelta(milliseconds=500)).isoformat(timespec="seconds")
        return f"{value:.10g}" if isinstance(value, int | float) else str(value or "")

    return mark_of("|".join(text(cells.get(header)) for header in EDITABLE))
