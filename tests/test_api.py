import math
import pickle
import shutil

import openpyxl
import pandas as pd
import pytest

import xlsched
from tests.books import ROOT, sheet, table, write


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


STEPS = pd.DataFrame(
    {"job": list("AAB"), "step": [1, 2, 1], "machine": ["Saw", "Mill", "Saw"], "time": [4, 4, 1]}
)
DUES = {"Job": list("ABC"), "Time": [4, 3, 2], "Due": [4, 5, 3]}


def warnings_of(result):
    return " ".join(message.text for message in result.messages if message.level == "warning")


@pytest.mark.parametrize(
    "jobs",
    [
        STEPS.set_index(["job", "step"]),
        STEPS.set_index("job", drop=False),
        STEPS.groupby(["job", "step", "machine"]).sum(),
        STEPS.to_dict(),
        {"job": list("ABC"), "time": [3, 4, 1], "machine": "Lathe"},
        pd.concat({"mon": STEPS[:2], "tue": STEPS[2:]}),
        [
            {"job": "A", "route": [("Saw", 4), (["Mill", "Lathe"], pd.Timedelta("2h"))]},
            {"job": "B", "route": ["Saw:4"]},
        ],
    ],
)
def test_tables_in_the_shapes_that_pandas_gives(jobs):
    assert xlsched.solve(jobs, "job shop").objective == 8


def test_lists_of_different_lengths_get_a_warning():
    assert "Due has 2 values for 3 rows" in warnings_of(xlsched.solve(DUES | {"Due": [1, 2]}, "job shop"))


def test_what_a_time_zone_or_midnight_does_is_told():
    def solved(start, **dates):
        return xlsched.solve([{"Job": "A", "Time": 10, **dates}], "job shop", start=start)

    autumn = pd.Timestamp("2027-10-30 20:00", tz="Europe/Berlin")
    assert "clocks of Europe/Berlin change" in warnings_of(solved(autumn, Due=autumn + pd.Timedelta("10h")))
    assert "no time zone" in warnings_of(solved(autumn, Due=pd.Timestamp("2027-10-30 22:00")))
    start = pd.Timestamp("2027-03-01 18:00")
    assert "end of that day" in warnings_of(solved(start, Hard_deadline=pd.Timestamp("2027-03-02")))
    assert solved(start, Hard_deadline="2027-03-02 00:00").status == "infeasible"
    with pytest.raises(xlsched.XlschedError, match="different time zones"):
        xlsched.solve(DUES, "job shop", start=autumn.tz_convert("UTC"), previous_plan=solved(autumn))


def test_settings_and_costs_that_do_not_count_are_told():
    assert "Machines is not used" in warnings_of(xlsched.solve(DUES, "trade-off", machines=3))
    result = xlsched.solve(DUES, "job shop", late_cost=math.sqrt, objective="weighted tardiness")
    assert "does not count Late cost" in warnings_of(result)


@pytest.mark.parametrize("keyword", ["hours_per_day", "hours_per_day_h"])
def test_hours_per_day_as_a_keyword(keyword):
    calendar = [{"Day": "Mon-Fri", "From": "8:00", "To": "16:00"}]
    jobs = [{"Job": "A", "Route": "Saw:2"}]
    result = xlsched.solve(
        jobs, calendar=calendar, start="2027-03-01 08:00", time_unit="days", **{keyword: 8}
    )
    assert result.to_dict()["schedule"][0]["end_at"] == "2027-03-02T16:00:00"


@pytest.mark.parametrize(
    ("cost", "words"),
    [(lambda hours: {}[hours], "KeyError"), (lambda hours: math.nan, "NaN"), (lambda: 1, "TypeError")],
)
def test_a_cost_function_that_fails_gets_the_blame(cost, words):
    result = xlsched.solve(DUES, "job shop", late_cost=cost)
    (error,) = (message for message in result.messages if message.level == "error")
    assert (result.status, "cost function" in error.text, words in error.text) == ("error", True, True)


def test_a_cost_function_must_not_fall():
    assert "falls" in warnings_of(xlsched.solve(DUES, "job shop", late_cost=lambda hours: 10 - hours))
    assert not warnings_of(xlsched.solve(DUES, "job shop", late_cost=lambda hours: 100 * hours - 50))


def test_an_error_has_each_mistake_with_its_cell():
    with pytest.raises(xlsched.XlschedError) as raised:
        xlsched.solve([{"Time": -1, "Due": "x"}])
    assert [message.cell for message in raised.value.messages] == ["A2", "B2"]


def test_text_in_place_of_a_list_may_still_be_a_letter_for_each_row():
    result = xlsched.solve({"Job": "ABC", "Machine": "XYX", "Time": [1, 2, 3]})
    assert (result.objective, "Machine is" in warnings_of(result)) == (4, True)


def test_a_result_is_checked_and_says_that_its_function_is_lost(tmp_path):
    book = write(tmp_path / "book.xlsx", sheet("Job, Machine, Time, Due", [("A", "Saw", 4, 1)]))
    (result,) = xlsched.solve_workbook(book, late_cost=lambda hours: hours**2)
    (checked,) = xlsched.check_workbook(book, result.output)
    assert (result.objective, checked.status, checked.objective) == (9, "feasible", 3)
    assert "could not be stored" in warnings_of(checked)


def test_a_result_has_its_loads_and_survives_pickling(tmp_path):
    result = xlsched.solve(STEPS)
    result.to_dict()
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_dict()["loads"] == [
        {"resource": "Saw", "busy": 5, "open": 8, "share": 0.625},
        {"resource": "Mill", "busy": 4, "open": 8, "share": 0.5},
    ]
    assert copy.save(tmp_path / "plan.xlsx").exists()


def test_a_frame_is_no_previous_plan():
    with pytest.raises(xlsched.XlschedError, match="cannot be a DataFrame"):
        xlsched.solve(STEPS, previous_plan=STEPS)


def test_own_columns_come_from_the_row_of_the_machine_that_was_chosen(tmp_path):
    jobs = {
        "Job": ["A", "A", "B", "B"],
        "Step": 1,
        "Machine": ["M1", "M2", "M1", "M2"],
        "Time": [9, 2, 2, 9],
        "Due": [7, None, None, 8],
        "Program": ["A on M1", "A on M2", "B on M1", "B on M2"],
        "Customer": ["Dairy", None, "Mill", None],
    }
    result = xlsched.solve(jobs, "job shop", ignore="Program")
    saved = table(openpyxl.load_workbook(result.save(tmp_path / "plan.xlsx"))["Jobs plan"])
    for rows in (result.to_frame().to_dict("records"), saved):
        shown = sorted((row["Program"], row["Due"], row["Customer"]) for row in rows)
        assert shown == [("A on M2", 7, "Dairy"), ("B on M1", 8, "Mill")]
    assert "Program: A on M2" in result.save_page(tmp_path / "plan.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("dtype", ["float32", "Float32", "Sparse[float64]"])
def test_floats_of_any_dtype_keep_their_decimals(dtype):
    jobs = pd.DataFrame({"Time": [2, 3], "Size": pd.array([10.1, 89.9], dtype=dtype)})
    assert xlsched.solve(jobs, "batch", capacity=100).objective == 3


def test_a_matrix_of_change_overs_may_have_numbers_as_labels():
    jobs = {"Job": ["A", "B"], "Machine": "Saw", "Time": 1, "Family": [1, 2]}
    matrix = pd.DataFrame([[None, 3], [9, None]], index=[1, 2], columns=[1, 2])
    assert xlsched.solve(jobs, setups=matrix).objective == 5


def test_a_long_key_comes_back_whole_beside_a_blank():
    jobs = pd.DataFrame({"Time": [1, 2], "Due": [1, 3], "key": pd.array([2**60 + 1, None], dtype="Int64")})
    assert list(xlsched.solve(jobs, "job shop").to_frame()["key"]) == [2**60 + 1, None]


def test_a_daily_period_is_that_day():
    jobs = pd.DataFrame({"Time": [20], "Due": [pd.Period("2027-03-01", "D")]})
    assert xlsched.solve(jobs, "job shop", start="2027-03-01 08:00").objective == 4


def test_a_result_can_be_checked_if_it_has_a_workbook(tmp_path):
    book = write(tmp_path / "book.xlsx", sheet("Job, Machine, Time", [("A", "Saw", 3)]))
    assert xlsched.check_workbook(book, xlsched.solve_workbook(book)[0])[0].objective == 3
    with pytest.raises(xlsched.XlschedError, match="no workbook"):
        xlsched.check_workbook(book, xlsched.solve({"Machine": ["Saw"], "Time": [3]}))


def test_a_result_without_a_plan_sends_its_previous_plan_to_the_history(tmp_path):
    jobs = {"Job": ["A", "B"], "Machine": "Saw", "Time": 4}
    path = xlsched.solve(jobs).save(tmp_path / "plan.xlsx")
    assert xlsched.solve({**jobs, "Hard deadline": 6}, previous_plan=path).save(path) == path
    (kept,) = (tmp_path / "plan.history").iterdir()
    assert "Jobs plan" in openpyxl.load_workbook(kept).sheetnames
