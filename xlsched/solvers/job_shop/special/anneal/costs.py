"""What the plan under annealing costs."""

import math

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.objective.terms import Term
from xlsched.solvers.job_shop.special.anneal.state import PUT_OFF_UNTIL, Params, State
from xlsched.solvers.job_shop.timetable.lists.backward import put_off
from xlsched.solvers.job_shop.timetable.lists.plan import Plan


@step
def lateness(term: Term, start: int, end: int) -> int:
    return (end if term.is_due_at_end else start) - term.due


@step
def overrun_of(term: Term, start: int, end: int) -> float:
    """Work that is never done overruns too."""
    return float(max(0, start - term.latest, end - min(term.latest_end, NEVER // 2)))


@step
def price(term: Term, start: int, end: int, params: Params) -> float:
    """The task's part of the objective, without its job's fee."""
    late, early = lateness(term, start, end), term.wanted - (end if term.is_wanted_at_end else start)
    if params.is_signed:
        return float(late)
    if late > 0:
        return term.base + term.rate * (float(late) if term.power == 1 else math.pow(late, term.power))
    if early > 0 and params.waits:
        return term.base + term.early_rate * (
            float(early) if term.early_power == 1 else math.pow(early, term.early_power)
        )
    return term.base


@step
def guidance(term: Term, start: int, end: int, params: Params) -> float:
    """What the search is steered by, besides the objective."""
    return params.delay * max(0, lateness(term, start, end))


@step
def set_outlook(plan: Plan, state: State, task: int) -> None:
    """It depends on the task's time, where a limit is about its start."""
    term, outlook, length = (
        state.terms[task],
        state.outlooks[task],
        plan.timings[task].end - plan.timings[task].start,
    )
    due_end = term.due if term.is_due_at_end else term.due + length
    outlook.exit, outlook.last_end = (
        -due_end,
        min(due_end, term.latest_end, term.latest + length, PUT_OFF_UNTIL),
    )


@step
def final_start(shop: Arrays, plan: Plan, state: State, params: Params, task: int) -> int:
    """After `judge`."""
    return state.outlooks[task].final_start if params.waits else plan.timings[task].start


@routine
def judge(shop: Arrays, plan: Plan, state: State, params: Params) -> None:
    """Set the trial's overrun of hard limits, its objective, and its cost."""
    status = state.status[0]
    if params.waits:
        put_off(shop, plan, state.outlooks)
        status.effort -= 2 * shop.size
    overrun = total = guide = 0.0
    worst, late_job = -float(NEVER), -1
    for index in range(len(state.watched)):
        task = state.watched[index]
        term, start = state.terms[task], final_start(shop, plan, state, params, task)
        end = start + plan.timings[task].end - plan.timings[task].start
        cost = price(term, start, end, params)
        if term.fee and term.job != late_job and lateness(term, start, end) > 0:
            cost, late_job = cost + term.fee, term.job + 0
        overrun, guide = overrun + overrun_of(term, start, end), guide + guidance(term, start, end, params)
        total, worst = total + cost, max(worst, cost)
    status.trial_overrun, status.trial_objective = overrun, total if params.is_sum else worst
    status.trial_cost = status.trial_objective + guide + params.overrun * overrun
    status.effort -= len(state.watched)
