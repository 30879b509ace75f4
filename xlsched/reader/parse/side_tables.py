"""Which of the tables that describe the shop a problem uses, and their exact values."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import Message, quoted
from xlsched.reader.cells.glance import has_date, looks_numeric
from xlsched.reader.cells.text import is_blank, is_gap, machines_in
from xlsched.reader.classify.evidence import Candidate, caption_concepts
from xlsched.reader.classify.limits import limit_in, not_yet_in
from xlsched.reader.classify.profile import profile, seems_to_be
from xlsched.reader.detect.rows import IF_A_SUMMARY
from xlsched.reader.detect.table import IGNORE, Column
from xlsched.reader.findings import IN_COLUMNS, Unused, error, warning
from xlsched.reader.link.keys import helpers_of, is_among, listed_on, machines_of
from xlsched.reader.link.leftovers import TO_SILENCE, limits_resource
from xlsched.reader.parse.traits import with_known_traits
from xlsched.schema import words
from xlsched.schema.fields import Kind


class Sides(NamedTuple):
    used: dict[str, Candidate]
    unused: list[Unused]


def sides_for(kind: Kind, jobs: Candidate, sides: Mapping[str, Candidate]) -> Sides:
    used = {name: side for name, side in sides.items() if side.role in kind.side_sheets}
    unused = []
    if "Routings" in used and not _needs_routings(jobs):
        del used["Routings"]
    if "Setups" in used:
        used["Setups"] = with_known_traits(used["Setups"], jobs)
    if "Setups" in used and not jobs.filled("Family") and not used["Setups"].filled("By"):
        table = used.pop("Setups").table
        text = f"The {table.name} sheet is not used here, because no job has a Family."
        remedy = "Add a Family column to use it, or name another of the jobs' columns under By."
        unused.append(Unused("sheet", table.name, warning(text, remedy, jobs.table.sheet)))
    if "Downtime" in used:
        # Only the rows for this sheet's resources, so that the dates of others do not give it a Start.
        work, resources = (
            (jobs, used.get("Routings")),
            [side for side in used.values() if side.role == "Resources"],
        )
        names = (machines_of(*work) or {"machine"}).union(helpers_of(*work), *map(listed_on, resources))
        used["Downtime"] = _for_machines(used["Downtime"], names)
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
        if is_gap(value) or any(is_among(name, machines) for name in machines_in(value))
    ]
    columns = {name: column.at_rows(rows) for name, column in side.columns.items()}
    return replace(side.with_columns(columns), size=len(rows))


def lists_people(side: Candidate) -> bool:
    if side.role != "Resources" or "Name" not in side.columns:
        return False
    called = caption_concepts(side.table) | side.columns["Name"].concepts
    return "person" in called and called.isdisjoint(("Machine", "tool"))


def messages_of(side: Candidate) -> Iterator[Message]:
    """About its rows, and about columns that change the sense of the others."""
    # On a list of resources, a row with fewer cells than the others is no sign of a summary.
    yield from (
        each for each in side.table.messages if side.role != "Resources" or each.remedy != IF_A_SUMMARY
    )
    yield from side.messages
    for column in _further(side):
        if side.role == "Downtime" and (column.concepts == {"date"} or column.concepts == {"Day"}):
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
            yield Unused("column", f"{column.name} of {table.name}", doubt, column.head)
    if table.number or not side.size:
        return
    yield from table.preamble.unused
    for name, entry in table.preamble.settings.items():
        if name != "Time unit":
            yield Unused(
                "setting",
                f"{name} on {table.name}",
                warning(f"{name} is not used here.", "Set it on the sheet of the jobs.", entry.cell),
                entry.cell,
            )


def _doubt_column(side: Candidate, column: Column, machines: set[str]) -> Message | None:
    """On Routings, as on a job sheet. On the others, anything but a remark would be expected to count."""
    remedy, concepts = f"Say what it is {IN_COLUMNS}, or set it to ignore there.", column.concepts
    if asked := not_yet_in(column):
        return warning(
            f"{column.mention} is not used: xlsched cannot plan {asked} yet.", TO_SILENCE, column.head
        )
    if side.role == "Routings":
        counts = limit_in(column, machines) is not None
    elif side.role == "Resources":
        counts = limits_resource(column) or limit_in(column, machines) == "names of machines"
        if concepts & {"shift", "begin", "end"} and profile(column).has_spans:
            remedy = (
                f"Put working hours on a sheet named Calendar, under Name, Day, From and To. {TO_SILENCE}"
            )
    elif side.role == "Calendar" and words.key(column.header) in ("name", "calendar"):
        row = next(row for row, value in enumerate(column.values) if not is_blank(value))
        text = (
            f"{quoted(column.values[row])} is no resource or calendar, so all rows count for the whole plant."
        )
        return warning(
            text,
            f"If it is one, list it on a Resources sheet. If not, set the column to ignore {IN_COLUMNS}.",
            column.cell(row),
        )
    else:
        is_label = concepts <= {"shift", "id", "name"} or seems_to_be(column) == "money"
        is_sum = concepts <= {"Time", "unit", "total"} and side.role != "Setups"
        counts = not (column.header and (is_label or is_sum)) and any(map(_may_count, profile(column).sample))
        if side.role == "Calendar":
            remedy = "For a break, give the hours before it and those after it a row each."
    return warning(f"{column.mention} is not used.", remedy, column.head) if counts else None


def _may_count(value: object) -> bool:
    is_choice = words.meaning("choices", value, ("yes", "no"))
    return bool(
        is_choice or looks_numeric(value) or has_date([value]) or re.search(r"\d[:.]\d\d", str(value))
    )
