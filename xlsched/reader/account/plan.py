"""What the planned work is called and how long it takes: the evidence that something else is about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from xlsched.model.messages import IN_COLUMNS, Message, listing
from xlsched.model.outcome import Options
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.names import helpers_of, machines_of
from xlsched.reader.build.problem import Built
from xlsched.reader.findings import Place
from xlsched.reader.mapping import ProblemMap
from xlsched.reader.tables.profile import profile
from xlsched.reader.values import dates
from xlsched.schema import KINDS

MOST_NAMED = 100
OR_IGNORE = f"To plan without it, set it to ignore {IN_COLUMNS}."


class Unused(NamedTuple):
    """A column, sheet, table, setting or title that shapes no plan. Without a `question` it is harmless."""

    sort: str
    name: str
    place: Place
    question: Message | None = None
    is_ignored: bool = False
    """By the user's choice."""


def in_one_line(unused: Sequence[Unused]) -> str:
    """As "the columns Customer and Notes; the sheet Budget"."""
    phrases = []
    for sort in dict.fromkeys(each.sort for each in unused):
        names = list(dict.fromkeys(each.name for each in unused if each.sort == sort))
        phrases.append(f"the {sort}{'s' if len(names) > 1 else ''} {listing(names, most=MOST_NAMED)}")
    return "; ".join(phrases)


@dataclass(frozen=True, eq=False)
class Plan:
    """Names are in lower case. Each is worked out only if it is needed."""

    mapping: ProblemMap
    built: Built
    options: Options

    @property
    def jobs(self) -> Frame:
        assert self.built.jobs
        return self.built.jobs

    @cached_property
    def machines(self) -> set[str]:
        """With the members of its groups."""
        problem = self.built.sheet.problem
        members = {name.casefold() for name in problem.machine_names} if problem else set()
        return machines_of(self.jobs, self.built.sides.get("Routings")) | members

    @cached_property
    def resources(self) -> set[str]:
        return (
            self.machines
            | helpers_of(self.jobs, self.built.sides.get("Routings"))
            | set(self.built.resource_names)
        )

    @cached_property
    def names(self) -> set[str]:
        """Of its jobs and products."""
        return set().union(
            *(profile(own).key_set for name in ("Job", "Product") if (own := self.jobs.filled(name)))
        )

    @cached_property
    def start(self) -> datetime:
        clock = self.built.sheet.clock
        return clock.start if clock else dates.beginning(self.options.today)

    @cached_property
    def scale(self) -> tuple[float, float]:
        """From a fraction of its shortest step to all of its work twice over, in its unit."""
        problem = self.built.sheet.problem
        times = [time / problem.scale for time in problem.times if time] if problem else []
        if not times:
            lengths = self.jobs.filled("Time")
            times = [number for number in profile(lengths).numbers if number] if lengths else []
        return (min(times) / 4, 2 * sum(times)) if times else (0, 0)

    def has(self, name: str) -> bool:
        return any(frame.has_any(name) for frame in (self.jobs, self.built.sides.get("Routings")) if frame)

    def lacks(self, name: str) -> bool:
        """Its kind has this column, and the user has not said that the sheet has none."""
        kind = KINDS[str(self.built.sheet.kind)]
        return (
            any(each.name == name for each in kind.columns)
            and not self.has(name)
            and name not in self.options.columns
        )
