"""What a book is read as. `propose/` guesses it, `build/` follows it, and the Columns sheet shows and changes it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from xlsched.model.messages import Message
from xlsched.model.outcome import Cell
from xlsched.reader.tables.table import Column, Entry, Page, Table
from xlsched.schema.fields import Kind
from xlsched.schema.parts import MACHINE_LIST


class Layout(Enum):
    """How a table is laid out, in the words of the result."""

    LIST = "a table with one row for each operation"
    TIME_COLUMNS = "a matrix of times: the columns are the machines, in order"
    MACHINE_CHOICE = "one row for each step, with its time under each machine that can do it"
    ALTERNATING = "alternating machines and times"
    COLUMN_PAIRS = "a machine column and a time column for each job"
    ROW_PAIRS = "a row of machines and a row of times for each job"
    STEP_CELLS = "one cell for each step"
    STEP_LISTS = "a list of machines, in order, and a list of their times"
    TWO_MATRICES = "a matrix of times, with the order of machines in another"
    FROM_TO = "a matrix with From down the side and To across the top"
    PERIODS = "a row for each item, and a column for each period"
    MARKS = "a matrix of marks"


NAMED_KEYS = ("Job", "Product", "Step", "Machine")
"""Both tables have such a key under our name for it."""


class Key(NamedTuple):
    """The rows of `own` belong to those of another `table` that have the same value.

    The other column is given by our `name` for it, or if it has none by its `head`.
    """

    own: Column | None
    table: Table
    name: str | None
    head: Cell


@dataclass(frozen=True, eq=False)
class TableMap:
    """`columns` are by our names. `parts` are the columns that stand for none alone: see `schema/parts.py`."""

    table: Table
    role: str
    columns: Mapping[str, Column]
    parts: Mapping[Column, str] = field(default_factory=dict)
    layout: Layout = Layout.LIST
    keys: Sequence[Key] = ()
    """Of Details, and of a Machine order."""
    is_by_position: bool = False
    """Its rows go with the jobs in turn, whatever they are called."""
    serves_all_products: bool = False

    @property
    def meanings(self) -> Iterator[tuple[Column, str]]:
        """Each column that counts, with what it is read as. One may have two meanings; its own comes first."""
        yield from (
            (key.own, key.name if key.name in NAMED_KEYS else f"key to {key.table.name}")
            for key in self.keys
            if key.own
        )
        yield from ((column, name) for column, name in self.parts.items() if name == MACHINE_LIST)
        yield from ((column, name) for name, column in self.columns.items())
        yield from self.parts.items()


@dataclass(frozen=True, eq=False)
class ProblemMap:
    """Without a `kind` it cannot be built, and the `messages` say why."""

    name: str
    work: TableMap | None = None
    kind: Kind | None = None
    joined: Sequence[TableMap] = ()
    """In the order in which their keys can be followed."""
    sides: Sequence[TableMap] = ()
    settings: Mapping[str, Entry] = field(default_factory=dict)
    messages: Sequence[Message] = ()
    assumptions: Sequence[tuple[str, str, str]] = ()
    """For the sheet Understood."""
    shares_elapsed_time: bool = False
    """It is compared with a scenario, or with the base, that counts elapsed time."""

    @property
    def tables(self) -> list[TableMap]:
        return [*([self.work] if self.work else []), *self.joined, *self.sides]


class BookMap(NamedTuple):
    """`settings_sheets` give settings to every problem. `likenesses` say what an unused table could have been."""

    pages: Sequence[Page]
    problems: Sequence[ProblemMap]
    messages: Sequence[Message] = ()
    settings_sheets: Sequence[str] = ()
    likenesses: Mapping[Table, Sequence[TableMap]] = {}

    @property
    def tables(self) -> list[Table]:
        return [table for page in self.pages for table in page.tables]

    @property
    def used_sheets(self) -> set[str]:
        """Those that give anything to a problem."""
        of_problems = {own.table.sheet for problem in self.problems for own in problem.tables}
        return {
            *of_problems,
            *(problem.name for problem in self.problems),
            *(self.settings_sheets if self.problems else ()),
        }
