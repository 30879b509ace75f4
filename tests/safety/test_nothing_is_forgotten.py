"""Planning again survives the slips of a real week."""

import os
import shutil
import zipfile
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from unittest import mock

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.books import sheet, table
from tests.replanning.conftest import Desk, at

AGAIN = {"Previous_plan": "last", "Progress": "as planned"}
HEADERS = "Job, Route, Next step, Status"
LONG = "Saw:2 > Mill:2 > Drill:2 > Paint:2"


def day(desk, start, rows, headers=HEADERS, **settings):
    return desk.plan(sheet(headers, rows, Start=start, **AGAIN | settings))


def left(ran, job="A"):
    """The machines that it still needs, in turn."""
    return [machine for name, _, machine, _, _ in ran.plan if name == job]


def strip_properties(path):
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist() if name != "docProps/custom.xml"}
    with zipfile.ZipFile(path, "w") as new:
        for name, content in parts.items():
            new.writestr(name, content)


def test_steps_before_a_next_step_stay_done_when_it_is_cleared(desk):
    assert left(day(desk, at(1, 8), [["A", LONG, 3]])) == ["Drill", "Paint"]
    assert left(day(desk, at(1, 9), [["A", LONG]])) == ["Drill", "Paint"]
    assert desk.check().status == 0
    assert left(day(desk, at(1, 9), [["A", LONG, 2]])) == ["Mill", "Drill", "Paint"]
    assert left(day(desk, at(1, 9), [["A", LONG]])) == ["Mill", "Drill", "Paint"]
    assert left(day(desk, at(1, 9), [["A", LONG, None, "not started"]])) == ["Saw", "Mill", "Drill", "Paint"]


@pytest.mark.parametrize("between", [[], [at(1, 14, 30)]], ids=["by the plan", "by the record"])
def test_a_next_step_beats_a_plan_that_is_further_on(desk, between):
    for start in (at(1, 8), *between):
        day(desk, start, [["A", LONG]])
    ran = day(desk, at(1, 15), [["A", LONG, 2]])
    assert (left(ran), ran.times) == (["Mill", "Drill", "Paint"], {"A": 6})


def test_a_next_step_that_agrees_with_the_plan_leaves_its_step_running(desk):
    day(desk, at(1, 8), [["A", LONG]])
    assert day(desk, at(1, 11), [["A", LONG, 2]]).times == {"A": 5}


@pytest.mark.parametrize("slip", [timedelta(days=31), timedelta(days=-28)])
def test_a_mistyped_start_is_passed_over_once_it_is_corrected(desk, slip):
    rows = [["A", LONG]]
    day(desk, at(1, 8), rows)
    for _ in range(12):
        day(desk, at(1, 11) + slip, rows)
    ran = day(desk, at(1, 11), rows)
    assert ran.times == {"A": 5} and ran.says("warning", "goes on from book.history/")
    assert day(desk, at(1, 13), rows).times == {"A": 3}


def test_what_was_reported_beside_a_wrong_start_still_counts(desk):
    day(desk, at(1, 8), [["A", LONG], ["B", "Lathe:90"]])
    day(desk, at(30), [["A", LONG], ["B", "Lathe:90", None, "done"]])
    assert day(desk, at(1, 11), [["A", LONG], ["B", "Lathe:90"]]).times == {"A": 5}


def test_a_start_before_all_that_is_kept_brings_no_finished_work_back(desk):
    for hour in (8, 13):
        day(desk, at(1, hour), [["A", LONG]])
    assert day(desk, at(1) - timedelta(days=28), [["A", LONG]]).says("error", "Start lies before")
    assert day(desk, at(1, 14), [["A", LONG]]).times == {"A": 2}


@pytest.mark.parametrize(
    ("days", "steps"),
    [(1, ["Drill", "Paint"]), (30, ["Drill", "Paint"]), (32, ["Saw", "Mill", "Drill", "Paint"])],
)
def test_a_missing_order_is_remembered_for_30_days(desk, days, steps):
    other = ["B", "Lathe:2000"]
    day(desk, at(1, 8), [["A", LONG], other])
    day(desk, at(1, 12), [other])
    day(desk, at(1, 12) + timedelta(days=days), [other])
    assert left(day(desk, at(1, 13) + timedelta(days=days), [["A", LONG], other])) == steps


def test_an_export_without_any_of_the_orders_forgets_none(desk):
    day(desk, at(1, 8), [["A", LONG]])
    day(desk, at(1, 12), [["B", "Lathe:1"]])
    assert left(day(desk, at(1, 13), [["A", LONG]])) == ["Drill", "Paint"]


@pytest.mark.parametrize("between", [[], [at(2)]], ids=["by the plan", "by the record"])
@pytest.mark.parametrize("route", ["Lathe:1 > Mill:1", "Mill:3", "Saw:1 > Lathe:1 > Mill:1"])
def test_a_finished_orders_name_with_another_route_is_a_new_order(desk, route, between):
    for start in (at(1), *between):
        day(desk, start, [["A", "Saw:1 > Mill:1"], ["B", "Drill:99"]])
    ran = day(desk, at(3), [["A", route], ["B", "Drill:99"]])
    assert len(left(ran)) == route.count(":") and ran.says("note", "new order: A")


def test_so_is_one_with_another_product_but_a_revised_routing_brings_none_back(desk):
    def plan(start, product, machine="Saw"):
        orders = sheet("Job, Product", [["A", product], ["B", "Beam"]], Start=start, **AGAIN)
        routings = sheet(
            "Product, Machine, Time", [["Cap", machine, 1], ["Lid", machine, 1], ["Beam", "Drill", 99]]
        )
        return desk.plan({"Jobs": orders, "Routings": routings})

    plan(at(1), "Cap")
    assert left(plan(at(2), "Cap", "Laser")) == []
    assert left(plan(at(3), "Lid")) == ["Saw"]


@pytest.mark.parametrize(("route", "is_new"), [("Saw:9 > Mill:7", True), ("Saw:2 > Mill:2", False)])
def test_a_finished_order_that_returns_is_new_if_its_times_differ_and_else_is_warned_of(desk, route, is_new):
    other = ["B", "Drill:999"]
    day(desk, at(1), [["A", "Saw:2 > Mill:2"], other])
    day(desk, at(2), [other])
    ran = day(desk, at(20), [["A", route], other])
    assert bool(left(ran)) == is_new
    assert ran.says("note", "new order: A") if is_new else ran.says("warning", "back in the book")


@pytest.mark.parametrize(
    ("edits", "to_do"),
    [(["Mill:2"], []), (["Saw:2 > Mil:2", "Saw:2 > Mill:2"], []), (["Saw:2 > Mill:2 > Pack:1"], ["Pack"])],
)
def test_a_finished_order_may_be_edited_while_its_due_date_stays(desk, edits, to_do):
    for number, route in enumerate(["Saw:2 > Mill:2", "Saw:2 > Mill:2", *edits], 1):
        ran = day(desk, at(number), [["A", route, at(9)], ["B", "Drill:999", at(9)]], "Job, Route, Due")
    assert left(ran) == to_do


def test_first_steps_without_numbers_are_remembered_while_an_export_lacks_them(desk):
    whole, short = "Saw:2 > Mill:2 > Drill:30 > Paint:30", "Drill:30 > Paint:30"
    for hour, route in ((8, whole), (13, whole), (14, short), (15, short), (16, whole), (17, whole)):
        ran = day(desk, at(1, hour), [["A", route]])
        assert ran.times == {"A": 72 - hour} and desk.check().status == 0


def test_last_does_not_go_back_to_a_mistyped_start_once_that_day_has_come(desk):
    old, new = ["B", "Grind:2000"], ["A", "Saw:2"]
    for number, rows in ((1, [old]), (18, [old]), (8, [old, new]), (22, [old, new])):
        ran = day(desk, at(number), rows)
    assert left(ran) == [] and ran.messages("warning") == []


def test_a_run_that_forgot_the_previous_plan_is_warned_of_by_the_next(desk):
    for hour in (8, 11):
        day(desk, at(1, hour), [["A", LONG]])
    desk.plan(sheet(HEADERS, [["A", LONG]], Start=at(1, 12)))
    assert day(desk, at(1, 12), [["A", LONG]]).says("warning", "was planned afresh")


def test_last_goes_by_when_the_plan_was_made(desk):
    day(desk, at(1, 8), [["A", LONG]])
    older = Path(shutil.copy(desk.result, desk.folder / "book.result (2).xlsx"))
    day(desk, at(1, 8), [["A", LONG, None, "done"], ["B", "Saw:1"]])
    openpyxl.load_workbook(older).save(older)
    assert left(day(desk, at(1, 8), [["A", LONG], ["B", "Saw:1"]])) == []


def test_without_its_properties_a_results_sheets_are_found_by_their_content(desk):
    def book(hour):
        names = [f"Production orders of plant no {number}" for number in (1, 2)]
        routes = [LONG, "Saw:1 > Mill:1 > Drill:1 > Paint:9"]
        return {
            name: sheet("Job, Route", [["A", route]], Start=at(1, hour), **AGAIN)
            for name, route in zip(names, routes)
        }

    for hour in (8, 11):
        desk.plan(book(hour))
    strip_properties(desk.result)
    checked = desk.check()
    assert (checked.status, [each["objective"] for each in checked.problems]) == (0, [5, 9])
    assert [len(each["schedule"]) for each in desk.plan(book(12)).problems] == [2, 1]


def test_a_plan_sheet_may_be_renamed(desk):
    for hour in (8, 11):
        day(desk, at(1, hour), [["A", LONG]])
    book = openpyxl.load_workbook(desk.result)
    book["Jobs plan"].title, book["Jobs progress"].title = "Week 9", "So far"
    book.save(desk.result)
    assert desk.check().status == 0 and day(desk, at(1, 12), [["A", LONG]]).times == {"A": 4}


def without_sheet(name):
    def damage(path):
        book = openpyxl.load_workbook(path)
        del book[name]
        book.save(path)

    return damage


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(path.read_bytes()[:900]),
        without_sheet("Jobs progress"),
        without_sheet("Jobs plan"),
    ],
)
def test_a_damaged_previous_plan_is_an_error_that_names_the_last_whole_one(desk, damage):
    rows = [["A", LONG]]
    for hour in (8, 11):
        day(desk, at(1, hour), rows)
    (whole,) = desk.history
    damage(desk.result)
    damaged = desk.result.read_bytes()
    for _ in range(2):
        ran = day(desk, at(1, 13), rows)
        assert ran.status != 0 and ran.says("error", whole.name)
    (kept,) = [path for path in (desk.result, *desk.history) if path.read_bytes() == damaged]
    kept.unlink()
    assert day(desk, at(1, 13), rows).times == {"A": 3}


def test_an_edit_on_the_gantt_sheet_alone_is_an_error_that_says_where_to_edit(desk):
    desk.plan(sheet("Job, Route", [["A", "Saw:2"], ["B", "Mill:1"]]))
    result = openpyxl.load_workbook(desk.result)
    next(row for row in result["Jobs Gantt"].iter_rows() if row[0].value == "B")[2].value = 1
    result.save(desk.result)
    assert desk.check().status == 1 and desk.check().says("error", "Jobs plan")
    desk.edit("B", Start=1)
    assert desk.check().status == 0


@pytest.mark.parametrize(("header", "value"), [("Status", "running"), ("Fixed start", -1)])
def test_running_work_goes_first_in_the_order_as_listed(desk, header, value):
    rows = [["A", "Saw", 2], ["B", "Saw", 3], ["C", "Saw", 4, value]]
    ran = desk.plan(sheet(f"Job, Machine, Time, {header}", rows, Order="as listed"))
    assert [row["job"] for row in ran["schedule"]] == ["C", "A", "B"]
    assert desk.check().status == 0 and desk.check().messages("warning") == []


class Killed(BaseException):
    pass


def killed_at(renames):
    """The run ends at that rename, with no clearing up."""
    done, replace = [], os.replace

    def rename(*paths):
        if len(done) >= renames:
            raise Killed
        done.append(replace(*paths))

    return mock.patch("os.replace", rename)


ROUTES = {"A": ["Saw", "Mill", "Drill"], "B": ["Mill", "Saw", "Paint"], "C": ["Drill", "Paint"]}
SLIPS = st.sampled_from(
    ["none", "ahead", "back", "missing", "next step", "done", "typo", "kill 0", "kill 1", "resave"]
)


@settings(max_examples=25)
@given(st.lists(st.tuples(SLIPS, st.sampled_from(list(ROUTES)), st.integers(1, 4)), min_size=5, max_size=5))
def test_in_a_week_of_slips_no_finished_step_returns_and_no_open_one_vanishes(tmp_path_factory, week):
    """The floor does what the last good plan says, and what the planner reports. Each cell is cleared the next day."""
    desk, now = Desk(tmp_path_factory.mktemp("week")), at(1, 8)
    finished, ends = set(), {}

    def rows(cells=(), without=None, hours=3):
        routes = {job: " > ".join(f"{machine}:{hours}" for machine in route) for job, route in ROUTES.items()}
        return [[job, route, *dict(cells).get(job, ())] for job, route in routes.items() if job != without]

    def plan(cells=(), without=None):
        nonlocal ends
        ran = day(desk, now, rows(cells, without))
        planned = {(job, machine): now + timedelta(hours=end) for job, _, machine, _, end in ran.plan}
        listed = {(job, machine) for job, route in ROUTES.items() for machine in route if job != without}
        assert set(planned) == listed - finished, table(ran.workbook["Jobs progress"])
        ends = planned

    plan()
    for slip, job, hours in week:
        now += timedelta(hours=hours)
        finished |= {step for step, end in ends.items() if end <= now}
        route = [(job, machine) for machine in ROUTES[job]]
        if slip in ("ahead", "back"):
            day(desk, now + timedelta(days=31 if slip == "ahead" else -28), rows())
        elif slip == "typo":
            assert day(desk, now, rows(hours="x")).status == 1
        elif slip.startswith("kill"):
            with suppress(Killed), killed_at(int(slip[-1])):
                day(desk, now, rows())
        elif slip == "resave":
            for path in desk.history[:1]:
                openpyxl.load_workbook(path).save(path)
        if slip == "next step":
            finished = finished - set(route) | set(route[:1])
            plan({job: [2]})
        elif slip == "done":
            finished |= set(route)
            plan({job: [None, "done"]})
        else:
            plan(without=job if slip == "missing" else None)
