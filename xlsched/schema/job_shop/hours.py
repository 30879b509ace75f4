"""Each resource's working hours, the clock that a sheet counts on, and those hours in ticks."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from xlsched.model.calendar import (
    LONGEST_REACH,
    ROUND_THE_CLOCK,
    Clock,
    Shift,
    WorkingHours,
    is_like_overtime,
)
from xlsched.model.job_shop import Calendar, Span
from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import Exact, show, tick
from xlsched.schema import words
from xlsched.schema.job_shop.roster import Member, Roster
from xlsched.schema.job_shop.staffing import Staffing
from xlsched.schema.side_sheets import ALWAYS_OPEN, OVERTIME
from xlsched.schema.table import Shifts, Table

WEEK = timedelta(days=7)
_ALWAYS = Shifts(ALWAYS_OPEN, ROUND_THE_CLOCK, {})


class Timetables:
    """`hours` has each member's, in their order. Members whose hours are alike share one object."""

    def __init__(self, table: Table, roster: Roster, staffing: Staffing) -> None:
        self._table, self._calendars = table, table.calendars
        self._plant = table.calendars.get("", Shifts("", WorkingHours({}), {}))
        self._by_layers: dict[tuple[str, ...], WorkingHours] = {}
        self._by_signature = {ROUND_THE_CLOCK.signature: ROUND_THE_CLOCK}
        workers = {*staffing.machines, *staffing.people}
        self.hours = [self._of(member, is_tool=member not in workers) for member in staffing.members]
        self._of_workers = list({id(hours): hours for hours in self.hours[: len(workers)]}.values())
        self._doubt_names(roster, staffing)
        self._tell(staffing.members[: len(workers)])

    @property
    def differ(self) -> bool:
        """Among machines and people."""
        return len(self._of_workers) > 1

    @property
    def common(self) -> WorkingHours | None:
        """Of machines and people, if they do not differ."""
        return next((hours for hours in self._of_workers if hours is not ROUND_THE_CLOCK), None)

    @property
    def union(self) -> WorkingHours | None:
        """When any machine or person is there; None if one always is."""
        every = self._of_workers
        week = {day: [shift for each in every for shift in each.weekdays.get(day, ())] for day in range(7)}
        days = {day for each in every for day in each.dates}
        hours = WorkingHours(
            week, {day: [shift for each in every for shift in each.shifts(day)] for day in days}
        )
        return hours if hours.weekly_seconds and hours.signature != ROUND_THE_CLOCK.signature else None

    def _of(self, member: Member, *, is_tool: bool) -> WorkingHours:
        if not self._calendars:
            return ROUND_THE_CLOCK
        own = [
            self._calendars[name]
            for name in (member.name.casefold(), *member.groups)
            if name in self._calendars
        ]
        named = self._named(member)
        fallback = _ALWAYS if is_tool else self._plant
        week = next((each for each in (*named, *own) if each.hours.weekdays), fallback)
        key = (week.name, *(each.name for each in (*own, *named)))
        if key not in self._by_layers:
            if any(week is each for each in own) and not named:
                self._doubt_extra_days(week)
            hours = self._layered(member, week, [*own, *named])
            self._by_layers[key] = self._by_signature.setdefault(hours.signature, hours)
        return self._by_layers[key]

    def _doubt_extra_days(self, week: Shifts) -> None:
        """A Saturday for one machine was probably meant as well as the plant's week."""
        own, usual = (
            {day for day, shifts in each.hours.weekdays.items() if shifts} for each in (week, self._plant)
        )
        if own and usual and own.isdisjoint(usual):
            text = f"{week.name} has a week of its own, so it does not work on the plant's days."
            self._table.sheet.say(
                "warning", text, "If it does, give it rows for those days too.", week.cells[None]
            )

    def _named(self, member: Member) -> list[Shifts]:
        name = member.values.get("Calendar")
        if name is None:
            return []
        if name.casefold() in self._calendars:
            return [self._calendars[name.casefold()]]
        return [_ALWAYS] if words.meaning("calendars", name) == ALWAYS_OPEN else []

    def _layered(self, member: Member, week: Shifts, layers: Sequence[Shifts]) -> WorkingHours:
        """The most specific of the `layers` comes first, and wins."""
        weekdays, plant = week.hours.weekdays, self._plant.hours
        dates: dict[date, Sequence[Shift]] = {}
        if week is self._plant:
            dates |= plant.dates
            weekdays = weekdays if self._plant.hours.is_ever_open else ROUND_THE_CLOCK.weekdays
        elif week is not _ALWAYS:
            dates |= {day: shifts for day, shifts in plant.dates.items() if not shifts}
        for layer in reversed(layers):
            dates |= layer.hours.dates
            for day, shifts in layer.hours.dates.items() if layer is not week else ():
                if is_like_overtime(shifts, weekdays.get(day.weekday(), ())):
                    self._table.sheet.say("error", *OVERTIME, layer.cells[day])
        hours = WorkingHours(weekdays, dates)
        if not hours.is_ever_open:
            text = f"{member.name} has no working hours, as rows for weekdays replace the whole week."
            self._table.sheet.say(
                "warning", text, "Add rows for the days that are worked.", week.cells.get(None)
            )
        return hours

    def _doubt_names(self, roster: Roster, staffing: Staffing) -> None:
        known = [ALWAYS_OPEN, *(each.name for each in self._calendars.values() if each.name)]
        for member in staffing.members:
            name = member.values.get("Calendar")
            if name and not self._named(member) and words.meaning("calendars", name) is None:
                (side, row), close = member.places["Calendar"], words.nearest(name, known, 0.7)
                remedy = (
                    f"Did you mean {close}?"
                    if close
                    else "Give it rows on the Calendar sheet, under Name, and set Start."
                )
                side.unhonoured(
                    "Calendar", row, f"There is no calendar {quoted(name)}, so it is not used.", remedy
                )
        names = [*roster.spellings, *(member.name for member in (*roster.listed.values(), *staffing.members))]
        names += filter(None, (member.values.get("Calendar") for member in roster.listed.values()))
        keys = {"", *map(str.casefold, names)}
        for key, shifts in self._calendars.items():
            if key not in keys:
                close = words.nearest(shifts.name, names, 0.7)
                remedy = (
                    f"Did you mean {close}?" if close else "Name it under Calendar on the Resources sheet."
                )
                text = (
                    f"No resource is or has the calendar {quoted(shifts.name)}, so its rows have no effect."
                )
                is_slip = words.slip_for(shifts.name, names)
                self._table.sheet.say("error" if is_slip else "note", text, remedy, shifts.cells[None])

    def _tell(self, workers: Sequence[Member]) -> None:
        sheet, by_hours = self._table.sheet, dict[int, list[str]]()
        for member, hours in zip(workers, self.hours):
            by_hours.setdefault(id(hours), []).append(member.name)
        for hours in self._of_workers if self.differ else ():
            sheet.understood(
                f"{show(hours.weekly_seconds, 3600)} hours a week", listing(by_hours[id(hours)]), "Calendar"
            )
        if not self._calendars or self._plant.hours.is_ever_open:
            return
        if idle := [member.name for member in workers if not self._has_week(member)]:
            text = f"The Calendar gives the plant no hours, so {listing(idle)} can work round the clock."
            cell = next(iter(self._calendars.values())).cells[None]
            sheet.say("warning", text, "For the plant's hours, add rows without a Name.", cell)

    def _has_week(self, member: Member) -> bool:
        own = (self._calendars.get(name) for name in (member.name.casefold(), *member.groups))
        return any(each and each.hours.weekdays for each in (*own, *self._named(member)))


class Unrolled(NamedTuple):
    """A `Calendar` in the sheet's unit."""

    spans: list[tuple[Exact, Exact]]
    repeats_from: Exact
    period: Exact
    weekly: list[tuple[Exact, Exact]]

    @property
    def marks(self) -> list[Exact]:
        return [
            self.repeats_from,
            self.period,
            *(mark for span in (*self.spans, *self.weekly) for mark in span),
        ]

    def in_ticks(self, scale: int) -> Calendar:
        """Only hours of the past may lie between two ticks."""

        def ticks(spans: Sequence[tuple[Exact, Exact]]) -> tuple[Span, ...]:
            return tuple((round(opens * scale), round(closes * scale)) for opens, closes in spans)

        period = tick(self.period, scale) or 1
        return Calendar(ticks(self.spans), tick(self.repeats_from, scale), period, ticks(self.weekly))


def unrolled(hours: WorkingHours, clock: Clock, earliest: Exact) -> Unrolled | None:
    """From the day before the `earliest` moment on. None if it is open whenever the clock runs."""
    if hours is ROUND_THE_CLOCK or hours is clock.hours:
        return None
    today = clock.start.date()
    reach = today + timedelta(min(LONGEST_REACH - 30, (date.max - today).days - 30))
    special = [day for day in (*hours.dates, *(clock.hours.dates if clock.hours else ())) if day < reach]
    first, repeats = clock.moment(earliest).date() - timedelta(1), max([today, *special]) + timedelta(2)
    begins, ends = (clock.working_time(datetime.combine(day, time())) for day in (repeats, repeats + WEEK))
    weekly = [
        (opens - begins, closes - begins) for opens, closes in _spans(hours, clock, repeats, repeats + WEEK)
    ]
    return Unrolled(_spans(hours, clock, first, repeats), begins, ends - begins, weekly)


def _spans(hours: WorkingHours, clock: Clock, first: date, stop: date) -> list[tuple[Exact, Exact]]:
    merged: list[tuple[Exact, Exact]] = []
    for opens, closes in _by_day(hours, clock, first, stop):
        if merged and merged[-1][1] == opens:
            merged[-1] = (merged[-1][0], closes)
        elif opens < closes:
            merged.append((opens, closes))
    return merged


def _by_day(hours: WorkingHours, clock: Clock, first: date, stop: date) -> Iterator[tuple[Exact, Exact]]:
    for day in map(date.fromordinal, range(first.toordinal(), stop.toordinal())):
        midnight = datetime.combine(day, time())
        for shift in hours.spans(day):
            opens, closes = (clock.working_time(midnight + timedelta(seconds=second)) for second in shift)
            yield opens, closes
