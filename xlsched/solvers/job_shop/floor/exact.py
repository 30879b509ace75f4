"""The shop floor as a CP-SAT model, for proofs, bounds and the plans that annealing cannot reach."""

import math
import threading
from collections.abc import Sequence
from itertools import combinations, pairwise, permutations
from typing import Any, NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.floor.objectives import Objective, Variables, objective_for
from xlsched.solvers.job_shop.levels import Limits
from xlsched.solvers.job_shop.penalty_levels import reach
from xlsched.solvers.job_shop.workshop import Draft, Plan, Workshop

MOST_MODES = 4_000
MOST_PAIRS = 15_000
"""Pairs of operations on one machine, where change-overs or the row order need a variable for each."""


class Verdict(NamedTuple):
    """No plan is below `bound`. `final`: asking again would give nothing new."""

    draft: Draft | None = None
    bound: Value = -math.inf
    final: bool = False
    work: float = 0.0


def is_within_reach(workshop: Workshop) -> bool:
    problem = workshop.problem
    by_pairs = problem.floor.setups or (problem.as_listed and problem.floor.options)
    pairs = sum(len(modes) ** 2 for modes in workshop.modes.on_machine) if by_pairs else 0
    return len(workshop.owners) <= MOST_MODES and pairs <= MOST_PAIRS


def improve(
    workshop: Workshop, best: Plan | None, budget: Budget, seconds: float, stop: threading.Event
) -> Verdict:
    """Look for the best plan below this one, or for any plan if there is none."""
    level = best.level if best else math.inf
    by_levels = workshop.problem.objective == "max penalty" or level == math.inf
    goal: Objective | None = None
    if by_levels:
        levels = workshop.modes.levels
        limits = levels.hard if level == math.inf else levels.below(level)
    else:
        goal = objective_for(workshop, level)
        limits = workshop.modes.levels.hard.refined(goal.grid)
    if reach(workshop.modes.problem) * limits.grid * len(workshop.owners) >= 2**60:
        return Verdict(final=True)
    model = Model(workshop, limits)
    if goal and not goal.add_to(model.model, model.variables):
        return Verdict(final=True)
    if best and not by_levels:
        model.hint(best)
    settings = (
        {"linearization_level": 0}
        if by_levels or (not workshop.is_sum and not workshop.problem.floor.options)
        else {}
    )
    answer = cp_sat.run(model.model, budget, seconds, workers=1, stop=stop, **settings)
    if answer.value is None:
        # With an objective the model admits the known plan, so "infeasible" would prove nothing.
        return Verdict(
            None, level if answer.settled and by_levels else -math.inf, answer.settled, answer.work
        )
    bound = goal.level_of(answer.bound) if goal and answer.bound is not None else -math.inf
    return Verdict(model.draft(answer.value), bound, answer.settled and not by_levels, answer.work)


class Model:
    """`limits` are by mode. A `part` of the operations, with their predecessors, makes an easier model."""

    def __init__(self, workshop: Workshop, limits: Limits, part: Sequence[int] | None = None) -> None:
        self._workshop, self._limits, self.model = workshop, limits, cp_sat.new_model()
        self.variables = Variables({}, {}, {}, reach(workshop.modes.problem) * limits.grid)
        self._ranks: dict[int, Any] = {}
        problem, (starts, ends, chosen, _) = workshop.problem, self.variables
        intervals = {}
        for operation in workshop.graph.order if part is None else part:
            intervals.update(self._add_operation(operation))
            for before in problem.predecessors[operation]:
                self.model.add(ends[before] <= starts[operation])
        is_ordered = part is None and (problem.floor.setups or problem.as_listed)
        if is_ordered and sum(not time for time in limits.times) > 1:
            # Operations of no length could otherwise wait for each other in a circle, all at one moment.
            self._ranks = {operation: self.model.new_int_var(0, problem.size, "") for operation in starts}
            for operation, rank in self._ranks.items():
                for before in problem.predecessors[operation]:
                    self.model.add(self._ranks[before] < rank)
        for machine, modes in enumerate(workshop.modes.on_machine):
            down = [
                self.model.new_fixed_size_interval_var(since * limits.grid, (to - since) * limits.grid, "")
                for since, to in problem.downtime.get(machine, ())
            ]
            self.model.add_no_overlap([intervals[mode] for mode in modes if mode in chosen] + down)
            if is_ordered:
                (self._add_row_order if problem.as_listed else self._add_change_overs)(machine, modes)

    def _add_operation(self, operation: int) -> dict[int, Any]:
        model, limits, modes = self.model, self._limits, self._workshop.modes_of[operation]
        starts, ends, chosen, horizon = self.variables
        first = min(limits.earliest[mode] for mode in modes)
        start = starts[operation] = model.new_int_var(first, max(first, horizon), "")
        intervals = {}
        for mode in modes:
            chosen[mode] = model.new_bool_var("")
            model.add(start >= limits.earliest[mode]).only_enforce_if(chosen[mode])
            if limits.latest[mode] < horizon:
                model.add(start <= limits.latest[mode]).only_enforce_if(chosen[mode])
            intervals[mode] = model.new_optional_fixed_size_interval_var(
                start, limits.times[mode], chosen[mode], ""
            )
        model.add_exactly_one(chosen[mode] for mode in modes)
        ends[operation] = start + sum(limits.times[mode] * chosen[mode] for mode in modes)
        return intervals

    def _add_arc(
        self, machine: int, one: int, other: int, when: list[Any], *, neighbours: bool = True
    ) -> None:
        before, after = self._workshop.owners[one], self._workshop.owners[other]
        setup = self._workshop.problem.floor.change_over(machine, before, after) if neighbours else 0
        starts, distance = self.variables.starts, self._limits.times[one] + setup * self._limits.grid
        self.model.add(starts[before] + distance <= starts[after]).only_enforce_if(when)
        if self._ranks:
            self.model.add(self._ranks[before] < self._ranks[after]).only_enforce_if(when)

    def _add_row_order(self, machine: int, modes: list[int]) -> None:
        chosen, is_open = self.variables.chosen, bool(self._workshop.problem.floor.options)
        for one, other in combinations(range(len(modes)), 2) if is_open else pairwise(range(len(modes))):
            both = [chosen[modes[one]], chosen[modes[other]]]
            self._add_arc(machine, modes[one], modes[other], both, neighbours=other == one + 1)
            between = modes[one + 1 : other]
            if between and self._workshop.problem.floor.setups and all(map(self._is_optional, between)):
                self._add_arc(machine, modes[one], modes[other], both + [~chosen[mode] for mode in between])

    def _is_optional(self, mode: int) -> bool:
        return self._workshop.owners[mode] in self._workshop.problem.floor.options

    def _add_change_overs(self, machine: int, modes: list[int]) -> None:
        """A tour through the machine's operations says which are neighbours."""
        model, owners, floor = self.model, self._workshop.owners, self._workshop.problem.floor
        pairs = list(permutations(modes, 2))
        if not any(floor.change_over(machine, owners[one], owners[other]) for one, other in pairs):
            return
        tour = [(0, 0, model.new_bool_var(""))]
        for mode in modes:
            stop = mode + 1
            tour += [(0, stop, model.new_bool_var("")), (stop, 0, model.new_bool_var(""))]
            tour.append((stop, stop, ~self.variables.chosen[mode]))
            model.add_implication(self.variables.chosen[mode], ~tour[0][2])
        for one, other in pairs:
            tour.append((one + 1, other + 1, model.new_bool_var("")))
            self._add_arc(machine, one, other, [tour[-1][2]])
        model.add_circuit(tour)

    def hint(self, plan: Plan) -> None:
        machines = self._workshop.modes.problem.machines
        for operation, start in self.variables.starts.items():
            self.model.add_hint(start, plan.starts[operation] * self._limits.grid // plan.limits.grid)
            for mode in self._workshop.modes_of[operation]:
                self.model.add_hint(
                    self.variables.chosen[mode], machines[mode] == plan.shop.problem.machines[operation]
                )

    def draft(self, value: Any) -> Draft:
        workshop, (starts, ends, chosen, _) = self._workshop, self.variables
        machines = [workshop.modes.problem.machines[mode] for mode in sorted(chosen) if value(chosen[mode])]
        sequence = sorted(
            workshop.graph.order,
            key=lambda each: (value(starts[each]), value(ends[each]), value(self._ranks.get(each, 0))),
        )
        # Rounding down keeps every rule, because all limits and times are whole ticks.
        return Draft(
            machines, sequence, [value(starts[each]) // self._limits.grid for each in range(workshop.size)]
        )
