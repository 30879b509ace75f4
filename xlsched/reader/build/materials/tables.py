"""The values of the tables that netting needs. It needs them before the sheet's clock is chosen."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.calendar import Clock
from xlsched.model.outcome import Sheet
from xlsched.reader.build.columns import read_column
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.frames import role_of
from xlsched.reader.build.materials.demand import DELIVERED
from xlsched.reader.build.parser import Timing
from xlsched.schema import COLUMNS
from xlsched.schema.fields import MOMENTS, Field
from xlsched.schema.material_sheets import ALL_SIDES, ITEM_UNIT
from xlsched.schema.table import Table

OF_JOBS = ("Job", "Product", "Quantity", "Due", "Weight", "After")
APPLIED_ALREADY = ("Valid from", "Valid to", "Requested date", "Level")
"""These have shaped their frame's rows, and netting does not read them."""


class Tables(NamedTuple):
    """A table that the book lacks has no rows."""

    jobs: Table
    routings: Table
    bills: Table
    items: Sequence[Table]
    receipts: Table


def tables_of(sheet: Sheet, jobs: Frame, sides: Mapping[str, Frame], timing: Timing) -> Tables:
    """Moments count elapsed time here, which puts them in the same order as any clock.

    Jobs and routings are read again with the new orders, and only then are their mistakes told.
    """
    clock = timing.clock
    elapsed = replace(
        timing.for_waits, clock=clock and Clock(clock.start, timing.for_waits.seconds(timing.unit))
    )
    unheard = Sheet(sheet.name)

    def side(name: str, listener: Sheet, wanted: Sequence[str] = ()) -> Table:
        fields = ALL_SIDES[role_of(name)].columns
        own = [each for each in fields if each.name not in APPLIED_ALREADY]
        if wanted:
            own = [each for each in own if each.name in wanted]
        return _table(listener, sides.get(name), own, elapsed)

    of_jobs = _table(unheard, jobs, [*(COLUMNS[name] for name in OF_JOBS), ITEM_UNIT], elapsed)
    of_jobs.columns |= _table(sheet, jobs, [Field(DELIVERED, "number", "")], elapsed).columns
    tables = Tables(
        of_jobs,
        side("Routings", unheard, ("Product", "Step")),
        side("Materials", sheet),
        [side(name, sheet) for name in sides if name.startswith("Items")],
        side("Receipts", sheet),
    )
    timing.has_converted |= elapsed.has_converted
    of_jobs.sheet = sheet
    return tables


def _table(sheet: Sheet, frame: Frame | None, fields: Sequence[Field], timing: Timing) -> Table:
    table = Table(sheet, frame.size if frame else 0)
    for field in fields:
        if frame and frame.size and (column := frame.columns.get(field.name)):
            table.heads[field.name] = column.head
            if column.is_said:
                table.said.add(field.name)
            told = len(sheet.messages)
            read_column(table, field, column, timing, frame.table.grid)
            if field.form in MOMENTS:
                # What is doubtful in a moment depends on the clock, and is told once that is chosen.
                sheet.messages[told:] = [each for each in sheet.messages[told:] if each.level == "error"]
    return table
