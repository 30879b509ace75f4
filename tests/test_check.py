"""xlsched check, and the check that every plan passes before it is written."""

from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from tests.books import ROOT, Ran, convert, needs_libreoffice, sheet
from xlsched import solvers

SHOP = sheet(
    "Job, Route, Release, Hard deadline",
    [("A", "Saw:2 > Mill:3 | Lathe:9", 1, 20), ("B", "Saw:4")],
    Order="as listed",
)
OVEN = sheet(
    "Job, Time, Size, Family, Quantity",
    [("A", 5, 3, "x", 2), ("B", 4, 6, "x"), ("C", 3, 1, "y")],
    Capacity=10,
    Order="as listed",
)


def checked(ran, tmp_path, book=None, **edits):
    result = openpyxl.load_workbook(ran.output)
    for cell, value in edits.items():
        result["Jobs plan"][cell] = value
    result.save(ran.output)
    return Ran(tmp_path, "check", book or tmp_path / "book.xlsx", ran.output)


@pytest.mark.parametrize(
    "name", sorted(path.name for path in (ROOT / "samples").glob("*.xlsx") if ".result" not in path.name)
)
def test_an_untouched_result_is_feasible_at_the_same_cost(run, tmp_path, name):
    ran = run(ROOT / "samples" / name, "--time-limit", "0.5")
    again = checked(ran, tmp_path, ROOT / "samples" / name)
    assert (again.status, again.messages("warning")) == (0, [])
    for before, after in zip(ran.problems, again.problems, strict=True):
        assert (after["status"], after["previous"]) == ("feasible", before["objective"])
        assert after["objective"] == pytest.approx(before["objective"])


@needs_libreoffice
def test_the_stored_options_survive_libreoffice(run, tmp_path):
    ran = run(
        sheet("Job, Takes, Size", [("A", 2, 3), ("B", 1, 3)]), "--set", "Capacity=6", "--column", "Time=Takes"
    )
    assert (
        Ran(tmp_path, "check", tmp_path / "book.xlsx", convert(ran.output, "xlsx", tmp_path / "saved"))[
            "objective"
        ]
        == 2
    )


def test_a_move_is_re_costed_and_end_is_recomputed(run, tmp_path, capsys):
    again = checked(run(SHOP), tmp_path, C3="Lathe", E3=0)
    assert (again.status, again["status"], again["previous"], again["objective"]) == (0, "feasible", 7, 12)
    assert "Cost before" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("book", "edits", "cell", "words"),
    [
        (SHOP, {"D4": 2}, "D4", "before job A step 1 ends on Saw"),
        (SHOP, {"D3": 2}, "D3", "must follow"),
        (SHOP, {"D2": 0}, "D2", "release"),
        (SHOP, {"D3": 30}, "D3", "hard deadline"),
        (SHOP, {"C4": "Mill", "D4": 9}, "C4", "cannot run on Mill"),
        (SHOP, {"C4": "Oven"}, "C4", "no machine"),
        (SHOP, {"A4": "Z"}, "A4", "no job"),
        (SHOP, {"D4": "later"}, "D4", '"later"'),
        (SHOP, {"A4": "A"}, None, "Job B step 1 is missing"),
        (OVEN, {"B3": 0, "E3": 1}, "E3", "capacity is 10"),
        (OVEN, {"B4": 5, "E4": 2}, "E4", "mixes the families"),
        (OVEN, {"B3": 4}, "B3", "before batch 1 ends"),
        (OVEN, {"F2": 1}, "F2", "1 piece in the plan, but 2"),
    ],
)
def test_each_broken_rule_is_listed_with_its_cell(run, tmp_path, book, edits, cell, words):
    again = checked(run(book), tmp_path, **edits)
    assert (again.status, again["status"]) == (1, "infeasible")
    assert again.says("error", words, cell=cell)


def test_the_shop_floors_rules_are_checked_in_dates(run, tmp_path):
    book = {
        "Jobs": sheet(
            "Job, Route, Family, Fixed start",
            [("A", "Saw:1", "x", 0), ("B", "Saw:1", "y")],
            Start=datetime(2027, 1, 4, 8),
        ),
        "Setups": sheet("From, To, Time", [("x", "y", 2)]),
        "Downtime": sheet("Machine, From, To", [("Saw", 6, 8)]),
    }
    for cell, hour, words in (("B3", 10, "change-over"), ("B3", 14, "is down"), ("B2", 20, "fixed start")):
        assert checked(run(book), tmp_path, **{cell: datetime(2027, 1, 4, hour)}).says(
            "error", words, cell=cell
        )


@pytest.mark.parametrize(
    "spoil",
    [
        lambda solution: replace(solution, objective=1),
        lambda solution: replace(solution, status="feasible", bound=99),
        lambda solution: replace(solution, schedule=replace(solution.schedule, starts=[0, 0, 0])),
        lambda solution: 1 / 0,
    ],
)
def test_a_solvers_mistake_is_never_shown_as_a_plan(run, monkeypatch, spoil):
    solve = solvers.solve
    monkeypatch.setattr(solvers, "solve", lambda *arguments: spoil(solve(*arguments)))
    ran = run(SHOP)
    assert (ran.status, ran["status"], ran["schedule"]) == (1, "error", [])
    assert "Jobs plan" not in ran.workbook.sheetnames


def test_a_bound_that_the_plan_beats_proves_nothing(run, monkeypatch):
    monkeypatch.setattr("xlsched.solvers.job_shop.solving.factory.lower_bound", lambda *_: 10**6)
    ran = run(SHOP)
    assert (ran["status"], ran["bound"]) == ("feasible", None)
    assert ran.says("warning", "own lower bound")


def test_a_job_may_be_called_total(run, tmp_path):
    ran = run(sheet("Job, Time, Due", [("Total", 5, 10), ("A", 2, 2), ("B", 3, 5)], Problem="just in time"))
    assert checked(ran, tmp_path).status == 0


def test_edits_that_do_not_count_and_late_jobs_are_pointed_out(run, tmp_path, capsys):
    ran = run(
        sheet(
            "Job, Machine, Time per unit (min), Due, Qty",
            [("A", "Saw", 2, 30, 10), ("B", "Saw", 1, 50, 5)],
            Order="as listed",
        )
    )
    columns = {cell.value: cell.column_letter for cell in ran.workbook["Jobs plan"][1]}
    edits = {f"{columns['Time']}2": 99, f"{columns['Qty']}3": 500, f"{columns['Start']}2": 18}
    again = checked(ran, tmp_path, **edits)
    assert [cell for cell, _ in sorted(again.messages("warning"))] == sorted(edits)[1:]
    assert again.says("note", "A by 8 minutes") and again.says("error", "starts 18 minutes before")
    assert "error: out.xlsx: Jobs plan!" in capsys.readouterr().err


def test_a_row_that_got_only_a_new_batch_is_the_one_blamed(run, tmp_path):
    book = sheet("Job, Time, Size", [("A", 5, 7), ("B", 4, 1), ("C", 4, 5)], Capacity=10, Order="as listed")
    again = checked(run(book), tmp_path, E3=2)
    assert [cell for cell, _ in again.messages("error")] == ["B3"]
    assert checked(run(book), tmp_path, E3=2, B3=5)["status"] == "feasible"


def test_a_checked_trade_off_can_be_saved(run, tmp_path):
    ran = run(sheet("Job, Time, Due", [("A", 2, 19), ("B", 9, 11), ("C", 4, 13)]))
    assert Ran(tmp_path, "check", tmp_path / "book.xlsx", ran.output, "-o", tmp_path / "new.xlsx").status == 0
    assert "Jobs plan" in openpyxl.load_workbook(tmp_path / "new.xlsx").sheetnames


def test_a_column_of_the_users_is_not_taken_for_the_plans(run, tmp_path):
    ran = run(sheet("Job, Step #, Machine, Time", [("A", 10, "Saw", 1), ("B", 10, "Mill", 5)]))
    assert checked(ran, tmp_path)["status"] == "feasible"


def test_an_edited_end_is_said_not_to_count(run, tmp_path):
    again = checked(run(SHOP), tmp_path, E2=99)
    assert again["status"] == "feasible"
    again.says("warning", "End is not what its Start")
