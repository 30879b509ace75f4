"""Formats, and the ways in which files go wrong."""

import re
import struct
import zipfile
from datetime import datetime, time, timedelta

import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.books import convert, needs_libreoffice, sheet, table, write
from xlsched.reader.grids import limits

JOBS = sheet("Job, Time, Due", [("A", 3, 9), ("B", 2.5, 4)])
TIMES = {"A": 3, "B": 2.5}
SHEET = "xl/worksheets/sheet1.xml"


def patched(path, changes):
    """With each part passed through its function; every part, for the key None."""
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in parts.items():
            new.writestr(name, changes.get(name, changes.get(None, bytes))(content))
    return path


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_text_files(run, separator, encoding):
    rows = [["Job", "Time", "Due"], ["Müller", "3", "9"], ["B", '"2,5"' if separator == "," else "2,5", "4"]]
    assert run("\r\n".join(map(separator.join, rows)).encode(encoding)).times == {"Müller": 3, "B": 2.5}


@pytest.mark.parametrize(
    ("text", "encoding", "job"),
    [
        ("Zadanie;Czas obróbki;Termin zakończenia\nŁożysko;3;9", "cp1250", "Łożysko"),
        ("工件,加工时间,交货期\n齿轮,3,9", "gb18030", "齿轮"),
        ("المهمة,الوقت,الموعد\nترس,3,9", "cp1256", "ترس"),
    ],
)
def test_legacy_code_pages_are_told_by_their_headers(run, text, encoding, job):
    ran = run(text.encode(encoding))
    assert ran.times == {job: 3}
    assert ran.says("warning", "not UTF-8")


def test_a_declared_separator_and_excels_guard_for_leading_zeros(run):
    assert run(b'sep=;\nJob;Time;Due\n="007";1.5;9\n').times == {"007": 1.5}


@needs_libreoffice
@pytest.mark.parametrize("kind", ["xls", "ods", "xlsm"])
def test_other_workbook_formats_keep_values_errors_merges_and_hidden_rows(run, tmp_path, kind):
    def edit(page):
        page.merge_cells("A4:A5")
        page.row_dimensions[5].hidden = True

    rows = [("A", "Saw", time(1, 30), None), (None, "Mill", timedelta(hours=26), datetime(2027, 1, 5, 8))]
    good = sheet("Job, Machine, Time, Due", rows, Start=datetime(2027, 1, 4, 8))
    source = write(
        tmp_path / "source.xlsx", {"Good": good, "Bad": sheet("Job, Time, Due", [("A", 1, "=NA()")])}, edit
    )
    ran = run(convert(source, kind, tmp_path / "converted"))
    assert [each["objective"] for each in ran.problems] == [3.5, None]
    assert ran.says("note", "1 hidden")
    assert ran.says("error", "#N/A", cell="C2")


def binary_workbook(path, rows):
    """The least that makes an .xlsb. None is the error #N/A."""

    def record(kind, content=b""):
        return (
            bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(content)]) + content
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    cells = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, 2)) + record(145)
    for number, row in enumerate(rows):
        cells += record(0, struct.pack("<I", number) + bytes(13))
        for column, value in enumerate(row):
            kind, content = (
                (3, b"*")
                if value is None
                else (6, text(value))
                if isinstance(value, str)
                else (5, struct.pack("<d", value))
            )
            cells += record(kind, struct.pack("<II", column, 0) + content)
    links = '<Relationships><Relationship Id="r1" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    with zipfile.ZipFile(path, "w") as file:
        file.writestr("_rels/.rels", links.format(kinds + "officeDocument", "xl/workbook.bin"))
        file.writestr(
            "xl/workbook.bin", record(156, bytes(8) + text("r1") + text("Jobs")) + record(144) + record(132)
        )
        file.writestr(
            "xl/_rels/workbook.bin.rels", links.format(kinds + "worksheet", "worksheets/sheet1.bin")
        )
        file.writestr("xl/worksheets/sheet1.bin", record(129) + cells + record(146) + record(130))
    return path


def test_binary_workbooks(run, tmp_path):
    assert run(binary_workbook(tmp_path / "a.xlsb", JOBS)).times == TIMES
    assert run(binary_workbook(tmp_path / "a.xlsb", [*JOBS, ["C", 1, None]])).says("error", "#N/A", cell="C4")


def test_a_formula_that_was_never_calculated(run, tmp_path):
    assert run(sheet("Job, Time, Due", [("A", 1, "=B2*2")])).says(
        "error", "save the workbook in Excel", cell="C2"
    )
    with xlsxwriter.Workbook(tmp_path / "blind.xlsx") as book:
        page = book.add_worksheet()
        for number, row in enumerate(sheet("Job, Time, Due", [("A", "=1+1", 5)])):
            page.write_row(number, 0, row)
    assert run(tmp_path / "blind.xlsx").says("error", "never calculated", cell="B2")


def test_an_error_value_is_never_a_default(run):
    assert run(sheet("Job, Time, Due", [("A", 1, "#N/A")])).says("error", "#N/A", cell="C2")


def strict(content):
    return content.replace(
        b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"
    ).replace(
        b"schemas.openxmlformats.org/officeDocument/2006/relationships",
        b"purl.oclc.org/ooxml/officeDocument/relationships",
    )


def formatted_to_the_end(content):
    empty = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (row, row) for row in range(4, 1_048_577))
    return content.replace(b"</sheetData>", empty + b"</sheetData>")


@pytest.mark.parametrize(
    "changes",
    [
        {SHEET: lambda content: re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1"', content)},
        {None: strict},
        {
            "xl/styles.xml": lambda content: content.replace(
                b"<fills", b"<fills><fill/></fills><fills"
            ).replace(b'xfId="0"', b'xfId="x"')
        },
        {SHEET: formatted_to_the_end},
        {SHEET: lambda content: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", content).replace(b"xmlns=", b"xmlns:x=")},
    ],
    ids=["wrong dimension", "strict", "damaged styles", "formatted to the last row", "prefixed tags"],
)
def test_odd_workbooks_give_all_their_rows(run, tmp_path, changes):
    assert run(patched(write(tmp_path / "odd.xlsx", JOBS), changes)).times == TIMES


def test_addresses_are_true_away_from_a1(run):
    assert run([[], [], [None, None, "Time", "Due"], [None, None, "x", 1]]).says("error", '"x"', cell="C4")


@pytest.mark.parametrize("is_mac", [False, True])
def test_durations_in_time_formats(run, is_mac):
    def edit(page):
        page.parent.epoch = CALENDAR_MAC_1904 if is_mac else page.parent.epoch
        for cell, look in zip(page["B"][1:], ["h:mm", "[h]:mm", "h:mm", "h:mm"]):
            cell.number_format = look

    rows = zip("ABCD", [20 / 1440, 1.25, 1.25, 2], [1] * 4)
    assert run(sheet("Job, Time, Due", rows), "--set", "Time unit=min", edit=edit).times == {
        "A": 20,
        "B": 1800,
        "C": 1800,
        "D": 2880,
    }


def test_east_asian_date_formats(run, tmp_path):
    def edit(page):
        page["C4"].number_format = "mm-dd-yy"

    path = write(tmp_path / "a.xlsx", sheet("Job, Time, Due", [("A", 1, 45717)], Start="2025-03-01"), edit)
    ran = run(
        patched(path, {"xl/styles.xml": lambda content: content.replace(b'numFmtId="14"', b'numFmtId="31"')})
    )
    assert table(ran.workbook["Jobs plan"])[0]["Due"] == datetime(2025, 3, 2)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[:900], "incomplete"),
        (lambda data: b"", "empty"),
        (lambda data: b"<html><table><tr><td>Job</td></tr></table></html>", "web page"),
        (lambda data: b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (lambda data: b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (lambda data: data.replace(b"xl/workbook.xml", b"word/docume.xml"), "another kind of document"),
        (lambda data: data[:1500] + bytes(900) + data[2400:], "damaged"),
        (lambda data: bytes(range(256)), "neither"),
    ],
)
def test_a_broken_file_gets_a_message_that_names_its_cause(run, tmp_path, damage, cause):
    path = write(tmp_path / "broken.xlsx", JOBS)
    path.write_bytes(damage(path.read_bytes()))
    ran = run(path)
    assert ran.status == 2
    assert ran.says("error", cause)


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("LARGEST_FILE", "The file has"),
        ("LARGEST_UNPACKED", "unpacks to"),
        ("MOST_ROWS", "filled rows"),
        ("MOST_CELLS", "filled cells"),
    ],
)
def test_limits_are_refused_by_name(run, monkeypatch, limit, words):
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    monkeypatch.setattr(limits, limit, 1)
    assert run(JOBS).says("error", words)


def test_a_stray_cell_in_the_far_corner_is_named_not_loaded(run):
    assert run(JOBS, edit=lambda page: page.cell(1_048_576, 16_384, "x")).says("error", "XFD1048576")


def test_too_many_operations(run):
    assert run(
        b"Job,Route\n" + b"".join(b"%d,%s\n" % (job, b">".join([b"M:1"] * 1000)) for job in range(501))
    ).says("error", "500,000")


@pytest.mark.parametrize("tags", [rb"c", rb"c|row"])
def test_an_error_is_found_in_a_file_without_addresses(run, tmp_path, tags):
    path = write(
        tmp_path / "bare.xlsx", sheet("Job, Route, Due", [("A", "Saw:1", 4), ("B", "Saw:1", "#N/A")])
    )
    bare = {"xl/worksheets/sheet1.xml": lambda xml: re.sub(rb'<(%s) r="\w+"' % tags, rb"<\1", xml)}
    assert run(patched(path, bare)).says("error", "#N/A", cell="C3")


def test_relationships_may_have_attributes_and_elements_of_a_programs_own(run, tmp_path):
    def with_extras(listing):
        listing = listing.replace(b"<Relationship ", b'<Relationship Origin="export" ')
        return listing.replace(b"</Relationships>", b"<Remark/></Relationships>")

    path = write(tmp_path / "odd.xlsx", sheet("Job, Time, Due", [("A", 3, 9), ("B", 2, "#N/A")]))
    patched(path, dict.fromkeys(("_rels/.rels", "xl/_rels/workbook.xml.rels"), with_extras))
    # Only the sheet's own XML shows an error, so the links to it were followed.
    assert run(path).says("error", "#N/A", cell="C3")


def test_escapes_are_undone_with_and_without_a_stray_far_cell(run):
    rows = sheet("Job, Time, Due", [("A_x0023_1", 3, 9), ("B", 2.5, 4)])
    assert run(rows).times == {"A#1": 3, "B": 2.5}
    assert run(rows, edit=lambda page: page.cell(1_048_576, 26, "x")).times == {"A#1": 3, "B": 2.5}
