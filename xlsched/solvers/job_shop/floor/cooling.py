"""Drives the annealing kernel through rounds of cooling. Each round may run in any thread."""

import math
import threading
import time
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.floor import annealing
from xlsched.solvers.job_shop.floor.state import Aim, State
from xlsched.solvers.job_shop.floor.tables import FAR, Site, Terms, prices_of, terms_of
from xlsched.solvers.job_shop.floor.workshop import Draft, Plan, Workshop
from xlsched.solvers.job_shop.network import Layout, Network, Walk

STEP_COST = 4e-9
"""Seconds of an ordinary core for one step of the kernel's effort."""


class Recipe(NamedTuple):
    """Heats, as shares of what one typical operation's delay costs; the price of work; the mix of moves.

    `effort` times the operations squared is the length of a round beyond which starting again gains more.
    """

    hot: float
    cold: float
    work: float
    swaps: float
    leap: float
    effort: int


FOR_MAXIMA = Recipe(hot=0.4, cold=0.02, work=0.8, swaps=0.0, leap=0.2, effort=10_000)
FOR_SUMS = Recipe(hot=1.5, cold=0.1, work=0.7, swaps=0.3, leap=0.3, effort=4_000)
FOR_ONE_MACHINE = FOR_SUMS._replace(hot=0.7, cold=0.005, leap=0.7, effort=1_000)
FOR_TIDYING = FOR_SUMS._replace(hot=0.05, cold=0.002, work=0.05, effort=300)


class Result(NamedTuple):
    """`rank` is the overrun of hard limits, then the objective as the kernel sees it."""

    rank: tuple[float, float]
    draft: Draft


class Annealer:
    """With `within`, it keeps that plan's level and lowers total lateness and completion instead."""

    def __init__(self, workshop: Workshop, site: Site, budget: Budget, within: Plan | None = None) -> None:
        self._workshop, self._site, self._counted = workshop, site, budget.repeatable
        self._layout, problem = Layout(workshop.shop, as_arrays=True), workshop.problem
        self._terms = _keeping(workshop, within.level) if within else terms_of(workshop)
        self._prices = prices = prices_of(workshop, self._terms, tidying=within is not None)
        self._by_levels = problem.objective == "max penalty" and workshop.modes.has_early_costs and not within
        is_sum = workshop.is_sum or within is not None
        typical = sum(workshop.relaxed.problem.times) / problem.size or 1.0
        # What it costs if a watched operation ends one typical operation later.
        worth = prices.rate * ((4 * typical) ** prices.power - (3 * typical) ** prices.power) + prices.fee / 3
        if workshop.waits:
            worth = np.maximum(worth, prices.early_rate * typical**prices.early_power)
        unit = float(worth[prices.watched].mean()) if len(prices.watched) else 0.0
        tick = (unit or 1.0) / typical
        machines = sum(map(bool, workshop.modes.on_machine))
        recipe = (
            FOR_TIDYING
            if within
            else FOR_MAXIMA
            if not is_sum
            else FOR_SUMS
            if machines > 1
            else FOR_ONE_MACHINE
        )
        self._heats = (tick * typical * recipe.hot, tick * typical * recipe.cold)
        self.round_length = recipe.effort * STEP_COST * workshop.size**2
        self._aim = Aim(
            is_sum,
            problem.score_is_time and not within,
            workshop.waits,
            problem.as_listed,
            overrun=tick * (20.0 if is_sum else 2.0),
            work=tick * recipe.work / (1 if is_sum else machines),
            delay=tick / 50 if problem.objective == "late jobs" else 0.0,
            completion=tick / 20 if within else 0.0,
            swaps=recipe.swaps,
            leap=recipe.leap,
        )
        net, walk, state = self._begin(Draft(problem.machines, workshop.graph.order), 0)
        self._anneal = compiled(
            annealing.anneal, budget, net, walk, site, self._terms, prices, state, self._aim, 0.0, 0
        )

    def _begin(self, draft: Draft, seed: int) -> tuple[Network, Walk, State]:
        layout, workshop, size = self._layout, self._workshop, self._layout.nodes + 1
        machines = np.concatenate([draft.machines, layout.machines[workshop.size :]])
        walk = layout.walk(draft.sequence, seed, machines)
        walk = walk._replace(end=np.full(size, -FAR), tail=np.full(size, -FAR))
        net = layout.network(workshop.shop.levels.hard)
        net = net._replace(time=np.zeros(size), release=np.full(size, -FAR), exit=np.full(size, -FAR))
        mode = np.flatnonzero(self._site.machine == np.asarray(draft.machines)[workshop.owners])
        # The nodes that are no operations share a last machine, which is never down.
        nowhere = np.full(size, len(workshop.problem.machine_names))
        row, column = np.zeros((2, size), dtype=np.uint32)
        # Work without a due date is put off only so far that floats stay exact.
        final = np.full(size, 2.0**52)
        arrays = (np.zeros(size, dtype=np.bool_), final, np.zeros(size), np.zeros(size, dtype=np.int64))
        return (
            net,
            walk,
            State(mode, nowhere, row, column, *arrays, mode.copy(), np.zeros(size), np.full(3, math.inf)),
        )

    def cool(
        self,
        draft: Draft,
        level: Value,
        bound: Value,
        seconds: float,
        warmth: float,
        seed: int,
        stop: threading.Event,
    ) -> Result:
        """One round from this draft, which has that level. `warmth` is the part of the cooling to go through."""
        net, walk, state = self._begin(draft, seed)
        aim, terms, (hot, cold) = self._aim, self._terms, self._heats
        effort = max(int(min(0.004, seconds / 16) / STEP_COST), 10 * net.nodes)
        began, progress, best = time.perf_counter(), 0.0, None
        reached, stride = float(level), 0.02
        while best is None or (progress < 1 and not stop.is_set() and best.rank > (0, float(bound))):
            if self._by_levels:
                # Each operation may be as early as the level just below the best allows.
                target = reached - stride * (reached - float(bound)) if reached < math.inf else FAR
                terms, state.record[:2] = terms._replace(release=self._releases(target)), math.inf
            heat = cold * (hot / cold) ** (warmth * (1 - progress)) * min(1.0, 0.1 + 20 * (1 - progress))
            self._anneal(net, walk, self._site, terms, self._prices, state, aim, heat, effort)
            overrun, objective, standing = state.record.tolist()
            if self._by_levels:
                stride = (
                    min(0.3, 2 * stride) if not overrun and objective <= target else max(0.002, stride * 0.8)
                )
                objective = max(objective, target)
                reached = reached if overrun else min(reached, objective)
            if best is None or (overrun, objective) < best.rank:
                best = Result(
                    (overrun, objective),
                    Draft(state.best_mode.copy(), walk.best_order.copy(), state.best_end.copy()),
                )
            factor = 1.5 if standing else 0.9
            aim = aim._replace(
                overrun=min(max(aim.overrun * factor, self._aim.overrun), 1e4 * self._aim.overrun)
            )
            progress = (
                progress + effort * STEP_COST / seconds
                if self._counted
                else (time.perf_counter() - began) / seconds
            )
        modes, order, ends = best.draft
        starts = (np.asarray(ends)[: len(modes)] - self._site.time[modes]).astype(np.int64).tolist()
        draft = Draft(
            self._site.machine[modes].tolist(), self._layout.sequence(order), starts if aim.waits else ()
        )
        return Result(best.rank, draft)

    def _releases(self, level: float) -> Array:
        prices, owners = self._prices, self._workshop.owners
        with np.errstate(over="ignore"):
            allowance = (np.maximum(level - prices.base, 0) / np.maximum(prices.early_rate, 1e-300)) ** (
                1 / prices.early_power
            )
        return np.maximum(self._terms.release, self._terms.wanted - self._site.time - allowance[owners])


def _keeping(workshop: Workshop, level: Value) -> Terms:
    """Terms in which the level's limits are hard."""
    limits, terms = workshop.modes.levels.at(level), terms_of(workshop, own_dues=True)
    # Ranks divided by a power of two keep their order, and stay exact as floats.
    parts = 1 << (limits.grid - 1).bit_length()
    wholes, ranks = np.divmod([limits.earliest, limits.latest], limits.grid)
    earliest, latest = wholes + ranks / parts
    latest[np.array(limits.latest) > 2**60] = FAR
    return terms._replace(release=earliest, deadline=latest + np.array(workshop.modes.problem.times))
