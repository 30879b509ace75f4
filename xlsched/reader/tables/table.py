"""A table found on a sheet, with its cells still as written."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from xlsched.model.messages import Message, quoted
from xlsched.model.outcome import Cell
from xlsched.reader.values import headers
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import is_blank
from xlsched.reader.values.units import Measure
from xlsched.schema.parts import IGNORE


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a table; on the sheet it is a row, if the table is turned."""

    header: str
    head: Cell
    values: Sequence[object]
    cell: Callable[[int], Cell]
    measure: Measure = field(default_factory=Measure)
    """From the header, a row of units, or the cells' number format."""
    is_turned: bool = False
    group: str = ""
    """The label above the header that it shares with its neighbours."""
    has_merges: bool = False
    given: str | None = None
    """The column that the user says it is, or `IGNORE`."""
    is_hidden: bool = False
    """Itself, or with its sheet."""
    is_private: bool = False
    key_to: tuple[str, str] | None = None
    """By the user's word: the table that it refers to, and perhaps the header there."""
    only: str = ""
    """The values that the user keeps the rows of."""
    is_constant: bool = False
    """The user has given it on the Columns sheet, and the table does not have it."""

    @property
    def address(self) -> Cell:
        return self.head

    @property
    def is_ignored(self) -> bool:
        return self.given == IGNORE

    @property
    def is_said(self) -> bool:
        """The user has said what it is, so that is never questioned."""
        return self.given is not None or bool(self.only)

    @property
    def place(self) -> str:
        """As a user would point to it."""
        letters = self.head.ref.rstrip("0123456789")
        return f"row {self.head.ref[len(letters) :]}" if self.is_turned else f"column {letters}"

    @property
    def name(self) -> str:
        return self.header if self._may_be_named else self.place

    @property
    def mention(self) -> str:
        """For a sentence."""
        return quoted(self.header) if self._may_be_named else self.place

    @property
    def _may_be_named(self) -> bool:
        """A hidden header is as secret as its values, unless it is one of our own names."""
        return bool(self.header) and (not self.is_hidden or bool(headers.column_named(self.header)))

    @property
    def concepts(self) -> frozenset[str]:
        return headers.concepts_of(self.header)

    @cached_property
    def is_empty(self) -> bool:
        return all(map(is_blank, self.values))

    def filled_down(self) -> "Column":
        """Each blank has the value above it, and keeps its own address."""
        values = list(self.values)
        for row in range(1, len(values)):
            if is_blank(values[row]):
                values[row] = values[row - 1]
        return replace(self, values=values)

    def at_rows(self, rows: Sequence[int | None], elsewhere: Callable[[int], Cell] | None = None) -> "Column":
        """With these of its rows, in this order. None gives a blank, whose cell is `elsewhere`, or else the header."""

        def cell(index: int) -> Cell:
            row = rows[index]
            if row is not None:
                return self.cell(row)
            return elsewhere(index) if elsewhere else self.head

        return replace(self, values=["" if row is None else self.values[row] for row in rows], cell=cell)


def concepts_over(columns: Iterable[Column]) -> frozenset[str]:
    """Of all their headers together."""
    return frozenset().union(*(column.concepts for column in columns))


def column_of(grid: Grid, header_row: int, column: int, rows: Sequence[int], header: str) -> Column:
    lines = grid.rows
    values = [line[column] if column < len(line) else "" for line in map(lines.__getitem__, rows)]
    return Column(
        header,
        grid.cell(header_row, column),
        values,
        lambda index: grid.cell(rows[index], column),
        headers.split(header).measure,
        grid.is_turned,
        is_hidden=grid.hides_column(column),
    )


class Entry(NamedTuple):
    """A setting as written. Without a cell, it is an option."""

    value: object
    cell: Cell | None = None
    label: str = ""


class Label(NamedTuple):
    """A label with a value that is no setting. It has a `doubt` if it looks like one."""

    name: str
    cell: Cell
    doubt: Message | None = None


@dataclass(frozen=True)
class Preamble:
    """What stands above a table, or in a block of its own."""

    settings: Mapping[str, Entry] = field(default_factory=dict)
    titles: Sequence[str] = ()
    unused: Sequence[Label] = ()
    messages: Sequence[Message] = ()
    goals: Sequence[Entry] = ()
    """What a title asks to minimise. It is no setting."""
    sentences: Sequence[Entry] = ()
    """The titles that have a row to themselves, unlike the help beside a setting or above a header."""


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid
    columns: Sequence[Column]
    size: int
    preamble: Preamble = field(default_factory=Preamble)
    messages: Sequence[Message] = ()
    """About its rows. They matter only if the table is used."""
    number: int = 0
    """Its place among the tables of its sheet, from 1; 0 if it is the only one."""
    given_role: str | None = None
    said: frozenset[str] = frozenset()
    """What else the user says of it: `turned`, or `all products`."""
    passed: Mapping[str, int] = field(default_factory=dict)
    """The rows below its header that are none of its own, by reason."""

    @property
    def address(self) -> Cell:
        return Cell(self.sheet, f"{self.corner.ref}:")

    @property
    def sheet(self) -> str:
        return self.grid.name

    @property
    def name(self) -> str:
        return f"{self.sheet}, table {self.number}" if self.number else self.sheet

    @property
    def corner(self) -> Cell:
        return self.columns[0].head

    @property
    def has_header(self) -> bool:
        return any(column.header for column in self.columns)

    @property
    def captions(self) -> list[str]:
        """What it is called: by the title just above it, and by its sheet if it has that to itself."""
        return [*self.preamble.titles[-1:], *([] if self.number else [self.sheet])]


class Page(NamedTuple):
    """A filled sheet: its tables, and the settings that stand beside them or alone."""

    grid: Grid
    tables: Sequence[Table]
    loose: Sequence[Preamble]
    given_role: str | None = None

    @property
    def address(self) -> Cell:
        return Cell(self.name, ":")

    @property
    def is_ignored(self) -> bool:
        return self.given_role == IGNORE

    @property
    def name(self) -> str:
        return self.grid.name

    @property
    def is_hidden(self) -> bool:
        return self.grid.is_hidden

    @property
    def preambles(self) -> list[Preamble]:
        return [*(table.preamble for table in self.tables), *self.loose]
