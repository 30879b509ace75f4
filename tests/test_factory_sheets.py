"""What Resources, calendars, people, tools, waits and ovens do to the plan. A comment explains each optimum."""

from datetime import date, datetime

import openpyxl
import pytest

import xlsched
from tests.books import ROOT, Ran, sheet, table, texts, write

MONDAY = datetime(2027, 3, 1, 8)
WEEK = ("Mon-Fri", "8:00", "16:00", None)


def calendar(*rows):
    return sheet("Day, From, To, Name", [WEEK, *rows])


def at(ran, job, step=1):
    (row,) = (row for row in ran["schedule"] if (row["job"], row["step"]) == (job, step))
    return row


def moments(ran, job, step=1):
    """As day of March and time."""
    return tuple(
        f"{datetime.fromisoformat(at(ran, job, step)[key]):%d %H:%M}" for key in ("start_at", "end_at")
    )


def optimum(ran):
    assert (ran.status, ran["status"], ran.messages("warning")) == (0, "optimal", []), ran.report
    return ran["objective"]


def jobs_on(machine, *times, **more):
    """A job of one step for each time. The further columns have one value for all."""
    headers = ", ".join(["Job", "Machine", "Time", *(name.replace("_", " ") for name in more)])
    return sheet(
        headers, [[chr(65 + index), machine, time, *more.values()] for index, time in enumerate(times)]
    )


@pytest.mark.parametrize(
    ("headers", "resources", "makespan", "machines"),
    [
        ("Name, Count", [["Lathe", 2]], 6, {"Lathe 1", "Lathe 2"}),
        ("Name, Count", [["Lathe", "unlimited"]], 6, {"Lathe"}),
        ("Name, Group", [["Old", "Lathe"], ["New", "Mill, Lathe"]], 6, {"Old", "New"}),
        ("Name, Skills, Speed", [["Old", "Lathe", None], ["New", "Lathe", "200 %"]], 4, {"Old", "New"}),
        ("Name, Speed", [["Lathe", 1.5]], 8, {"Lathe"}),
    ],
)
def test_groups_counts_and_speeds(run, headers, resources, makespan, machines):
    ran = run({"Jobs": jobs_on("Lathe", 6, 4, 2), "Resources": sheet(headers, resources)})
    assert (optimum(ran), {row["machine"] for row in ran["schedule"]}) == (makespan, machines)


def test_speed_divides_the_run_and_not_the_set_up(run):
    ran = run({"Jobs": jobs_on("Saw", 6, Setup_time=2), "Resources": sheet("Name, Speed", [["Saw", 2]])})
    assert optimum(ran) == 5


def test_a_table_of_work_centres_is_read_as_resources(run):
    ran = run(
        {"Jobs": jobs_on("Saw", 3, 3), "Centres": sheet("Work centre, How many", [["Saw", 2], ["Mill", 1]])}
    )
    assert ran["objective"] == 3


def test_a_bare_capacity_is_a_count_only_if_it_could_be_one(run):
    def with_capacity(capacity):
        return run({"Jobs": jobs_on("Saw", 3, 3), "Resources": sheet("Name, Capacity", [["Saw", capacity]])})

    assert with_capacity(2)["objective"] == 3 and with_capacity(16).says("error", "Capacity is not used")


def test_lone_names_and_rows_of_words_do_not_end_the_list_of_resources(run):
    rows = [
        ["Saw", None, 2],
        ["Mill"],
        ["Jig D", "Jig"],
        [],
        ["Day operator", "Setter, Machine"],
        ["Drill", None, 2],
    ]
    ran = run({"Jobs": jobs_on("Drill", 3, 3), "Resources": sheet("Name, Group, Count", rows)})
    assert optimum(ran) == 3


def test_a_near_miss_of_a_listed_name_is_a_question(run):
    ran = run({"Jobs": jobs_on("Lahte", 1), "Resources": sheet("Name, Count", [["Lathe", 2]])})
    assert ran.says("error", "Lahte", "Lathe", cell="B2")


def test_the_setting_machines_gives_identical_machines(run):
    ran = run(sheet("Job, Time", [["A", 4], ["B", 3], ["C", 3], ["D", 2]], Machines=2))
    assert (ran["problem"], optimum(ran)) == ("job shop", 6)


def test_a_set_up_waits_for_its_setter_and_the_machine_then_runs_alone(run):
    rows = [["A", "CNC", 2, 10, "Setter", "setup", 4, datetime(2027, 3, 1, 15)], ["A", "Pack", None, 1]]
    book = {
        "Jobs": sheet(
            "Job, Machine, Setup time, Time, Operator, Attend, Wait after, Release", rows, Start=MONDAY
        ),
        "Resources": sheet("Name, Calendar", [["CNC", "24/7"], ["Setter"], ["Pack"]]),
        "Calendar": calendar(),
    }
    ran = run(book)
    assert (moments(ran, "A"), moments(ran, "A", 2)) == (("01 15:00", "02 19:00"), ("03 08:00", "03 09:00"))
    assert (ran["clock"], optimum(ran), at(ran, "A")["operators"]) == ("elapsed", 49, ["Setter"])
    assert any("elapsed time" in text for text in texts(ran.workbook["Summary"]))


@pytest.mark.parametrize(
    ("rows", "end"),
    [
        ([], "02 12:00"),
        ([("Mon-Fri", "6:00", "22:00", "Saw")], "01 20:00"),
        ([("Mon-Fri", "6:00", "22:00", "Cutting")], "01 20:00"),
        # Its own week beats its group's.
        ([("Mon-Fri", "6:00", "22:00", "Cutting"), ("Mon-Fri", "8:00", "12:00", "Saw")], "03 12:00"),
        ([(date(2027, 3, 1), "8:00", "20:00", "Saw")], "01 20:00"),
        ([(date(2027, 3, 2), None, None, "Saw")], "03 12:00"),
        # The plant's holiday closes its calendar too, but the plant's overtime is not its own.
        ([("Mon-Fri", "6:00", "22:00", "Saw"), (date(2027, 3, 1), None, None, None)], "02 18:00"),
        ([("Mon-Fri", "8:00", "16:00", "Saw"), (date(2027, 3, 1), "8:00", "20:00", None)], "02 12:00"),
    ],
)
def test_which_hours_a_resource_works(run, rows, end):
    jobs = sheet("Job, Machine, Time", [["A", "Saw", 12]], Start=MONDAY)
    ran = run(
        {"Jobs": jobs, "Resources": sheet("Name, Group", [["Saw", "Cutting"]]), "Calendar": calendar(*rows)}
    )
    assert moments(ran, "A")[1] == end


def test_overtime_that_only_adjoins_the_usual_hours_is_an_error(run):
    jobs = sheet("Job, Machine, Time", [["A", "Saw", 12]], Start=MONDAY)
    ran = run({"Jobs": jobs, "Calendar": calendar((date(2027, 3, 1), "16:00", "18:00", "Saw"))})
    assert ran.says("error", "usual hours")


def test_one_calendar_for_all_that_is_used_keeps_the_working_clock(run):
    book = {
        "Jobs": sheet("Job, Machine, Time, Operator", [["A", "Saw", 12, "Turner"]], Start=MONDAY),
        "Resources": sheet("Name, Calendar", [["Saw"], ["Turner"], ["Robot", "24/7"]]),
        "Calendar": calendar(),
    }
    ran = run(book)
    assert (ran["clock"], ran["objective"]) == ("working", 12)


def test_a_wait_holds_nothing_and_after_the_last_step_delays_the_job(run):
    # The longer wait goes first: 2 + 5, and 2 + 3 + 1.
    ran = run(sheet("Job, Machine, Time, Wait after", [["A", "Paint", 3, 1], ["B", "Paint", 2, 5]]))
    assert (optimum(ran), ran.plan) == (7, [("A", 1, "Paint", 2, 5), ("B", 1, "Paint", 0, 2)])


@pytest.mark.parametrize(
    ("column", "value", "attend", "makespan"),
    [
        ("Operator", "Setter", None, 15),
        ("Operator", "Setter", "setup", 7),
        # Two set-ups cannot overlap a run that takes half of the person, so nothing is gained.
        ("Operator", "Setter", "50 %", 15),
        ("Operator", "Welder", None, 10),
        ("Operator", "Welder:2", None, 15),
        ("Operator", "Setter | Welder", None, 5),
        ("Operator", "Setter, Welder", None, 15),
        ("Tool", "Welder", None, 10),
    ],
)
def test_people_and_tools(run, column, value, attend, makespan):
    rows = [[job, f"Bay {job}", 1, 4, value, attend] for job in "ABC"]
    book = {
        "Jobs": sheet(f"Job, Machine, Setup time, Time, {column}, Attend", rows),
        "Resources": sheet("Name, Count", [["Setter", 1], ["Welder", 2]]),
    }
    ran = run(book)
    assert (ran["status"], ran["objective"]) == ("optimal", makespan)
    assert all(row[f"{column.lower()}s"] for row in ran["schedule"])
    assert all(row[column] for row in table(ran.workbook["Jobs plan"]))


def test_one_person_tends_two_machines_but_not_three(run):
    rows = [[job, f"Loom {job}", 4, "Weaver", 0.5] for job in "ABC"]
    assert optimum(run(sheet("Job, Machine, Time, Operator, Attend", rows))) == 8


def test_downtime_of_a_person_is_not_paused_over(run):
    book = {
        "Jobs": jobs_on("Saw", 4, Operator="Turner"),
        "Downtime": sheet("Machine, From, To", [["Turner", 3, 5]]),
    }
    assert run(book).plan == [("A", 1, "Saw", 5, 9)]


@pytest.mark.parametrize(("operator", "start"), [(None, 5), ("Painter", 3)])
def test_a_change_over_is_a_gap_unless_a_person_does_it(run, operator, start):
    rows = [["A", "Booth", 3, "white", None], ["B", "Booth", 1, "black", operator]]
    setups = sheet("From, To, Time", [["white", "black", 2], ["black", "white", 9]])
    ran = run({"Jobs": sheet("Job, Machine, Time, Family, Operator", rows), "Setups": setups})
    assert ran.plan[1] == ("B", 1, "Booth", start, 6)


def test_change_overs_by_two_columns_add_up_and_the_first_step_may_need_one(run):
    # From grey to white 1, then white to black 2 and narrow to wide 4, beside 2 of work.
    rows = [["A", "Line", 1, "white", "narrow"], ["B", "Line", 1, "black", "wide"]]
    setups = [
        ["grey", "white", 1],
        ["*", "*", 2],
        ["narrow", "wide", 4, "Width"],
        ["wide", "narrow", 8, "Width"],
    ]
    book = {
        "Jobs": sheet("Job, Machine, Time, Family, Width", rows),
        "Setups": sheet("From, To, Time, By", setups),
        "Resources": sheet("Name, Family", [["Line", "grey"]]),
    }
    assert optimum(run(book)) == 9


@pytest.mark.parametrize(
    ("second", "wait", "times"),
    [
        (2, None, (2, 22)),
        (2, 3, (5, 25)),
        # A faster step would stall, so it starts late enough to begin its last two when the first step ends.
        (0.5, None, (6, 11)),
    ],
)
def test_a_transfer_quantity_lets_steps_overlap(run, second, wait, times):
    rows = [["A", "Saw", 10, 1, 2, wait], ["A", "Mill", 10, second]]
    ran = run(sheet("Job, Machine, Quantity, Time per unit, Transfer quantity, Wait after", rows))
    assert ran.plan[1][3:] == times


def with_furnace(headers, rows, **settings):
    return {
        "Jobs": sheet(headers, rows, **settings),
        "Resources": sheet("Name, Oven capacity", [["Furnace", 10]]),
    }


@pytest.mark.parametrize(
    ("size", "family", "makespan", "loads"), [(5, "steel", 10, 1), (6, "steel", 14, 2), (5, "brass", 14, 2)]
)
def test_steps_share_a_load_if_they_fit_and_are_of_one_family(run, size, family, makespan, loads):
    # Together: both are sawn by 3, then the longest set-up and the longest time.
    rows = [
        *(["A", "Saw", None, 1, None, "steel"], ["A", "Furnace", 1, 6, 5]),
        *(["B", "Saw", None, 2, None, family], ["B", "Furnace", None, 6, size]),
    ]
    ran = run(with_furnace("Job, Machine, Setup time, Time, Size, Family", rows))
    assert (optimum(ran), len({row["batch"] for row in ran["schedule"] if "batch" in row})) == (
        makespan,
        loads,
    )


def test_a_load_starts_in_its_ovens_hours_and_never_pauses(run):
    rows = [["A", "Saw", 7], ["A", "Furnace", 12, 5], ["B", "Mill", 8], ["B", "Furnace", 2, 9]]
    ran = run(with_furnace("Job, Machine, Time, Size", rows, Start=MONDAY) | {"Calendar": calendar()})
    assert (moments(ran, "A", 2), moments(ran, "B", 2)) == (
        ("01 15:00", "02 03:00"),
        ("02 08:00", "02 10:00"),
    )


def test_a_job_too_large_for_one_load_takes_several(run):
    ran = run(with_furnace("Job, Machine, Time, Size, Quantity", [["A", "Furnace", 3, 2, 12]]))
    assert (optimum(ran), sorted(row["quantity"] for row in ran["schedule"])) == (9, [2, 5, 5])


def test_a_batch_sheet_with_dates_and_a_shops_objective(run):
    # A does not wait for B, which is then 3 late; waiting would make A 2 late, at a weight of 2.
    rows = [["A", 5, 4, 0, 5, 2], ["B", 5, 4, 2, 7, 1]]
    headers = "Job, Time, Size, Release, Due, Weight"
    ran = run(sheet(headers, rows, Capacity=10, Objective="weighted tardiness"))
    assert (ran["problem"], optimum(ran)) == ("batch", 3)
    assert optimum(run(sheet(headers, rows, Capacity=10))) == 3
    ran = run(sheet(headers, rows, Capacity=10, Objective="makespan"))
    assert (ran["objective"], ran["bounds"]["LB1"]) == (7, 5)


def test_a_batch_sheet_with_unequal_ovens(run):
    book = {
        "Jobs": sheet("Job, Time, Size", [["A", 5, 8], ["B", 5, 4], ["C", 5, 2]], Problem="batch"),
        "Resources": sheet("Name, Oven capacity", [["Large", 10], ["Small", 4]]),
    }
    ran = run(book)
    assert (optimum(ran), [row[2] for row in ran.plan]) == (5, ["Large", "Small", "Large"])


@pytest.mark.parametrize(
    ("book", "cell", "words"),
    [
        (
            {
                "Jobs": jobs_on("Saw", 1, Operator="Welder:3"),
                "Resources": sheet("Name, Count", [["Welder", 2]]),
            },
            "D2",
            "only 2",
        ),
        (
            {
                "Jobs": jobs_on("Saw", 1, Operator="Welder"),
                "Resources": sheet("Name, Count", [["Welder", 0]]),
            },
            "D2",
            "nobody has that skill",
        ),
        (
            {
                "Jobs": sheet("Job, Machine, Time, Operator", [["A", "Saw", 1, "Guard"]], Start=MONDAY),
                "Calendar": calendar(("Mon-Fri", "22:00", "6:00", "Guard")),
            },
            "D4",
            "never there together",
        ),
        (with_furnace("Job, Machine, Time, Size", [["A", "Furnace", 1, 11]]), "D2", "fits no oven"),
    ],
)
def test_what_cannot_be_planned_is_explained_by_cell(run, book, cell, words):
    ran = run(book)
    assert ran.status == 1 and ran.says("error", words, cell=cell)


@pytest.mark.parametrize(("column", "value"), [("Attend", "sometimes"), ("Wait_after", "until dry")])
def test_a_column_whose_values_do_not_fit_is_a_question(run, column, value):
    jobs, header = jobs_on("Saw", 2, Operator="Turner", **{column: value}), column.replace("_", " ")
    assert run(jobs).says("error", header, "do not fit")
    ran = run(jobs, "--ignore", header)
    assert value in texts(ran.workbook["Jobs plan"])


@pytest.mark.parametrize("longest", [0, 3])
def test_a_longest_wait_is_a_question(run, longest):
    assert run(jobs_on("Saw", 2, Max_wait=longest)).says("error", "Max wait", "cannot plan")


def test_people_have_lanes_and_lists_of_their_own(run):
    book = run(ROOT / "templates/factory.xlsx").workbook
    for name in ("Orders Gantt", "Orders people"):
        assert any("Early crew" in text for text in texts(book[name]))
    # Either lathe may get the work.
    for machine in {row["Machine"] for row in table(book["Orders plan"])}:
        assert any(machine in text for text in texts(book["Orders dispatch"]))


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [("Start", 0, "Turner"), ("Operator", "Painter", "Painter"), ("Start", 4, None)],
)
def test_check_follows_edits_of_people(run, tmp_path, column, value, words):
    rows = [["A", "Saw", 2, "Turner", 2], ["B", "Mill", 1, "Turner", 9]]
    path = write(tmp_path / "shop.xlsx", sheet("Job, Machine, Time, Operator, Due", rows))
    book = run(path).workbook
    page = book["Jobs plan"]
    page.cell(3, [cell.value for cell in page[1]].index(column) + 1, value)
    book.save(tmp_path / "edited.xlsx")
    ran = Ran(tmp_path, "check", path, tmp_path / "edited.xlsx")
    assert ran.says("error", words) if words else (ran["status"], at(ran, "B")["end"]) == ("feasible", 5)


def test_resources_in_python(tmp_path):
    jobs = {"Job": ["A", "B"], "Machine": ["Lathe", "Lathe"], "Time": [3, 3], "Operator": ["Turner"] * 2}
    result = xlsched.solve(jobs, resources=[{"Name": "Lathe", "Count": 2}, {"Name": "Turner", "Count": 2}])
    assert (result.objective, set(result.to_frame()["Operator"])) == (3, {"Turner 1", "Turner 2"})
    result.save(tmp_path / "out.xlsx")
    assert "Jobs people" in openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames


LATHES = sheet("Name, Group", [["L1", "Lathe"], ["L2", "Lathe"]])


@pytest.mark.parametrize(
    ("operator", "sheets", "makespan", "machines"),
    [
        (
            "Lathe",
            {"Machines": LATHES, "Staff": sheet("Name, Skills", [["Turner", "Lathe"]])},
            12,
            {"L1", "L2"},
        ),
        (None, {"Machines": LATHES, "Staff": sheet("Name, Skills", [["Turner", "Lathe"]])}, 8, {"L1", "L2"}),
        ("Turner", {"Staff": sheet("Name, Skills", [["Turner", "Lathe"]])}, 12, {"Lathe"}),
        ("Turner", {"Resources": [*LATHES, ["Turner", "Lathe"]]}, 12, {"L1", "L2"}),
        (
            "Lathe",
            {"Resources": sheet("Name, Group", [["Lathe"], ["One", "Lathe"], ["Two", "Lathe"]])},
            12,
            {"Lathe"},
        ),
        # By hand.
        ("Lathe", {"Staff": sheet("Name, Skills", [["One", "Lathe"], ["Two", "Lathe"]])}, 8, {"One", "Two"}),
    ],
)
def test_a_skill_named_like_a_machine_makes_nobody_a_machine(run, operator, sheets, makespan, machines):
    ran = run({"Jobs": jobs_on("Lathe", 4, 4, 4, Operator=operator)} | sheets)
    assert optimum(ran) == makespan and {row["machine"] for row in ran["schedule"]} <= machines


def test_a_group_that_may_mix_machines_and_people_is_warned_of(run):
    ran = run({"Jobs": jobs_on("Lathe", 4, Operator="Lathe"), "Resources": [*LATHES, ["Turner", "Lathe"]]})
    assert ran.says("warning", "alone", "Staff", cell="D2")


def test_downtime_of_a_machine_does_not_stop_those_who_can_work_it(run):
    book = {
        "Jobs": sheet(
            "Job, Machine, Time, Operator", [["A", "Lathe", 4, "Turner"], ["B", "Mill", 4, "Turner"]]
        ),
        "Staff": sheet("Name, Skills", [["Turner", "Lathe, Mill"]]),
        "Downtime": sheet("Resource, From, To", [["Lathe", 0, 4]]),
    }
    assert run(book)["objective"] == 8


def test_downtime_may_be_headed_tool(run):
    book = {"Jobs": jobs_on("Saw", 4, Tool="Jig"), "Downtime": sheet("Tool, From, To", [["Jig", 0, 4]])}
    assert optimum(run(book)) == 8


def test_a_size_on_the_ovens_step_makes_no_other_machine_an_oven(run):
    rows = [[job, *step] for job in "AB" for step in (("Saw", 1), ("Heat", 4, 4))]
    resources = sheet("Name, Capacity", [["Heat", 10], ["Saw", 8]])
    ran = run({"Jobs": sheet("Job, Machine, Time, Size", rows), "Resources": resources})
    assert ran.says("error", "Capacity is not used", cell="B3")


def test_leave_under_a_misspelt_name_does_not_close_the_plant(run):
    jobs = sheet("Job, Machine, Time, Operator", [["A", "Saw", 12, "Turner"]], Start=MONDAY)
    ran = run({"Jobs": jobs, "Calendar": calendar((date(2027, 3, 2), None, None, "Truner"))})
    assert ran.says("error", "Truner", "Turner", cell="D3")


def test_a_named_holiday_still_closes_the_plant(run):
    jobs = sheet("Job, Machine, Time", [["A", "Saw", 12]], Start=MONDAY)
    book = {"Jobs": jobs, "Calendar": calendar((date(2027, 3, 2), None, None, "Carnival"))}
    assert run(book).says("error", "whole plant", cell="D1")
    assert moments(run(book, "--ignore", "Name"), "A")[1] == "03 12:00"


def test_a_saturday_that_replaces_a_machines_week_is_warned_of(run):
    jobs = sheet("Job, Machine, Time", [["A", "Saw", 2]], Start=MONDAY)
    ran = run({"Jobs": jobs, "Calendar": calendar(("Sat", "8:00", "12:00", "Saw"))})
    assert ran.says("warning", "week of its own", cell="D3")


def test_a_staff_lists_shift_is_its_calendar_and_its_speed_is_not_used(run):
    book = {
        "Jobs": sheet("Job, Machine, Time, Operator", [["A", "Saw", 1, "Turner"]], Start=MONDAY),
        "Staff": sheet("Name, Shift, Speed", [["Turner", "Late", 0.5]]),
        "Calendar": calendar(("Mon-Fri", "14:00", "22:00", "Late")),
    }
    assert run(book).says("error", "Speed", cell="C2")
    assert moments(run(book, "--ignore", "Speed"), "A") == ("01 14:00", "01 15:00")


ROUTED = {
    "Routings": sheet(
        "Product, Machine, Time, Operator", [["Pin", "Lathe", 4, "Turner"], ["Pin", "Wash", 1]]
    ),
    "Resources": sheet("Name, Count", [["Lathe", 2], ["Turner", 2]]),
}


def test_a_running_step_names_its_machine_and_its_person_among_their_groups(run):
    headers = "Job, Product, Next step, Fixed start, Machine, Operator"
    ran = run({"Jobs": sheet(headers, [["A", "Pin", 1, -1, "Lathe 2", "Turner 2"]])} | ROUTED)
    assert (optimum(ran), at(ran, "A")["machine"], at(ran, "A")["operators"]) == (4, "Lathe 2", ["Turner 2"])
    assert "operators" not in at(ran, "A", 2)


def test_an_orders_value_that_routings_overrules_is_a_question(run):
    ran = run({"Jobs": sheet("Job, Product, Operator", [["A", "Pin", "Turner 2"]])} | ROUTED)
    assert ran.says("error", "Operator is not used for step 1", cell="C2")


def test_the_family_at_the_start_may_be_a_value_under_by(run):
    book = {
        "Jobs": sheet(
            "Job, Machine, Time, Family, Width",
            [["A", "Line", 1, "x", "wide"], ["B", "Line", 1, "x", "slim"]],
        ),
        "Setups": sheet("From, To, Time, By", [["wide", "slim", 2, "Width"], ["slim", "wide", 3, "Width"]]),
        "Resources": sheet("Name, Family", [["Line", "slim"]]),
    }
    assert optimum(run(book)) == 5


def test_an_ungrouped_resource_among_grouped_ones_is_no_summary(run):
    assert (
        optimum(run({"Jobs": jobs_on("Saw", 2), "Resources": [*LATHES, ["Saw"], ["Turner", "Setter"]]})) == 2
    )


def test_check_counts_the_set_up_and_the_run_in_a_clash_of_people(run, tmp_path):
    rows = [["A", "Saw", 5, 2, "Turner", 7], ["B", "Mill", 5, 2, "Turner", 20]]
    book = run(sheet("Job, Machine, Setup time, Time, Operator, Due", rows)).workbook
    page = book["Jobs plan"]
    page.cell(3, [cell.value for cell in page[1]].index("Start") + 1, 0)
    book.save(tmp_path / "edited.xlsx")
    assert Ran(tmp_path, "check", tmp_path / "book.xlsx", tmp_path / "edited.xlsx").says("error", "for 7 ")
