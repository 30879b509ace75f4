"""The columns of the jobs that Setups names under By."""

from collections.abc import Iterator
from dataclasses import replace

from xlsched.model.messages import quoted
from xlsched.reader.cells.text import is_gap, name_of, tidy
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.detect.table import Column
from xlsched.reader.findings import error
from xlsched.reader.link.keys import column_called
from xlsched.schema import words
from xlsched.schema.fields import Field


def with_known_traits(setups: Candidate, jobs: Candidate) -> Candidate:
    """A By that names no column at all is something else, such as who does it. Family gets our own name."""
    by = setups.filled("By")
    if by is None:
        return setups
    found = {name: column_called(jobs, name) for name in _names(by)}
    if not any(found.values()) and not by.given:
        return setups.leaving_out("By")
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


def trait_columns(setups: Candidate | None, jobs: Candidate) -> Iterator[tuple[Field, Column]]:
    by = setups and setups.filled("By")
    for name in _names(by) if by else ():
        if column := column_called(jobs, name):
            yield Field(f"By {name.casefold()}", "name", ""), column


def _names(by: Column) -> list[str]:
    return list(dict.fromkeys(tidy(name_of(value)) for value in by.values if not is_gap(value)))
