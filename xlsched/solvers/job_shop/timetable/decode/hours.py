"""Working time and downtime. `hours[:count]` are calendars that must all be open."""

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import ALWAYS, Arrays


@step
def span_at(shop: Arrays, calendar: int, moment: int) -> tuple[int, int]:
    """The calendar's first span that closes after the moment."""
    own, offset = shop.calendars[calendar], 0
    if moment >= own.repeats_from + own.period:
        offset = (moment - own.repeats_from) // own.period * own.period
    within = moment - offset
    index = shop.buckets[own.first_bucket + (max(0, within - own.origin) >> own.shift)] + 0
    while shop.spans[index].closes <= within:
        index += 1
    return shop.spans[index].opens + offset, shop.spans[index].closes + offset


@step
def add_hours(hours: Array, count: int, calendar: int) -> int:
    """Returns the new count."""
    if calendar == ALWAYS or (count and hours[count - 1] == calendar):
        return count
    hours[count] = calendar
    return count + 1


@step
def open_stretch(shop: Arrays, hours: Array, count: int, moment: int, grace: int) -> tuple[int, int]:
    """From the first opening at the moment or later, to the next closing. It opens NEVER if they never meet.

    With a `grace` of 1, closing time still counts as open.
    """
    hopeless = max(moment, shop.repeats_from) + 2 * shop.cycle
    closes, index, agreed = NEVER, 0, 0
    while agreed < count:
        if moment > min(hopeless, NEVER // 2):
            return NEVER, NEVER
        opens, own_closes = span_at(shop, hours[index], moment - grace)
        if opens > moment:
            moment, closes, agreed = opens, NEVER, 0
        closes, agreed = min(closes, own_closes), agreed + 1
        index = index + 1 if index + 1 < count else 0
    return min(moment, NEVER), closes


@step
def after_work(shop: Arrays, hours: Array, count: int, moment: int, work: int) -> int:
    """When so much work is done."""
    while work and moment < NEVER:
        opens, closes = open_stretch(shop, hours, count, moment, 0)
        if opens + work <= closes:
            return opens + work
        moment, work = closes, work - (closes - opens)
    return min(moment, NEVER)


@step
def worked_between(shop: Arrays, calendar: int, since: int, to: int) -> int:
    """The calendar's open time."""
    worked = 0
    while since < to and calendar != ALWAYS:
        opens, closes = span_at(shop, calendar, since)
        worked, since = worked + max(0, min(closes, to) - max(opens, since)), closes
    return max(0, to - since) if calendar == ALWAYS else worked


@step
def first_stay(shop: Arrays, calendar: int, moment: int, length: int) -> int:
    """The first start from the moment on, after which the calendar stays open for so long."""
    hopeless = min(max(moment, shop.repeats_from) + 2 * shop.cycle, NEVER // 2)
    reached = moment
    while moment <= hopeless:
        opens, closes = span_at(shop, calendar, reached)
        if opens > reached:
            moment = opens
        if moment + length <= closes:
            return moment
        reached = closes
    return NEVER


@step
def downtime_end(shop: Arrays, resource: int, since: int, to: int) -> int:
    """When the first downtime ends that a hold from `since` until `to` overlaps; `since` if there is none."""
    low, stop = shop.resources[resource].first_stop + 0, shop.resources[resource].stop_stop + 0
    high = stop
    while low < high:
        middle = (low + high) >> 1
        if shop.spans[middle].closes * shop.grid <= since:
            low = middle + 1
        else:
            high = middle
    if low < stop and shop.spans[low].opens * shop.grid < to:
        return shop.spans[low].closes * shop.grid
    return since


@step
def clear_of_downtime(shop: Arrays, resource: int, start: int, length: int) -> int:
    """The first start from this one on at which work that never pauses meets no downtime."""
    while True:
        later = downtime_end(shop, resource, start, start + length)
        if later == start:
            return start
        start = later
