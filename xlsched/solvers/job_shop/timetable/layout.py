"""Lays out an instance's timetable: its pools, and the crews that can do each task."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from xlsched.model.job_shop import Need
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.calendars import HoursTables
from xlsched.solvers.job_shop.instance.records import MACHINE, OPERATOR
from xlsched.solvers.job_shop.timetable.crews import BOUNDLESS, Timelines, Wants, empty_timetable
from xlsched.solvers.job_shop.timetable.pools import Pool, attention_in, parted, pools_of
from xlsched.solvers.job_shop.timetable.records import NONE, WHOLE, CrewRange, Timetable
from xlsched.solvers.job_shop.timetable.staffing import Choice, Staffing, Station, staffings

ALL_CREWS, FEWEST_CREWS = 20_000, 16
"""Where there would be more in all, each station gets a sample of its crews, but at least so many."""


class Layout:
    """What all timetables of an instance share. Each pool's timeline has the pool's number.

    If it `keeps_orders`, no machines are pooled, and each has a sequence.
    """

    def __init__(self, instance: Instance, *, keeps_orders: bool = False) -> None:
        self.instance = instance
        self._keeps_orders = keeps_orders = (
            keeps_orders or instance.problem.as_listed or instance.problem.same_order
        )
        self.pools = [part for pool in pools_of(instance, keeps_orders=keeps_orders) for part in parted(pool)]
        self._pool_of = {member: number for number, pool in enumerate(self.pools) for member in pool.members}
        self._sizes = [math.inf if self._is_unlimited(pool) else len(pool.members) for pool in self.pools]
        self._hours = HoursTables(instance.calendars)
        self.staffings: list[Staffing] = []
        """By crew."""
        self._wants: list[tuple[int, int, int, int, int]] = []
        self._are_running: list[bool] = []
        self._numbers: dict[tuple[int, Staffing], int] = {}
        self._empty: Timetable | None = None
        self._stations, self.station_of_mode = _stations_of(instance)
        self.sampled: set[int] = set()
        """The stations that have more crews than are laid out."""
        self._ranges = [self._add_crews(number) for number in range(len(self._stations))]

    @cached_property
    def with_orders(self) -> "Layout":
        """The layout of the same instance that keeps orders."""
        return self if self._keeps_orders else Layout(self.instance, keeps_orders=True)

    def crew_number(self, mode: int, resources: Sequence[int]) -> int:
        """Of the crew that these named resources make. One that was not in the sample is added."""
        station = self.station_of_mode[mode]
        staffing = tuple([self._pool_of[resource] for resource in resources])
        if (station, staffing) not in self._numbers:
            self._numbers[station, staffing] = self._add_crew(station, self._in_order(station, staffing))
        return self._numbers[station, staffing]

    def _in_order(self, station: int, staffing: Staffing) -> Staffing:
        pools = iter(staffing)
        by_need = (sorted(islice(pools, need.amount)) for need in self._stations[station].needs)
        return tuple(pool for chosen in by_need for pool in chosen)

    def _add_crews(self, station: int) -> range:
        first, needs = len(self.staffings), self._stations[station].needs
        choices = [self._choice(need) for need in needs]
        most = max(FEWEST_CREWS, len(choices[0].pools), ALL_CREWS // len(self._stations))
        found, are_all = staffings(choices, self._sizes, most)
        if not are_all:
            self.sampled.add(station)
        for staffing in found:
            self._add_crew(station, staffing)
        return range(first, len(self.staffings))

    def _choice(self, need: Need) -> Choice:
        return Choice(sorted({self._pool_of[resource] for resource in need.candidates}), need.amount)

    def _add_crew(self, number: int, staffing: Staffing) -> int:
        if (number, staffing) not in self._numbers:
            station, crew = self._stations[number], len(self.staffings)
            for (pool, role), count in Counter(zip(staffing, station.roles)).items():
                share = station.attention if role == OPERATOR else WHOLE
                self._wants.append((crew, pool, role, count * WHOLE, count * share))
            self._are_running.append(station.is_running)
            self.staffings.append(staffing)
            self._numbers[number, staffing] = crew
            self._empty = None
        return self._numbers[number, staffing]

    def _is_unlimited(self, pool: Pool) -> bool:
        return self.instance.resources[pool.members[0]].is_unlimited

    def _capacity(self, pool: Pool) -> int:
        """A machine's sequence keeps its tasks apart by itself."""
        if self._is_unlimited(pool) or (pool.has_sequence and pool.use.roles == {MACHINE}):
            return BOUNDLESS
        return pool.unit * len(pool.members)

    def _timelines(self) -> Timelines:
        owners = [*self.pools, *(pool for pool in self.pools if pool.has_sequence)]
        has_sequence = np.array([pool.has_sequence for pool in self.pools])
        return Timelines(
            resources=np.array([pool.members[0] for pool in owners]),
            capacities=np.array([self._capacity(pool) for pool in owners]),
            # A task may hold a person first wholly, and then in part.
            holds=np.array([pool.use.tasks * min(2, len(pool.use.shares)) for pool in owners]),
            sequences=np.where(has_sequence, len(self.pools) + np.cumsum(has_sequence) - 1, NONE),
        )

    def empty_timetable(self) -> Timetable:
        """With the downtime, and with the crews that are known by now."""
        if self._empty is None:
            wants = Wants(*np.array(self._wants, dtype=np.int64).reshape(-1, 5).T)
            are_running = np.array(self._are_running, dtype=bool)
            table = empty_timetable(self.instance, self._hours, self._timelines(), wants, are_running)
            firsts, stops = np.array([(each.start, each.stop) for each in self._ranges]).T
            ranges = CrewRange.table(len(firsts), first_crew=firsts, stop_crew=stops)
            self._empty = table._replace(crew_ranges=ranges[self.station_of_mode])
        changing = (
            "timelines",
            "events",
            "stocks",
            "movements",
            "bookings",
            "windows",
            "tallies",
            "unsettled",
        )
        return self._empty._replace(**{name: getattr(self._empty, name).copy() for name in changing})


def _stations_of(instance: Instance) -> tuple[list[Station], list[int]]:
    """The distinct ones, and each mode's number among them."""
    numbers: dict[Station, int] = {}
    known: dict[tuple[int, int, int, bool], int] = {}
    of_modes = []
    for task, alike in zip(instance.tasks, instance.stations):
        is_running = task.is_running
        for place, mode in enumerate(task.modes):
            attention = attention_in(instance, task, mode) if task.operators else 0
            key = alike, place, attention, is_running
            if key not in known:
                station = Station(mode.machines, task.operators, task.tools, attention, is_running)
                known[key] = numbers.setdefault(station, len(numbers))
            of_modes.append(known[key])
    return list(numbers), of_modes
