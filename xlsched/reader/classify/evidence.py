"""One way to read a table, with what speaks for and against it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from xlsched.model.messages import Message
from xlsched.reader.cells import headers
from xlsched.reader.cells.concepts import concepts_in
from xlsched.reader.classify.matching import Match
from xlsched.reader.detect.table import Column, Table
from xlsched.reader.findings import Unused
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
]
"""`Jobs` says what work is done and how long it takes. A `List` names orders, products or anything else."""


class Evidence(NamedTuple):
    """A negative weight speaks against. `reason` completes "because ..." or "but ..."."""

    weight: int
    reason: str


class Hints(NamedTuple):
    """What the options say of every table."""

    kind: str | None = None
    absent: Collection[str] = ()


@dataclass(frozen=True, eq=False)
class Candidate:
    """A table in the normal form of its role: columns by our names, all with `size` rows."""

    role: Role
    table: Table
    evidence: Sequence[Evidence]
    match: Match
    others: Sequence[Column]
    """The table's further columns."""
    size: int
    layout: str | None = None
    """How it was read, unless it is a plain table."""
    parts: Mapping[Column, str] = field(default_factory=dict)
    """The table's columns that went into one of ours, each with what it was read as."""
    messages: Sequence[Message] = ()
    unused: Sequence[Unused] = ()

    @property
    def score(self) -> int:
        return sum(each.weight for each in self.evidence)

    @property
    def columns(self) -> Mapping[str, Column]:
        return self.match.columns

    def filled(self, name: str) -> Column | None:
        return self.match.filled(name)

    def has_any(self, *names: str) -> bool:
        """Whether one of these columns is filled."""
        return any(map(self.filled, names))

    @property
    def owner(self) -> str | None:
        """The column that says whose work a row is."""
        return next((name for name in ("Job", "Product") if self.filled(name)), None)

    def with_columns(self, changed: Mapping[str, Column]) -> "Candidate":
        """With other values in columns that it has."""
        return replace(self, match=self.match._replace(columns={**self.columns, **changed}))

    def leaving_out(self, name: str) -> "Candidate":
        """That column is one of the further ones."""
        return replace(self, match=self.match.without(name), others=[*self.others, self.columns[name]])

    def using(self, column: Column) -> "Candidate":
        """The column is accounted for, though it is none of ours. It is still copied to the plan."""
        return replace(self, parts={**self.parts, column: ""})

    def saying(self, message: Message) -> "Candidate":
        return replace(self, messages=[*self.messages, message])

    def at_rows(self, rows: Sequence[int]) -> "Candidate":
        kept = self.with_columns({name: column.at_rows(rows) for name, column in self.columns.items()})
        return replace(kept, others=[column.at_rows(rows) for column in self.others], size=len(rows))

    def reasons(self, *, against: bool = False) -> list[str]:
        """The weightiest first."""
        own = [each for each in self.evidence if each.weight and (each.weight < 0) == against]
        return [each.reason for each in sorted(own, key=lambda each: -abs(each.weight))]


def plain(role: Role, table: Table, evidence: Sequence[Evidence], match: Match) -> Candidate:
    """A table that is in its role's normal form already."""
    used = set(match.columns.values())
    return Candidate(
        role, table, evidence, match, [each for each in table.columns if each not in used], table.size
    )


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
    return any(words.meaning("sheets", headers.split(caption).key, (role,)) for caption in table.captions)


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
    if table.grid.separator is None and caption_concepts(table) & OTHER_LISTS:
        yield Evidence(-STRONG, f"it is called {table.captions[0]}")
