"""The general search: annealing on timelines, for any goal, within the hard limits and the goals before it."""

import math
import threading
from collections.abc import Sequence

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.objective.goals import Goal
from xlsched.solvers.job_shop.objective.valuation import Plan
from xlsched.solvers.job_shop.search import annealing
from xlsched.solvers.job_shop.search.construct.heaps import Entry, Heap
from xlsched.solvers.job_shop.search.costs import ROUNDING
from xlsched.solvers.job_shop.search.moves.jobs import ENTRY, MOST_JOBS
from xlsched.solvers.job_shop.search.pricing import accounts_and_terms, price_of_delay
from xlsched.solvers.job_shop.search.recipes import recipe_for
from xlsched.solvers.job_shop.search.rounds import Result, Round, next_strictness
from xlsched.solvers.job_shop.search.state import Search, Status, Task
from xlsched.solvers.job_shop.timetable.decode import Decoder, Draft
from xlsched.solvers.job_shop.timetable.drafts import bookings_of, draft_of
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.records import FAR, Booking, Timetable

SUPPORT = Support(
    Feature.SIMPLE & ~Feature.ROW_ORDER
    | Feature.CALENDARS
    | Feature.HELPERS
    | Feature.OVENS
    | Feature.OVERLAPS
    | Feature.RESUMING
)

EFFORT_COST = 5e-8
"""Seconds of an ordinary core for one fit, in a shop of 500 tasks. In a larger one memory is slower."""
SLICE = 0.005
"""Seconds at one temperature."""
SLICES_TO_A_SWING = 6
ROUND_COST, STAGE_COST = 4e-4, 2e-4
"""In seconds: a round for each task squared; and for each task a stage, beside which setting it up hardly counts."""
COOLEST = 0.2
"""A goal that is small for its number of terms is sought at a lower temperature, but at least this share."""


def suits(instance: Instance, known: Plan) -> bool:
    """Work that is never done has no place on a timeline."""
    return instance.suits(SUPPORT) and max(known.ends) < FAR // 64


class GeneralSearch:
    """It lowers the last of the `goals`. The others stay as low as they are in the plan that a round starts from."""

    def __init__(self, layout: Layout, goals: Sequence[Goal], known: Draft, budget: Budget) -> None:
        instance = layout.instance
        self._layout = layout
        self._instance = instance
        self._goals = goals
        self._decoder = Decoder(instance, budget)
        self._lock = threading.Lock()
        self.recipe = recipe_for(instance, goals[-1])
        self._unit = price_of_delay(instance, goals[-1])
        self._effort_cost = EFFORT_COST * max(1.0, instance.size / 500) ** 0.35
        self.round_length = ROUND_COST * instance.size**2
        self.shortest_stage = 0.1 + STAGE_COST * instance.size
        self._known: tuple[Draft, Array] | None = None
        sample = (instance.arrays, *self._start_from(known, 0), self.recipe.moves, 0.0, 0)
        self._anneal = compiled(annealing.anneal, budget, *sample)

    def improve(self, round_: Round) -> Result:
        table, search = self._start_from(round_.draft, round_.seed)
        status, hard_limits = np.asarray(search.statuses)[0], np.asarray(search.accounts)[0]
        moves = self.recipe.moves._replace(
            aim=len(self._goals), typical_time=math.ceil(self._instance.typical_time)
        )
        effort = max(int(min(SLICE, round_.seconds / 16) / self._effort_cost), 5 * self._instance.size)
        overrun_price, strictness = float(hard_limits["price"]), 1.0
        enough = float(round_.bound) + ROUNDING * abs(float(round_.bound))
        slices, progress = 0, 0.0
        while not slices or (progress < 1 and (status["best_excess"] or not status["best_value"] <= enough)):
            swing = self.recipe.swing if slices // SLICES_TO_A_SWING % 2 else -self.recipe.swing
            temperature = self._temperature(round_.warmth_at(progress), float(status["best_value"]))
            swung = moves._replace(backward=moves.backward + swing)
            self._anneal(self._instance.arrays, table, search, swung, temperature, effort)
            strictness = next_strictness(strictness, breaks_limit=bool(hard_limits["value"]))
            hard_limits["price"] = strictness * overrun_price
            slices += 1
            progress = round_.progress(slices * effort * self._effort_cost)
        value = float(round_.bound) if status["best_value"] <= enough else float(status["best_value"])
        return Result((float(status["best_excess"]), value), self._draft_of(search.best))

    def _temperature(self, warmth: float, best_value: float) -> float:
        """It falls by even factors."""
        temperature: float = self.recipe.cold * (self.recipe.hot / self.recipe.cold) ** warmth
        aim = self._goals[-1]
        if aim.is_maximum or not aim.is_regular or not len(aim.terms):
            return temperature
        delays_per_term = max(0.0, best_value) / self._unit / len(aim.terms)
        return temperature * min(1.0, max(COOLEST, delays_per_term / 1.5))

    def _draft_of(self, bookings: Array) -> Draft:
        draft = draft_of(self._layout, bookings)
        if all(goal.is_regular for goal in self._goals):
            return draft
        return draft._replace(starts=bookings["start"].tolist())

    def _start_from(self, draft: Draft, seed: int) -> tuple[Timetable, Search]:
        size = self._instance.size
        # The lanes share the decoder and the layout, and mostly begin with the same plan.
        with self._lock:
            if self._known is None or self._known[0] is not draft:
                self._known = draft, bookings_of(self._layout, self._decoder, draft)
            bookings = self._known[1]
            table = self._layout.empty_timetable()
        np.asarray(table.bookings)[:size] = bookings
        accounts, terms = accounts_and_terms(self._instance, self._goals, self.recipe, table)
        members = np.lexsort((self._instance.depths, self._instance.jobs))
        chosen = np.zeros(size + ENTRY * MOST_JOBS, np.uint32)
        chosen[:size] = np.lexsort((bookings["end"], bookings["start"]))
        return table, Search(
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
