"""The annealing loop. A move is given up as soon as it costs more than the temperature allows."""

import math

from xlsched.solvers.compiled import chance, routine, step, uniform
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.costs import ROUNDING, cost, excess, recount, value_of
from xlsched.solvers.job_shop.search.edits import keep, mend_change_overs, take_back
from xlsched.solvers.job_shop.search.moves.jobs import replan_jobs
from xlsched.solvers.job_shop.search.moves.justification import justify
from xlsched.solvers.job_shop.search.moves.stretch import replan_stretch
from xlsched.solvers.job_shop.search.state import Recipe, Search
from xlsched.solvers.job_shop.timetable.bookings import book
from xlsched.solvers.job_shop.timetable.records import Timetable, copy_booking
from xlsched.solvers.job_shop.timetable.rules.working_time import set_lots

MOVE_EFFORT = 10
RECORDED_AT_ONCE = 2_000
"""In a shop with more tasks, copying each new best plan would take longer than finding it."""


def anneal(shop: Arrays, table: Timetable, search: Search, recipe: Recipe, temperature: float, effort: int) -> None:
    """Run at one temperature for about so much effort, and keep the best plan in `search`."""
    status = search.statuses[0]
    tally = table.tallies[0]
    if not table.bookings[0].is_booked:
        _begin(shop, table, search, recipe)
    recount(shop, table, search, recipe)
    keep(table, search)
    tally.effort = 0
    while tally.effort < effort:
        status.moves += 1
        tally.effort += MOVE_EFFORT
        status.ceiling = cost(table, search) - temperature * math.log(1 - uniform(search.rng))
        if _move(shop, table, search, recipe):
            keep(table, search)
            status.accepted += 1
            if shop.size <= RECORDED_AT_ONCE:
                _record_if_best(shop, table, search, recipe)
        else:
            take_back(shop, table, search)
    _record_if_best(shop, table, search, recipe)


@step
def _move(shop: Arrays, table: Timetable, search: Search, recipe: Recipe) -> bool:
    """Whether it is to be kept."""
    status = search.statuses[0]
    if status.moves >= status.next_justification:
        status.next_justification = status.moves + max(2, int(recipe.justifying * shop.size / 6))
        justify(shop, table, search, recipe, False)
        if chance(search.rng, recipe.leftward):
            justify(shop, table, search, recipe, True)
        return True
    ceiling = status.ceiling
    is_justified = chance(search.rng, recipe.justified)
    if is_justified:
        status.ceiling = math.inf
    if chance(search.rng, recipe.stretches):
        is_made = replan_stretch(shop, table, search, recipe)
    else:
        is_made = replan_jobs(shop, table, search, recipe)
    is_made = is_made and mend_change_overs(shop, table, search, recipe)
    if is_made and is_justified:
        justify(shop, table, search, recipe, False)
        justify(shop, table, search, recipe, True)
    return is_made and cost(table, search) <= ceiling


@routine
def _begin(shop: Arrays, table: Timetable, search: Search, recipe: Recipe) -> None:
    """Book the first plan, whose tasks `chosen` has in the order of time. The earlier goals may stay as they are."""
    for place in range(shop.size):
        task = search.chosen[place] + 0
        set_lots(shop, table, task, table.bookings[task])
        book(shop, table, task)
    recount(shop, table, search, recipe)
    for goal in range(1, recipe.aim):
        account = search.accounts[goal]
        if account.is_maximum:
            account.threshold = account.worst
        else:
            account.limit = value_of(table, account)
    _record(shop, table, search, recipe)


@step
def _record_if_best(shop: Arrays, table: Timetable, search: Search, recipe: Recipe) -> None:
    status = search.statuses[0]
    aim = search.accounts[recipe.aim]
    over = excess(table, search, recipe)
    if aim.is_maximum:
        is_lower = aim.value < aim.margin / 2
    else:
        is_lower = value_of(table, aim) < status.best_value * (1 - ROUNDING)
    if over < status.best_excess or (over == status.best_excess and is_lower):
        _record(shop, table, search, recipe)


@routine
def _record(shop: Arrays, table: Timetable, search: Search, recipe: Recipe) -> None:
    status = search.statuses[0]
    aim = search.accounts[recipe.aim]
    for task in range(shop.size):
        copy_booking(table.bookings[task], search.best[task])
    recount(shop, table, search, recipe)
    status.best_value = aim.worst if aim.is_maximum else value_of(table, aim)
    if aim.is_maximum:
        for goal in range(recipe.aim, len(search.accounts)):
            if search.accounts[goal].is_maximum:
                search.accounts[goal].threshold = aim.worst - search.accounts[goal].margin
        recount(shop, table, search, recipe)
    status.best_excess = excess(table, search, recipe)
    keep(table, search)
    table.tallies[0].effort += shop.size // 8
