"""Exercises as a student copies them from a sheet."""

import re

import pytest

from tests.books import sheet
from tests.reader.reading import Read

JOBS = "Job,Time,Due\nA,4,9\nB,2,3\nC,3,20"
MATRIX = "Job,M1,M2\n1,4,6\n2,7,3"


@pytest.mark.parametrize("jobs", ["1,2,3", "A,B,C"])
@pytest.mark.parametrize("machines", [("Machine A", "Machine B"), ("Cutting", "Sewing")])
def test_jobs_may_run_across_the_top(jobs, machines):
    first, second = machines
    read = Read(f"Job,{jobs}\n{first},5,3,8\n{second},2,6,4")
    assert list(read.routes) == jobs.split(",")
    assert read.routes[jobs[0]] == f"{first}:5 {second}:2"


def test_named_jobs_down_the_side_stay_jobs():
    read = Read("Job,1,2,3\nPlate,5,3,8\nRoll,2,6,4")
    assert list(read.routes) == ["Plate", "Roll"]
    assert read.says("note", "were read as machines")


@pytest.mark.parametrize(
    ("title", "table", "remedy"),
    [
        ("Three identical parallel machines", JOBS, "set Machines"),
        ("Unrelated machines", MATRIX, "a column Step"),
        ("Open shop", MATRIX, "cannot plan"),
        ("No-wait flow shop", MATRIX, "cannot plan"),
        ("Preemption allowed", JOBS, "cannot plan"),
        ("Today is day 25", JOBS, "subtract"),
        ("Use the EDD rule", JOBS, "write Rule"),
        ("Find all efficient sequences for flow time and tardiness", JOBS, "write Criteria"),
    ],
)
def test_an_instruction_in_a_title_is_not_ignored_silently(title, table, remedy):
    read = Read(f"{title}\n\n{table}")
    assert read.says("error", "!A1", remedy)
    assert read.answering("ignore").problem


@pytest.mark.parametrize(
    "text",
    [
        f"Two parallel machines\nMachines,2\n\n{JOBS}",
        "Unrelated machines\n\nJob,Step,M1,M2\nA,1,4,6\nB,1,7,3",
        f"Use the EDD rule\nRule,EDD\n\n{JOBS}",
        f"No preemption\n\n{JOBS}",
        f"Jobs cannot be preempted\n\n{JOBS}",
        f"Do not use SPT\n\n{JOBS}",
        f"Open shop orders\n\n{JOBS}",
        f"Today is 5 March 2027\n\n{JOBS}",
        f"Preemption is not allowed\n\n{JOBS}",
    ],
)
def test_nor_is_one_that_is_met_warned_of(text):
    read = Read(text)
    assert read.problem and read.sheet.ignored == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Job,Days since order arrived,Time,Due\nA,15,25,29\nB,12,16,27", "is not used"),
        ("Job,M1,M2,Order\n1,4,6,M1-M2\n2,7,3,M2-M1", "lists of machines"),
        ("Job,Normal time,Crash time\n1,8,5\n2,6,4", "may be machines"),
        (f"Rule,Moore\n\n{JOBS}", "set Objective to late jobs"),
        (f"Today,25\n\n{JOBS}", "subtract"),
    ],
)
def test_what_would_change_the_answer_is_a_question(text, words):
    assert Read(text).says("error", words)


@pytest.mark.parametrize(
    ("goal", "value"),
    [
        ("Minimise the number of tardy jobs", 0),
        ("mean tardiness", 0),
        ("total penalty", 0),
        # Both are due at 5, so one of them is off by the shorter time.
        ("total earliness and tardiness", 2),
        ("Minimise the total earliness and tardiness", 2),
    ],
)
def test_goals_in_a_textbooks_words(run, goal, value):
    assert run(sheet("Job, Time, Due", [("A", 2, 5), ("B", 3, 5)], Objective=goal))["objective"] == value


def test_a_due_windows_costs_in_a_textbooks_words():
    costs = "Earliness cost,2\nTardiness cost,3\nWindow size cost,5\nWindow start cost,1"
    window = Read(f"{costs}\n\nJob,Time\nA,3\nB,4").problem
    assert (window.early_cost, window.late_cost, window.window_cost, window.delay_cost) == (2, 3, 5, 1)


def test_a_textbooks_matrix_with_its_due_dates_below():
    read = Read("Job/Machine,M1,M2,M3\n1,3,2,4\n2,1,5,2\n3,4,4,1\n4,2,6,3\n\nJob,Due\n1,10\n2,12\n3,15\n4,20")
    assert list(read.dues.values()) == [10, 12, 15, 20]


@pytest.mark.parametrize("corner", ["", "Part", "Book", "Machine/Job"])
@pytest.mark.parametrize(
    "machines", [("M1", "M2"), ("Machine A", "Machine B"), ("Printing time", "Binding time")]
)
def test_any_corner_may_stand_before_numbered_jobs(corner, machines):
    first, second = machines
    routes = Read(f"{corner},1,2,3\n{first},3,8,5\n{second},6,2,7").routes
    times = {job: [int(step) for step in re.findall(r":(\d+)", route)] for job, route in routes.items()}
    assert times == {"1": [3, 6], "2": [8, 2], "3": [5, 7]}


@pytest.mark.parametrize(
    ("title", "table", "words"),
    [
        ("P2 || Lmax", JOBS, "set Machines"),
        ("O2 || Cmax", MATRIX, "open shop"),
        ("1 | prmp | Lmax", JOBS, "no step is interrupted"),
        ("Exercise 3: 1|rj|ΣCj", MATRIX, "would minimise makespan"),
    ],
)
def test_a_title_in_three_fields_is_not_ignored_silently(title, table, words):
    assert Read(f"{title}\n\n{table}").says("error", words)


@pytest.mark.parametrize(
    "title", ["F2 || Cmax", "Plant P | Week 3 | Final", "Plan Q1 | Hall 2 | Σ 120 h", "NWT plant"]
)
def test_nor_is_one_in_three_fields_that_is_met(title):
    assert Read(f"{title}\n\n{MATRIX}").said("warning") == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Objective,total penalty\nJob,pj,dj,αj\nA,6,8,2\nB,2,6,5", "may be the Early cost"),
        ("Job,rj,pj,qj\n1,0,6,5\n2,3,2,20", "may be the Wait after"),
        ("Job,rj,pj,zj\n1,0,6,5\n2,3,2,20", "on the scale"),
        ("Job,Machine 1,Machine 2,Sequence\nA,4,3,1-2\nB,1,5,2-1", "lists of machines"),
        ("Job,Machine 1,Machine 2,Order\nA,4,3,M1-M2\nB,1,5,M2-M1", "lists of machines"),
        ("Rule,FCFS\nJob,Time,Arrival order\nA,6,3\nB,2,1\nC,8,2", "only rank"),
    ],
)
def test_a_textbooks_column_that_may_count_is_a_question(text, words):
    assert Read(text).says("error", words)


@pytest.mark.parametrize("corner", ["From/To", ""])
def test_a_matrix_below_numbered_jobs_adds_no_jobs(corner):
    jobs, matrix = "Objective,makespan\nJob,pj\n1,6\n2,2\n3,8", f"{corner},1,2,3\n1,0,4,8\n2,5,0,7\n3,11,6,0"
    untitled, titled = Read(f"{jobs}\n\n{matrix}"), Read(f"{jobs}\n\nSetups\n{matrix}")
    assert list(untitled.answering("ignore").routes) == list(titled.routes) == ["1", "2", "3"]
    assert untitled.says("error", "is not used")
    assert titled.change_over("Machine", 2, 0) == 11


@pytest.mark.parametrize(
    ("header", "costs", "value"),
    [
        # Both are due at 9. The lighter job is off by the other's time if early, and by its own if late.
        ("wj", [(5,), (4,)], 8),
        ("Earliness weight, Tardiness weight", [(5, 9), (3, 9)], 6),
    ],
)
def test_weights_count_for_earliness_too(run, header, costs, value):
    rows = [("A", 2, 9, *costs[0]), ("B", 3, 9, *costs[1])]
    ran = run(sheet(f"Job, Time, Due, {header}", rows, Objective="total weighted earliness and tardiness"))
    assert ran["objective"] == value


@pytest.mark.parametrize(("header", "cells"), [("Pipe", ("1/2", "2/1")), ("Tail", ("N7", "N9"))])
def test_columns_that_only_look_like_a_textbooks_get_none(header, cells):
    assert Read(f"Job,M1,M2,{header}\nA,4,3,{cells[0]}\nB,1,5,{cells[1]}").said("warning") == []
