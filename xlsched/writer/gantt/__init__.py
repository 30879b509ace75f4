"""The Gantt sheet, drawn by a few dozen conditional formats whatever its size."""

from bisect import bisect_left
from collections.abc import Collection, Sequence

from xlsched.model.outcome import Sheet
from xlsched.model.schedule import Schedule
from xlsched.writer.gantt import canvas as at
from xlsched.writer.gantt.bars import Bar, Chart
from xlsched.writer.gantt.canvas import Canvas, code_of
from xlsched.writer.gantt.lanes import Lanes
from xlsched.writer.page import (
    ACCENT,
    CLASH,
    HEADER,
    LINE,
    PALE,
    SOFT,
    Page,
    lines_of,
    number_format_of,
    text_width,
)
from xlsched.writer.wording import with_unit

NOWHERE = 1e18


def write_gantt(page: Page, sheet: Sheet, schedule: Schedule, clashing: Collection[int] = ()) -> None:
    """`clashing` are rows of the schedule."""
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
            page.write(line, at.JOB, bar.job, **CLASH, font_size=10, valign="vcenter", align="left")
    _write_legend(canvas, {"Change-over": "Setup"} if chart.fills else {})
    page.paragraph(
        1,
        0,
        canvas.last_column,
        "A job in red clashes there; the plan sheet says how. " * bool(clashing) + _caption(chart, lanes),
        font_color=SOFT,
    )
    page.sheet.set_row(1, 32 if chart.is_overview or lanes.are_crowded or not lanes.are_live else 17)
    page.sheet.freeze_panes(at.FIRST_LANE, at.FIRST_SLOT)
    page.sheet.repeat_rows(at.HEADINGS, at.LABELS)
    page.sheet.repeat_columns(at.JOB, at.END)
    page.sheet.fit_to_pages(len(canvas.slots) // 200 + 1, 0)
    page.sheet.print_area(0, 0, rows[-1], canvas.last_column)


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
        column, has_line = at.FIRST_SLOT + index, bool(slot.label)
        page.sheet.set_column_pixels(column, column, slot.pixels)
        marks = (
            slot.since - canvas.hair,
            canvas.lows[index],
            canvas.middles[index],
            canvas.highs[index],
            2 if slot.is_closed else int(has_line),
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
                font_size=9 if row == at.HEADINGS else 8,
                align="left",
                **line,
            )


def _write_rows(canvas: Canvas, chart: Chart, bars: Sequence[Bar], rows: range) -> None:
    page, has_notes = canvas.page, any(bar.note for bar in bars)
    times = [time for bar in bars for time in (bar.start, bar.end)]
    number_format = "ddd d mmm hh:mm" if chart.sheet.clock else number_format_of(times)
    width = 16 if chart.sheet.clock else max(6, len(f"{max(map(abs, times)):,.0f}") + len(number_format) - 2)
    names = [bar.job for bar in bars], [bar.note for bar in bars]
    widths = [min(36, max(9, *(text_width(text) + 1.5 for text in texts))) for texts in names]
    widths[0] = max(
        widths[0], min(36, max(map(text_width, chart.problem.resource_names)) + 2 - has_notes * widths[1])
    )
    page.set_widths([widths[0], widths[1] if has_notes else 1, width + 1, width + 1])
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
            indent=int(column >= at.START),
        )
    for line, (row, bar) in enumerate(zip(rows, bars)):
        opens_group = line > 0 and bars[line - 1].group != bar.group and len(bars) > bars[-1].group
        edge = {
            "font_size": 10,
            "valign": "vcenter",
            **({"top": 1, "top_color": LINE} if opens_group else {}),
        }
        lines = max(lines_of(text, width) for text, width in zip((bar.job, bar.note), widths))
        if lines > 1:
            page.fit_row(row, [lines])
        for column, text in ((at.JOB, bar.job), (at.NOTE, bar.note or None)):
            page.write(row, column, text, **edge, align="left", text_wrap=lines > 1)
        for column, time in ((at.START, bar.start), (at.END, bar.end), (at.PLANNED, bar.start)):
            page.write(row, column, time, **edge, num_format=number_format, align="right", indent=1)
        hidden = (
            bar.machine + 1,
            code_of(bar.group, line),
            bar.idle,
            bar.start - bar.ready,
            -NOWHERE if bar.early is None else bar.early,
            NOWHERE if bar.due is None else bar.due,
        )
        for column, value in enumerate(hidden, at.MACHINE):
            page.put(row, column, value)
        for mark in {bar.early, bar.due} - {None} if not chart.schedule.window else ():
            # In the slot that ends there.
            slot = bisect_left(canvas.highs, (mark or 0) - 2 * canvas.hair)
            if slot < len(canvas.slots) and (mark or 0) > canvas.lows[0]:
                page.write(
                    row, at.FIRST_SLOT + slot, at.DUE_MARK, font_size=7, align="right", valign="vcenter"
                )
                canvas.used.add("Due")


def _colour_rows(canvas: Canvas, chart: Chart, bars: Sequence[Bar], rows: range) -> None:
    hair, is_alone = canvas.hair, len(chart.problem.machine_names) == 1
    touches, opens, gap = (
        "{start}<{high},{end}>{low}",
        "{start}>={before},{start}<{high}",
        {"top": 1, "top_color": "#FFFFFF"},
    )
    late, pause = f"{{end}}>{{due}}+{hair:.12f},{{due}}<{{high}}", at.LOOKS["Not working"]
    # The slot in which a bar starts is always coloured, so that no short operation vanishes.
    canvas.rule(rows, f"{opens},{late}", at.LOOKS["Late"] | gap)
    canvas.colour_rules(rows, opens, "{code}", gap)
    canvas.rule(rows, "{kind}=2", pause)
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
    canvas.rule(rows, "{kind}=1", {"left": 1, "left_color": LINE})
    canvas.used |= (
        {"Late"} if any(bar.due is not None and bar.end > bar.due + hair for bar in bars) else set()
    )
    canvas.used |= {"Not working"} if any(slot.is_closed for slot in canvas.slots) else set()


def _write_legend(canvas: Canvas, renamed: dict[str, str]) -> None:
    page, slots, slot = canvas.page, canvas.slots, 0
    page.sheet.set_row(at.LEGEND, 15)
    for name in [name for name in at.LOOKS if name in canvas.used]:
        while slot < len(slots) and slots[slot].is_closed:
            slot += 1
        page.write(
            at.LEGEND,
            at.FIRST_SLOT + slot,
            at.DUE_MARK if name == "Due" else None,
            **at.LOOKS[name],
            font_size=7,
            align="right",
            valign="vcenter",
        )
        page.write(
            at.LEGEND,
            at.FIRST_SLOT + slot + 1,
            f" {renamed.get(name, name)}",
            font_size=9,
            font_color=SOFT,
            valign="vcenter",
        )
        room, slot = 5.5 * len(name) + 14, slot + 1
        while room > 0:
            room, slot = room - slots[min(slot, len(slots) - 1)].pixels, slot + 1
