"""What a cell shows counts, in every kind of workbook; and text in the code pages of Windows."""

import io
import re
import zipfile
from datetime import datetime

import pytest

from tests.books import convert, needs_libreoffice, sheet, table, write
from tests.reader.test_files import SHEET, patched
from xlsched.model.messages import XlschedError
from xlsched.reader.grids import limits, open_grids
from xlsched.reader.values.formats import formatted, number_format
from xlsched.reader.values.text import name_of

MINUTES = [
    '0" min"',
    'General "min"',
    r"0\ \m\i\n",
    '#,##0.0_ "min"_)',
    '0" min";-0" min"',
    '[Blue]0 "minutes";[Red]-0 "minutes";"-"',
    '[=1]0" minute";0" minutes"',
    '"min "0',
    '_-* #,##0\\ "Min."_-;\\-* #,##0\\ "Min."_-;_-* "-"_-;_-@_-',
]


def formatted_book(path):
    def edit(page):
        for row, code in enumerate(MINUTES, 4):
            page.cell(row, 1).number_format, page.cell(row, 3).number_format = "00000", code

    rows = [(number, "Saw", 90) for number in range(1, len(MINUTES) + 1)]
    return write(path, sheet("Job, Machine, Time", rows, Time_unit="hours"), edit)


@pytest.mark.parametrize(
    "kind", ["xlsx", *(pytest.param(kind, marks=needs_libreoffice) for kind in ("xls", "ods"))]
)
def test_units_and_leading_zeros(run, tmp_path, kind):
    path = formatted_book(tmp_path / "source.xlsx")
    ran = run(path if kind == "xlsx" else convert(path, kind, tmp_path / "converted"))
    assert ran.times == {f"{number:05}": 1.5 for number in range(1, len(MINUTES) + 1)}


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("00000", "00042"),
        ('"WO-"0000', "WO-0042"),
        ("000-00", "000-42"),
        ("0", "42"),
        ("#,##0", "42"),
        ("00.0", "42"),
    ],
)
def test_a_label_is_named_as_shown(code, shown):
    sections = number_format(code)
    assert name_of(formatted(42.0, sections) if sections else 42.0) == shown


def test_a_carried_label_keeps_its_zeros_and_after_may_leave_them_out(run):
    def edit(page):
        for cell in ("A2", "A3", "C2"):
            page[cell].number_format = "0000"

    ran = run(sheet("Job, Route, Drawing, After", [(7, "Saw:1", 12), (8, "Mill:1", None, "7")]), edit=edit)
    assert (ran["objective"], table(ran.workbook["Jobs plan"])[0]["Drawing"]) == (2, "0012")


def test_a_currency_or_a_size_in_the_format_is_no_time(run):
    def edit(page):
        for row in (2, 3):
            page.cell(row, 4).number_format, page.cell(row, 5).number_format = "[$€-407] 0.00", '0 "kg"'

    assert run(sheet("Job, M1, M2, Xa, Xb", [("A", 1, 2, 7, 8), ("B", 2, 2, 9, 6)]), edit=edit).times == {
        "A": 3,
        "B": 4,
    }


@pytest.mark.parametrize(("capacity", "makespan"), [(100, 6), (1, 6), (50, None)])
def test_sizes_in_per_cent(run, capacity, makespan):
    def edit(page):
        for row in (4, 5, 6):
            page.cell(row, 2).number_format = "0%"

    assert (
        run(sheet("Time, Size", [(3, 0.6), (2, 0.5), (4, 0.4)], Capacity=capacity), edit=edit)["objective"]
        == makespan
    )


def test_day_zero_is_no_date(run):
    def edit(page):
        page["C5"].number_format = "yyyy-mm-dd"

    rows = [("A", "Saw:2", datetime(2027, 3, 1, 9)), ("B", "Saw:3", 0)]
    assert run(sheet("Job, Route, Due", rows, Start=datetime(2027, 3, 1, 8)), edit=edit)["objective"] == 1


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1254", "Şaft;Freze|Gövde;Taşlama"),
        ("cp1253", "Γρανάζι;Saw|Καπάκι;Mill"),
        ("cp949", "브래킷;선반|덮개;연삭"),
        ("gb18030", "齿轮;Saw|法兰;Mill"),
        ("cp950", "齒輪;車床|軸承;銑床"),
        ("cp932", "歯車;旋盤|シャフト;フライス"),
        ("cp1251", "ВАЛ;ТОКАРНЫЙ|Крышка;Фреза"),
        ("cp1250", "Hřídel;Soustruh|Kryt čerpadla;Fréza"),
        ("cp1252", "Pièce à côté;Scie|Boîtier;Tour"),
        ("cp1255", "גלגל שיניים;מחרטה|ציר;מסור"),
        ("cp874", "เฟือง;เครื่องกลึง|เพลา;เลื่อย"),
        ("cp850", "Flansch groß;Säge|Gehäuse;Fräse"),
    ],
)
def test_a_few_names_tell_the_code_page(encoding, names):
    rows = [[*row.split(";"), "3"] for row in names.split("|")]
    data = "\r\n".join(map(";".join, [["Job", "Machine", "Time"], *rows])).encode(encoding)
    assert open_grids(data, "jobs.csv").grids[0].rows[1:] == rows


@pytest.mark.parametrize(
    "data",
    [
        b"Job,Route\nA,Saw:2\n\0\0\0\0",
        b"Job,Route\nA\0\0\0\0\0\0\0\0\0\0\0\0,Saw:2\n",
        b"```csv\nJob,Route\nA,Saw:2\n```\n",
        b"| Job | Route |\n|---|---|\n| A | Saw:2 |\n",
        b"Job,Route\n,-\nA,Saw:2\n",
    ],
)
def test_padding_and_rules_in_a_text_file(run, data):
    ran = run(data)
    assert (ran.times, ran.messages("warning")) == ({"A": 2}, [])


def test_rows_of_bare_commas_are_not_filled_but_one_job_too_many_is_refused(run, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 3)
    monkeypatch.setattr(limits, "ROWS_AROUND", 5)
    jobs = b"Week 9\nJob,Route\n1,Saw:1\n2,Saw:1\n3,Saw:1\n"
    assert run(jobs + b",\n" * 50)["objective"] == 3
    assert run(jobs + b"4,Saw:1\n").says("error", "more than 3 filled rows")


def test_a_stray_cell_far_below_is_read_without_the_emptiness_between(run):
    ran = run(sheet("Job, Route", [("A", "Saw:2")]), edit=lambda page: page.cell(1_048_576, 26, "x"))
    assert ran.times == {"A": 2}
    assert ran.says("warning", "Z1048576")


def test_parts_are_found_by_their_relationships(run, tmp_path):
    moves = {
        b"workbook.xml": b"book2.xml",
        b"styles.xml": b"looks.xml",
        b"worksheets/sheet1.xml": b"s/One.xml",
    }
    with (
        zipfile.ZipFile(formatted_book(tmp_path / "a.xlsx")) as old,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new,
    ):
        for name in old.namelist():
            parts = [name.encode(), old.read(name)]
            for before, after in moves.items():
                parts = [part.replace(before, after) for part in parts]
            new.writestr(parts[0].decode(), parts[1])
    assert set(run(tmp_path / "b.xlsx").times.values()) == {1.5}


def test_formats_are_found_whatever_the_quotes_of_attributes(run, tmp_path):
    changes = {SHEET: lambda xml: xml.replace(b'"', b"'")}
    assert set(run(patched(formatted_book(tmp_path / "a.xlsx"), changes)).times.values()) == {1.5}


@pytest.mark.parametrize(
    ("kind", "part"),
    [("xlsx", "xl/worksheets/sheet1.xml"), pytest.param("ods", "content.xml", marks=needs_libreoffice)],
)
def test_a_part_that_declares_entities_is_refused(tmp_path, kind, part):
    path = write(tmp_path / "book.xlsx", {"Jobs": [["Job", "Time", "Due"], ["A", "=1+1", 3]]})
    path = path if kind == "xlsx" else convert(path, kind, tmp_path / "converted")
    changed = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if name == part:
                data = re.sub(rb"<(?=\w)", b'<!DOCTYPE a [<!ENTITY b "c">]><', data, count=1)
            new.writestr(name, data)
    with pytest.raises(XlschedError, match=r"damaged \(EntitiesForbidden"):
        open_grids(changed.getvalue(), path.name)
