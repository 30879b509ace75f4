"""Advice about a result that is handed back. One tiny book is solved, once, to have a result."""

import openpyxl
import pytest

import xlsched
from tests.books import write
from tests.reader.reading import rows_of
from xlsched.model.messages import XlschedError

JOBS = "Order,as listed\n\nJob,Machine,Time,Operator\nA,Saw,2,Ann\nB,Mill,3,Ann"


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    book = write(tmp_path_factory.mktemp("solved") / "a.xlsx", rows_of(JOBS))
    return book, xlsched.solve_workbook(book)[0].output


def edited(result, path, cells):
    """Each cell is given by its header and its row."""
    book = openpyxl.load_workbook(result)
    page = book["Jobs plan"]
    places = {cell.value: cell.column for cell in page[1]}
    for (header, row), value in cells.items():
        page.cell(row, places[header]).value = value
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("words", "wrong", "mended", "jobs", "makespan"),
    [
        ("Restore its header row", {("Job", 1): None}, {}, JOBS, 5),
        ("Restore it.", {("Operator", 1): None}, {}, JOBS, 5),
        ("Correct it, or add it to the book", {("Job", 3): "C"}, {}, JOBS, 5),
        (
            "Correct it, or add it to the book",
            {("Job", 3): "C"},
            {("Job", 3): "C"},
            JOBS.replace("B,", "C,"),
            5,
        ),
        ("Choose Saw or Mill", {("Machine", 3): "Jig"}, {("Machine", 3): "Mill"}, JOBS, 5),
        ("Name those that the step asks for", {("Operator", 3): "Bo"}, {("Operator", 3): "Ann"}, JOBS, 5),
        ("change its Start", {("End", 3): 9}, {("End", 3): 9, ("Start", 3): 6}, JOBS, 9),
        ("Change it in the book", {("Time", 3): 4}, {("Time", 3): 4}, JOBS.replace("3", "4"), 6),
    ],
)
def test_an_edited_plan(solved, tmp_path, words, wrong, mended, jobs, makespan):
    book, result = solved
    (first,) = xlsched.check_workbook(book, edited(result, tmp_path / "wrong.xlsx", wrong))
    assert any(words in str(each) for each in first.messages), first.messages
    book = write(tmp_path / "a.xlsx", rows_of(jobs))
    (second,) = xlsched.check_workbook(book, edited(result, tmp_path / "mended.xlsx", mended))
    assert (second.status, second.objective) == ("feasible", makespan)
    assert not any(words in str(each) for each in second.messages)


def test_a_result_in_the_place_of_its_book(solved):
    book, result = solved
    with pytest.raises(XlschedError, match="xlsched check BOOK RESULT"):
        xlsched.solve_workbook(result)
    with pytest.raises(XlschedError, match="Name the book first"):
        xlsched.check_workbook(result, book)
    assert xlsched.check_workbook(book, result)[0].objective == 5


def test_several_answers_of_time_in_one_result_all_count(tmp_path):
    book = write(tmp_path / "a.xlsx", rows_of("Order,as listed\n\nJob,Zx,Zy\nA,5,7\nB,3,8"))
    (asked,) = xlsched.solve_workbook(book)
    result = openpyxl.load_workbook(asked.output)
    result["Columns"]["C2"] = result["Columns"]["C3"] = "Time"
    result.save(asked.output)
    assert (asked.status, xlsched.solve_workbook(book)[0].objective) == ("error", 20)
