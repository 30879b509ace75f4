"""No stock falls below 0. A task takes when it starts, and gives when it finishes.

Nothing says who gets which piece. A task fits wherever it leaves enough for all that are booked.
"""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable, Window

PHASES = 2
GIVING, TAKING = 0, 1
"""Within one moment, in this order."""


@step
def moment_of(table: Timetable, movement: int) -> int:
    return table.movements[movement].key >> 1


@routine
def take_stock(shop: Arrays, table: Timetable, task: int, moment: int) -> None:
    for index in range(shop.tasks[task].first_take, shop.tasks[task].stop_take):
        flow = shop.flows[index]
        _add(table, flow.item + 0, task, PHASES * moment + TAKING, -flow.amount)


@routine
def return_stock(shop: Arrays, table: Timetable, task: int) -> None:
    for index in range(shop.tasks[task].first_take, shop.tasks[task].stop_take):
        flow = shop.flows[index]
        _remove(table, flow.item + 0, task, -flow.amount)


@routine
def give_stock(shop: Arrays, table: Timetable, task: int) -> None:
    """Move what it gives to the finish that its booking has."""
    own = shop.tasks[task]
    finish = min(FAR, table.bookings[task].end + own.wait)
    for index in range(own.first_give, own.stop_give):
        flow = shop.flows[index]
        _remove(table, flow.item + 0, task, flow.amount)
        _add(table, flow.item + 0, task, PHASES * finish + GIVING, flow.amount)


@step
def _add(table: Timetable, item: int, task: int, key: int, amount: int) -> None:
    movements = table.movements
    index = table.stocks[item].last + 0
    table.stocks[item].last += 1
    while movements[index].key > key:
        movements[index + 1].key = movements[index].key
        movements[index + 1].level = movements[index].level + amount
        movements[index + 1].task = movements[index].task
        index -= 1
    movements[index + 1].key = key
    movements[index + 1].level = movements[index].level + amount
    movements[index + 1].task = task


@step
def _remove(table: Timetable, item: int, task: int, amount: int) -> None:
    movements = table.movements
    last = table.stocks[item].last + 0
    for index in range(_movement_of(table, item, task), last):
        movements[index].key = movements[index + 1].key
        movements[index].level = movements[index + 1].level - amount
        movements[index].task = movements[index + 1].task
    table.stocks[item].last = last - 1


@step
def _movement_of(table: Timetable, item: int, task: int) -> int:
    index = table.stocks[item].last + 0
    while table.movements[index].task != task:
        index -= 1
    return index


@routine
def awaited_movement(shop: Arrays, table: Timetable, task: int) -> int:
    """The last supply that the task must wait for, so as to leave enough for all others. NONE if there is none."""
    awaited = NONE
    for index in range(shop.tasks[task].first_take, shop.tasks[task].stop_take):
        flow = shop.flows[index]
        own = table.stocks[flow.item]
        place = own.last + 0
        if table.bookings[task].is_booked:
            place = _movement_of(table, flow.item + 0, task)
        while place > own.first and table.movements[place - 1].level >= flow.amount:
            place -= 1
        if place > own.first and (
            awaited == NONE or table.movements[place].key > table.movements[awaited].key
        ):
            awaited = place
    return awaited


@step
def follow_supplies(shop: Arrays, table: Timetable, task: int, window: Window) -> None:
    if shop.tasks[task].first_take < shop.tasks[task].stop_take:
        awaited = awaited_movement(shop, table, task)
        if awaited != NONE:
            window.earliest = max(window.earliest, moment_of(table, awaited))


@step
def precede_takers(shop: Arrays, table: Timetable, task: int, window: Window) -> None:
    """Narrow the window to the first moment at which its pieces would be missed."""
    own = shop.tasks[task]
    for index in range(own.first_give, own.stop_give):
        flow = shop.flows[index]
        for place in range(_movement_of(table, flow.item + 0, task), table.stocks[flow.item].last + 1):
            movement = table.movements[place]
            if movement.level < flow.amount:
                window.latest_end = min(window.latest_end, moment_of(table, place) - own.wait)
                break


@step
def first_shortage(table: Timetable, item: int) -> int:
    """The first take that finds too little, or NONE."""
    for place in range(table.stocks[item].first + 0, table.stocks[item].last + 1):
        if table.movements[place].level < 0:
            return place
    return NONE


@step
def next_taker(table: Timetable, item: int, moment: int) -> int:
    """The first task that takes the item at this moment or later, or NONE."""
    for place in range(table.stocks[item].first + 0, table.stocks[item].last + 1):
        key = table.movements[place].key
        if key & TAKING and key >= PHASES * moment:
            return table.movements[place].task + 0
    return NONE
