"""Finds a previous plan's rows among a shop's operations, and puts them into the shop's own terms."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from xlsched.model.calendar import OutOfReachError
from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import Exact, ratio
from xlsched.model.outcome import Sheet
from xlsched.model.replanning.changes import NOWHERE
from xlsched.model.replanning.previous import Entry, Moment, PreviousPlan, Row
from xlsched.model.schedule import Schedule
from xlsched.replanning.shops import mode_on

CELL_PRECISION = Fraction(1, 400)
"""Seconds by which a date in a cell may be off."""


class Placed(NamedTuple):
    """A row in ticks, and with the shop's resources. `end` is None if the row has moved since it was timed."""

    row: Row
    line: int
    start: Exact
    end: Exact | None
    machine: int
    operators: Sequence[int]
    tools: Sequence[int]


@dataclass
class Match:
    """By operation: its rows by rising start, and what the result remembers of it. `gone` are the other rows."""

    rows: dict[int, list[Placed]] = field(default_factory=dict)
    entries: dict[int, list[Entry]] = field(default_factory=dict)
    gone: list[Row] = field(default_factory=list)
    gone_entries: list[Entry] = field(default_factory=list)
    shifts: dict[str, int] = field(default_factory=dict)
    """By job without numbers: how many first steps it has lost; below 0 if they are back. Lost steps count down from 0."""


class Names:
    """The resources of a shop. With another Count, Lathe is Lathe 1."""

    def __init__(self, shop: JobShop) -> None:
        self._numbers = {name.casefold(): number for number, name in enumerate(shop.resource_names)}

    def number(self, name: str) -> int:
        key = name.casefold()
        found = (self._numbers.get(each) for each in (key, f"{key} 1", key.removesuffix(" 1")))
        return next((each for each in found if each is not None), NOWHERE)

    def crew(self, text: str) -> list[int]:
        names = [text] if text.casefold() in self._numbers else re.split(";" if ";" in text else ",", text)
        return [number for name in names if (number := self.number(name.strip())) != NOWHERE]


class Converter:
    """From a previous plan's dates and lengths to the ticks of a sheet's shop."""

    def __init__(self, sheet: Sheet, shop: JobShop, previous: PreviousPlan) -> None:
        self._clock, self._scale = sheet.clock, shop.scale
        self._factor = ratio(previous.unit, sheet.clock.unit) if previous.unit and sheet.clock else 1
        # Where only the previous plan has dates, they can give no more than the order.
        dates = (row.start for row in previous.rows if isinstance(row.start, datetime))
        self._first = min(dates, default=datetime.min)
        # Many steps start and end at the same moments.
        self.ticks = cache(self._ticks)

    def length(self, units: Exact) -> Exact:
        ticks = units * self._factor * self._scale
        return ticks if isinstance(ticks, int) else ratio(Fraction(ticks).limit_denominator(10**4), 1)

    def _ticks(self, moment: Moment) -> Exact:
        if not isinstance(moment, datetime):
            return self.length(Fraction(moment))
        if not self._clock:
            return round((moment - self._first).total_seconds() * self._scale / 3600)
        try:
            seconds = self._clock.working_time(moment) * self._clock.unit
        except OutOfReachError:
            seconds = round((moment - self._clock.start).total_seconds())
        per_second = ratio(self._scale, self._clock.unit)
        whole = round(seconds * per_second)
        is_whole = abs(Fraction(whole - seconds * per_second)) <= CELL_PRECISION * per_second
        return whole if is_whole else ratio(round(seconds) * per_second, 1)


def match(sheet: Sheet, shop: JobShop, previous: PreviousPlan) -> Match:
    found, names, converter = Match(), Names(shop), Converter(sheet, shop, previous)
    operations = dict(_operations_by_step(sheet, shop, previous, found))
    for line, row in enumerate(previous.rows):
        if (index := operations.get((row.job, row.step))) is None:
            found.gone.append(row)
            continue
        machine = names.number(row.machine) if row.machine else shop.operations[index].modes[0].machines[0]
        end = converter.ticks(row.end) if row.end is not None and row.is_edited is False else None
        placed = Placed(
            row,
            line,
            converter.ticks(row.start),
            end,
            machine,
            names.crew(row.operators),
            names.crew(row.tools),
        )
        found.rows.setdefault(index, []).append(placed)
    for own in found.rows.values():
        own.sort(key=lambda placed: placed.start)
    for entry in previous.entries:
        if (index := operations.get((entry.job, entry.step))) is not None:
            found.entries.setdefault(index, []).append(entry)
        else:
            found.gone_entries.append(entry)
    return found


def _operations_by_step(
    sheet: Sheet, shop: JobShop, previous: PreviousPlan, found: Match
) -> Iterator[tuple[tuple[str, Exact], int]]:
    """By job and by the step's number in the previous plan."""
    assert sheet.agenda
    routes: dict[str, list[int]] = {}
    for index, own in enumerate(shop.operations):
        routes.setdefault(own.job, []).append(index)
    machines: dict[str, dict[Exact, str | None]] = {}
    olds: list[Row | Entry] = [*previous.entries, *previous.rows]
    for old in olds:
        machines.setdefault(old.job, {})[old.step] = old.machine
    names = Names(shop)
    for job, route in routes.items():
        steps = [shop.operations[index] for index in route]
        # A result of format 1 may have only the steps' places in their job.
        has_places = not previous.has_memory and not {own.own_step for own in steps} <= set(
            machines.get(job, ())
        )
        numbers = sorted(machines.get(job, ()))
        is_counted = (
            bool(numbers)
            and numbers[0] <= 1
            and numbers == list(range(int(numbers[0]), int(numbers[-1]) + 1))
        )
        if is_counted and (has_places or job not in sheet.agenda.numbered_jobs):
            offset = found.shifts[job] = _steps_deleted(shop, route, machines[job], names)
            yield from (((job, own.step + offset), index) for index, own in zip(route, steps))
        else:
            yield from (((job, own.own_step), index) for index, own in zip(route, steps))


def _steps_deleted(
    shop: JobShop, route: Sequence[int], machines: Mapping[Exact, str | None], names: Names
) -> int:
    """Of a job without numbers: how many steps it has lost at its beginning, or got back."""

    def fit(offset: int) -> tuple[int, int]:
        steps = (shop.operations[index] for index in route)
        return sum(
            bool(mode_on(own, names.number(machines.get(own.step + offset) or ""))) for own in steps
        ), offset

    most_back, most_lost = 1 - int(min(machines)), max(0, int(max(machines)) - len(route))
    return max(range(-most_back, most_lost + 1), key=fit)


def schedule_from(rows: Sequence[tuple[int, Placed]]) -> Schedule:
    """Of these operations alone. An end that is not known is taken to be soon."""
    rows = sorted(rows, key=lambda pair: (pair[1].start, pair[1].line))
    operations, placed = [index for index, _ in rows], [own for _, own in rows]
    return Schedule(
        operations,
        [own.start for own in placed],
        [own.start + 1 if own.end is None else own.end for own in placed],
        batches=[own.row.batch for own in placed],
        machines=[own.machine for own in placed],
        quantities=[own.row.pieces for own in placed],
        operators=[own.operators for own in placed],
        tools=[own.tools for own in placed],
    )


def translated(schedule: Schedule, source: JobShop, target: JobShop) -> Schedule:
    """The rows that the target shop has too, in its terms."""
    operations, names = {key: index for index, key in enumerate(_keys(target))}, Names(target)
    keys, resources = _keys(source), [names.number(name) for name in source.resource_names]
    rows = [row for row, index in enumerate(schedule.operations) if keys[index] in operations]
    factor = ratio(target.scale, source.scale)

    def crews(own: Sequence[Sequence[int]] | None) -> list[list[int]] | None:
        return (
            [[resources[each] for each in own[row] if resources[each] != NOWHERE] for row in rows]
            if own
            else None
        )

    machines = source.machines_of(schedule) if rows else ()
    return Schedule(
        [operations[keys[schedule.operations[row]]] for row in rows],
        [ratio(schedule.starts[row] * factor, 1) for row in rows],
        [ratio(schedule.ends[row] * factor, 1) for row in rows],
        batches=[schedule.batches[row] for row in rows] if schedule.batches else None,
        machines=[NOWHERE if machines[row] == NOWHERE else resources[machines[row]] for row in rows],
        quantities=[schedule.quantities[row] for row in rows] if schedule.quantities else None,
        operators=crews(schedule.operators),
        tools=crews(schedule.tools),
    )


def with_same_starts(shop: JobShop, schedule: Schedule) -> Schedule | None:
    """If that is a whole plan, and feasible."""
    is_whole = len(set(schedule.operations)) == shop.size and NOWHERE not in (schedule.machines or ())
    helpers = range(shop.machine_count, len(shop.resources) - shop.has_demands)
    if not is_whole or any(machine in helpers for machine in schedule.machines or ()):
        return None
    timed = shop.completed(replace(schedule, batches=schedule.batches if shop.has_ovens else None))
    return None if shop.violations(timed) or (shop.as_listed and not shop.keeps_row_order(timed)) else timed


def _keys(shop: JobShop) -> list[tuple[str, Exact, int]]:
    """The running loads of a step count back from its rest."""
    seen: dict[tuple[str, Exact], int] = {}
    keys = []
    for own in reversed(shop.operations):
        seen[own.job, own.own_step] = seen.get((own.job, own.own_step), -1) + 1
        keys.append((own.job, own.own_step, seen[own.job, own.own_step]))
    return keys[::-1]
