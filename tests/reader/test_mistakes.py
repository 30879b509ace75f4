"""Each mistake is reported with its sheet, cell, value and remedy, and nothing is misread in silence."""

from datetime import date

import pytest

from tests.books import sheet, table


def test_all_mistakes_are_reported_together_and_other_sheets_are_solved(run, capsys):
    bad = sheet(
        "Job, Time, Size", [("A", "soon", 1), ("A", -2, 99), ("C", None, 1)], Capacity=10, Order="bset"
    )
    ran = run({"Bad": bad, "Good": sheet("Job, Time, Due", [("A", 1, 1)])})
    assert (ran.status, [each["status"] for each in ran.problems]) == (1, ["error", "optimal"])
    listed = {row["Cell"]: row for row in table(ran.workbook["Messages"]) if row["Level"] == "error"}
    assert set(listed) == {"B2", "B5", "A6", "B6", "C6", "B7"}
    assert all(row["Sheet"] == "Bad" and row["What to do"] for row in listed.values())
    assert '"soon"' in listed["B5"]["What is wrong"]
    assert 'Bad!B5: Time is "soon"' in capsys.readouterr().err


@pytest.mark.parametrize(
    ("book", "cell", "words"),
    [
        (sheet("Job, Time, Size", [("A", 1, 1)], Capacty=10), "A1", "close to Capacity"),
        (sheet("Job, Time, Size", [("A", 1, 1)]), None, "Capacity is missing"),
        (sheet("Job, Time, Size", [("A", 1, 1)], Capacity=0), "B1", "Capacity is 0"),
        ([["Capacity", None, 10], ["Job", "Time", "Size"], ["A", 1, 1]], "B1", "very next cell"),
        ([["Job", "Time", "Size"], ["A", 1, 1], [], ["Capacity", 10]], "A4", "below the header"),
        ([["Capacity (t)", 1], ["Job", "Time", "Size (kg)"], ["A", 1, 1]], "B1", "one unit"),
        (sheet("Job, Time", [("A", 1)]), "A1", "Objective"),
        (sheet("Job, Time", [("A", 1)], Problem="flow"), "B1", "job shop"),
        (sheet("Job, Time, Machine, Size", [("A", 1, "M", 1)], Capacity=5), "A3", "not clear"),
        (sheet("Job, Needs, Due", [("A", 1, 1)], Problem="trade-off"), "A3", '--column "Time='),
        (sheet("Job, Time, Due", [], Problem="trade-off"), "A3", "no jobs"),
        (sheet("Job, Time, Due, Release", [("A", 1, 1, 2)], Problem="trade-off"), "D3", "job shop"),
        (sheet("Job, Time, Due", [("A", 1, 1)], Criteria="Tmax"), "B1", "two or three"),
        (sheet("Job, Time, Due", [("A", 1, 1)], Criteria="ΣC, ΣwC"), "B1", "more than one sum"),
        (sheet("Job, Time, Due", [("A", 1, 1)], Criteria="Tmax, speed"), "B1", '"speed"'),
        (sheet("Job, Time, Due", [("A", 1, 1)], Due_date="choose"), "B1", "both"),
        (sheet("Job, Time, Due", [("A", 1, 1)], Time_limit=0), "B1", "out of range"),
        (sheet("Job, Time, Due", [("A", date(2027, 2, 1), 1)]), "B2", "a date"),
        (sheet("Job, Time, Due", [("A", True, 1)]), "B2", "TRUE"),
        (sheet("Job, Time, Due", [("A", 9e14, 1), ("B", 0.001, 1)]), "B2", "too large"),
        (sheet("Job, Time, Time, Due", [("A", 1, 2, 1)]), "C1", "Two columns"),
        (sheet("Job, Route", [("A", "Saw:1")], Objective="late jobs"), "B1", "no job has a Due"),
        (sheet("Job, Time, Start from, Start by", [("A", 1, 5, 4)]), "C2", "lies after"),
        (b"Job,Time,Due\nA,1,5,10\n", "D2", "left over"),
    ],
)
def test_a_mistake_names_its_cell(run, book, cell, words):
    ran = run(book)
    assert (ran.status, ran["status"]) == (1, "error")
    assert ran.says("error", words, cell=cell)


def test_a_misspelt_column_is_not_passed_over_in_silence(run):
    assert run(sheet("Job, Route, Relase", [("A", "Saw:1", 5)])).says(
        "error", "may be the Release", cell="C1"
    )


def test_a_flood_of_one_mistake_does_not_bury_another(run):
    ran = run(sheet("Time, Due", [("x", 1)] * 500 + [(1, "y")]))
    assert len(ran.messages("error")) < 150
    assert ran.says("error", '"y"', cell="B502")


def test_arithmetic_is_exact_and_rounding_is_told(run):
    ran = run(sheet("Time, Size", [(0.6999999999999993, 0.1), (0.7, 0.2)], Capacity=0.3))
    assert (ran["objective"], [text for _, text in ran.messages("note") if "rounded" in text]) == (0.7, [])
    assert run(sheet("Time, Due", [(4.805727538375654, 1)])).says("note", "rounded", cell="A2")
    assert run(sheet("Time, Size", [(1 / 3, 1)] * 3, Capacity=1))["objective"] == 1
