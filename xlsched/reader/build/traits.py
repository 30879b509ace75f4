"""The columns of the jobs that Setups names under By."""

from collections.abc import Iterator
from dataclasses import replace

from xlsched.model.messages import quoted
from xlsched.reader.build.frame import Frame
from xlsched.reader.findings import error
from xlsched.reader.tables.table import Column
from xlsched.reader.values.text import is_gap, name_of, tidy
from xlsched.schema import words
from xlsched.schema.fields import Field


def with_known_traits(setups: Frame, jobs: Frame) -> Frame:
    """Family gets our own name."""
    by = setups.filled("By")
    if by is None:
        return setups
    found = {name: jobs.called(name) for name in _names(by)}
    names = [tidy(name_of(value)) for value in by.values]
    for name in [name for name, column in found.items() if column is None]:
        close = words.nearest(name, (column.header for column in jobs.table.columns), 0.7)
        remedy = f"Did you mean {close}?" if close else "Name one by its header."
        text = f"By is {quoted(name)}, but the jobs have no such column, or it is empty."
        setups = setups.saying(error(text, remedy, by.cell(names.index(name))))
    for name in [name for name, column in found.items() if column and column.is_private]:
        text = f"By is {quoted(name)}, which is private, but a plan must show what its change-overs go by."
        setups = setups.saying(error(text, "Clear private on the Columns sheet.", by.cell(names.index(name))))
    family = jobs.filled("Family")
    values = ["" if family and found.get(name) is family else value for name, value in zip(names, by.values)]
    return setups.with_columns({"By": replace(by, values=values)})


def trait_columns(setups: Frame | None, jobs: Frame) -> Iterator[tuple[Field, Column]]:
    by = setups and setups.filled("By")
    for name in _names(by) if by else ():
        if column := jobs.called(name):
            yield Field(f"By {name.casefold()}", "name", ""), column


def _names(by: Column) -> list[str]:
    return list(dict.fromkeys(tidy(name_of(value)) for value in by.values if not is_gap(value)))
