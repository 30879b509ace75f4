"""The whole plan is made again backwards, with a few tasks out of their turn; and then forwards, in that new order.

This is justification (Valls, Ballestín and Quintanilla 2005).

It costs as much as hundreds of other moves. But it closes every gap at once, which a full shop needs to end sooner.
"""

from xlsched.solvers.compiled import chance, routine, step, uniform
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.search.edits import enqueue, lift_all, refill
from xlsched.solvers.job_shop.search.state import Moves, Search
from xlsched.solvers.job_shop.timetable.records import Timetable

SHAKEN, NOISE = 3.0, 7.0
"""So many tasks leave their turn, each by at most so many typical tasks."""


@routine
def relist(shop: Arrays, table: Timetable, search: Search, moves: Moves) -> bool:
    status = search.statuses[0]
    ceiling = status.ceiling
    status.ceiling = float(FAR)
    if not _place_all(shop, table, search, moves, False, SHAKEN):
        return False
    status.ceiling = ceiling
    return _place_all(shop, table, search, moves, True, 0)


@routine
def _place_all(
    shop: Arrays, table: Timetable, search: Search, moves: Moves, is_forward: bool, shaken: float
) -> bool:
    """About so many tasks are `shaken` out of their turn."""
    lift_all(shop, table, search)
    last_end = 0
    for task in range(shop.size):
        last_end = max(last_end, table.bookings[task].end)
    for task in range(shop.size):
        if not table.bookings[task].is_booked:
            enqueue(shop, table, search, task, is_forward, _delay(shop, search, moves, shaken))
            if not is_forward:
                # Only the order matters here, so the plan may lie later, where no release is in its way.
                search.tasks[task].target = min(search.tasks[task].free_end, last_end) + last_end
    return refill(shop, table, search, moves, is_forward, True)


@step
def _delay(shop: Arrays, search: Search, moves: Moves, shaken: float) -> int:
    if not (shaken and chance(search.rng, shaken / shop.size)):
        return 0
    return int(NOISE * moves.typical_time * (2 * uniform(search.rng) - 1))
