"""What a sheet says about planning again. Times are in the sheet's unit."""

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import PureWindowsPath
from typing import NamedTuple

from xlsched.model.job_shop import Calendar
from xlsched.model.numbers import Exact, Value, apart
from xlsched.model.replanning.previous import Entry, Particulars, State

LAST = "last"
"""As a Previous plan: this book's newest result."""


class Wish(NamedTuple):
    """The Previous plan that is asked for. Only an option may give a path, so that a book cannot read other folders."""

    name: str
    is_option: bool

    @property
    def is_last(self) -> bool:
        return self.name.casefold() == LAST

    @property
    def file_name(self) -> str:
        """Without its folders, which are nobody else's business. Windows' rules know both kinds of slash."""
        return PureWindowsPath(self.name).name


class Tolerance(NamedTuple):
    size: Exact = Fraction(1, 20)
    is_share: bool = True

    def above(self, objective: Value) -> Value:
        return objective + (self.size * apart(objective) if self.is_share else self.size)


class Said(NamedTuple):
    """What the columns say of an operation's progress. If it `floats`, it is of whichever step the job has reached.

    What `is_of_job` was said of the whole job, and not of this step in particular.
    """

    state: State | None = None
    done_share: Exact | None = None
    remaining: Exact | None = None
    floats: bool = False
    is_of_job: bool = False

    @property
    def is_done(self) -> bool:
        return self.state == "done" or self.remaining == 0 or (self.done_share or 0) >= 1

    @property
    def is_shortened(self) -> bool:
        return self.remaining is not None or bool(self.done_share)


@dataclass(frozen=True)
class Agenda:
    said: Mapping[int, Said]
    piece_times: Mapping[int, Sequence[Exact]]
    """By operation and mode, if there is a Done quantity: the part of the run that goes with the pieces."""
    quotes: Sequence[str]
    numbered_jobs: Set[str]
    """Those whose steps keep their numbers when rows are deleted."""
    calendars_since: Callable[[Exact, int], Sequence[Calendar | None]]
    """By resource, from a past moment on, and at a scale."""
    tolerance: Tolerance
    frozen_until: Exact | None
    is_as_planned: bool
    scenario: str | None
    skipped: Sequence[Entry] = ()
    """The steps before a Next step. They are done, and not in the shop."""
    next_steps: Set[int] = frozenset()
    """The operations that a Next step names."""
    orders: Mapping[str, Particulars] = field(default_factory=dict)
    """By job."""
    jobs_on_routings: Set[str] = frozenset()
    """Those whose steps are their product's."""
