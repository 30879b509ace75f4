"""Shares batches out among identical ovens. Lengths include the set-up time."""

import math
from collections import Counter
from collections.abc import Sequence
from heapq import heapreplace
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers import cp_sat
from xlsched.solvers.batch.assignment import LeaderModel
from xlsched.solvers.batch.oven import Oven, Packing

MOST_VARIABLES = 6_000
REPACKED_PIECES = 130


class Shares(NamedTuple):
    """Each batch's oven, the makespan, and a lower bound on it."""

    ovens: list[int]
    makespan: int
    bound: int = 0


def first_free(lengths: Sequence[int], ovens: int, *, longest_first: bool = True) -> Shares:
    free, chosen = [(0, oven) for oven in range(ovens)], [0] * len(lengths)
    if ovens == 1:
        return Shares(chosen, sum(lengths))
    for batch in sorted(range(len(lengths)), key=lambda each: -lengths[each] * longest_first):
        load, chosen[batch] = free[0]
        heapreplace(free, (load + lengths[batch], chosen[batch]))
    return Shares(chosen, max(free)[0])


def even_share(total: int, lengths: Sequence[int], ovens: int) -> int:
    """No oven can do with less, if the total is made of such lengths."""
    step = math.gcd(*set(lengths)) or 1
    return max(-(-total // (ovens * step)) * step, *lengths)


def balanced(lengths: Sequence[int], ovens: int, budget: Budget) -> Shares:
    """The best sharing of these very batches; the bound speaks of them alone."""
    bound = even_share(sum(lengths), lengths, ovens)
    shares = _exchanged(first_free(lengths, ovens), lengths, ovens, bound, budget)
    supply = Counter(lengths)
    if shares.makespan <= bound or budget.spent() or len(supply) * ovens > MOST_VARIABLES:
        return shares
    cp_sat.load(budget)
    model = cp_sat.new_model()
    makespan = model.new_int_var(bound, shares.makespan - 1, "")
    counts = {
        length: [model.new_int_var(0, count, "") for _ in range(ovens)] for length, count in supply.items()
    }
    for length, count in supply.items():
        model.add(sum(counts[length]) == count)
    # The ovens are alike, so the longest batches may as well go to the first ones.
    for rank, length in enumerate(sorted(lengths, reverse=True)[:ovens]):
        model.add(sum(counts[length][: rank + 1]) >= 1)
    for oven in range(ovens):
        model.add(sum(length * counts[length][oven] for length in supply) <= makespan)
    model.minimize(makespan)
    answer = cp_sat.run(model, budget)
    budget.charge(answer.work)
    if answer.value is None:
        return shares._replace(bound=shares.makespan) if answer.settled else shares
    places = {
        length: [oven for oven in range(ovens) for _ in range(answer.value(counts[length][oven]))]
        for length in supply
    }
    chosen = [places[length].pop() for length in lengths]
    return Shares(chosen, _makespan(chosen, lengths), answer.bound or bound)


def _makespan(chosen: Sequence[int], lengths: Sequence[int]) -> int:
    loads = Counter[int]()
    for oven, length in zip(chosen, lengths):
        loads[oven] += length
    return max(loads.values())


def _exchanged(shares: Shares, lengths: Sequence[int], ovens: int, bound: int, budget: Budget) -> Shares:
    """Let the fullest oven give a batch to another, for a shorter one or for none, while that helps."""
    # One batch of no length in each oven turns a move into an exchange.
    sizes, chosen = np.array([*lengths, *[0] * ovens]), np.array([*shares.ovens, *range(ovens)])
    loads = np.zeros(ovens, dtype=np.int64)
    np.add.at(loads, chosen, sizes)
    while loads.max() > bound and not budget.spent():
        budget.charge(1e-4 + 1e-7 * len(sizes))
        fullest = int(loads.argmax())
        own = np.flatnonzero(chosen == fullest)
        own = own[np.argsort(sizes[own], kind="stable")]
        spare = loads[fullest] - loads[chosen]
        near = np.searchsorted(sizes[own], sizes + spare // 2)
        givers = own[np.clip([near - 1, near], 0, len(own) - 1)]
        shifts = sizes[givers] - sizes
        gains = np.minimum(shifts, spare - shifts)
        side, taker = np.unravel_index(gains.argmax(), gains.shape)
        if gains[side, taker] <= 0:
            break
        loads[[fullest, chosen[taker]]] += -shifts[side, taker], shifts[side, taker]
        chosen[givers[side, taker]], chosen[taker] = chosen[taker], fullest
    return Shares(chosen[: len(lengths)].tolist(), int(loads.max()), bound)


def repacked(
    oven: Oven, families: Sequence[object], packing: Packing, known: Shares, ovens: int, budget: Budget
) -> tuple[Packing, Shares]:
    """The exact model for few pieces: batches that are longer in total may share out better."""
    cp_sat.load(budget)
    leaders = LeaderModel(oven, packing, families)
    model = leaders.model
    makespan = model.new_int_var(known.bound, known.makespan - 1, "")
    runs = [[model.new_bool_var("") for _ in range(min(ovens, job + 1))] for job in range(oven.size)]
    for leads, where in zip(leaders.leads, runs):
        model.add(sum(where) == leads)
    for number in range(min(ovens, oven.size)):
        model.add(
            sum(time * where[number] for time, where in zip(oven.times.tolist()[number:], runs[number:]))
            <= makespan
        )
    model.minimize(makespan)
    answer = cp_sat.run(model, budget, linearization_level=2)
    budget.charge(answer.work)
    if answer.value is None:
        return packing, known._replace(bound=known.makespan) if answer.settled else known
    batches = leaders.batches(answer.value)
    chosen = [[answer.value(there) for there in runs[leader]].index(1) for leader in batches]
    lengths = oven.times[list(batches)].tolist()
    return list(batches.values()), Shares(chosen, _makespan(chosen, lengths), answer.bound or known.bound)
