"""Runs dispatch rules on any instance."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.graph import NEVER, Limits, is_limit
from xlsched.solvers.job_shop.search.construct import kernel
from xlsched.solvers.job_shop.search.construct.heaps import Entry, Heap
from xlsched.solvers.job_shop.search.construct.queues import Count, Queues, Station, Ticket
from xlsched.solvers.job_shop.timetable.conversion import draft_of
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.records import NONE, Booking, Timetable
from xlsched.solvers.records import column, interpreted

BEFORE_A_PIN = -(2.0**52)
"""A rank ahead of all that a rule gives."""


class Priorities(NamedTuple):
    """By task, as in a `Ticket`. Without ranks: first come, first served."""

    ranks: Sequence[float] | Array | None = None
    on_time: Sequence[int] | Array = -NEVER
    reach: float = 1.0
    wait_prices: Sequence[float] | Array = 0.0
    work_left: Array | None = None
    """Makes it the critical ratio."""


class Dispatcher:
    """Every task must have a crew."""

    def __init__(self, layout: Layout, budget: Budget) -> None:
        self.instance = layout.instance
        self._layout = layout
        self._budget = budget
        self.last_draft: Draft | None = None

    def run(self, rule: Priorities) -> Draft:
        self.last_draft = self._dispatched(self._layout, self._layout.empty_timetable(), self._queues(rule))
        return self.last_draft

    def in_order(self, sequence: Sequence[int], machines: Sequence[int] | None = None) -> Draft:
        """Every machine keeps this list's order. With `machines`, by task, only people and tools are chosen."""
        layout = self._layout.with_orders
        table = layout.empty_timetable()._replace(turns=np.argsort(sequence).astype(np.int64))
        queues = self._queues(Priorities())._replace(is_listed=True, order=np.array(sequence, np.int64))
        np.asarray(queues.tickets)["machine"] = NONE if machines is None else machines
        return self._dispatched(layout, table, queues)._replace(sequence=sequence)

    def _dispatched(self, layout: Layout, table: Timetable, queues: Queues) -> Draft:
        instance, size = self.instance, self.instance.size
        _give_any_crews(table, instance.first_modes)
        np.asarray(table.windows)["is_lenient"] = True
        if instance.is_compiled:
            compiled(kernel.dispatch, self._budget, instance.arrays, table, queues)(
                instance.arrays, table, queues
            )
        else:
            table, queues = interpreted(table), interpreted(queues)
            kernel.dispatch(instance.lists, table, queues)
        names = ("start", "setup_end", "end", "mode", "crew")
        bookings = Booking.table(size, **{name: column(table.bookings, name, size) for name in names})
        # A pin that found no room may yet share a load, which only the timing of the draft can tell.
        pins = np.asarray(self._pins)
        missed = pins[bookings["start"][pins] != self._tickets["release"][pins]]
        bookings["start"][missed] = self._tickets["release"][missed]
        return draft_of(layout, bookings, self._budget, turns=column(queues.tickets, "turn", size))

    @cached_property
    def _tickets(self) -> Array:
        instance = self.instance
        return Ticket.table(
            instance.size,
            station=instance.stations,
            links_open=[len(task.links) for task in instance.tasks],
            release=instance.releases,
            machine=NONE,
        )

    @cached_property
    def _pins(self) -> Array:
        """Those with the fewest machines choose first; and the longest of a load, so that the others can join it."""
        instance = self.instance

        def turn(task: int) -> tuple[int, int, int]:
            choices = sum(len(mode.machines) for mode in instance.tasks[task].modes)
            return choices, instance.pins[task], -(instance.shortest_times[task] or NEVER)

        return np.array(sorted(instance.pins, key=turn), dtype=np.int64)

    @cached_property
    def _forced_ranks(self) -> dict[int, float]:
        """The work that pinned work waits for jumps every queue."""
        instance = self.instance
        if not instance.pins:
            return {}
        pins = [instance.pins.get(task, NEVER) for task in range(instance.size)]
        needed_by = instance.graph.latest_starts(Limits(instance.shortest_times, (), pins))
        return {task: BEFORE_A_PIN + start for task, start in enumerate(needed_by) if is_limit(start)}

    def _queues(self, rule: Priorities) -> Queues:
        instance, tickets = self.instance, self._tickets.copy()
        tickets["rank"] = 0.0 if rule.ranks is None else rule.ranks
        tickets["on_time"] = rule.on_time
        tickets["wait_price"] = rule.wait_prices
        tickets["work_left"] = 1.0 if rule.work_left is None else rule.work_left
        forced = list(self._forced_ranks)
        tickets["rank"][forced] = list(self._forced_ranks.values())
        tickets["on_time"][forced] = -NEVER
        sizes = np.bincount(tickets["station"])
        return Queues(
            tickets=tickets,
            stations=Station.table(len(sizes), wakes=-NEVER, opens=-NEVER, begun=-1),
            heaps=Heap.table(2 * len(sizes) + 1, first=np.cumsum([0, *sizes.repeat(2)])),
            # Each task is queued once, and causes at most two events at a time.
            entries=Entry.table(4 * instance.size + len(sizes)),
            counts=Count.table(1),
            drawn=np.zeros(4 * kernel.LOOK_AHEAD, dtype=np.int64),
            mates=np.zeros(instance.size, dtype=np.int64),
            pins=self._pins,
            order=np.zeros(0, dtype=np.int64),
            reach=float(rule.reach),
            is_first_come=rule.ranks is None and rule.work_left is None,
            is_by_ratio=rule.work_left is not None,
            is_listed=False,
            looks_ahead=bool(np.any(rule.wait_prices)),
            has_obstacles=instance.has(Feature.PINS | Feature.DOWNTIME | Feature.OVERLAPS),
        )


def _give_any_crews(table: Timetable, first_modes: Sequence[int]) -> None:
    """Work that finds no fit keeps the first crew of its first mode that has one."""
    ranges = np.asarray(table.crew_ranges)
    staffed = np.flatnonzero(ranges["stop_crew"] > ranges["first_crew"])
    modes = staffed[np.searchsorted(staffed, first_modes[:-1])]
    bookings = np.asarray(table.bookings)[: len(modes)]
    bookings["mode"] = modes
    bookings["crew"] = ranges["first_crew"][modes]
