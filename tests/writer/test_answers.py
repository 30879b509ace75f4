"""When each order ends and why, and how full each resource is."""

from dataclasses import replace
from datetime import date, datetime, time

import pytest
from hypothesis import assume, given

from tests.books import sheet, table, texts
from tests.solvers.factories import factories
from xlsched import solvers
from xlsched.model.answers import answers_of
from xlsched.model.answers.alone import EmptyShop
from xlsched.model.answers.waiting import Cause

FRIDAY = datetime(2027, 3, 5, 8)
CALENDAR = [["Day", "From", "To"], ["Mon-Fri", time(8), time(16)]]


def order(ran, job):
    return next(each for each in ran["orders"] if each["job"] == job)


def parts(ran, job):
    return {name: length for name, length in order(ran, job)["parts"].items() if length}


@given(factories(["makespan", "weighted tardiness"]))
def test_in_any_factory_the_parts_add_up_and_no_plan_beats_the_empty_shop(problem):
    plans = [
        plan for _, plan in solvers.rules(replace(problem, as_listed=False)) if not problem.violations(plan)
    ]
    assume(plans)
    for schedule in plans[:2]:
        answers, plan = answers_of(problem, schedule, None, {}, {}), problem.plan(schedule)
        for each in answers.orders:
            assert sum(each.parts.values()) == max(0, each.end)
            assert min(each.parts.values()) >= 0
            assert sum(wait.length for wait in each.queues) == each.parts[Cause.QUEUE]
        soonest = EmptyShop(plan).soonest
        assert all(soonest[step.index].end <= step.end for step in plan.steps)
        usage = {each.name: (each.busy, each.available) for each in problem.usage(schedule)}
        limited = [load for load in answers.loads if load.open]
        assert {
            problem.resource_names[each.resource]: (sum(each.planned), sum(each.open)) for each in limited
        } == usage


def test_a_queue_names_its_machine_and_the_orders_ahead(run):
    jobs = [("A", "Saw:3", 3, 0), ("B", "Saw:2", 5, 0), ("C", "Saw:1 > Mill:2", 6, 1)]
    ran = run(sheet("Job, Route, Due, Release", jobs, Order="as listed"))
    assert order(ran, "C") | {"parts": parts(ran, "C")} == {
        "job": "C",
        "due": 6,
        "end": 8,
        "late_by": 2,
        "late_in_empty_shop": False,
        "why": "4 units waiting for Saw behind B and A; 3 units of work; 1 unit before its release.",
        "total": 8,
        "parts": {"release": 1, "work": 3, "queue": 4},
        "queues": [{"resource": "Saw", "time": 4, "behind": ["B", "A"]}],
    }
    first = table(ran.workbook["Jobs orders"])[0]
    assert [
        first[name] for name in ("Job", "Late by", "Work", "Waiting for resources", "Before release")
    ] == ["C", 2, 3, 4, 1]


@pytest.mark.parametrize(
    ("headers", "jobs", "sides", "expected"),
    [
        ("Wait after", [("A", "Saw:1"), ("B", "Mill:2", 5)], {}, {"work": 2, "waits": 5}),
        ("After", [("A", "Saw:4"), ("B", "Mill:2", "A")], {}, {"work": 2, "after": 4}),
        ("Fixed start", [("A", "Saw:1"), ("B", "Mill:2", 3)], {}, {"work": 2, "held": 3}),
        (
            "Operator",
            [("A", "Saw:4", "Setter"), ("B", "Saw:1 > Mill:2", "Setter")],
            {},
            {"work": 3, "queue": 4},
        ),
        (
            "Family",
            [("B", "Mill:2", "red")],
            {"Downtime": [["Machine", "From", "To"], ["Mill", 1, 4]]},
            {"work": 2, "downtime": 4},
        ),
        (
            "Family",
            [("A", "Mill:1", "red"), ("B", "Mill:2", "blue")],
            {"Setups": [["From", "To", "Time"], ["*", "*", 3]]},
            {"work": 2, "queue": 1, "change_overs": 3},
        ),
    ],
)
def test_each_cause_of_a_wait(run, headers, jobs, sides, expected):
    assert (
        parts(run({"Jobs": sheet(f"Job, Route, {headers}", jobs, Order="as listed"), **sides}), "B")
        == expected
    )


def test_a_free_machine_does_not_get_the_blame_for_a_busy_person(run):
    ran = run(sheet("Job, Route, Operator, Due", [("A", "Saw:4", "Setter", 4), ("B", "Mill:2", "Setter", 6)]))
    assert order(ran, "B")["queues"] == [{"resource": "Setter", "time": 4, "behind": ["A"]}]


def test_days_late_and_the_parts_count_the_weekend_and_late_by_says_that_it_does_not(run):
    jobs = sheet("Job, Route, Due", [("A", "Saw:10", FRIDAY.replace(hour=10))], Start=FRIDAY)
    ran = run({"Jobs": jobs, "Calendar": CALENDAR})
    own, book = order(ran, "A"), ran.workbook
    assert (own["late_by"], own["days_late"], own["total"], parts(ran, "A")) == (
        8,
        3,
        74,
        {"work": 10, "closed": 64},
    )
    assert own["why"].startswith("Late even in an empty shop: it could not end before Mon 2027-03-08 10:00.")
    formats = {head.value: cell.number_format for head, cell in book["Jobs plan"].iter_cols(max_row=2)}
    assert formats["Late by"] == '#,##0 "working h"'
    assert [row[:2] for row in book["Summary"].iter_rows(min_row=3, max_row=5, values_only=True)] == [
        ("Read", "1 row as 1 step of 1 order on 1 machine: 10 hours of work."),
        ("Late orders", "1 of 1: A, by 3 days. A would be late even in an empty shop."),
        ("All done", "Mon 2027-03-08 10:00."),
    ]


def test_the_summary_opens_with_the_bottleneck_and_what_was_ignored(run):
    ran = run(sheet("Job, Route, Max wait", [("A", "Saw:1 > Mill:3", 2)]), "--ignore", "Max wait")
    opening = dict(
        row[:2] for row in ran.workbook["Summary"].iter_rows(min_row=3, max_row=7, values_only=True)
    )
    assert opening["Bottleneck"] == "Mill. It is busy for 75 % of its open time. Next: Saw (25 %)."
    assert opening["Ignored"] == "Max wait, as you chose."


@pytest.mark.parametrize(
    ("hours", "headers", "planned", "opened"),
    [
        (10, ["Fri 5 Mar", "Mon 8 Mar"], [8, 2], [8, 2]),
        (170, ["Mon 1 Mar", "Mon 8 Mar"], [8, 40], [8, 40]),
    ],
)
def test_the_load_is_by_day_or_by_week(run, hours, headers, planned, opened):
    jobs = sheet("Job, Route", [("A", f"Saw:{hours}"), ("B", "Mill:3")], Start=FRIDAY)
    page = run({"Jobs": jobs, "Calendar": CALENDAR}).workbook["Jobs load"]
    head, saw, saw_open, mill, *_ = (row for row in page.values if row[2])
    assert [text.replace("\n", " ") for text in head[4:6]] == headers
    assert (saw[:6], saw_open[3:6], mill[3:6]) == (
        ("Saw", 1, "planned", hours, *planned),
        (hours, *opened),
        (3, 3, None),
    )
    assert len(page._charts) == 1


def test_ovens_get_a_loading_list(run):
    rows = table(
        run(sheet("Job, Time, Size", [("A", 9, 4), ("B", 9, 5)], Capacity=10)).workbook["Jobs batches"]
    )
    assert sorted((row["Job"], row["Batch"], row["Room taken"], row["Fill"]) for row in rows) == [
        ("A", 1, 4, 0.9),
        ("B", 1, 5, 0.9),
    ]


@pytest.mark.parametrize(
    ("hours", "speed", "has_seconds"),
    [(1, 0.7, False), (0.33, 1, False), (time(1, 0, 20), 1, True), (0.001, 1, True)],
)
def test_seconds_show_only_if_the_book_has_them(run, hours, speed, has_seconds):
    jobs = sheet("Job, Machine, Time", [("A", "Saw", hours)], Start=date(2027, 3, 1))
    book = run({"Jobs": jobs, "Resources": [["Name", "Speed"], ["Saw", speed]]}).workbook
    for name in ("Jobs plan", "Jobs dispatch", "Jobs orders"):
        ends = (
            cell for head, cell in book[name].iter_cols(max_row=2) if head.value in ("End", "Planned end")
        )
        assert [(cell.value.second > 0, ":ss" in cell.number_format) for cell in ends] == [
            (True, has_seconds)
        ]


def test_the_front_says_in_words_what_a_criterion_costs(run):
    page = run(sheet("Time, Due", [(1, 9), (4, 4)], Criteria="ΣC, Tmax", Point=1)).workbook["Jobs Pareto"]
    gain = "Against the plan it has 1 less max tardiness, for 3 more total completion."
    assert f"If max tardiness matters most, take point 2. {gain}" in texts(page)


@pytest.mark.parametrize(
    ("hours", "due", "shown", "status"),
    [
        (9, datetime(2027, 3, 7, 12), datetime(2027, 3, 7, 12), "21 h late"),
        (8, date(2027, 3, 7), datetime(2027, 3, 7), "2.3 days early"),
        (1, datetime(2027, 3, 4, 23), datetime(2027, 3, 4, 23), "10 h late"),
        (10, 9, datetime(2027, 3, 8, 9), "1 h late"),
    ],
)
def test_days_late_count_from_the_due_as_it_was_typed(run, hours, due, shown, status):
    ran = run(
        {"Jobs": sheet("Job, Route, Due", [("A", f"Saw:{hours}", due)], Start=FRIDAY), "Calendar": CALENDAR}
    )
    (row,) = table(ran.workbook["Jobs orders"])
    assert (row["Due"], row["Status"]) == (shown, status)


def test_downtime_within_running_work_and_in_an_empty_shop(run):
    jobs = [("A", "Saw:5", None, -1), ("B", "Mill:4", 1, None), ("C", "Drill:1", None, -3)]
    downtime = [["Machine", "From", "To"], ["Saw", 1, 3], ["Mill", 2, 3]]
    ran = run({"Jobs": sheet("Job, Route, Due, Fixed start", jobs), "Downtime": downtime})
    assert parts(ran, "A") == {"work": 4, "downtime": 2}
    assert "could not end before 7." in order(ran, "B")["why"]
    assert order(ran, "C")["why"] == "It ended before Start."


def test_long_names_keep_the_end_that_tells_them_apart(run):
    names = [
        f"{start} of the finest kind, for the customer in the north, variant {end}"
        for start, end in ("A1", "A2", "B3")
    ]
    page = run(sheet("Job, Route", [(name, "Saw:1 > Mill:1") for name in names])).workbook["Jobs wall chart"]
    assert {text[-9:] for text in texts(page) if "…" in text} == {"variant 1", "variant 2", "variant 3"}
