"""Which steps differ between two plans of one shop."""

from collections.abc import Mapping
from typing import NamedTuple

from xlsched.model.job_shop import JobShop
from xlsched.model.schedule import Schedule

NOWHERE = -1
"""In an old plan: a machine that the shop no longer has."""


class Place(NamedTuple):
    """An operation's first row, its machine, and the operation that it follows there."""

    row: int
    machine: int
    follows: int | None


def first_rows(schedule: Schedule) -> dict[int, int]:
    rows: dict[int, int] = {}
    for row in sorted(range(len(schedule.starts)), key=schedule.starts.__getitem__):
        rows.setdefault(schedule.operations[row], row)
    return rows


def places(shop: JobShop, schedule: Schedule, counted: Mapping[int, int]) -> dict[int, Place]:
    """Among the `counted` operations, whose ranks settle ties, as within a load."""
    assert schedule.machines is not None
    rows = {operation: row for operation, row in first_rows(schedule).items() if operation in counted}

    def turn(operation: int) -> tuple[object, ...]:
        start = schedule.starts[rows[operation]]
        return start, schedule.ends[rows[operation]] > start, counted[operation]

    last: dict[int, int] = {}
    found = {}
    for operation in sorted(rows, key=turn):
        machine = schedule.machines[rows[operation]]
        has_queue = machine != NOWHERE and not shop.resources[machine].is_unlimited
        found[operation] = Place(rows[operation], machine, last.get(machine) if has_queue else None)
        last[machine] = operation
    return found


def compared(shop: JobShop, before: Schedule, after: Schedule) -> dict[int, tuple[Place, Place]]:
    """For each operation that is in both. Either plan may lack some."""
    in_both = set(after.operations)
    counted = {operation: row for operation, row in first_rows(before).items() if operation in in_both}
    old, new = places(shop, before, counted), places(shop, after, counted)
    return {operation: (old[operation], place) for operation, place in new.items()}


def has_changed(old: Place, new: Place) -> bool:
    """A step that merely slides in time, or gets other people, has not."""
    return (old.machine, old.follows) != (new.machine, new.follows)


def count_changes(shop: JobShop, before: Schedule, after: Schedule) -> int:
    return sum(has_changed(*pair) for pair in compared(shop, before, after).values())
