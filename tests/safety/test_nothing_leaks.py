"""A result is made to be shared: what is hidden in its book, or not used, stays there."""

import io
import os
import stat
import zipfile
from datetime import datetime
from itertools import count
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter

import xlsched
from tests.books import Ran, convert, needs_libreoffice, sheet, table, texts, write
from xlsched import cli

MARK = "zq7secret"
NUMBER = 918_273
START = datetime(2027, 3, 1, 8)
PLANT = {
    "Orders": sheet(
        "Job, Product, Quantity, Due, Customer",
        [
            ("WO-1", "Shaft", 4, datetime(2027, 3, 2, 9), "Dairy"),
            ("WO-2", "Cover", 2, datetime(2027, 3, 1, 9), "Mill"),
        ],
        Start=START,
    ),
    "Routings": sheet(
        "Product, Step, Machine, Time per unit, Operator",
        [
            ("Shaft", 10, "Saw", 0.5, "Fitter"),
            ("Shaft", 20, "Lathe", 1, None),
            ("Cover", 10, "Saw", 1, "Fitter"),
        ],
    ),
    "Resources": sheet("Name, Group", [("Saw", None), ("Lathe", None), ("Fitter 1", "Fitter")]),
    "Calendar": sheet("Day, From, To", [("Mon-Fri", "8:00", "16:00")]),
}
ONE_SHEET = {"Orders": sheet("Job, Route, Due", [("A", "Saw:2 > Mill:1", 3), ("B", "Saw:1", 2)])}
ONE_ROW_EACH = {
    "Orders": sheet("Job, Product, Quantity", [("A", "Shaft", 2), ("B", "Cover", 3)]),
    "Products": sheet("Product, Route", [("Shaft", "Saw:1 > Mill:2"), ("Cover", "Saw:3")]),
}
OVEN = {"Orders": sheet("Job, Time, Size", [("A", 2, 3), ("B", 1, 4)], Capacity=5)}
MISTAKEN = {"Orders": sheet("Job, Machine, Time", [("A", "Saw", "soon"), ("B", "Saw", 1)])}
NO_TIMES = {"Orders": sheet("Job, Machine, Customer", [("A", "Saw", "Dairy"), ("B", "Saw", "Mill")])}


def bytes_in(folder, *but):
    """Of every file that was written, unpacked."""
    for path in (path for path in folder.rglob("*") if path.is_file() and path not in but):
        data = path.read_bytes()
        if zipfile.is_zipfile(io.BytesIO(data)):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                yield from ((f"{path.name}: {name}", archive.read(name)) for name in archive.namelist())
        else:
            yield path.name, data


def leaks(folder, *but):
    found = []
    for name, data in bytes_in(folder, *but):
        # The page's own scripts may have any digits.
        own = b"".join(line for line in data.splitlines() if b"Schedule" in line or b'"orders"' in line)
        has_number = str(NUMBER)[:-1].encode() in (own if name.endswith(".html") else data)
        if MARK.encode() in data.lower() or has_number:
            found.append(name)
    return found


def solve(book, *flags):
    return Ran(book.parent, book, "--html", book.with_name("page.html"), "--time-limit", 1, *flags)


def add_column(page, header, values, *, is_hidden=False, number_format=None):
    top = next(cell.row for cell in page["A"] if cell.value not in (None, "Start", "Capacity"))
    column = page.max_column + 1
    for row, value in zip(range(top, page.max_row + 1), [header, *values]):
        page.cell(row, column, value).number_format = number_format or "General"
    page.column_dimensions[get_column_letter(column)].hidden = is_hidden


SECRETS = st.sampled_from(
    [
        lambda row: f"{MARK} {row}",
        lambda row: f"{MARK}{row}",
        lambda row: NUMBER + row,
        lambda row: NUMBER + row + 0.5,
        lambda row: f"{NUMBER + row} {MARK}",
    ]
)
HEADERS = st.sampled_from(
    ["Margin", "Salary", "Phone", "Remark", "Wage", "Unit price", "Contact", "Cost per hour"]
)


@st.composite
def marked_books(draw):
    """With a mark in each kind of place that is hidden or not used."""
    sheets = draw(st.sampled_from([PLANT, ONE_SHEET, ONE_ROW_EACH, OVEN, MISTAKEN, NO_TIMES]))
    book = openpyxl.load_workbook(write(io.BytesIO(), sheets))
    numbers = count(1)

    def values():
        secret = draw(SECRETS)
        return [secret(row) for row in range(5)]

    for page in book:
        for _ in range(draw(st.integers(1, 2))):
            add_column(page, f"{draw(HEADERS)} {MARK}{next(numbers)}", values(), is_hidden=True)
        if page.title != "Orders":
            add_column(page, draw(HEADERS), values())
        if page.title == "Routings":
            page.sheet_state = draw(st.sampled_from(["visible", "hidden"]))
        page["A1"].comment = Comment(MARK, MARK)
    for state in ("hidden", "veryHidden", "visible"):
        is_hidden = state != "visible"
        page = book.create_sheet(
            f"Pay {MARK} {state}" if is_hidden else draw(st.sampled_from(["Price list", "Phones"]))
        )
        page.sheet_state = state
        page.append([f"{header} {MARK}" if is_hidden else header for header in ("Name", draw(HEADERS))])
        for row, value in enumerate(values()):
            page.append([f"{MARK}-{row}", value])
    orders = book["Orders"]
    if draw(st.booleans()):
        orders.insert_rows(1, 2)
        orders["A1"], orders["B1"] = f"Budget {MARK}", NUMBER
        orders.row_dimensions[1].hidden = True
    book.properties.description = MARK
    return book


@settings(max_examples=40)
@given(marked_books())
def test_no_mark_in_a_hidden_or_unused_place_is_in_any_output(tmp_path_factory, book):
    path = tmp_path_factory.mktemp("marked") / "book.xlsx"
    book.save(path)
    ran = solve(path)
    assert ran.output.exists() and leaks(path.parent, path) == []
    if ran.status == 0:
        Ran(path.parent, "check", path, ran.output, "-o", path.with_name("checked.xlsx"))
        assert leaks(path.parent, path) == []


def test_a_hidden_sheet_is_named_in_the_terminal_alone(tmp_path, capsys):
    book = openpyxl.load_workbook(
        write(io.BytesIO(), {**PLANT, f"Pay {MARK}": [["Name", "Salary"], ["Fitter 1", NUMBER]]})
    )
    book[f"Pay {MARK}"].sheet_state = "veryHidden"
    book.save(tmp_path / "book.xlsx")
    assert cli.run(["watch", str(tmp_path), "--once", "--set", "Web page=yes"]) == 0
    assert solve(tmp_path / "book.xlsx").status == 0
    assert leaks(tmp_path, tmp_path / "book.xlsx") == []
    assert f"Pay {MARK}" in capsys.readouterr().err


def test_only_columns_that_count_or_are_copied_have_samples(run):
    prices = sheet("Article, Price", [("Shaft", 12), ("Cover", 7)])
    staff = sheet("Name, Group, Phone", [("Saw", None, 1), ("Lathe", None, 2), ("Fitter 1", "Fitter", 4411)])
    rows = table(run({**PLANT, "Resources": staff, "Price list": prices}).workbook["Columns"])
    examples = {(row["Sheet"], row["Header"]): row["Examples"] for row in rows if row["Header"]}
    assert (examples["Orders", "Customer"], examples["Resources", "Group"]) == ("Dairy; Mill", "Fitter")
    assert examples["Resources", "Phone"] is None and ("Price list", "Price") not in examples


@pytest.mark.parametrize(
    "kind", ["xlsx", *(pytest.param(kind, marks=needs_libreoffice) for kind in ("xls", "ods"))]
)
def test_a_hidden_column_counts_if_it_shapes_the_plan_and_is_otherwise_in_no_output(tmp_path, kind):
    def edit(page):
        add_column(page, "Release", [5, 0], is_hidden=True)
        add_column(page, f"Margin {MARK}", [NUMBER, NUMBER + 1], is_hidden=True)

    (tmp_path / "out").mkdir()
    path = write(tmp_path / "book.xlsx", ONE_SHEET, edit)
    path = path if kind == "xlsx" else convert(path, kind, tmp_path / "converted")
    ran = Ran(tmp_path / "out", path, "--html", tmp_path / "out/page.html")
    assert (ran["objective"], leaks(tmp_path / "out")) == (5, [])


def test_a_hidden_column_that_looks_like_a_limit_is_told_by_its_place(tmp_path):
    def edit(page):
        add_column(page, f"Drying time {MARK}", [NUMBER, 2], is_hidden=True)

    ran = solve(write(tmp_path / "book.xlsx", ONE_SHEET, edit))
    assert any(
        "D1" in text or cell == "D1" for cell, text in [*ran.messages("warning"), *ran.messages("error")]
    )
    assert leaks(tmp_path, tmp_path / "book.xlsx") == []


@pytest.mark.parametrize(
    ("header", "value", "number_format"),
    [
        ("Price", NUMBER, None),
        ("Order total", NUMBER, '#,##0 "€"'),
        ("Netto", NUMBER, "[$$-409]#,##0.00"),
        ("Agreed (EUR)", NUMBER, None),
        ("Agreed", f"${NUMBER}", None),
        ("Hourly rate", NUMBER, None),
        ("Late cost", NUMBER, None),
    ],
)
def test_money_is_on_the_plan_but_not_on_the_page(tmp_path, header, value, number_format):
    def edit(page):
        add_column(page, header, [value, value], number_format=number_format)

    jobs = sheet("Job, Route, Due, Customer", [("A", "Saw:2", 9, "Dairy"), ("B", "Mill:1", 9, "Bakery")])
    ran = solve(write(tmp_path / "book.xlsx", jobs, edit))
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "Dairy" in page and f"{header}: " not in page
    assert table(ran.workbook["Jobs plan"])[0][header] == value
    assert header not in texts(ran.workbook["Jobs dispatch"])


def test_a_private_column_is_in_no_output_and_a_private_weight_still_counts(tmp_path):
    rows = [("A", "Saw:2", 2, 1, MARK), ("B", "Saw:2", 2, NUMBER, f"{MARK} 2")]
    columns = sheet(
        "Sheet, Header, Read as", [("Jobs", "Customer", "private"), ("Jobs", "Weight", "private")]
    )
    book = {"Jobs": sheet("Job, Route, Due, Weight, Customer", rows), "Columns": columns}
    ran = solve(write(tmp_path / "book.xlsx", book))
    assert ran["objective"] == 2 and ran.plan[1] == ("B", 1, "Saw", 0, 2)
    assert [name for name in leaks(tmp_path, tmp_path / "book.xlsx") if MARK in name or "html" in name] == []
    assert not {"Customer", "Weight"} & set(texts(ran.workbook["Jobs plan"]))
    assert all(MARK.encode() not in data for _, data in bytes_in(tmp_path, tmp_path / "book.xlsx"))
    assert [row["Read as"] for row in table(ran.workbook["Columns"])][-2:] == ["private", "private"]


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Status", [MARK, "open"]),
        ("Family", [MARK, "red"]),
        ("Weight", [NUMBER, 1]),
        ("Late cost", [NUMBER, 1]),
    ],
)
def test_a_hidden_column_of_ours_that_shapes_nothing_is_in_no_output(tmp_path, header, values):
    def edit(page):
        add_column(page, header, values, is_hidden=True)

    book = write(tmp_path / "book.xlsx", ONE_SHEET, edit)
    assert (
        solve(book, "--objective", "makespan").status == (header == "Status") and leaks(tmp_path, book) == []
    )


@pytest.mark.parametrize("word", ["private", "privat"])
def test_change_overs_do_not_give_away_a_private_column(tmp_path, word):
    sheets = {
        "Jobs": sheet("Job, Route, Customer", [("A", "Saw:2", f"{MARK}a"), ("B", "Saw:2", f"{MARK}b")]),
        "Setups": sheet("By, From, To, Time", [("Customer", f"{MARK}a", f"{MARK}b", 1)]),
        "Columns": sheet("Sheet, Header, Read as", [("Jobs", "Customer", word)]),
    }
    book = write(tmp_path / "book.xlsx", sheets)
    assert solve(book).says("error", "which is private") and leaks(tmp_path, book) == []


@pytest.mark.parametrize("header", ["Net total", "Sales", "Invoice", "COGS"])
def test_a_sum_of_money_in_plain_numbers_is_not_on_the_page(tmp_path, header):
    solve(write(tmp_path / "book.xlsx", ONE_SHEET, lambda page: add_column(page, header, [1250.5, 980.25])))
    assert f"{header}: " not in (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_numbered_copy_is_no_more_open_than_the_result_that_it_stands_in_for(tmp_path):
    book = write(tmp_path / "book.xlsx", ONE_SHEET)
    result = xlsched.solve_workbook(book)[0].output
    Path(result).chmod(0o600)
    (tmp_path / "~$book.result.xlsx").write_bytes(b"open")
    copy = Path(xlsched.solve_workbook(book)[0].output)
    assert "(2)" in copy.name and stat.S_IMODE(copy.stat().st_mode) == 0o600


def test_what_the_plan_is_made_of_cannot_be_private(run):
    ran = run({**ONE_SHEET, "Columns": sheet("Sheet, Header, Read as", [("Orders", "Due", "private")])})
    assert ran.status == 1 and ran.says("error", "private", "read as Due")


def test_of_a_previous_plan_only_the_name_is_kept(tmp_path):
    (tmp_path / MARK).mkdir(), (tmp_path / "out").mkdir()
    book = write(tmp_path / "book.xlsx", ONE_SHEET)
    old = xlsched.solve_workbook(book, tmp_path / MARK / "old.result.xlsx")[0].output
    ran = Ran(tmp_path / "out", book, "--previous", old, "--html", tmp_path / "out/page.html")
    assert (ran["changed"], leaks(tmp_path / "out")) == (0, [])
    assert "old.result.xlsx" in texts(ran.workbook["Understood"])


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_result_keeps_its_permissions_and_a_new_one_is_no_more_open_than_its_book(tmp_path):
    def modes():
        return [
            stat.S_IMODE((tmp_path / name).stat().st_mode) for name in ("out.xlsx", "page.html", "out.json")
        ]

    book = write(tmp_path / "book.xlsx", ONE_SHEET)
    book.chmod(0o440)
    solve(book)
    assert modes() == [0o640] * 3
    book.chmod(0o644)
    (tmp_path / "out.xlsx").chmod(0o600), (tmp_path / "page.html").chmod(0o666)
    solve(book)
    assert modes() == [0o600, 0o666, 0o644]
