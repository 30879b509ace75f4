"""Where people and tools are never short, the machines are planned alone, by the searches that only know machines."""

from dataclasses import replace
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search.construct.following import following
from xlsched.solvers.job_shop.search.construct.rules import Rules
from xlsched.solvers.job_shop.solving.report import schedule_of

SUPPORT = Support(
    Feature.SIMPLE & ~(Feature.CHANGE_OVERS | Feature.PINS | Feature.ROW_ORDER) | Feature.HELPERS
)
"""A change-over or a pin means something else with people than without."""
SMALL = 60
"""Up to so many tasks, CP-SAT takes the whole shop."""


class MachinesAlone(NamedTuple):
    """`problem` is the shop without its people and tools. No plan of the whole shop beats its best."""

    problem: JobShop
    valuer: Valuer
    rules: Rules

    def staffed(self, schedule: Schedule) -> Plan:
        """A plan of the whole shop, with the schedule's machines and order."""
        instance = self.valuer.instance
        draft = following(instance, schedule, self.rules.any_draft).draft
        return self.valuer.plan(
            self.rules.dispatcher.in_order(draft.sequence, draft.resources[: instance.size])
        )


def machines_alone(problem: JobShop, valuer: Valuer, budget: Budget) -> MachinesAlone | None:
    """None if a plan that keeps the machines busy would have to wait for someone."""
    instance = valuer.instance
    if not (instance.has(Feature.HELPERS) and instance.suits(SUPPORT)):
        return None
    rules = Rules(valuer, budget)
    if instance.size <= SMALL or instance.has_early_costs or not rules.is_staffed:
        return None
    operations = [operation._replace(operators=(), tools=()) for operation in problem.operations]
    alone = MachinesAlone(replace(problem, operations=operations, then=()), valuer, rules)
    easier = Valuer(Instance(alone.problem), budget)
    busy = easier.plan(Rules(easier, budget).by_rank(None))
    staffed = alone.staffed(schedule_of(easier.instance, busy))
    return alone if list(staffed.starts) == list(busy.starts) else None
