"""Gives each goal its price in the search's cost, and adds the guides behind the one that is aimed at."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.hours import work_by
from xlsched.solvers.job_shop.instance.records import ALWAYS
from xlsched.solvers.job_shop.objective.goals import Goal, Term, hard_limits
from xlsched.solvers.job_shop.search.recipes import Recipe
from xlsched.solvers.job_shop.search.state import Account
from xlsched.solvers.job_shop.timetable.records import Timetable
from xlsched.solvers.records import on_demand

OVERRUN, PROHIBITIVE = 20.0, 1e9
"""The prices of breaking a hard limit, which the search may do for a while, and of raising an earlier goal."""
HAIR = 1e-6
"""Of a typical delay. A maximum counts as lower once all its terms are so far below the best."""


class Priced(NamedTuple):
    goal: Goal
    price: float
    margin: float = 0.0


def price_of_delay(instance: Instance, goal: Goal) -> float:
    """What it adds to the goal if a task ends a typical task later; or needs one more typical change-over."""
    terms, typical = goal.terms, instance.typical_time
    if goal.change_over_rate:
        times = [time for column in instance.problem.change_overs for time in column.times.values() if time]
        return goal.change_over_rate * float(np.mean(times or [1]))
    worth = (
        terms["rate"] * ((4 * typical) ** terms["power"] - (3 * typical) ** terms["power"]) + terms["fee"] / 3
    )
    return (float(worth.mean()) if len(worth) else 0.0) or 1.0


def accounts_and_terms(
    instance: Instance, goals: Sequence[Goal], recipe: Recipe, table: Timetable
) -> tuple[Array, Array]:
    """The hard limits come first, and the last of the goals is the aim. The terms are sorted by task."""
    priced = [
        Priced(hard_limits(instance), OVERRUN / instance.typical_time),
        *(Priced(goal, PROHIBITIVE / price_of_delay(instance, goal)) for goal in goals[:-1]),
        *_aim_and_guides(instance, goals[-1], recipe, table),
    ]
    accounts = Account.table(
        len(priced),
        price=[each.price for each in priced],
        margin=[each.margin for each in priced],
        is_maximum=[each.goal.is_maximum for each in priced],
        change_over_rate=[each.goal.change_over_rate for each in priced],
        work_rate=[each.goal.work_rate for each in priced],
    )
    terms = Term.joined([each.goal.terms for each in priced])
    terms["goal"] = np.repeat(np.arange(len(priced)), [len(each.goal.terms) for each in priced])
    return accounts, terms[np.argsort(terms["task"], kind="stable")]


def _aim_and_guides(instance: Instance, aim: Goal, recipe: Recipe, table: Timetable) -> Iterator[Priced]:
    unit = price_of_delay(instance, aim)
    hours = int(
        np.bincount(np.asarray(table.crews)["setup_hours"][np.asarray(table.bookings)["crew"]]).argmax()
    )
    if aim.is_maximum:
        yield Priced(aim, 0.0, HAIR * unit)
        yield Priced(aim, 1 / unit, recipe.margin * unit)
    elif recipe.in_working_time and hours != ALWAYS and np.asarray(table.hours)["period_work"][hours]:
        yield Priced(aim, (1 - recipe.in_working_time) / unit)
        yield Priced(_in_working_time(aim, table, hours), recipe.in_working_time / unit)
    else:
        yield Priced(aim, 1 / unit)
    machine_time = Goal(Term.table(0), change_over_rate=recipe.change_over, work_rate=recipe.work)
    yield Priced(machine_time, 1 / instance.typical_time)


def _in_working_time(goal: Goal, table: Timetable, hours: int) -> Goal:
    """At rates by which a week costs as much as before."""
    rows = on_demand(table)
    terms = goal.terms.copy()
    terms["hours"] = hours
    terms["mark"] = [work_by(rows, hours, mark) for mark in terms["mark"].tolist()]
    terms["rate"] *= (rows.hours[hours].period / rows.hours[hours].period_work) ** terms["power"]
    return Goal(terms)
