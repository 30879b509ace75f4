"""The Gantt sheet, as a real LibreOffice colours it."""

import re
from datetime import datetime
from html import unescape

import openpyxl
import pytest

from tests.books import ROOT, convert, needs_libreoffice, sheet, texts
from xlsched.writer.gantt import canvas

MEANINGS = dict.fromkeys(canvas.JOB_COLOURS, "#") | {
    canvas.LOOKS[name]["bg_color"]: sign
    for name, sign in {
        "Late": "!",
        "Idle": "i",
        "Early": "e",
        "Window": "w",
        "Not working": "/",
        "Downtime": "D",
        "Change-over": "c",
        "Set-up": "s",
        "Weekend": "W",
    }.items()
}


def drawn(path, name, folder):
    """For each row's label, its slots as signs: # for work, and the others above."""
    page = convert(path, "html", folder / "drawn").read_text(encoding="utf-8")
    rows = {}
    for row in next(part for part in page.split("<A NAME=") if f"<em>{name}</em>" in part).split("<tr>")[1:]:
        cells = re.findall(r"<td([^>]*)>(.*?)</td>", row, re.DOTALL)
        colours = [
            found[1].upper() if (found := re.search(r'bgcolor="(#\w+)"', cell)) else ""
            for cell, _ in cells[4:]
        ]
        rows.setdefault(
            unescape(re.sub("<.*?>", "", cells[0][1])),
            "".join(MEANINGS.get(each, ".") for each in colours).rstrip("."),
        )
    return rows


def rule_count(page):
    return sum(len(each.rules) for each in page.conditional_formatting)


@needs_libreoffice
def test_bars_idle_time_and_early_and_late_parts(run, tmp_path):
    ran = run(
        sheet(
            "Job, Time, Due",
            [("A", 3, 2), ("B", 2, 9), ("C", 4, 10), ("D", 0, 15)],
            Problem="just in time",
            Order="as listed",
        )
    )
    rows = drawn(ran.output, "Jobs Gantt", tmp_path)
    assert [rows[job] for job in "ABCD"] == ["##!", "...ii##ee", ".......###!", "...........ii#e"]


@needs_libreoffice
@pytest.mark.slow
def test_bars_and_lanes_follow_edited_times(run, tmp_path):
    ran = run(sheet("Job, Route", [("A", "Saw:3"), ("B", "Mill:9")]))
    book = openpyxl.load_workbook(ran.output)
    row = next(row for row in book["Jobs Gantt"].iter_rows() if row[0].value == "A")
    row[2].value, row[3].value = 5, 7
    book.save(ran.output)
    rows = drawn(ran.output, "Jobs Gantt", tmp_path)
    assert (rows["A"], rows["Saw"].replace("i", ".")) == (".....##", ".....##")


@needs_libreoffice
@pytest.mark.slow
def test_every_formula_carries_the_value_that_libreoffice_calculates(run, tmp_path):
    ran = run(ROOT / "samples/machine-shop.xlsx", "--time-limit", "0.3")
    cached, book = ran.workbook["Week 9 Gantt"], openpyxl.load_workbook(ran.output)
    formulas = [cell.coordinate for row in book["Week 9 Gantt"] for cell in row if cell.data_type == "f"]
    book.save(tmp_path / "blank.xlsx")
    fresh = openpyxl.load_workbook(
        convert(tmp_path / "blank.xlsx", "xlsx", tmp_path / "fresh"), data_only=True
    )["Week 9 Gantt"]
    assert len(formulas) > 300
    assert [cached[cell].value for cell in formulas] == [fresh[cell].value for cell in formulas]
    rows = drawn(ran.output, "Week 9 Gantt", tmp_path)
    assert {"D", "/", "#"} <= set(rows["Mill B"])


@needs_libreoffice
def test_no_short_operation_vanishes(run, tmp_path):
    ran = run(
        sheet(
            "Job, Route", [("Long", "Saw:5000"), ("Short", "Saw:0.01"), ("None", "Saw:0")], Order="as listed"
        )
    )
    rows = drawn(ran.output, "Jobs Gantt", tmp_path)
    assert (rows["Short"].count("#"), rows["None"].count("#")) == (1, 1)


@pytest.mark.parametrize("count", [1, 2000, 3000])
def test_few_rules_at_any_size_and_an_overview_that_says_what_it_leaves_out(run, count):
    page = run(sheet("Time, Due", [(3, 4 * job) for job in range(count)], Problem="just in time")).workbook[
        "Jobs Gantt"
    ]
    assert rule_count(page) <= 100
    assert page.max_column < 140
    assert page.freeze_panes
    assert ("leave out all but 150 of the 3,000" in page["A2"].value) == (count == 3000)
    assert page.max_row > min(count, 2000) or count == 3000


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({}, "One column is 5 time units."),
        ({"Gantt_step": 20}, "One column is 20 time units."),
        ({"Gantt_step": 0.001}, "too many columns"),
        ({"Start": datetime(2027, 1, 4)}, "One column is 4 hours."),
        ({"Start": datetime(2027, 1, 4), "Gantt_step": "1 day"}, "One column is 1 day."),
        ({"Start": datetime(2027, 1, 4), "Time_unit": "days"}, "One column is 7 days."),
    ],
)
def test_the_axis_has_round_steps_unless_one_is_set(run, settings, words):
    assert (
        words in run(sheet("Job, Route", [("A", "Saw:400")], **settings)).workbook["Jobs Gantt"]["A2"].value
    )


def test_batches_show_their_fill(run):
    page = run(sheet("Job, Time, Size", [("A", 9, 4), ("B", 9, 5)], Capacity=10)).workbook["Jobs Gantt"]
    assert {"Batch 1, 90% full", "Batch 1: 90% full"} <= set(texts(page))


def test_rows_name_pinned_work_pieces_and_families(run):
    page = run(sheet("Job, Route, Fixed start", [("A", "Saw:1 > Mill:1", 2)])).workbook["Jobs Gantt"]
    assert "Saw, fixed" in texts(page)
    page = run(sheet("Time, Size, Quantity, Family", [(1, 1, 5, "hot")], Capacity=10)).workbook["Jobs Gantt"]
    assert "Batch 1, 50% full, 5 pieces, hot" in texts(page)


def lanes(page):
    names = [cell.value for cell in page["A"][canvas.FIRST_LANE :]]
    return names[: names.index(None)]


def test_lanes_follow_resources_or_else_the_flow_with_groups_together(run):
    jobs = [("A", "Paint:1"), ("B", "Mill 2:1 > Paint:1"), ("C", "Saw:1 > Mill 1:1 > Paint:1")]
    assert lanes(run(sheet("Job, Route", jobs)).workbook["Jobs Gantt"]) == [
        "Saw",
        "Mill 2",
        "Mill 1",
        "Paint",
    ]
    resources = [["Name", "Group"], ["Mill 1", "Mills"], ["Paint"], ["Mill 2", "Mills"]]
    page = run({"Jobs": sheet("Job, Route", jobs), "Resources": resources}).workbook["Jobs Gantt"]
    assert lanes(page) == ["Mill 1", "Mill 2", "Paint", "Saw"]


@needs_libreoffice
def test_nights_weekends_set_ups_and_late_orders_are_told_apart(run, tmp_path):
    jobs = [("A", "Saw", 8, 12, None), ("B", "Mill", 0, 8, 4)]
    settings = {"Start": datetime(2027, 3, 4, 8), "Gantt_step": 4}
    calendar = [["Day", "From", "To"], ["Mon-Fri", "8:00", "16:00"]]
    ran = run({"Jobs": sheet("Job, Machine, Setup time, Time, Due", jobs, **settings), "Calendar": calendar})
    rows = drawn(ran.output, "Jobs Gantt", tmp_path)
    assert (rows["A"], rows["Saw"]) == ("ss/##W#", "ss/##W#")
    assert {"!B", "A"} <= set(texts(ran.workbook["Jobs Gantt"]))
