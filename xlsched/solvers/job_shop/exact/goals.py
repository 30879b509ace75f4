"""A further goal in CP-SAT: the least that it can be, while the goals before it stay as low as they are."""

import math
from collections.abc import Sequence

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.exact.model import Verdict, built, draft_in, hint
from xlsched.solvers.job_shop.exact.objectives import objective_for, past_marks
from xlsched.solvers.job_shop.exact.variables import Expression, TooLargeError, Variables
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.objective.aims import Aim
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.objective.windows import Windows


def can_express(aims: Sequence[Aim]) -> bool:
    """The largest penalty can only be kept, as windows; and no curved sum is exact in whole numbers."""
    is_curved = any(aim.name == "total penalty" and not aim.instance.is_linear for aim in aims)
    return not is_curved and all(aim.name != "max penalty" for aim in aims[1:])


def improve(
    valuer: Valuer, aims: Sequence[Aim], values: Sequence[Value], best: Plan, budget: Budget, seconds: float
) -> Verdict:
    """The last aim is lowered. The verdict has the bound only if it is proven that its draft is the best."""
    instance = valuer.instance
    windows = valuer.windows(best.level) if aims[0].name == "max penalty" else valuer.hard
    try:
        variables = built(instance, _in_whole_ticks(windows), idle_until=_idle_until(instance, aims, best))
        expressions = [_kept_at(variables, aim, value) for aim, value in zip(aims, values)]
    except TooLargeError:
        return Verdict(final=True)
    for task, lots in instance.lots.items():
        ends = [variables.activities[lot].end for lot in lots]
        variables.model.add_max_equality(variables.activities[task].end, ends)
    variables.model.minimize(expressions[-1])
    hint(variables, best)
    answer = cp_sat.run(variables.model, budget, seconds, workers=1)
    if answer.value is None:
        return Verdict(final=answer.settled, work=answer.work)
    draft = draft_in(variables, answer.value, has_starts=True)
    # Between two ticks, a better start may lie.
    is_proven = answer.settled and windows.grid == 1
    return Verdict(draft, math.inf if is_proven else -math.inf, answer.settled, answer.work)


def _in_whole_ticks(windows: Windows) -> Windows:
    grid = windows.grid
    return Windows(
        [-(-time // grid) for time in windows.earliest],
        [time // grid for time in windows.latest],
        [-(-time // grid) for time in windows.earliest_ends],
        [time // grid for time in windows.latest_ends],
    )


def _idle_until(instance: Instance, aims: Sequence[Aim], best: Plan) -> int:
    """No plan gains by leaving all work for later than this."""
    moment = max(0, *best.ends) // best.limits.grid
    if all(aim.is_objective for aim in aims):
        return moment
    moment = max(moment, *(aim.instance.last_mark for aim in aims))
    if instance.has(Feature.CALENDARS) and any(aim.name == "lead time" for aim in aims):
        # Each job may wait for the day of the week that suits it best.
        moment = (
            max(moment, instance.calendars.repeats_from) + len(instance.last_tasks) * instance.calendars.cycle
        )
    return moment


def _kept_at(variables: Variables, aim: Aim, value: Value) -> Expression:
    """The goal, with the constraint that it is at most this value."""
    if aim.name == "max penalty":
        return 0
    if aim.is_objective:
        objective = objective_for(aim.instance, value)
        expression = objective.expression(variables)
        variables.require(expression <= objective.amount_of(value))
        return expression
    if aim.name == "change-overs":
        expression = variables.change_overs
    elif aim.name == "lead time":
        expression = sum(_lead_time(variables, last) for last in aim.instance.last_tasks)
    else:
        expression = sum(_at_least(variables, -past) for _, past in past_marks(variables, aim.marks))
    variables.require(expression <= math.floor(value))
    return expression


def _at_least(variables: Variables, amount: Expression) -> Expression:
    """And not below 0."""
    result = variables.amount()
    variables.require(amount <= result)
    return result


def _lead_time(variables: Variables, last: int) -> Expression:
    instance = variables.instance
    finish = variables.activities[last].end + instance.tasks[last].wait
    lead_time = variables.model.new_int_var(0, 3 * variables.horizon + instance.last_mark, "")
    for task, activity in variables.activities.items():
        if instance.jobs[task] == instance.jobs[last]:
            variables.require(finish - activity.start <= lead_time)
    return lead_time
