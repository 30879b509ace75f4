"""Files are written whole or not at all, and never over an input, on any system."""

import errno
import os
import time
from pathlib import Path

import pytest

from tests.books import open_in_excel, sheet, write
from xlsched import cli
from xlsched.storage import disk, names


@pytest.fixture
def book(tmp_path):
    return write(tmp_path / "book.xlsx", sheet("Job, Time, Due", [("A", 3, 9)], Problem="just in time"))


def test_a_result_that_is_open_is_kept_and_the_new_one_gets_another_name(book, capsys):
    result = book.with_name("book.result.xlsx")
    cli.run([str(book)])
    before = result.read_bytes()
    with open_in_excel(result):
        assert cli.run([str(book)]) == 0
    assert (result.read_bytes(), book.with_name("book.result (2).xlsx").exists()) == (before, True)
    assert "saved as book.result (2).xlsx" in capsys.readouterr().err


def test_a_lock_file_from_long_ago_is_no_sign_of_an_open_result(book):
    result, lock = book.with_name("book.result.xlsx"), book.with_name("~$book.result.xlsx")
    result.touch()
    lock.touch()
    os.utime(lock, (time.time() - 2 * disk.OLDEST_LOCK,) * 2)
    assert (cli.run([str(book)]), result.read_bytes()[:2]) == (0, b"PK")


def test_a_full_disk_leaves_the_old_result_whole(book, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    cli.run([str(book)])
    before = {path: path.read_bytes() for path in book.parent.iterdir()}
    monkeypatch.setattr(os, "fsync", full)
    assert cli.run([str(book), "--previous", "last"]) == 2
    assert {path: path.read_bytes() for path in book.parent.iterdir()} == before


def test_the_old_plan_stays_in_place_until_the_new_result_is_whole(tmp_path, monkeypatch):
    old, spare = tmp_path / "a.result.xlsx", tmp_path / "a.result (2).xlsx"
    old.write_bytes(b"old")
    with monkeypatch.context() as patch, pytest.raises(OSError):
        patch.setattr(os, "fsync", lambda _: os.close(-1))
        disk.write_whole(old, b"new", old_to=spare)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [(old.name, b"old")]
    disk.write_whole(old, b"new", old_to=spare)
    assert (old.read_bytes(), spare.read_bytes()) == (b"new", b"old")


def test_on_a_drive_without_file_ids_only_the_book_itself_is_refused(book, monkeypatch):
    def without_id(path, **options):
        mode, _, *rest = status = stat(path, **options)
        return os.stat_result(
            (mode, 0, *rest), {"st_mtime_ns": status.st_mtime_ns, "st_mtime": status.st_mtime}
        )

    stat = Path.stat
    monkeypatch.setattr(Path, "stat", without_id)
    assert [cli.run([str(book)]) for _ in range(2)] == [0, 0]
    assert cli.run([str(book), "-o", str(book.parent / ".." / book.parent.name / book.name)]) == 2


@pytest.mark.parametrize("suffix", [".XLSX", ".Xlsx"])
def test_a_suffix_in_capitals_changes_the_results_name_only_beside_a_twin(tmp_path, suffix):
    (tmp_path / f"twin{suffix}").touch()
    assert names.result_name(tmp_path / f"twin{suffix}") == "twin.result.xlsx"
    (tmp_path / "twin.xlsx").touch()
    books = list(tmp_path.iterdir())
    assert len(set(map(names.result_name, books))) == len(books)


def test_names_in_any_script_and_with_signs_that_a_shell_knows(tmp_path):
    (tmp_path / "R & D سفارش").mkdir()
    book = write(tmp_path / "R & D سفارش" / "齿轮 100% (a).xlsx", sheet("Job, Route", [("A", "Saw:1")]))
    assert cli.run([str(book), "--set", "Web page=yes"]) == 0
    assert sorted(path.name[11:] for path in book.parent.iterdir()) == [
        ".result.html",
        ".result.xlsx",
        ".xlsx",
    ]
