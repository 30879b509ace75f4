"""One problem while its tables are being chosen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from xlsched.model.messages import Message
from xlsched.model.outcome import Cell
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.frames import joined_frame
from xlsched.reader.propose.evidence import Candidate
from xlsched.reader.propose.roles.side_table import is_declared
from xlsched.reader.tables.table import Column, Table


@dataclass(frozen=True, eq=False)
class Proposal:
    """`jobs` is None where a sheet should be a problem but cannot be read as one; `messages` then say why."""

    name: str
    jobs: Candidate | None
    joined: Sequence[Candidate] = ()
    sides: Sequence[Candidate] = ()
    messages: Sequence[Message] = ()
    refused: Candidate | None = None
    """The table that was not taken for jobs."""

    @property
    def candidates(self) -> list[Candidate]:
        return [*filter(None, (self.jobs, self.refused)), *self.joined, *self.sides]

    @property
    def tables(self) -> list[Table]:
        return [each.table for each in self.candidates]

    @property
    def has_materials(self) -> bool:
        return any(each.is_demand or each.role == "Materials" for each in self.candidates)

    def side(self, role: str) -> Candidate | None:
        return next((each for each in self.sides if each.role == role), None)

    @cached_property
    def frame(self) -> Frame:
        """The jobs, with all that is joined to them."""
        assert self.jobs
        return self.frame_of(self.jobs)

    def frame_of(self, host: Candidate) -> Frame:
        return joined_frame(host.mapped, [each.mapped for each in self.joined], applies_parts=False)

    @cached_property
    def work(self) -> list[Frame]:
        """The jobs, and their routings."""
        return [self.frame, *(self.frame_of(each) for each in self.sides if each.role == "Routings")]

    def changed(self, change: Callable[[Candidate], Candidate]) -> "Proposal":
        """In each of its tables."""
        jobs = self.jobs and change(self.jobs)
        return replace(
            self, jobs=jobs, joined=list(map(change, self.joined)), sides=list(map(change, self.sides))
        )

    def reading(self, head: Cell, change: Callable[[Candidate, Column], Candidate]) -> "Proposal":
        """With a change to the table that has the column with this head."""

        def in_its_table(candidate: Candidate) -> Candidate:
            column = next((each for each in candidate.table.columns if each.head == head), None)
            return change(candidate, column) if column else candidate

        return self.changed(in_its_table)

    def with_side(self, side: Candidate, reason: str = "") -> "Proposal":
        if side.is_demand or not is_declared(side.role, side.table):
            side = replace(side, reason=reason or next(iter(side.reasons()), ""))
        return replace(self, sides=[*self.sides, side])

    def saying(self, *messages: Message) -> "Proposal":
        return replace(self, messages=[*self.messages, *messages])
