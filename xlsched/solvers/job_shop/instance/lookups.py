"""What kernels look up in an instance's arrays: change-overs, what may share a load, and downtime."""

from xlsched.solvers.compiled import step
from xlsched.solvers.job_shop.instance.records import UNNAMED, Arrays


@step
def change_over(shop: Arrays, machine: int, before: int, after: int) -> int:
    """Between two tasks. Past the tasks, a number stands for the machine as it is at the start."""
    time = 0
    for column in range(shop.columns):
        one = shop.traits[before * shop.columns + column]
        other = shop.traits[after * shop.columns + column]
        if one.value != other.value or one.column != UNNAMED:
            offset = shop.traits[(shop.size + machine) * shop.columns + column].offset
            time += shop.change_overs[offset + one.row + other.column]
    return time * shop.grid


@step
def are_alike(shop: Arrays, oven: int, one: int, other: int) -> bool:
    """Whether two tasks may share a load: in family, and in all that decides the oven's change-overs."""
    for column in range(shop.columns):
        differs = (
            shop.traits[one * shop.columns + column].value != shop.traits[other * shop.columns + column].value
        )
        if differs and shop.traits[(shop.size + oven) * shop.columns + column].decides:
            return False
    first, second = shop.tasks[one], shop.tasks[other]
    return first.kind == second.kind and first.is_running == second.is_running


@step
def downtime_end(shop: Arrays, resource: int, since: int, to: int) -> int:
    """When the first downtime ends that a hold from `since` until `to` overlaps; `since` if there is none."""
    low = shop.resources[resource].first_stop + 0
    stop = shop.resources[resource].stop_stop + 0
    high = stop
    while low < high:
        middle = (low + high) >> 1
        if shop.stops[middle].closes * shop.grid <= since:
            low = middle + 1
        else:
            high = middle
    if low < stop and shop.stops[low].opens * shop.grid < to:
        return shop.stops[low].closes * shop.grid
    return since


@step
def clear_of_downtime(shop: Arrays, resource: int, start: int, length: int) -> int:
    """The first start from this one on at which work that never pauses meets no downtime."""
    while True:
        later = downtime_end(shop, resource, start, start + length)
        if later == start:
            return start
        start = later
