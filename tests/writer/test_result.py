"""The result workbook, opened as it was written."""

import zipfile
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

from tests.books import ROOT, Ran, convert, needs_libreoffice, sheet, table, texts
from tests.solvers.test_trade_off import papers_jobs
from xlsched import solvers
from xlsched.writer import pareto

NASTY = ["=1+1", "007", "https://example.org/a", "مثقاب", "<r>x</r>", "[bold]x", "@sum", "{=2}"]


@pytest.fixture(scope="module")
def papers(tmp_path_factory):
    return Ran(tmp_path_factory.mktemp("papers"), ROOT / "samples/papers.xlsx")


def labelled(page):
    return {row[0]: row[1:] for row in reversed(list(page.iter_rows(values_only=True)))}


def test_the_sheets_and_their_order(papers):
    assert papers.workbook.sheetnames[:6] == [
        "Summary",
        "Just in time plan",
        "Just in time Gantt",
        "Batch plan",
        "Batch Gantt",
        "Batch bounds",
    ]
    assert {"Trade-off Pareto", "Job shop dispatch", "Understood"} <= set(papers.workbook.sheetnames)
    assert [cell.value for cell in papers.workbook["Job shop plan"][1][:6]] == [
        "Job",
        "Step",
        "Machine",
        "Start",
        "End",
        "Idle before",
    ]


def test_every_sheet_is_set_up_for_print_and_nothing_reaches_outside(papers):
    for page in papers.workbook:
        assert page.sheet_properties.pageSetUpPr.fitToPage
        assert page.print_title_rows
    links = [cell.hyperlink for row in papers.workbook["Summary"] for cell in row if cell.hyperlink]
    assert {link.location.split("!")[0].strip("'") for link in links} >= set(papers.workbook.sheetnames) - {
        "Messages"
    }
    assert not any(link.target for link in links)
    assert not [
        name for name in zipfile.ZipFile(papers.output).namelist() if "external" in name or "vba" in name
    ]


def test_the_summary_compares_and_names_late_jobs_and_the_bottleneck(run):
    ran = run(sheet("Job, Route, Due", [("A", "Saw:6 > Mill:1", 20), ("B", "Saw:2 > Mill:1", 2)]))
    rows = labelled(ran.workbook["Summary"])
    assert rows["How good is it?"][0] == "Proven best: no plan can do better."
    assert rows["Against the sheet's row order"][0].startswith("6 less (86 %)")
    assert (rows["This plan"][:2], rows["The sheet's row order"][:2], rows["B"][0]) == ((1, 1), (7, 1), 1)
    assert rows["Saw"][:3] == (8, pytest.approx(8 / 9), "Bottleneck")


def test_a_rule_without_a_feasible_plan_is_not_shown(run):
    ran = run(sheet("Job, Route, Hard deadline", [("A", "Saw:1"), ("B", "Saw:5", 5)]))
    assert not {"The sheet's row order", "Shortest time first (SPT)"} & set(labelled(ran.workbook["Summary"]))


def test_an_unproven_plan_says_how_far_it_may_be(run):
    ran = run(
        sheet("Time, Size", [(1, 3), (1, 3), (1, 2), (1, 2), (1, 2), (1, 2)], Capacity=7, Method="classic")
    )
    assert "at most 1 (50.0 %) from it" in labelled(ran.workbook["Summary"])["How good is it?"][0]


def test_the_plan_carries_own_columns_under_a_filter_and_marks_late_rows(run):
    page = run(sheet("Job, Time, Due, Start, Created", [("A", 2, 1, "soon", date(2027, 1, 4))])).workbook[
        "Jobs plan"
    ]
    assert (table(page)[0]["Start"], table(page)[0]["Start (yours)"], table(page)[0]["Created"]) == (
        0,
        "soon",
        datetime(2027, 1, 4),
    )
    assert page.auto_filter.ref == page.dimensions
    (rule,) = (rule for each in page.conditional_formatting for rule in each.rules)
    assert page[rule.formula[0][1] + "1"].value == "Late by"


def test_the_dispatch_list_prints_one_machine_to_a_page(papers):
    page = papers.workbook["Job shop dispatch"]
    assert [row["Machine"] for row in table(page)] == ["Saw"] * 3 + ["Mill"] * 3
    assert [each.id for each in page.row_breaks.brk] == [4]


def test_bounds_with_a_chart_and_the_loads(papers):
    page = papers.workbook["Batch bounds"]
    rows = labelled(page)
    assert [rows[name][0] for name in ("LB1", "LB2", "LB3", "Best bound", "Plan", "FFLPT")] == [
        49,
        50,
        51,
        51,
        51,
        51,
    ]
    assert len(page._charts) == 1
    assert sorted(job for number in range(1, 6) for job in rows[number][5].split(", ")) == list("1234567")


def test_the_front_with_charts_a_short_list_and_its_steps(papers):
    page = papers.workbook["Trade-off Pareto"]
    assert [type(chart).__name__ for chart in page._charts] == ["ScatterChart"] * 2
    assert {
        "Best weighted completion",
        "4 > 3 > 5 > 1 > 2",
        "2 more weighted completion and 3 more max late work",
    } <= set(texts(page))


@pytest.mark.parametrize(("point", "index"), [(1, 0), ("point 3", 2), ("max tardiness", -1)])
def test_the_plan_of_any_point(run, point, index):
    ran = run(sheet("Time, Due", [job[:2] for job in papers_jobs(9, 1)], Criteria="ΣC, Tmax", Point=point))
    assert ran["objective"] == ran["front"][index]["values"]
    assert [row["job"] for row in ran["schedule"]] == ran["front"][index]["order"]


def test_an_order_too_long_for_a_cell_continues_in_the_next(run):
    ran = run(sheet("Job, Time, Due", [(f"{'long name ' * 20}{number}", 1, 999) for number in range(400)]))
    last = [value for value in list(ran.workbook["Jobs Pareto"].values)[-1] if isinstance(value, str)]
    assert len(last) == 3
    assert "".join(last).split(" > ") == ran["front"][0]["order"]


def test_orders_that_are_left_out_are_said_to_be(run, monkeypatch):
    monkeypatch.setattr(pareto, "MOST_CHARACTERS", 10)
    assert any(
        "too long to list all" in text
        for text in texts(run(sheet("Time, Due, Weight", papers_jobs(9, 1))).workbook["Jobs Pareto"])
    )


def as_text(page):
    for row in page:
        for cell in row:
            cell.data_type = "s" if isinstance(cell.value, str) else cell.data_type


def test_users_text_stays_text(run, capsys):
    ran = run(
        {
            "[bold]"[1:-1] + "=1+1 it's": sheet(
                "Job, Machine, Time, =Note", [(name, name, 5, name) for name in NASTY]
            )
        },
        edit=as_text,
    )
    book = openpyxl.load_workbook(ran.output)
    for row in table(book["bold=1+1 it's plan"]):
        assert row["Job"] == row["Machine"] == row["=Note"] in NASTY
    cells = [cell for page in book for row in page for cell in row if cell.value in NASTY]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}
    run(sheet("Job, Time, Due", [("A", "[bold]x[/red]", 1)]))
    assert "[bold]x[/red]" in capsys.readouterr().err


def test_control_characters_do_not_damage_the_file(run):
    assert "A x " in texts(run(b"Job,Time,Due\nA\x01x\xef\xbf\xbf,9,1").workbook["jobs Gantt"])


def test_long_sheet_names_are_shortened_and_kept_apart(run):
    jobs = sheet("Job, Time, Due", [("A", 1, 1)])
    names = run(
        {"A very long name for the week 1": jobs, "A very long name for the week 2": jobs}
    ).workbook.sheetnames
    assert names[1] == "A very long name for the w plan"
    assert len({name for name in names if name.endswith(" plan") and len(name) <= 31}) == 2


@needs_libreoffice
@pytest.mark.slow
def test_libreoffice_shows_no_hashes_and_no_errors(papers, tmp_path):
    shown = convert(papers.output, "html", tmp_path / "shown").read_text(encoding="utf-8")
    assert "Proven optimal" in shown
    assert not [mark for mark in ("###", "#REF", "#NAME", "#VALUE", "Err:") if mark in shown]


def test_lengths_show_their_unit_and_dates_their_seconds(run):
    ran = run(sheet("Job, Route", [("A", "Saw:0.5")], Start="2027-03-01 08:00", Time_unit="minutes"))
    formats = {
        head.value: cell.number_format for head, cell in ran.workbook["Jobs plan"].iter_cols(max_row=2)
    }
    assert (formats["Time"], formats["End"]) == ('#,##0.0 "min"', "[$-409]ddd yyyy-mm-dd hh:mm:ss")
    overview = next(row for row in ran.workbook["Summary"] if row[1].value == "job shop")
    assert overview[2].number_format == '#,##0.0 "min"'


@pytest.mark.parametrize(("objective", "words"), [(20, "Within 100.0 %"), (21, "see the bound")])
def test_a_gap_over_100_per_cent_is_given_as_a_value(run, monkeypatch, capsys, objective, words):
    solve = solvers.solve
    monkeypatch.setattr(solvers, "solve", lambda *given: replace(solve(*given), status="feasible", bound=10))
    summary = texts(run(sheet("Job, Route", [["A", f"Saw:{objective}"]])).workbook["Summary"])
    assert words in capsys.readouterr().out
    assert any("no plan can cost less than 10" in text for text in summary) == (objective > 20)
    assert any("%)" in text for text in summary if "Not proven" in text) == (objective <= 20)
