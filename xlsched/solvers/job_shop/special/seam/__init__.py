"""Makespan or max lateness with alternative machines or a pool of people, by annealing at a moving seam.

The tasks before the seam are as early as can be, and those behind it as late. So all slack gathers at the seam,
and a move there is valued exactly by timing the seam's few tasks alone, however large the shop.
"""

import math
from collections.abc import Iterator, Sequence
from heapq import heapreplace

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.objective.plain_shop import relaxation
from xlsched.solvers.job_shop.objective.valuation import Plan
from xlsched.solvers.job_shop.search.construct.pace import evenly_paced
from xlsched.solvers.job_shop.search.rounds import Result, Round
from xlsched.solvers.job_shop.special.seam import kernel
from xlsched.solvers.job_shop.special.seam.state import State
from xlsched.solvers.job_shop.special.seam.tables import (
    Shop,
    machine_pools,
    options_of,
    partners_of,
    pool_of,
    routes_of,
    tasks_of,
)
from xlsched.solvers.job_shop.special.soft_maximum import Cooling
from xlsched.solvers.job_shop.timetable.draft import Draft

SUPPORT = Support(
    Feature.SEVERAL_MACHINES
    | Feature.PRECEDENCE
    | Feature.RELEASES
    | Feature.CHOICES
    | Feature.WAITS
    | Feature.UNLIMITED
    | Feature.HELPERS,
    ("makespan", "max lateness", "max tardiness"),
)

COOLING = Cooling(hot=0.03, cold=0.003, soft=1.0, sharp=0.15)
LINE_COOLING, LINE_STRIDE = Cooling(hot=0.002, cold=0.0003, soft=5.0, sharp=0.3), 0.35
"""Where like machines are pooled, many paths are nearly the longest. Idle time anywhere must then count."""
WORK_PRICE = 0.2
"""Of a tick of work, spread over all machines."""
STRIDE, CREW_STRIDE, LONGEST_STRIDE = 1.5, 2.0, 100
"""For each task that can run at once: without people, and with them; and in all."""
BOOKING_COST, CREW_COST, EFFORT = 5e-9, 2.5, 6e-5
"""Seconds to time a task; the factor if there are people; and a round's seconds over the tasks squared."""
FRESH_PASSES = 100
"""With time for so many, every other round makes a start of its own."""


def suits(instance: Instance) -> bool:
    return instance.suits(SUPPORT) and pool_of(instance) is not None and routes_of(instance) is not None


class SeamSearch:
    shortest_stage = math.inf

    def __init__(self, instance: Instance, known: Plan, budget: Budget) -> None:
        routes, pool = routes_of(instance), pool_of(instance)
        assert routes and pool is not None
        self._instance, self._pool, self._offset = instance, pool, routes.offset
        self._machines = machine_pools(instance)
        self._leaders = np.zeros(len(instance.resources), np.int64)
        for members in self._machines:
            self._leaders[members] = members[0]
        self._options = options_of(instance, routes, self._machines)
        self._tasks = tasks_of(instance, routes, self._options)
        jobs, machines = len(routes.releases), sum(map(len, self._machines))
        edges = np.zeros((2, jobs + machines + len(pool)), np.int64)
        edges[:, :jobs] = routes.releases, routes.exits
        at_once = min(jobs, machines, len(pool) if self._tasks["is_attended"].all() else machines)
        self._is_pooled = not pool and machines >= 2 * len(self._machines)
        self._cooling = LINE_COOLING if self._is_pooled else COOLING
        share = CREW_STRIDE if pool else LINE_STRIDE if self._is_pooled else STRIDE
        stride = min(LONGEST_STRIDE, max(3, math.ceil(share * max(2, at_once))))
        self._shop = Shop(
            self._options,
            edges,
            partners_of(jobs, [*self._machines, pool]),
            jobs,
            jobs + machines,
            stride,
            WORK_PRICE / machines,
        )
        move_cost = BOOKING_COST * (2 * stride * (CREW_COST if pool else 1) + machines + 20)
        self._pass_cost = kernel.MOVES * instance.size * move_cost
        self.round_length = EFFORT * instance.size**2
        self._paced = evenly_paced(instance.graph, relaxation(instance).levels.at(known.level))
        sample = (self._shop, self._state(known.draft, 0), COOLING.at(0.0, 1.0), 0, 0)
        self._anneal = compiled(kernel.anneal, budget, *sample)

    def improve(self, round_: Round) -> Result:
        start = round_.draft
        if (
            (round_.seed % 2 or self._is_pooled)
            and round_.warmth > 0.5
            and round_.seconds > FRESH_PASSES * self._pass_cost
        ):
            start = start._replace(sequence=self._paced)
        state, pairs = (
            self._state(start, round_.seed),
            math.ceil(min(0.002, round_.seconds / 50) / self._pass_cost),
        )
        best = NEVER
        for progress in round_.pace.slices(2 * pairs * self._pass_cost):
            temperatures = self._cooling.at(round_.warmth_at(progress), self._instance.typical_time)
            best = self._anneal(self._shop, state, temperatures, pairs, best)
            if best + self._offset <= round_.bound:
                break
        return Result((0.0, best + self._offset), self._best_of(state))

    def _state(self, draft: Draft, seed: int) -> State:
        shop, options, size, tasks = self._shop, self._options, self._instance.size, self._tasks.copy()
        modes, machines = (
            np.array(draft.modes)[options["task"]],
            self._leaders[np.array(draft.resources)[options["task"]]],
        )
        chosen = np.flatnonzero((options["mode"] == modes) & (options["resource"] == machines))
        tasks["option"], tasks["machine"], tasks["length"] = (
            chosen,
            options["slot"][chosen],
            options["length"][chosen],
        )
        tasks["last_machine"] = options["last_slot"][chosen]
        heads, tails, trial = np.zeros((3, shop.edges.shape[1]), np.int64)
        return State(
            tasks,
            np.array(draft.sequence, np.uint32),
            heads,
            tails,
            trial,
            resource_tails=np.zeros((math.ceil(size / shop.stride) + 1, len(heads) - shop.jobs), np.int64),
            kept=np.zeros(2 * shop.stride, np.uint32),
            seam_jobs=np.zeros(shop.jobs, np.uint32),
            is_in_seam=np.zeros(shop.jobs, bool),
            best_starts=np.zeros(size, np.int64),
            best_options=np.zeros(size, np.int64),
            rng=np.array([seed % 2**32], np.int64),
        )

    def _best_of(self, state: State) -> Draft:
        instance, chosen = self._instance, self._options[state.best_options]
        starts, ends = state.best_starts, state.best_starts + chosen["length"]
        sequence = np.lexsort((instance.depths, ends, starts)).tolist()
        machines = chosen["resource"].tolist()
        for members in (each for each in self._machines if len(each) > 1):
            for task, machine in _named(
                members, [each for each in sequence if machines[each] == members[0]], ends
            ):
                machines[task] = machine
        attended = [task for task in sequence if instance.tasks[task].operators]
        # Work of no length holds nobody.
        people = dict.fromkeys(attended, min(self._pool, default=0))
        people |= _named(self._pool, [task for task in attended if ends[task] > starts[task]], ends)
        return Draft(
            sequence, chosen["mode"].tolist(), [*machines, *(people[task] for task in sorted(people))]
        )


def _named(pool: Sequence[int], tasks: Sequence[int], ends: Array) -> Iterator[tuple[int, int]]:
    """In the order of their starts, each task gets the one who has been free longest."""
    free = [(-NEVER, member) for member in sorted(pool)]
    for task in tasks:
        yield task, free[0][1]
        heapreplace(free, (int(ends[task]), free[0][1]))
