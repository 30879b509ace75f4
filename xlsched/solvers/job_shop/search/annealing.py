"""One slice of the general search. A move is given up as soon as it costs more than the temperature allows."""

from xlsched.solvers.compiled import allowed_rise, chance, routine, step, uniform
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.costs import ROUNDING, cost, excess, recount, value_of
from xlsched.solvers.job_shop.search.edits import is_acceptable, keep, take_back
from xlsched.solvers.job_shop.search.moves.jobs import replan_jobs
from xlsched.solvers.job_shop.search.moves.relisting import relist
from xlsched.solvers.job_shop.search.moves.reordering import reorder
from xlsched.solvers.job_shop.search.moves.ripple import ripple
from xlsched.solvers.job_shop.search.moves.stretch import replan_stretch
from xlsched.solvers.job_shop.search.state import Moves, Search
from xlsched.solvers.job_shop.timetable.bookings import book
from xlsched.solvers.job_shop.timetable.records import Timetable, copy_booking
from xlsched.solvers.job_shop.timetable.rules.working_time import set_lots

MOVE_EFFORT = 10
RECORDED_AT_ONCE = 2_000
"""In a shop with more tasks, copying each new best plan would take longer than finding it."""


def anneal(
    shop: Arrays, table: Timetable, search: Search, moves: Moves, temperature: float, effort: int
) -> None:
    """Run at one temperature for about so much effort, and keep the best plan in `search`."""
    status = search.statuses[0]
    tally = table.tallies[0]
    if not table.bookings[0].is_booked:
        _begin(shop, table, search, moves)
    recount(shop, table, search, moves)
    keep(table, search)
    tally.effort = 0
    while tally.effort < effort:
        tally.effort += MOVE_EFFORT
        status.ceiling = cost(table, search) + allowed_rise(search.rng, temperature)
        table.windows[0].change_price = int(
            2 * uniform(search.rng) * status.change_price * moves.typical_time
        )
        if _move(shop, table, search, moves):
            keep(table, search)
            if shop.size <= RECORDED_AT_ONCE:
                _record_if_best(shop, table, search, moves)
        else:
            take_back(shop, table, search)
    _record_if_best(shop, table, search, moves)


@step
def _move(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> bool:
    """Whether it is to be kept."""
    if chance(search.rng, moves.reorderings):
        is_made = reorder(shop, table, search, moves)
    elif chance(search.rng, moves.relistings):
        is_made = relist(shop, table, search, moves)
    elif chance(search.rng, moves.ripples):
        is_made = ripple(shop, table, search, moves)
    elif chance(search.rng, moves.stretches):
        is_made = replan_stretch(shop, table, search, moves)
    else:
        is_made = replan_jobs(shop, table, search, moves)
    return is_made and is_acceptable(shop, table, search, moves)


@routine
def _begin(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> None:
    """Book the first plan, whose tasks `chosen` has in the order of time. The earlier goals may stay as they are."""
    for place in range(shop.size):
        task = search.chosen[place] + 0
        set_lots(shop, table, table.bookings[task])
        book(shop, table, task)
    recount(shop, table, search, moves)
    for goal in range(1, moves.aim):
        account = search.accounts[goal]
        if account.is_maximum and not account.has_limit:
            account.threshold = account.worst
        elif not account.has_limit:
            account.limit = value_of(table, account)
    _record(shop, table, search, moves)


@step
def _record_if_best(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> None:
    status = search.statuses[0]
    aim = search.accounts[moves.aim]
    over = excess(table, search, moves)
    if aim.is_maximum:
        is_lower = aim.value < aim.margin / 2
    else:
        is_lower = value_of(table, aim) < status.best_value * (1 - ROUNDING)
    changes = table.tallies[0].changes
    is_better = changes < status.best_changes or (changes == status.best_changes and is_lower)
    if over < status.best_excess or (over == status.best_excess and is_better):
        _record(shop, table, search, moves)


@routine
def _record(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> None:
    status = search.statuses[0]
    aim = search.accounts[moves.aim]
    for task in range(shop.size):
        copy_booking(table.bookings[task], search.best[task])
    recount(shop, table, search, moves)
    status.best_value = aim.worst if aim.is_maximum else value_of(table, aim)
    if aim.is_maximum:
        for goal in range(moves.aim, len(search.accounts)):
            if search.accounts[goal].is_maximum:
                search.accounts[goal].threshold = aim.worst - search.accounts[goal].margin
        recount(shop, table, search, moves)
    status.best_excess = excess(table, search, moves)
    status.best_changes = table.tallies[0].changes
    keep(table, search)
    table.tallies[0].effort += shop.size // 8
