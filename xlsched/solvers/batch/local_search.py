"""Improves a packing by annealing, for sheets of any size and any numbers."""

import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.batch import annealing
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.compiled import Array, compiled

TRY_COST = 1.6e-8
JOBS_PER_LANE = 700
FADE = 8
"""The reward fades to nothing over the last eighth, so that the true makespan decides."""
HOT, COLD, REWARD = 3e-3, 3e-5, 0.7


def improve(oven: Oven, packing: Packing, bound: int, budget: Budget) -> Packing:
    """Cools over the whole of the budget, and stops early if it meets the bound."""
    by_size = np.argsort(oven.sizes, kind="stable")
    jobs = annealing.Jobs(oven.times, oven.sizes, oven.capacity, by_size, np.argsort(by_size))
    loads, rng = _loads(oven, sorted(packing, key=min)), random.Random(budget.seed)
    anneal = compiled(annealing.anneal, budget, jobs, loads, _lanes(oven, loads, 1, rng)[0], 0, 0.0, 0.0)
    best, best_batches = oven.makespan(packing), loads.batch.copy()
    times = np.append(oven.times, 0)
    count = max(1, min(2 if budget.repeatable else budget.workers, oven.size // JOBS_PER_LANE))
    began, span, tries = budget.used, budget.remaining, min(2_000_000, max(50_000, 100 * oven.size))
    with ThreadPoolExecutor(min(count, budget.workers)) as pool:
        while best > bound and not budget.spent():
            progress = min(1.0, (budget.used - began) / span)
            heat, reward = HOT * (COLD / HOT) ** progress, REWARD * min(1.0, FADE * (1 - progress))
            lanes = _lanes(oven, loads, count, rng)
            for future in [pool.submit(anneal, jobs, loads, lane, tries, heat, reward) for lane in lanes]:
                future.result()
            budget.charge(tries * TRY_COST)
            makespan = int(times[loads.leader].sum())
            if makespan < best:
                best, best_batches = makespan, loads.batch.copy()
    return _packing(best_batches)


def _lanes(oven: Oven, loads: annealing.Loads, count: int, rng: random.Random) -> list[annealing.Lane]:
    """Divide the batches by their time, at borders that move from round to round."""
    owner = (loads.leader + rng.randrange(oven.size)) % oven.size * count // oven.size
    shares = [(np.flatnonzero(owner[loads.batch] == lane), owner == lane) for lane in range(count)]
    return [
        annealing.Lane(jobs, owns, np.array([rng.getrandbits(32)], np.int64))
        for jobs, owns in shares
        if len(jobs)
    ]


def _loads(oven: Oven, packing: Packing) -> annealing.Loads:
    batch, following, previous = np.zeros((3, oven.size), dtype=np.int64)
    members = [job for jobs in packing for job in jobs]
    batch[members] = np.repeat(np.arange(len(packing)), [len(jobs) for jobs in packing])
    following[members] = [job for jobs in packing for job in (*jobs[1:], jobs[0])]
    previous[following] = np.arange(oven.size)
    load = np.zeros(len(packing), dtype=np.int64)
    np.add.at(load, batch, oven.sizes)
    leader = np.array([min(jobs) for jobs in packing], dtype=np.int64)
    return annealing.Loads(batch, following, previous, load, leader)


def _packing(batches: Array) -> Packing:
    packing: dict[int, list[int]] = {}
    for job, batch in enumerate(batches.tolist()):
        packing.setdefault(batch, []).append(job)
    return list(packing.values())
