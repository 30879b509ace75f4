"""The page's Bokeh charts. The Gantt chart is empty: `gantt.js` fills it with the bars that are in view."""

from collections.abc import Sequence
from typing import Any

from bokeh.embed import json_item
from bokeh.models import ColumnDataSource, DatetimeTickFormatter, NoOverlap, PanTool, Range1d, WheelZoomTool
from bokeh.plotting import figure
from bokeh.resources import Resources

from xlsched.model.numbers import plain
from xlsched.model.schedule import Point
from xlsched.model.trade_off import TradeOff
from xlsched.writer.pareto import NUMBERED
from xlsched.writer.style import ACCENT, INK, LINE, SOFT

AXIS_HEIGHT = 40
"""In pixels, as `gantt.js` has it."""
BOX = ("left", "right", "top", "bottom", "colour", "alpha")


def library() -> str:
    """Without Bokeh's widgets, tables and mathematics."""
    return "\n".join(
        Resources(mode="inline", components=["bokeh"], log_level="error", minified=True, dev=False).js_raw
    ).replace("\r\n", "\n")


def gantt_chart(*, is_dated: bool) -> Any:
    pan, zoom = PanTool(dimensions="width"), WheelZoomTool(dimensions="width", modifiers="ctrl")
    chart = figure(
        x_range=Range1d(0, 1, name="time"),
        y_range=Range1d(1, 0, name="lanes"),
        x_axis_type="datetime" if is_dated else "linear",
        x_axis_location="above",
        y_axis_type=None,
        tools=[pan, zoom],
        active_drag=pan,
        active_scroll=zoom,
        toolbar_location=None,
        sizing_mode="stretch_both",
        frame_align=False,
        min_border=0,
        min_border_top=AXIS_HEIGHT,
        outline_line_color=None,
        lod_threshold=None,
    )
    for name in ("under", "bars", "over"):
        source = ColumnDataSource({key: [] for key in BOX}, name=name)
        chart.quad(*BOX[:4], source=source, fill_color="colour", fill_alpha="alpha", line_color=None)
    labels = ColumnDataSource({key: [] for key in ("x", "y", "text")}, name="labels")
    chart.text(
        "x",
        "y",
        "text",
        source=labels,
        text_font_size="12px",
        text_color=INK,
        text_baseline="middle",
        x_offset=3,
    )
    if is_dated:
        hours = dict.fromkeys(("minutes", "hourmin", "hours"), "%H:%M")
        chart.xaxis.formatter = DatetimeTickFormatter(
            **hours,
            days="%a %d",
            months="%b",
            seconds="%H:%M:%S",
            minsec="%H:%M:%S",
            boundary_scaling=False,
            hide_repeats=False,
            context=DatetimeTickFormatter(
                **dict.fromkeys((*hours, "seconds", "minsec"), "%a %d %b"),
                days="%b",
                months="%Y",
                years="",
            ),
            context_which="all",
        )
    _style(chart)
    chart.xaxis.major_tick_out, chart.xaxis.major_label_policy = 2, NoOverlap()
    chart.xaxis.major_label_standoff = 2
    return json_item(chart)


def front_charts(problem: TradeOff, front: Sequence[Point], planned: int) -> list[Any]:
    """Each further criterion against the first."""
    names, items = [criterion.name.capitalize() for criterion in problem.criteria], []
    for position in range(1, len(names)):
        xs, ys = ([plain(point.values[axis]) for point in front] for axis in (0, position))
        chart = figure(
            x_axis_label=names[0],
            y_axis_label=names[position],
            tools="pan,box_zoom,reset",
            active_drag=None,
            sizing_mode="stretch_both",
            outline_line_color=None,
        )
        chart.toolbar.logo = None
        chart.x_range.range_padding = chart.y_range.range_padding = 0.2
        chart.scatter(xs, ys, size=9 if len(front) < 60 else 4, color=ACCENT)
        chart.scatter([xs[planned]], [ys[planned]], size=20, marker="diamond", color="#EE7733")
        spots: dict[tuple[float, float], list[str]] = {}
        for number, spot in enumerate(zip(xs, ys) if len(front) <= NUMBERED else (), 1):
            spots.setdefault(spot, []).append(str(number))
        numbers = [", ".join(each) for each in spots.values()]
        chart.text(
            [x for x, _ in spots],
            [y for _, y in spots],
            numbers,
            text_font_size="12px",
            x_offset=6,
            y_offset=-6,
        )
        _style(chart)
        items.append(json_item(chart))
    return items


def _style(chart: Any) -> None:
    chart.axis.axis_line_color = chart.axis.major_tick_line_color = chart.grid.grid_line_color = LINE
    chart.axis.minor_tick_line_color = None
    chart.axis.major_label_text_color, chart.axis.axis_label_text_font_style = SOFT, "normal"
