"""The load sheet: time planned against time open, in all as a chart, and for each day or week."""

from collections.abc import Sequence
from datetime import date

from xlsxwriter.utility import xl_rowcol_to_cell

from xlsched.model.answers import Answers
from xlsched.model.answers.load import Load, Periods
from xlsched.model.numbers import plain
from xlsched.model.outcome import Sheet
from xlsched.writer.answers.why import amount
from xlsched.writer.formats import number_format_of
from xlsched.writer.page import Page
from xlsched.writer.style import ACCENT, HEADER, LINE, SOFT, chart_font
from xlsched.writer.text import lines_of, text_width
from xlsched.writer.wording import figure

SHADES = ((0.95, "#F2B8A2"), (0.8, "#FCE3B0"), (0.0001, "#DCEBF7"))
"""From this share of the open time on, a period has this colour."""
MOST_CHARTED = 30
CHART_ROWS = 19
NAME, SHARE, WHAT, TOTAL, FIRST_PERIOD = range(5)


def unit_of_load(sheet: Sheet) -> str:
    return "hours" if sheet.clock else sheet.unit or "time"


def period_name(periods: Periods) -> str:
    if periods.days is None:
        return "period"
    return {1: "day", 7: "week"}.get(periods.days, f"{periods.days // 7} weeks")


def period_labels(periods: Periods) -> list[str]:
    return [
        f"{each:%a} {each.day} {each:%b}" if isinstance(each, date) else f"from {figure(plain(each))}"
        for each in periods.labels
    ]


def shown_periods(answers: Answers) -> list[int]:
    """Without those in which all is closed."""
    every = range(len(answers.periods.labels))
    used = (period for period in every if any((load.open or load.planned)[period] for load in answers.loads))
    return list(used) or [0]


def write_load(page: Page, sheet: Sheet, answers: Answers) -> None:
    assert sheet.problem
    names, unit, periods = sheet.problem.resource_names, unit_of_load(sheet), shown_periods(answers)
    figures = [amount(sheet, sum(each)) for load in answers.loads for each in (load.planned, load.open or ())]
    look = "#,##0.0" if sheet.clock else number_format_of([*figures, amount(sheet, answers.periods.edges[1])])
    width = len(f"{max(figures):,.0f}") + len(look) - 4.0
    name_width = min(24, max(12, *(text_width(name) + 1 for name in names)))
    in_periods = [
        amount(sheet, each) for load in answers.loads for each in (*load.planned, *(load.open or ()))
    ]
    narrow = len(f"{max(in_periods):,.0f}") + len(look) - 4.0
    page.set_widths(
        [name_width, 6.5, 8, max(7, width), *[max(5.2 if sheet.clock else 8, narrow)] * len(periods)]
    )
    page.title(f"{sheet.name}: load")
    top = 3 + CHART_ROWS
    labels = period_labels(answers.periods)
    headers = [
        "Resource",
        "Share",
        unit.capitalize(),
        "In all",
        *(labels[each].replace(" ", "\n") for each in periods),
    ]
    for column, header in enumerate(headers):
        page.write(top, column, header, **HEADER, text_wrap=True, align="right" if column else "left")
    page.fit_row(top, [3 if sheet.clock else 2])
    for row, load in zip(range(top + 1, top + 1 + 2 * len(answers.loads), 2), answers.loads):
        _write_resource(page, row, sheet, load, periods, look)
        page.fit_row(row, [lines_of(names[load.resource], name_width)])
    _shade(page, top + 1, top + 2 * len(answers.loads), len(headers) - 1)
    page.write(1, 0, _caption(answers.periods), font_color=SOFT)
    _chart(page, sheet, answers.loads, top + 2 * len(answers.loads) + 2)
    page.repeated = FIRST_PERIOD
    page.sheet.repeat_rows(top)
    page.sheet.freeze_panes(0, 1)


def _caption(periods: Periods) -> str:
    return (
        f"From Start to the plan's end, and for each {period_name(periods)}. Yellow is from 80 % full, and red from 95 %. "
        "Downtime is not open; an oven is open round the clock."
    )


def _write_resource(
    page: Page, row: int, sheet: Sheet, load: Load, periods: Sequence[int], look: str
) -> None:
    """Two rows: what is planned, and below it what is open."""
    assert sheet.problem
    number, line = (
        {"num_format": look, "align": "right"},
        {"bottom": 1, "bottom_color": LINE, "font_color": SOFT},
    )
    page.write(
        row, NAME, sheet.problem.resource_names[load.resource], bold=True, text_wrap=True, align="left"
    )
    page.write(row, TOTAL, amount(sheet, sum(load.planned)), **number)
    page.write(row, SHARE, load.share, num_format="0%", bold=True)
    page.write(row, WHAT, "planned", font_color=SOFT, align="right")
    for column in range(WHAT + 1):
        page.write(row + 1, column, "open" if column == WHAT else None, **line, align="right")
    page.write(row + 1, TOTAL, amount(sheet, sum(load.open)) if load.open else "no limit", **number, **line)
    planned, opened = page.style(**number), page.style(**number, **line)
    for column, period in enumerate(periods, FIRST_PERIOD):
        page.put(row, column, amount(sheet, load.planned[period]) or None, planned)
        page.put(row + 1, column, amount(sheet, load.open[period]) or None if load.open else None, opened)


def _shade(page: Page, first: int, last: int, last_column: int) -> None:
    own, below = xl_rowcol_to_cell(first, FIRST_PERIOD), xl_rowcol_to_cell(first + 1, FIRST_PERIOD)
    is_planned = f'{xl_rowcol_to_cell(first, WHAT, col_abs=True)}="planned"'
    for share, colour in SHADES:
        rule = {"type": "formula", "criteria": f"=AND({is_planned},{below}>0,{own}>={share}*{below})"}
        look = page.document.book.add_format({"bg_color": colour})
        page.sheet.conditional_format(
            first, FIRST_PERIOD, last, last_column, {**rule, "format": look, "stop_if_true": True}
        )


def _chart(page: Page, sheet: Sheet, loads: Sequence[Load], top: int) -> None:
    """Of the fullest resources. Its figures stand in hidden rows, from `top` on."""
    assert sheet.problem
    fullest = sorted(loads, key=lambda load: -(load.share or 0))[:MOST_CHARTED]
    for row, load in enumerate(fullest, top):
        page.sheet.set_row(row, None, None, {"hidden": True})
        page.put(row, NAME, sheet.problem.resource_names[load.resource])
        page.put(row, WHAT, amount(sheet, sum(load.planned)))
        page.put(row, TOTAL, amount(sheet, sum(load.open or ())))
    chart, last = page.document.book.add_chart({"type": "column"}), top + len(fullest) - 1
    for name, column, colour in (("Open", TOTAL, LINE), ("Planned", WHAT, ACCENT)):
        series = {
            "categories": [page.name, top, NAME, last, NAME],
            "values": [page.name, top, column, last, column],
        }
        chart.add_series({**series, "name": name, "fill": {"color": colour}, "overlap": 100, "gap": 50})
    title = (
        "The fullest resource first"
        if len(fullest) == len(loads)
        else f"The {len(fullest)} fullest of {len(loads):,} resources"
    )
    chart.show_hidden_data()
    chart.set_title({"name": title, "name_font": chart_font(size=11)})
    chart.set_x_axis(
        {
            "num_font": chart_font(rotation=-45 * (len(fullest) > 8)),
            "interval_unit": 1,
            "line": {"color": SOFT},
        }
    )
    chart.set_y_axis(
        {
            "name": unit_of_load(sheet).capitalize(),
            "name_font": chart_font(bold=False),
            "num_font": chart_font(),
            "num_format": "General",
            "min": 0,
            "line": {"none": True},
            "major_gridlines": {"visible": True, "line": {"color": "#EEF2F6"}},
        }
    )
    chart.set_legend({"position": "top", "font": chart_font()})
    chart.set_chartarea({"border": {"none": True}})
    page.insert_chart(2, chart, 1000, CHART_ROWS, "The planned and the open time of the fullest resources")
