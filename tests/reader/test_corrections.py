"""The Columns sheet: in a result, copied into the book, and as the folder's file."""

import openpyxl
import pytest

import xlsched
from tests.books import Ran, table, write
from tests.reader.reading import Read, rows_of
from xlsched.schema import COLUMNS

EXPORT = "Tilaus,Kone,Kesto,Aika,Drying (h)\nT1,M1,120,9,1\nT1,M2,60,9,0\nT2,M2,30,4,0"
HEADINGS = "Sheet,Header,Read as,Examples\n"
MAPPING = HEADINGS + "Export,,Jobs\nExport,Kesto,Time (min)\nExport,Aika,Due (h)\nExport,Drying (h),ignore"
ROUTES = {"T1": "M1:120 M2:60", "T2": "M2:30"}


def test_a_result_with_errors_only_lists_every_header_with_a_drop_down(run):
    ran = run({"Export": rows_of(EXPORT), "Notes": rows_of("Who,Phone\nStores,4411\nGate,4412")})
    page = ran.workbook["Columns"]
    rows = [tuple(row.values()) for row in table(page)]
    assert (ran.status, ran.workbook.active.title) == (1, "Columns")
    assert rows[0][:5] == ("Export", None, None, None, "3 rows, from A1") and "set it to Jobs" in rows[0][5]
    assert [row[1:5] for row in rows[2:4]] == [
        ("Kone", "Machine", None, "M1; M2"),
        ("Kesto", None, None, "120; 60; 30"),
    ]
    assert ("Notes", "Phone", None, None, None, None) in rows
    rules = page.data_validations.dataValidation
    lists = {
        ref: [cell.value for cell in page[rule.formula1.replace("$", "")][0]]
        for rule in rules
        for ref in ("C2", "C4")
        if ref in rule
    }
    assert {"Routings", "turned", "all products"} <= set(lists["C2"])
    assert {*COLUMNS, "ignore", "only", "Weight (1 is highest)"} <= set(lists["C4"])


def test_the_books_own_sheet_corrects_it_and_ends_the_warning():
    read = Read({"Export": EXPORT, "Columns (2)": MAPPING + "\nExport,Tilaus,Job\nExport,Kone,Machine"})
    assert (read.routes, read.dues, read.said("warning"), read.sheet.ignored) == (
        ROUTES,
        {"T1": 540, "T2": 240},
        [],
        ["Drying (h)"],
    )
    assert read.says("note", "Not used", "Drying (h)")


def test_a_result_that_is_corrected_and_saved_in_the_folder_serves_next_weeks_export(run, tmp_path):
    result = run({"Export": rows_of(EXPORT)}).workbook
    result["Columns"]["C5"], result["Columns"]["C6"] = "Time (min)", "ignore"
    result.save(tmp_path / "xlsched-columns.xlsx")
    ran = run(b"Kone,Tilaus,Kesto,Aika\nM1,T7,90,1\nM2,T7,30,1")
    assert (ran["objective"], ran.times) == (120, {"T7": 120})
    assert ran.says("note", "xlsched-columns.xlsx")
    # The check reads the book as the run did, whatever becomes of the file.
    (tmp_path / "xlsched-columns.xlsx").unlink()
    assert Ran(tmp_path, "check", tmp_path / "jobs.csv", ran.output)["objective"] == 120


def test_flags_beat_the_books_sheet_which_beats_the_folders(run, tmp_path):
    jobs = rows_of("Job,Machine,X1,X2,X3\nA,Saw,1,2,3")
    write(tmp_path / "xlsched-columns.xlsx", {"Columns": rows_of(HEADINGS + "Old name,X1,Time")})
    own = {"Jobs": jobs, "Columns": rows_of(HEADINGS + "Jobs,X2,Time")}
    assert [run(jobs)["objective"], run(own)["objective"], run(own, "--column", "Time=X3")["objective"]] == [
        1,
        2,
        3,
    ]
    assert xlsched.solve_workbook(write(tmp_path / "api.xlsx", jobs))[0].objective == 1


def test_the_folders_file_leaves_other_books_alone_and_is_no_book(run, tmp_path):
    path = write(tmp_path / "xlsched-columns.xlsx", {"Columns": rows_of(MAPPING.replace("Export", "Jobs"))})
    ran = run(rows_of("Job,Machine,Time,Aika\nA,Saw,2,7"))
    assert (ran["objective"], ran.messages("warning")) == (2, [])
    assert run(path).says("error", "no book")
    path.write_bytes(path.read_bytes()[:500])
    assert run(rows_of("Job,Machine,Time\nA,Saw,2")).says("error", "xlsched-columns.xlsx cannot be read")


@pytest.mark.parametrize(
    ("book", "columns", "routes"),
    [
        ({"A": "5,7\n3,8", "B": "1,9,4\n2,8,8"}, "B,,Jobs", {"1": "M1:1 M2:9 M3:4", "2": "M1:2 M2:8 M3:8"}),
        ({"A": "Job,Route\nX,Saw:1", "B": "Job,Route\nY,Saw:2"}, "A,,ignore", {"Y": "Saw:2"}),
        ({"A": "Job,Cut,Grade\nX,1,2"}, "A,Grade,Time\nA,Cut,Time", {"X": "Cut:1 Grade:2"}),
        ({"A": "Job,Qty,Machine,Time\nX,200,Saw,3"}, "A,Time,Time per unit (min/100)", {"X": "Saw:6"}),
        (
            {"A": "7,1,9,2\n8,2,6,1"},
            "A,column A,Time\nA,column B,Machine\nA,column C,Time\nA,column D,Machine",
            {"1": "1:7 2:9", "2": "2:8 1:6"},
        ),
        (
            {"A": "Tilaus,Osa,Kpl\nT1,5,10", "B": "Nimike,Kone,Kesto\n5,Saw,2\n5,Mill,1"},
            "A,,Jobs\nA,Tilaus,Job\nA,Osa,Product\nA,Kpl,Quantity\n"
            "B,,Routings\nB,Nimike,Product\nB,Kone,Machine\nB,Kesto,Time per unit",
            {"T1": "Saw:20 Mill:10"},
        ),
    ],
)
def test_corrections_of_roles_layouts_and_units(book, columns, routes):
    assert Read(book | {"Columns": HEADINGS + columns}).routes == routes


@pytest.mark.parametrize(
    ("row", "level", "words"),
    [
        ("Jobs,Time,Tiem", "error", "Did you mean Time?"),
        ("Jobs,,Time sheet", "error", "no role of a sheet"),
        ("Jobs,Time,Time (fortnights)", "error", "fortnights"),
        ("Jobs,Duraton,Due", "error", 'no header "Duraton"'),
        ("Jbos,Kesto,Due", "error", "Jbos"),
    ],
)
def test_a_mistake_on_the_sheet_names_its_cell(row, level, words):
    read = Read({"Jobs": "Job,Machine,Time\nA,Saw,1", "Columns": HEADINGS + row})
    assert read.says(level, "Columns!C2", words)
    assert (read.sheet.problem is None) == (level == "error")


def test_headers_and_examples_stay_text(run):
    page = run(b"Job,Route,=1+1\nA,Saw:1,=cmd|x").workbook["Columns"]
    assert [(cell.value, cell.data_type) for cell in (page["B5"], page["E5"])] == [
        ("=1+1", "s"),
        ("=cmd|x", "s"),
    ]


def test_a_result_that_names_jobs_without_their_zeros_or_by_row_still_checks(run, tmp_path):
    for names, old in ((["00042", "00107"], ["42", "107"]), (["Gate", "Rail"], ["1", "2"])):
        ran = run([["Ticket", "Machine", "Time"], [names[0], "Saw", 1], [names[1], "Saw", 2]])
        result = openpyxl.load_workbook(ran.output)
        for cell in result["Jobs plan"]["A"][1:]:
            cell.value = old[names.index(cell.value)]
        result.save(ran.output)
        assert Ran(tmp_path, "check", tmp_path / "book.xlsx", ran.output)["objective"] == 3


@pytest.mark.parametrize(("pattern", "days"), [("dd/mm/yyyy", 34), ("mm/dd/yyyy", 4)])
def test_the_order_of_day_and_month_can_be_given(pattern, days):
    jobs = "Start,2027-03-01\nJob,Route,Due\nA,Saw:1,03/04/2027"
    assert Read(jobs).says("error", "Columns")
    assert Read({"Jobs": jobs, "Columns": f"{HEADINGS}Jobs,Due,Due ({pattern})"}).dues == {"A": 24 * days}
