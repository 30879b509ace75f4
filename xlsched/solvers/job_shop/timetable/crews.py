"""Fills the tables of a timetable from its pools, and from what each crew asks of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.calendars import HoursTables
from xlsched.solvers.job_shop.instance.records import FAR, MACHINE, OPERATOR
from xlsched.solvers.job_shop.timetable.records import (
    DOWN,
    Booking,
    Crew,
    CrewRange,
    Demand,
    Event,
    Former,
    Tally,
    Timeline,
    Timetable,
    Window,
)
from xlsched.solvers.job_shop.timetable.stocks import stock_timelines
from xlsched.solvers.job_shop.timetable.timelines import PHASES, end_key, start_key

BOUNDLESS = DOWN - 1
"""The capacity of a pool that only downtime can take away."""


class Timelines(NamedTuple):
    """By timeline: the resource that stands for it, its capacity, and the most holds that it can get.

    Those of the pools come first. Each pool has the number of its `sequence`, or NONE.
    """

    resources: Array
    capacities: Array
    holds: Array
    sequences: Array


class Wants(NamedTuple):
    """What crews ask of pools, crew by crew, and each crew's machine first. Amounts are parts of WHOLE."""

    crews: Array
    pools: Array
    roles: Array
    amounts: Array
    run_amounts: Array


def empty_timetable(
    instance: Instance, hours: HoursTables, timelines: Timelines, wants: Wants, are_running: Array
) -> Timetable:
    """With the downtime. `are_running` is by crew."""
    crews, demands = _crews(instance, hours, timelines, wants, are_running)
    rows, events = _events(instance, timelines)
    stocks, movements = stock_timelines(instance)
    return Timetable(
        *hours.arrays,
        crew_ranges=CrewRange.table(0),
        crews=crews,
        demands=demands,
        timelines=rows,
        events=events,
        stocks=stocks,
        movements=movements,
        bookings=Booking.table(instance.size + 1),
        windows=Window.table(1),
        tallies=Tally.table(1),
        unsettled=np.zeros(4 * instance.size, dtype=np.uint32),
        turns=np.zeros(0, dtype=np.int64),
        former=Former.table(0),
    )


def _crews(
    instance: Instance, hours: HoursTables, timelines: Timelines, wants: Wants, are_running: Array
) -> tuple[Array, Array]:
    resources = np.asarray(instance.arrays.resources)[timelines.resources[wants.pools]]
    is_machine = wants.roles == MACHINE
    firsts = np.flatnonzero(is_machine)
    is_oven = resources["is_oven"][firsts]
    is_running = are_running[wants.crews]
    calendars = np.where(is_running, resources["running_calendar"], resources["calendar"])
    # A load asks its oven to be open only at its start. Once it is running, it asks nothing of the others.
    counts_for_setup = ~is_oven[wants.crews] | (is_machine == is_running)
    is_boundless = timelines.capacities[wants.pools] == BOUNDLESS
    is_kept = ~is_boundless | (resources["stop_stop"] > resources["first_stop"])
    first_demands = np.searchsorted(wants.crews[is_kept], np.arange(len(firsts) + 1))
    crews = Crew.table(
        len(firsts),
        machine=timelines.resources[wants.pools[firsts]],
        sequence=timelines.sequences[wants.pools[firsts]],
        is_oven=is_oven,
        is_running=are_running,
        never_pauses=is_oven & ~are_running,
        has_people=np.logical_or.reduceat(wants.roles == OPERATOR, firsts),
        first_demand=first_demands[:-1],
        stop_demand=first_demands[1:],
        machine_hours=_common_hours(hours, resources["calendar"] * is_machine, firsts),
        setup_hours=_common_hours(hours, calendars * counts_for_setup, firsts),
        run_hours=_common_hours(hours, calendars * (counts_for_setup & (wants.run_amounts > 0)), firsts),
    )
    demands = Demand.table(
        len(wants.pools),
        timeline=wants.pools,
        role=wants.roles,
        amount=np.where(is_boundless, 1, wants.amounts),
        run_amount=np.where(is_boundless, wants.run_amounts > 0, wants.run_amounts),
        mask=np.where(is_running, DOWN - 1, 2 * DOWN - 1),
    )
    return crews, demands[is_kept]


def _common_hours(hours: HoursTables, calendars: Array, firsts: Array) -> Sequence[int]:
    """For each group of calendars that begins at one of the `firsts`. A set of them is kept as a number's bits."""
    if not calendars.any():
        return [0] * len(firsts)
    bits = np.array([1 << number for number in range(calendars.max() + 1)], dtype=object)
    sets = np.bitwise_or.reduceat(bits[calendars], firsts).tolist()
    numbers = {
        each: hours.number(number for number in range(each.bit_length()) if each >> number & 1)
        for each in dict.fromkeys(sets)
    }
    return [numbers[each] for each in sets]


def _events(instance: Instance, timelines: Timelines) -> tuple[Array, Array]:
    resources = np.asarray(instance.arrays.resources)[timelines.resources]
    stops = resources["stop_stop"].astype(np.int64) - resources["first_stop"]
    stops[len(timelines.sequences) :] = 0
    rooms = 2 * (1 + stops + timelines.holds)
    firsts = np.cumsum(rooms) - rooms
    lasts = firsts + 1 + 2 * stops
    # Past the tasks, a number stands for a machine as it is at the start.
    events = Event.table(rooms.sum(), task=np.repeat(instance.size + timelines.resources, rooms))
    events["key"][firsts] = -PHASES * FAR
    events["key"][lasts] = PHASES * FAR
    for timeline in np.flatnonzero(stops).tolist():
        downtime = instance.resources[timelines.resources[timeline]].downtime
        own = events[firsts[timeline] + 1 : lasts[timeline]]
        own["key"] = [key for since, to in downtime for key in (start_key(since, to), end_key(since, to))]
        own["usage"] = [DOWN, 0] * len(downtime)
    return Timeline.table(len(firsts), first=firsts, last=lasts, capacity=timelines.capacities), events
