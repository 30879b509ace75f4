"""What the timetable under search costs. Booking a task changes that by its own terms alone."""

import math

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.hours import work_by
from xlsched.solvers.job_shop.instance.records import ALWAYS, FAR, Arrays
from xlsched.solvers.job_shop.objective.goals import Term
from xlsched.solvers.job_shop.search.state import Account, Moves, Search
from xlsched.solvers.job_shop.timetable.records import Timetable

ROUNDING = 1e-9
"""Sums of floats drift. Values that differ by less than this share count as equal."""


@step
def worth(table: Timetable, term: Term) -> float:
    booking = table.bookings[term.task]
    moment = work_by(table, term.hours, booking.end if term.is_at_end else booking.start)
    past = term.side * (moment - term.mark)
    if past <= 0 and not term.is_signed:
        return term.base
    return term.base + term.fee + term.rate * (float(past) if term.power == 1 else math.pow(past, term.power))


@step
def charge(table: Timetable, search: Search, task: int, sign: int) -> None:
    """Add the task's terms to their accounts, or with a sign of -1 take them off."""
    for index in range(search.tasks[task].first_term, search.tasks[task].stop_term):
        account = search.accounts[search.terms[index].goal]
        account.value += sign * max(0.0, worth(table, search.terms[index]) - account.threshold)


@step
def value_of(table: Timetable, account: Account) -> float:
    tally = table.tallies[0]
    return account.value + account.change_over_rate * tally.change_overs + account.work_rate * tally.work


@routine
def cost(table: Timetable, search: Search) -> float:
    total = search.statuses[0].change_price * table.tallies[0].changes
    for goal in range(len(search.accounts)):
        account = search.accounts[goal]
        total += account.price * max(0.0, value_of(table, account) - account.limit)
    return total


@step
def excess(table: Timetable, search: Search, moves: Moves) -> float:
    """By how much the hard limits and the earlier goals are overrun."""
    total = 0.0
    for goal in range(moves.aim):
        account = search.accounts[goal]
        over = value_of(table, account) - account.limit
        if over > ROUNDING * (1 + account.limit):
            total += over
    return total


@routine
def recount(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> None:
    """Work out afresh each goal's value and worst term, the costly tasks, and how late each task can be for free."""
    status = search.statuses[0]
    status.costly = 0
    for goal in range(len(search.accounts)):
        search.accounts[goal].value = 0.0
        search.accounts[goal].worst = -math.inf
    for task in range(shop.size):
        own = search.tasks[task]
        own.free_end = FAR
        is_costly = False
        for index in range(own.first_term, own.stop_term):
            term = search.terms[index]
            account = search.accounts[term.goal]
            value = worth(table, term)
            account.value += max(0.0, value - account.threshold)
            account.worst = max(account.worst, value)
            is_costly = is_costly or (term.goal <= moves.aim and value > max(account.threshold, term.base))
            if term.is_due and term.hours == ALWAYS:
                length = 0 if term.is_at_end else table.bookings[task].end - table.bookings[task].start
                own.free_end = min(own.free_end, term.mark + _free_ticks(term, account) + length)
        if is_costly:
            search.costly[status.costly] = task
            status.costly += 1


@step
def _free_ticks(term: Term, account: Account) -> int:
    """How far past its mark the term stays below the threshold."""
    spare = account.threshold - term.base
    if term.is_signed:
        return math.floor(spare)
    if not (term.rate or term.fee):
        return FAR
    if spare <= 0 or term.fee:
        return 0
    return int(min(float(FAR), math.pow(spare / term.rate, 1 / term.power)))
