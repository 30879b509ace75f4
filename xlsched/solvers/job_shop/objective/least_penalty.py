"""Among the timings of a sequence that keep given limits, one of least total penalty.

Steepest descent with scaling: shift the best set of operations by one stride, found as a minimum
cut, and halve the stride when none gains. With convex costs this ends at the optimum (Murota);
with others, where no set can shift for the better. Linear costs need no even grid, because there
optimality depends only on which limits and arcs are tight, and ranking keeps that.
"""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.job_shop import Cost
from xlsched.model.numbers import Value
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance.graph import NEVER, Limits
from xlsched.solvers.job_shop.instance.lookups import change_over
from xlsched.solvers.job_shop.objective.penalty_levels import CurvedPenalty, curve, fine_grid
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop


class Side:
    """The costs of starting early (sign -1) or late (sign 1), for all operations at once."""

    def __init__(self, marks: Sequence[int | None], costs: Sequence[Cost], sign: int, grid: int, scale: int):
        applies = [mark is not None and not cost.is_free for mark, cost in zip(marks, costs)]
        self.marks = np.array(
            [(mark or 0) * grid if on else sign * NEVER for mark, on in zip(marks, applies)]
        )
        self.rates = np.array([float(cost.rate) for cost in costs])
        self._powers = np.array([float(cost.power) for cost in costs])
        self._functions = [(each, cost) for each, cost in enumerate(costs) if cost.function and applies[each]]
        self._sign, self._unit = sign, grid * scale

    def _steps_off(self, starts: Array) -> Array:
        return np.maximum(self._sign * (starts - self.marks), 0)

    def linear_gain(self, starts: Array, shift: int) -> Array:
        """Whole steps are subtracted before they are priced, so that no digits are lost."""
        return self.rates * (self._steps_off(starts) - self._steps_off(starts + shift))

    def cost(self, starts: Array) -> Array:
        deviations = self._steps_off(starts) / self._unit
        costs = self.rates * deviations**self._powers
        for operation, cost in self._functions:
            costs[operation] = curve(cost, deviations[operation])
        return costs


def timing_limits(shop: PlainShop, level: Value) -> Limits:
    """Curved costs can have their least total between two ticks, so they get a fine and even grid."""
    if isinstance(shop.levels, CurvedPenalty):
        return shop.levels.on_even_grid(level)
    limits = shop.levels.at(level)
    instance = shop.instance
    return (
        limits if instance.is_linear or not instance.has_early_costs else limits.refined(fine_grid(instance))
    )


def least_penalty_starts(
    shop: PlainShop, sequence: Sequence[int], limits: Limits, budget: Budget, near: Sequence[int] = ()
) -> tuple[list[int], float]:
    """Starts in grid steps, and their total penalty without base costs. It stops early if time is up.

    Each operation stays between the same two downtimes as in the timing `near`, by default the earliest.
    """
    budget.load("ortools.graph.python.max_flow")
    if shop.problem.downtime:
        limits = _between_downtimes(shop, limits, near or shop.timed(sequence, limits).starts)
    targets, is_linear = shop.targets, shop.instance.is_linear
    early = Side(targets.start_from, targets.early_costs, -1, limits.grid, targets.scale)
    late = Side(targets.start_by, targets.late_costs, 1, limits.grid, targets.scale)

    def penalties(starts: Array) -> Array:
        return np.maximum(early.cost(starts), late.cost(starts))

    def gains(starts: Array, shift: int) -> Array:
        if is_linear:
            return early.linear_gain(starts, shift) + late.linear_gain(starts, shift)
        return penalties(starts) - penalties(starts + shift)

    def no_later_than(wanted: Array) -> Array:
        earliest = np.maximum(limits.earliest, np.minimum(wanted, early.marks)).tolist()
        return np.array(shop.timed(sequence, limits._replace(earliest=earliest)).starts)

    lowest = starts = no_later_than(-NEVER)
    if (starts < early.marks).any():
        arcs, latest = _arcs(shop, sequence, limits), list(limits.latest)
        for before, after, length in reversed(arcs):
            latest[before] = min(latest[before], latest[after] - length)
        highest = np.array(latest)
        tails, heads, lengths = np.array(arcs, dtype=np.int64).reshape(-1, 3).T
        starts = no_later_than(highest)
        stride = 1 << int((starts - lowest).max()).bit_length() >> 1
        while stride and not budget.spent():
            shifted = False
            for shift in (-stride, stride):
                budget.charge(1e-4 + 4e-7 * shop.size)
                tight = starts[heads] - starts[tails] - lengths < stride
                pushers, pushed = (tails[tight], heads[tight]) if shift > 0 else (heads[tight], tails[tight])
                stuck = (starts + shift < lowest) | (starts + shift > highest)
                movers = _best_closure(
                    gains(starts, shift), stuck, pushers, pushed, 1e-14 if is_linear else 1e-7
                )
                starts[movers] += shift
                shifted = shifted or len(movers) > 0
            stride = stride if shifted else stride // 2
        # Where waiting gains nothing, start early.
        starts = no_later_than(starts)
    return starts.tolist(), float(penalties(starts).sum())


def _arcs(shop: PlainShop, sequence: Sequence[int], limits: Limits) -> list[tuple[int, int, int]]:
    """Each least distance between two starts, in the order of the later one."""
    instance, distances = shop.instance, shop.graph.distances(limits)
    neighbours = {after: before for before, after in shop.machine_arcs(sequence)}
    arcs = []
    for after in sequence:
        arcs += [(before, after, distances[before]) for before in shop.graph.predecessors[after]]
        if (before := neighbours.get(after)) is not None:
            gap = (
                change_over(instance.lists, shop.machines[after], before, after)
                if shop.problem.change_overs
                else 0
            )
            arcs.append((before, after, limits.times[before] + gap * limits.grid))
    return arcs


def _between_downtimes(shop: PlainShop, limits: Limits, starts: Sequence[int]) -> Limits:
    earliest, latest, grid = list(limits.earliest), list(limits.latest), limits.grid
    for task, machine in enumerate(shop.draft(()).resources):
        spans = shop.instance.resources[machine].downtime
        passed = bisect_right(spans, starts[task] // grid, key=lambda span: span[1])
        if passed:
            earliest[task] = max(earliest[task], spans[passed - 1][1] * grid)
        if passed < len(spans):
            latest[task] = min(latest[task], spans[passed][0] * grid - limits.times[task])
    return limits._replace(earliest=earliest, latest=latest)


def _best_closure(gains: Array, stuck: Array, pushers: Array, pushed: Array, noise: float) -> Array:
    """The set with the greatest total gain that holds whatever its members push, and nothing stuck."""
    gains = np.where(stuck, 0.0, gains)
    if gains.max() <= 0:
        return pushers[:0]
    from ortools.graph.python import max_flow

    size, unbreakable = len(gains), 2**52
    worth = np.clip(gains * (2**50 / gains[gains > 0].sum()), -unbreakable, None).astype(np.int64)
    worth[stuck] = -unbreakable
    nodes, source, sink = np.arange(size), size, size + 1
    flow = max_flow.SimpleMaxFlow()
    flow.add_arcs_with_capacity(
        np.concatenate([np.where(worth > 0, source, nodes), pushers, [source]]),
        np.concatenate([np.where(worth > 0, nodes, sink), pushed, [sink]]),
        np.concatenate([np.abs(worth), np.full(len(pushers), unbreakable), [0]]),
    )
    flow.solve(source, sink)
    movers = np.array([node for node in flow.get_source_side_min_cut() if node < size], dtype=int)
    # Gains that only rounding made positive would let the descent go round in circles.
    return movers if gains[movers].sum() > noise * np.abs(gains[movers]).sum() else movers[:0]
