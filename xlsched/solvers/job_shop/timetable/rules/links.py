"""A task follows those that it waits for, and their waits. With a transfer quantity, it follows their lots."""

from xlsched.solvers.compiled import step
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.timetable.records import Timetable, Window


@step
def open_window(window: Window, release: int, is_forward: bool) -> None:
    window.earliest = release
    window.last_pieces_come = -FAR
    window.latest = FAR
    window.first_lot_by = FAR
    window.latest_end = FAR
    window.is_forward = is_forward


@step
def follow_predecessors(shop: Arrays, table: Timetable, task: int, window: Window) -> None:
    """Narrow the window by those that are booked."""
    for index in range(shop.tasks[task].first_link, shop.tasks[task].stop_link):
        link = shop.links[index]
        before = table.bookings[link.task]
        wait = shop.tasks[link.task].wait
        if before.is_booked and link.overlaps:
            window.earliest = max(window.earliest, before.first_lot_done + wait)
            window.last_pieces_come = max(window.last_pieces_come, before.end + wait)
        elif before.is_booked:
            window.earliest = max(window.earliest, before.end + wait)


@step
def precede_successors(shop: Arrays, table: Timetable, task: int, window: Window) -> None:
    """Narrow the window by those that are booked."""
    wait = shop.tasks[task].wait
    for index in range(shop.tasks[task].first_successor, shop.tasks[task].stop_successor):
        link = shop.links[index]
        after = table.bookings[link.task]
        if after.is_booked and link.overlaps:
            window.first_lot_by = min(window.first_lot_by, after.start - wait)
            window.latest_end = min(window.latest_end, after.last_lot_begins - wait)
        elif after.is_booked:
            window.latest_end = min(window.latest_end, after.start - wait)


@step
def is_broken(shop: Arrays, table: Timetable, before: int, after: int, overlaps: bool) -> bool:
    """Only a link between two booked tasks can be."""
    first = table.bookings[before]
    second = table.bookings[after]
    wait = shop.tasks[before].wait
    if not (first.is_booked and second.is_booked):
        return False
    if overlaps:
        return first.first_lot_done + wait > second.start or first.end + wait > second.last_lot_begins
    return first.end + wait > second.start
