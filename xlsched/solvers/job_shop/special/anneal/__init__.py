"""Drives the annealing kernel through a round of cooling."""

import math
from collections.abc import Callable

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.objective.terms import terms_of, watched_in
from xlsched.solvers.job_shop.objective.windows import hard_windows
from xlsched.solvers.job_shop.search.rounds import Result, Round, next_strictness
from xlsched.solvers.job_shop.special.anneal import kernel
from xlsched.solvers.job_shop.special.anneal.recipes import Recipe, recipe_for
from xlsched.solvers.job_shop.special.anneal.state import Params, State, blank_state
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.job_shop.timetable.lists import put_draft
from xlsched.solvers.job_shop.timetable.lists.plan import Plan, blank_plan
from xlsched.solvers.records import column, fill

SUPPORT = Support(Feature.SIMPLE, allows_same_order=True)

STEP_COST = 4e-9
"""Seconds of an ordinary core for one step of the kernel's effort."""
FINE_GRID = 16
"""Steps to a tick in the search for the largest penalty, whose best starts lie between ticks."""
STAGE_COST = 2e-4
"""Seconds for each task, beside which setting up a stage hardly counts."""
SLICE = 0.004
"""Seconds at one temperature."""
FIRST_STRIDE, SHORTEST_STRIDE, LONGEST_STRIDE = 0.02, 0.002, 0.3
"""A search by levels aims at this share of the way from its best to the bound: more after a success, less after none."""

Kernel = Callable[[Arrays, Plan, State, Params, float, int], None]
"""It runs at a temperature, for so much effort."""


class Annealer:
    """For one instance, and any number of rounds."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self._instance = instance
        self._by_levels = instance.problem.objective == "max penalty" and instance.has_early_costs
        windows = hard_windows(instance, FINE_GRID if self._by_levels else 1)
        self._shop = instance.arrays._replace(grid=windows.grid)
        recipe = recipe_for(instance)
        self._terms = terms_of(instance, windows)
        self._watched = watched_in(self._terms)
        self._params, self._unit = self._params_of(recipe)
        self._hot, self._cold = self._unit * recipe.hot, self._unit * recipe.cold
        self.round_length = recipe.effort * STEP_COST * instance.size**2
        self.shortest_stage = math.inf if self._by_levels else 0.1 + STAGE_COST * instance.size
        self._load_kernels(budget)

    def _load_kernels(self, budget: Budget) -> None:
        self._anneal = self._ready(kernel.anneal, budget)

    def _ready(self, function: Kernel, budget: Budget) -> Kernel:
        plan, state = (
            blank_plan(self._instance, is_compiled=True),
            blank_state(self._instance, self._terms, self._watched, 0),
        )
        return compiled(function, budget, self._shop, plan, state, self._params, 0.0, 0)

    def _params_of(self, recipe: Recipe) -> tuple[Params, float]:
        """With what one typical task's delay costs."""
        instance, problem, terms = self._instance, self._instance.problem, self._terms
        is_sum, typical = instance.is_sum, instance.typical_time * self._shop.grid
        waits = instance.gains_by_waiting
        unit = self._price_of_delay(typical, waits=waits)
        tick, jobs_with_fees = unit / typical, terms["job"][(terms["fee"] > 0) & (terms["due"] < NEVER)]
        params = Params(
            is_sum=is_sum,
            adds_up=is_sum and not waits and len(set(jobs_with_fees.tolist())) == len(jobs_with_fees),
            is_signed=problem.score_is_time,
            waits=waits,
            is_listed=problem.as_listed,
            overrun=tick * (20.0 if is_sum else 2.0),
            work=tick * recipe.work / (1 if is_sum else problem.machine_count),
            delay=tick / 50 if problem.objective == "late jobs" else 0.0,
            patience=unit * recipe.patience,
            typical_time=math.ceil(typical),
            swaps=recipe.swaps,
            leaps=recipe.leaps,
            reinsertions=0.0 if problem.as_listed else recipe.reinsertions,
        )
        return params, unit

    def _price_of_delay(self, typical: float, *, waits: bool) -> float:
        """What it costs if a watched task ends one typical task later."""
        terms = self._terms[self._watched]
        worth = (
            terms["rate"] * ((4 * typical) ** terms["power"] - (3 * typical) ** terms["power"])
            + terms["fee"] / 3
        )
        if waits:
            worth = np.maximum(worth, terms["early_rate"] * typical ** terms["early_power"])
        return (float(worth.mean()) if len(worth) else 0.0) or 1.0

    def _start_from(self, draft: Draft, seed: int) -> tuple[Plan, State]:
        plan = blank_plan(self._instance, is_compiled=True)
        state = blank_state(self._instance, self._terms.copy(), self._watched, seed)
        put_draft(plan, draft)
        fill(plan.choices, "not_before", self._terms["earliest"])
        fill(plan.choices, "end_not_before", self._terms["earliest_end"])
        return plan, state

    def improve(self, round_: Round) -> Result:
        plan, state = self._start_from(round_.draft, round_.seed)
        params, bound, status = self._params, float(round_.bound), state.status
        least_effort = 10 * self._instance.size
        effort = max(int(min(SLICE, round_.seconds / 16) / STEP_COST), least_effort)
        strictness, best = 1.0, None
        reached, stride = float(round_.level), FIRST_STRIDE
        for progress in round_.pace.slices(effort * STEP_COST):
            if self._by_levels:
                target = reached - stride * (reached - bound) if reached < math.inf else float(NEVER)
                self._aim_at(plan, state, target)
            temperature = self._temperature(round_, progress)
            self._anneal(self._shop, plan, state, params, temperature, effort)
            overrun, objective, standing = (
                float(column(status, name, 1)[0]) for name in ("best_overrun", "best_objective", "overrun")
            )
            if self._by_levels:
                is_met = not overrun and objective <= target
                stride = min(LONGEST_STRIDE, 2 * stride) if is_met else max(SHORTEST_STRIDE, 0.8 * stride)
                objective = max(objective, target)
                reached = reached if overrun else min(reached, objective)
            if best is None or (overrun, objective) < best.rank:
                best = Result((overrun, objective), self._best_of(state))
            strictness = next_strictness(strictness, breaks_limit=bool(standing))
            params = params._replace(overrun=strictness * self._params.overrun)
            self._sort_by_start(plan)
            if best.rank <= (0, bound):
                break
        assert best
        return Result(best.rank, Draft(*(np.asarray(part).tolist() for part in best.draft)))

    def _temperature(self, round_: Round, progress: float) -> float:
        """It falls evenly by factors, and to a tenth of that within the last twentieth."""
        cooled: float = self._cold * (self._hot / self._cold) ** round_.warmth_at(progress)
        return cooled if round_.last_warmth else cooled * min(1.0, 0.1 + 20 * (1 - progress))

    def _sort_by_start(self, plan: Plan) -> None:
        """That changes no times. It lets moves find their place in the list by the clock."""
        size, order = self._instance.size, np.asarray(plan.order)
        order = order[np.argsort(column(plan.timings, "start", size)[order], kind="stable")]
        plan.order[:] = order

    def _best_of(self, state: State) -> Draft:
        size = self._instance.size
        modes, starts = (column(state.best_choices, name, size) for name in ("mode", "not_before"))
        has_starts = self._params.waits and self._shop.grid == 1
        order: Array = np.array(state.best_order)
        resources: Array = np.array(state.best_resources)
        return Draft(order, modes, resources, (), starts if has_starts else ())

    def _aim_at(self, plan: Plan, state: State, level: float) -> None:
        """Each task may be as early as this level allows."""
        terms = self._terms
        with np.errstate(over="ignore", divide="ignore"):
            spare = np.maximum(level - terms["base"], 0) / np.maximum(terms["early_rate"], 1e-300)
            allowance = np.minimum(spare ** (1 / terms["early_power"]), NEVER // 2).astype(np.int64)
        soonest, at_end = terms["wanted"] - allowance, terms["is_wanted_at_end"]
        fill(plan.choices, "not_before", np.maximum(terms["earliest"], np.where(at_end, -NEVER, soonest)))
        fill(plan.choices, "end_not_before", np.maximum(-NEVER, np.where(at_end, soonest, -NEVER)))
        for name in ("best_overrun", "best_objective"):
            fill(state.status, name, [math.inf])
