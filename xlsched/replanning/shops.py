"""Shops that are made from others: on a finer grid, with fewer operations, or with some of them pinned."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from math import lcm

from xlsched.model.job_shop import Calendar, JobShop, Mark, Mode, Need, Operation, Resource, Span
from xlsched.model.numbers import Exact
from xlsched.model.outcome import Cell, Sheet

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


def rebuilt(shop: JobShop, kept: Sequence[tuple[int, Operation]]) -> JobShop:
    """Of these operations, each with the old one that it comes from. Links to the others are dropped."""
    heirs: dict[int, list[int]] = {}
    for index, (origin, _) in enumerate(kept):
        heirs.setdefault(origin, []).append(index)
    last_steps: dict[str, int] = {}
    for _, own in kept:
        last_steps[own.job] = max(own.step, last_steps.get(own.job, 0))
    operations = [
        own._replace(
            links=tuple(
                link._replace(before=heir)
                for link in own.links
                for heir in heirs.get(link.before, ())
                if heir != index
            ),
            ends_job=own.step == last_steps[own.job] and index == heirs[origin][-1],
        )
        for index, (origin, own) in enumerate(kept)
    ]
    return replace(shop, operations=operations, easier_batch=None)


def only(shop: JobShop, indices: Iterable[int]) -> JobShop:
    return rebuilt(shop, [(index, shop.operations[index]) for index in indices])


def with_operations(shop: JobShop, changed: Mapping[int, Operation]) -> JobShop:
    operations = [changed.get(index, own) for index, own in enumerate(shop.operations)]
    return replace(shop, operations=operations) if changed else shop


def mode_on(own: Operation, machine: int | None) -> Mode | None:
    return next((mode for mode in own.modes if machine in mode.machines), None)


def bound_to(
    own: Operation, machine: int, operators: Sequence[int] = (), tools: Sequence[int] = ()
) -> Operation:
    """On this one of its machines; and with these people and tools, if they are what it needs."""
    mode = mode_on(own, machine)
    assert mode
    return own._replace(
        modes=(mode._replace(machines=(machine,)),),
        operators=_narrowed(own.operators, operators),
        tools=_narrowed(own.tools, tools),
    )


def _narrowed(needs: tuple[Need, ...], crew: Sequence[int]) -> tuple[Need, ...]:
    pools = sorted((need.candidates for need in needs for _ in range(need.amount)), key=len)
    unseated = list(crew)
    for pool in pools:
        if (member := next((each for each in unseated if each in pool), None)) is None:
            return needs
        unseated.remove(member)
    return needs if unseated else tuple(Need((member,)) for member in crew)


def sheet_with(sheet: Sheet, shop: JobShop, origins: Sequence[int]) -> Sheet:
    """A copy for a shop whose operations come from these of the sheet's."""

    def locate(column: str, operation: int) -> Cell | None:
        return sheet.locate(column, origins[operation] if origins else 0)

    columns = [(header, [values[origin] for origin in origins]) for header, values in sheet.own_columns]
    return replace(sheet, problem=shop, own_columns=list(columns), locate=locate)
