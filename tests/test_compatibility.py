"""What programs and saved workbooks rely on. Add to these; never take away or regenerate."""

import dataclasses
import inspect
import re

import pytest

import xlsched
from tests.books import ROOT, Ran
from xlsched import cli

FORMAT_1 = ROOT / "tests/format-1"
OBJECTIVES = {
    "papers": [2, 51, [311, 2, 2], 48 / 7, 97],
    "machine-shop": [1],
    "burn-in-oven": [102],
    "line-feeder": [25],
    "delivery-quote": [820],
}
SOLVING = "--problem --objective --time-limit --workers --seed --previous --set --column --quiet -q --help -h"
EVERY_PROBLEM = "book sheet problem seconds status clock objective bound schedule messages"
EVERY_ROW = "job step machine start end"


def parameters(function):
    marks = {inspect.Parameter.KEYWORD_ONLY: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    return " ".join(
        marks.get(each.kind, "") + each.name for each in inspect.signature(function).parameters.values()
    )


def test_the_python_api():
    assert xlsched.__all__ == ["Message", "Result", "XlschedError", "__version__", "solve", "solve_workbook"]
    assert (
        parameters(xlsched.solve)
        == "jobs problem *calendar *routings *setups *downtime *resources *columns *workers **settings"
    )
    assert parameters(xlsched.solve_workbook) == "path output *columns *workers **settings"
    assert [
        parameters(getattr(xlsched.Result, name)) for name in ("to_frame", "to_dict", "save", "save_page")
    ] == [
        "self",
        "self",
        "self path",
        "self path",
    ]
    fields = [
        " ".join(each.name for each in dataclasses.fields(kind) if each.name[0] != "_")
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
        ("papers", 3, "orders rules", ""),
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


def test_the_json_of_a_message(run):
    (message,) = run({"Trade-off": [["Time", "Due"], ["x", 1]]})["messages"]
    assert message | {"text": ""} == {"level": "error", "sheet": "Trade-off", "cell": "A2", "text": ""}


@pytest.mark.parametrize("name", OBJECTIVES)
def test_books_and_results_of_format_1_still_open(run, tmp_path, name):
    book = FORMAT_1 / f"{name}.xlsx"
    for ran in (run(book), Ran(tmp_path, "check", book, book.with_suffix(".result.xlsx"))):
        assert (ran.status, ran.messages("warning")) == (0, [])
        assert [each["objective"] for each in ran.problems] == OBJECTIVES[name]
