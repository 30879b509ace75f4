"""How far the previous plan has come by time 0."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.job_shop import JobShop, Operation
from xlsched.model.job_shop.hours import Hours
from xlsched.model.numbers import Exact, ratio
from xlsched.model.replanning.agenda import Agenda
from xlsched.model.replanning.changes import NOWHERE
from xlsched.model.replanning.previous import Entry
from xlsched.replanning.matching import Converter, Match, Placed
from xlsched.replanning.shops import mode_on


class Work(NamedTuple):
    """In ticks of working time."""

    setup: int
    run: int


class Stint(NamedTuple):
    """A row of the previous plan: its end, the `whole` work that it had, and what is `left` of that at time 0."""

    placed: Placed
    end: Exact
    whole: Work
    left: Work
    pieces: int
    was_begun: bool
    was_running: bool
    is_rewound: bool
    is_attended: bool
    """Its people have no time for anything else."""
    is_being_prepared: bool
    """At time 0, the change-over before it must have begun."""

    @property
    def is_over(self) -> bool:
        return self.end <= 0 and self.placed.start < 0

    @property
    def is_running(self) -> bool:
        return not self.is_over and (self.placed.start < 0 or (self.was_running and self.placed.start == 0))


class Past:
    """`stints` are by operation."""

    def __init__(self, shop: JobShop, agenda: Agenda, found: Match, converter: Converter) -> None:
        self._shop, self._converter = shop, converter
        earliest = min([0, *(own[0].start for own in found.rows.values())])
        earliest = min([earliest, *(own.fixed_start or 0 for own in shop.operations)])
        self._calendars = agenda.calendars_since(ratio(earliest, shop.scale), shop.scale)
        firsts = {calendar: resource for resource, calendar in enumerate(self._calendars)}
        self._calendar_numbers = [firsts[calendar] for calendar in self._calendars]
        self._known_hours: dict[tuple[frozenset[int], frozenset[int]], Hours] = {}
        self._loads: dict[tuple[int, int, Exact], Work] = {}
        begun = {
            index: [each for each in own if each.run_left is not None] for index, own in found.entries.items()
        }
        planned = {
            index: [
                (self._as_pinned(index, placed, turn), entry)
                for turn, (placed, entry) in enumerate(zip(own, [*begun.get(index, ()), *[None] * len(own)]))
            ]
            for index, own in found.rows.items()
        }
        for index, own in planned.items():
            for placed, entry in own:
                self._add_to_load(placed, self._work(shop.operations[index], placed, entry))
        self.stints = {
            index: [self._stint(shop.operations[index], *pair) for pair in own]
            for index, own in planned.items()
        }

    def _as_pinned(self, index: int, placed: Placed, turn: int) -> Placed:
        """A Fixed start in the past says better than the plan when the step began."""
        pin = self._shop.operations[index].fixed_start
        return placed._replace(start=pin, end=None) if pin is not None and pin < 0 and not turn else placed

    def _work(self, own: Operation, placed: Placed, entry: Entry | None) -> Work:
        mode, length = mode_on(own, placed.machine) or own.modes[0], self._converter.length
        if entry and placed.start != own.fixed_start and not _is_rewound(placed, entry):
            # The book may have been given more pieces, or a longer time, since.
            added = 0 if entry.whole_run is None else mode.run - length(entry.whole_run)
            return Work(
                round(length(entry.setup_left or 0)), max(0, round(length(entry.run_left or 0) + added))
            )
        attended = round(self._converter.length(placed.row.change_over)) if own.operators else 0
        return Work(mode.setup + attended, mode.run)

    def _load_of(self, placed: Placed) -> tuple[int, int, Exact] | None:
        is_oven = placed.machine != NOWHERE and self._shop.resources[placed.machine].capacity is not None
        return (placed.machine, placed.row.batch, placed.start) if is_oven else None

    def _add_to_load(self, placed: Placed, work: Work) -> None:
        if load := self._load_of(placed):
            self._loads[load] = Work(*map(max, zip(work, self._loads.get(load, work))))

    def _hours(self, resources: Sequence[int], *, is_load: bool) -> Hours:
        """A load runs on outside its oven's hours. Only downtime stops it."""
        present = [each for each in resources if each != NOWHERE]
        # Crews with the same hours share what has been worked out.
        calendars = frozenset(() if is_load else (self._calendar_numbers[each] for each in present))
        down = frozenset(each for each in present if self._shop.resources[each].downtime)
        if (calendars, down) not in self._known_hours:
            stops = [span for each in down for span in self._shop.resources[each].downtime]
            self._known_hours[calendars, down] = Hours((self._calendars[each] for each in calendars), stops)
        return self._known_hours[calendars, down]

    def _stint(self, own: Operation, placed: Placed, entry: Entry | None) -> Stint:
        load = self._load_of(placed)
        if entry and entry.whole_run is not None and (mode := mode_on(own, placed.machine)):
            has_new_time = mode.run != self._converter.length(entry.whole_run)
            placed = placed._replace(end=None) if has_new_time else placed
        whole = self._loads[load] if load else self._work(own, placed, entry)
        end, left = self._end_and_left(own, placed, whole, is_load=bool(load))
        return Stint(
            placed,
            end,
            whole,
            left,
            pieces=placed.row.pieces or 1,
            was_begun=entry is not None,
            was_running=entry is not None and entry.state == "running",
            is_rewound=entry is not None and _is_rewound(placed, entry),
            is_attended=own.attention == 1,
            is_being_prepared=self._is_being_prepared(placed),
        )

    def _end_and_left(
        self, own: Operation, placed: Placed, whole: Work, *, is_load: bool
    ) -> tuple[Exact, Work]:
        """An end that the plan lacks is worked out. Only work that spans time 0 has less left than the whole."""
        if placed.end is not None and not placed.start < 0 < placed.end:
            return placed.end, whole
        held = [placed.machine, *placed.tools]
        for_setup = self._hours(held[:1] if is_load else [*held, *placed.operators], is_load=is_load)
        for_run = for_setup if own.attention or is_load else self._hours(held, is_load=False)
        setup_end = for_setup.after(placed.start, whole.setup)
        end = for_run.after(setup_end, whole.run) if placed.end is None else placed.end
        setup_left = max(0, whole.setup - for_setup.worked(placed.start, 0))
        run_left = whole.run - for_run.worked(min(0, setup_end), 0)
        if run_left <= 0:
            # The plan paused for something that the book no longer has.
            run_left = for_run.worked(0, end) if whole.run else 0
        return end, Work(round(setup_left), round(run_left))

    def _is_being_prepared(self, placed: Placed) -> bool:
        """Its change-over has begun, as too little time is left for it."""
        gap = self._converter.length(placed.row.change_over)
        if placed.start < 0 or gap <= 0:
            return False
        return self._hours([placed.machine], is_load=False).after(0, gap) > placed.start


def _is_rewound(placed: Placed, entry: Entry) -> bool:
    """It was running at a Start that is later than today's."""
    return entry.state == "running" and placed.start > 0 and not placed.row.is_edited
