"""Where tasks have turns, each machine takes them in that order: that of the rows, or one order of the jobs."""

from xlsched.solvers.compiled import routine
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.timetable.records import Timetable


@routine
def keeps_turn(shop: Arrays, table: Timetable, task: int, before: int, after: int) -> bool:
    """Whether the task may stand between two events of a sequence. Each may be one of a whole load's."""
    events = table.events
    key = events[before].key
    while events[before].key == key and events[before].task < shop.size:
        if table.turns[events[before].task] > table.turns[task]:
            return False
        before -= 1
    key = events[after].key
    while events[after].key == key and events[after].task < shop.size:
        if table.turns[events[after].task] < table.turns[task]:
            return False
        after += 1
    return True


@routine
def last_earlier_turn(shop: Arrays, table: Timetable, sequence: int, task: int) -> int:
    """An event before which the task may not stand, found by halving. Mostly it is the last such."""
    low = table.timelines[sequence].first + 0
    high = table.timelines[sequence].last + 0
    while high - low > 1:
        middle = (low + high) >> 1
        if table.turns[table.events[middle].task] < table.turns[task]:
            low = middle
        else:
            high = middle
    return low
