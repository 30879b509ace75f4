"""The Gantt sheet, drawn by a few dozen conditional formats whatever its size."""

from bisect import bisect_left
from collections.abc import Collection, Sequence

from xlsched.model.outcome import Sheet
from xlsched.model.schedule import Schedule
from xlsched.writer.gantt import canvas as at
from xlsched.writer.gantt.bars import Bar, Chart
from xlsched.writer.gantt.canvas import Canvas, code_of
from xlsched.writer.gantt.lanes import Lanes
from xlsched.writer.gantt.legend import Entry, write_legend
from xlsched.writer.page import (
    ACCENT,
    BAD,
    BRIEF_DATE,
    CLASH,
    HEADER,
    LINE,
    PALE,
    SOFT,
    Page,
    lines_of,
    number_format_of,
)
from xlsched.writer.wording import with_unit

NOWHERE = 1e18


def write_gantt(page: Page, sheet: Sheet, schedule: Schedule, clashing: Collection[int] = ()) -> bool:
    """`clashing` are rows of the schedule. Returns whether each bar has its name in its machine's lane."""
    chart = Chart(sheet, schedule)
    canvas, bars = Canvas(page, chart.axis.slots), [chart.bar(row) for row in chart.rows]
    lanes = Lanes(canvas, chart, bars)
    rows = range(lanes.first_line, lanes.first_line + len(bars))
    page.title(sheet.name)
    _write_axis(canvas)
    lanes.write()
    _write_rows(canvas, chart, bars, rows)
    _colour_rows(canvas, chart, bars, rows)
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


def _write_rows(canvas: Canvas, chart: Chart, bars: Sequence[Bar], rows: range) -> None:
    page, has_notes = canvas.page, any(bar.note for bar in bars)
    times = [time for bar in bars for time in (bar.start, bar.end)]
    number_format, widths = BRIEF_DATE if chart.sheet.clock else number_format_of(times), chart.widths
    page.set_widths(widths)
    page.sheet.set_column(at.MACHINE, at.PLANNED, None, None, {"hidden": True})
    headers = ("Job", ("Batch" if chart.fills else "Machine") if has_notes else None, "Start", "End")
    for column in range(canvas.last_column + 1):
        text = headers[column] if column < len(headers) else "Planned start" if column == at.PLANNED else None
        page.write(
            rows[0] - 1,
            column,
            text,
            bold=True,
            bg_color=PALE,
            top=1,
            top_color=ACCENT,
            align="right" if column >= at.START else "left",
            indent=int(column > at.START),
        )
    for line, (row, bar) in enumerate(zip(rows, bars)):
        opens_group = line > 0 and bars[line - 1].group != bar.group and len(bars) > bars[-1].group
        edge = {
            "valign": "vcenter",
            **({"top": 1, "top_color": LINE} if opens_group else {}),
        }
        lines = max(lines_of(text, width) for text, width in zip((bar.job, bar.note), widths))
        if lines > 1:
            page.fit_row(row, [lines])
        tone = {**BAD, "bold": True} if bar.job in chart.late_jobs else {}
        page.write(row, at.JOB, bar.job, **edge, **tone, align="left", text_wrap=lines > 1)
        page.write(row, at.NOTE, bar.note or None, **edge, align="left", text_wrap=lines > 1)
        for column, time in ((at.START, bar.start), (at.END, bar.end), (at.PLANNED, bar.start)):
            page.write(
                row,
                column,
                time,
                **edge,
                num_format=number_format,
                align="right",
                indent=int(column > at.START),
            )
        hidden = (
            bar.machine + 1,
            code_of(bar.group, line),
            bar.idle,
            bar.start - bar.ready,
            -NOWHERE if bar.early is None else bar.early,
            NOWHERE if bar.due is None else bar.due,
            bar.setup,
        )
        for column, value in enumerate(hidden, at.MACHINE):
            page.put(row, column, value)
        for mark in {bar.early, bar.due} - {None} if not chart.schedule.window else ():
            # In the slot that ends there.
            slot = bisect_left(canvas.highs, (mark or 0) - 2 * canvas.hair)
            if slot < len(canvas.slots) and (mark or 0) > canvas.lows[0]:
                page.write(row, at.FIRST_SLOT + slot, at.DUE_MARK, align="center", valign="vcenter")
                canvas.used.add("Due")


def _colour_rows(canvas: Canvas, chart: Chart, bars: Sequence[Bar], rows: range) -> None:
    hair, is_alone = canvas.hair, len(chart.problem.machine_names) == 1
    touches, opens, gap = (
        "{start}<{high},{end}>{low}",
        "{start}>={before},{start}<{high}",
        {"top": 1, "top_color": "#FFFFFF"},
    )
    late = f"{{end}}>{{due}}+{hair:.12f},{{due}}<{{high}}"
    if any(canvas.covered(bar.start, bar.start + bar.setup) for bar in bars):
        # Never a bar's last slot, so that it keeps its colour somewhere.
        is_setup = "{setup}>0,{start}<{high},{start}+{setup}>{middle},{end}>{high}+" + f"{2 * hair:.12f}"
        canvas.rule(
            rows, f"{is_setup},{{kind}}<>{at.CLOSED},{{kind}}<>{at.DAYS_OFF}", at.LOOKS["Set-up"] | gap
        )
        canvas.used.add("Set-up")
    # The slot in which a bar starts is always coloured, so that no short operation vanishes.
    canvas.rule(rows, f"{opens},{late}", at.LOOKS["Late"] | gap)
    canvas.colour_rules(rows, opens, "{code}", gap)
    canvas.fold_rules(rows)
    canvas.rule(rows, f"{touches},{late}", at.LOOKS["Late"] | gap)
    canvas.colour_rules(rows, touches, "{code}", gap)
    for look, conditions, applies in (
        (
            "Change-over",
            "{ready}>0,{start}-{ready}<{high},{start}>{low}",
            any(bar.ready < bar.start for bar in bars),
        ),
        ("Idle", "{idle}<{high},{start}>{low}", is_alone and any(bar.idle < bar.ready for bar in bars)),
        (
            "Early",
            "{end}<{high},{early}>{low}",
            any(bar.early is not None and bar.early > bar.end + hair for bar in bars),
        ),
        (
            "Overdue, waiting",
            "{due}<{high},{start}>{low}",
            any(bar.due is not None and bar.due < bar.start - hair for bar in bars),
        ),
        (
            "Window",
            "{early}<{high},{due}>{low}",
            any(None not in (bar.early, bar.due) and bar.early != bar.due for bar in bars),
        ),
    ):
        if applies:
            canvas.rule(
                rows,
                conditions + f",{{early}}>{-NOWHERE / 2:.0f},{{due}}<{NOWHERE / 2:.0f}" * (look == "Window"),
                look,
            )
            canvas.used.add(look)
    if chart.schedule.window and bars[0].early == bars[0].due:
        canvas.rule(
            rows, "{due}>{low},{due}<={high}+" + f"{2 * hair:.12f}", {"right": 1, "right_color": ACCENT}
        )
    canvas.background_rules(rows)
    canvas.used |= (
        {"Late"} if any(bar.due is not None and bar.end > bar.due + hair for bar in bars) else set()
    )
    canvas.used |= {"Not working"} if any(slot.is_closed for slot in canvas.slots) else set()
    canvas.used |= {"Weekend"} if any(slot.is_day_off for slot in canvas.slots) else set()


def _write_legend(canvas: Canvas, renamed: dict[str, str]) -> None:
    names = [name for name in at.LOOKS if name in canvas.used]
    entries = [
        Entry(renamed.get(name, name), at.LOOKS[name], at.DUE_MARK * (name == "Due")) for name in names
    ]
    write_legend(canvas.page, at.LEGEND_ROWS, at.FIRST_SLOT, [slot.pixels for slot in canvas.slots], entries)
