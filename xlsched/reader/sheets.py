"""From a frame to a problem: match the columns, settle the kind and the times, read, and build."""

import re
from collections.abc import Mapping

from xlsched.model.messages import counted, listing, quoted
from xlsched.model.outcome import Cell, Options, Sheet
from xlsched.reader import dates, doubts, headers, kinds, settings, side_sheets, times
from xlsched.reader.columns import as_written, machines_named, note_reading, read_column
from xlsched.reader.frame import Entry, Frame, Strip
from xlsched.reader.grid import is_blank
from xlsched.reader.setting_cells import from_columns
from xlsched.reader.side_sheets import Side
from xlsched.reader.values import Timing, looks_numeric, name_of
from xlsched.schema import words
from xlsched.schema.fields import TIMED, Field, Kind
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.schema.table import Table


def read_sheet(sheet: Sheet, frame: Frame, sides: Mapping[str, Side], options: Options) -> None:
    """Leaves the problem in `sheet`, or its errors."""
    from_columns(frame)
    table = Table(sheet, frame.size)
    entries = frame.settings | {
        name: Entry(value) for name, value in options.settings.items() if not is_blank(value)
    }
    entries = {
        name: entry
        for name, entry in entries.items()
        if not is_blank(options.settings.get(name, entry.value))
    }
    strips, questions = _matched(frame, options.columns)
    filled = [name for name, strip in strips.items() if not strip.is_empty or not frame.size]
    kind = kinds.kind_of(table, frame, entries, filled, "Routings" in sides)
    if kind is None:
        return
    sheet.kind = kind.name
    if kind.name == "batch" and "Size" not in filled and "Size" not in options.columns and _has_mass(strips):
        strips["Size"] = strips.pop("Weight")
    own = {column.name: column for column in kind.columns if column.name in strips}
    for doubt, cell in questions:
        if doubt.column in own:
            sheet.say(doubt.level, doubt.text, doubt.remedy, cell)
    used = _sides_used(sheet, kind, strips, sides)
    if "Downtime" in used:
        # Only the rows for this sheet's machines, so that the dates of others do not give it a Start.
        sources = [
            strips.get("Machine"),
            used["Routings"].strips.get("Machine") if "Routings" in used else None,
        ]
        machines = machines_named(filter(None, sources), strips.get("Route"))
        used["Downtime"] = side_sheets.for_machines(used["Downtime"], machines or {"machine"})
    timed = _timed_columns(own, strips, used)
    timing = times.timing_of(
        table, kind, frame, entries, timed, sides.get("Calendar"), dates.beginning(options.today)
    )
    for setting in kind.settings:
        if setting.name not in table.settings:
            settings.read_setting(table, setting, entries, timing, frame)
    kinds.refuse_foreign(sheet, kind, frame)
    if not frame.size:
        sheet.say(
            "error",
            "The table has no jobs.",
            "Enter one row for each job below the header.",
            frame.strips[0].head,
        )
        return
    _read_columns(table, kind, frame, own, strips, timing)
    table.side_tables = {
        name: side_sheets.read_side(name, side, sheet, timing) for name, side in used.items()
    }
    doubts.about_columns(sheet, kind, frame, strips, options.columns)
    doubts.about_settings(sheet, kind, strips, entries)
    if timing.has_converted and sheet.unit is None:
        sheet.unit = timing.unit
        sheet.say(
            "note",
            "Times with a unit were converted to hours, and plain numbers count as hours.",
            "Set Time unit if they do not.",
        )
    if all(column.name in own for column in kind.columns if column.required):
        problem = kind.build(table)
        sheet.problem = None if sheet.has_errors else problem
    _finish(table, frame, own, strips)


def _has_mass(strips: Mapping[str, Strip]) -> bool:
    """An oven's load may be limited by a Weight in kg."""
    return "Weight" in strips and bool(words.meaning("masses", headers.split(strips["Weight"].header).label))


def _timed_columns(
    own: Mapping[str, Field], strips: Mapping[str, Strip], used: Mapping[str, Side]
) -> times.Timed:
    def of_side(name: str) -> list[tuple[Field, Strip]]:
        found = used[name].strips if name in used else {}
        return [
            (each, found[each.name])
            for each in SIDE_SHEETS[name].columns
            if each.form in TIMED and each.name in found
        ]

    filled = [
        (column, strips[name])
        for name, column in own.items()
        if column.form in TIMED and not strips[name].is_empty
    ]
    return [
        *of_side("Routings"),
        *sorted(filled, key=lambda pair: TIMED.index(pair[0].form)),
        *of_side("Downtime"),
    ]


def _matched(
    frame: Frame, chosen: Mapping[str, str]
) -> tuple[dict[str, Strip], list[tuple[headers.Doubt, Cell]]]:
    # An empty column, such as one left for the answer, must not compete with a filled one.
    ordered = [strip for strip in frame.strips if not strip.is_empty] or frame.strips
    numbered = [
        all(
            is_blank(value) or looks_numeric(re.sub(r"^[^\W\d]{1,9}[ .]?(?=\d)", "", name_of(value)))
            for value in strip.values[:50]
        )
        for strip in ordered
    ]
    found, questions = headers.match([strip.header for strip in ordered], numbered, chosen)
    strips = {name: ordered[index] for name, index in found.items()}
    for strip in frame.strips:
        if strip.is_empty and (name := headers.column_of(strip.header, chosen)):
            strips.setdefault(name, strip)
    first = frame.strips[0] if frame.strips else None
    if "Job" not in strips and chosen.get("Job") != "" and first and not first.header:
        strips["Job"] = first
    return strips, [(doubt, ordered[doubt.place].head) for doubt in questions]


def _sides_used(
    sheet: Sheet, kind: Kind, strips: Mapping[str, Strip], sides: Mapping[str, Side]
) -> dict[str, Side]:
    filled = {name for name, strip in strips.items() if not strip.is_empty}
    used = {name: side for name, side in sides.items() if name in kind.side_sheets and name != "Calendar"}
    # Beside a Next step, Machine only picks one of the routing's alternatives.
    own_ways = {"Route"} if "Next step" in filled else {"Route", "Machine"}
    ways = [strips[name].values for name in own_ways & filled]
    if "Product" not in filled or not any(
        all(map(is_blank, row[1:])) for row in zip(strips["Product"].values, *ways)
    ):
        used.pop("Routings", None)
    if "Family" not in filled and "Setups" in used:
        del used["Setups"]
        sheet.say(
            "warning",
            "The Setups sheet is not used here, because no job has a Family.",
            "Add a Family column to use it.",
        )
    return used


def _read_columns(
    table: Table,
    kind: Kind,
    frame: Frame,
    own: Mapping[str, Field],
    strips: Mapping[str, Strip],
    timing: Timing,
) -> None:
    sheet, first = table.sheet, frame.strips[0]
    sheet.understood(
        "Rows", counted(frame.size, "row"), f"{first.cell(0).ref} to {first.cell(frame.size - 1).ref}"
    )
    if frame.layout:
        sheet.understood("Layout", frame.layout, "assumed")
    for column in kind.columns:
        if column.name in own:
            strip = strips[column.name]
            read_column(table, column, strip, timing, frame.grid)
            if column.name in table.columns and not (frame.layout and column.name == "Route"):
                note_reading(sheet, column.name, column, strip, timing)
        elif column.required:
            spare = [
                quoted(strip.header)
                for strip in frame.strips
                if strip.header and not any(strip is strips[name] for name in own)
            ]
            remedy = f'Add it, head yours {column.name}, or use --column "{column.name}=Your header".' + (
                f" Unused: {listing(spare)}." if spare else ""
            )
            sheet.say("error", f"A {kind.name} sheet needs a {column.name} column.", remedy, first.head)


def _finish(table: Table, frame: Frame, own: Mapping[str, Field], strips: Mapping[str, Strip]) -> None:
    sheet, rows = table.sheet, table.rows or range(table.size)
    shown = [strips[name] for name, column in own.items() if not column.carried]
    if (
        "Step" in table.columns
        and sheet.problem
        and [table.columns["Step"][row] for row in rows] != list(sheet.problem.step_numbers)
    ):
        shown.remove(strips["Step"])
    carried = [
        strip for strip in frame.strips if not strip.is_empty and not any(strip is other for other in shown)
    ]
    for strip in carried:
        values = as_written(strip, frame.grid)
        sheet.own_columns.append((strip.header or f"From {strip.place}", [values[row] for row in rows]))
    if unread := [
        quoted(strip.header or strip.place)
        for strip in carried
        if not any(strip is strips[name] for name in own)
    ]:
        sheet.understood("Only copied to the plan", listing(unread))

    def locate(column: str, operation: int) -> Cell | None:
        if column in table.setting_cells and column not in table.cells:
            return table.setting_cells[column]
        row = rows[operation]
        # A value that covers its job may stand on another of the job's rows.
        values, jobs = table.columns.get(column), table.columns.get("Job")
        if values and jobs and values[row] is None:
            row = next(
                (other for other, job in enumerate(jobs) if job == jobs[row] and values[other] is not None),
                row,
            )
        return table.cell(column, row)

    sheet.locate = locate
    sheet.time_limit, sheet.seed = float(table.settings["Time limit"]), table.settings["Seed"]
    sheet.repeatable, sheet.gantt_step = table.settings["Repeatable"] == "yes", table.settings["Gantt step"]
