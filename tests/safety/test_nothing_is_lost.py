"""Only what xlsched wrote is replaced, and a result that would be lost goes to the history."""

import os
import stat
import subprocess
import sys

import openpyxl
import pytest

import xlsched
from tests.books import ROOT, open_in_excel, sheet, write
from tests.replanning.conftest import at
from tests.watch.dropping import once, quick
from xlsched import cli

JOBS = sheet("Job, Route", [("A", "Saw:2 > Mill:1"), ("B", "Saw:1")])
TYPO = sheet("Job, Route", [("A", "Saw:x")])


def add_sheet(path):
    book = openpyxl.load_workbook(path)
    book.create_sheet("Mine")["A1"] = "my notes"
    book.save(path)
    return path.read_bytes()


@pytest.mark.parametrize(
    ("flag", "name"), [("-o", "other.xlsx"), ("--html", "other.html"), ("--json", "other.json")]
)
def test_a_file_of_the_users_is_never_replaced_but_an_empty_one_and_our_own_are(tmp_path, capsys, flag, name):
    book, other = write(tmp_path / "book.xlsx", JOBS), tmp_path / name
    write(other, JOBS) if flag == "-o" else other.write_text('{"mine": "<html>"}')
    before = other.read_bytes()
    assert (cli.run([str(book), flag, str(other)]), other.read_bytes()) == (2, before)
    assert name in capsys.readouterr().err and sorted(tmp_path.iterdir()) == [book, other]
    other.write_bytes(b"")
    assert [cli.run([str(book), flag, str(other)]) for _ in range(2)] == [0, 0]


def test_nor_is_it_by_check_the_api_or_a_page_beside_the_result(desk):
    desk.plan(JOBS)
    cli.run(["new", "-o", str(template := desk.folder / "filled.xlsx")])
    (page := desk.folder / "book.result.html").write_text("mine")
    before = template.read_bytes()
    assert desk.check("-o", template).status == desk.plan(JOBS, "--set", "Web page=yes").status == 2
    result = xlsched.solve({"Machine": ["Saw"], "Time": [3]})
    for save, path in ((result.save, template), (result.save_page, page)):
        with pytest.raises(xlsched.XlschedError, match="not replaced"):
            save(path)
    assert desk.plan(JOBS).status == 0
    assert (template.read_bytes(), page.read_text()) == (before, "mine")


@pytest.mark.parametrize("name", ["index.xlsx", "book.result.xlsx"])
def test_nor_in_the_drop_folder(tmp_path, name):
    quick(tmp_path / "book.xlsx")
    (tmp_path / "results").mkdir()
    before = write(tmp_path / "results" / name, JOBS).read_bytes()
    assert (once(tmp_path), (tmp_path / "results" / name).read_bytes()) == (2, before)


def test_a_result_of_an_earlier_release_is_ours(desk):
    old = (ROOT / "tests/format-1/machine-shop.result.xlsx").read_bytes()
    desk.result.write_bytes(old)
    assert (desk.plan(JOBS).status, [path.read_bytes() for path in desk.history]) == (0, [old])


def test_an_unchanged_result_is_simply_replaced(desk):
    assert [desk.plan(JOBS).status for _ in range(2)] == [0, 0] and desk.history == []


def test_an_edited_result_is_kept_and_the_terminal_says_where(desk, capsys):
    desk.plan(JOBS)
    edited = add_sheet(desk.result)
    assert desk.plan(JOBS, "-q").status == 0
    assert [path.read_bytes() for path in desk.history] == [edited]
    assert desk.history[0].name in capsys.readouterr().err


def test_so_is_an_edited_numbered_copy(desk):
    desk.plan(JOBS)
    with open_in_excel(desk.result):
        desk.plan(JOBS)
        edited = add_sheet(desk.folder / "book.result (2).xlsx")
        desk.plan(JOBS)
    assert [path.read_bytes() for path in desk.history] == [edited]


def test_so_is_one_that_is_read_only(desk):
    desk.plan(JOBS)
    before = desk.result.read_bytes()
    desk.result.chmod(stat.S_IRUSR)
    assert (desk.plan(JOBS).status, [path.read_bytes() for path in desk.history]) == (0, [before])


def test_a_typo_sends_the_last_good_plan_to_the_history(desk):
    desk.plan({"Saw": JOBS, "Other": JOBS})
    before = desk.result.read_bytes()
    assert [desk.plan({"Saw": TYPO, "Other": JOBS}).status for _ in range(2)] == [1, 1]
    assert [path.read_bytes() for path in desk.history] == [before]


def test_so_does_a_book_that_cannot_be_read_in_the_drop_folder(tmp_path):
    quick(tmp_path / "book.xlsx")
    once(tmp_path)
    before = (tmp_path / "results/book.result.xlsx").read_bytes()
    (tmp_path / "book.xlsx").write_bytes(b"%PDF")
    assert once(tmp_path) == 2
    assert [path.read_bytes() for path in tmp_path.glob("results/book.history/*")] == [before]


def test_the_history_has_the_changed_results_and_the_last_ten_others(desk):
    written = []
    for day in range(1, 15):
        desk.plan(sheet("Job, Route", [("A", "Saw:2")], Start=at(day), Previous_plan="last"))
        written.append(add_sheet(desk.result) if day == 1 else desk.result.read_bytes())
    assert {path.read_bytes() for path in desk.history} == {written[0], *written[3:13]}


def test_a_leftover_of_a_killed_run_is_cleared(desk):
    script = (
        "import os, sys; from xlsched import cli; os.fsync = lambda _: os._exit(9); cli.run(sys.argv[1:])"
    )
    assert subprocess.run([sys.executable, "-c", script, write(desk.book, JOBS)]).returncode == 9
    assert len(list(desk.folder.glob("*.tmp"))) == 1
    assert (desk.plan(JOBS).status, list(desk.folder.glob("*.tmp"))) == (0, [])


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no device that is always full")  # noqa: PTH110
def test_json_to_a_full_disk_is_an_error(desk):
    command = [sys.executable, "-m", "xlsched", write(desk.book, JOBS), "--json", "-"]
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "No space left" in done.stderr


@pytest.mark.skipif(os.name != "nt", reason="only Windows has sharing modes")
def test_a_book_is_read_while_excel_holds_it_as_under_onedrive(desk):
    import _winapi

    write(desk.book, JOBS)
    delete, share_all = 0x10000, 0x7
    rights = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE | delete
    handle = _winapi.CreateFile(str(desk.book), rights, share_all, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        with pytest.raises(PermissionError):
            desk.book.read_bytes()
        assert cli.run([str(desk.book)]) == 0
    finally:
        _winapi.CloseHandle(handle)
