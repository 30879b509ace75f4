"""A job shop with all its choices of machine, and the exact value and timing of a plan for it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.job_shop import SUMS, Cost, JobShop
from xlsched.model.numbers import Value, ratio
from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.least_penalty import least_penalty_starts, timing_limits
from xlsched.solvers.job_shop.levels import Limits
from xlsched.solvers.job_shop.shop import Shop
from xlsched.solvers.job_shop.timing import as_schedule, earliest_starts, evaluate


class Draft(NamedTuple):
    """Each operation's machine, one order of all operations, and perhaps feasible starts in ticks."""

    machines: Sequence[int]
    sequence: Sequence[int]
    starts: Sequence[int] = ()


class Plan(NamedTuple):
    """`level` is the objective: as `Levels` counts it if it is a maximum, else in the user's units.

    It is infinite if the plan breaks a hard limit. `starts` lie on the grid of `limits`.
    """

    level: Value
    shop: Shop
    sequence: Sequence[int]
    starts: Sequence[int]
    limits: Limits

    @property
    def draft(self) -> Draft:
        return Draft(self.shop.problem.machines, self.sequence)

    @property
    def schedule(self) -> Schedule:
        schedule = as_schedule(self.shop, self.sequence, self.starts, self.limits)
        return replace(schedule, machines=[self.shop.problem.machines[each] for each in schedule.operations])


class Workshop:
    """A *mode* is an operation on one of its machines. `modes` is a shop with one operation for each.

    `relaxed` is an easier shop, for bounds: an operation with a choice takes its shortest time, on a
    machine of its own.
    """

    def __init__(self, problem: JobShop) -> None:
        self.problem, self.size = problem, problem.size
        self.is_sum = problem.objective in SUMS
        self.shop = Shop(problem)
        self.graph = self.shop.graph
        self.modes = Shop(self._one_per_mode()) if problem.floor.options else self.shop
        self.relaxed = Shop(self._relaxation()) if problem.floor.options else self.shop
        self.waits = problem.objective == "total penalty" and self.modes.has_early_costs
        """Whether the objective can gain from a later start, other than through its levels."""

    @cached_property
    def modes_of(self) -> list[range]:
        options = self.problem.floor.options
        counts = (len(options[each]) if each in options else 1 for each in range(self.size))
        return [range(*span) for span in pairwise(accumulate(counts, initial=0))]

    @cached_property
    def owners(self) -> list[int]:
        """Each mode's operation."""
        return [operation for operation, modes in enumerate(self.modes_of) for _ in modes]

    def time_to_search(self, budget: Budget) -> float:
        """What remains, less what valuing, tidying and timing will need afterwards."""
        passes = (1.5e-4 if self.modes.has_early_costs else 3e-5 if self.problem.floor else 2e-5) * self.size
        tidying = 0.0 if self.is_sum else min(0.3, budget.seconds / 40)
        return budget.remaining - min(budget.remaining / 3, passes + tidying)

    def in_units(self, level: Value) -> Value:
        return level if self.is_sum else self.shop.levels.in_units(level)

    def _one_per_mode(self) -> JobShop:
        problem, options = self.problem, self.problem.floor.options
        variants = [
            problem.on_machines({each: own[rank].machine for each, own in options.items() if rank < len(own)})
            for rank in range(max(map(len, options.values())))
        ]
        sources = [
            (variants[mode - self.modes_of[each].start], each) for mode, each in enumerate(self.owners)
        ]
        columns: dict[str, Any] = {
            name: [getattr(variant, name)[operation] for variant, operation in sources]
            for name, values in vars(problem).items()
            if isinstance(values, list | tuple) and name != "names_of_machines"
        }
        columns["predecessors"] = [()] * len(sources)
        pins = {
            mode: start for each, start in problem.floor.fixed_starts.items() for mode in self.modes_of[each]
        }
        return replace(problem, **columns, floor=replace(problem.floor, options={}, fixed_starts=pins))

    def _relaxation(self) -> JobShop:
        options = self.problem.floor.options
        quickest = {each: min(own, key=lambda option: option.time).machine for each, own in options.items()}
        problem = self.problem.on_machines(quickest)
        machines, early_costs, names = (
            list(problem.machines),
            list(problem.early_costs),
            problem.machine_names,
        )
        for number, operation in enumerate(options, len(names)):
            machines[operation], early_costs[operation] = number, Cost()
        return replace(
            problem,
            machines=machines,
            early_costs=early_costs,
            names_of_machines=[*names] + [""] * len(options),
        )

    def shop_of(self, draft: Draft) -> Shop:
        """The shop in which the draft's machines are the only choice."""
        if not self.problem.floor.options:
            return self.shop
        return Shop(self.problem.on_machines(dict(enumerate(draft.machines))))

    def plan(self, draft: Draft, budget: Budget | None = None) -> Plan:
        """The draft's value. Only with a budget is work put off to spare early costs."""
        shop, sequence = self.shop_of(draft), draft.sequence
        level = math.inf if self.is_sum else evaluate(shop, sequence).level
        limits = timing_limits(shop, level)
        starts = earliest_starts(shop, sequence, limits)
        if any(start > latest for start, latest in zip(starts, limits.latest)):
            return Plan(math.inf, shop, sequence, starts, limits)
        if self.waits and draft.starts:
            starts = [start * limits.grid for start in draft.starts]
        plan = Plan(total(shop, starts, limits) if self.is_sum else level, shop, sequence, starts, limits)
        return self.retimed(plan, budget) if budget and self.waits else plan

    def retimed(self, plan: Plan, budget: Budget) -> Plan:
        """The same orders with the least total penalty that does not worsen the objective."""
        shop, limits = plan.shop, plan.limits
        if not shop.has_early_costs or plan.level == math.inf:
            return plan
        if self.is_sum and not self.waits:
            latest = [
                hard if due is None else min(hard, max(start, due * limits.grid - time))
                for hard, due, start, time in zip(limits.latest, shop.problem.dues, plan.starts, limits.times)
            ]
            limits = limits._replace(latest=latest)
        starts, _ = least_penalty_starts(shop, plan.sequence, limits, budget, plan.starts)
        if not self.waits:
            return plan._replace(starts=starts)
        level = total(shop, starts, limits)
        return plan._replace(level=level, starts=starts) if level <= plan.level else plan


def total(shop: Shop, starts: Sequence[int], limits: Limits, *, early: bool = True) -> Value:
    """A sum objective, for starts on an even grid."""
    problem, grid = shop.problem, limits.grid
    unit = grid * problem.scale
    if problem.objective == "total penalty":
        penalty: Value = sum(problem.base_costs)
        for operation, (start, opens, closes) in enumerate(zip(starts, problem.start_from, problem.start_by)):
            if early and opens is not None and start < opens * grid:
                penalty += problem.early_costs[operation].of(ratio(opens * grid - start, unit))
            elif closes is not None and start > closes * grid:
                penalty += problem.late_costs[operation].of(ratio(start - closes * grid, unit))
        return penalty
    delays = {
        operation: start + time - due * grid
        for operation, (start, time, due) in enumerate(zip(starts, limits.times, problem.dues))
        if due is not None and start + time > due * grid
    }
    if problem.objective == "late jobs":
        return sum({problem.jobs[operation]: problem.weights[operation] for operation in delays}.values())
    return ratio(sum(problem.weights[operation] * delay for operation, delay in delays.items()), unit)
