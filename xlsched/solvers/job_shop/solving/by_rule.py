"""The plans of the familiar rules: all of them to compare with, or the one that the sheet asks for."""

import math
from collections.abc import Iterator
from dataclasses import replace

from xlsched.model.budget import Budget
from xlsched.model.job_shop import COMPLETIONS, JobShop
from xlsched.model.job_shop.classics import exact_method
from xlsched.model.measures import ROW_ORDER, TITLES, Rule
from xlsched.model.numbers import Value
from xlsched.model.schedule import Remark, Schedule, Solution, bounded
from xlsched.solvers.job_shop.bounds.quick import lower_bound
from xlsched.solvers.job_shop.exact.explain.evident import evident
from xlsched.solvers.job_shop.exact.explain.limits import nearest_miss
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search.construct.classroom import Classroom
from xlsched.solvers.job_shop.search.construct.rules import Rules
from xlsched.solvers.job_shop.solving.report import schedule_of
from xlsched.solvers.job_shop.special import classics
from xlsched.solvers.job_shop.timetable.draft import Draft


class RulePlans:
    def __init__(self, problem: JobShop, budget: Budget) -> None:
        # As a tardiness, completion would hide the due dates from the rules.
        instance = Instance(
            replace(problem, objective="makespan")
            if problem.objective in (*COMPLETIONS, "change-overs")
            else problem
        )
        self.instance, self.valuer = instance, Valuer(instance, budget)
        self.rules = Rules(self.valuer, budget)
        self.classroom = Classroom(self.rules)

    def plan(self, draft: Draft) -> Plan:
        return self.valuer.plan(draft, Budget(0.05, repeatable=True))

    def schedule(self, draft: Draft | None) -> Schedule | None:
        """None if it breaks a hard limit."""
        plan = draft and self.plan(draft)
        return schedule_of(self.instance, plan) if plan and plan.level < math.inf else None


def compared(problem: JobShop, budget: Budget) -> Iterator[tuple[str, Schedule | str]]:
    """Each rule with its plan, or with why it has none. Once the budget is spent, the rest have none."""
    plans, broken = RulePlans(problem, budget), "It breaks a hard deadline, a fixed start or another rule."
    if not plans.rules.is_staffed:
        return
    yield ROW_ORDER, plans.schedule(plans.rules.row_order()) or broken
    for rule in plans.classroom.that_apply():
        if budget.spent() or plans.classroom.is_slow(rule):
            yield TITLES[rule], f"There was no time for it. To see its plan, set Rule to {rule}."
        else:
            yield TITLES[rule], plans.schedule(plans.classroom.draft(rule)) or broken


def solve(problem: JobShop, rule: Rule, budget: Budget) -> Solution:
    plans = RulePlans(problem, budget)
    if not plans.rules.is_staffed:
        return Solution("infeasible", remarks=evident(plans.instance, plans.valuer.unstaffed, budget))
    plan = plans.plan(plans.classroom.draft(rule))
    if plan.level == math.inf:
        remark = Remark(
            "error",
            f"The plan of the rule {rule} breaks a hard limit.",
            "Clear Rule, or choose another.",
            None,
            "Rule",
        )
        return Solution("error", remarks=[remark, *nearest_miss(plans.instance, plan)])
    schedule = schedule_of(plans.instance, plan)
    objective = problem.score(schedule)
    return replace(
        bounded(schedule, objective, _bound(problem, plans.instance, plan, budget)), method=TITLES[rule]
    )


def _bound(problem: JobShop, ruled: Instance, plan: Plan, budget: Budget) -> Value:
    """Without a search."""
    if method := exact_method(problem):
        bound = classics.solve(problem, method).bound
        assert bound is not None
        return bound
    valuer = Valuer(ruled if ruled.problem is problem else Instance(problem), budget)
    return valuer.in_units(lower_bound(valuer.relaxed, plan.level, budget))
