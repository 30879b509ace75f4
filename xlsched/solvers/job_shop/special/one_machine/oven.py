"""Max lateness of jobs that all wait for one oven."""

import math

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.search.rounds import Result, Round
from xlsched.solvers.job_shop.special.one_machine import load_moves
from xlsched.solvers.job_shop.special.one_machine.dues import due_ends
from xlsched.solvers.job_shop.special.one_machine.load_moves import Guide, Jobs, Loads
from xlsched.solvers.job_shop.timetable.draft import Draft

SUPPORT = Support(Feature.OVENS, ("max lateness", "max tardiness"))

MOST_JOBS, NEAR = 2_000, 100
HOT, COLD, MARGIN = 0.5, 0.03, 0.05
"""In typical jobs: the temperatures, and how far below the best plan the guide aims."""
PRICE = 0.2
"""Of a tick by which all jobs end later."""
TIME_APART = 10.0
"""Jobs whose times differ by one tick are as far apart as those whose due dates differ by so many."""
MOVE_COST, MOVES, EFFORT = 6e-8, 20_000, 2_000
"""Seconds for a move; the moves at one temperature; and those of a round, divided by the jobs squared."""


def suits(instance: Instance) -> bool:
    """No job may be split, and all must have the same set-up."""
    if not instance.suits(SUPPORT) or not 2 <= instance.size == instance.problem.size <= MOST_JOBS:
        return False
    set_ups = {task.modes[0].setup for task in instance.tasks}
    return len(set_ups) == 1 and any(instance.dues) and all(not due or due.at_finish for due in instance.dues)


class Oven:
    shortest_stage = math.inf

    def __init__(self, instance: Instance, known: Draft, budget: Budget) -> None:
        self._instance, dues = instance, due_ends(instance)
        self._tasks = tasks = np.argsort(dues, kind="stable")
        rows: Array = instance.arrays.tasks
        times, kinds = np.array(instance.shortest_times)[tasks], rows["kind"][tasks].astype(np.int64)
        self._jobs = Jobs(
            time=np.append(times, 0),
            size=np.append(rows["size"][tasks], 0),
            kind=kinds,
            due=dues[tasks],
            near=_nearest(times, dues[tasks], kinds),
            capacity=instance.resources[known.resources[0]].capacity or 0,
        )
        self.round_length = EFFORT * MOVE_COST * instance.size**2
        sample = (self._jobs, self._loads(known, 0), Guide(0.0, 0.0, 0.0), 0, 0.0)
        self._anneal = compiled(load_moves.anneal, budget, *sample)

    def _loads(self, draft: Draft, seed: int) -> Loads:
        load, next_job, first, length, used, best = np.zeros((6, len(self._tasks) + 1), np.int64)
        load[:-1] = np.array(draft.loads)[self._tasks]
        return Loads(
            load, next_job, first, length, used, np.zeros(len(load)), best, np.array([seed], np.int64)
        )

    def improve(self, round_: Round) -> Result:
        loads, typical = self._loads(round_.draft, round_.seed), self._instance.typical_time
        price = PRICE / len(self._tasks)
        best = self._anneal(self._jobs, loads, Guide(0.0, price, 0.0), 1, math.inf)
        for progress in round_.pace.slices(MOVES * MOVE_COST):
            if best <= round_.bound:
                break
            temperature = typical * COLD * (HOT / COLD) ** round_.warmth_at(progress)
            guide = Guide(best - 1 - MARGIN * typical, price, temperature)
            best = self._anneal(self._jobs, loads, guide, MOVES, best)
        leaders = np.zeros(len(self._tasks), np.int64)
        leaders[self._tasks] = self._tasks[loads.best[:-1]]
        sequence = self._tasks[np.argsort(loads.best[:-1], kind="stable")]
        return Result((0.0, best), round_.draft._replace(sequence=sequence.tolist(), loads=leaders.tolist()))


def _nearest(times: Array, dues: Array, kinds: Array) -> Array:
    """By job: those of its family that are most like it in time and due date."""
    apart = TIME_APART * np.abs(times - times[:, None]) + np.abs(dues - dues[:, None])
    apart[kinds != kinds[:, None]] = math.inf
    np.fill_diagonal(apart, math.inf)
    return np.ascontiguousarray(np.argsort(apart, axis=1, kind="stable")[:, : min(NEAR, len(times) - 1)])
