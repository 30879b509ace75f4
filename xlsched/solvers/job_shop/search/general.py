"""The general search: annealing on timelines, for any goal, within the hard limits and the goals before it."""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.instance.records import FAR
from xlsched.solvers.job_shop.objective.goals import Goal
from xlsched.solvers.job_shop.objective.job_order import as_they_begin, job_order
from xlsched.solvers.job_shop.objective.valuation import Plan
from xlsched.solvers.job_shop.search import annealing
from xlsched.solvers.job_shop.search.construct.heaps import Entry, Heap
from xlsched.solvers.job_shop.search.costs import ROUNDING
from xlsched.solvers.job_shop.search.moves.jobs import ENTRY, MOST_JOBS
from xlsched.solvers.job_shop.search.pricing import OVERRUN, accounts_and_terms, price_of_delay
from xlsched.solvers.job_shop.search.recipes import recipe_for
from xlsched.solvers.job_shop.search.rounds import Result, Round, next_strictness
from xlsched.solvers.job_shop.search.state import Search, Status, Task
from xlsched.solvers.job_shop.timetable.conversion import bookings_of, draft_of
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.records import Booking, Timetable
from xlsched.solvers.job_shop.timetable.timing import Timer

SUPPORT = Support(Feature.FACTORY | Feature.STOCK, allows_same_order=True)

EFFORT_COST = 5e-8
"""Seconds of an ordinary core for one fit, in a shop of 500 tasks. In a larger one memory is slower."""
SLICES_TO_A_SWING = 6
ROUND_COST, STAGE_COST = 4e-4, 2e-4
"""In seconds: a round for each task squared; and for each task a stage, beside which setting it up hardly counts."""
COOLEST = 0.2
"""A goal that is small for its number of terms is sought at a lower temperature, but at least this share."""


def suits(instance: Instance, known: Plan) -> bool:
    """Work that is never done has no place on a timeline."""
    return instance.suits(SUPPORT) and max(known.ends) < FAR // 64


@dataclass
class Run:
    """One round's timetable and search, and the prices that it adjusts after each slice."""

    table: Timetable
    search: Search
    slices: int = 0
    strictness: float = 1.0
    change_price: float = 0.0

    @property
    def status(self) -> Array:
        return np.asarray(self.search.statuses)[0]


class GeneralSearch:
    """It lowers the last of the `goals`. The others stay as low as they are in the plan that a round starts from."""

    slice_length, fewest_slices = 0.005, 16
    """A slice is so many seconds at one temperature."""

    def __init__(self, layout: Layout, goals: Sequence[Goal], known: Draft, budget: Budget) -> None:
        instance = layout.instance
        self._layout = layout
        self._instance = instance
        self._goals = goals
        self._budget = budget
        self._is_regular = all(goal.is_regular for goal in goals)
        self._timer = Timer(instance, budget)
        self._lock = threading.Lock()
        self.recipe = recipe_for(instance, goals[-1])
        self._unit = price_of_delay(instance, goals[-1])
        self._effort_cost = EFFORT_COST * max(1.0, instance.size / 500) ** 0.35
        self.round_length = ROUND_COST * instance.size**2
        self.shortest_stage = 0.1 + STAGE_COST * instance.size
        self._known: tuple[Draft, Array] | None = None
        run = self._start_from(known, 0)
        sample = (instance.arrays, run.table, run.search, self.recipe.moves, 0.0, 0)
        self._anneal = compiled(annealing.anneal, budget, *sample)

    def improve(self, round_: Round) -> Result:
        run = self._start_from(round_.draft, round_.seed)
        effort = int(min(self.slice_length, round_.seconds / self.fewest_slices) / self._effort_cost)
        effort = max(effort, 5 * self._instance.size)
        for progress in round_.pace.slices(effort * self._effort_cost):
            self._run_slice(run, round_.warmth_at(progress), effort)
            self._adjust_prices(run)
            if self._is_enough(run, round_):
                break
        value = round_.bound if self._is_enough(run, round_) else run.status["best_value"]
        return Result((float(run.status["best_excess"]), float(value)), self._draft_of(run.search.best))

    def _is_enough(self, run: Run, round_: Round) -> bool:
        bound = float(round_.bound)
        return not run.status["best_excess"] and run.status["best_value"] <= bound + ROUNDING * abs(bound)

    def _run_slice(self, run: Run, warmth: float, effort: int) -> None:
        instance, recipe = self._instance, self.recipe
        swing = recipe.swing if run.slices // SLICES_TO_A_SWING % 2 else -recipe.swing
        crowding = self._crowding(run)
        moves = recipe.moves._replace(
            ripples=max(recipe.moves.ripples, recipe.crowded_ripples * crowding),
            aim=len(self._goals),
            typical_time=math.ceil(instance.typical_time),
            is_regular=self._is_regular,
            backward=recipe.moves.backward + swing,
        )
        run.status["change_price"] = run.change_price
        # A hard limit must outweigh the changes that it takes to keep it.
        overrun_price = OVERRUN / instance.typical_time * max(1.0, run.change_price)
        accounts = np.asarray(run.search.accounts)
        accounts[0]["price"] = run.strictness * overrun_price
        accounts[-1]["price"] = (1 + recipe.crowded_work * crowding) / instance.typical_time
        self._anneal(instance.arrays, run.table, run.search, moves, self._temperature(run, warmth), effort)
        run.slices += 1

    def _crowding(self, run: Run) -> float:
        """1 if nearly all orders are late, and 0 while most are on time."""
        late = float(run.status["costly"]) / max(1, len(self._goals[-1].terms))
        return min(1.0, max(0.0, 2.5 * (late - 0.4)))

    def _adjust_prices(self, run: Run) -> None:
        overrun = np.asarray(run.search.accounts)[0]["value"]
        run.strictness = next_strictness(run.strictness, breaks_limit=bool(overrun))

    def _temperature(self, run: Run, warmth: float) -> float:
        """It falls by even factors."""
        temperature: float = self.recipe.cold * (self.recipe.hot / self.recipe.cold) ** warmth
        aim = self._goals[-1]
        if aim.is_maximum or not aim.is_regular or not len(aim.terms):
            return temperature
        delays_per_term = max(0.0, float(run.status["best_value"])) / self._unit / len(aim.terms)
        return temperature * min(1.0, max(COOLEST, delays_per_term / 1.5))

    def _draft_of(self, bookings: Array) -> Draft:
        draft = draft_of(self._layout, bookings, self._budget)
        return draft if self._is_regular else draft._replace(starts=bookings["start"].tolist())

    def _start_from(self, draft: Draft, seed: int) -> Run:
        size = self._instance.size
        # The lanes share the timer and the layout, and mostly begin with the same plan.
        with self._lock:
            if self._known is None or self._known[0] is not draft:
                self._known = draft, bookings_of(self._layout, self._timer, draft)
            bookings = self._known[1]
            table = self._layout.empty_timetable()._replace(turns=_turns(self._instance, draft))
        np.asarray(table.bookings)[:size] = bookings
        accounts, terms = accounts_and_terms(self._instance, self._goals, self.recipe, table)
        members = np.lexsort((self._instance.depths, self._instance.jobs))
        chosen = np.zeros(size + ENTRY * MOST_JOBS, np.uint32)
        chosen[:size] = np.lexsort((np.argsort(draft.sequence), bookings["end"], bookings["start"]))
        search = Search(
            statuses=Status.table(1),
            accounts=accounts,
            terms=terms,
            tasks=_tasks(self._instance, terms, members, bookings["start"]),
            members=members.astype(np.uint32),
            queues=Heap.table(1),
            entries=Entry.table(size + 1),
            lifted=np.zeros(size, np.uint32),
            saved=Booking.table(size),
            chosen=chosen,
            costly=np.zeros(size, np.uint32),
            best=Booking.table(size),
            rng=np.array([seed % 2**32], np.int64),
        )
        return Run(table, search)


def _turns(instance: Instance, draft: Draft) -> Array:
    """By task: its row, or with Same order its job's place in the draft. Empty if any order will do."""
    if instance.problem.as_listed:
        return np.array(instance.owners, dtype=np.int64)
    if instance.problem.same_order:
        order = job_order(instance, draft) or as_they_begin(instance, draft)
        return np.argsort(order).astype(np.int64)[instance.jobs]
    return np.zeros(0, dtype=np.int64)


def _tasks(instance: Instance, terms: Array, members: Array, starts: Array) -> Array:
    jobs = np.array(instance.jobs)
    first_members = np.searchsorted(jobs[members], np.arange(jobs.max() + 2))
    first_terms = np.searchsorted(terms["task"], np.arange(instance.size + 1))
    pins = np.full(instance.size, FAR)
    pins[list(instance.pins)] = list(instance.pins.values())
    return Task.table(
        instance.size,
        first_term=first_terms[:-1],
        stop_term=first_terms[1:],
        first_member=first_members[jobs],
        stop_member=first_members[jobs + 1],
        place=np.argsort(members),
        release=instance.releases,
        latest=pins,
        is_fixed=(pins == starts) | np.asarray(instance.arrays.tasks)["is_running"],
    )
