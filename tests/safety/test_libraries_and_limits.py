"""Against what the libraries and the file formats document; limits, and proofs."""

import os
import re
import signal
import subprocess
import sys
import threading
import time
import zipfile
from datetime import datetime

import pytest

from benchmarks.instances import random_routes
from tests.books import ROOT, convert, needs_libreoffice, sheet, texts, write
from tests.reader.test_files import SHEET, patched
from xlsched.solvers.job_shop.search.rounds import Pace


def test_a_deprecation_warning_from_our_own_call_fails_a_test():
    code = compile("import warnings; warnings.warn('soon', DeprecationWarning)", "workbook.py", "exec")
    with pytest.raises(DeprecationWarning):
        exec(code, {"__name__": "xlsched.reader.grids.workbook"})


@pytest.mark.parametrize(
    "kind", ["xlsx", *(pytest.param(kind, marks=needs_libreoffice) for kind in ("xls", "ods"))]
)
def test_merged_cells_and_negative_times_in_every_kind_of_workbook(run, tmp_path, kind):
    def edit(page):
        page.merge_cells("B2:B3")
        page["D2"].number_format = page["D3"].number_format = "h:mm"

    path = write(
        tmp_path / "a.xlsx",
        sheet("Job, Machine, Time, Due", [("A", "Saw", 1, -2 / 24), ("B", None, 1, 0.25)]),
        edit,
    )
    assert run(path if kind == "xlsx" else convert(path, kind, tmp_path / "converted"))["objective"] == 3


@pytest.mark.parametrize(("cell", "is_refused"), [("C4", True), ("B1", True), ("D4", False)])
def test_a_book_that_was_saved_uncalculated_is_refused_where_a_formula_counts(
    run, tmp_path, cell, is_refused
):
    def as_formula(xml):
        return re.sub(rf'(<c r="{cell}"[^>]*>)'.encode(), rb"\1<f>1+1</f>", xml)

    def manual(xml):
        return re.sub(rb"<calcPr[^>]*/>", b'<calcPr calcMode="manual" calcCompleted="0"/>', xml)

    path = write(tmp_path / "a.xlsx", sheet("Job, Machine, Time, Price", [("A", "Saw", 2, 2)], Time_limit=2))
    assert run(patched(path, {SHEET: as_formula})).status == 0
    ran = run(patched(path, {"xl/workbook.xml": manual}))
    assert ran.status == is_refused and (not is_refused or ran.says("error", "F9", cell=cell))


def test_a_sheet_name_that_looks_like_an_escape_is_the_same_in_every_reference(run, tmp_path):
    path = write(tmp_path / "a.xlsx", {"OPEN": sheet("Job, Route", [("A", "Saw:1")])})
    ran = run(
        patched(path, {"xl/workbook.xml": lambda xml: xml.replace(b"OPEN", b"Open_x005F_x0020_Orders")})
    )
    with zipfile.ZipFile(ran.output) as result:
        workbook, summary = (result.read(part).decode() for part in ("xl/workbook.xml", SHEET))
    names = re.findall('<sheet name="(.*?)"', workbook)
    assert ran.status == 0 and not any(re.search("_x[0-9A-F]{4}_", name) for name in names)
    assert set(re.findall("'(Open.*?)'!", workbook + summary)) <= set(names)


def test_names_of_days_and_months_are_as_wide_in_every_language(run):
    ran = run(sheet("Job, Route, Due", [("A", "Saw:1", datetime(2027, 9, 2))], Start=datetime(2027, 9, 1)))
    formats = {cell.number_format for page in ran.workbook for row in page.iter_rows() for cell in row}
    with_names = {each for each in formats if "ddd" in each or "mmm" in each}
    assert with_names and all(each.startswith("[$-409]") for each in with_names)


def test_an_override_of_numbas_internals_still_overrides_something():
    from xlsched.solvers import calling

    for own in (calling.SharedType, calling.StepLibrary):
        for name in (name for name in vars(own) if not name.startswith("__") and name != "_abc_impl"):
            assert name == "_is_internal" or hasattr(own.__base__, name), name


def test_a_round_of_no_time_is_over():
    assert Pace(0.0, threading.Event(), counted=False).progress(0.0) == 1


def orders(count, quotes=0, scenarios=0):
    routes = [
        " > ".join(f"M{machine}:{time}" for machine, time in route) for route in random_routes(count, 5, 1)
    ]
    rows = [(job, route, "quote" if job < quotes else 40 * job) for job, route in enumerate(routes)]
    rows += [(f"Extra {each}", routes[0], 99, f"Case {each}") for each in range(scenarios)]
    return sheet("Job, Route, Due, What if", rows)


@pytest.mark.parametrize(
    ("book", "words"),
    [
        (orders(300, quotes=297), "limit is 100"),
        (orders(3, scenarios=51), "at most 50"),
        (
            [["Job", "Time", *(f"Note {each}" for each in range(1999))], ["A", 1, *"x" * 1999]],
            "2,000 columns",
        ),
    ],
    ids=["quotes", "scenarios", "columns"],
)
def test_past_a_limit_a_book_is_refused(run, book, words):
    ran = run(book)
    assert ran.status != 0 and ran.says("error", words)
    assert words.split()[-1 if "column" not in words else 0] in (ROOT / "docs/limits.md").read_text(
        encoding="utf-8"
    )


@pytest.mark.skipif(os.name == "nt", reason="it sends a signal")
@pytest.mark.parametrize("asked", [{"quotes": 6}, {"scenarios": 6}])
def test_a_signal_leaves_quotes_and_scenarios_unanswered_and_keeps_the_plan(run, monkeypatch, asked):
    from xlsched.replanning.planner import Planner

    def search(self, *arguments):
        original(self, *arguments)
        if not calls:
            signal.raise_signal(signal.SIGTERM)
        calls.append(self)

    original, calls = Planner.search, []
    monkeypatch.setattr(Planner, "search", search)
    ran = run(orders(10, **asked), "--time-limit", 1)
    assert len(calls) == 1 and len(ran.plan) == 50 and ran.says("warning", "The run was stopped")
    assert not {"quotes", "scenarios"} & set(ran.problems[0])


@pytest.mark.skipif(os.name == "nt", reason="it sends a signal")
def test_a_signal_while_a_book_is_read_ends_the_run(run, monkeypatch):
    def read(*_):
        signal.raise_signal(signal.SIGTERM)
        time.sleep(5)

    monkeypatch.setattr("xlsched.pipeline.solving.read_book", read)
    ran = run(orders(2))
    assert (ran.status, ran.output.exists()) == (1, False)


SCRIPT = """
import numpy as np
from xlsched.model.budget import Budget
from xlsched.solvers.compiled import compiled, draw
dice = np.zeros(1, dtype=np.int64)
print(compiled(draw, Budget(announce=lambda _: print("compiling")), dice, 6)(dice, 6))
"""


def test_a_damaged_file_in_the_cache_of_kernels_is_compiled_anew(tmp_path):
    def output():
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True).split()

    assert output() == ["compiling", "1"]
    (code,) = tmp_path.rglob("*.nbc")
    data = code.read_bytes()
    block = data.index(b"ELF") + 64
    code.write_bytes(data[:block] + bytes(512) + data[block + 512 :])
    assert output() == ["compiling", "1"]
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(index.read_bytes()[:40])
    assert output() == ["compiling", "1"]
    assert output() == ["1"]


def test_with_early_costs_and_closed_hours_the_proof_holds_to_the_minute(run):
    """Begun at 10:00, A ends at closing time, 16 hours early. Begun later, it is late by as much."""

    def book(pin=None):
        jobs = [("A", "Saw", 6, datetime(2027, 3, 2, 8), 1, 1, pin), ("B", "Mill", 1)]
        settings = {"Start": datetime(2027, 3, 1, 8), "Objective": "total penalty"}
        return {
            "Jobs": sheet("Job, Machine, Time, Due, Early cost, Late cost, Fixed start", jobs, **settings),
            "Resources": sheet("Name, Calendar", [("Saw", "Days")]),
            "Calendar": sheet(
                "Name, Day, From, To",
                [("Days", "Mon-Fri", "8:00", "16:00"), (None, "Mon-Sun", "0:00", "24:00")],
            ),
        }

    best = run(book())
    assert (best["status"], best["objective"]) == ("optimal", pytest.approx(1 / 60))
    assert run(book(datetime(2027, 3, 1, 10, 15)))["objective"] == 0.25
    assert not any("steps of 1 hour" in text for text in texts(best.workbook["Summary"]))
