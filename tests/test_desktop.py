"""What concerns Windows, as far as any system can test it. `tests/windows` has the rest."""

import io
import platform
import sys
import sysconfig
import tomllib
from pathlib import Path

import psutil
import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from tests.books import ROOT, sheet, write
from xlsched import cli, solvers
from xlsched.cli import desktop, shell

JOBS = sheet("Job, Route", [("A", "Saw:1")])


@pytest.fixture
def launch(monkeypatch, capsys):
    """The exit status, and whether it waited for Enter."""

    def launch(launcher, *dropped):
        monkeypatch.setattr(sys, "argv", ["launcher", *map(str, dropped)])
        monkeypatch.setattr(sys, "stdin", io.StringIO("\n"))
        monkeypatch.setattr(desktop, "prepare", lambda: None)
        monkeypatch.setattr(desktop, "leave", sys.exit)
        with pytest.raises(SystemExit) as stop:
            launcher()
        return stop.value.code, "Press Enter" in capsys.readouterr().out

    return launch


def test_plan_asks_for_a_book_and_opens_its_result(launch, tmp_path, monkeypatch):
    opened, choices = [], [[], [write(tmp_path / "a.xlsx", JOBS)]]
    monkeypatch.setattr(shell, "chosen_books", choices.pop)
    monkeypatch.setattr(shell, "open_file", lambda path: opened.append(path.name))
    assert (launch(desktop.plan), launch(desktop.plan), opened) == ((0, False), (0, False), ["a.result.xlsx"])


def test_the_window_stays_for_whatever_must_be_read(launch, tmp_path, monkeypatch):
    def refuse(path):
        raise OSError(22, "No application is associated with the file")

    monkeypatch.setattr(shell, "open_file", refuse)
    book = write(tmp_path / "a.xlsx", JOBS)
    assert launch(desktop.plan, book) == (1, True)
    assert launch(desktop.watch, book) == (2, True)
    assert launch(desktop.watch, tmp_path / "missing") == (2, True)


def test_the_dialogs_answer_for_one_book_and_for_several():
    assert shell.paths_in("orders/a b.xlsx\0\0\0") == [Path("orders/a b.xlsx")]
    assert shell.paths_in("orders\0a.xlsx\0b.csv\0\0old") == [Path("orders/a.xlsx"), Path("orders/b.csv")]


def test_a_parent_that_cannot_be_asked_is_not_explorer(monkeypatch):
    def refuse(_):
        raise OSError(87, "The parameter is incorrect")

    monkeypatch.setattr(platform, "system", lambda: "Windows")
    monkeypatch.setattr(sys, "stdin", type("Terminal", (), {"isatty": lambda _: True})())
    monkeypatch.setattr(psutil.Process, "parents", refuse)
    assert cli._was_dropped_on() is False


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (ImportError("DLL load failed while importing cp_model_helper"), "Visual C++ Redistributable"),
        (
            FileNotFoundError("Could not find module 'ortools.dll' (or one of its dependencies)"),
            "MSVCP140.dll",
        ),
        (OSError("Could not find/load shared object file 'llvmlite.dll'"), "MSVCP140.dll"),
        (ModuleNotFoundError("No module named 'ortools'", name="ortools"), "x64 build of Python"),
    ],
)
def test_a_missing_library_is_named_and_not_blamed_on_xlsched(run, monkeypatch, error, words):
    def fail(*_):
        raise error

    monkeypatch.setattr(solvers, "solve", fail)
    monkeypatch.setattr(sysconfig, "get_platform", lambda: "win-arm64")
    ((_, text),) = run(JOBS).messages("error")
    assert (words in text, "fault in xlsched" in text) == (True, False)


def test_pip_is_told_where_the_solvers_have_no_build():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert list(SpecifierSet(project["requires-python"]).filter(["3.10", "3.11", "3.14.2", "3.15"])) == [
        "3.11",
        "3.14.2",
    ]
    (ortools,) = (each for each in map(Requirement, project["dependencies"]) if each.name == "ortools")
    systems = (("win32", "ARM64"), ("win32", "AMD64"), ("darwin", "arm64"))
    assert [
        ortools.marker.evaluate({"sys_platform": name, "platform_machine": chip}) for name, chip in systems
    ] == [False, True, True]
