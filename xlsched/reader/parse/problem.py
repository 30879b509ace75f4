"""From the reading of one problem to its Sheet: settle the kind and the times, parse the values, and build."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import counted, listing
from xlsched.model.outcome import Cell, Options, Sheet
from xlsched.reader.cells import dates
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.cells.text import is_blank
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.settings import setting_named
from xlsched.reader.detect.table import Column, Entry
from xlsched.reader.findings import IN_COLUMNS, Unused, warning
from xlsched.reader.link.reading import ProblemReading
from xlsched.reader.parse import assumptions, kinds, side_tables, timing
from xlsched.reader.parse.columns import as_written, first_unreadable, read_column
from xlsched.reader.parse.moments import as_dates
from xlsched.reader.parse.routes import read_routes
from xlsched.reader.parse.settings import read_setting
from xlsched.reader.parse.sizes import with_sizes
from xlsched.reader.parse.timing import Timed
from xlsched.reader.parse.unused import Review, unused_columns
from xlsched.reader.parse.values import Timing
from xlsched.schema.fields import MOMENTS, TIMED, Field, Kind
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.schema.table import Table

AS_COLUMNS = ("Problem", "Capacity", "Window cost", "Delay cost", "Objective", "Criteria")
"""A column with one of these headers, and one value throughout, is that setting."""


class Parsed(NamedTuple):
    """The sheet has its problem, or its errors."""

    sheet: Sheet
    jobs: Mapping[str, Column]
    sides: Mapping[str, Candidate]
    """What of the two was used."""
    unused: Sequence[Unused]


def parse_problem(reading: ProblemReading, options: Options) -> Parsed:
    sheet = Sheet(reading.name, messages=list(reading.messages))
    if reading.jobs is None:
        return Parsed(sheet, {}, {}, reading.unused)
    reading, jobs = _with_settings_from_columns(reading, reading.jobs)
    _tell_sources(sheet, reading, jobs)
    table, entries = Table(sheet, jobs.size), _entries(reading.settings, options)
    kind = kinds.kind_of(table, reading, jobs, entries, jobs.table.grid)
    if kind is None:
        return Parsed(sheet, jobs.columns, reading.sides, reading.unused)
    sheet.kind = kind.name
    table.has_product_times = "Routings" in (*reading.sides, *(source.role for source in reading.sources))
    if kind.name == "batch":
        jobs = with_sizes(sheet, jobs, entries.get("Capacity"), is_absent="Size" in options.columns)
    jobs = _without_false_names(kind, jobs)
    sides, unused = side_tables.sides_for(kind, jobs, reading.sides)
    jobs, clock = _with_timing(table, kind, jobs, sides, entries, options)
    if sheet.clock is None and (calendar := sides.pop("Calendar", None)):
        text = "The Calendar is not used here, because the sheet has no Start."
        unused.append(Unused("sheet", calendar.table.name, warning(text, "Set Start to use it.", sheet.name)))
    for setting in kind.settings:
        if setting.name not in table.settings:
            read_setting(table, setting, entries, clock, jobs.table.grid)
    jobs, unfit = _without_unfit(kind, jobs, clock)
    used = {field.name: jobs.columns[field.name] for field in kind.columns if field.name in jobs.columns}
    if _read_tables(table, kind, jobs, used, sides, clock):
        sheet.problem = kind.build(table)
    unused += [*reading.unused, *jobs.unused, *unfit, *kinds.foreign_settings(table, kind, reading.settings)]
    unused += _review(table, kind, jobs, used, sides, entries, options)
    if sheet.has_errors:
        sheet.problem = None
    _finish(table, kind, jobs, used)
    return Parsed(sheet, used, sides, unused)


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


def _tell_sources(sheet: Sheet, reading: ProblemReading, jobs: Candidate) -> None:
    sheet.messages += jobs.messages
    for candidate, role, reason in reading.sources:
        if candidate.role not in SIDE_SHEETS:
            sheet.messages += candidate.table.messages
        if reason and candidate.table.name.casefold() != role.casefold():
            sheet.understood(role, candidate.table.name, f"assumed, because {reason}")
            sheet.say(
                "note",
                f"{candidate.table.name} was read as {role}, because {reason}.",
                "",
                candidate.table.corner,
            )


def _with_timing(
    table: Table,
    kind: Kind,
    jobs: Candidate,
    sides: Mapping[str, Candidate],
    entries: Mapping[str, Entry],
    options: Options,
) -> tuple[Candidate, Timing]:
    """Once the Start and the unit are known, so is whether a number is a date."""
    sheet, stated = table.sheet, timing.stated_in(table, entries, jobs.table.grid)
    unit = stated.unit or timing.unit_in_headers(sheet, _timed(kind, jobs, sides))
    dated = {
        field.name: as_dates(sheet, field.name, column, stated.start, unit)
        for field in kind.columns
        if field.form in MOMENTS and (column := jobs.match.filled(field.name))
    }
    jobs = replace(jobs, match=jobs.match._replace(columns={**jobs.columns, **dated}))
    due = entries.get("Due date") if kind.name == "just in time" else None
    start = stated.start or timing.assumed_start(
        table, _timed(kind, jobs, sides), due, dates.beginning(options.today)
    )
    stated = stated._replace(start=start, unit=unit)
    return jobs, timing.timing_of(
        table, stated, sides.get("Calendar"), follows_calendar="Calendar" in kind.side_sheets
    )


def _timed(kind: Kind, jobs: Candidate, sides: Mapping[str, Candidate]) -> list[Timed]:
    """The columns with times, the one whose unit counts most first."""
    groups = [(SIDE_SHEETS["Routings"].columns, sides.get("Routings")), (kind.columns, jobs)]
    groups.append((SIDE_SHEETS["Downtime"].columns, sides.get("Downtime")))

    def rank(field: Field) -> tuple[bool, int]:
        """A set-up is often in minutes where all else is in hours."""
        return field.name == "Setup time", TIMED.index(field.form)

    return [
        Timed(field, column)
        for fields, candidate in groups
        for field in sorted((field for field in fields if field.form in TIMED), key=rank)
        if candidate and (column := candidate.match.filled(field.name))
    ]


def _without_false_names(kind: Kind, jobs: Candidate) -> Candidate:
    """A column that was only taken for Job is none if it cannot name the rows. They are numbered instead."""
    names = jobs.match.filled("Job")
    if names is None or jobs.match.certainty["Job"] >= Certainty.NAME:
        return jobs
    own = profile(names)
    may_repeat = kind.name == "job shop" and not jobs.match.filled("Route")
    if may_repeat or (own.is_complete and not own.repeats):
        return jobs
    return replace(jobs, match=jobs.match.without("Job"), others=[*jobs.others, names])


def _without_unfit(kind: Kind, jobs: Candidate, clock: Timing) -> tuple[Candidate, list[Unused]]:
    """A book may have a Rate or a Setup time for another purpose. Where the times stand elsewhere, that is no error."""
    unfit = []
    for field in kind.columns if jobs.match.filled("Time") or jobs.match.filled("Route") else ():
        column = jobs.match.filled(field.name)
        if (
            field.is_lenient
            and column
            and not column.given
            and (found := first_unreadable(field, column, clock, jobs.table.grid))
        ):
            text = f"{column.mention} is copied to the plan but was not used: {found[1]}"
            unfit.append(
                Unused(
                    "column",
                    column.name,
                    warning(
                        text,
                        f"Correct the cell, or set the column to ignore {IN_COLUMNS}.",
                        column.cell(found[0]),
                    ),
                )
            )
            jobs = replace(
                jobs,
                match=jobs.match.without(field.name),
                others=[*jobs.others, column],
                parts={**jobs.parts, column: ""},
            )
    return jobs, unfit


def _read_tables(
    table: Table,
    kind: Kind,
    jobs: Candidate,
    used: Mapping[str, Column],
    sides: Mapping[str, Candidate],
    clock: Timing,
) -> bool:
    """Whether there is enough to build the problem from."""
    sheet, grid = table.sheet, jobs.table.grid
    sheet.messages += [doubt.message for doubt in jobs.match.doubts if doubt.column in used]
    if not jobs.size:
        sheet.say(
            "error",
            "The table has no jobs.",
            "Enter one row for each job below the header.",
            jobs.table.corner,
        )
        return False
    first = jobs.table.columns[0]
    sheet.understood(
        "Rows",
        counted(jobs.table.size, "row"),
        f"{first.cell(0).ref} to {first.cell(jobs.table.size - 1).ref}",
    )
    if jobs.layout:
        sheet.understood("Layout", jobs.layout, "assumed")
    for field in kind.columns:
        if field.name in used and field.form != "route":
            read_column(table, field, used[field.name], clock, grid)
    if "Route" in used:
        read_routes(table, used["Route"], clock, grid)
    for name, side in sides.items():
        sheet.messages += side_tables.messages_of(side)
        if name != "Calendar":
            table.side_tables[name] = side_tables.read_side(side, sheet, clock)
    _tell_conversions(sheet, [jobs, *sides.values()], clock)
    lacking = [field.name for field in kind.columns if field.required and field.name not in used]
    for name in lacking:
        remedy = f'Add it, or name yours {IN_COLUMNS} or with --column "{name}=Your header".'
        if spare := [
            column.mention for column in jobs.table.columns if column.header and column not in used.values()
        ]:
            remedy += f" Unused: {listing(spare)}."
        sheet.say("error", f"A {kind.name} sheet needs a {name} column.", remedy, jobs.table.corner)
    if "Quantity" not in table.columns and (many := _for_many_pieces(jobs, sides)):
        text = f"{many.mention} is for {many.measure.pieces:,} pieces, which cannot be converted without a Quantity."
        sheet.say("error", text, f"Add a Quantity column, or name yours {IN_COLUMNS}.", many.head)
    return not lacking


def _for_many_pieces(jobs: Candidate, sides: Mapping[str, Candidate]) -> Column | None:
    columns = (each.match.filled("Time per unit") for each in (jobs, *sides.values()))
    return next((column for column in columns if column and column.measure.pieces > 1), None)


def _tell_conversions(sheet: Sheet, candidates: Sequence[Candidate], clock: Timing) -> None:
    if clock.has_converted and sheet.unit is None:
        sheet.unit = clock.unit
        text = "Times with a unit were converted to hours, and plain numbers count as hours."
        sheet.say("note", text, "Set Time unit if they do not.")
    for name, column in (pair for candidate in candidates for pair in candidate.columns.items()):
        if column.measure.unit not in (None, clock.unit) and not column.is_empty and clock.has_converted:
            sheet.understood(
                name, f"{column.mention}, converted from {column.measure.unit} to {clock.unit}", column.place
            )


def _review(
    table: Table,
    kind: Kind,
    jobs: Candidate,
    used: Mapping[str, Column],
    sides: Mapping[str, Candidate],
    entries: Mapping[str, Entry],
    options: Options,
) -> list[Unused]:
    """Tells what was assumed, and returns what was not used."""
    sheet = table.sheet
    for candidate, columns in ((jobs, used), *((side, side.columns) for side in sides.values())):
        assumptions.about_guesses(sheet, candidate, columns)
    assumptions.about_columns(sheet, kind, jobs, used)
    assumptions.about_settings(sheet, kind, used, entries)
    assumptions.about_flags(sheet, kind, jobs, options.columns, sides)
    machines = {name.casefold() for name in sheet.problem.machine_names} if sheet.problem else set()
    now = sheet.clock.start if sheet.clock else dates.beginning(options.today)
    unused = list(unused_columns(Review(sheet, kind, jobs, used, options.columns, sides, machines, now)))
    unused += assumptions.unmet_goals(sheet, jobs, entries)
    for side in sides.values():
        unused += side_tables.unused_of(side, machines, list(used.values()))
    return unused


def _finish(table: Table, kind: Kind, jobs: Candidate, used: Mapping[str, Column]) -> None:
    """What the solver and the writer need beside the problem."""
    sheet, rows = table.sheet, table.rows or range(table.size)
    for column in _carried(table, kind, jobs, used):
        values = as_written(column, jobs.table.grid)
        sheet.own_columns.append((column.header or f"From {column.place}", [values[row] for row in rows]))

    def locate(column: str, operation: int) -> Cell | None:
        if column in table.setting_cells and column not in table.cells:
            return table.setting_cells[column]
        row = rows[operation]
        values, names = table.columns.get(column), table.columns.get("Job")
        if values and names and values[row] is None:
            # A value that covers its job may stand on another of the job's rows.
            row = next(
                (other for other, job in enumerate(names) if job == names[row] and values[other] is not None),
                row,
            )
        return table.cell(column, row)

    sheet.locate = locate
    sheet.time_limit, sheet.seed = float(table.settings["Time limit"]), table.settings["Seed"]
    sheet.repeatable, sheet.gantt_step = table.settings["Repeatable"] == "yes", table.settings["Gantt step"]


def _carried(table: Table, kind: Kind, jobs: Candidate, used: Mapping[str, Column]) -> list[Column]:
    """The user's columns that the plan does not show in its own way, in the order of the book."""
    shown = {used[field.name] for field in kind.columns if field.name in used and not field.carried}
    problem, rows = table.sheet.problem, table.rows or range(table.size)
    if (
        "Step" in table.columns
        and problem
        and [table.columns["Step"][row] for row in rows] != list(problem.step_numbers)
    ):
        shown.remove(used["Step"])
    places = {column.head: place for place, column in enumerate(jobs.table.columns)}
    columns = [
        column
        for column in dict.fromkeys((*jobs.columns.values(), *jobs.others))
        if column not in shown and not column.is_empty
    ]
    return sorted(columns, key=lambda column: places.get(column.head, len(places)))
