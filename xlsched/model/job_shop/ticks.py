"""The same shop in finer ticks."""

from collections.abc import Iterable
from dataclasses import replace
from math import lcm

from xlsched.model.job_shop.entities import Calendar, Mark, Mode, Operation, Resource, Span
from xlsched.model.job_shop.shop import JobShop
from xlsched.model.numbers import Exact

FINEST_SCALE = 10**8


def refined(shop: JobShop, times: Iterable[Exact]) -> JobShop:
    """With ticks so fine that these times, which count the old ticks, are whole; as far as that is reasonable."""
    factor = 1
    for denominator in sorted({time.denominator for time in times}):
        if lcm(factor, denominator) * shop.scale <= FINEST_SCALE:
            factor = lcm(factor, denominator)
    if factor == 1:
        return shop
    return replace(
        shop,
        scale=factor * shop.scale,
        operations=[_operation_times(each, factor) for each in shop.operations],
        resources=[_resource_times(each, factor) for each in shop.resources],
        change_overs=[
            each._replace(times={pair: factor * time for pair, time in each.times.items()})
            for each in shop.change_overs
        ],
        easier_batch=None,
    )


def _operation_times(own: Operation, factor: int) -> Operation:
    def time(value: int | None) -> int | None:
        return None if value is None else factor * value

    def mark(value: Mark | None) -> Mark | None:
        return value and value._replace(time=factor * value.time)

    return own._replace(
        modes=tuple(Mode(machines, *(factor * each for each in times)) for machines, *times in own.modes),
        release=factor * own.release,
        deadline=time(own.deadline),
        fixed_start=time(own.fixed_start),
        due=mark(own.due),
        opens=mark(own.opens),
        closes=mark(own.closes),
        wait=factor * own.wait,
    )


def _resource_times(resource: Resource, factor: int) -> Resource:
    def spans(own: Iterable[Span]) -> tuple[Span, ...]:
        return tuple((factor * since, factor * to) for since, to in own)

    hours = resource.calendar
    calendar = hours and Calendar(
        spans(hours.spans), factor * hours.repeats_from, factor * hours.period, spans(hours.weekly)
    )
    return resource._replace(calendar=calendar, downtime=spans(resource.downtime))
