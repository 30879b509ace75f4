"""Below the lanes: a row for each operation, whose bar follows its Start and End cells."""

from bisect import bisect_left
from collections.abc import Sequence

from xlsched.writer.formats import BRIEF_DATE, number_format_of
from xlsched.writer.gantt import canvas as at
from xlsched.writer.gantt.bars import Bar, Chart
from xlsched.writer.gantt.canvas import Canvas, code_of
from xlsched.writer.page import Page
from xlsched.writer.style import ACCENT, BAD, LINE, PALE
from xlsched.writer.text import lines_of

NOWHERE = 1e18
"""In a hidden cell: the due date of a bar that has none."""
GAP = {"top": 1, "top_color": "#FFFFFF"}


def write_rows(canvas: Canvas, chart: Chart, bars: Sequence[Bar], rows: range) -> None:
    page = canvas.page
    times = [time for bar in bars for time in (bar.start, bar.end)]
    number_format = BRIEF_DATE if chart.sheet.clock else number_format_of(times)
    widths = chart.widths
    page.set_widths(widths)
    page.sheet.set_column(at.MACHINE, at.PLANNED, None, None, {"hidden": True})
    _write_header(canvas, chart, rows[0] - 1, has_notes=any(bar.note for bar in bars))
    has_groups = len(bars) > bars[-1].group
    for line, (row, bar) in enumerate(zip(rows, bars)):
        edge: dict[str, object] = {"valign": "vcenter"}
        if has_groups and line > 0 and bars[line - 1].group != bar.group:
            edge |= {"top": 1, "top_color": LINE}
        _write_names(page, row, bar, widths, edge, is_late=bar.job in chart.late_jobs)
        for column, time in ((at.START, bar.start), (at.END, bar.end), (at.PLANNED, bar.start)):
            indent = int(column > at.START)
            page.write(row, column, time, **edge, num_format=number_format, align="right", indent=indent)
        _write_hidden(page, row, bar, line)
        if not chart.schedule.window:
            _mark_dues(canvas, row, bar)


def _write_header(canvas: Canvas, chart: Chart, row: int, *, has_notes: bool) -> None:
    headers = {at.JOB: "Job", at.START: "Start", at.END: "End", at.PLANNED: "Planned start"}
    if has_notes:
        headers[at.NOTE] = "Batch" if chart.fills else "Machine"
    look = {"bold": True, "bg_color": PALE, "top": 1, "top_color": ACCENT}
    for column in range(canvas.last_column + 1):
        align = "right" if column >= at.START else "left"
        canvas.page.write(
            row, column, headers.get(column), **look, align=align, indent=int(column > at.START)
        )


def _write_names(
    page: Page, row: int, bar: Bar, widths: Sequence[float], edge: dict[str, object], *, is_late: bool
) -> None:
    lines = max(lines_of(text, width) for text, width in zip((bar.job, bar.note), widths))
    if lines > 1:
        page.fit_row(row, [lines])
    tone = {**BAD, "bold": True} if is_late else {}
    page.write(row, at.JOB, bar.job, **edge, **tone, align="left", text_wrap=lines > 1)
    page.write(row, at.NOTE, bar.note or None, **edge, align="left", text_wrap=lines > 1)


def _write_hidden(page: Page, row: int, bar: Bar, line: int) -> None:
    """What the conditional formats and the lanes' formulas read."""
    values = (
        bar.machine + 1,
        code_of(bar.group, line),
        bar.idle,
        bar.start - bar.ready,
        -NOWHERE if bar.early is None else bar.early,
        NOWHERE if bar.due is None else bar.due,
        bar.setup,
    )
    for column, value in enumerate(values, at.MACHINE):
        page.put(row, column, value)


def _mark_dues(canvas: Canvas, row: int, bar: Bar) -> None:
    """Each in the slot that ends there."""
    for mark in dict.fromkeys((bar.early, bar.due)):
        if mark is None or mark <= canvas.lows[0]:
            continue
        slot = bisect_left(canvas.highs, mark - 2 * canvas.hair)
        if slot < len(canvas.slots):
            canvas.page.write(row, at.FIRST_SLOT + slot, at.DUE_MARK, align="center", valign="vcenter")
            canvas.used.add("Due")


def colour_rows(canvas: Canvas, chart: Chart, bars: Sequence[Bar], rows: range) -> None:
    """An earlier rule covers a later one."""
    _colour_work(canvas, bars, rows)
    _colour_before_start(canvas, bars, rows, shows_idle=len(chart.problem.machine_names) == 1)
    _colour_dues(canvas, bars, rows)
    if chart.schedule.window and bars[0].early == bars[0].due:
        is_due_here = "{due}>{low},{due}<={high}+" + f"{2 * canvas.hair:.12f}"
        canvas.rule(rows, is_due_here, {"right": 1, "right_color": ACCENT})
    canvas.background_rules(rows)
    if any(slot.is_closed for slot in canvas.slots):
        canvas.used.add("Not working")
    if any(slot.is_day_off for slot in canvas.slots):
        canvas.used.add("Weekend")


def _colour_work(canvas: Canvas, bars: Sequence[Bar], rows: range) -> None:
    hair = canvas.hair
    touches, opens = "{start}<{high},{end}>{low}", "{start}>={before},{start}<{high}"
    late = f"{{end}}>{{due}}+{hair:.12f},{{due}}<{{high}}"
    if any(canvas.covered(bar.start, bar.start + bar.setup) for bar in bars):
        # Never a bar's last slot, so that it keeps its colour somewhere.
        is_setup = "{setup}>0,{start}<{high},{start}+{setup}>{middle},{end}>{high}+" + f"{2 * hair:.12f}"
        canvas.rule(
            rows, f"{is_setup},{{kind}}<>{at.CLOSED},{{kind}}<>{at.DAYS_OFF}", at.LOOKS["Set-up"] | GAP
        )
        canvas.used.add("Set-up")
    # The slot in which a bar starts is always coloured, so that no short operation vanishes.
    canvas.rule(rows, f"{opens},{late}", at.LOOKS["Late"] | GAP)
    canvas.colour_rules(rows, opens, "{code}", GAP)
    canvas.fold_rules(rows)
    canvas.rule(rows, f"{touches},{late}", at.LOOKS["Late"] | GAP)
    canvas.colour_rules(rows, touches, "{code}", GAP)
    if any(bar.due is not None and bar.end > bar.due + hair for bar in bars):
        canvas.used.add("Late")


def _colour_before_start(canvas: Canvas, bars: Sequence[Bar], rows: range, *, shows_idle: bool) -> None:
    if any(bar.ready < bar.start for bar in bars):
        _show(canvas, rows, "Change-over", "{ready}>0,{start}-{ready}<{high},{start}>{low}")
    if shows_idle and any(bar.idle < bar.ready for bar in bars):
        _show(canvas, rows, "Idle", "{idle}<{high},{start}>{low}")


def _colour_dues(canvas: Canvas, bars: Sequence[Bar], rows: range) -> None:
    if any(bar.early is not None and bar.early > bar.end + canvas.hair for bar in bars):
        _show(canvas, rows, "Early", "{end}<{high},{early}>{low}")
    if any(bar.due is not None and bar.due < bar.start - canvas.hair for bar in bars):
        _show(canvas, rows, "Overdue, waiting", "{due}<{high},{start}>{low}")
    if any(None not in (bar.early, bar.due) and bar.early != bar.due for bar in bars):
        has_both = f"{{early}}>{-NOWHERE / 2:.0f},{{due}}<{NOWHERE / 2:.0f}"
        _show(canvas, rows, "Window", "{early}<{high},{due}>{low}," + has_both)


def _show(canvas: Canvas, rows: range, look: str, conditions: str) -> None:
    """With an entry in the legend."""
    canvas.rule(rows, conditions, look)
    canvas.used.add(look)
