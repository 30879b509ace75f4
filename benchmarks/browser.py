"""The web page at 20,000 bars, in Chromium, beside the same bars given whole to Bokeh and to Plotly."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlsched
from benchmarks.harness import table
from benchmarks.plants import write_plant

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
ORDERS, HALLS, MOVES = 3_300, 20, 10
TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def launched(playwright: Any) -> Any:
    return playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-background-networking"])


def _bokeh(rows: list[dict[str, Any]], lanes: list[int], path: Path) -> None:
    from bokeh.embed import file_html
    from bokeh.plotting import figure
    from bokeh.resources import INLINE

    chart = figure(sizing_mode="stretch_both", tools="pan", lod_threshold=None)
    chart.hbar(y=lanes, left=[row["start"] for row in rows], right=[row["end"] for row in rows], height=0.8)
    path.write_text(file_html(chart, INLINE), encoding="utf-8")


def _plotly(rows: list[dict[str, Any]], lanes: list[int], path: Path) -> None:
    from plotly.graph_objects import Bar, Figure

    lengths = [row["end"] - row["start"] for row in rows]
    bars = Bar(y=lanes, x=lengths, base=[row["start"] for row in rows], orientation="h")
    Figure(bars, {"dragmode": "pan"}).write_html(path)


def _timed(browser: Any, path: Path, drawn: str) -> list[float]:
    """Seconds until it is drawn, and until it has followed a drag."""
    page, began = browser.new_page(viewport={"width": 1280, "height": 800}), time.perf_counter()
    page.goto(f"{path.as_uri()}#view=Gantt")
    page.wait_for_selector(drawn, state="attached")
    page.evaluate(TWO_FRAMES)
    opened = time.perf_counter()
    for move in range(MOVES):
        page.mouse.move(700, 400)
        page.mouse.down()
        page.mouse.move(700 + 60 * (-1) ** move, 400, steps=2)
        page.mouse.up()
        page.evaluate(TWO_FRAMES)
    figures = [opened - began, (time.perf_counter() - opened) / MOVES]
    page.close()
    return figures


def web_page(data: Path) -> None:
    from playwright.sync_api import sync_playwright

    def rows(folder: Path, browser: Any) -> Iterator[list[object]]:
        book = write_plant(folder / "plant.xlsx", ORDERS, HALLS, 1)
        (result,) = xlsched.solve_workbook(book, time_limit=3, web_page="yes")
        schedule, numbers = result.to_dict()["schedule"], dict[str, int]()
        lanes = [numbers.setdefault(row["machine"], len(numbers)) for row in schedule]
        _bokeh(schedule, lanes, folder / "bokeh.html")
        _plotly(schedule, lanes, folder / "plotly.html")
        for name, file, drawn in (
            ("xlsched, with all its views", "plant.result.html", ".plot[data-bars]"),
            ("Bokeh, the bars alone", "bokeh.html", "canvas"),
            ("Plotly, the bars alone", "plotly.html", ".bars path"),
        ):
            yield [
                name,
                len(schedule),
                (folder / file).stat().st_size / 1e6,
                *_timed(browser, folder / file, drawn),
            ]

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        headers = ["Page", "Bars", "MB", "Seconds to open", "Seconds for a drag"]
        table("The web page", headers, rows(Path(folder), launched(playwright)))
