"""An operation whose pieces may go into several loads becomes one task for each lot of them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.job_shop import JobShop, Link, Mode, Operation

FEW_PIECES = 24
"""Up to this many in a shop, each piece is a lot, so that no plan is ruled out."""
MOST_SMALL_LOTS = 40
"""Of one operation. Beyond that, its lots fill the smallest oven."""


class Tasks(NamedTuple):
    """The operations come first. One that is split stays as a task of no length, which waits for its lots.

    If it takes materials, a further task of no length takes them, and its lots wait for that.
    """

    tasks: Sequence[Operation]
    owners: Sequence[int]
    """Each task's operation."""
    is_complete: bool = True
    """Whether every plan of the operations is one of the tasks too."""


def tasks_of(problem: JobShop, nobody: int) -> Tasks:
    operations = problem.operations
    split = [index for index, each in enumerate(operations) if each.pieces > 1] if problem.has_ovens else []
    if not split:
        return Tasks(operations, range(len(operations)))
    are_few = sum(operations[index].pieces for index in split) <= FEW_PIECES
    tasks, owners = list(operations), list(range(len(operations)))
    for index in split:
        operation = operations[index]
        if operation.takes:
            tasks.append(_issue(problem, operation, nobody))
            owners.append(index)
            operation = operation._replace(takes=(), links=(*operation.links, Link(len(tasks) - 1)))
        first = len(tasks)
        size = 1 if are_few and not operation.tools else _lot_size(problem, operation)
        size = operation.pieces if operation.is_underway else size
        for done in range(0, operation.pieces, size):
            tasks.append(_lot(problem, operation, min(size, operation.pieces - done), is_first=not done))
            owners.append(index)
        tasks[index] = operation._replace(
            modes=(Mode((nobody,), 0),),
            links=tuple(Link(lot) for lot in range(first, len(tasks))),
            release=min(0, operation.fixed_start or 0),
            fixed_start=None,
            is_underway=False,
            operators=(),
            tools=(),
        )
    # Lots that share a load could share their tools too, which tasks cannot say.
    has_tools = any(operations[index].tools for index in split)
    return Tasks(tasks, owners, are_few and not has_tools)


def _issue(problem: JobShop, operation: Operation, nobody: int) -> Operation:
    return Operation(
        operation.job,
        operation.step,
        (Mode((nobody,), 0),),
        links=tuple(link for link in operation.links if not link.overlaps),
        ends_job=False,
        release=operation.release,
        traits=(None,) * len(problem.change_overs),
        takes=operation.takes,
    )


def _pieces_that_fit(problem: JobShop, operation: Operation, mode: Mode) -> int:
    capacity = problem.resources[mode.machines[0]].capacity
    return operation.pieces if capacity is None or not operation.size else capacity // operation.size


def _lot_size(problem: JobShop, operation: Operation) -> int:
    """One that fills each of its ovens exactly, unless that makes too many lots, or each needs a tool."""
    counts = [_pieces_that_fit(problem, operation, mode) for mode in operation.modes]
    common = math.gcd(*counts)
    are_many = operation.pieces > MOST_SMALL_LOTS * common
    return min(counts) if are_many or operation.tools else common


def _lot(problem: JobShop, operation: Operation, pieces: int, *, is_first: bool) -> Operation:
    pin = operation.fixed_start
    return operation._replace(
        modes=tuple(mode for mode in operation.modes if _pieces_that_fit(problem, operation, mode) >= pieces),
        pieces=pieces,
        release=operation.release if is_first else max(operation.release, pin or 0),
        fixed_start=pin if is_first else None,
        ends_job=False,
        deadline=None,
        due=None,
        opens=None,
        closes=None,
        base_cost=0,
        wait=0,
        gives=(),
    )
