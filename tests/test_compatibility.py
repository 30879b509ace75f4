"""What programs and saved workbooks rely on. Add to these; never take away or regenerate."""

import dataclasses
import inspect
import re
from zipfile import ZipFile

import pytest

import xlsched
from tests.books import ROOT, Ran
from xlsched import cli
from xlsched.schema import COLUMNS, SETTINGS
from xlsched.schema.side_sheets import SIDE_SHEETS

FORMAT_1, FORMAT_2 = ROOT / "tests/format-1", ROOT / "tests/format-2"
OBJECTIVES = {
    "papers": [2, 51, [311, 2, 2], 48 / 7, 97],
    "machine-shop": [1],
    "burn-in-oven": [102],
    "line-feeder": [25],
    "delivery-quote": [820],
}
OBJECTIVES_2 = {"factory": [0], "week": [0], "export": [20], "exercises": [89, 213, 1, 15, 37, 53, 49]}
SETTINGS_AND_CHOICES = {
    **dict.fromkeys(
        ("Time limit", "Start", "Hours per day", "Seed", "Gantt step", "Capacity", "Setup time"), ""
    ),
    **dict.fromkeys(
        ("Machines", "Previous plan", "Frozen for", "Tolerance", "Scenario", "Criteria", "Point"), ""
    ),
    **dict.fromkeys(("Early cost", "Late cost", "Window cost", "Delay cost", "Then"), ""),
    **dict.fromkeys(("Repeatable", "Web page", "Same order"), "no, yes"),
    "Problem": "just in time, batch, trade-off, job shop, due window",
    "Idle time": "allowed, not allowed",
    "Due date": "choose",
    "Order": "best, as listed",
    "Time unit": "minutes, hours, days, seconds, weeks",
    "Method": "auto, classic",
    "Objective": "makespan, max lateness, max tardiness, max penalty, weighted tardiness, late jobs, total penalty, "
    "total completion, weighted completion, change-overs",
    "Progress": "as entered, as planned",
    "Mode": "all trade-offs, in order",
    "Rule": "FCFS, SPT, LPT, EDD, WSPT, least slack, critical ratio, apparent tardiness cost, Johnson, Palmer, CDS, NEH",
    "Window": "common, slack",
}
HEADERS = {
    "Jobs": "Job, Time, Due, Size, Quantity, Family, Release, Hard deadline, Weight, Status, Done quantity, Remaining, "
    "What if, Machine, Route, Step, After, Fixed start, Product, Time per unit, Rate, Setup time, Operator, Attend, "
    "Tool, Wait after, Transfer quantity, Next step, Start from, Start by, Early cost, Late cost, Early power, "
    "Late power, Base cost",
    "Resources": "Name, Group, Count, Speed, Calendar, Oven capacity, Family, Capacity, What if",
    "Calendar": "Day, From, To, Name, What if",
    "Routings": "Product, Step, Machine, Time per unit, Time, Rate, Setup time, Operator, Attend, Tool, Wait after, "
    "Transfer quantity, Size, What if",
    "Setups": "From, To, Time, Machine, By, What if",
    "Downtime": "Machine, From, To, What if",
}
SOLVING = "--problem --objective --time-limit --workers --seed --previous --set --column --ignore --quiet -q --help -h"
EVERY_PROBLEM = "book sheet problem seconds status clock objective bound schedule read messages"
EVERY_ROW = "job step machine start end"


def parameters(function):
    marks = {inspect.Parameter.KEYWORD_ONLY: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    return " ".join(
        marks.get(each.kind, "") + each.name for each in inspect.signature(function).parameters.values()
    )


def test_the_python_api():
    assert xlsched.__all__ == [
        "Message",
        "Result",
        "XlschedError",
        "__version__",
        "check_workbook",
        "solve",
        "solve_workbook",
    ]
    assert (
        parameters(xlsched.solve)
        == "jobs problem *calendar *routings *setups *downtime *resources *materials *items *receipts *demand "
        "*columns *ignore *workers **settings"
    )
    assert parameters(xlsched.solve_workbook) == "path output *columns *ignore *workers **settings"
    assert parameters(xlsched.check_workbook) == "path result output *repair"
    assert [
        parameters(getattr(xlsched.Result, name)) for name in ("to_frame", "to_dict", "save", "save_page")
    ] == [
        "self",
        "self",
        "self path",
        "self path",
    ]
    fields = [
        " ".join(each.name for each in dataclasses.fields(kind) if each.repr)
        for kind in (xlsched.Result, xlsched.Message)
    ]
    assert fields == ["sheet problem status objective bound messages output", "level text remedy sheet cell"]


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ([], f"{SOLVING} --output -o --json --html --version"),
        (["new"], "--output -o --help -h"),
        (["check"], "--output -o --repair --json --html --help -h"),
        (["watch"], f"{SOLVING} --once --cluster"),
    ],
)
def test_the_flags(command, flags, capsys):
    assert cli.run([*command, "--help"]) == 0
    assert set(re.findall(r"(?<=\s)--?[a-z][a-z-]*", capsys.readouterr().out)) == set(flags.split())


@pytest.mark.parametrize(
    ("name", "index", "more", "in_rows"),
    [
        ("papers", 0, "", ""),
        ("papers", 1, "bounds", "batch"),
        ("papers", 2, "front rules", ""),
        ("papers", 3, "goals loads orders rules", ""),
        ("papers", 4, "window", ""),
        ("burn-in-oven", 0, "bounds", "batch quantity start_at end_at"),
        ("delivery-quote", 0, "window window_at", "start_at end_at"),
    ],
)
def test_the_json(run, name, index, more, in_rows):
    ran = run(FORMAT_1 / f"{name}.xlsx")
    assert (ran.report["format"], set(ran.report)) == (1, {"format", "problems", "messages"})
    assert set(ran.problems[index]) == set(f"{EVERY_PROBLEM} {more}".split())
    assert set(ran.problems[index]["schedule"][0]) == set(f"{EVERY_ROW} {in_rows}".split())


def test_the_settings_and_the_columns():
    assert {name: ", ".join(setting.choices) for name, setting in SETTINGS.items()} == SETTINGS_AND_CHOICES
    headers = {name: [column.name for column in side.columns] for name, side in SIDE_SHEETS.items()}
    for name, own in {"Jobs": COLUMNS, **headers}.items():
        assert set(HEADERS[name].split(", ")) <= set(own)


def keys(*entries):
    return " ".join(sorted(set().union(*entries)))


def test_the_json_of_a_week(run):
    """Its book has moved on by a day, so that something changes."""
    later = ("--set", "Start=2027-03-08 10:00", "--set", "Progress=as entered")
    (entry,) = run(FORMAT_2 / "week.xlsx", *later, "--time-limit", 0.2).problems
    more = "changed changes goals loads orders quotes quotes_at rules scenarios"
    assert set(entry) == set(f"{EVERY_PROBLEM} {more}".split())
    assert set(f"{EVERY_ROW} start_at end_at batch operators tools".split()) <= set().union(
        *entry["schedule"]
    )
    assert keys(*entry["changes"]) == "job machine note old_machine old_start start step what"
    assert keys(*entry["scenarios"]) == "name objective status"
    assert keys(*entry["loads"]) == "busy open resource share"
    orders = entry["orders"]
    assert (
        keys(*orders)
        == "days_late due due_at end end_at job late_by late_in_empty_shop parts queues total why"
    )
    assert (
        keys(orders[0]["parts"])
        == "after change_overs closed downtime held material queue release waits work"
    )
    assert keys(*(queue for order in orders for queue in order["queues"])) == "behind resource time"


def test_the_json_of_an_exercise(run):
    rows = [["Objective", "mean flow time"], [], ["Job", "Time", "Drying time"], ["A", 2, 1], ["B", 1, 3]]
    (entry,) = run(rows, "--ignore", "Drying time").problems
    assert keys(entry["read"]) == "machines orders steps work"
    assert set(entry) == set(
        f"{EVERY_PROBLEM} goals ignored loads mean_flow_time method orders rules".split()
    )
    assert keys(*entry["rules"]) == (
        "late_jobs load makespan max_tardiness mean_flow_time mean_jobs_in_system mean_tardiness objective rule "
        "sequence utilisation"
    )


def test_the_json_of_a_message(run):
    (message,) = run({"Trade-off": [["Time", "Due"], ["x", 1]]})["messages"]
    assert message | {"text": ""} == {"level": "error", "sheet": "Trade-off", "cell": "A2", "text": ""}


@pytest.mark.parametrize("name", OBJECTIVES)
def test_books_and_results_of_format_1_still_open(run, tmp_path, name):
    book = FORMAT_1 / f"{name}.xlsx"
    for ran in (run(book), Ran(tmp_path, "check", book, book.with_suffix(".result.xlsx"))):
        assert (ran.status, ran.messages("warning")) == (0, [])
        assert [each["objective"] for each in ran.problems] == OBJECTIVES[name]


@pytest.mark.parametrize("name", OBJECTIVES)
def test_a_result_of_format_1_serves_as_a_previous_plan(run, name):
    """Only job shops are planned again. The other problems are solved as ever."""
    ran = run(FORMAT_1 / f"{name}.xlsx", "--previous", FORMAT_1 / f"{name}.result.xlsx")
    assert (ran.status, [each["objective"] for each in ran.problems]) == (0, OBJECTIVES[name])
    assert all(each["changed"] == 0 for each in ran.problems if each["problem"] == "job shop")


@pytest.mark.parametrize("name", OBJECTIVES_2)
def test_books_and_results_of_format_2_still_open(run, tmp_path, name):
    book, result = FORMAT_2 / f"{name}.xlsx", FORMAT_2 / f"{name}.result.xlsx"
    checked = Ran(tmp_path, "check", book, result)
    assert (checked.status, checked.messages("warning")) == (0, [])
    assert [each["objective"] for each in checked.problems] == OBJECTIVES_2[name]
    # One of the exercises has a Rule, which takes no previous plan.
    ran = run(book, "--time-limit", 0.5, *(() if name == "exercises" else ("--previous", result)))
    assert (ran.status, [each["objective"] for each in ran.problems]) == (0, OBJECTIVES_2[name])
    assert not any(each.get("changed") for each in ran.problems)


@pytest.mark.parametrize(("folder", "number"), [(FORMAT_1, 1), (FORMAT_2, 2)])
def test_each_result_says_its_format(folder, number):
    records = [ZipFile(path).read("docProps/custom.xml").decode() for path in folder.glob("*.result.xlsx")]
    assert [f'{{"format":{number},' in record for record in records] == [True] * (
        len(list(folder.iterdir())) // 2
    )
