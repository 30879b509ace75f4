"""The Gantt sheet, drawn by a few dozen conditional formats whatever its size."""

from collections.abc import Collection

from xlsched.model.outcome import Sheet
from xlsched.model.schedule import Schedule
from xlsched.writer.formats import BRIEF_DATE as BRIEF_DATE
from xlsched.writer.formats import number_format_of as number_format_of
from xlsched.writer.gantt import canvas as at
from xlsched.writer.gantt.bars import Bar as Bar
from xlsched.writer.gantt.bars import Chart
from xlsched.writer.gantt.canvas import Canvas
from xlsched.writer.gantt.canvas import code_of as code_of
from xlsched.writer.gantt.lanes import Lanes
from xlsched.writer.gantt.legend import Entry, write_legend
from xlsched.writer.gantt.rows import colour_rows, write_rows
from xlsched.writer.page import Page
from xlsched.writer.style import ACCENT as ACCENT
from xlsched.writer.style import BAD as BAD
from xlsched.writer.style import CLASH, HEADER, SOFT
from xlsched.writer.style import LINE as LINE
from xlsched.writer.style import PALE as PALE
from xlsched.writer.text import lines_of as lines_of
from xlsched.writer.wording import with_unit


def write_gantt(page: Page, sheet: Sheet, schedule: Schedule, clashing: Collection[int] = ()) -> bool:
    """`clashing` are rows of the schedule. Returns whether each bar has its name in its machine's lane."""
    chart = Chart(sheet, schedule)
    canvas, bars = Canvas(page, chart.axis.slots), [chart.bar(row) for row in chart.rows]
    lanes = Lanes(canvas, chart, bars)
    rows = range(lanes.first_line, lanes.first_line + len(bars))
    page.title(sheet.name)
    _write_axis(canvas)
    lanes.write()
    write_rows(canvas, chart, bars, rows)
    colour_rows(canvas, chart, bars, rows)
    for line, row, bar in zip(rows, chart.rows, bars):
        if row in clashing:
            page.write(line, at.JOB, bar.job, **CLASH, valign="vcenter", align="left")
    _write_legend(canvas, {"Change-over": "Setup"} if chart.fills else {})
    page.paragraph(
        1,
        0,
        canvas.last_column,
        "A job in red clashes there; the plan sheet says how. " * bool(clashing) + _caption(chart, lanes),
        font_color=SOFT,
    )
    page.sheet.freeze_panes(at.FIRST_LANE, at.FIRST_SLOT)
    page.sheet.repeat_rows(at.HEADINGS, at.LABELS)
    page.repeated = at.END + 1
    page.print_area(rows[-1], canvas.last_column)
    return len(lanes.labelled) == len(schedule.operations)


def _caption(chart: Chart, lanes: Lanes) -> str:
    sheet, problem = chart.sheet, chart.problem
    step = chart.axis.step if sheet.clock else with_unit(sheet, chart.axis.step)
    text = f"One column is {step}{'' if sheet.unit else ' time unit' + 's' * (step != '1')}."
    if chart.axis.is_coarser:
        text += " The Gantt step that was set would need too many columns."
    has_helpers = len(problem.resource_names) > len(problem.machine_names)
    if lanes.count < len(problem.resource_names):
        noun = "resources" if has_helpers else "machines"
        text += f" Only the first {lanes.count} of {len(problem.resource_names):,} {noun} have a lane."
    if chart.is_overview:
        return (
            f"Overview. {text} The lanes show when each machine is busy. The rows leave out all but "
            f"{len(chart.rows)} of the {len(chart.groups):,} operations: the latest, and others spread over "
            "the plan. The plan sheet has them all."
        )
    if lanes.are_crowded:
        text += " Many operations are shorter, and a lane shows one in each column; a smaller Gantt step shows more."
    if chart.late_jobs and len(problem.machine_names) > 1:
        text += f" A late order's bars are underlined, and its name has a {at.LATE_MARK}."
    follows = "its bar follows" if lanes.are_live else "the bar in its row follows"
    follows += ", but not the lanes of people and tools" * (has_helpers and lanes.are_live)
    return (
        f"{text} Change a Start or an End here to try a move, and {follows}. The plan sheet is what counts."
    )


def _write_axis(canvas: Canvas) -> None:
    page = canvas.page
    has_headings = any(slot.heading for slot in canvas.slots)
    for row in range(at.BEFORE, at.HEADINGS + (not has_headings)):
        page.sheet.set_row(row, None, None, {"hidden": True})
    for column in range(at.FIRST_SLOT):
        page.write(at.HEADINGS, column, None, **HEADER)
        page.write(at.LABELS, column, "Machine" if column == at.JOB else None, **HEADER)
    for index, slot in enumerate(canvas.slots):
        column = at.FIRST_SLOT + index
        page.set_pixels(column, slot.pixels)
        marks = (
            slot.since - canvas.hair,
            canvas.lows[index],
            canvas.middles[index],
            canvas.highs[index],
            at.kind_of(slot),
        )
        for row, mark in enumerate(marks, at.BEFORE):
            page.put(row, column, mark)
        for row, text in ((at.HEADINGS, slot.heading), (at.LABELS, slot.label)):
            line = {"left": 1, "left_color": "#FFFFFF"} if text else {}
            page.write(
                row,
                column,
                text or None,
                **HEADER | {"bold": row == at.HEADINGS},
                align="left",
                **line,
            )


def _write_legend(canvas: Canvas, renamed: dict[str, str]) -> None:
    names = [name for name in at.LOOKS if name in canvas.used]
    entries = [
        Entry(renamed.get(name, name), at.LOOKS[name], at.DUE_MARK * (name == "Due")) for name in names
    ]
    write_legend(canvas.page, at.LEGEND_ROWS, at.FIRST_SLOT, [slot.pixels for slot in canvas.slots], entries)
