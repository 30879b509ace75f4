"""The rows of a result's Columns sheet: every table and header of the book, and what it was read as."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from xlsched.model.calendar import SHORT_UNITS
from xlsched.model.outcome import Cell, ColumnReading
from xlsched.reader.cells import dates
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.cells.text import name_of, tidy
from xlsched.reader.classify.matrix import measure_in
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import IGNORE, Column, Table
from xlsched.reader.link.reading import BookReading
from xlsched.reader.parse.problem import Parsed

MOST_COLUMNS = 200
"""Of one table. A wider one is a matrix, whose further columns are like the first."""
EXAMPLES, LONGEST_EXAMPLE = 3, 24
WITH_UNIT = ("Time", "Time per unit", "Setup time", "Wait after", "Rate", "Due", "Release", "Hard deadline")


def overview(reading: BookReading, parsed: Sequence[Parsed]) -> list[ColumnReading]:
    roles: dict[Table, str] = {}
    names: dict[Cell, str] = {}
    for problem, own in zip(reading.problems, parsed):
        sources = [source.candidate for source in problem.sources]
        roles |= {source.candidate.table: source.role for source in problem.sources}
        roles |= {side.table: side.role for side in problem.sides.values()}
        read = [own.jobs, *(side.columns for side in problem.sides.values())]
        if problem.jobs is None:
            # A first column passes for Job easily. Handed back, it would bar the table from being routings.
            read += [
                source.match.without(
                    "Job" if source.match.certainty.get("Job") == Certainty.VALUES else ""
                ).columns
                for source in sources
            ]
        read += [source.candidate.columns for source in problem.sources if source.role == "Holidays"]
        # Where a column has two meanings, its first is the one that it had by itself.
        names |= {
            column.head: _with_unit(name, column)
            for columns in read
            for name, column in reversed(list(columns.items()))
        }
        for candidate in filter(None, (problem.jobs, *sources, *problem.sides.values())):
            for column, name in candidate.parts.items():
                names[column.head] = _with_unit(
                    name, replace(column, measure=measure_in(candidate.table, column))
                )
    return [row for table in reading.tables for row in _rows(table, roles.get(table, ""), names)]


def _with_unit(name: str, column: Column) -> str:
    measure = column.measure
    if name in WITH_UNIT and dates.day_first_in(measure.label) is not None:
        return f"{name} ({measure.label})"
    if name not in WITH_UNIT or not measure.unit:
        return name
    unit = SHORT_UNITS.get(measure.unit, measure.unit)
    if name == "Rate":
        return f"Rate (pcs/{unit})"
    return f"{name} ({unit}/{measure.pieces})" if measure.pieces > 1 else f"{name} ({unit})"


def _rows(table: Table, role: str, names: Mapping[Cell, str]) -> Iterator[ColumnReading]:
    columns = [column for column in table.columns if not column.is_empty][:MOST_COLUMNS]
    if not columns:
        return
    rows = "row" if table.size == 1 else "rows"
    yield ColumnReading(
        table.name, "", table.given_role or role, f"{table.size:,} {rows}, from {table.corner.ref}"
    )
    for column in columns:
        read_as = IGNORE if column.given == IGNORE else names.get(column.head, "")
        yield ColumnReading(table.name, column.name, read_as, _examples(column))


def _examples(column: Column) -> str:
    distinct = list(
        dict.fromkeys(tidy(name_of(value)) for value in profile(column).sample[:30] if not callable(value))
    )
    return "; ".join(
        text if len(text) <= LONGEST_EXAMPLE else f"{text[: LONGEST_EXAMPLE - 1]}…"
        for text in distinct[:EXAMPLES]
    )
