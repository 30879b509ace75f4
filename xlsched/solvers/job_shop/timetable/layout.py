"""Lays out an instance's timetable: its timelines, and the crews that can do each task."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, islice, product
from typing import NamedTuple

import numpy as np

from xlsched.model.job_shop import Need
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.records import MACHINE, OPERATOR, TOOL
from xlsched.solvers.job_shop.timetable.hours import HoursTables
from xlsched.solvers.job_shop.timetable.pools import Pool, attention_of, parted, pools_of
from xlsched.solvers.job_shop.timetable.records import (
    FAR,
    NONE,
    WHOLE,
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
from xlsched.solvers.job_shop.timetable.timelines import PHASES, end_key, start_key

ALL_CREWS, FEWEST_CREWS = 20_000, 16
"""Where there would be more in all, each station gets a sample of its crews, but at least so many."""
BOUNDLESS = 2**28
"""The capacity of a resource that only downtime can take away."""

Staffing = tuple[int, ...]
"""The pool of the machine, and of each person and each tool in turn."""


class Station(NamedTuple):
    """All that one mode of a task needs."""

    machines: tuple[int, ...]
    operators: tuple[Need, ...]
    tools: tuple[Need, ...]

    @property
    def roles(self) -> list[int]:
        """As in a Staffing."""
        people = sum(need.amount for need in self.operators)
        return [MACHINE, *[OPERATOR] * people, *[TOOL] * sum(need.amount for need in self.tools)]


class Layout:
    """What all timetables of an instance share. Each pool's timeline has the pool's number.

    If it `keeps_orders`, no machines are pooled, and each has a sequence.
    """

    def __init__(self, instance: Instance, *, keeps_orders: bool = False) -> None:
        self.instance = instance
        keeps_orders = keeps_orders or instance.problem.as_listed or instance.problem.same_order
        self.pools = [part for pool in pools_of(instance, keeps_orders=keeps_orders) for part in parted(pool)]
        self.pool_of = {
            resource: number for number, pool in enumerate(self.pools) for resource in pool.members
        }
        self.hours = HoursTables()
        self._calendars = [
            self.hours.key_of(instance.resources[pool.members[0]].calendar) for pool in self.pools
        ]
        with_sequence = [number for number, pool in enumerate(self.pools) if pool.has_sequence]
        self._sequences = {number: len(self.pools) + place for place, number in enumerate(with_sequence)}
        self.staffings: list[Staffing] = []
        self._crews: list[dict[str, int]] = []
        self._demands: list[tuple[int, int, int]] = []
        self._numbers: dict[tuple[int, Staffing], int] = {}
        self._stations, self._station_of_mode = _stations_of(instance)
        self._ranges = [self._add_crews(number) for number in range(len(self._stations))]

    def crew_number(self, mode: int, resources: Sequence[int]) -> int:
        """Of the crew that these named resources make. One that was not in the sample is added."""
        station = self._station_of_mode[mode]
        staffing = tuple([self.pool_of[resource] for resource in resources])
        if (station, staffing) not in self._numbers:
            self._numbers[station, staffing] = self._add_crew(station, self._in_order(station, staffing))
        return self._numbers[station, staffing]

    def _in_order(self, station: int, staffing: Staffing) -> Staffing:
        own = self._stations[station]
        pools = iter(staffing[1:])
        by_need = (sorted(islice(pools, need.amount)) for need in (*own.operators, *own.tools))
        return staffing[0], *(pool for chosen in by_need for pool in chosen)

    def _add_crews(self, station: int) -> range:
        first = len(self._crews)
        most = max(FEWEST_CREWS, ALL_CREWS // len(self._stations))
        for staffing in self._staffings_for(self._stations[station], most):
            self._add_crew(station, staffing)
        return range(first, len(self._crews))

    def _staffings_for(self, station: Station, most: int) -> Iterator[Staffing]:
        choices = [
            list(
                islice(
                    combinations_with_replacement(self._pools_among(need.candidates), need.amount), ALL_CREWS
                )
            )
            for need in (Need(station.machines), *station.operators, *station.tools)
        ]
        picks: Iterator[Sequence[Staffing]] = product(*choices)
        if np.prod([float(len(each)) for each in choices]) > most:
            rng = random.Random(0)
            picks = ([rng.choice(each) for each in choices] for _ in range(most))
        staffings = (tuple(pool for chosen in pick for pool in chosen) for pick in picks)
        return filter(self._has_enough, staffings)

    def _pools_among(self, group: tuple[int, ...]) -> list[int]:
        return sorted({self.pool_of[resource] for resource in group})

    def _has_enough(self, staffing: Staffing) -> bool:
        return all(
            count <= len(self.pools[pool].members) or self._is_unlimited(self.pools[pool])
            for pool, count in Counter(staffing).items()
        )

    def _is_unlimited(self, pool: Pool) -> bool:
        return self.instance.resources[pool.members[0]].is_unlimited

    def _is_boundless(self, pool: Pool) -> bool:
        """Or its sequence keeps its tasks apart."""
        return self._is_unlimited(pool) or (pool.has_sequence and pool.use.roles == {MACHINE})

    def _add_crew(self, station: int, staffing: Staffing) -> int:
        if (station, staffing) in self._numbers:
            return self._numbers[station, staffing]
        seats = list(zip(staffing, self._stations[station].roles))
        first_demand = len(self._demands)
        for (number, role), count in Counter(seats).items():
            pool = self.pools[number]
            if not self._is_boundless(pool) or self.instance.resources[pool.members[0]].downtime:
                self._demands.append((number, role, count * WHOLE))

        def hours_of(*roles: int) -> int:
            return self.hours.number(self._calendars[pool] for pool, role in seats if role in roles)

        machine = self.pools[staffing[0]].members[0]
        is_oven = self.instance.resources[machine].capacity is not None
        self._crews.append(
            {
                "machine": machine,
                "sequence": self._sequences.get(staffing[0], NONE),
                "is_oven": is_oven,
                "first_demand": first_demand,
                "stop_demand": len(self._demands),
                "machine_hours": hours_of(MACHINE),
                "unattended_hours": hours_of(MACHINE, TOOL),
                "attended_hours": hours_of(MACHINE, OPERATOR, TOOL),
                "people_hours": hours_of(*[OPERATOR] * is_oven),
                "tool_hours": hours_of(*[TOOL] * is_oven),
            }
        )
        self.staffings.append(staffing)
        self._numbers[station, staffing] = len(self._crews) - 1
        return len(self._crews) - 1

    def empty_timetable(self) -> Timetable:
        """With the downtime, and with the crews that are known by now."""
        size = self.instance.size
        ranges = [self._ranges[station] for station in self._station_of_mode]
        demands = np.array(self._demands, dtype=np.int64).reshape(-1, 3)
        timelines, events = self._empty_timelines()
        return Timetable(
            **self.hours.arrays,
            crew_ranges=CrewRange.table(
                len(ranges),
                first_crew=[each.start for each in ranges],
                stop_crew=[each.stop for each in ranges],
            ),
            crews=Crew.table(
                len(self._crews), **{key: [row[key] for row in self._crews] for key in self._crews[0]}
            ),
            demands=Demand.table(
                len(demands), timeline=demands[:, 0], role=demands[:, 1], amount=demands[:, 2]
            ),
            attention=np.array([attention_of(task) for task in self.instance.tasks], dtype=np.int64),
            timelines=timelines,
            events=events,
            bookings=Booking.table(size + 1),
            windows=Window.table(1),
            tallies=Tally.table(1),
            unsettled=np.zeros(4 * size, dtype=np.uint32),
            turns=np.zeros(0, dtype=np.int64),
            former=Former.table(0),
        )

    def _empty_timelines(self) -> tuple[Sequence[Timeline], Sequence[Event]]:
        size = self.instance.size
        owners = [*self.pools, *(self.pools[number] for number in self._sequences)]
        downtimes = [self.instance.resources[pool.members[0]].downtime for pool in self.pools]
        downtimes += [()] * len(self._sequences)
        # A task has two events on a timeline, or four if it holds a person first wholly and then in part.
        rooms = [
            2 + 2 * len(stops) + 2 * pool.use.tasks * min(2, len(pool.use.shares))
            for pool, stops in zip(owners, downtimes)
        ]
        firsts = np.cumsum([0, *rooms])
        events = Event.table(firsts[-1])
        timelines = Timeline.table(len(owners), first=firsts[:-1])
        for timeline, pool, stops in zip(timelines, owners, downtimes):
            capacity = BOUNDLESS if self._is_boundless(pool) else pool.unit * len(pool.members)
            keys = [key for since, to in stops for key in (start_key(since, to), end_key(since, to))]
            own = events[timeline["first"] :][: len(keys) + 2]
            own["key"] = [-PHASES * FAR, *keys, PHASES * FAR]
            own["usage"] = [0, *[capacity, 0] * len(stops), 0]
            # Past the tasks, a number stands for a machine as it is at the start.
            own["task"] = size + pool.members[0]
            timeline["last"] = timeline["first"] + len(own) - 1
            timeline["capacity"] = capacity
        return timelines, events


def _stations_of(instance: Instance) -> tuple[list[Station], list[int]]:
    """The distinct ones, and each mode's number among them."""
    numbers: dict[Station, int] = {}
    known: dict[tuple[int, int], int] = {}
    of_modes = []
    for task, alike in zip(instance.tasks, instance.stations):
        for place, mode in enumerate(task.modes):
            if (alike, place) not in known:
                station = Station(mode.machines, task.operators, task.tools)
                known[alike, place] = numbers.setdefault(station, len(numbers))
            of_modes.append(known[alike, place])
    return list(numbers), of_modes
