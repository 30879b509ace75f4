"""The time that is planned on each resource, against the time that it is open, for each day or week."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import count, pairwise
from typing import NamedTuple

from xlsched.model.answers.occupancy import Occupancy
from xlsched.model.calendar import Clock
from xlsched.model.job_shop.plan import Hold
from xlsched.model.numbers import Exact, plain, ratio

MOST_DAYS, MOST_WEEKS = 28, 52
MOST_PERIODS = 12
"""Without dates."""


class Periods(NamedTuple):
    """`edges` are ticks, from 0 to the plan's end. `labels` are first days, or beginnings in the sheet's unit."""

    edges: Sequence[Exact]
    labels: Sequence[date | Exact]
    days: int | None = None


class Load(NamedTuple):
    """Ticks, by period. A resource without a limit has no `open`."""

    resource: int
    planned: Sequence[Exact]
    open: Sequence[Exact] | None

    @property
    def share(self) -> float | None:
        return float(sum(self.planned) / sum(self.open)) if self.open and any(self.open) else None


def periods_of(end: Exact, scale: int, clock: Clock | None) -> Periods:
    if clock is None:
        length = next(each for each in _round_lengths(scale) if each * MOST_PERIODS >= end)
        firsts = [number * length for number in range(max(1, math.ceil(end / length)))]
        return Periods([*firsts, end], [ratio(first, scale) for first in firsts])
    first, last = clock.start.date(), clock.moment(plain(end, scale), ending=True)
    span = (last.date() - first).days + 1
    days = 1 if span <= MOST_DAYS else 7 * math.ceil(span / 7 / MOST_WEEKS)
    first -= timedelta(first.weekday() if days > 1 else 0)
    midnights = [datetime.combine(first, time())]
    while last - midnights[-1] > timedelta(days):
        midnights.append(midnights[-1] + timedelta(days))
    edges = [0, *(clock.working_time(each) * scale for each in midnights[1:]), end]
    return Periods(edges, [each.date() for each in midnights], days)


def _round_lengths(scale: int) -> Iterator[Exact]:
    for power in count(-6 if scale > 1 else 0):
        yield from (ratio(factor * Fraction(10) ** power * scale, 1) for factor in (1, 2, 5))


def load_of(occupancy: Occupancy, resource: int, edges: Sequence[Exact]) -> Load:
    plan, own = occupancy.plan, occupancy.plan.shop.resources[resource]
    hours = occupancy.open(plan.hours_of(resource))
    planned: list[Exact] = [0] * (len(edges) - 1)

    def work_in(hold: Hold, since: Exact, to: Exact) -> Exact:
        if hold.role == "Machine":
            return occupancy.worked(hold.step, since, to)
        return hold.share * hours.within(max(since, hold.since), min(to, hold.to))

    for hold in occupancy.holds[resource]:
        for period in _touched(edges, hold.since, hold.to):
            planned[period] += work_in(hold, edges[period], edges[period + 1])
        if hold.role == "Machine" and hold.step.gap:
            # A change-over that nobody attends is counted from when the machine is free.
            free = max(0, hold.step.previous.end if hold.step.previous else 0)
            done = plan.hours_of(resource).after(free, hold.step.gap)
            for period in _touched(edges, free, done):
                planned[period] += hours.within(max(free, edges[period]), min(done, edges[period + 1]))
    if own.is_unlimited:
        return Load(resource, planned, None)
    usable = occupancy.open(plan.usable_hours(resource))
    return Load(resource, planned, [usable.within(*period) for period in pairwise(edges)])


def _touched(edges: Sequence[Exact], since: Exact, to: Exact) -> range:
    return range(max(0, bisect_right(edges, since) - 1), min(len(edges) - 1, bisect_right(edges, to)))
