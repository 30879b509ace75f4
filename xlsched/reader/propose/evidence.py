"""One way to read a table, with what speaks for and against it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Literal, NamedTuple

from xlsched.model.messages import Message
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.layouts import laid_out
from xlsched.reader.mapping import Key, Layout, TableMap
from xlsched.reader.propose.matching import Match
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import concepts_in
from xlsched.reader.values.headers import Certainty
from xlsched.schema import kind_named, words

WEAK, FAIR, STRONG, DECISIVE = 1, 2, 4, 100

PLAUSIBLE = FAIR
"""From this score, a table is solved if the book has nothing better."""
SURE = STRONG + FAIR
"""From this score, a table is used whatever else the book holds."""

OTHER_LISTS = frozenset({"aside", "money", "person", "material", "note"})
"""A sheet with such a word in its name is a legend, a price list, a staff list or the like."""

Role = Literal[
    "Jobs",
    "List",
    "Resources",
    "Routings",
    "Calendar",
    "Holidays",
    "Setups",
    "Downtime",
    "Machine order",
    "Times",
    "Details",
    "Materials",
    "Items",
    "Receipts",
    "Demand",
]
"""`Jobs` says what work is done and how long it takes. A `List` names orders, products or anything else."""


WORK_ROLES = ("Jobs", "Times", "Machine order", "Details", "Routings")


class Evidence(NamedTuple):
    """A negative weight speaks against. `reason` completes "because ..." or "but ..."."""

    weight: int
    reason: str


class Hints(NamedTuple):
    """What the options say of every table."""

    kind: str | None = None
    absent: Collection[str] = ()


GIVEN_BY_LAYOUT = {
    Layout.LIST: (),
    Layout.MACHINE_CHOICE: ("Machine", "Time"),
    Layout.COLUMN_PAIRS: ("Job", "Route"),
    Layout.FROM_TO: ("To", "Time"),
    Layout.MARKS: (),
    Layout.PERIODS: ("Quantity", "Due"),
}
"""The columns that a table gets when it is laid out. The other layouts give a Route."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """A table's mapping, with the evidence for it. `reason` says why it has its role in a problem."""

    role: Role
    table: Table
    evidence: Sequence[Evidence]
    match: Match
    layout: Layout = Layout.LIST
    parts: Mapping[Column, str] = field(default_factory=dict)
    messages: Sequence[Message] = ()
    keys: Sequence[Key] = ()
    is_by_position: bool = False
    serves_all_products: bool = False
    reason: str = ""
    is_demand: bool = False
    """It is read as jobs are, but stock may serve its rows."""

    @cached_property
    def mapped(self) -> TableMap:
        return TableMap(
            self.table,
            "Demand" if self.is_demand else self.role,
            self.columns,
            self.parts,
            self.layout,
            self.keys,
            self.is_by_position,
            self.serves_all_products,
        )

    @cached_property
    def frame(self) -> Frame:
        return laid_out(self.mapped)

    @property
    def score(self) -> int:
        return sum(each.weight for each in self.evidence)

    @property
    def size(self) -> int:
        return self.table.size

    @property
    def is_matrix(self) -> bool:
        return self.layout is not Layout.LIST

    @property
    def columns(self) -> Mapping[str, Column]:
        return self.match.columns

    @property
    def spare(self) -> list[Column]:
        """The filled columns that have no meaning yet, and that the user has not ruled out."""
        taken = {*self.parts, *(key.own for key in self.keys)}
        return [column for column in self.match.spare(self.table.columns) if column not in taken]

    def filled(self, name: str) -> Column | None:
        return self.match.filled(name)

    def has_any(self, *names: str) -> bool:
        """Whether one of these columns is filled, once it is laid out."""
        return any(
            self.filled(name) or name in GIVEN_BY_LAYOUT.get(self.layout, ("Route",)) for name in names
        )

    def is_sure(self, name: str) -> bool:
        return bool(self.filled(name)) and self.match.certainty[name] >= Certainty.ALL_WORDS

    @property
    def owner(self) -> str | None:
        """The column that says whose work a row is."""
        return next((name for name in ("Job", "Product") if self.filled(name)), None)

    def with_column(
        self, name: str, column: Column, certainty: Certainty = Certainty.ALL_WORDS
    ) -> "Candidate":
        """The column loses any meaning that it had."""
        return replace(self, match=self.match.without(name).with_column(name, column, certainty))

    def also_as(self, name: str, column: Column) -> "Candidate":
        """The column keeps the meaning that it has."""
        certainty = {**self.match.certainty, name: Certainty.ALL_WORDS}
        return replace(
            self, match=self.match._replace(columns={**self.columns, name: column}, certainty=certainty)
        )

    def with_part(self, column: Column, name: str) -> "Candidate":
        return replace(self, parts={**self.parts, column: name})

    def without(self, *names: str) -> "Candidate":
        return replace(self, match=reduce(Match.without, names, self.match))

    def saying(self, *messages: Message) -> "Candidate":
        return replace(self, messages=[*self.messages, *messages])

    def reasons(self, *, against: bool = False) -> list[str]:
        """The weightiest first."""
        own = [each for each in self.evidence if each.weight and (each.weight < 0) == against]
        return [each.reason for each in sorted(own, key=lambda each: -abs(each.weight))]


def declared_kind(table: Table) -> str | None:
    """By its own setting, or its sheet's name."""
    problem = table.preamble.settings.get("Problem")
    return kind_named(problem.value if problem else table.sheet)


def may_be_shop(table: Table, hints: Hints) -> bool:
    return (hints.kind or declared_kind(table)) in (
        None,
        "job shop",
    ) and "Capacity" not in table.preamble.settings


def caption_concepts(table: Table) -> frozenset[str]:
    return frozenset().union(*(concepts_in(caption) for caption in table.captions if len(caption) <= 60))


def is_called(table: Table, role: str) -> bool:
    """Whether its title or its sheet has one of the role's listed names."""
    names = (name for caption in table.captions for name in (caption, headers.split(caption).key))
    return any(words.meaning("sheets", name, (role,)) for name in names)


def of_any_problem(table: Table) -> Iterator[Evidence]:
    """What speaks for or against a table's being a problem, whatever its layout."""
    settings = table.preamble.settings
    if "Problem" in settings:
        yield Evidence(2 * STRONG, "it has the setting Problem")
    elif kind_named(table.sheet) and table.number <= 1:
        yield Evidence(2 * STRONG, "the sheet is named after a problem")
    elif set(settings) - {"Time unit"}:
        yield Evidence(FAIR, "it has settings")
    # A text file's name says little: it is the only table there is.
    if not table.grid.is_whole_book and caption_concepts(table) & OTHER_LISTS:
        yield Evidence(-STRONG, f"it is called {table.captions[0]}")
