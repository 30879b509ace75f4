"""An oven's Size and Capacity must count in one unit."""

from dataclasses import replace

from xlsched.model.outcome import Sheet
from xlsched.reader.build.columns import is_percent
from xlsched.reader.build.frame import Frame
from xlsched.reader.tables.table import Column, Entry
from xlsched.reader.values import headers
from xlsched.reader.values.formats import Formatted
from xlsched.reader.values.glance import rough_number
from xlsched.schema import words

SYMBOLS = {"s", "sj", "b"}
"""The papers' own, as in "Size (s)"."""


def with_sizes(sheet: Sheet, jobs: Frame, capacity: Entry | None) -> Frame:
    sizes = jobs.filled("Size")
    if sizes and capacity:
        jobs = jobs.with_columns({"Size": _in_unit_of(sheet, sizes, capacity)})
    return jobs


def _in_unit_of(sheet: Sheet, sizes: Column, capacity: Entry) -> Column:
    shown = capacity.value.section.label if isinstance(capacity.value, Formatted) else ""
    label, amount = headers.split(capacity.label).measure.label or shown, rough_number(capacity.value) or 0
    own = sizes.measure.label
    # A cell that shows 60% holds 0.6, which fits a Capacity of 100% or of 1, but not one of 100.
    if any(map(is_percent, sizes.values)) and not is_percent(capacity.value) and amount > 2:
        if label == "%" or (not label and amount == 100):
            return replace(
                sizes,
                values=[
                    round(100 * value, 9) if isinstance(value, float) and is_percent(value) else value
                    for value in sizes.values
                ],
            )
        own, label = "per cent", label or "no unit"
    elif not (own and label and len({words.key(own), words.key(label)} - SYMBOLS) > 1):
        return sizes
    sheet.say("error", f"Size is in {own}, but Capacity in {label}.", "Give both in one unit.", capacity.cell)
    return sizes
