import json
import os
import subprocess
import sys

import pytest

from benchmarks.taillard import taillard
from tests.books import ROOT, sheet, write
from tests.processes import NEW_GROUP, interrupt
from xlsched import __version__, cli

JOBS = sheet("Job, Time, Due", [("齿轮", 3, 9), ("B", 2, 4)])
COMMAND = [sys.executable, "-m", "xlsched"]


@pytest.fixture
def book(tmp_path):
    return write(tmp_path / "book.xlsx", JOBS)


def test_results_are_written_beside_their_books_which_stay_as_they_are(book, tmp_path, capsys):
    (tmp_path / "jobs.csv").write_text("Job,Time,Due\nA,1,1\n")
    before = book.read_bytes()
    assert cli.run([str(book), str(tmp_path / "*.csv")]) == 0
    assert {path.name for path in tmp_path.iterdir()} == {
        "book.xlsx",
        "book.result.xlsx",
        "jobs.csv",
        "jobs.csv.result.xlsx",
    }
    assert book.read_bytes() == before
    assert "Complete front" in capsys.readouterr().out


def test_json_alone_on_standard_output_whatever_the_encoding(book):
    done = subprocess.run(
        [*COMMAND, book, "--json", "-"],
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "cp437"},
        cwd=ROOT,
    )
    assert done.returncode == 0
    assert {row["job"] for row in json.loads(done.stdout)["problems"][0]["schedule"]} == {"齿轮", "B"}


def test_flags_beat_the_sheet(run):
    assert (
        run(
            sheet("Job, Time, Due", [("A", 1, 5)], Problem="trade-off"),
            "--problem",
            "job-shop",
            "--objective",
            "MAX_LATENESS",
        )["objective"]
        == -4
    )


@pytest.mark.parametrize(
    "flags",
    [
        ["--set", "Capacty=1"],
        ["--set", "Capacity"],
        ["--set", "Order=worst"],
        ["--problem", "flow"],
        ["--time-limit", "-1"],
        ["--workers", "0"],
        ["--column", "Colour=x"],
        ["--unknown"],
        ["-o", "{book}"],
        ["--json", "{book}"],
        ["-o", "{book}/nowhere/out.xlsx"],
        ["{book}", "-o", "both.xlsx"],
    ],
)
def test_wrong_usage_is_status_2_and_writes_nothing(book, flags, capsys):
    before = book.read_bytes()
    assert cli.run([str(book), *(flag.format(book=book) for flag in flags)]) == 2
    assert (list(book.parent.iterdir()), book.read_bytes()) == ([book], before)
    assert "error" in capsys.readouterr().err.lower()


def test_an_unreadable_book_does_not_stop_the_next(book):
    assert cli.run([str(book.with_name("missing.xlsx")), str(book)]) == 2
    assert book.with_name("book.result.xlsx").exists()
    assert cli.run([str(book.with_name("book.result.xlsx"))]) == 2


def test_nothing_to_solve_is_status_1(run):
    ran = run([["Just a note"]])
    assert (ran.status, ran.workbook.sheetnames) == (1, ["Summary", "Messages"])


def test_progress_shows_and_ctrl_c_writes_the_best_plans_so_far(tmp_path):
    routes = [[" > ".join(f"M{machine}:{time}" for machine, time in route)] for route in taillard(41)[0]]
    book = write(
        tmp_path / "hard.xlsx",
        {"Hard": sheet("Route", routes, Time_limit=600, Problem="job shop"), "Next": JOBS},
    )
    with subprocess.Popen(
        [*COMMAND, book, "--json", tmp_path / "out.json"],
        stderr=subprocess.PIPE,
        text=True,
        cwd=ROOT,
        **NEW_GROUP,
    ) as process:
        assert any("best so far" in line for line in process.stderr)
        interrupt(process)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 0
    assert [
        len(each["schedule"]) for each in json.loads((tmp_path / "out.json").read_text())["problems"]
    ] == [600, 2]


@pytest.mark.parametrize(
    ("arguments", "shown", "unwanted"),
    [
        (["--help"], "xlsched watch", {"numpy", "xlsxwriter", "xlsched.reader"}),
        (["--version"], __version__, {"numpy"}),
        (["samples/papers.xlsx", "-o", "{folder}/out.xlsx"], "Proven optimal", {"numba"}),
    ],
)
def test_help_imports_next_to_nothing_and_small_sheets_never_wait_for_compiling(
    tmp_path, arguments, shown, unwanted
):
    arguments = [argument.format(folder=tmp_path) for argument in arguments]
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "xlsched", *arguments],
        capture_output=True,
        text=True,
        cwd=ROOT,
    )
    assert (done.returncode, shown in done.stdout) == (0, True)
    assert not unwanted & {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_a_books_own_result_among_the_books_is_passed_over(tmp_path):
    book = write(tmp_path / "a.xlsx", sheet("Job, Route", [("A", "Saw:1")]))
    assert cli.run([str(book)]) == cli.run([str(each) for each in tmp_path.glob("*.xlsx")]) == 0
    assert sorted(each.name for each in tmp_path.iterdir()) == ["a.result.xlsx", "a.xlsx"]


def test_the_workbook_and_the_json_need_a_file_each(tmp_path):
    book, out = write(tmp_path / "a.xlsx", sheet("Job, Route", [("A", "Saw:1")])), str(tmp_path / "out")
    assert cli.run([str(book), "-o", out, "--json", out]) == 2


def test_a_library_that_prints_cannot_corrupt_the_json(tmp_path):
    noisy = (
        "import os; from xlsched import cli, solvers; solve = solvers.solve; "
        "solvers.solve = lambda *each: (os.write(1, b'HiGHS says hello'), solve(*each))[1]; cli.main()"
    )
    book = write(tmp_path / "a.xlsx", sheet("Job, Route", [("A", "Saw:2")]))
    printed = subprocess.run(
        [sys.executable, "-c", noisy, book, "--json", "-"], capture_output=True, check=True
    )
    assert json.loads(printed.stdout)["problems"][0]["objective"] == 2
