"""Plans one case: the best plan, then the one with the fewest changes, then the quotes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.messages import counted
from xlsched.model.numbers import Value, show
from xlsched.model.replanning.changes import count_changes
from xlsched.model.replanning.review import Changes, Compromise, Quote
from xlsched.model.schedule import Remark, Schedule, Solution, bounded
from xlsched.replanning import shops
from xlsched.replanning.case import Case
from xlsched.replanning.comparing import THAWED, changes_of
from xlsched.replanning.matching import translated, with_same_starts
from xlsched.replanning.quotes import Quoting
from xlsched.solvers.job_shop.solving import replan

NOTHING_LEFT = Solution("optimal", None, 0, 0)
FOR_STEADYING, FOR_QUOTES = 0.7, 1.2
"""Their time, as multiples of the search's."""
FINISHING, BEFORE_STEADYING = 8e-5, 4e-5
"""Seconds for each operation: to check and compare the plan; and to value the plans that steadying starts from."""


class Planner:
    """`solution` is of `core`, the shop without the orders that ask for a quote, until those are answered."""

    def __init__(self, case: Case, budget: Budget) -> None:
        self.case, self._budget = case, budget
        self.core, self._origins = self._without_quotes()
        self.solution = Solution("error") if self.core.size else NOTHING_LEFT
        self.best: Value | None = None
        self._calmer: Compromise | None = None
        self.quotes: Sequence[Quote] = ()
        weights = (
            1.0,
            FOR_STEADYING * bool(case.old.operations),
            FOR_QUOTES * (self.core.size < case.shop.size),
        )
        # Keeping the pins has taken its time, and checking and comparing will.
        left = max(0.0, budget.remaining - FINISHING * case.shop.size) / (budget.seconds or 1)
        seconds = min(1.0, left) * case.sheet.time_limit / sum(weights)
        self.for_search, self._for_steadying, self._for_quotes = (seconds * weight for weight in weights)
        moved = min(self.for_search, BEFORE_STEADYING * len(case.old.operations))
        self.for_search -= moved
        self._for_steadying += moved

    def _without_quotes(self) -> tuple[JobShop, list[int]]:
        shop, asking = self.case.shop, set(self.case.asking)
        origins = [index for index, job in enumerate(shop.jobs) if job not in asking]
        return (shops.only(shop, origins) if asking else shop), origins

    @cached_property
    def _replanner(self) -> replan.Replanner:
        return replan.Replanner(self.core, self._budget)

    def _in_core(self, schedule: Schedule) -> Schedule:
        return schedule if self.core is self.case.shop else translated(schedule, self.case.shop, self.core)

    @property
    def objective(self) -> Value | None:
        assert not isinstance(self.solution.objective, tuple)
        return self.solution.objective

    def search(self, seconds: float, start: Schedule | None = None, warmth: float = 1.0) -> None:
        """From a plan for the core, or else from the previous one. Only a better result is kept."""
        if self.solution.status in ("optimal", "infeasible"):
            return
        # Few changes come before the further goals, so those matter only where there is new work to place.
        has_new_work = len(set(self.case.old.operations)) < self.core.size
        then = self.core.further_goals if has_new_work and self.solution.schedule is None else ()
        with self._budget.limited(seconds):
            start = start or replan.with_new_work(self._replanner, self._in_core(self.case.outline))
            found = replan.solve_from(self._replanner, start, warmth, then)
        if self.solution.schedule is None and found.schedule is None and self.case.thawed:
            self._thaw(seconds)
        elif self.solution.schedule is None:
            remarks = [
                each if each.operation is None else replace(each, operation=self._origins[each.operation])
                for each in found.remarks
            ]
            self.solution = replace(found, remarks=remarks)
        elif found.schedule:
            bounds = [bound for bound in (self.solution.bound, found.bound) if bound is not None]
            self.solution = replace(self.solution, bound=max(bounds, default=None))
            self.offer(found.schedule)

    def _thaw(self, seconds: float) -> None:
        """Hard limits beat frozen work."""
        case = self.case
        case.replace_operations(case.thawed)
        reason = "no plan was found that then keeps the hard limits"
        case.unfrozen, case.thawed = {**case.unfrozen, **dict.fromkeys(case.thawed, reason)}, {}
        self.core, self._origins = self._without_quotes()
        del self._replanner
        with self._budget.overtime(max(0.0, seconds - self._budget.remaining)):
            self.search(seconds)

    def offer(self, schedule: Schedule) -> bool:
        """Of a feasible plan for the core: whether it is better, and so was taken."""
        assert self.solution.schedule or self.solution.status == "error"
        is_better = self.objective is None or self.core.score(schedule) < self.objective
        self.take(self.core, schedule if is_better or not self.solution.schedule else self.solution.schedule)
        return is_better

    def take(self, shop: JobShop, schedule: Schedule) -> None:
        remarks = [each for each in self.solution.remarks if self.solution.schedule]
        taken = bounded(schedule, shop.score(schedule), self.solution.bound)
        self.solution = replace(taken, bounds=self.solution.bounds, remarks=[*remarks, *taken.remarks])

    def steady(self, like: Schedule | None = None) -> None:
        """A plan that it should be `like` is taken as it is, if it is within the tolerance."""
        case, best = self.case, self.solution.schedule
        if best is None or self.objective is None or not case.old.operations:
            return
        limit_for, self.best = case.agenda.tolerance.above, self.objective
        if like and self.core.score(like) <= limit_for(self.objective):
            self.take(self.core, like)
            return
        with self._budget.limited(self._for_steadying):
            old, outline = self._in_core(case.old), self._in_core(case.outline)
            schedule, self.best, self._calmer = replan.steadied(
                self._replanner, old, outline, best, limit_for
            )
        self.take(self.core, schedule)
        same = self._unchanged(old)
        if same and self.core.score(same) <= limit_for(self.best):
            is_gain = self.core.score(schedule) < self.core.score(same) and not count_changes(
                self.core, old, schedule
            )
            self.take(self.core, schedule if is_gain else same)
            self.best = min(self.best, self.core.score(same))

    def _unchanged(self, old: Schedule) -> Schedule | None:
        """The previous plan to the minute, which a list of its steps does not always give back."""
        operations = self.core.operations
        starts = [
            0 if operations[index].is_underway else start for index, start in zip(old.operations, old.starts)
        ]
        if starts != sorted(starts):
            return None
        loads = {
            (machine, batch, start)
            for machine, batch, start in zip(old.machines or (), old.batches or (), starts)
            if batch
        }
        numbers = {load: number for number, load in enumerate(sorted(loads, key=lambda load: load[::-1]), 1)}
        plan = replace(
            old,
            starts=starts,
            batches=[numbers.get(load, 0) for load in zip(old.machines or (), old.batches or (), starts)],
            quantities=old.quantities if any(own.pieces > 1 for own in operations) else None,
            operators=old.operators if any(old.operators or ()) else None,
            tools=old.tools if any(old.tools or ()) else None,
        )
        return with_same_starts(self.core, plan)

    def answer_quotes(self) -> None:
        case, budget, base = self.case, self._budget, self.solution.schedule
        if self.core.size == case.shop.size or (self.core.size and base is None):
            return
        quoting = Quoting(case, self.core, base, budget)
        with budget.limited(self._for_quotes), budget.overtime(0.5):
            with budget.limited(0.75 * budget.remaining):
                quoting.answer_all()
            if quoting.failure:
                self.solution = quoting.failure
                return
            schedule = self._polished(quoting)
        # More work never costs less, unless it spares a change-over.
        bounds = [
            replan.quick_bound(case.shop, budget),
            None if case.shop.change_overs or not base else self.solution.bound,
        ]
        self.solution = replace(
            self.solution, bound=max(each for each in bounds if each is not None), bounds={}
        )
        self.quotes, self.best = quoting.quotes, None
        self.take(case.shop, schedule)

    def _polished(self, quoting: Quoting) -> Schedule:
        """With the promises kept: the cheapest plan, or the one with the fewest changes."""
        (shop, schedule), case = quoting.current, self.case
        if self._budget.cancel.is_set():
            return schedule
        replanner = replan.Replanner(shop, self._budget)
        if case.old.operations:

            def limit_for(best: Value) -> Value:
                return min(quoting.limit, case.agenda.tolerance.above(best))

            return replan.steadied(replanner, case.old, case.outline, schedule, limit_for).schedule
        found = replan.solve_from(replanner, schedule, warmth=replan.NEARBY).schedule
        return found if found and shop.score(found) <= shop.score(schedule) else schedule

    def changes(self) -> Changes | None:
        case, schedule = self.case, self.solution.schedule
        if not (case.previous and schedule):
            return None
        found = changes_of(case, schedule)._replace(
            best=self.best, tolerance=case.agenda.tolerance, calmer=self._calmer, frozen=len(case.thawed)
        )
        if thawed := [step for step in found.steps if (step.note or "").startswith(THAWED)]:
            first = f"Job {thawed[0].job} step {show(thawed[0].step)}: {thawed[0].note}"
            text = f"{counted(len(thawed), 'step')} could not stay frozen. {first}"
            case.say(
                Remark("warning", text, "The changes sheet has each with its reason.", None, "Frozen for")
            )
        return found
