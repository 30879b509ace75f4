"""Iterated greedy search for the makespan of a permutation flow shop (Ruiz and Stützle 2007).

As Dubois-Lacoste, Pagnozzi and Stützle (2017) advise, it takes out few jobs, and improves the rest before they go back.
"""

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.job_shop.flow import is_flow_shop, routes_of
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.objective.job_order import job_order
from xlsched.solvers.job_shop.search.rounds import Result, Round
from xlsched.solvers.job_shop.special.flow import kernel
from xlsched.solvers.job_shop.timetable.draft import Draft

SUPPORT = Support(Feature.SEVERAL_MACHINES | Feature.PRECEDENCE, ["makespan"], allows_same_order=True)

TEMPERATURE = 0.06
"""As a share of the mean time of a step."""
STEP_COST, SLICE = 1.5e-9, 0.005
"""Seconds: for one job on one machine, and between two looks at the clock."""


def suits(instance: Instance) -> bool:
    """All jobs visit all machines, and wait for nothing but their own steps."""
    links = sum(len(task.links) for task in instance.tasks)
    return (
        instance.suits(SUPPORT)
        and links == instance.size - len(instance.last_tasks)
        and is_flow_shop(instance.problem)
    )


class IteratedGreedy:
    round_length, shortest_stage = 3_600.0, 0.5

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self._instance = instance
        self._tasks: Array = np.array(list(routes_of(instance.problem).values()))
        self._times: Array = np.array(instance.problem.times)[self._tasks]
        self._search = compiled(kernel.search, budget, self._line(list(range(len(self._tasks))), 0), 0.0, 0)

    def _line(self, order: list[int], seed: int) -> kernel.Line:
        jobs, machines = self._times.shape
        heads, tails, heads_without, tails_without = np.zeros((4, jobs + 2, machines), np.int64)
        trial, current, best, turns = np.array([order] * 4)
        return kernel.Line(
            self._times,
            trial,
            current,
            best,
            turns,
            heads,
            tails,
            heads_without,
            tails_without,
            status=kernel.Status.table(1, current=kernel.UNKNOWN, best=kernel.UNKNOWN),
            rng=np.array([seed % 2**32], np.int64),
        )

    def improve(self, round_: Round) -> Result:
        line = self._line(
            job_order(self._instance, round_.draft) or list(range(len(self._tasks))), round_.seed
        )
        # A pass over all jobs is never cut short, unless it would take a good part of the round.
        one_pass = 3 * len(self._tasks) * self._instance.size
        effort = int(max(SLICE / STEP_COST, min(one_pass, round_.seconds / 20 / STEP_COST)))
        work, temperature = 0.0, TEMPERATURE * self._instance.typical_time
        while not work or (round_.pace.progress(work) < 1 and line.status[0]["best"] > round_.bound):
            work += STEP_COST * self._search(line, temperature, effort)
        draft = Draft(self._tasks[line.best].ravel().tolist(), round_.draft.modes, round_.draft.resources)
        return Result((0.0, float(line.status[0]["best"])), draft)
