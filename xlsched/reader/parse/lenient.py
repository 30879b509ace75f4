"""A book may have a Rate, a Size or a Count for another purpose. Such a column is left out, with a warning."""

from collections.abc import Sequence

from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Column
from xlsched.reader.findings import IN_COLUMNS, Unused, warning
from xlsched.reader.parse.columns import first_unreadable
from xlsched.reader.parse.values import Timing
from xlsched.schema import words
from xlsched.schema.fields import Field

LARGEST_CREW = 20


def without_unfit(
    candidate: Candidate, fields: Sequence[Field], timing: Timing
) -> tuple[Candidate, list[Unused]]:
    """A column that the user has named, or that the times of the work depend on, stays: its mistakes are errors."""
    unused = []
    fate = "is copied to the plan but was not used" if candidate.role == "Jobs" else "was not used"
    for field in fields:
        column = candidate.filled(field.name)
        is_spare = field.is_of_factory or candidate.has_any("Time", "Route")
        if column and field.name in ("Done quantity", "Remaining"):
            # Progress that is left out would be planned twice. So only a column without any number is.
            is_spare = not profile(column).numbers
        if column is None or column.given or not (field.is_lenient and is_spare):
            continue
        if found := _misfit(field, column) or first_unreadable(field, column, timing, candidate.table.grid):
            row, complaint = found
            remedy = f"Correct the cell, or set the column to ignore {IN_COLUMNS}."
            said = warning(f"{column.mention} {fate}: {complaint}", remedy, column.cell(row))
            unused.append(Unused("column", column.name, said, column.head))
            candidate = candidate.leaving_out(field.name).using(column)
    return candidate, unused


def _misfit(field: Field, column: Column) -> tuple[int, str] | None:
    """Anything can be read as a name, but not all is one."""
    own = profile(column)
    if field.name not in ("Operator", "Tool") or not own.key_set:
        return None
    row = next(row for row, key in enumerate(own.keys) if key)
    if own.is_yes_or_no and not own.is_numeric:
        return row, f"it says whether a step needs any, but not which {field.name.lower()}."
    is_plural = words.key(column.header).endswith("s")
    is_small = own.is_numeric and max(own.numbers) <= LARGEST_CREW
    if own.is_numeric and (not own.is_whole or column.measure.label or (is_plural and is_small)):
        return row, "it holds amounts, not names. Write a group and how many, such as Fitter:2."
    return None
