"""Weighted tardiness on one machine with change-overs. A good run of neighbours must move together, as a block."""

import math

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.objective.valuation import Plan
from xlsched.solvers.job_shop.search.rounds import Result, Round
from xlsched.solvers.job_shop.special.one_machine import block_moves
from xlsched.solvers.job_shop.special.one_machine.block_moves import Jobs, Line
from xlsched.solvers.job_shop.special.one_machine.dues import due_ends
from xlsched.solvers.job_shop.timetable.draft import Draft

SUPPORT = Support(Feature.CHANGE_OVERS | Feature.PINS, ["weighted tardiness"])

MOST_JOBS, NEAR = 1_500, 10
"""The table of change-overs grows with the square of the first. The second is a job's successors to aim at."""
HOT, COLD, PER_LATE_JOB = 0.15, 0.025, 0.35
"""Temperatures, as shares of what one typical job's delay costs; and by how much each late job raises them."""
LENGTH_PRICE = 0.3
"""As a share of a usual weight. It spares time where nothing is late yet."""
GROWTH, DECAY, FEW_LATE = 0.6, 0.95, 4
"""Where few jobs are late, every other round raises their weights for a while, so that others take their turn."""
MOVE_COST, MOVES, EFFORT = 3e-8, 60_000, 10_000
"""Seconds for a move; the moves at one temperature; and those of a round, divided by the jobs squared."""


def suits(instance: Instance, known: Plan) -> bool:
    """Pinned work must come first, without a gap that another job could use."""
    if not instance.suits(SUPPORT) or not 3 <= instance.size - len(instance.pins) <= MOST_JOBS:
        return False
    return known.level < math.inf and all(start <= 0 for start in instance.pins.values())


class Blocks:
    """`known` is any plan. It tells where the pinned work is."""

    shortest_stage = math.inf

    def __init__(self, instance: Instance, known: Plan, budget: Budget) -> None:
        self._instance = instance
        self._pinned = [task for task in known.draft.sequence if task in instance.pins]
        self._tasks = tasks = np.setdiff1d(np.arange(instance.size), self._pinned)
        weights, dues = np.array([task.weight for task in instance.tasks], float), due_ends(instance)
        ends = np.array([known.ends[task] // known.limits.grid for task in self._pinned])
        self._sunk = float(weights[self._pinned] @ np.maximum(0, ends - dues[self._pinned]))
        self._usual_weight = float(weights[tasks].mean()) or 1.0
        gaps = self._change_overs(known.draft.resources[0], budget)
        near = _cheapest_successors(gaps, dues[tasks])
        if self._pinned and ends[-1] < 0:
            # The change-over may be done before time 0.
            gaps[len(tasks)] = np.maximum(0, gaps[len(tasks)] + ends[-1])
        gaps[:, : len(tasks)] += np.array(instance.shortest_times)[tasks]
        due, weight = np.append(dues[tasks], [NEVER, 0]), np.append(weights[tasks], [0, 0])
        self._jobs = Jobs(gaps, near, due, weight, begins=float(ends.max(initial=0)))
        self.round_length = EFFORT * MOVE_COST * len(tasks) ** 2
        self._anneal = compiled(block_moves.anneal, budget, self._jobs, self._line(known.draft, 0), 1.0, 0)

    def _change_overs(self, machine: int, budget: Budget) -> Array:
        head = self._pinned[-1] if self._pinned else self._instance.size + machine
        gaps = np.zeros((len(self._tasks) + 2,) * 2)
        arguments = (self._instance.arrays, machine, np.append(self._tasks, head), gaps)
        compiled(block_moves.list_change_overs, budget, *arguments)(*arguments)
        return gaps

    def _line(self, draft: Draft, seed: int) -> Line:
        sequence, count = np.array(draft.sequence), len(self._tasks)
        jobs = np.searchsorted(self._tasks, sequence[np.isin(sequence, self._tasks)])
        order = np.array([count, *jobs, count + 1], np.uint16)
        end, cost, late_weight = np.zeros((3, len(order) + 1))
        return Line(order, order.copy(), order.copy(), end, cost, late_weight, np.array([seed], np.int64))

    def improve(self, round_: Round) -> Result:
        line, unit = self._line(round_.draft, round_.seed), self._usual_weight * self._instance.typical_time
        best, cost = line.best.copy(), self._cost_of_best(line)
        raised, late_jobs = np.ones(len(line.order)), 0.0
        for progress in round_.pace.slices(MOVES * MOVE_COST):
            if cost <= round_.bound:
                break
            temperature = (
                unit * (1 + PER_LATE_JOB * late_jobs) * COLD * (HOT / COLD) ** round_.warmth_at(progress)
            )
            line.best[:] = line.order
            self._anneal(self._guided(raised, progress), line, temperature, MOVES)
            if (found := self._cost_of_best(line)) < cost:
                best, cost = line.best.copy(), found
            late_jobs += (line.late_weight[-2] / self._usual_weight - late_jobs) / 5
            raised **= DECAY
            if round_.seed % 2 and late_jobs < FEW_LATE:
                raised[line.order] *= 1 + GROWTH * np.diff(line.cost) / (line.cost[-2] or 1.0)
        sequence = [*self._pinned, *self._tasks[best[1:-1]].tolist()]
        return Result((0.0, cost), round_.draft._replace(sequence=sequence))

    def _guided(self, raised: Array, progress: float) -> Jobs:
        """Towards the end of a round the weights become the true ones."""
        weights = self._jobs.weight * raised ** min(1.0, max(0.0, 4 - 5 * progress))
        weights[-1] = LENGTH_PRICE * self._usual_weight * min(1.0, 5 - 5 * progress)
        return self._jobs._replace(weight=weights)

    def _cost_of_best(self, line: Line) -> float:
        return (self._sunk + self._anneal(self._jobs, line, 0.0, 0)) / self._instance.problem.scale


def _cheapest_successors(change_overs: Array, dues: Array) -> Array:
    """By job, and for the head. Of equal change-overs, as in a family, the one that is due next comes first."""
    count = len(dues)
    ranks = np.append(np.argsort(np.argsort(dues, kind="stable")), -1)
    keys = change_overs[: count + 1, :count] + np.abs(ranks[:count] - ranks[:, None]) / (count + 1)
    np.fill_diagonal(keys, math.inf)
    return np.argsort(keys, axis=1, kind="stable")[:, : min(NEAR, count - 1)].astype(np.uint16)
