"""The model for a few hundred jobs: a batch is a path from its leader through shorter jobs.

A node is a job and the room left on reaching it. Prices show that most arcs cannot be part of a plan
below a given makespan, so near the bound the graph is small (de Lima, Iori and Miyazawa 2023).
"""

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.batch.prices import Prices, coarse_unit, knapsack_table
from xlsched.solvers.compiled import Array
from xlsched.solvers.integer_model import IntegerModel

MOST_ARCS = 12_000


def beat(
    oven: Oven, least: Array, most: Array, prices: Prices, makespan: int, budget: Budget
) -> tuple[int, Packing | None] | None:
    """A lower bound of at most `makespan`, and the best packing found. None if the graph is too large."""
    unit, capacity = coarse_unit(oven), oven.capacity
    table = knapsack_table(prices.worth, (oven.sizes // unit).tolist(), capacity // unit)
    spare = makespan - 1 - prices.bound + 1e-6 + 1e-9 * makespan
    model, leads, joins = IntegerModel(), list[int](), list[dict[int, int]]()
    # For each room: the least that a path loses on the way to it, and the flows that wait there.
    loss: dict[int, float] = {}
    waiting: dict[int, list[tuple[int, int]]] = {}
    for job, (size, worth) in enumerate(zip(oven.sizes.tolist(), prices.worth.tolist())):
        ahead = table[job + 1].tolist()
        taken = {}
        for room, lost in loss.items():
            if room >= size and lost - worth - ahead[(room - size) // unit] <= spare:
                taken[room], passes = model.variable(1), model.variable(job)
                model.require([*waiting[room], (taken[room], -1), (passes, -1)], 0, 0)
                waiting[room] = [(passes, 1)]
        arrivals = [(room - size, loss[room] - worth, variable) for room, variable in taken.items()]
        # The bound has already counted what the leader's best batch gains.
        gain = worth + ahead[(capacity - size) // unit] - prices.opening[job]
        leads.append(model.variable(int(-gain <= spare)))
        if -gain <= spare:
            arrivals.append((capacity - size, prices.opening[job] - worth + max(0.0, gain), leads[-1]))
        for room, lost, variable in arrivals:
            loss[room] = min(lost, loss.get(room, lost))
            waiting.setdefault(room, []).append((variable, 1))
        model.require([(variable, 1) for variable in (leads[-1], *taken.values())], 1, 1)
        joins.append(taken)
        if len(model.costs) > 2 * MOST_ARCS:
            return None
    first, before = 0, list[tuple[int, int]]()
    for stop, drop, low, high in np.column_stack([oven.levels.stop, oven.levels.drop, least, most]).tolist():
        total = model.variable(high, drop, low)
        model.require([(total, -1), *before, *((lead, 1) for lead in leads[first:stop])], 0, 0)
        first, before = stop, [(total, 1)]
    bound, values = model.beat(makespan, budget)
    return bound, None if values is None else _packing(oven, joins, values)


def _packing(oven: Oven, joins: list[dict[int, int]], values: list[int]) -> Packing:
    with_room: dict[int, Packing] = {}
    for job, size in enumerate(oven.sizes.tolist()):
        room = next((room for room, variable in joins[job].items() if values[variable]), None)
        batch = [] if room is None else with_room[room].pop()
        with_room.setdefault((oven.capacity if room is None else room) - size, []).append([*batch, job])
    return [batch for batches in with_room.values() for batch in batches]
