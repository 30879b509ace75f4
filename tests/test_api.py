import math
import shutil

import pandas as pd
import pytest

import xlsched
from tests.books import ROOT, sheet, write


def test_a_workbook_is_solved_and_saved(tmp_path):
    results = xlsched.solve_workbook(shutil.copy(ROOT / "samples/papers.xlsx", tmp_path), time_limit=5)
    assert [result.objective for result in results] == [2, 51, [311, 2, 2], 48 / 7, 97]
    assert results[0].output == tmp_path / "papers.result.xlsx"
    assert list(results[0].to_frame()["Idle before"]) == [0, 2, 1, 2, 5]


def test_a_data_frame_with_gaps_timestamps_and_an_index(tmp_path):
    jobs = pd.DataFrame(
        {"Time": pd.to_timedelta([90, 30], "min"), "Due": pd.to_datetime(["2027-01-04 09:00", None])},
        index=["A", "B"],
    )
    result = xlsched.solve(jobs, "job shop", start=pd.Timestamp("2027-01-04 08:00"))
    assert (result.status, result.objective) == ("optimal", 0.5)
    assert result.to_frame().set_index("Job").loc["A", "End"] == pd.Timestamp("2027-01-04 09:30")
    assert result.save(tmp_path / "one.xlsx").exists()


def test_any_non_decreasing_cost_functions():
    jobs = [{"Job": job, "Time": 4, "Start from": 10, "Start by": 10} for job in "AB"]
    result = xlsched.solve(jobs, early_cost=lambda hours: hours**2, late_cost=lambda hours: 3 * hours)
    assert (result.status, result.objective) == ("optimal", pytest.approx(((math.sqrt(57) - 3) / 2) ** 2))
    jobs[0]["Late cost"] = jobs[1]["Late cost"] = lambda hours: 0 if hours <= 4 else 100
    assert xlsched.solve(jobs).objective == 0


def test_side_tables():
    jobs = {"Job": ["A"], "Route": ["Saw:3"]}
    assert xlsched.solve(jobs, downtime=[{"Machine": "Saw", "From": 2, "To": 5}]).objective == 8


@pytest.mark.parametrize(
    ("arguments", "settings", "words"),
    [
        (([{"Time": -1, "Due": "x"}],), {}, r"A2.*negative(.|\n)*B2"),
        (([{"Time": 1, "Due": 1}],), {"capacty": 1}, "Did you mean Capacity"),
        ((5,), {}, "not a table"),
        (([],), {}, "nothing to solve"),
    ],
)
def test_mistakes_raise_one_error_that_lists_them(arguments, settings, words):
    with pytest.raises(xlsched.XlschedError, match=words):
        xlsched.solve(*arguments, **settings)


def test_saving_never_overwrites_the_book_and_skipped_sheets_are_told(tmp_path):
    path = write(
        tmp_path / "book.xlsx",
        {"Jobs": sheet("Job, Route", [("A", "Saw:1")]), "Notes": [["Call the kiln man"]]},
    )
    before, (result,) = path.read_bytes(), xlsched.solve_workbook(path)
    with pytest.raises(xlsched.XlschedError, match="is an input"):
        result.save(path)
    assert path.read_bytes() == before
    assert any("Skipped" in message.text for message in result.messages)


def test_lists_are_alternative_machines_and_routes():
    assert xlsched.solve([{"Job": job, "Machine": ["M1", "M2"], "Time": 3} for job in "AB"]).objective == 3
    assert xlsched.solve([{"Job": "A", "Route": ["Saw:1", "Mill:2"]}]).objective == 3


def test_dates_must_share_their_time_zone():
    jobs = [{"Job": "A", "Route": "Saw:1", "Due": pd.Timestamp("2027-01-04 12:00", tz="UTC")}]
    assert xlsched.solve(jobs, start=pd.Timestamp("2027-01-04 08:00", tz="UTC")).objective == -3
    with pytest.raises(xlsched.XlschedError, match="different time zones"):
        xlsched.solve(jobs, start=pd.Timestamp("2027-01-04 17:00+09:00"))


def test_a_cost_function_may_overflow_far_from_any_good_plan():
    jobs = [
        {"Time": time, "Start from": at, "Start by": at} for time, at in ((4, 6), (3, 7), (2, 8), (1, 900))
    ]
    result = xlsched.solve(jobs, "job shop", early_cost=math.expm1, late_cost=math.expm1)
    assert (result.status, result.objective) == ("optimal", pytest.approx(math.expm1(2.5)))
