"""When an order can be promised: the earliest end that keeps the others on time, and their cost within the tolerance."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.job_shop import COMPLETIONS, JobShop, Mark, Operation
from xlsched.model.measures import late_jobs
from xlsched.model.messages import listing
from xlsched.model.numbers import Exact, Value
from xlsched.model.replanning.changes import first_rows
from xlsched.model.replanning.review import OrderMove, Quote
from xlsched.model.schedule import Remark, Schedule, Solution
from xlsched.replanning import shops
from xlsched.replanning.case import Case
from xlsched.replanning.comparing import endings, finishes, order_moves
from xlsched.replanning.matching import translated
from xlsched.solvers.job_shop.solving import replan

TRIALS = 8
"""Of dates for one order, among which its time is shared."""


class Promised(NamedTuple):
    """A plan for `shop`, in which the promises and the due dates that were met are hard deadlines."""

    shop: JobShop
    schedule: Schedule


class Quoting:
    """`base` is a plan for `core`, the shop without the orders that ask. It is None if there are no others."""

    def __init__(self, case: Case, core: JobShop, base: Schedule | None, budget: Budget) -> None:
        self._case, self._budget = case, budget
        self._asking = case.asking
        self.limit: Value = case.agenda.tolerance.above(core.score(base)) if base else math.inf
        self._deadlines = _met_dues(core, base) if base else {}
        self.current = Promised(core, base or Schedule((), (), (), machines=()))
        self.quotes: list[Quote] = []
        self.failure: Solution | None = None

    def answer_all(self) -> None:
        for turn, job in enumerate(self._asking):
            if self._budget.cancel.is_set():
                self._append(self._asking[turn:])
                return
            with self._budget.limited(self._budget.remaining / (len(self._asking) - turn)):
                self._answer(job, self._asking[turn + 1 :])
            if self.failure:
                return

    def _append(self, jobs: Sequence[str]) -> None:
        """Once the user has stopped the run, these orders go behind the others, and get no date."""
        shop = self._shop_without(())
        start = translated(self.current.schedule, self.current.shop, shop)
        plan = replan.followed(shop, start, self._budget)
        if plan is None:
            shop, plan = self._at_any_cost(jobs[0], (), start)
        if plan:
            self.current = Promised(shop, plan)
            text = f"The run was stopped before there was a quote for {listing(jobs)}."
            self._case.say(Remark("warning", text, "Do not promise the plan's dates for these."))

    def _answer(self, job: str, later: Sequence[str]) -> None:
        shop, budget = self._shop_without(later), self._budget
        start = translated(self.current.schedule, self.current.shop, shop)
        with budget.limited(budget.remaining / TRIALS):
            first = _going_first(shop, job, budget)
        with budget.limited(budget.remaining / 2):
            best = replan.adjusted(shop, start, self.limit, budget)
        if best is None:
            shop, best = self._at_any_cost(job, later, start)
        if best is None:
            return
        soonest = finishes(*first)[job] if first else finishes(shop, best)[job]
        best = self._earliest(shop, job, best, math.ceil(soonest))
        end = math.ceil(finishes(shop, best)[job])
        delayed = self._delayed(job, later, Promised(shop, best) if end <= soonest or not first else first)
        self.quotes.append(Quote(job, end, min(soonest, end), delayed))
        self._deadlines |= {
            (own.job, own.own_step): end for own in shop.operations if own.job == job and own.ends_job
        }
        self.current = Promised(self._shop_without(later), best)

    def _earliest(self, shop: JobShop, job: str, best: Schedule, low: int) -> Schedule:
        """By halving, after a try at the very soonest."""
        budget, aim, trials = self._budget, low, 0
        while low < (high := math.ceil(finishes(shop, best)[job])) and not budget.spent():
            with budget.limited(budget.remaining / max(3, TRIALS - trials)):
                found = replan.adjusted(_due_by(shop, job, min(aim, high - 1)), best, self.limit, budget)
            budget.charge(0.01)
            best, low, trials = found or best, low if found else min(aim, high - 1) + 1, trials + 1
            aim = (low + math.ceil(finishes(shop, best)[job])) // 2
        return best

    def _at_any_cost(
        self, job: str, later: Sequence[str], start: Schedule
    ) -> tuple[JobShop, Schedule | None]:
        """The order's fixed start, its hard deadline or its place in the listed order beats the others' due dates."""
        self._deadlines = {key: end for key, end in self._deadlines.items() if key[0] in self._asking}
        shop = self._shop_without(later)
        solution = replan.solve_from(replan.Replanner(shop, self._budget), start)
        if solution.schedule is None:
            self.failure = replace(
                solution, remarks=[replace(each, operation=None) for each in solution.remarks]
            )
            return shop, None
        self.limit = max(self.limit, shop.score(solution.schedule))
        text = (
            f"No plan was found that fits job {job} in and keeps the others on time and within the Tolerance."
        )
        remedy = "Its date accepts that some become late, or cost more."
        self._case.say(Remark("warning", text, remedy, self._case.shop.jobs.index(job), "Due"))
        return shop, solution.schedule

    def _shop_without(self, later: Sequence[str]) -> JobShop:
        """Its objective is the cost of the orders that do not ask."""
        whole = self._case.shop
        shop = shops.only(whole, (index for index, job in enumerate(whole.jobs) if job not in later))
        if shop.objective in COMPLETIONS:
            shop = shop.with_completion_as_tardiness()
            asking = {
                index: own._replace(due=None)
                for index, own in enumerate(shop.operations)
                if own.job in self._asking
            }
            shop = shops.with_operations(shop, asking)
        operations = [
            _with_deadline(own, self._deadlines.get((own.job, own.own_step))) for own in shop.operations
        ]
        if shop.objective != "makespan":
            return replace(
                shop,
                operations=[
                    own._replace(base_cost=0) if own.job in self._asking else own for own in operations
                ],
            )
        operations = [
            own._replace(due=Mark(0) if own.ends_job and own.job not in self._asking else None)
            for own in operations
        ]
        return replace(shop, objective="max lateness", operations=operations)

    def _delayed(self, job: str, later: Sequence[str], first: Promised) -> list[OrderMove]:
        """If the order is done as in `first`, and the others only give way."""
        whole, sheet = self._case.shop, self._case.sheet
        shop = shops.only(whole, (index for index, name in enumerate(whole.jobs) if name not in later))
        ahead = translated(first.schedule, first.shop, shop)
        others = translated(self.current.schedule, self.current.shop, shop)
        plan: Schedule | None = ahead
        if first.shop.size < shop.size:
            changed = {index: own._replace(deadline=None) for index, own in enumerate(shop.operations)}
            for index, row in first_rows(ahead).items():
                if shop.jobs[index] == job:
                    changed[index] = changed[index]._replace(fixed_start=math.ceil(ahead.starts[row]))
            plan = replan.followed(
                replace(shops.with_operations(shop, changed), as_listed=False, same_order=False),
                replan.woven(ahead, others),
                self._budget,
            )
        if plan is None or not others.operations:
            return []
        moves = order_moves(endings(sheet, shop, others), endings(sheet, shop, plan))
        return [move for move in moves if move.shift > 0]


def _met_dues(shop: JobShop, schedule: Schedule) -> dict[tuple[str, Exact], int]:
    """By job and step, of the orders that are on time: the last finish with which they stay so."""
    late, found = late_jobs(shop, schedule), {}
    for index, (_, due) in zip(schedule.operations, shop.targets(schedule)):
        own = shop.operations[index]
        if due is not None and own.job not in late:
            found[own.job, own.own_step] = math.ceil(due + own.wait * own.ends_job)
    return found


def _with_deadline(own: Operation, deadline: int | None) -> Operation:
    is_sooner = deadline is not None and (own.deadline is None or deadline < own.deadline)
    return own._replace(deadline=deadline) if is_sooner else own


def _due_by(shop: JobShop, job: str, end: int) -> JobShop:
    lasts = {index: own for index, own in enumerate(shop.operations) if own.job == job and own.ends_job}
    return shops.with_operations(shop, {index: _with_deadline(own, end) for index, own in lasts.items()})


def _going_first(shop: JobShop, job: str, budget: Budget) -> Promised | None:
    """The order alone, but for pinned work and all that either waits for."""
    needed = [
        index for index, own in enumerate(shop.operations) if own.job == job or own.fixed_start is not None
    ]
    known = set(needed)
    suppliers = replan.suppliers_of(shop)
    for index in needed:
        new = {*(link.before for link in shop.operations[index].links), *suppliers.get(index, ())} - known
        known |= new
        needed += sorted(new)
    alone = shops.only(shop, sorted(known))
    operations = [
        own._replace(
            due=Mark(0) if own.job == job and own.ends_job else None, deadline=None, opens=None, closes=None
        )
        for own in alone.operations
    ]
    alone = replace(
        alone,
        objective="max lateness",
        operations=operations,
        as_listed=False,
        classic=False,
        same_order=False,
    )
    schedule = replan.solve_from(replan.Replanner(alone, budget), None).schedule
    return Promised(alone, schedule) if schedule else None
