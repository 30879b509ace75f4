"""A plan without its times, which is what all searches take and give; and the times that it has."""

from collections.abc import Sequence
from typing import NamedTuple


class Draft(NamedTuple):
    """The list of all tasks, each task's mode, and each seat's resource. Every machine keeps the list's order."""

    sequence: Sequence[int]
    modes: Sequence[int]
    resources: Sequence[int]
    loads: Sequence[int] = ()
    """By task: neighbours in the list with the same number share an oven's load, if they can."""
    starts: Sequence[int] = ()
    """Feasible starts in ticks, where some are later than they need be."""


class Times(NamedTuple):
    """By task. It is `ready` when it could start but for closed hours and downtime.

    Until then it waits for its `cause`: a task, or with a greater number none. `leaders` are the first of each load.
    """

    starts: Sequence[int]
    ends: Sequence[int]
    ready: Sequence[int]
    causes: Sequence[int]
    leaders: Sequence[int] = ()
    setup_ends: Sequence[int] = ()
    change_overs: Sequence[int] = ()
