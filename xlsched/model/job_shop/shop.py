"""The job shop as a problem: its entities, and what it says of a schedule."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from xlsched.model.batch import Batch
from xlsched.model.job_shop import details, rules, scoring
from xlsched.model.job_shop.costs import COMPLETIONS, MEANINGS, Goal, Objective
from xlsched.model.job_shop.entities import ChangeOvers, Item, Mark, Operation, Resource, Span
from xlsched.model.job_shop.plan import Plan
from xlsched.model.job_shop.usage import OF_TEXTBOOK_SHOPS, fields_in_use
from xlsched.model.measures import Rule, mean_flow_time
from xlsched.model.numbers import Exact, Value, show
from xlsched.model.problem import Detail, Problem, Usage
from xlsched.model.schedule import Remark, Schedule


@dataclass(frozen=True, kw_only=True)
class JobShop(Problem):
    """`resources` begins with the `machine_count` machines. People and tools follow."""

    key = "job_shop"

    objective: Objective
    operations: Sequence[Operation]
    resources: Sequence[Resource]
    machine_count: int
    change_overs: Sequence[ChangeOvers] = ()
    items: Sequence[Item] = ()
    then: tuple[Goal, ...] | None = None
    """The goals after the objective; None for the usual ones."""
    size_scale: int = 1
    same_order: bool = False
    """Every machine takes the jobs in one order."""
    rule: Rule | None = None
    """Its plan is wanted, instead of the best."""
    easier_batch: Batch | None = None
    """Of a batch sheet: the same jobs without dates, in ovens that are all like the best."""
    jobs: Sequence[str] = field(init=False)
    times: Sequence[int] = field(init=False)
    _last_plan: list[Plan] = field(init=False, default_factory=list, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "jobs", [operation.job for operation in self.operations])
        first_modes = (operation.modes[0] for operation in self.operations)
        object.__setattr__(self, "times", [mode.setup + mode.run for mode in first_modes])

    @cached_property
    def machine_names(self) -> Sequence[str]:
        return self.resource_names[: self.machine_count]

    @cached_property
    def resource_names(self) -> Sequence[str]:
        return [resource.name for resource in self.resources]

    @property
    def downtime(self) -> Mapping[int, Sequence[Span]]:
        return {index: each.downtime for index, each in enumerate(self.resources) if each.downtime}

    @cached_property
    def step_numbers(self) -> Sequence[int]:
        return [operation.step for operation in self.operations]

    @property
    def goal(self) -> str:
        return self.objective

    @property
    def meaning(self) -> str:
        return MEANINGS[self.objective]

    @property
    def score_is_time(self) -> bool:
        return self.objective in ("makespan", "max lateness", "max tardiness")

    @property
    def has_penalties(self) -> bool:
        return self.objective in ("max penalty", "total penalty")

    @cached_property
    def has_ovens(self) -> bool:
        return any(resource.capacity is not None for resource in self.resources)

    @cached_property
    def has_demands(self) -> bool:
        return bool(self.operations) and self.operations[-1].is_demand

    @cached_property
    def fields_in_use(self) -> frozenset[str]:
        return fields_in_use(self.operations, self.resources)

    @cached_property
    def is_textbook(self) -> bool:
        """Whether each operation has one machine and one time, and nothing else hinders it."""
        if self.change_overs or not self.fields_in_use <= OF_TEXTBOOK_SHOPS:
            return False
        return not any(operation.has_choices for operation in self.operations)

    def with_completion_as_tardiness(self) -> "JobShop":
        """The same scores, as the weighted tardiness of jobs that are all due at time 0. Solvers know only that."""
        if self.objective not in COMPLETIONS:
            return self
        is_weighted, now = self.objective == "weighted completion", Mark(0)
        operations = [
            own._replace(due=now if own.ends_order else None, weight=own.weight if is_weighted else 1)
            for own in self.operations
        ]
        return replace(self, objective="weighted tardiness", operations=operations)

    def finishes(self, schedule: Schedule) -> Sequence[Exact]:
        return [step.finish for step in self.plan(schedule).steps]

    @cached_property
    def releases(self) -> Sequence[int]:
        return [operation.release for operation in self.operations]

    def work_of(self, schedule: Schedule) -> Exact:
        return sum(step.setup + step.run for step in self.plan(schedule).steps)

    def label(self, operation: int) -> str:
        own = self.operations[operation]
        return f"demand {own.job}" if own.is_demand else f"job {own.job} step {show(own.own_step)}"

    def plan(self, schedule: Schedule, slack: Exact = 0) -> Plan:
        """The last one is kept, because a result asks about one schedule many times."""
        for plan in self._last_plan:
            if plan.schedule is schedule and slack in (0, plan.slack):
                return plan
        self._last_plan[:] = [plan := Plan(self, schedule, slack)]
        return plan

    def machines_of(self, schedule: Schedule) -> Sequence[int]:
        return schedule.machines or [step.machine for step in self.plan(schedule).steps]

    def setups_of(self, schedule: Schedule) -> Sequence[int]:
        return [step.gap for step in self.plan(schedule).steps]

    def completed(self, draft: Schedule, slack: Exact = 0) -> Schedule:
        return replace(draft, ends=[step.end for step in Plan(self, replace(draft, ends=()), slack).steps])

    def score(self, schedule: Schedule) -> Value:
        return self.value_of(self.objective, schedule)

    def value_of(self, goal: Goal, schedule: Schedule) -> Value:
        return scoring.score(self.plan(schedule), goal)

    @cached_property
    def further_goals(self) -> tuple[Goal, ...]:
        """In order, and without the objective."""
        goals = self._usual_goals() if self.then is None else self.then
        return tuple(goal for goal in dict.fromkeys(goals) if goal != self.objective)

    def _usual_goals(self) -> Iterator[Goal]:
        """Where it costs to be early, ending soon is no goal."""
        costs_to_be_early = any(each.opens and not each.early_cost.is_free for each in self.operations)
        if costs_to_be_early:
            yield "total penalty"
        elif any(each.due for each in self.operations):
            yield "weighted tardiness"
        if self.change_overs:
            yield "change-overs"
        if not costs_to_be_early:
            yield "total completion"

    def penalties(self, schedule: Schedule) -> list[Value]:
        return list(scoring.penalties(self.plan(schedule)).values())

    def targets(self, schedule: Schedule) -> Sequence[tuple[Exact | None, Exact | None]]:
        targets = []
        for step in self.plan(schedule).steps:
            operation = step.operation
            early = None if operation.early_cost.is_free else operation.opens
            late = operation.closes if self.has_penalties and operation.closes else operation.due
            targets.append((details.target_of(step, early), details.target_of(step, late)))
        return targets

    def details(self, schedule: Schedule) -> list[Detail]:
        return details.details(self.plan(schedule))

    def idle_before(self, schedule: Schedule) -> list[Exact]:
        return details.idle_before(self.plan(schedule))

    def usage(self, schedule: Schedule) -> list[Usage]:
        return details.usage(self.plan(schedule))

    def facts(self, schedule: Schedule) -> list[Detail]:
        plan, facts = self.plan(schedule), []
        if self.objective == "max penalty":
            total = sum(map(float, self.penalties(schedule)))
            facts.append(Detail("Sum of all penalties", "number", [total]))
        if self.objective in COMPLETIONS:
            facts.append(Detail("Mean flow time", "duration", [mean_flow_time(self, schedule)]))
        if self.change_overs:
            firsts = (step for step in plan.steps if step.leads)
            facts.append(Detail("Time for change-overs", "work", [sum(step.change_over for step in firsts)]))
        if plan.loads:
            facts.append(Detail("Oven loads", "number", [len(plan.loads)]))
        return facts

    def violations(self, schedule: Schedule, slack: Exact = 0) -> list[Remark]:
        plan = self.plan(schedule, slack)
        if plan.slack != slack:
            plan = Plan(self, schedule, slack)
        return [remark for rule in rules.RULES for remark in rule.broken(plan)]

    def notes(self, schedule: Schedule) -> Iterator[Remark]:
        return rules.downtime.resumed(self.plan(schedule))

    def keeps_row_order(self, schedule: Schedule, slack: Exact = 0) -> bool:
        return rules.row_order.is_kept(self.plan(schedule), slack)
