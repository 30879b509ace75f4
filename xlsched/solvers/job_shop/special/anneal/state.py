"""What the annealing kernel keeps beside its plan: the cost, the best plan, and how to take a move back."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.objective.terms import Term
from xlsched.solvers.job_shop.timetable.lists.backward import Outlook
from xlsched.solvers.job_shop.timetable.lists.plan import Choice, Timing
from xlsched.solvers.job_shop.timetable.records import Former
from xlsched.solvers.records import Record

STALE, LIFTED, LOOSE, WATCHED = 1, 2, 4, 8
"""A task's flags: it needs timing; the move changed it; its seat is in no ring; it has a cost or a limit."""

NOT_RECOUNTED = -1

PUT_OFF_UNTIL = 2**52
"""Work without a due date is put off only so far that floats stay exact."""


class Params(NamedTuple):
    """The cost is the objective plus these prices for a grid step: of overrun, work and delay.

    `adds_up`: the cost changes by what the retimed tasks' own costs change. `is_signed`: the objective is a plain
    maximum of ends less dues. `waits`: it costs to be early.
    A move is given up once it costs `patience`
    more than it may. The rest are the shares of moves that exchange two tasks, go far, or go by time.
    """

    is_sum: bool
    adds_up: bool
    is_signed: bool
    waits: bool
    is_listed: bool
    overrun: float
    work: float
    delay: float
    patience: float
    typical_time: int
    swaps: float
    leaps: float
    reinsertions: float
    change: float = 0.0
    """The price of a change against the former plan. With one, the best plan has the fewest within the `limit`."""
    limit: float = 0.0
    reverts: float = 0.0
    """The share of moves that put a task back."""


class Status(Record):
    """`first` to `last` are the places of the list that the move has changed. The counts go with `State`."""

    overrun: float
    objective: float
    cost: float
    trial_overrun: float
    trial_objective: float
    trial_cost: float
    best_overrun: float
    best_objective: float
    first: int
    last: int
    lifted: int
    touched: int
    saved: int
    path_length: int
    path_uses: int
    changes: int
    effort: int


class State(NamedTuple):
    """`kept_` is the plan before the move, and `best_` the best one. `saved` are the timings of `saved_tasks`.

    `touched` lists the tasks that the move itself made stale. `path` holds up some costly task.
    """

    status: Sequence[Status]
    terms: Sequence[Term]
    watched: Array
    outlooks: Sequence[Outlook]
    flags: Array
    lifted: Array
    touched: Array
    kept_order: Array
    kept_choices: Sequence[Choice]
    kept_resources: Array
    saved: Sequence[Timing]
    saved_tasks: Array
    dragged: Array
    is_dragged: Array
    path: Array
    best_order: Array
    best_choices: Sequence[Choice]
    best_resources: Array
    former: Sequence[Former]
    changes: Array
    recounts: Array
    """By machine: the changes against the former plan, and the same after a move."""
    rng: Array


def blank_state(instance: Instance, terms: Array, watched: Array, seed: int) -> State:
    """In the best choices, `not_before` is the task's start."""
    size, seats, nodes = instance.size, len(instance.arrays.needs), instance.size + len(instance.resources)

    def indices(count: int) -> Array:
        return np.zeros(count, dtype=np.uint32)

    flags = np.zeros(nodes, dtype=np.uint8)
    flags[watched] = WATCHED
    return State(
        status=Status.table(1, best_overrun=math.inf, best_objective=math.inf),
        terms=terms,
        watched=watched,
        outlooks=Outlook.table(nodes, tail=-NEVER, final_start=PUT_OFF_UNTIL),
        flags=flags,
        lifted=indices(size),
        touched=indices(size),
        kept_order=indices(size),
        kept_choices=Choice.table(size),
        kept_resources=indices(seats),
        saved=Timing.table(size),
        saved_tasks=indices(size),
        dragged=indices(size),
        is_dragged=np.zeros(nodes, dtype=np.uint8),
        path=indices(size),
        best_order=indices(size),
        best_choices=Choice.table(size),
        best_resources=indices(seats),
        former=Former.table(0),
        changes=np.zeros(len(instance.resources), dtype=np.int64),
        recounts=np.full(len(instance.resources), NOT_RECOUNTED),
        rng=np.array([seed % 2**32], dtype=np.int64),
    )
