"""The rows of a result's Columns sheet: every table and header of the book, and what it was read as."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace

from xlsched.model.calendar import SHORT_UNITS
from xlsched.model.messages import Message
from xlsched.model.outcome import Cell, ColumnReading
from xlsched.reader.cells import dates
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.cells.text import name_of, tidy
from xlsched.reader.classify.matrix import measure_in
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import IGNORE, PRIVATE, Column, Table
from xlsched.reader.link.reading import BookReading
from xlsched.reader.parse.problem import Parsed
from xlsched.reader.privacy import Screen

MOST_COLUMNS = 200
"""Of one table. A wider one is a matrix, whose further columns are like the first."""
EXAMPLES, LONGEST_EXAMPLE = 3, 24
WITH_UNIT = ("Time", "Time per unit", "Setup time", "Wait after", "Rate", "Due", "Release", "Hard deadline")


def meanings_in(reading: BookReading, parsed: Sequence[Parsed]) -> dict[Cell, str]:
    """By its head: what each column was read as. Blank for one that counts, but is none of ours."""
    names: dict[Cell, str] = {}
    for problem, own in zip(reading.problems, parsed):
        sources = [source.candidate for source in problem.sources]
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
    return names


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


def overview(
    reading: BookReading,
    names: Mapping[Cell, str],
    screen: Screen,
    copied: Set[Cell],
    messages: Sequence[Message],
) -> Iterator[ColumnReading]:
    """`copied` are the heads of the columns that a plan carries."""
    roles: dict[Table, str] = {}
    for problem in reading.problems:
        roles |= {source.candidate.table: source.role for source in problem.sources}
        roles |= {side.table: side.role for side in problem.sides.values()}
    errors = " ".join(each.advice for each in messages if each.level == "error")
    doubted = {each.sheet for each in messages if each.level != "note"}
    # From and To of the change-overs repeat the values of the column that they go by.
    has_private = any(column.is_private for table in reading.tables for column in table.columns)
    for table in reading.tables:
        is_sampled = not (has_private and roles.get(table) == "Setups")
        columns = [column for column in table.columns if not column.is_empty][:MOST_COLUMNS]
        if not columns or screen.hides_sheet(table.sheet):
            continue
        extent = f"{table.size:,} {'row' if table.size == 1 else 'rows'}, from {table.corner.ref}"
        yield ColumnReading(table.name, "", table.given_role or roles.get(table, ""), extent)
        # What passes for the header of a price list or a phone list may be its first row.
        is_listed = table in roles or table.sheet in doubted or bool(errors)
        for column in columns:
            if column.is_private:
                yield ColumnReading(table.name, column.header or column.place, PRIVATE, "")
                continue
            read_as = IGNORE if column.given == IGNORE else names.get(column.head, "")
            if not read_as and (screen.withholds(column) or not is_listed):
                continue
            has_examples = is_sampled and screen.may_sample(
                column,
                is_copied=column.head in copied,
                is_in_question=roles.get(table) == "" or (table in roles and column.mention in errors),
            )
            header = column.place if screen.withholds(column) else column.header or column.place
            yield ColumnReading(table.name, header, read_as, _examples(column) if has_examples else "")


def _examples(column: Column) -> str:
    distinct = list(
        dict.fromkeys(tidy(name_of(value)) for value in profile(column).sample[:30] if not callable(value))
    )
    return "; ".join(
        text if len(text) <= LONGEST_EXAMPLE else f"{text[: LONGEST_EXAMPLE - 1]}…"
        for text in distinct[:EXAMPLES]
    )
