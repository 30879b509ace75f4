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
from xlsched.solvers.job_shop.timetable.decode.backward import Outlook
from xlsched.solvers.job_shop.timetable.decode.plan import Choice, Timing
from xlsched.solvers.records import Index, Record

STALE, ON_OVEN, LIFTED, LOOSE, WATCHED = 1, 2, 4, 8, 16
"""A task's flags: it needs timing; its machine is an oven; the move changed it; its seats are in no ring."""

NOT_RECOUNTED = -1

PUT_OFF_UNTIL = 2**52
"""Work without a due date is put off only so far that floats stay exact."""


class Params(NamedTuple):
    """The cost is the objective plus these prices for a grid step: of overrun, work, delay and completion.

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
    completion: float
    patience: float
    typical_time: int
    swaps: float
    leaps: float
    reinsertions: float
    threshold: float = 0.0
    """For ejection chains: only what a task costs above this counts."""
    change: float = 0.0
    """The price of a change against the former plan. With one, the best plan has the fewest within the `limit`."""
    limit: float = 0.0
    counts_moves: bool = False
    """Any task that has another start or crew has changed."""
    reverts: float = 0.0
    """The share of moves that put a task back."""


class Former(Record):
    """By task: where it was in the former plan. It followed `before`, or with the number of tasks none."""

    is_counted: bool
    machine: Index
    before: Index
    start: int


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
    next_load: int
    changes: int
    effort: int


class State(NamedTuple):
    """`kept_` is the plan before the move, and `best_` the best one. `saved` are the timings of `saved_tasks`.

    `touched` lists the tasks that the move itself made stale. `path` holds up some costly task.

    Ejection chains keep `saved` by task, and in `touched` the tasks that have lost the one before them on their
    machine. `crew` is the best found for one task, by seat. `finals` says by task which one ends its job.

    `changes` against the `former` plan are by machine, and `recounts` the same after a move.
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
    unreserved: Array
    best_order: Array
    best_choices: Sequence[Choice]
    best_resources: Array
    crew: Array
    finals: Array
    former: Sequence[Former]
    former_resources: Array
    changes: Array
    recounts: Array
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
        unreserved=np.full(len(instance.resources), NEVER),
        best_order=indices(size),
        best_choices=Choice.table(size),
        best_resources=indices(seats),
        crew=indices(int(np.diff(instance.first_seats).max()) + 1),
        finals=_finals(instance),
        former=Former.table(0),
        former_resources=indices(0),
        changes=np.zeros(len(instance.resources), dtype=np.int64),
        recounts=np.full(len(instance.resources), NOT_RECOUNTED),
        rng=np.array([seed % 2**32], dtype=np.int64),
    )


def _finals(instance: Instance) -> Array:
    """For each task, the end of the chain of its first successors."""
    finals, successors = list(range(instance.size)), instance.graph.successors
    for task in reversed(instance.graph.order):
        if successors[task]:
            finals[task] = finals[successors[task][0]]
    return np.array(finals, dtype=np.uint32)
