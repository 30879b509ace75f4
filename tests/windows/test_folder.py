"""The portable folder, unpacked at XLSCHED_FOLDER, through its launchers. `.ci/windows` runs these."""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import openpyxl
import pytest

from tests.books import sheet, texts, write
from tests.processes import NEW_GROUP, interrupt, until

FOLDER = Path(os.environ["XLSCHED_FOLDER"])
SITE = FOLDER / "program/Lib/site-packages"
FOREIGN = {"PYTHONHOME": "C:\\nowhere", "PYTHONPATH": "C:\\nowhere"}
"""As another program's Python may leave them."""


@contextmanager
def started(launcher, *arguments):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    command = [FOLDER / launcher, *arguments]
    process = subprocess.Popen(
        command, **pipes, env=os.environ | FOREIGN, text=True, errors="replace", **NEW_GROUP
    )
    try:
        yield process
    finally:
        process.kill()


@pytest.fixture
def desk(tmp_path):
    (tmp_path / "A&B سفارش").mkdir()
    return tmp_path / "A&B سفارش"


@pytest.fixture
def opened(tmp_path):
    """Stands in for Excel, and lists the books that it is to open."""
    import winreg

    log, script = tmp_path / "opened.txt", tmp_path / "excel.py"
    script.write_text(f"import sys; print(sys.argv[1], file=open({str(log)!r}, 'a', encoding='utf-8'))")
    keys = {
        ".xlsx": "xlsched.test",
        "xlsched.test\\shell\\open\\command": f'"{FOLDER / "program/python.exe"}" "{script}" "%1"',
    }
    for key, value in keys.items():
        winreg.SetValue(winreg.HKEY_CLASSES_ROOT, key, winreg.REG_SZ, value)
    yield lambda: [Path(line).name for line in log.read_text("utf-8").splitlines()] if log.exists() else []
    for key in keys:
        winreg.DeleteKey(winreg.HKEY_CLASSES_ROOT, key)


def test_what_a_user_finds_in_it():
    shown = {
        "Plan.exe",
        "Watch folder.exe",
        "xlsched.exe",
        "Read me.html",
        "Templates",
        "Samples",
        "Licences",
        "program",
    }
    assert {path.name for path in FOLDER.iterdir()} == shown
    assert {"python", "ortools", "vc14_runtime", "xlsched"} <= {
        path.name for path in (FOLDER / "Licences").iterdir()
    }
    assert (FOLDER / "program/msvcp140.dll").exists()
    # Explorer unpacks no path of more than 260 characters, and the user's own folder needs its share.
    assert (
        max(len(str(path.relative_to(FOLDER))) for path in FOLDER.rglob("*") if path.suffix != ".pyc") < 130
    )


def test_the_samples_are_dropped_on_plan_and_their_results_open(desk, opened):
    books = [Path(shutil.copy(sample, desk)) for sample in sorted((FOLDER / "Samples").iterdir())]
    with started("Plan.exe", *books) as process:
        said = process.communicate(timeout=900)[0]
    assert (process.returncode, "Press Enter" in said, "Traceback" in said) == (0, False, False), said
    until(lambda: len(opened()) == len(books))
    assert sorted(opened()) == sorted(f"{book.stem}.result.xlsx" for book in books)
    assert "Proven optimal" in texts(openpyxl.load_workbook(desk / "papers.result.xlsx")["Summary"])


def test_an_error_stays_on_screen_until_it_is_read(desk, opened):
    with started("Plan.exe", write(desk / "a&b.xlsx", sheet("Job, Route", [("A", "Saw:x")]))) as process:
        assert any("B2" in line for line in process.stdout)
        assert any("Press Enter" in line for line in process.stdout)
        time.sleep(1)
        assert process.poll() is None
        process.communicate("\n", timeout=60)
    assert (process.returncode, opened()) == (1, [])


def test_a_folder_is_dropped_on_watch_folder(desk):
    with started("Watch folder.exe", desk) as process:
        write(desk / "کتاب.xlsx", sheet("Job, Route", [("A", "Saw:2")], Web_page="yes"))
        until(lambda: (desk / "results/کتاب.result.xlsx").exists())
        interrupt(process)
        process.communicate("\n", timeout=60)
    assert "Bokeh" in (desk / "results/کتاب.result.html").read_text(encoding="utf-8")


def test_every_module_imports_although_its_libraries_are_pruned():
    ours = [
        ".".join(path.relative_to(SITE).with_suffix("").parts) for path in SITE.glob("xlsched/**/[a-z]*.py")
    ]
    late = [
        "ortools.math_opt.python.mathopt",
        "ortools.linear_solver.pywraplp",
        "ortools.graph.python.max_flow",
    ]
    script = "".join(f"import {name}\n" for name in (*ours, *late, "networkx", "xlrd"))
    subprocess.run([FOLDER / "program/python.exe", "-"], input=script, text=True, check=True)
    with started("xlsched.exe", "--version") as process:
        assert process.communicate(timeout=60)[0].startswith("xlsched ")
