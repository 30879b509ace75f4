"""A course's exercises, as a student enters them. The rules' figures were worked out by hand."""

from datetime import datetime

import openpyxl
import pytest

from tests.books import Ran, sheet, table, texts
from xlsched.writer.style import GOOD

JOBS = [("A", 6, 8, 1), ("B", 2, 6, 1), ("C", 8, 18, 4), ("D", 3, 15, 1), ("E", 9, 23, 6)]
LINE = [
    ("A", "M1:3 > M2:8 > M3:1"),
    ("B", "M1:6 > M2:2 > M3:5"),
    ("C", "M1:2 > M2:4 > M3:7"),
    ("D", "M1:5 > M2:6 > M3:4"),
]
CROSSING = [("A", "M1:1 > M2:4 > M3:4 > M4:1"), ("B", "M1:4 > M2:1 > M3:1 > M4:4")]


def sequences(ran):
    return {each["rule"]: "".join(each["sequence"]) for each in ran["rules"]}


def test_each_rule_on_one_machine(run):
    ran = run(sheet("Job, Time, Due, Weight", JOBS, Objective="mean flow time"))
    assert (ran["objective"], ran["mean_flow_time"], ran["status"]) == (65, 13, "optimal")
    assert "Shortest processing time first (SPT)." in texts(ran.workbook["Summary"])
    assert sequences(ran) == {
        "The sheet's row order": "ABCDE",
        "First come, first served": "ABCDE",
        "Shortest time first (SPT)": "BDACE",
        "Longest time first (LPT)": "ECADB",
        "Earliest due date (EDD)": "BADCE",
        # 1.5, 2, 2, 3 and 6; B is listed before C.
        "Least time per weight first (WSPT)": "EBCDA",
        # 2, 4, 10, 12 and 14.
        "Least slack first": "ABCDE",
        # At 8, C has 10/8, D 7/3 and E 15/9. At 16, D has -1/3.
        "Critical ratio (CR)": "ABCDE",
        # At 0, B has 0.35, C 0.20 and E 0.19. At 2, C has 0.24 and E 0.23. At 10, E has 0.47. At 19, D has 0.33.
        "Apparent tardiness cost (ATC)": "BCEDA",
    }


def test_the_critical_ratio_is_worked_out_anew(run):
    # At 0 the ratios are 1, 3 and 1.6. At 10, B has -2 and C 0.6.
    ran = run(sheet("Job, Time, Due", [("A", 10, 10), ("B", 2, 6), ("C", 10, 16)], Rule="CR"))
    assert ([row["job"] for row in ran["schedule"]], ran["method"]) == (list("ABC"), "Critical ratio (CR)")


@pytest.mark.parametrize("settings", [{"Objective": "total completion"}, {}], ids=["job shop", "trade-off"])
def test_the_figures_of_a_rule_and_the_best_of_each_column(run, settings):
    page = run(sheet("Job, Time, Due", [job[:3] for job in JOBS], **settings)).workbook["Jobs rules"]
    rows = {row["Rule"]: row for row in table(page, 4) if row["Sequence"]}
    # The jobs end at 6, 8, 16, 19 and 28, and are late by 0, 2, 0, 4 and 5.
    assert list(rows["First come, first served"].values())[-9:] == [
        28,
        15.4,
        2.2,
        5,
        3,
        2.75,
        pytest.approx(28 / 77),
        1,
        "A > B > C > D > E",
    ]
    (column,) = (column for column in page.iter_cols(min_row=4) if column[0].value == "Mean flow time")
    assert {cell.value for cell in column if cell.fill.fgColor.rgb == f"FF{GOOD['bg_color'][1:]}"} == {13}
    assert any("Ties go to the row that comes first" in text for text in texts(page))


def test_flow_time_counts_from_the_release(run):
    ran = run(sheet("Job, Time, Release", [("A", 4, 0), ("B", 1, 10)], Objective="mean flow time"))
    assert (ran["objective"], ran["mean_flow_time"]) == (15, 2.5)


def test_each_rule_on_a_line(run):
    ran = run(sheet("Job, Route", LINE, Permutation="yes"))
    found = {each["rule"]: ("".join(each["sequence"]), each["makespan"]) for each in ran["rules"]}
    # Whole times 12, 13, 13 and 15. Johnson's pairs are 11/9, 8/7, 6/11 and 11/10. Slopes are -4, -2, 10 and -2.
    assert found["Shortest time first (SPT)"] == ("ABCD", 29)
    assert found["Johnson's rule"] == ("CDAB", 28)
    assert found["Palmer's slope"] == ("CBDA", 28)
    # With k = 1 the pairs are 3/1, 6/5, 2/7 and 5/4, and k = 2 is no better.
    assert found["Campbell, Dudek and Smith (CDS)"] == ("CBDA", 28)
    # DB (20), CDB (22), and then A at the end.
    assert found["Nawaz, Enscore and Ham (NEH)"] == ("CDBA", 25)
    assert (ran["status"], ran["objective"]) == ("optimal", 25)


def test_same_order_binds_is_checked_and_is_mentioned_where_it_is_not_set(run, tmp_path):
    free = run(sheet("Job, Route", CROSSING))
    assert free["objective"] == 12
    assert free.says("note", "flow shop", "Same order")
    assert run(sheet("Job, Route", CROSSING, Same_order="no")).messages("note")[1:] == []
    ran = run(sheet("Job, Route", CROSSING, Same_order="yes"))
    assert (ran["objective"], ran["status"]) == (14, "optimal")
    book = openpyxl.load_workbook(ran.output)
    first = book["Jobs plan"]["A2"].value
    next(row for row in book["Jobs plan"] if (row[0].value, row[1].value) == (first, 4))[3].value = 20
    book.save(ran.output)
    assert Ran(tmp_path, "check", tmp_path / "book.xlsx", ran.output).says(
        "error", "breaks the Same order", "M4 takes"
    )


def test_same_order_holds_when_planning_again(run):
    first = run(sheet("Job, Route", CROSSING, Same_order="yes"))
    previous = first.output.rename(first.output.with_name("monday.xlsx"))
    jobs = [*CROSSING, ("C", "M1:1 > M2:1 > M3:1 > M4:1", "quote")]
    again = run(
        sheet("Job, Route, Due", jobs, Same_order="yes", Objective="total completion"), "--previous", previous
    )
    orders = {
        tuple(row["job"] for row in again["schedule"] if row["machine"] == f"M{number}")
        for number in range(1, 5)
    }
    assert (len(orders), again["changed"], list(again["quotes"])) == (1, 0, ["C"])


def test_a_rules_plan_takes_the_place_of_the_search(run):
    ran = run(sheet("Job, Time", [job[:2] for job in JOBS], Objective="total completion", Rule="LPT"))
    assert (ran["objective"], ran["bound"], ran["status"]) == (103, 65, "feasible")
    assert [row["Job"] for row in table(ran.workbook["Jobs plan"])] == list("ECADB")
    assert any("Clear Rule" in text for text in texts(ran.workbook["Summary"]))


@pytest.mark.parametrize(
    ("headers", "jobs", "settings", "words"),
    [
        (
            "Job, Route",
            [("A", "Saw:1 > Mill:1"), ("B", "Mill:1 > Saw:1")],
            {"Same_order": "yes"},
            "run one way",
        ),
        ("Job, Route", [("A", "Saw:1 > Mill:1 > Saw:1")], {"Same_order": "yes"}, "run one way"),
        (
            "Job, Machine, Time",
            [("A", "Saw", 1), ("B", "Saw", 1), ("B", "Mill", 1), ("A", "Mill", 1)],
            {"Same_order": "yes", "Order": "as listed"},
            "do not take the jobs in the Same order",
        ),
        ("Job, Route", LINE, {"Rule": "EDD"}, "needs due dates"),
        ("Job, Time", [("A", 1)], {"Rule": "Johnson"}, "is for flow shops"),
        ("Job, Time", [("A", 1)], {"Rule": "SPT", "Order": "as listed"}, "each say"),
        ("Job, Time, Hard deadline", [("A", 1), ("B", 5, 5)], {"Rule": "SPT"}, "breaks a hard limit"),
        ("Job, Time, Due", [("A", 1, 1), ("B", 1, "quote")], {"Rule": "SPT"}, "together with a quote"),
    ],
)
def test_what_cannot_be_done_is_said_at_its_cell(run, headers, jobs, settings, words):
    assert run(sheet(headers, jobs, **settings)).says("error", words, cell="B1")


def test_a_label_that_is_only_called_rule_changes_nothing(run):
    ran = run(sheet("Job, Time, Due", [("A", 1, 1)], Rule="see the handbook"))
    assert (ran.status, ran["problem"]) == (0, "trade-off")


def test_each_job_has_its_own_slack_window(run):
    costs = {"Early_cost": 2, "Late_cost": 3, "Window_cost": 5, "Delay_cost": 1}
    ran = run(
        sheet(
            "Time",
            [[time] for time in (3, 7, 4, 9, 2, 6, 5)],
            Window="slack",
            Start=datetime(2027, 3, 1),
            **costs,
        )
    )
    opens, closes = ran["window"]
    assert (ran["objective"], "window_at" in ran.problems[0]) == (109, False)
    for row, shown in zip(ran["schedule"], table(ran.workbook["Jobs plan"])):
        assert row["window"] == [shown["Time"] + opens, shown["Time"] + closes]
        assert (shown["Window closes"] - datetime(2027, 3, 1)).total_seconds() == 3600 * row["window"][1]


def test_jobs_that_cannot_keep_one_order_are_told_so(run):
    rows = [("A", "M1", 2), ("A", "M2", 2, "B/2"), ("B", "M1", 2, "A/1"), ("B", "M2", 2)]
    run(sheet("Job, Machine, Time, After", rows, Same_order="yes")).says(
        "error", "In the Same order", cell="B1"
    )
