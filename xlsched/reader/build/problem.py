"""From one problem's mapping to its Sheet: settle the times, parse the values, and build."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from xlsched.model.materials import Past
from xlsched.model.messages import counted, listing
from xlsched.model.outcome import Options, Reading, Sheet
from xlsched.model.replanning.agenda import Wish
from xlsched.reader.build import carried, timing
from xlsched.reader.build.columns import read_column
from xlsched.reader.build.due_dates import typed_dues
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.frames import frames_of, joined_frame, role_of, with_details, with_names
from xlsched.reader.build.materials.demand import with_periods_as_dates, withdrawn_in
from xlsched.reader.build.materials.orders import netted
from xlsched.reader.build.moments import as_dates
from xlsched.reader.build.parser import Timing
from xlsched.reader.build.routes import read_routes
from xlsched.reader.build.seconds import has_seconds
from xlsched.reader.build.selection import for_resources_in_use, open_work, valid_at
from xlsched.reader.build.settings import read_setting
from xlsched.reader.build.sizes import with_sizes
from xlsched.reader.build.traits import trait_columns, with_known_traits
from xlsched.reader.findings import IN_COLUMNS, no_jobs, question
from xlsched.reader.mapping import Layout, ProblemMap
from xlsched.reader.tables.table import Column, Entry
from xlsched.reader.values import dates
from xlsched.reader.values.concepts import concepts_in
from xlsched.schema import PROBLEM, words
from xlsched.schema.fields import MOMENTS, Field, Kind
from xlsched.schema.material_sheets import RECEIPT_DATE
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.schema.table import Survey, Table

OF_PROGRESS = ("Status", "Done quantity", "Remaining", "Next step", "Fixed start")


class Built(NamedTuple):
    """The sheet has its problem, or its errors. The rest is for the account of the book."""

    sheet: Sheet
    jobs: Frame | None = None
    sides: Mapping[str, Frame] = {}
    resource_names: Set[str] = frozenset()
    carried: Sequence[tuple[Column, Sequence[object]]] = ()
    """The columns that the plan could carry, each with its values by operation."""


def built(problem: ProblemMap, options: Options) -> Built:
    sheet = Sheet(problem.name, messages=list(problem.messages))
    sheet.readings += [Reading(*each) for each in problem.assumptions]
    if problem.work is None or problem.kind is None:
        return Built(sheet)
    sheet.kind = problem.kind.name
    jobs, sides = frames_of(problem)
    for own in (problem.work, *problem.joined):
        sheet.messages += own.table.messages
    table = Table(sheet, jobs.size, shares_elapsed_time=problem.shares_elapsed_time)
    objective = problem.settings.get("Objective")
    table.objective_as_written = words.key(str(objective.value)) if objective else ""
    by_product = (own for own in problem.joined if own.keys[0].name == "Product")
    table.has_product_times = "Routings" in sides or any(
        {"Time", "Route"} & set(own.columns) for own in by_product
    )
    if problem.work.layout is not Layout.LIST:
        sheet.understood("Layout", problem.work.layout.value, "assumed")
    return Building(options, table, problem.kind, jobs, sides, problem).built()


@dataclass
class Building:
    options: Options
    table: Table
    kind: Kind
    jobs: Frame
    sides: dict[str, Frame]
    mapping: ProblemMap
    timing: Timing = field(default_factory=Timing)

    @property
    def entries(self) -> Mapping[str, Entry]:
        return self.mapping.settings

    @property
    def sheet(self) -> Sheet:
        return self.table.sheet

    @property
    def used(self) -> dict[str, Column]:
        return {
            own.name: self.jobs.columns[own.name]
            for own in self.kind.columns
            if own.name in self.jobs.columns
        }

    @property
    def _sides_of_shop(self) -> dict[str, Frame]:
        return {name: side for name, side in self.sides.items() if role_of(name) in SIDE_SHEETS}

    def built(self) -> Built:
        has_rows = bool(self.jobs.size)
        self._select()
        self._settle_timing()
        self._read_settings()
        self.sheet.messages += [
            message for frame in (self.jobs, *self.sides.values()) for message in frame.messages
        ]
        if self.jobs.size and any(own.role in ("Materials", "Demand") for own in self.mapping.tables):
            self._net()
        if self.jobs.size:
            self._read_and_build()
        elif self.sheet.materials:
            self.sheet.messages += self.sheet.materials.messages
        else:
            self.sheet.messages.append(no_jobs(self.jobs.table.corner, has_rows=has_rows))
        if self.sheet.has_errors:
            self.sheet.problem = None
        own = list(carried.own_columns(self.table, self.kind, self.jobs, self.used))
        self.sheet.locate = carried.locator(self.table)
        return Built(self.sheet, self.jobs, self.sides, self.table.resource_names, own)

    def _select(self) -> None:
        if not any(own.name == "Status" for own in self.kind.columns):
            self.jobs = open_work(self.jobs)
        if self.kind.name == "batch":
            self.jobs = with_sizes(self.sheet, self.jobs, self.entries.get("Capacity"))
        if "Setups" in self.sides:
            self.sides["Setups"] = with_known_traits(self.sides["Setups"], self.jobs)
        if "Downtime" in self.sides:
            self.sides["Downtime"] = for_resources_in_use(
                self.sides["Downtime"], self.jobs, self.sides, self.kind
            )
        self.table.size = self.jobs.size

    def _settle_timing(self) -> None:
        """The unit and a stated Start come first, because they tell whether a number is a date."""
        stated = timing.stated_in(self.table, self.entries, self.jobs.table.grid)
        self.jobs = with_periods_as_dates(
            self.jobs, stated.start.date() if stated.start else self.options.today
        )
        unit = stated.unit or timing.unit_in_headers(
            self.sheet, timing.timed(self.kind, self.jobs, self.sides)
        )
        for own in self.kind.columns:
            if own.form in MOMENTS and (column := self.jobs.filled(own.name)):
                self.jobs = self.jobs.with_columns(
                    {own.name: as_dates(self.sheet, own.name, column, stated.start, unit)}
                )
        if "Receipts" in self.sides and (column := self.sides["Receipts"].filled("Date")):
            dated = as_dates(self.sheet, "Date", column, stated.start, unit)
            self.sides["Receipts"] = self.sides["Receipts"].with_columns({"Date": dated})
        due = self.entries.get("Due date") if self.kind.name == "just in time" else None
        timed, today = timing.timed(self.kind, self.jobs, self.sides), dates.beginning(self.options.today)
        start = stated.start or timing.assumed_start(self.table, timed, due, today)
        if start is None and (calendar := self.sides.pop("Calendar", None)) and calendar.size:
            text = f"{calendar.table.name} gives working hours, but the sheet has no Start to say when the plan begins."
            remedy = f"{timing.TO_GIVE_START} Or set that sheet to ignore {IN_COLUMNS}."
            if ("Start", -1) not in self.table.refused:
                self.sheet.messages.append(question(text, remedy, calendar.table))
        if start and not unit:
            timing.doubt_hours(self.sheet, timed)
        for name in {"Routings", "Materials"} & set(self.sides):
            self.sides[name] = valid_at(self.sides[name], start or today)
        self.timing = timing.timing_of(
            self.table, stated._replace(start=start, unit=unit), self.sides.get("Calendar")
        )

    def _read_settings(self) -> None:
        for setting in (*([PROBLEM] if "Problem" in self.entries else []), *self.kind.settings):
            if setting.name not in self.table.settings:
                read_setting(self.table, setting, self.entries, self.timing, self.jobs.table.grid)
        sheet, settings = self.sheet, self.table.settings
        sheet.time_limit = float(settings["Time limit"])
        sheet.seed = settings["Seed"]
        sheet.repeatable = settings["Repeatable"] == "yes"
        sheet.gantt_step = settings["Gantt step"]
        sheet.wants_page = settings["Web page"] == "yes"
        if name := settings.get("Previous plan"):
            sheet.previous = Wish(name, is_option=self.table.setting_cells["Previous plan"] is None)

    def _net(self) -> None:
        """What has begun has taken its materials. To find that out takes a shop, so one is first built without netting."""
        has_progress = bool(self.sheet.previous) or self.jobs.has_any(*OF_PROGRESS)
        past = self.options.pasts.get(self.sheet.name, Past(is_known=not has_progress))
        details = partial(with_details, self.mapping, self.sides)
        self.jobs = netted(self.table, with_names(self.jobs), self.sides, self.timing, past, details)
        self.table.size = self.jobs.size
        if self.sheet.materials and not past.is_known:
            demands = (joined_frame(own) for own in self.mapping.tables if own.role == "Demand")
            withdrawn = {name for frame in demands for name in withdrawn_in(frame)}
            self.sheet.materials = replace(self.sheet.materials, withdrawn=withdrawn)

    def _read_and_build(self) -> None:
        """What a moment counts depends on the kind's survey of all the rest, so moments are read last."""
        table, used, source = self.table, self.used, self.jobs.table
        first, last = (source.columns[0].cell(row).ref for row in (0, source.size - 1))
        self.sheet.understood("Rows", counted(source.size, "row"), f"{first} to {last}")
        for name, side in self._sides_of_shop.items():
            table.side_tables[name] = Table(self.sheet, side.size, lists_people=_lists_people(name, side))
        self._read_columns(self.timing, are_moments=False)
        if "Route" in used:
            read_routes(table, used["Route"], self.timing, source.grid)
        survey = (
            self.kind.survey(table) if self._has_all_it_needs() else Survey(lambda: None, table.plant_hours)
        )
        for_moments = timing.for_moments(table, self.timing, survey)
        self._read_columns(for_moments, are_moments=True)
        self.timing.has_converted |= for_moments.has_converted
        timing.tell_conversions(self.sheet, [self.jobs, *self.sides.values()], self.timing)
        follows_calendar = "Calendar" in self.kind.side_sheets
        timing.tell_working_time(self.sheet, self.sides.get("Calendar"), follows_calendar=follows_calendar)
        self.sheet.problem = survey.build()
        if "Due" in used and not self.sheet.has_errors:
            self.sheet.typed_dues = typed_dues(table, used["Due"], for_moments, source.grid)
        self.sheet.has_seconds = has_seconds(table, self.kind)

    def _read_columns(self, own_timing: Timing, *, are_moments: bool) -> None:
        for table, frame, own, column in list(self._columns()):
            table.cells[own.name] = column.cell
            table.heads[own.name] = column.head
            if column.is_said:
                table.said.add(own.name)
            if own.form != "route" and (own.form in MOMENTS) == are_moments:
                read_column(table, own, column, own_timing, frame.table.grid)

    def _columns(self) -> Iterator[tuple[Table, Frame, Field, Column]]:
        """All that go into a table. The Calendar's went into the timing."""
        used = self.used
        yield from (
            (self.table, self.jobs, own, used[own.name]) for own in self.kind.columns if own.name in used
        )
        for own, column in trait_columns(self.sides.get("Setups"), self.jobs):
            yield self.table, self.jobs, own, column
        if self.table.netted and (receipts := self.sides.get("Receipts")) and receipts.size:
            yield self.table.netted.receipts, receipts, RECEIPT_DATE, receipts.columns["Date"]
        for name, side in self._sides_of_shop.items():
            for own in SIDE_SHEETS[role_of(name)].columns if name != "Calendar" and side.size else ():
                if own.name in side.columns and own.form != "date":
                    yield self.table.side_tables[name], side, own, side.columns[own.name]

    def _has_all_it_needs(self) -> bool:
        lacking = [own.name for own in self.kind.columns if own.required and own.name not in self.used]
        spare = [
            column
            for column in self.jobs.others
            if not (column.is_empty or column.is_ignored or column.is_hidden)
        ]
        for name in lacking:
            remedy = f"Add it, or say which of yours it is {IN_COLUMNS}."
            if name == "Size":
                remedy += " If the Capacity counts jobs, give each a Size of 1."
            if spare:
                remedy += f" Unused: {listing(column.mention for column in spare)}."
            text = f"A {self.kind.name} sheet needs a {name} column."
            self.sheet.messages.append(question(text, remedy, *spare, place=self.jobs.table.corner))
        has_whole_sides = all(
            side.size or not side.table.size for name, side in self.sides.items() if name == "Routings"
        )
        return not lacking and has_whole_sides


def _lists_people(name: str, side: Frame) -> bool:
    if role_of(name) != "Resources" or "Name" not in side.columns:
        return False
    called = side.columns["Name"].concepts.union(*map(concepts_in, side.table.captions))
    return "person" in called and called.isdisjoint(("Machine", "tool"))
