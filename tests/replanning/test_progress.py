from datetime import time, timedelta

import pytest

from benchmarks.plants import write_plant
from tests.books import sheet, table
from tests.replanning.conftest import Run, at

HEADERS = "Job, Machine, Setup time, Time, Status, Remaining"
AGAIN = {"Previous_plan": "last", "Progress": "as planned", "Order": "as listed"}


def jobs(**said):
    """A runs 0-3 and 3-7; B 3-6 and 7-9. `said` has a Status and a Remaining for such as A2."""
    steps = {"A1": ["Saw", 1, 2], "A2": ["Mill", 1, 3], "B1": ["Saw", 1, 2], "B2": ["Mill", 0, 2]}
    return [[name[0], *row, *said.get(name, ())] for name, row in steps.items()]


def listed(ran):
    return {(row["Job"], row["Step"]): row["Status"] for row in table(ran.workbook["Jobs progress"])}


@pytest.mark.parametrize(
    ("said", "left", "states"),
    [
        ({"A2": ["Finished"]}, {"B1": (0, 3), "B2": (3, 5)}, ["done", "done"]),
        ({"A2": ["in progress"]}, {"A2": (0, 3), "B1": (0, 3), "B2": (3, 5)}, ["running", "done"]),
        (
            {"A1": ["running", 0.5], "B1": ["cancelled"]},
            {"A1": (0, 0.5), "A2": (0.5, 4.5)},
            ["running", "cancelled", "cancelled"],
        ),
        ({"A1": [None, 1], "B1": ["on hold"]}, {"A1": (0, 2), "A2": (2, 6)}, ["begun", "on hold", "on hold"]),
        (
            {"A1": ["Released"], "B1": ["done"], "B2": [None, 0]},
            {"A1": (0, 3), "A2": (3, 7)},
            ["done", "done"],
        ),
    ],
)
def test_columns_say_what_is_left(desk, said, left, states):
    ran = desk.plan(sheet(HEADERS, jobs(**said), Order="as listed"))
    assert {f"{job}{step}": times[1:] for (job, step), times in ran.steps.items()} == left
    assert list(listed(ran).values()) == states
    assert desk.check()["objective"] == ran["objective"]


def test_it_says_which_words_were_taken_how(desk):
    ran = desk.plan(sheet(HEADERS, jobs(A1=["CNF REL"], A2=["Open"], B1=["Released"])))
    assert ran.says("note", '"CNF REL" as done; "Open" and "Released" as saying nothing')


def test_a_whole_jobs_row_speaks_of_its_next_step(desk):
    routings = sheet(
        "Product, Step, Machine, Setup time, Time per unit", [["P", 10, "Saw", 1, 1], ["P", 20, "Mill", 1, 2]]
    )
    rows = [["A", "P", 10, 20, "running", 6], ["B", "P", 10, None, "done"], ["C", "P", 2, None, None, 1]]
    ran = desk.plan(
        {
            "Jobs": sheet("Job, Product, Quantity, Next step, Status, Done quantity", rows),
            "Routings": routings,
        }
    )
    assert ran.steps == {("A", 1): ("Mill", 0, 8), ("C", 1): ("Saw", 0, 2), ("C", 2): ("Mill", 8, 13)}


def test_two_steps_cannot_run_on_one_machine(desk):
    ran = desk.plan(sheet(HEADERS, jobs(A1=["running"], B1=["running"])))
    assert ran.times == {"A": 6, "B": 4}
    assert ran.says("warning", "cannot be running", "Saw is needed for")


def test_nothing_left_is_no_error(desk):
    ran = desk.plan(sheet(HEADERS, jobs(A2=["done"], B2=["done"])))
    assert (ran.status, ran["schedule"], len(listed(ran)), desk.check().status) == (0, [], 4, 0)


def test_a_mistake_in_remaining_names_its_cell(desk):
    assert desk.plan(sheet(HEADERS, jobs(A1=[None, -1]))).says("error", "negative", cell="F2")


def test_as_planned_goes_on_from_the_start_and_remembers(desk):
    def plan(hour, minute=0, rows=None):
        return desk.plan(sheet(HEADERS, rows or jobs(), Start=at(1, hour, minute), **AGAIN))

    plan(0)
    for _ in range(2):
        ran = plan(3, 30)
        assert ran.steps == {
            ("A", 2): ("Mill", 0, 3.5),
            ("B", 1): ("Saw", 0, 2.5),
            ("B", 2): ("Mill", 3.5, 5.5),
        }
        assert (ran["changed"], desk.check().status) == (0, 0)
    assert plan(5, rows=jobs()[1:]).steps == {
        ("A", 1): ("Mill", 0, 2),
        ("B", 1): ("Saw", 0, 1),
        ("B", 2): ("Mill", 2, 4),
    }
    ran = plan(8, rows=jobs()[1:])
    assert ran.steps == {("B", 2): ("Mill", 0, 1)}
    assert listed(ran) == {("B", 2): "running", ("A", 0): "done", ("A", 1): "done", ("B", 1): "done"}


def test_an_overrun_holds_up_what_was_planned_after_it(desk):
    desk.plan(sheet(HEADERS, jobs(), Start=at(1), **AGAIN))
    ran = desk.plan(sheet(HEADERS, jobs(A1=[None, 1]), Start=at(1, 8), **AGAIN))
    assert {key: times[1:] for key, times in ran.steps.items()} == {
        ("A", 1): (0, 1),
        ("A", 2): (1, 5),
        ("B", 1): (1, 4),
        ("B", 2): (5, 7),
    }


def test_a_column_beats_the_memory(desk):
    desk.plan(sheet(HEADERS, jobs(), Start=at(1), **AGAIN))
    desk.plan(sheet(HEADERS, jobs(), Start=at(1, 7), **AGAIN))
    ran = desk.plan(sheet(HEADERS, jobs(A1=["not started"]), Start=at(1, 7), **AGAIN))
    assert ran.times == {"A": 7, "B": 2}


def test_a_row_that_was_moved_by_hand_is_timed_anew(desk):
    desk.plan(sheet(HEADERS, jobs(), Start=at(1), **AGAIN))
    desk.edit("B", 2, Start=at(1, 8, 30))
    assert desk.plan(sheet(HEADERS, jobs(), Start=at(1, 10), **AGAIN)).steps == {("B", 2): ("Mill", 0, 0.5)}


def test_waits_families_and_shifts_carry_over(desk):
    def plan(start):
        rows = [
            ["A", "Paint", 2, "red", 30],
            ["A", "Pack", 1],
            ["B", "Paint", 12, "red"],
            ["C", "Paint", 1, "white"],
        ]
        return desk.plan(
            {
                "Jobs": sheet("Job, Machine, Time, Family, Wait after", rows, Start=start, **AGAIN),
                "Setups": sheet("From, To, Time", [["red", "white", 3]]),
                "Calendar": sheet("Day, From, To", [["Mon-Fri", time(8), time(16)]]),
            }
        )

    def ends(ran):
        return {(row["job"], row["step"]): row["end_at"] for row in ran["schedule"]}

    first = ends(plan(at(1, 8)))
    assert first["C", 1] == "2027-03-03T10:00:00"
    for start, count in ((at(1, 20), 3), (at(2, 14), 2), (at(2, 15), 2), (at(3, 8), 2)):
        later = ends(plan(start))
        assert len(later) == count and later.items() <= first.items()


def test_a_step_in_several_loads_loses_no_piece(desk):
    def plan(hour):
        rows = [["Tiles", 4, 1, 25, at(1, 9)], ["Mugs", 3, 1, 4, at(2)]]
        settings = {
            "Capacity": 10,
            "Time_limit": 1,
            "Objective": "max lateness",
            "Previous_plan": "last",
            "Progress": "as planned",
        }
        return desk.plan(sheet("Job, Time, Size, Quantity, Due", rows, Start=at(1, hour), **settings))

    def pieces(ran):
        return sum(row.get("quantity", 1) for row in ran["schedule"] if row["job"] == "Tiles")

    first = plan(0)
    for hour in (1, 1, 5, 6, 9):
        ran = plan(hour)
        expected = sum(
            row["quantity"] for row in first["schedule"] if row["job"] == "Tiles" and row["end"] > hour
        )
        assert (pieces(ran), ran["objective"], desk.check().status) == (expected, first["objective"], 0)


@pytest.mark.slow
def test_a_plant_with_every_feature_keeps_its_plan_from_day_to_day(desk):
    book = write_plant(desk.book, 14, 1, 3)

    def plan(hours, *flags):
        start = at(1, 6) + timedelta(hours=hours)
        settings = (f"Start={start}", "Progress=as planned", "Tolerance=1000000", "Repeatable=yes")
        ran = Run(
            book,
            "--previous",
            "last",
            "--time-limit",
            0.3,
            *flags,
            *(word for each in settings for word in ("--set", each)),
        )
        assert ran.status == 0, ran.messages("error")
        return ran, start.isoformat()

    def rows(ran, since):
        return {
            (row["job"], row["step"], row["machine"], row["end_at"])
            for row in ran["schedule"]
            if row["end_at"] > since
        }

    before, _ = plan(0)
    for hours in (5.5, 27, 32.25, 60):
        ran, now = plan(hours, "--set", "Frozen for=100 days")
        assert rows(ran, now) == rows(before, now)
        assert (ran["changed"], desk.check().status) == (0, 0)
        assert not [text for _, text in ran.messages("warning") if "frozen" in text or "running" in text]


def day(desk, hour, rows, headers="Job, Route, Status", **settings):
    return desk.plan(sheet(headers, rows, Start=at(1, hour), **AGAIN, **settings))


@pytest.mark.parametrize("stop", ["on hold", "cancelled"])
def test_work_that_is_stopped_keeps_what_it_had_done(desk, stop):
    route, other = "Saw:2 > Mill:10 > Pack:1", ["B", "Paint:20"]
    day(desk, 0, [["A", route], other])
    for hour in (9, 10):
        assert day(desk, hour, [["A", route, stop], other]).times.keys() == {"B"}
    assert day(desk, 11, [["A", route], other]).times["A"] == 3 + 1


def test_a_running_step_pays_nothing_for_its_start_and_grows_with_its_quantity(desk):
    headers = "Job, Machine, Time per unit, Quantity, Start by"
    day(desk, 8, [["A", "Saw", 1, 10, at(1, 8)], ["B", "Mill", 1, 1, at(2)]], headers)
    assert day(desk, 13, [["A", "Saw", 1, 10, at(1, 8)]], headers)["objective"] == 0
    assert day(desk, 14, [["A", "Saw", 1, 20, at(1, 8)]], headers).times == {"A": 14}


def test_a_start_that_is_set_back_loses_no_work(desk):
    rows = [["A", "Saw:2"], ["B", "Saw:4"]]
    for hour in (8, 13):
        day(desk, hour, rows)
    ran = desk.plan(sheet("Job, Route", rows, Start=at(1, 9), **AGAIN), "--previous", desk.result)
    assert ran.times == {"A": 2, "B": 4} and ran.says("warning", "Start is earlier")


def test_a_wait_holds_for_all_that_follow_two_running_steps(desk):
    rows = [
        ("A", "Paint", 10, 2, 1, 10, "running", 8),
        ("A", "Pack", 10, 1, None, None, "running", 2),
        ("C", "Drill", 1, 1, None, None, None, None, "A/1"),
    ]
    headers = (
        "Job, Machine, Quantity, Time per unit, Transfer quantity, Wait after, Status, Done quantity, After"
    )
    steps = desk.plan(sheet(headers, rows)).steps
    # Paint has 4 hours left, and its last pieces are dry 10 hours later.
    assert steps["C", 1][1] == 14
    assert steps["A", 2][2] >= 15


def test_an_order_with_work_on_hold_is_not_shown_as_finished(desk):
    ran = desk.plan(
        sheet(
            "Job, Machine, Time, Due, Status",
            [("A", "Saw", 2), ("A", "Mill", 20, 10, "on hold")],
            Objective="makespan",
        )
    )
    assert table(ran.workbook["Jobs orders"])[0]["Why"].startswith("Part of it is on hold")
    assert "On hold" in [row[0].value for row in ran.workbook["Summary"].iter_rows()]


def test_the_classic_methods_serve_what_is_left(desk):
    rows = [(f"J{job}", 1 + job * 7 % 10, 3 * job, "done" if job == 0 else None) for job in range(300)]
    ran = desk.plan(sheet("Job, Time, Due, Status", rows, Objective="late jobs", Time_limit=0.2))
    assert ran["status"] == "optimal"


def test_progress_without_a_previous_result_gets_a_warning(desk):
    desk.plan(sheet(HEADERS, jobs(), Start=at(1, 8), **AGAIN)).says("warning", "no previous result")


def test_two_begun_steps_under_one_running_status_are_doubted(desk):
    rows = [["A", "Saw", 10, 100, 20, "running"], ["A", "Mill", 10, 100, 10, "running"]]
    ran = desk.plan(sheet("Job, Machine, Time, Quantity, Done quantity, Status", rows))
    assert ran.says("warning", "step 2 of job A waits", cell="F3")
    assert ran["objective"] == 8 + 9
