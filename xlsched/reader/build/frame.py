"""A table in its normal form: one row for each job, step or entry, under our names, with its cells still as written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlsched.model.messages import Message
from xlsched.model.outcome import Cell
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import headers
from xlsched.reader.values.dates import day_first_in
from xlsched.reader.values.units import Measure
from xlsched.schema import words


@dataclass(frozen=True, eq=False)
class Frame:
    """All its columns have `size` rows. `passed` counts, by reason, the table's rows that are none of its own."""

    table: Table
    columns: Mapping[str, Column]
    others: Sequence[Column]
    size: int
    messages: Sequence[Message] = ()
    passed: Mapping[str, int] = field(default_factory=dict)

    def filled(self, name: str) -> Column | None:
        column = self.columns.get(name)
        return column if column and not column.is_empty else None

    def has_any(self, *names: str) -> bool:
        return any(map(self.filled, names))

    @property
    def owner(self) -> str | None:
        """The column that says whose work a row is."""
        return next((name for name in ("Job", "Product") if self.filled(name)), None)

    def at_head(self, head: Cell) -> Column | None:
        return next(
            (column for column in (*self.others, *self.columns.values()) if column.head == head), None
        )

    def called(self, name: str) -> Column | None:
        """The filled column with this header, or with this name of ours."""
        theirs = (
            each for each in (*self.columns.values(), *self.others) if headers.is_called(each.header, name)
        )
        ours = (column for own, column in self.columns.items() if words.key(own) == words.key(name))
        return next((column for column in (*theirs, *ours) if not column.is_empty), None)

    def with_columns(self, changed: Mapping[str, Column]) -> "Frame":
        return replace(self, columns={**self.columns, **changed})

    def with_values(self, name: str, values: Sequence[object], like: Column | None = None) -> "Frame":
        """If it lacks that column, the cells of the one that it is `like` get the blame."""
        column = self.filled(name)
        if column is None:
            assert like
            column = replace(like, header=name, measure=Measure())
        return self.with_columns({name: replace(column, values=values)})

    def values_of(self, name: str) -> list[object]:
        """A list of its own; of blanks if it lacks that column."""
        return list(self.columns[name].values) if name in self.columns else [""] * self.size

    def saying(self, *messages: Message) -> "Frame":
        return replace(self, messages=[*self.messages, *messages])

    def at_rows(self, rows: Sequence[int], reason: str = "") -> "Frame":
        """`reason` is why the others are passed over."""
        passed = dict(self.passed)
        if reason and len(rows) < self.size:
            passed[reason] = passed.get(reason, 0) + self.size - len(rows)
        return replace(
            self,
            columns={name: column.at_rows(rows) for name, column in self.columns.items()},
            others=[column.at_rows(rows) for column in self.others],
            size=len(rows),
            passed=passed,
        )


def stacked(first: Frame, second: Frame) -> Frame:
    """The rows of both. A column that one lacks is blank there."""

    def both(upper: Column | None, lower: Column | None) -> Column:
        known = upper or lower
        assert known
        upper, lower = (
            upper or known.at_rows([None] * first.size),
            lower or known.at_rows([None] * second.size),
        )

        def cell(row: int) -> Cell:
            return upper.cell(row) if row < first.size else lower.cell(row - first.size)

        # Either header may say whether the day or the month comes first.
        is_told = upper.measure == Measure() and day_first_in(lower.measure.label) is not None
        measure = lower.measure if is_told else upper.measure
        return replace(upper, values=[*upper.values, *lower.values], cell=cell, measure=measure)

    names = (*first.columns, *second.columns)
    columns = {name: both(first.columns.get(name), second.columns.get(name)) for name in names}
    uppers, lowers = ({each.header or each.head: each for each in own.others} for own in (first, second))
    others = [both(uppers.get(header), lowers.get(header)) for header in uppers | lowers]
    return Frame(first.table, columns, others, first.size + second.size, [*first.messages, *second.messages])
