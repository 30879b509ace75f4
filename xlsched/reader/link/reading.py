"""One reading of a whole book: which tables make which problem, and what is left over."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from xlsched.model.messages import Message
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.detect.table import Entry, Page, Table
from xlsched.reader.findings import Unused


class Source(NamedTuple):
    """A table that goes into a problem. `role` is as on the Columns sheet; `reason` completes "because"."""

    candidate: Candidate
    role: str
    reason: str = ""


@dataclass(frozen=True)
class ProblemReading:
    """`jobs` is None where a sheet should be a problem but cannot be read as one; `messages` then say why."""

    name: str
    jobs: Candidate | None
    sources: Sequence[Source] = ()
    """The jobs' own table, and those that were joined to it."""
    sides: Mapping[str, Candidate] = field(default_factory=dict)
    settings: Mapping[str, Entry] = field(default_factory=dict)
    shared_settings: Mapping[str, Entry] = field(default_factory=dict)
    """From a sheet of settings. Each serves the problems whose kind has it."""
    messages: Sequence[Message] = ()
    unused: Sequence[Unused] = ()
    shares_elapsed_time: bool = False
    """It is compared with a scenario, or with the base, that counts elapsed time."""

    @property
    def tables(self) -> list[Table]:
        return [
            *(source.candidate.table for source in self.sources),
            *(side.table for side in self.sides.values()),
        ]


class BookReading(NamedTuple):
    problems: Sequence[ProblemReading]
    pages: Sequence[Page]
    used_sheets: Set[str]
    unused: Sequence[Unused]
    messages: Sequence[Message]

    @property
    def tables(self) -> list[Table]:
        """All of the book's, in its order."""
        return [table for page in self.pages for table in page.tables]
