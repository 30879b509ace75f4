"""What all ways to plan again need of a shop."""

import math

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import Value
from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search.construct.following import Following, following
from xlsched.solvers.job_shop.search.construct.rules import Rules
from xlsched.solvers.job_shop.search.construct.sliding import Slider
from xlsched.solvers.job_shop.solving.report import schedule_of
from xlsched.solvers.job_shop.timetable.draft import Draft


class Replanner:
    def __init__(self, problem: JobShop, budget: Budget) -> None:
        self.problem, self.budget, self.instance = problem, budget, Instance(problem)
        self.valuer = Valuer(self.instance, budget)
        self.rules = Rules(self.valuer, budget)

    def following(self, schedule: Schedule) -> Following:
        return following(self.instance, schedule, self.rules.any_draft)

    def plan_like(self, schedule: Schedule) -> Plan | None:
        """In the schedule's order and with its choices, as far as pins allow. None if that cannot be a plan."""
        if not self.rules.is_staffed:
            return None
        draft, rows = self.following(schedule)
        slider = Slider(self.valuer.timer, draft, {})
        if self.instance.pins:
            slider.run(self.budget)
        plans = [self.valued(slider.draft)]
        if self.instance.has_early_costs and not self.instance.is_simple:
            # Here only the schedule knows how long each task should be put off.
            starts = list(self.instance.releases)
            for task in rows.keys() - self.instance.pins.keys():
                starts[task] = max(starts[task], math.floor(schedule.starts[rows[task]]))
            plans.insert(0, self.valued(slider.draft._replace(starts=starts)))
        plan = min(plans, key=lambda each: each.rank)
        keeps_order = not self.problem.as_listed or self.problem.keeps_row_order(self.schedule_of(plan))
        return plan if keeps_order else None

    def valued(self, draft: Draft) -> Plan:
        with self.budget.limited(0.0), self.budget.overtime(0.15):
            return self.valuer.plan(draft, self.budget)

    def start_of(self, plan: Plan) -> Draft:
        """For a search. With the waits that spare early costs."""
        return plan.timed_draft if self.instance.has_early_costs else plan.draft

    def objective_of(self, plan: Plan) -> Value:
        if plan.level == math.inf:
            return math.inf
        if self.problem.objective == "change-overs":
            return self.problem.score(self.schedule_of(plan))
        return self.valuer.in_units(plan.level)

    def schedule_of(self, plan: Plan) -> Schedule:
        return schedule_of(self.instance, plan)

    def timed(self, plan: Plan) -> Schedule:
        """With early work put off, where that costs nothing."""
        with self.budget.limited(0.0), self.budget.overtime(0.15):
            return self.schedule_of(self.valuer.retimed(plan, self.budget))

    def level_of(self, objective: Value) -> Value:
        is_time = self.problem.score_is_time or self.problem.objective == "change-overs"
        return objective * self.problem.scale if is_time else objective
