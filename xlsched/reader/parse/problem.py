"""From the reading of one problem to its Sheet: settle the kind and the times, parse the values, and build."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from xlsched.model.messages import counted, listing
from xlsched.model.outcome import Options, Sheet
from xlsched.model.replanning.agenda import Wish
from xlsched.reader.cells import dates
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.cells.text import is_blank
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.settings import setting_named
from xlsched.reader.detect.table import Column, Entry
from xlsched.reader.findings import IN_COLUMNS, Unused, warning
from xlsched.reader.link.reading import ProblemReading
from xlsched.reader.link.refusals import no_jobs
from xlsched.reader.parse import assumptions, carried, kinds, side_tables, timing
from xlsched.reader.parse.columns import read_column
from xlsched.reader.parse.due_dates import typed_dues
from xlsched.reader.parse.lenient import without_unfit
from xlsched.reader.parse.moments import as_dates
from xlsched.reader.parse.routes import read_routes
from xlsched.reader.parse.seconds import has_seconds
from xlsched.reader.parse.settings import read_setting
from xlsched.reader.parse.sizes import with_sizes
from xlsched.reader.parse.titles import unmet_titles
from xlsched.reader.parse.traits import trait_columns
from xlsched.reader.parse.unused import Review, unused_columns
from xlsched.reader.parse.values import Timing
from xlsched.schema import kind_named, words
from xlsched.schema.fields import MOMENTS, Field, Kind
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.schema.table import Survey, Table

AS_COLUMNS = ("Problem", "Capacity", "Window cost", "Delay cost", "Objective", "Criteria")
"""A column with one of these headers, and one value throughout, is that setting."""


class Parsed(NamedTuple):
    """The sheet has its problem, or its errors. `jobs` and `sides` are what was used."""

    sheet: Sheet
    jobs: Mapping[str, Column]
    sides: Mapping[str, Candidate]
    unused: Sequence[Unused]
    resource_names: Set[str] = frozenset()
    carried: Sequence[tuple[Column, Sequence[object]]] = ()
    """The columns that the plan could carry, each with its values by operation."""


def parse_problem(reading: ProblemReading, options: Options) -> Parsed:
    sheet = Sheet(reading.name, messages=list(reading.messages))
    if reading.jobs is None:
        return Parsed(sheet, {}, {}, reading.unused)
    reading, jobs = _with_settings_from_columns(reading, reading.jobs)
    assumptions.about_sources(sheet, reading, jobs)
    table, entries = Table(sheet, jobs.size), _entries(reading.settings, options)
    if "Problem" in reading.shared_settings and not kind_named(sheet.name):
        entries.setdefault("Problem", reading.shared_settings["Problem"])
    kind = kinds.kind_of(table, reading, jobs, entries, jobs.table.grid)
    if kind is None:
        return Parsed(sheet, jobs.columns, reading.sides, reading.unused)
    sheet.kind = kind.name
    shared = {own.name: entry for own in kind.settings if (entry := reading.shared_settings.get(own.name))}
    entries = _entries(shared | entries, options)
    table.counts_earliness = "Objective" in entries and _names_earliness(entries["Objective"].value)
    table.shares_elapsed_time = reading.shares_elapsed_time
    table.has_product_times = "Routings" in (*reading.sides, *(source.role for source in reading.sources))
    kind = kinds.narrowed(kind, jobs, entries, reading.sides)
    return Parsing(reading, options, table, kind, jobs, entries).parsed()


def _with_settings_from_columns(reading: ProblemReading, jobs: Candidate) -> tuple[ProblemReading, Candidate]:
    settings, others = dict(reading.settings), []
    for column in jobs.others:
        name = setting_named(column.header) if len(column.header) > 2 and not column.given else None
        if name in AS_COLUMNS and name not in settings and len(profile(column).key_set) == 1:
            row = next(row for row, key in enumerate(profile(column).keys) if key)
            settings[name] = Entry(column.values[row], column.cell(row), column.header)
        else:
            others.append(column)
    return replace(reading, settings=settings), replace(jobs, others=others)


def _entries(settings: Mapping[str, Entry], options: Options) -> dict[str, Entry]:
    """Options beat the sheet, and a blank option clears a setting."""
    entries = {**settings, **{name: Entry(value) for name, value in options.settings.items()}}
    return {name: entry for name, entry in entries.items() if not is_blank(entry.value)}


def _names_earliness(goal: object) -> bool:
    """Only the other names of total penalty do, with or without Minimise before them."""
    return "earliness" in words.key(str(goal))


@dataclass
class Parsing:
    """The work on one problem whose kind is known."""

    reading: ProblemReading
    options: Options
    table: Table
    kind: Kind
    jobs: Candidate
    entries: Mapping[str, Entry]
    sides: dict[str, Candidate] = field(default_factory=dict)
    timing: Timing = field(default_factory=Timing)
    unused: list[Unused] = field(default_factory=list)

    @property
    def sheet(self) -> Sheet:
        return self.table.sheet

    @property
    def used(self) -> dict[str, Column]:
        """The columns that this kind has."""
        return {
            own.name: self.jobs.columns[own.name]
            for own in self.kind.columns
            if own.name in self.jobs.columns
        }

    def parsed(self) -> Parsed:
        self._settle_columns()
        self.sides, self.unused = side_tables.sides_for(self.kind, self.jobs, self.reading.sides)
        self._settle_timing()
        self._read_settings()
        self._leave_out_unfit_columns()
        if self._has_rows():
            self._read_and_build()
        self._review()
        if self.sheet.has_errors:
            self.sheet.problem = None
        own = list(carried.own_columns(self.table, self.kind, self.jobs, self.used))
        self.sheet.locate = carried.locator(self.table)
        return Parsed(self.sheet, self.used, self.sides, self.unused, self.table.resource_names, own)

    def _settle_columns(self) -> None:
        if self.kind.name == "batch":
            is_absent = "Size" in self.options.columns
            self.jobs = with_sizes(self.sheet, self.jobs, self.entries.get("Capacity"), is_absent=is_absent)
        names, products = self.jobs.filled("Job"), self.jobs.filled("Product")
        if names and products and products.is_hidden and not self.table.has_product_times:
            # Here it is only a label.
            self.jobs = self.jobs.leaving_out("Product")
        may_repeat = self.kind.name == "job shop" and not self.jobs.has_any("Route")
        if names is None or may_repeat or self.jobs.match.certainty["Job"] >= Certainty.NAME:
            return
        # A column that was only taken for Job is none if it cannot name the rows. They are numbered instead.
        if profile(names).repeats or not profile(names).is_complete:
            self.jobs = self.jobs.leaving_out("Job")

    def _settle_timing(self) -> None:
        """The unit and a stated Start come first, because they tell whether a number is a date."""
        stated = timing.stated_in(self.table, self.entries, self.jobs.table.grid)
        unit = stated.unit or timing.unit_in_headers(
            self.sheet, timing.timed(self.kind, self.jobs, self.sides)
        )
        for own in self.kind.columns:
            if own.form in MOMENTS and (column := self.jobs.filled(own.name)):
                self.jobs = self.jobs.with_columns(
                    {own.name: as_dates(self.sheet, own.name, column, stated.start, unit)}
                )
        due = self.entries.get("Due date") if self.kind.name == "just in time" else None
        timed, today = timing.timed(self.kind, self.jobs, self.sides), dates.beginning(self.options.today)
        start = stated.start or timing.assumed_start(self.table, timed, due, today)
        if start is None and (calendar := self.sides.pop("Calendar", None)):
            text = "The Calendar is not used here, because the sheet has no Start."
            self.unused.append(
                Unused("sheet", calendar.table.name, warning(text, "Set Start to use it.", self.sheet.name))
            )
        stated = stated._replace(start=start, unit=unit)
        self.timing = timing.timing_of(self.table, stated, self.sides.get("Calendar"))

    def _read_settings(self) -> None:
        for setting in self.kind.settings:
            if setting.name not in self.table.settings:
                read_setting(self.table, setting, self.entries, self.timing, self.jobs.table.grid)
        sheet, settings = self.sheet, self.table.settings
        sheet.time_limit, sheet.seed = float(settings["Time limit"]), settings["Seed"]
        sheet.repeatable, sheet.gantt_step = settings["Repeatable"] == "yes", settings["Gantt step"]
        sheet.wants_page = settings["Web page"] == "yes"
        if name := settings.get("Previous plan"):
            sheet.previous = Wish(name, is_option=self.table.setting_cells["Previous plan"] is None)

    def _leave_out_unfit_columns(self) -> None:
        self.jobs, unused = without_unfit(self.jobs, self.kind.columns, self.timing)
        self.unused += unused
        for name, side in self.sides.items():
            self.sides[name], unused = without_unfit(side, SIDE_SHEETS[side.role].columns, self.timing)
            self.unused += unused
        self.kind = kinds.without_idle_needs(self.kind, self.jobs, self.sides)

    def _has_rows(self) -> bool:
        table = self.jobs.table
        if not self.jobs.size:
            self.sheet.messages.append(no_jobs(table))
            return False
        first, last = (table.columns[0].cell(row).ref for row in (0, table.size - 1))
        self.sheet.understood("Rows", counted(table.size, "row"), f"{first} to {last}")
        if self.jobs.layout:
            self.sheet.understood("Layout", self.jobs.layout, "assumed")
        return True

    def _read_and_build(self) -> None:
        """What a moment counts depends on the kind's survey of all the rest, so moments are read last."""
        table, used = self.table, self.used
        self.sheet.messages += [doubt.message for doubt in self.jobs.match.doubts if doubt.column in used]
        for name, side in self.sides.items():
            self.sheet.messages += side_tables.messages_of(side)
            table.side_tables[name] = Table(
                self.sheet, side.size, lists_people=side_tables.lists_people(side)
            )
        self._read_columns(self.timing, are_moments=False)
        if "Route" in used:
            read_routes(table, used["Route"], self.timing, self.jobs.table.grid)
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
            self.sheet.typed_dues = typed_dues(table, used["Due"], for_moments, self.jobs.table.grid)
        self.sheet.has_seconds = has_seconds(table, self.kind)

    def _read_columns(self, own_timing: Timing, *, are_moments: bool) -> None:
        for table, candidate, own, column in list(self._columns()):
            table.cells[own.name] = column.cell
            if own.form != "route" and (own.form in MOMENTS) == are_moments:
                read_column(table, own, column, own_timing, candidate.table.grid)

    def _columns(self) -> Iterator[tuple[Table, Candidate, Field, Column]]:
        """All that go into a table. The Calendar's went into the timing."""
        used = self.used
        yield from (
            (self.table, self.jobs, own, used[own.name]) for own in self.kind.columns if own.name in used
        )
        for own, column in trait_columns(self.sides.get("Setups"), self.jobs):
            yield self.table, self.jobs, own, column
        for name, side in self.sides.items():
            for own in SIDE_SHEETS[side.role].columns if name != "Calendar" and side.size else ():
                if own.name in side.columns:
                    yield self.table.side_tables[name], side, own, side.columns[own.name]

    def _has_all_it_needs(self) -> bool:
        used, table = self.used, self.jobs.table
        lacking = [own.name for own in self.kind.columns if own.required and own.name not in used]
        spare = [column.mention for column in self.jobs.match.spare(table.columns) if column.header]
        for name in lacking:
            remedy = f'Add it, or name yours {IN_COLUMNS} or with --column "{name}=Your header".'
            if name == "Size":
                remedy += " If the Capacity counts jobs, give each a Size of 1."
            remedy += f" Unused: {listing(spare)}." if spare else ""
            self.sheet.say("error", f"A {self.kind.name} sheet needs a {name} column.", remedy, table.corner)
        for candidate in (self.jobs, *self.sides.values()):
            times = candidate.filled("Time per unit")
            if times and times.measure.pieces > 1 and "Quantity" not in self.table.columns:
                text = f"{times.mention} is for many pieces, which cannot be converted without a Quantity."
                self.sheet.say(
                    "error", text, f"Add a Quantity column, or name yours {IN_COLUMNS}.", times.head
                )
        return not lacking

    def _review(self) -> None:
        """Tells what was assumed, and gathers what was not used."""
        sheet, kind, jobs, used = self.sheet, self.kind, self.jobs, self.used
        of_sides = {column.head for side in self.sides.values() for column in side.columns.values()}
        traits = [column for _, column in trait_columns(self.sides.get("Setups"), jobs)]
        for column in jobs.others:
            if column in traits or column.head in of_sides:
                jobs = jobs.using(column)
        machines = {name.casefold() for name in sheet.problem.machine_names} if sheet.problem else set()
        assumptions.about_guesses(sheet, jobs, used)
        assumptions.about_columns(sheet, kind, jobs, used)
        assumptions.about_settings(sheet, kind, used, self.entries)
        assumptions.about_flags(sheet, kind, jobs, self.options.columns, self.sides)
        self.unused += [*self.reading.unused, *jobs.unused]
        self.unused += kinds.foreign_settings(self.table, kind, self.reading.settings)
        self.unused += kinds.unused_shared_settings(kind, self.reading.shared_settings, self.entries)
        self.unused += unmet_titles(sheet, jobs, self.entries)
        self.unused += unused_columns(
            Review(sheet, kind, jobs, used, self.options.columns, self.sides, machines)
        )
        for side in self.sides.values():
            assumptions.about_guesses(sheet, side, side.columns)
            self.unused += side_tables.unused_of(side, machines, list(used.values()))
