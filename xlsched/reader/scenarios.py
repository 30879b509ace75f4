"""Rows with a name under What if count only in that scenario. Each scenario is read as a book of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import XlschedError
from xlsched.model.outcome import Cell
from xlsched.reader.build.calendar import weekdays_in
from xlsched.reader.mapping import BookMap
from xlsched.reader.tables.table import Column, Page, Table
from xlsched.reader.values.headers import column_named
from xlsched.reader.values.text import is_blank, is_gap, key_of, name_of, tidy
from xlsched.schema.replanning import WHAT_IF

MOST_SCENARIOS = 50

KEYS = {
    "Resources": ("Name",),
    "Calendar": ("Name", "Day"),
    "Setups": ("From", "To", "Machine", "By"),
    "Routings": ("Product", "Step"),
    "Materials": ("Product", "Job", "Component"),
    "Items": ("Item",),
    "Receipts": ("Reference", "Item"),
    "Downtime": (),
    "Holidays": (),
}
"""By role. A scenario's row replaces the base rows that agree with it in these. Other tables go by Job and Step."""


class Reading(NamedTuple):
    """A table's role, and its columns by our names."""

    role: str
    columns: Mapping[str, Column]


class Blend(NamedTuple):
    """A row of a scenario's table: a cell comes from its `own` row, or if that is blank from the `base` row."""

    own: int
    base: int | None = None
    days: tuple[Column, str] | None = None
    """In a calendar: the column Day, and the weekdays that are left to the row."""


def _marks(table: Table) -> Column | None:
    found = (each for each in table.columns if (each.given or column_named(each.header)) == WHAT_IF.name)
    return next(found, None)


def _rows_of(table: Table, name: str | None) -> list[int]:
    """Of a scenario, or of the base."""
    marks = _marks(table)
    keys = (
        [None if is_gap(value) else key_of(value) for value in marks.values] if marks else [None] * table.size
    )
    return [row for row, key in enumerate(keys) if key == (name and key_of(name))]


def names_in(pages: Sequence[Page]) -> dict[str, Cell]:
    """In the order of the book, each with its first cell."""
    names: dict[str, tuple[str, Cell]] = {}
    for marks in filter(None, (_marks(table) for page in pages for table in page.tables)):
        for row, value in enumerate(marks.values):
            if not is_gap(value):
                names.setdefault(key_of(value), (tidy(name_of(value)), marks.cell(row)))
    if len(names) > MOST_SCENARIOS:
        _, cell = list(names.values())[MOST_SCENARIOS]
        text = f"What if names {len(names):,} scenarios, and {cell.sheet}!{cell.ref} is past the limit."
        raise XlschedError(text, f"Compare at most {MOST_SCENARIOS} at once.")
    return dict(names.values())


def tables_of(pages: Sequence[Page], name: str) -> set[str]:
    """The names of the tables that the scenario has rows in."""
    return {table.name for page in pages for table in page.tables if _rows_of(table, name)}


def base_pages(pages: Sequence[Page]) -> list[Page]:
    return [
        page._replace(
            tables=[_blended(table, list(map(Blend, _rows_of(table, None)))) for table in page.tables]
        )
        for page in pages
    ]


def scenario_pages(pages: Sequence[Page], name: str, base: BookMap) -> list[Page]:
    """`base` tells what each table is."""
    return [
        page._replace(
            tables=[_blended(table, _blends(table, name, _reading(table, base))) for table in page.tables]
        )
        for page in pages
    ]


def _reading(table: Table, base: BookMap) -> Reading:
    own = {column.head: column for column in table.columns}
    for each in (
        each for problem in base.problems for each in problem.tables if each.table.name == table.name
    ):
        heads = {name: column.head for name, column in each.columns.items()}
        heads |= {key.name: key.own.head for key in each.keys if key.name and key.own}
        return Reading(each.role, {name: own[head] for name, head in heads.items() if head in own})
    return Reading("", {})


def _keys(table: Table, reading: Reading) -> list[tuple[str, ...]] | None:
    """By row. None if rows only ever add."""
    owner = "Job" if "Job" in reading.columns else "Product"
    names = KEYS.get(reading.role, (owner, "Step"))
    if reading.role == "Demand":
        names = ("Job", "Product") if "Job" in reading.columns else ("Product", "Due")
    columns = [reading.columns[name] for name in names if name in reading.columns]
    if names and not columns and reading.role in ("Setups", "Routings", "Times", "Machine order"):
        # A matrix has its keys down the side.
        columns = list(table.columns[:1])
    if not columns:
        return None
    keys = [tuple(key_of(column.values[row]) for column in columns) for row in range(table.size)]
    for row in (
        range(1, table.size) if reading.role not in ("Calendar", "Setups", "Resources", "Receipts") else ()
    ):
        # An export names a job on its first row only.
        keys[row] = (keys[row][0] or keys[row - 1][0], *keys[row][1:])
    return keys


def _blends(table: Table, name: str, reading: Reading) -> list[Blend]:
    base, keys = _rows_of(table, None), _keys(table, reading)
    own_rows = _rows_of(table, name)
    if keys is None or not own_rows:
        return list(map(Blend, sorted([*base, *own_rows])))
    groups: dict[tuple[str, ...], list[int]] = {}
    for row in own_rows:
        groups.setdefault(keys[row], []).append(row)
    in_place_of: dict[int, list[Blend]] = {row: [Blend(row)] for row in base}
    for key, rows in groups.items():
        is_of_whole_job = "Step" in reading.columns and key[1:] == ("",)
        # The number of a purchase or of an order says enough.
        is_of_whole_job |= reading.role in ("Receipts", "Demand") and key[1:] == ("",)
        same = [row for row in base if keys[row] == key or (is_of_whole_job and keys[row][0] == key[0])]
        in_place_of |= _replacing(rows, same, reading) if same else {row: [Blend(row)] for row in rows}
    blends = [blend for row in sorted(in_place_of) for blend in in_place_of[row]]
    if reading.role == "Calendar" and "Day" in reading.columns:
        return [left for blend in blends for left in _without_weekdays(blend, own_rows, reading)]
    return blends


def _replacing(rows: Sequence[int], same: Sequence[int], reading: Reading) -> dict[int, list[Blend]]:
    """By base row: what stands in its place."""
    gone: dict[int, list[Blend]] = {row: [] for row in same}
    if reading.role == "Calendar":
        return gone | {same[0]: list(map(Blend, rows))}
    machines, steps = reading.columns.get("Machine"), reading.columns.get("Step")

    def on_same_machine(row: int) -> list[int]:
        return [
            each
            for each in same
            if machines and key_of(machines.values[each]) == key_of(machines.values[row])
        ]

    if len(rows) == 1 and (not machines or is_blank(machines.values[rows[0]])):
        return {row: [Blend(rows[0], row)] for row in same}
    has_step = steps and not is_blank(steps.values[rows[0]])
    if not has_step and len(rows) < len(same) and all(len(on_same_machine(row)) == 1 for row in rows):
        # Without a number, the machine says which of a job's steps is meant.
        return {on_same_machine(row)[0]: [Blend(row, on_same_machine(row)[0])] for row in rows}
    bases = [
        next(iter(on_same_machine(row)), same[min(turn, len(same) - 1)]) for turn, row in enumerate(rows)
    ]
    return gone | {same[0]: list(map(Blend, rows, bases))}


def _blended(table: Table, blends: Sequence[Blend]) -> Table:
    """Its What if column is left blank."""
    marks = _marks(table)
    if marks is None or marks.is_empty:
        return table

    def blended(column: Column) -> Column:
        if column is marks:
            return column.at_rows([None] * len(blends))
        own = column.at_rows([_row_for(column, blend) for blend in blends])
        texts = [blend.days if blend.days and blend.days[0] is column else None for blend in blends]
        return replace(own, values=[text[1] if text else value for text, value in zip(texts, own.values)])

    # A scenario's row may be nearly blank, which is no sign of a note or a sum.
    marked = {
        column.cell(row).ref for row, mark in enumerate(marks.values) if mark for column in table.columns
    }
    return replace(
        table,
        columns=list(map(blended, table.columns)),
        size=len(blends),
        messages=[
            each
            for each in table.messages
            if each.cell not in marked or (each.level == "error" and not each.about)
        ],
    )


def _row_for(column: Column, blend: Blend) -> int:
    """A name that differs only in case keeps the base's spelling."""
    value = column.values[blend.own]
    if blend.base is None:
        return blend.own
    is_same = isinstance(value, str) and key_of(value) == key_of(column.values[blend.base])
    return blend.base if is_same or is_blank(value) else blend.own


def _without_weekdays(blend: Blend, rows: Sequence[int], reading: Reading) -> list[Blend]:
    """A base row of the Calendar loses the weekdays that the scenario's rows of the same Name have."""
    days, names = reading.columns["Day"], reading.columns.get("Name")
    same = (row for row in rows if not names or key_of(names.values[row]) == key_of(names.values[blend.own]))
    own, taken = (
        weekdays_in(days.values[blend.own]),
        {day for row in same for day in weekdays_in(days.values[row])},
    )
    if blend.own in rows or taken.isdisjoint(own):
        return [blend]
    left = ", ".join(day for day in own if day not in taken)
    return [blend._replace(days=(days, left))] if left else []
