"""Which of the tables that describe the shop a problem uses, and their exact values."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import Message, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader.cells.glance import has_date, looks_numeric
from xlsched.reader.cells.text import is_blank, is_gap, machines_in
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.limits import limit_in
from xlsched.reader.classify.profile import profile, seems_to_be
from xlsched.reader.detect.table import IGNORE, Column
from xlsched.reader.findings import IN_COLUMNS, Unused, error, warning
from xlsched.reader.link.keys import machines_of
from xlsched.reader.parse.columns import read_column
from xlsched.reader.parse.values import Timing
from xlsched.schema import words
from xlsched.schema.fields import Kind
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.schema.table import Table


class Sides(NamedTuple):
    used: dict[str, Candidate]
    unused: list[Unused]


def sides_for(kind: Kind, jobs: Candidate, sides: Mapping[str, Candidate]) -> Sides:
    used = {name: side for name, side in sides.items() if name in kind.side_sheets}
    unused = []
    if "Routings" in used and not _needs_routings(jobs):
        del used["Routings"]
    if "Setups" in used and not jobs.filled("Family"):
        table = used.pop("Setups").table
        text = f"The {table.name} sheet is not used here, because no job has a Family."
        unused.append(
            Unused("sheet", table.name, warning(text, "Add a Family column to use it.", jobs.table.sheet))
        )
    if "Downtime" in used:
        # Only the rows for this sheet's machines, so that the dates of others do not give it a Start.
        used["Downtime"] = _for_machines(
            used["Downtime"], machines_of(jobs, used.get("Routings")) or {"machine"}
        )
    return Sides(used, unused)


def _needs_routings(jobs: Candidate) -> bool:
    """Whether some row has a Product, and no way of its own. Beside a Next step, Machine only picks an alternative."""
    products = jobs.filled("Product")
    own_ways = ("Route",) if jobs.filled("Next step") else ("Route", "Machine")
    ways = [column.values for name in own_ways if (column := jobs.filled(name))]
    return products is not None and any(all(map(is_blank, row[1:])) for row in zip(products.values, *ways))


def _for_machines(side: Candidate, machines: set[str]) -> Candidate:
    """Its rows that name one of these machines, which are in lower case, or no machine."""
    named = side.columns["Machine"].values if side.size else ()
    rows = [
        row
        for row, value in enumerate(named)
        if is_gap(value) or not machines.isdisjoint(map(str.casefold, machines_in(value)))
    ]
    columns = {name: column.at_rows(rows) for name, column in side.columns.items()}
    return replace(side.with_columns(columns), size=len(rows))


def read_side(side: Candidate, sheet: Sheet, timing: Timing) -> Table:
    table = Table(sheet, side.size)
    for field in SIDE_SHEETS[side.role].columns:
        if field.name in side.columns and side.size:
            read_column(table, field, side.columns[field.name], timing, side.table.grid)
    return table


def messages_of(side: Candidate) -> Iterator[Message]:
    """About its rows, and about columns that change the sense of the others."""
    yield from (*side.table.messages, *side.messages)
    for column in _further(side):
        if side.role == "Calendar" and "Machine" in column.concepts:
            remedy = "Remove the column, and use Downtime for single machines."
            yield error("The Calendar applies to all machines alike.", remedy, column.head)
        elif side.role == "Downtime" and (column.concepts == {"date"} or column.concepts == {"Day"}):
            remedy = "Put the date into From and To, with the time."
            yield error(f"Downtime has no use for {column.mention}.", remedy, column.head)


def _further(side: Candidate) -> list[Column]:
    return [column for column in side.others if not column.is_empty and column.given != IGNORE]


def unused_of(side: Candidate, machines: set[str], used: Sequence[Column]) -> Iterator[Unused]:
    """Its further columns, and the settings above it. `used` are the columns that the jobs took from it."""
    table, heads = side.table, {column.head for column in (*used, *side.parts)}
    for column in side.others:
        if not column.is_empty and column.head not in heads:
            doubt = None if column.given == IGNORE else _doubt_column(side, column, machines)
            yield Unused("column", f"{column.name} of {table.name}", doubt)
    if table.number or not side.size:
        return
    yield from table.preamble.unused
    for name, entry in table.preamble.settings.items():
        if name != "Time unit":
            yield Unused(
                "setting",
                f"{name} on {table.name}",
                warning(f"{name} is not used here.", "Set it on the sheet of the jobs.", entry.cell),
            )


def _doubt_column(side: Candidate, column: Column, machines: set[str]) -> Message | None:
    """On Routings, as on a job sheet. On the others, anything but a remark would be expected to count."""
    remedy, concepts = f"Say what it is {IN_COLUMNS}, or set it to ignore there.", column.concepts
    if side.role == "Routings":
        counts = limit_in(column, machines) is not None
    elif side.role == "Calendar" and words.key(column.header) in ("name", "calendar"):
        counts, remedy = True, "All rows serve all machines."
    else:
        is_label = concepts <= {"shift", "id", "name"} or seems_to_be(column) == "money"
        is_sum = concepts <= {"Time", "unit", "total"} and side.role != "Setups"
        counts = not (column.header and (is_label or is_sum)) and any(map(_may_count, profile(column).sample))
        if side.role == "Calendar":
            remedy = "For a break, give the hours before it and those after it a row each."
    return warning(f"{quoted(column.name)} is not used.", remedy, column.head) if counts else None


def _may_count(value: object) -> bool:
    is_choice = words.meaning("choices", value, ("yes", "no"))
    return bool(
        is_choice or looks_numeric(value) or has_date([value]) or re.search(r"\d[:.]\d\d", str(value))
    )
