"""The exact value of a draft, and the timing that reaches it."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.allocation import by_urgency
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.graph import Limits
from xlsched.solvers.job_shop.objective.job_order import job_order
from xlsched.solvers.job_shop.objective.least_penalty import least_penalty_starts, timing_limits
from xlsched.solvers.job_shop.objective.levels import Levels
from xlsched.solvers.job_shop.objective.paths import evaluate
from xlsched.solvers.job_shop.objective.plain_shop import ChosenShop, PlainShop, levels_of, relaxation
from xlsched.solvers.job_shop.objective.scores import level_of
from xlsched.solvers.job_shop.objective.targets import Targets
from xlsched.solvers.job_shop.objective.windows import Windows, hard_windows, windows_of
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.staffed import without_crew
from xlsched.solvers.job_shop.timetable.timing import Timer

HALVINGS = 12
"""Of the range in which a factory's largest penalty lies, before it is narrowed level by level."""


class Plan(NamedTuple):
    """`level` is the objective: as `Levels` counts it if it is a maximum, else in the user's units.

    It is infinite if the plan breaks a hard limit; `overruns` then says by task how far, in grid steps.
    Times lie on the grid of `limits`.
    """

    level: Value
    draft: Draft
    starts: Sequence[int]
    ends: Sequence[int]
    limits: Limits
    overruns: Mapping[int, int]

    @property
    def rank(self) -> tuple[Value, float]:
        return self.level, sum(self.overruns.values()) / self.limits.grid

    @property
    def timed_draft(self) -> Draft:
        """With its starts, in whole ticks."""
        return self.draft._replace(starts=[math.floor(self.limits.in_ticks(start)) for start in self.starts])


class Valuer:
    """Values the drafts of one instance, in one thread."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self.instance, self.timer = instance, Timer(instance, budget)
        self._budget = budget

    @cached_property
    def allocated(self) -> "Valuer":
        """For the same shop, in which each piece goes to the most urgent need. The two can time each other's drafts."""
        instance = self.instance
        if not instance.has(Feature.STOCK):
            return self
        return Valuer(Instance(instance.problem, by_urgency(instance.stock)), self._budget)

    @cached_property
    def relaxed(self) -> PlainShop:
        return relaxation(self.instance)

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.instance)

    @cached_property
    def unstaffed(self) -> list[int]:
        """The tasks that no crew can do."""
        return without_crew(self.layout) if self.instance.has(Feature.HELPERS) else []

    @cached_property
    def _marks(self) -> Levels:
        return levels_of(Targets.of_marks_alone(self.instance))

    @cached_property
    def hard(self) -> Windows:
        return hard_windows(self.instance)

    def windows(self, level: Value, *, below: bool = False) -> Windows:
        """Of an objective that is a maximum."""
        return windows_of(self._marks, level, below=below)

    def in_units(self, level: Value) -> Value:
        return self.instance.problem.in_units(int(level)) if self.instance.problem.score_is_time else level

    def shop_of(self, draft: Draft) -> PlainShop:
        """Of a simple instance: the shop in which the draft's machines are the only choice."""
        return self.relaxed if self.instance.is_textbook else ChosenShop(self.timer.of_lists, draft)

    def plan(self, draft: Draft, budget: Budget | None = None) -> Plan:
        """The draft's value. Only with a budget is work put off to spare early costs."""
        instance = self.instance
        if not instance.is_simple:
            return self._in_factory(draft)
        shop = self.shop_of(draft)
        level = math.inf if instance.is_sum else evaluate(shop, draft.sequence).level
        limits = timing_limits(shop, level)
        starts = shop.timed(draft.sequence, limits).starts
        excess = (start - latest for start, latest in zip(starts, limits.latest))
        overruns = {task: over for task, over in enumerate(excess) if over > 0}
        if instance.gains_by_waiting and draft.starts and not overruns:
            starts = [start * limits.grid for start in draft.starts]
        ends = _ends(starts, limits)
        if instance.is_sum and not overruns:
            level = level_of(instance, starts, ends, limits.grid)
        plan = Plan(level if self._keeps_order(draft) else math.inf, draft, starts, ends, limits, overruns)
        return self.retimed(plan, budget) if budget and instance.gains_by_waiting else plan

    def retimed(self, plan: Plan, budget: Budget) -> Plan:
        """Of a simple shop: the same orders with the least total penalty that does not worsen the objective."""
        instance, limits = self.instance, plan.limits
        if not (instance.has_early_costs and instance.is_simple) or plan.level == math.inf:
            return plan
        shop = self.shop_of(plan.draft)
        if instance.is_sum and not instance.gains_by_waiting:
            latest = [
                hard if on_time is None else min(hard, max(start, on_time * limits.grid))
                for hard, on_time, start in zip(limits.latest, shop.targets.by_due, plan.starts)
            ]
            limits = limits._replace(latest=latest)
        starts, _ = least_penalty_starts(shop, plan.draft.sequence, limits, budget, plan.starts)
        retimed = plan._replace(starts=starts, ends=_ends(starts, limits))
        if not instance.gains_by_waiting:
            return retimed
        level = level_of(instance, starts, retimed.ends, limits.grid)
        return retimed._replace(level=level) if level <= plan.level else plan

    def within(self, draft: Draft, windows: Windows) -> Plan:
        """The earliest timing in whole ticks. Its level is infinite if it does not keep the windows."""
        timetable = self.timer.timed(draft, windows.earliest, windows.earliest_ends)
        starts, ends = timetable.starts, timetable.ends
        overruns = windows.overruns(starts, ends)
        level = math.inf if overruns else level_of(self.instance, starts, ends)
        draft = draft._replace(loads=timetable.leaders) if self.instance.problem.has_ovens else draft
        return Plan(
            level if self._keeps_order(draft) else math.inf, draft, starts, ends, Limits((), (), ()), overruns
        )

    def _keeps_order(self, draft: Draft) -> bool:
        """A draft that breaks Same order gets an infinite level, so that no search need know of that rule."""
        return not self.instance.problem.same_order or job_order(self.instance, draft) is not None

    def _in_factory(self, draft: Draft) -> Plan:
        plan = self.within(
            draft, self.hard._replace(earliest=list(draft.starts)) if draft.starts else self.hard
        )
        if self.instance.problem.objective != "max penalty" or not self.instance.has_early_costs:
            return plan
        low, halvings = self._marks.floor, HALVINGS
        while low < plan.level < math.inf:
            aim = self._marks.between(low, plan.level, 0.5) if halvings else plan.level
            trial = self.within(draft._replace(starts=()), self.windows(aim, below=not halvings))
            if trial.level < plan.level:
                plan = trial
            elif halvings:
                low = aim if aim < plan.level else low
            else:
                break
            halvings = max(0, halvings - 1)
        return plan


def _ends(starts: Sequence[int], limits: Limits) -> list[int]:
    return [start + time for start, time in zip(starts, limits.times)]
