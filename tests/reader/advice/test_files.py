"""Advice about a file that cannot be read, and about what Python or the command line hands over."""

import io
import zipfile
from datetime import UTC, date, datetime, timedelta, timezone

import pytest

from tests.books import write
from tests.reader.advice.following import SHOP, Book, facts, shop
from tests.reader.reading import rows_of
from xlsched.model.messages import XlschedError
from xlsched.model.outcome import Options
from xlsched.reader import read_book, read_corrections, read_grids
from xlsched.reader.grids import limits
from xlsched.reader.objects import grid_of, zone_of
from xlsched.reader.options import checked
from xlsched.reader.values.grid import Grid

PLAIN = {"work": "A Saw:2, B Saw:3"}
CSV = SHOP.encode()
JOBS = {"Job": ["A", "B"], "Machine": "Saw", "Time": [2, 3]}


class Opened(Book):
    def __init__(self, data, name):
        self.book = read_book(data, name, Options())


class Given(Book):
    def __init__(self, table, **options):
        grid, messages = grid_of("Jobs", table)
        _, of_zone = zone_of(cell for row in grid.rows for cell in row)
        self.book = read_grids([grid], "Jobs", checked(Options(**options)))
        self.book.messages += [*messages, *of_zone]


def workbook(text=SHOP, edit=None, **others):
    sheets = {name: rows_of(each) for name, each in {"Jobs": text, **others}.items()}
    return write(io.BytesIO(), sheets, edit).getvalue()


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def complaints(read, *arguments, **options):
    try:
        return " ".join(read(*arguments, **options).said())
    except XlschedError as error:
        return str(error)


def outcome(book):
    assert book.said("error", "warning") == []
    return facts(book)


def stray(page):
    page["XFD9000"] = "x"


def hide_wide(page):
    page.parent["Wide"].sheet_state = "hidden"


def hide_last(page):
    page.row_dimensions[4].hidden = True


BOOK = workbook()
WIDE = (
    ",".join(f"Zx{each}" for each in range(limits.MOST_COLUMNS + 1)) + "\n" + "1," * limits.MOST_COLUMNS + "1"
)
FILES = {
    "is empty. Copy or save it again": ("a.csv", b"", CSV),
    "web page (HTML or XML), not a workbook. Open it in Excel": ("a.xlsx", b"<html><table>", BOOK),
    "Use the workbook that it was made from": ("a.xlsx", b"%PDF-1.7", BOOK),
    "Enter the jobs in a template": ("a.xlsx", b"Dear all", BOOK),
    "Put the files of the book side by side": (
        "a.zip",
        zipped({"a.csv": CSV, "old/b.csv": CSV}),
        zipped({"a.csv": CSV}),
    ),
    "Use the workbook itself": ("a.xlsx", zipped({"a.png": b""}), BOOK),
    "Save a copy without the password": ("a.ods", zipped({"encrypted-package": b""}), BOOK),
    "its end is missing": ("a.xlsx", BOOK[:-200], BOOK),
    "Close it, or remove it": ("a.csv", CSV.replace(b"A,", b'"A,') + b"\n", CSV.replace(b"A,", b'"A",')),
    "Save it as .xlsx or CSV": ("a.csv", bytes(range(32)) * 9, CSV),
    "a part is missing": ("a.csv", CSV.replace(b"B,", b"\0" * 300 + b"B,"), CSV),
    "Save it again as CSV UTF-8": ("a.csv", SHOP.encode("utf-16")[:-1], SHOP.encode("utf-8-sig")),
    "Delete the stray cells": ("a.xlsx", workbook(edit=stray), BOOK),
    "hide the sheet": ("a.xlsx", workbook(Wide=WIDE), workbook(edit=hide_wide, Wide=WIDE)),
    "To leave a job out, delete its row": ("a.xlsx", workbook(SHOP + "\nC,Saw,1", hide_last), BOOK),
}


@pytest.mark.parametrize("words", FILES)
def test_a_file_that_is_mended_as_advised_is_read(words):
    name, wrong, mended = FILES[words]
    assert words in complaints(Opened, wrong, name)
    assert outcome(Opened(mended, name)) == PLAIN


@pytest.mark.parametrize(
    ("words", "wrong", "mended", "work"),
    [
        (
            "save it as CSV UTF-8",
            "Job,Machine,Time\nA,Säge,2".encode("cp1252"),
            "Job,Machine,Time\nA,Säge,2",
            "A Säge:2",
        ),
        ("Put quotation marks around", CSV + b",5", SHOP[:-1] + '"3,5"', "A Saw:2, B Saw:3.5"),
        ("save the file with semicolons", CSV + b",5", SHOP.replace(",", ";") + ",5", "A Saw:2, B Saw:3.5"),
        (
            "If it separates thousands, leave it out",
            b"Job;Machine;Time;Cost\nA;Saw;1.500;2.5",
            "Job;Machine;Time;Cost\nA;Saw;1500;2.5",
            "A Saw:1500",
        ),
    ],
)
def test_so_is_a_text(words, wrong, mended, work):
    assert words in complaints(Opened, wrong, "a.csv")
    assert outcome(Opened(mended.encode(), "a.csv")) == {"work": work}


@pytest.mark.parametrize(("limit", "most"), [("LARGEST_FILE", 200), ("MOST_CELLS", 20)])
@pytest.mark.parametrize("name", ["a.csv", "a.zip"])
def test_a_part_of_a_book_that_is_too_large_is_read(monkeypatch, limit, most, name):
    packed = (lambda data: zipped({"a.csv": data})) if name == "a.zip" else bytes
    monkeypatch.setattr(limits, limit, most)
    assert "plan them in parts" in complaints(Opened, packed(CSV + b"\nC,Saw,1" * 50), name)
    assert outcome(Opened(packed(CSV), name)) == PLAIN


def test_a_book_with_too_many_scenarios_is_read_with_fewer():
    def book(count):
        return shop("What if", "") + "".join(f"\nB,Saw,4,Try {each}" for each in range(count))

    assert "Compare at most 50" in complaints(Book, book(51))
    assert len(outcome(Book(book(50)))["scenarios"]) == 50


def test_a_columns_sheet_serves_as_the_folders_file():
    with pytest.raises(XlschedError, match="Save the Columns sheet of a result under that name"):
        read_corrections(BOOK)
    rows = read_corrections(workbook("Sheet,Header,Read as\nJobs,Zx,Release"))
    assert outcome(Book(shop("Zx", 5, 0), corrections=rows)) == PLAIN | {"release": [5, 0]}


def test_a_workbook_that_was_not_calculated():
    def book(*stale):
        return read_grids([Grid("Jobs", rows_of(SHOP), stale_cells=set(stale))], "a.xlsx", Options())

    assert "press F9" in str(book((2, 2)).sheets[0].messages[0])
    assert book().sheets[0].problem.times == [2, 3]


MONDAY = {"Start": datetime(2027, 3, 1, 8)}
WINTER, SUMMER = (timezone(timedelta(hours=hours), "Shop") for hours in (1, 2))


def at(hour, zone=None, day=1):
    return datetime(2027, 3, day, hour, tzinfo=zone)


@pytest.mark.parametrize(
    ("words", "wrong", "mended", "right"),
    [
        ("fill it up with None", {"Due": [5]}, {"Due": [5, None]}, {"dues": [5]}),
        ("give a list", {"Machine": "XY"}, {"Machine": ["X", "Y"]}, {"work": "A X:2, B Y:3"}),
        (
            "give text such as",
            {"Hard deadline": at(0, day=2)},
            {"Hard deadline": "2027-03-02 00:00"},
            {"deadline": [16, 16]},
        ),
        (
            "give a date",
            {"Hard deadline": at(0, day=2)},
            {"Hard deadline": date(2027, 3, 2)},
            {"deadline": [40, 40]},
        ),
        (
            "convert the others",
            {"Due": [at(13, UTC), at(15)]},
            {"Due": [at(13, UTC), at(14, UTC)]},
            {"dues": [5, 6]},
        ),
        (
            "convert all dates to UTC",
            {"Due": [at(14, WINTER), at(16, SUMMER)]},
            {"Due": [at(13, UTC), at(14, UTC)]},
            {"dues": [5, 6]},
        ),
        (
            "Convert them all",
            {"Due": [at(12, UTC), at(14, WINTER)]},
            {"Due": [at(13, WINTER), at(14, WINTER)]},
            {"dues": [5, 6]},
        ),
    ],
)
def test_a_table_from_python(words, wrong, mended, right):
    assert words in complaints(Given, JOBS | wrong, settings=MONDAY)
    assert outcome(Given(JOBS | mended, settings=MONDAY)) == PLAIN | right


@pytest.mark.parametrize("table", [JOBS, [{"Job": "A", "Route": "Saw:2"}, {"Job": "B", "Route": "Saw:3"}]])
def test_what_is_no_table(table):
    assert "a list of dicts or a dict of lists" in complaints(Given, 5)
    assert outcome(Given(table)) == PLAIN


@pytest.mark.parametrize(
    ("words", "option", "wrong", "mended", "right"),
    [
        ("Give 1 or more", "workers", 0, 1, {}),
        ("Did you mean Rule?", "settings", {"Rul": "SPT"}, {"Rule": "SPT"}, {"rule": "SPT"}),
        ("Choose from", "settings", {"Zx": "SPT"}, {"Rule": "SPT"}, {"rule": "SPT"}),
        ("Give one value", "settings", {"Rule": ["SPT", "LPT"]}, {"Rule": "SPT"}, {"rule": "SPT"}),
        ("Give a number", "settings", {"Seed": abs}, {"Seed": 3}, {}),
        (
            "There is no column",
            "columns",
            {"Zy": "Customer"},
            {"Job": "Customer"},
            {"work": "X Saw:2, Y Saw:3"},
        ),
    ],
)
def test_an_option(words, option, wrong, mended, right):
    jobs = JOBS | {"Customer": ["X", "Y"]}
    assert words in complaints(Given, jobs, **{option: wrong})
    assert outcome(Given(jobs, **{option: mended})) == PLAIN | right
