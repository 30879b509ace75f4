"""The drop folder, with real processes."""

import errno
import os
import random
import threading
import time
from contextlib import ExitStack

import openpyxl
import psutil
import pytest

from tests.books import open_in_excel, sheet, table, texts, write
from tests.processes import interrupt, until
from tests.watch.dropping import logged, makespan, once, quick, slow, solving
from xlsched import XlschedError, __version__
from xlsched.model.outcome import Options
from xlsched.watch import guard, watch_folder, watcher
from xlsched.watch.worker import Job


def test_once_gives_every_input_a_result_and_never_repeats_itself(folder, monkeypatch):
    monkeypatch.setattr(watcher, "PATIENCE_ONCE", 0.5)
    good = quick(folder / "good.xlsx", 7).read_bytes()
    (folder / "cut.xlsx").write_bytes(good[:800])
    (folder / "jobs.csv").write_text("Job,Time,Due\nA,x,1\n")
    for name in ("~$good.xlsx", ".~lock.good.xlsx#", ".hidden.xlsx", "old.result.xlsx", "notes.txt"):
        (folder / name).write_bytes(good)
    assert once(folder) == 2
    assert sorted(path.name for path in folder.glob("results/*.xlsx")) == [
        "cut.result.xlsx",
        "good.result.xlsx",
        "index.xlsx",
        "jobs.csv.result.xlsx",
    ]
    assert any(
        "incomplete" in text
        for text in texts(openpyxl.load_workbook(folder / "results/cut.result.xlsx")["Summary"])
    )
    index = openpyxl.load_workbook(folder / "results/index.xlsx").active
    assert [(row["Book"], row["Status"], row["Objective"]) for row in table(index)] == [
        ("cut.xlsx", "error", None),
        ("good.xlsx", "optimal", 7),
        ("jobs.csv", "error", None),
    ]
    assert index["I3"].hyperlink.target == "good.result.xlsx"
    (folder / "good.xlsx").write_bytes(good)
    assert (once(folder), logged(folder, "good.xlsx:")) == (2, 1)
    assert (once(folder, "--seed", "5"), logged(folder, "good.xlsx:")) == (2, 2)
    (folder / "results/good.result.xlsx").unlink()
    assert (once(folder, "--seed", "5"), makespan(folder, "good"), (folder / "good.xlsx").read_bytes()) == (
        2,
        7,
        good,
    )


def test_a_book_that_was_locked_for_long_is_solved_once_it_is_free(folder, monkeypatch):
    def locked(path):
        raise XlschedError("It is locked.")

    load, stop = watcher.load, threading.Event()
    monkeypatch.setattr(watcher, "PATIENCE", 0.5)
    monkeypatch.setattr(watcher, "load", locked)
    # As on Windows, where a folder's listing can lag behind its files.
    monkeypatch.setattr(watcher.inbox, "scan", lambda _: {"book.xlsx": (1, 1, 1)})
    quick(folder / "book.xlsx", 4)
    thread = threading.Thread(
        target=watch_folder, args=(folder, Options(), None, False, stop, lambda *_: None)
    )
    thread.start()
    try:
        until(lambda: logged(folder, "locked"))
        monkeypatch.setattr(watcher, "load", load)
        until(lambda: makespan(folder, "book") == 4)
    finally:
        stop.set()
        thread.join()


def test_a_paused_copy_a_change_a_vanishing_folder_a_second_watcher_and_ctrl_c(folder, tmp_path, start):
    first, data = start("watch", folder), quick(tmp_path / "source.xlsx", 3).read_bytes()
    (folder / "copy.xlsx").write_bytes(data[:2000])
    quick(folder / "other.xlsx", 1)
    until(lambda: makespan(folder, "other"))
    second = start("watch", folder)
    until(lambda: logged(folder, "Another watcher"))
    assert not (folder / "results/copy.result.xlsx").exists()
    (folder / "copy.xlsx").write_bytes(data)
    assert (once(folder), makespan(folder, "copy")) == (0, 3)
    # Windows moves no folder in which a file is open, as the lock is.
    if os.name == "nt":
        quick(folder / "other.xlsx", 2)
    else:
        folder.rename(tmp_path / "away")
        time.sleep(1.5)
        quick(tmp_path / "away/other.xlsx", 2)
        (tmp_path / "away").rename(folder)
    until(lambda: makespan(folder, "other") == 2)
    interrupt(first, second)
    assert (first.wait(30), second.wait(30), logged(folder, "copy.xlsx:")) == (0, 0, 1)


def test_a_slow_old_run_neither_holds_up_others_nor_overwrites_a_newer_result(folder, start):
    slow(folder / "book.xlsx", 600)
    process = start("watch", folder, "--workers", 2)
    (old,) = until(lambda: solving(process))
    quick(folder / "other.xlsx")
    until(lambda: makespan(folder, "other"))
    quick(folder / "book.xlsx", 5)
    until(lambda: makespan(folder, "book") and not old.is_running())
    assert (makespan(folder, "book"), logged(folder, "book.xlsx:")) == (5, 1)


@pytest.mark.slow
def test_kills_at_random_moments_lose_nothing(folder, start):
    dice, children = random.Random(1), []
    for number in range(1, 61):
        quick(folder / f"{number}.xlsx", number)
    for _ in range(4):
        process, done = start("watch", folder), logged(folder, "optimal")
        until(lambda done=done: logged(folder, "optimal") > min(done, 50))
        time.sleep(dice.random() / 10)
        children += solving(process)
        process.kill()
        process.wait()
        assert all(makespan(folder, number) in (False, number) for number in range(1, 61))
    assert once(folder) == 0
    assert [makespan(folder, number) for number in range(1, 61)] == list(range(1, 61))
    assert not list(folder.glob("results/.xlsched-*"))
    until(
        lambda: not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children)
    )


@pytest.mark.parametrize(("kills", "status"), [(1, 0), (2, 1)])
def test_a_killed_worker_gets_one_more_try(folder, start, kills, status):
    slow(folder / "book.xlsx", 2)
    process, killed = start("watch", folder, "--once"), set()
    for _ in range(kills):
        (child,) = until(lambda: set(solving(process)) - killed)
        child.kill()
        killed.add(child)
    assert (process.wait(60), logged(folder, "crashed")) == (status, status)


@pytest.mark.parametrize(
    ("allowance", "words"),
    [(guard.Allowance(memory=10**7), "memory"), (guard.Allowance(grace=-600.5), "did not end")],
)
def test_a_book_that_eats_memory_or_hangs_is_ended_and_reported(tmp_path, allowance, words):
    job = Job("book.xlsx", slow(tmp_path / "book.xlsx", 500).read_bytes(), Options())
    assert words in guard.guarded(__version__, job, allowance, "token").lines[0].trouble


@pytest.mark.parametrize("trouble", ["full disk", "open in Excel"])
def test_a_result_that_cannot_be_written_is_tried_again(folder, monkeypatch, trouble):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    quick(folder / "book.xlsx", 1)
    stop, said, excel = threading.Event(), [], ExitStack()
    thread = threading.Thread(
        target=watch_folder, args=(folder, Options(), None, False, stop, lambda text, _: said.append(text))
    )
    thread.start()
    try:
        until(lambda: makespan(folder, "book"))
        if trouble == "full disk":
            monkeypatch.setattr(os, "fsync", full)
        else:
            excel.enter_context(open_in_excel(folder / "results/book.result.xlsx"))
        quick(folder / "book.xlsx", 2)
        until(lambda: "tried again" in said[-1])
        assert makespan(folder, "book") == 1
        monkeypatch.undo()
        excel.close()
        until(lambda: makespan(folder, "book") == 2)
    finally:
        stop.set()
        thread.join()


def test_the_log_and_the_index_show_warnings(folder):
    (folder / "a.csv").write_text("Job,Time,Due\nA,1,2027-03-01\n")
    assert once(folder) == 0
    assert logged(folder, "1 warning: a!C1: The sheet has dates but no Start") == 1


def test_the_folders_corrections_are_no_book_and_a_change_solves_the_books_again(folder, start):
    def correct(header):
        write(folder / "xlsched-columns.xlsx", sheet("Sheet, Header, Read as", [("Jobs", header, "Time")]))

    write(folder / "a.xlsx", sheet("Job, Machine, X1, X2", [("A", "Saw", 3, 5)]))
    correct("X1")
    assert (once(folder), once(folder), makespan(folder, "a"), logged(folder, "a.xlsx:")) == (0, 0, 3, 1)
    start("watch", folder)
    until(lambda: logged(folder, "Watching"))
    correct("X2")
    until(lambda: makespan(folder, "a") == 5)
    assert not list(folder.glob("results/xlsched-columns*"))


def test_a_lock_file_that_a_crash_has_left_holds_no_result_up_for_ever(folder, monkeypatch):
    monkeypatch.setattr(watcher, "PATIENCE_ONCE", 0.2)
    quick(folder / "book.xlsx", 1)
    once(folder)
    for name in ("book.result", "index"):
        (folder / f"results/~${name}.xlsx").touch()
    quick(folder / "book.xlsx", 2)
    assert (once(folder), makespan(folder, "book")) == (0, 2)
    # Windows itself knows that the file is not open.
    assert (folder / "results/book.history").exists() == (os.name != "nt")
    assert table(openpyxl.load_workbook(folder / "results/index.xlsx").active)[0]["Objective"] == 2


def test_twins_that_differ_in_case_get_a_result_each(folder):
    quick(folder / "twin.XLSX", 1)
    assert (once(folder), makespan(folder, "twin")) == (0, 1)
    quick(folder / "twin.xlsx", 2)
    has_twins = len(list(folder.glob("twin.*"))) == 2
    assert (once(folder), makespan(folder, "twin"), makespan(folder, "twin.XLSX")) == (0, 2, has_twins and 1)


def test_control_characters_do_not_reach_the_log(folder):
    (folder / "a.csv").write_text("Job,Time,Due\nA,x\x1b[2J\x07y,1\n")
    assert once(folder) == 1
    assert (logged(folder, "x [2J y"), logged(folder, "\x1b"), logged(folder, "\x07")) == (1, 0, 0)
