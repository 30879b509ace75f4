"""Drives the annealing kernel through a round of cooling."""

import math
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.annealing import kernel
from xlsched.solvers.job_shop.annealing.rounds import Result, Round
from xlsched.solvers.job_shop.annealing.state import Aim, State
from xlsched.solvers.job_shop.annealing.tables import (
    FAR,
    Prices,
    Site,
    Terms,
    prices_of,
    terms_of,
    terms_within,
)
from xlsched.solvers.job_shop.network import (
    INTERPRETED,
    SLOWDOWN,
    Layout,
    Network,
    Walk,
)
from xlsched.solvers.job_shop.workshop import Draft, Workshop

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
FOR_TIDYING = FOR_SUMS._replace(hot=0.15, cold=0.002, work=0.05, effort=1_500)


class Annealer:
    """With a level to stay `within`, it lowers total lateness and completion instead of the objective."""

    def __init__(self, workshop: Workshop, site: Site, budget: Budget, within: Value | None = None) -> None:
        problem, tidying = workshop.problem, within is not None
        self._workshop, self._site = workshop, site
        self._layout = Layout(workshop.shop, as_arrays=not tidying or workshop.size > INTERPRETED)
        self._step_cost = STEP_COST * (1 if self._layout.as_arrays else SLOWDOWN)
        self._terms = terms_of(workshop) if within is None else terms_within(workshop, within)
        self._prices = prices_of(workshop, self._terms, tidying=tidying)
        self._by_levels = (
            problem.objective == "max penalty" and workshop.modes.has_early_costs and not tidying
        )
        is_sum, machines = workshop.is_sum or tidying, sum(map(bool, workshop.modes.on_machine))
        if tidying or not is_sum:
            recipe = FOR_TIDYING if tidying else FOR_MAXIMA
        else:
            recipe = FOR_SUMS if machines > 1 else FOR_ONE_MACHINE
        typical = sum(workshop.relaxed.problem.times) / problem.size or 1.0
        tick = self._price_of_delay(typical) / typical
        self._heats = (tick * typical * recipe.hot, tick * typical * recipe.cold)
        self.round_length = recipe.effort * self._step_cost * workshop.size**2
        self._aim = Aim(
            is_sum,
            problem.score_is_time and not tidying,
            workshop.waits,
            problem.as_listed,
            overrun=tick * (20.0 if is_sum else 2.0),
            work=tick * recipe.work / (1 if is_sum else machines),
            delay=tick / 50 if problem.objective == "late jobs" else 0.0,
            completion=tick / 20 if tidying else 0.0,
            swaps=recipe.swaps,
            leap=recipe.leap,
        )
        self._anneal = kernel.anneal
        if self._layout.as_arrays:
            sample = self._arguments(Draft(problem.machines, workshop.graph.order), 0)
            self._anneal = compiled(kernel.anneal, budget, *sample, self._aim, 0.0, 0)

    def _price_of_delay(self, typical: float) -> float:
        """What it costs if a watched operation ends one typical operation later."""
        prices = self._prices
        worth = prices.rate * ((4 * typical) ** prices.power - (3 * typical) ** prices.power) + prices.fee / 3
        if self._workshop.waits:
            worth = np.maximum(worth, prices.early_rate * typical**prices.early_power)
        return (float(worth[prices.watched].mean()) if len(prices.watched) else 0.0) or 1.0

    def _arguments(self, draft: Draft, seed: int) -> tuple[Network, Walk, Site, Terms, Prices, State]:
        layout, workshop, size = self._layout, self._workshop, self._layout.nodes + 1
        walk = layout.walk(
            draft.sequence, seed, np.concatenate([draft.machines, layout.machines[workshop.size :]])
        )
        walk = walk._replace(end=np.full(size, -FAR), tail=np.full(size, -FAR))
        net = layout.network(workshop.shop.levels.hard)
        net = net._replace(time=np.zeros(size), release=np.full(size, -FAR), exit=np.full(size, -FAR))
        mode = np.flatnonzero(self._site.machine == np.asarray(draft.machines)[workshop.owners])
        state = State(
            mode=mode,
            # The nodes that are no operations share a last machine, which is never down.
            machine=np.full(size, len(workshop.problem.machine_names)),
            row=np.zeros(size, dtype=np.uint32),
            column=np.zeros(size, dtype=np.uint32),
            held=np.zeros(size, dtype=np.bool_),
            # Work without a due date is put off only so far that floats stay exact.
            final=np.full(size, 2.0**52),
            saved=np.zeros(size),
            path=np.zeros(size, dtype=np.int64),
            best_mode=mode.copy(),
            best_end=np.zeros(size),
            record=np.full(3, math.inf),
        )
        ready = layout.for_kernel
        return (
            ready(net),
            ready(walk),
            ready(self._site),
            ready(self._terms),
            ready(self._prices),
            ready(state),
        )

    def improve(self, task: Round) -> Result:
        net, walk, site, terms, prices, state = self._arguments(task.draft, task.seed)
        aim, (hot, cold), bound = self._aim, self._heats, float(task.bound)
        effort = max(int(min(0.004, task.seconds / 16) / self._step_cost), 10 * net.nodes)
        work, progress, best = 0.0, 0.0, None
        reached, stride = float(task.level), 0.02
        while best is None or (progress < 1 and best.rank > (0, bound)):
            if self._by_levels:
                # Each operation may be as early as the level just below the best allows.
                target = reached - stride * (reached - bound) if reached < math.inf else FAR
                terms, state.record[:2] = terms._replace(release=self._releases(target)), math.inf
            heat = cold * (hot / cold) ** (task.warmth * (1 - progress)) * min(1.0, 0.1 + 20 * (1 - progress))
            self._anneal(net, walk, site, terms, prices, state, aim, heat, effort)
            overrun, objective, standing = map(float, state.record)
            if self._by_levels:
                is_met = not overrun and objective <= target
                stride = min(0.3, 2 * stride) if is_met else max(0.002, stride * 0.8)
                objective = max(objective, target)
                reached = reached if overrun else min(reached, objective)
            if best is None or (overrun, objective) < best.rank:
                copies: list[Array] = [
                    np.array(each) for each in (state.best_mode, walk.best_order, state.best_end)
                ]
                best = Result((overrun, objective), Draft(*copies))
            # Breaking a hard limit gets dearer for as long as the plan breaks one.
            price = aim.overrun * (1.5 if standing else 0.9)
            aim = aim._replace(overrun=min(max(price, self._aim.overrun), 1e4 * self._aim.overrun))
            work += effort * self._step_cost
            progress = task.progress(work)
        return Result(best.rank, self._draft(*best.draft))

    def _draft(self, modes: Array, order: Array, ends: Array) -> Draft:
        starts = (
            (ends[: len(modes)] - self._site.time[modes]).astype(np.int64).tolist() if self._aim.waits else ()
        )
        return Draft(self._site.machine[modes].tolist(), self._layout.sequence(order), starts)

    def _releases(self, level: float) -> Array:
        prices, owners = self._prices, self._workshop.owners
        with np.errstate(over="ignore"):
            allowance = (np.maximum(level - prices.base, 0) / np.maximum(prices.early_rate, 1e-300)) ** (
                1 / prices.early_power
            )
        return np.maximum(self._terms.release, self._terms.wanted - self._site.time - allowance[owners])
