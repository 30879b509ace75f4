"""The general search: annealing on timelines, for any goal, within the hard limits and the goals before it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.records import ALWAYS
from xlsched.solvers.job_shop.objective.goals import LATE, Goal, Term, hard_limits
from xlsched.solvers.job_shop.search import annealing
from xlsched.solvers.job_shop.search.construct.heaps import Entry, Heap
from xlsched.solvers.job_shop.search.rounds import Result, Round
from xlsched.solvers.job_shop.search.state import Account, Recipe, Search, Status, Task
from xlsched.solvers.job_shop.timetable.decode import Decoder, Draft
from xlsched.solvers.job_shop.timetable.drafts import bookings_of, draft_of
from xlsched.solvers.job_shop.timetable.hours import work_by
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.records import FAR, Booking, Timetable
from xlsched.solvers.records import on_demand

EFFORT_COST = 3e-8
SLICE = 0.004


class Cooling(NamedTuple):
    hot: float = 4.0
    cold: float = 0.2
    work: float = 0.3
    change_over: float = 0.3
    smooth: float = 0.5
    margin: float = 1.0
    exact: float = 0.0
    completion: float = 0.0


class General:
    shortest_stage = math.inf
    round_length = 1e9

    def __init__(self, instance: Instance, goals: Sequence[Goal], known: Draft, budget: Budget, recipe=Recipe(), cooling=Cooling()) -> None:
        self._instance, self._budget = instance, budget
        self._layout = Layout(instance)
        self.recipe = recipe._replace(aim=len(goals), typical_time=math.ceil(instance.typical_time))
        self.cooling = cooling
        self._goals = [hard_limits(instance), *goals]
        self._anneal = compiled(annealing.anneal, budget, instance.arrays, *self._start_from(known, 0), self.recipe, 0.0, 0)

    def _price_of_delay(self, goal: Goal) -> float:
        typical, terms = self._instance.typical_time, goal.terms
        worth = terms["rate"] * ((4 * typical) ** terms["power"] - (3 * typical) ** terms["power"]) + terms["fee"] / 3
        return (float(worth.mean()) if len(worth) else goal.change_over_rate * typical) or 1.0

    def _accounts(self, table: Timetable) -> tuple[Array, Array]:
        c, aim, typical = self.cooling, self._goals[-1], self._instance.typical_time
        unit = self._price_of_delay(aim)
        goals = list(self._goals)
        prices = [20 / self._price_of_delay(each) for each in goals[:-1]] + [1 / unit]
        margins = [0.0] * len(goals)
        hours = np.bincount(table.crews["attended_hours"][table.bookings["crew"][:-2]]).argmax()
        if aim.is_maximum:
            margins[-1], prices[-1] = 1e-6 * unit, c.exact / unit
            goals.append(aim), prices.append(1 / unit), margins.append(c.margin * unit)
        elif hours != ALWAYS and table.hours[hours]["period_work"]:
            own, lists = table.hours[hours], on_demand(table)
            terms = aim.terms.copy()
            terms["hours"], terms["mark"] = hours, [work_by(lists, int(hours), mark) for mark in terms["mark"].tolist()]
            terms["rate"] *= (own["period"] / own["period_work"]) ** terms["power"]
            prices[-1] *= 1 - c.smooth
            goals.append(Goal(terms)), prices.append(c.smooth / unit), margins.append(0)
        goals.append(Goal(Term.table(0), work_rate=c.work, change_over_rate=c.change_over)), prices.append(1 / typical), margins.append(0)
        terms = Term.joined([goal.terms for goal in goals])
        terms["goal"] = np.repeat(np.arange(len(goals)), [len(goal.terms) for goal in goals])
        accounts = Account.table(len(goals), price=prices, margin=margins, **{name: [getattr(goal, name) for goal in goals] for name in ("is_maximum", "change_over_rate", "work_rate")})
        return accounts, terms[np.argsort(terms["task"], kind="stable")]

    def _start_from(self, draft: Draft, seed: int) -> tuple[Timetable, Search]:
        instance, size = self._instance, self._instance.size
        bookings = bookings_of(self._layout, Decoder(instance, self._budget), draft)
        table = self._layout.empty_timetable()
        table.bookings[:size] = bookings
        accounts, terms = self._accounts(table)
        members = np.lexsort((instance.depths, instance.jobs))
        jobs = np.array(instance.jobs)
        edges = np.searchsorted(jobs[members], np.arange(jobs.max() + 2))
        marks = np.searchsorted(terms["task"], np.arange(size + 1))
        latest = np.array([instance.pins.get(task, FAR) for task in range(size)])
        tasks = Task.table(size, first_term=marks[:-1], stop_term=marks[1:], first_member=edges[jobs], stop_member=edges[jobs + 1], place=np.argsort(members), release=instance.releases, latest=latest, is_fixed=(latest == bookings["start"]) | instance.arrays.tasks["is_running"])
        chosen = np.zeros(size + 64, np.uint32)
        chosen[:size] = np.lexsort((bookings["end"], bookings["start"]))
        return table, Search(Status.table(1), accounts, terms, tasks, members.astype(np.uint32), Heap.table(1), Entry.table(size + 1), np.zeros(size, np.uint32), Booking.table(size), chosen, np.zeros(size, np.uint32), Booking.table(size), np.array([seed % 2**32]))

    def improve(self, round_: Round) -> Result:
        table, search = self._start_from(round_.draft, round_.seed)
        status, c = search.statuses[0], self.cooling
        effort = max(int(min(SLICE, round_.seconds / 16) / EFFORT_COST), 10 * self._instance.size)
        work, progress = 0.0, 0.0
        self.trace = []
        while True:
            temperature = c.cold * (c.hot / c.cold) ** round_.warmth_at(progress)
            self._anneal(self._instance.arrays, table, search, self.recipe, temperature, effort)
            work += effort * EFFORT_COST
            progress = round_.progress(work)
            self.trace.append((search.accounts[self.recipe.aim]["value"], status["best_value"]))
            if progress >= 1 or (status["best_excess"], status["best_value"]) <= (0, round_.bound):
                break
        self.stats = int(status["moves"]), int(status["accepted"]), work
        return Result((float(status["best_excess"]), float(status["best_value"])), draft_of(self._layout, search.best))
