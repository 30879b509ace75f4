"""Any instance as a CP-SAT model."""

import math
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.exact.hours import Hours, horizon_of
from xlsched.solvers.job_shop.exact.objectives import objective_for
from xlsched.solvers.job_shop.exact.rules import RULES
from xlsched.solvers.job_shop.exact.variables import TooLargeError, Variables
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.instance.tables import seats_of
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.objective.windows import Windows, hard_windows
from xlsched.solvers.job_shop.timetable.draft import Draft

SUPPORT = Support(Feature.FACTORY | Feature.STOCK, allows_same_order=True)

MOST_CHOICES = 4_000
MOST_PAIRS = 15_000
"""Pairs of tasks on one machine, where change-overs or a rule on the order need a variable for each."""
MOST_LOADED = 36
"""Tasks on ovens. Each three of them need a constraint."""
MOST_WITH_CALENDARS = 80


class Verdict(NamedTuple):
    """No plan is below `bound`. `final`: asking again would give nothing new."""

    draft: Draft | None = None
    bound: Value = -math.inf
    final: bool = False
    work: float = 0.0


def queue_lengths(instance: Instance, tasks: Sequence[int]) -> Counter[int]:
    """By machine: how many of the tasks could run there."""
    return Counter(
        machine for task in tasks for mode in instance.tasks[task].modes for machine in mode.machines
    )


def is_within_reach(instance: Instance, part: Sequence[int] | None = None) -> bool:
    tasks = range(instance.size) if part is None else part
    if len(tasks) > (MOST_WITH_CALENDARS if instance.has(Feature.CALENDARS) else MOST_CHOICES):
        return False
    queues = queue_lengths(instance, tasks)
    choices = queues.total() + sum(len(pool) for task in tasks for _, pool in seats_of(instance.tasks[task]))
    is_listed = instance.has(Feature.ROW_ORDER) and instance.has(Feature.CHOICES)
    by_pairs = instance.problem.same_order or (
        part is None and (instance.has(Feature.CHANGE_OVERS) or is_listed)
    )
    pairs = sum(length**2 for length in queues.values()) if by_pairs else 0
    pairs += sum(
        (len(takers) + len(givers)) ** 2
        for takers, givers in zip(instance.stock.takers, instance.stock.givers)
    )
    ovens = {machine for machine in queues if instance.resources[machine].capacity is not None}
    loaded = sum(any(mode.machines[0] in ovens for mode in instance.tasks[task].modes) for task in tasks)
    return choices <= MOST_CHOICES and pairs <= MOST_PAIRS and loaded <= MOST_LOADED and instance.is_complete


def built(
    instance: Instance, windows: Windows, part: Sequence[int] | None = None, idle_until: int = 0
) -> Variables:
    """A `part` of the tasks, with their predecessors, makes an easier model. All may stay `idle_until` a moment."""
    tasks = instance.graph.order if part is None else part
    horizon = horizon_of(instance, tasks, idle_until)
    if horizon * windows.grid * 4 * instance.first_modes[-1] >= 2**60:
        raise TooLargeError
    variables = Variables(instance, windows, tasks, horizon)
    hours = Hours(variables)
    for rule in RULES:
        rule.add(variables, hours)
    return variables


def improve(
    valuer: Valuer, best: Plan | None, budget: Budget, seconds: float, stop: threading.Event
) -> Verdict:
    """Look for the best plan below this one, or for any plan if there is none."""
    instance, level = valuer.instance, best.level if best else math.inf
    by_levels = instance.problem.objective == "max penalty" or level == math.inf
    goal = None if by_levels else objective_for(instance, level)
    try:
        variables = built(
            instance, hard_windows(instance, goal.grid) if goal else valuer.windows(level, below=True)
        )
        if goal:
            variables.model.minimize(goal.expression(variables))
    except TooLargeError:
        return Verdict(final=True)
    if best and goal:
        hint(variables, best)
    # The linear relaxation helps only with sums, and with spreading work over machines.
    has_relaxation = goal and (instance.is_sum or instance.has(Feature.CHOICES))
    settings: dict[str, Any] = {} if has_relaxation else {"linearization_level": 0}
    answer = cp_sat.run(variables.model, budget, seconds, workers=1, stop=stop, **settings)
    if answer.value is None:
        # With an objective the model admits the known plan, so "infeasible" would prove nothing.
        return Verdict(
            None, level if answer.settled and by_levels else -math.inf, answer.settled, answer.work
        )
    bound = goal.level_of(answer.bound) if goal and answer.bound is not None else -math.inf
    return Verdict(
        draft_in(variables, answer.value, has_starts=bool(goal) and instance.gains_by_waiting),
        bound,
        answer.settled and not by_levels,
        answer.work,
    )


def hint(variables: Variables, plan: Plan) -> None:
    instance, hints = variables.instance, dict[int, tuple[Any, int]]()
    for task, activity in variables.activities.items():
        hints[activity.start.index] = activity.start, plan.starts[task] * variables.grid // plan.limits.grid
        for seat, literals in zip(instance.seats(task), activity.seats):
            for resource, is_chosen in literals.items():
                if is_chosen is not True:
                    hints[is_chosen.index] = is_chosen, resource == plan.draft.resources[seat]
    for variable, value in hints.values():
        variables.model.add_hint(variable, value)


def draft_in(variables: Variables, value: Callable[[Any], int], *, has_starts: bool) -> Draft:
    instance, activities = variables.instance, variables.activities
    modes, loads, resources = [0] * instance.size, [0] * instance.size, [0] * instance.first_seats[-1]
    places = {task: place for place, task in enumerate(instance.graph.order)}
    for task, activity in activities.items():
        modes[task] = instance.first_modes[task] + [value(mode) for mode in activity.modes].index(1)
        loads[task] = max(
            [task, *(other for other, mate in activity.mates.items() if value(mate))], key=places.__getitem__
        )
        for seat, literals in zip(instance.seats(task), activity.seats):
            resources[seat] = next(resource for resource, is_chosen in literals.items() if value(is_chosen))

    def position(task: int) -> tuple[int, ...]:
        own = activities[task]
        return value(own.start), value(own.end), value(own.rank), places[loads[task]], instance.owners[task]

    # Rounding down keeps every rule, because all limits and times are whole ticks.
    starts = [value(activities[task].start) // variables.grid for task in range(instance.size)]
    return Draft(sorted(activities, key=position), modes, resources, loads, starts if has_starts else ())
