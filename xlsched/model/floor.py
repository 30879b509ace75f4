"""What a real shop adds to a job shop: alternative machines, change-overs, downtime, pinned work."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Option(NamedTuple):
    """A machine that can do an operation, and its time there."""

    machine: int
    time: int


@dataclass(frozen=True)
class Floor:
    """Maps are by operation unless said otherwise, and hold only what applies."""

    options: Mapping[int, Sequence[Option]] = field(default_factory=dict)
    """Where there is a choice. The first is the operation's `machine` and `time` in the JobShop."""
    families: Mapping[int, str] = field(default_factory=dict)
    setups: Mapping[tuple[int | None, str, str], int] = field(default_factory=dict)
    """By machine (None for all), the family before, and the family after."""
    downtime: Mapping[int, Sequence[tuple[int, int]]] = field(default_factory=dict)
    """By machine: rising spans of positive length that do not overlap."""
    fixed_starts: Mapping[int, int] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.options or self.setups or self.downtime or self.fixed_starts)

    def change_over(self, machine: int, before: int, after: int) -> int:
        first, second = self.families.get(before), self.families.get(after)
        if first is None or second is None:
            return 0
        own = self.setups.get((machine, first, second))
        return self.setups.get((None, first, second), 0) if own is None else own
