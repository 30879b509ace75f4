"""With Same order: one job takes another place among the jobs, and the whole plan is made again in that order."""

from xlsched.solvers.compiled import chance, draw, routine, step
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.search.edits import enqueue, is_acceptable, lift_all, refill
from xlsched.solvers.job_shop.search.state import Moves, Search
from xlsched.solvers.job_shop.timetable.records import Timetable

NEAR, NEARBY = 0.7, 4
"""This share of the moves takes a job past at most so many others."""


@routine
def reorder(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> bool:
    origin = table.turns[draw(search.rng, shop.size)]
    target = table.turns[draw(search.rng, shop.size)]
    if chance(search.rng, NEAR):
        distance = 1 + draw(search.rng, NEARBY)
        target = max(origin - distance, min(origin + distance, target))
    _shift_turn(shop, table, origin, target)
    lift_all(shop, table, search)
    for task in range(shop.size):
        if not table.bookings[task].is_booked:
            turn = table.turns[task] * shop.size + search.tasks[task].place
            enqueue(shop, table, search, task, True, turn - table.bookings[task].start)
    if refill(shop, table, search, moves, True, True) and is_acceptable(shop, table, search, moves):
        return True
    _shift_turn(shop, table, target, origin)
    return False


@step
def _shift_turn(shop: Arrays, table: Timetable, origin: int, target: int) -> None:
    for task in range(shop.size):
        turn = table.turns[task]
        if turn == origin:
            table.turns[task] = target
        elif min(origin, target) <= turn <= max(origin, target):
            table.turns[task] += 1 if target < origin else -1
