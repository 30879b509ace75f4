from datetime import time
from zipfile import ZipFile

import pytest

import xlsched
from benchmarks.instances import random_routes
from tests.books import sheet
from tests.replanning.conftest import at

JOBS = sheet("Job, Machine, Time, What if", [["A", "Lathe", 4], ["A", "Mill", 2], ["B", "Lathe", 4]])
WEEK = [["Mon-Fri", time(8), time(16)]]
ORDERS = sheet("Job, Product, Quantity, What if", [["A", "P", 2], ["B", "P", 1]])
ROUTINGS = [["P", 10, "Saw", 1], ["P", 20, "Mill", 3]]
FAMILIES = sheet("Job, Machine, Time, Family", [["A", "Saw", 1, "x"], ["B", "Saw", 1, "y"]])


def objectives(ran):
    return ran["objective"], *(each["objective"] for each in ran["scenarios"])


@pytest.mark.parametrize(
    ("book", "expected"),
    [
        ({"Jobs": [*JOBS, ["C", "Lathe", 1, "X"]]}, (8, 9)),
        ({"Jobs": [*JOBS, ["B", None, 1, "X"], ["a", "Mill", 9, "Y"]]}, (8, 6, 13)),
        (
            {
                "Jobs": JOBS,
                "Resources": sheet("Name, Count, Speed, What if", [["Lathe", 1, 2], ["Lathe", 2, None, "X"]]),
            },
            (4, 4),
        ),
        ({"Jobs": JOBS, "Resources": sheet("Name, Count, What if", [["Lathe", 2, "X"]])}, (8, 6)),
        (
            {
                "Jobs": JOBS,
                "Downtime": sheet("Machine, From, To, What if", [["Lathe", 0, 1], ["Lathe", 1, 3, "X"]]),
            },
            (9, 11),
        ),
        (
            {
                "Jobs": [*ORDERS, ["A", None, 4, "X"]],
                "Routings": sheet("Product, Step, Machine, Time per unit", ROUTINGS),
            },
            (10, 17),
        ),
        (
            {
                "Jobs": ORDERS,
                "Routings": sheet(
                    "Product, Step, Machine, Time per unit, What if", [*ROUTINGS, ["P", 20, None, 1, "X"]]
                ),
            },
            (10, 5),
        ),
        (
            {
                "Jobs": FAMILIES,
                "Setups": sheet(
                    "From, To, Time, What if", [["x", "y", 5], ["y", "x", 6], ["x", "y", 1, "X"]]
                ),
            },
            (7, 3),
        ),
    ],
)
def test_a_row_replaces_those_with_its_key_or_adds(desk, book, expected):
    ran = desk.plan(book)
    assert objectives(ran) == expected
    assert ran.messages("warning") == []


def test_a_saturday_shift_and_a_closed_day(desk):
    rows = [*WEEK, [at(6), time(8), time(16), "Saturday"], [at(5), None, None, "Strike"]]
    jobs = sheet("Job, Machine, Time, Due, Weight", [["A", "Saw", 12, at(6, 14), 1]], Start=at(5, 8))
    ran = desk.plan({"Jobs": jobs, "Calendar": sheet("Day, From, To, What if", rows)})
    assert objectives(ran) == (4, 0, 12)


def test_the_sheet_compares_and_the_setting_shows_a_plan(desk):
    ran = desk.plan([["Scenario", "rush"], [], *JOBS, ["C", "Lathe", 1, "Rush"]])
    assert (ran["objective"], len(ran.plan), desk.check()["objective"]) == (9, 4, 9)
    rows = [row[:3] for row in ran.workbook["Jobs what if"].iter_rows(min_row=4, max_row=6, values_only=True)]
    assert rows == [("Scenario", "Makespan", "Against the base"), ("Base", 8, None), ("Rush", 9, 1)]
    assert "xl/charts/chart1.xml" in ZipFile(ran.output).namelist()
    assert desk.plan([["Scenario", "Rash"], [], *JOBS, ["C", "Lathe", 1, "Rush"]]).says(
        "error", "Choose Rush", cell="B1"
    )


def test_an_impossible_scenario_is_an_answer_and_a_mistake_is_an_error(desk):
    headers, base = "Job, Machine, Time, Hard deadline, What if", ["A", "Saw", 2, 5]
    ran = desk.plan(sheet(headers, [base, ["A", None, 9, None, "Slow"]]))
    assert (ran.status, ran["scenarios"]) == (
        0,
        [{"name": "Slow", "status": "infeasible", "objective": None}],
    )
    ran = desk.plan(sheet(headers, [base, ["A", None, "long", None, "Slow"]]))
    assert (ran.status, ran["objective"]) == (1, 2) and ran.says("error", 'scenario "Slow"', cell="C3")


def test_differences_come_from_the_scenarios_alone():
    routes = random_routes(14, 6, 5)
    jobs = [
        {
            "Job": f"J{number}",
            "Route": " > ".join(f"M{machine}:{time}" for machine, time in route),
            "Due": 300,
            "Weight": 1,
        }
        for number, route in enumerate(routes)
    ]
    stops = [("M1", 90_000, 90_001, "Nothing"), ("M1", 200, 203, "Short stop")]
    downtime = [dict(zip(("Machine", "From", "To", "What if"), stop)) for stop in stops]
    resources = [{"Name": "M2", "Count": 2, "What if": "Another"}]
    result = xlsched.solve(
        jobs, downtime=downtime, resources=resources, time_limit=0.2, repeatable="yes"
    ).to_dict()
    found = {each["name"]: each["objective"] for each in result["scenarios"]}
    assert found["Another"] <= result["objective"] == found["Nothing"] <= found["Short stop"]


def test_other_kinds_say_that_they_leave_such_rows_out(desk):
    ran = desk.plan(sheet("Job, Time, Size, What if", [["A", 2, 1], ["B", 9, 1, "X"]], Capacity=1))
    assert ran["objective"] == 2 and ran.says("warning", 'scenario "X" are not used')


def test_a_weekday_replaces_its_part_of_a_range_and_ends_are_compared_as_dates(desk):
    calendar = sheet("Day, From, To, What if", [*WEEK, ["Fri", time(8), time(12), "Short"]])
    ran = desk.plan(
        {"Jobs": sheet("Job, Machine, Time", [["A", "Saw", 6]], Start=at(5, 8)), "Calendar": calendar}
    )
    assert ("A", at(5, 14), at(8, 10), 68) in [row[:4] for row in ran.workbook["Jobs what if"].values]
    assert ran.messages("warning") == []


@pytest.mark.parametrize(("name", "makespan"), [("+10%", 11), ("-10%", 9)])
def test_scenarios_may_differ_only_in_a_sign(desk, name, makespan):
    rows = [("A", "Saw", 10), ("A", "Saw", 11, "+10%"), ("A", "Saw", 9, "-10%")]
    assert (
        desk.plan(sheet("Job, Machine, Time, What if", rows), "--set", f"Scenario={name}")["objective"]
        == makespan
    )


def test_overtime_on_one_machine_puts_the_base_on_the_same_clock(desk):
    orders = [["A", "Mill", 12, at(1, 16)], ["B", "Saw", 1, at(1, 16)]]
    hours = [*WEEK, [at(1), time(8), time(18), "Mill", "Overtime"]]
    ran = desk.plan(
        {
            "Jobs": sheet("Job, Machine, Time, Due", orders, Start=at(1, 8)),
            "Calendar": sheet("Day, From, To, Name, What if", hours),
        }
    )
    # A ends on Tuesday at 12:00, or with two hours more on Monday at 10:00.
    assert (ran["clock"], objectives(ran)) == ("elapsed", (20, 18))
    assert ran.says("note", '"Overtime" needs elapsed time')
    assert desk.check().status == 0


def test_a_scenario_that_a_maximum_does_not_see_says_why_nothing_moves(desk):
    orders = [["Old", "Saw", 20, 8], ["A", "Mill", 8, 8], ["B", "Mill", 8, 8]]
    book = {
        "Jobs": sheet("Job, Machine, Time, Due", orders),
        "Resources": sheet("Name, Count, What if", [["Saw", 1], ["Mill", 1], ["Mill", 2, "Second mill"]]),
    }
    desk.plan(book)
    assert desk.plan(book, "--previous", "last").says("note", "Second mill", "only to lower the max lateness")


@pytest.mark.parametrize(
    ("deadline", "flags", "named"),
    [(16, [], "Hard deadline"), (at(2, 16), ["--set", "Frozen for=16"], "Frozen for")],
)
def test_a_scenario_never_moves_limits_that_the_base_counts_in_working_time(desk, deadline, flags, named):
    orders = [["A", "Mill", 12, deadline], ["B", "Saw", 4]]
    hours = [*WEEK, [at(1), time(8), time(18), "Mill", "Overtime"]]
    book = {
        "Jobs": sheet("Job, Machine, Time, Hard deadline", orders, Start=at(1, 8)),
        "Calendar": sheet("Day, From, To, Name, What if", hours),
    }
    ran = desk.plan(book, *flags)
    assert (ran["clock"], objectives(ran)) == ("working", (12, None))
    assert ran.says("error", "Overtime", f"gives {named} in working time")
