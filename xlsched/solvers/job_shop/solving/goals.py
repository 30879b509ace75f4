"""Lowers the goals after the objective, one by one. None of them ever raises the objective, or a goal before it."""

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import Value
from xlsched.model.schedule import Solution, bounded
from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.exact import goals as exact_goals
from xlsched.solvers.job_shop.exact import model as exact
from xlsched.solvers.job_shop.objective.aims import PUTTING_OFF, Aim, aim_of
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search import general
from xlsched.solvers.job_shop.search.scheduler import lane_count
from xlsched.solvers.job_shop.solving.lane import rounds_from
from xlsched.solvers.job_shop.solving.report import schedule_of
from xlsched.solvers.job_shop.timetable.draft import Draft

LEAST_SHARE = 0.1
"""Of the time limit."""
VALUING, RETIMING = 2.5e-5, 1.5e-4
"""Seconds for each task that are needed after a search: without early costs, and with them."""
SETTING_UP = 3e-5
"""The same, before and after a round of the general search."""
SMALL, FOR_A_PROOF = 60, 0.3
"""Up to so many tasks CP-SAT goes first, for so many seconds at a time. It needs no compiling, and can prove."""
FIRST_ROUND = 5e-4
"""Seconds for each task. Each further round is twice as long."""
WORTHWHILE = 0.003
"""A goal is left once a round lowers it by less than this share."""


def time_to_search(valuer: Valuer, budget: Budget) -> float:
    """What remains, less what valuing and timing will need afterwards."""
    per_task = RETIMING if valuer.instance.has_early_costs else VALUING
    return budget.remaining - min(budget.remaining / 3, per_task * valuer.instance.size)


class FurtherGoals:
    """The searches for an objective know nothing of change-overs as one. That is lowered here, as the first goal."""

    def __init__(self, problem: JobShop, valuer: Valuer, budget: Budget, names: Sequence[str]) -> None:
        self._problem = problem
        self._valuer = valuer
        self._budget = budget
        self._names = [problem.objective, *names, *[PUTTING_OFF] * ("earliness" in names)]
        self._first = 0 if problem.objective == "change-overs" else 1
        self._rng = random.Random(budget.seed)
        self._proven: set[str] = set()

    def time_before(self) -> float:
        """What the search for the objective may take."""
        seconds = time_to_search(self._valuer, self._budget)
        has_goals = len(self._names) > self._first and self._can_pay(LEAST_SHARE * seconds)
        return seconds * (1 - LEAST_SHARE * has_goals)

    def _can_pay(self, seconds: float) -> bool:
        return seconds > 1.5 * SETTING_UP * self._valuer.instance.size

    def solution(self, plan: Plan, bound: Value) -> Solution:
        """`bound` is a level of the objective."""
        valuer, problem = self._valuer, self._problem
        with self._budget.limited(time_to_search(valuer, self._budget)):
            plan = self._pursued(plan)
        schedule = schedule_of(valuer.instance, plan)
        if problem.objective == "change-overs":
            value = problem.score(schedule)
            solution = bounded(schedule, value, value if problem.objective in self._proven else 0)
        else:
            solution = bounded(schedule, valuer.in_units(plan.level), valuer.in_units(bound))
        return replace(solution, proven_goals=frozenset(self._proven))

    def _pursued(self, plan: Plan) -> Plan:
        if len(self._names) == self._first or not self._can_pay(self._budget.remaining):
            return plan
        aims: list[Aim] = []
        for name in self._names:
            if len(aims) >= self._first and not self._can_pay(self._budget.remaining):
                break
            aims.append(aim_of(self._problem, self._valuer.instance, name))
            if len(aims) > self._first:
                # An earlier goal counts for more, so it gets more than its share.
                share = 1.0 if len(aims) == len(self._names) else 0.9 if len(aims) == 1 else 0.6
                with self._budget.limited(share * self._budget.remaining):
                    plan = self._lowered(aims, plan)
        return plan

    def _lowered(self, aims: Sequence[Aim], plan: Plan) -> Plan:
        """In the last of the aims."""
        instance = self._valuer.instance
        bound = aims[-1].bound(self._budget)
        best = Ranked(self._valuer, aims, plan, self._budget)
        is_small = instance.size <= SMALL
        # Where no goal gains by waiting, the earliest timing is the best.
        is_settled = instance.is_forced and all(aim.goal.is_regular for aim in aims)
        is_proven = best.value <= bound or is_settled or (is_small and self._proves(best))
        # Compiling is not worth it for what a small sheet has not asked for, and hardly minds.
        is_minor = is_small and self._problem.then is None and aims[-1].name == "total completion"
        if not (is_proven or is_minor) and general.suits(instance, best.plan):
            self._search(best, bound)
        if is_proven or best.value <= bound:
            self._proven.add(aims[-1].name)
        return best.plan

    def _proves(self, best: "Ranked") -> bool:
        instance, budget = self._valuer.instance, self._budget
        if not (
            instance.suits(exact.SUPPORT)
            and exact.is_within_reach(instance)
            and exact_goals.can_express(best.aims)
        ):
            return False
        cp_sat.load(budget)
        while not budget.spent():
            seconds = min(FOR_A_PROOF, budget.remaining)
            verdict = exact_goals.improve(self._valuer, best.aims, best.values, best.plan, budget, seconds)
            budget.charge(verdict.work)
            has_gained = verdict.draft is not None and best.gains_by(verdict.draft)
            if verdict.final or not has_gained:
                return verdict.bound == math.inf and best.has_taken_last
        return False

    def _search(self, best: "Ranked", bound: Value) -> None:
        budget, size = self._budget, self._valuer.instance.size
        if not self._can_pay(budget.remaining):
            return
        search = general.GeneralSearch(
            self._valuer.layout, [aim.goal for aim in best.aims], best.draft, budget
        )
        seconds = max(0.05, FIRST_ROUND * size)
        while best.value > bound and self._can_pay(budget.remaining):
            left = budget.remaining - SETTING_UP * size
            # A last round is not left too short to be of use.
            seconds = left if left < 3 * seconds else seconds
            starts = [best.draft] * lane_count(budget)
            results = rounds_from(starts, search, bound, seconds, self._rng.getrandbits(30), budget)
            budget.charge(seconds + SETTING_UP * size)
            if not best.gains_by(min(results, key=lambda result: result.rank).draft):
                return
            seconds *= 2


class Ranked:
    """The best plan so far, by the values of the aims in turn."""

    def __init__(self, valuer: Valuer, aims: Sequence[Aim], plan: Plan, budget: Budget) -> None:
        self._valuer = valuer
        self._budget = budget
        self.aims = aims
        self.plan = plan
        self.values = self._values_of(plan)
        self.has_taken_last = False
        """The last draft was as good as the best, or better."""

    @property
    def value(self) -> Value:
        return self.values[-1]

    @cached_property
    def draft(self) -> Draft:
        return self.plan.timed_draft

    def _values_of(self, plan: Plan) -> list[Value]:
        first, *rest = self.aims
        level = plan.level if first.is_objective else first.value(self._valuer, plan)
        return [level, *(aim.value(self._valuer, plan) for aim in rest)]

    def gains_by(self, draft: Draft) -> bool:
        """Takes it if it is no worse. Returns whether another round is worth its time."""
        before = self.value
        self.has_taken_last = False
        for plan in self._timings(draft):
            values = self._values_of(plan) if plan.level < math.inf else None
            if values is not None and values <= self.values:
                self.plan, self.values, self.has_taken_last = plan, values, True
                self.__dict__.pop("draft", None)
        return before - self.value > WORTHWHILE * abs(float(before))

    def _timings(self, draft: Draft) -> list[Plan]:
        """Work waits only where some goal gains by it. In a simple shop, the best waits for early costs are known."""
        valuer = self._valuer
        if all(aim.goal.is_regular for aim in self.aims):
            return [valuer.within(draft, valuer.hard)]
        plans = [valuer.within(draft, valuer.hard._replace(earliest=list(draft.starts)))]
        if valuer.instance.is_simple and valuer.instance.has_early_costs:
            with self._budget.overtime(0.15):
                plans.insert(0, valuer.retimed(valuer.plan(draft._replace(starts=())), self._budget))
        return plans
