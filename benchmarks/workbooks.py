"""Whole runs of the command line: large books, refusals, starting up, and the drop folder."""

import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import psutil
import xlsxwriter

from benchmarks.harness import table

Rows = Iterator[list[object]]
XLSCHED = [sys.executable, "-m", "xlsched"]
PANDAS = """
import sys, pandas
jobs = pandas.read_excel(sys.argv[1], header=1)
plan = jobs.assign(**{name: jobs["Time"] for name in ("Start", "End", "Idle", "Early", "Late")})
plan.to_excel(sys.argv[2], index=False)
"""


def measured(*command: object, sample: Callable[[int], None] = lambda memory: None) -> tuple[float, int]:
    """Seconds, and the peak memory in MB of the process with its children."""
    began, peak = time.perf_counter(), 0
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            memory = sum(each.memory_info().rss for each in (process, *process.children())) >> 20
            peak = max(peak, memory)
            sample(memory)
        time.sleep(0.03)
    return time.perf_counter() - began, peak


def book(path: Path, count: int, seed: int = 1) -> Path:
    dice = random.Random(seed)
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["Problem", "just in time"])
        sheet.write_row(1, 0, ["Job", "Time", "Due", "Customer"])
        for job in range(count):
            sheet.write_row(
                job + 2, 0, [f"J{job}", dice.randint(1, 100), dice.randint(0, 55 * count), f"C{job % 97}"]
            )
    return path


def large_books(data: Path) -> None:
    def rows(folder: Path) -> Rows:
        for count in (5_000, 50_000, 500_000):
            path = book(folder / "book.xlsx", count)
            ours, theirs = (
                measured(*XLSCHED, path),
                measured(sys.executable, "-c", PANDAS, path, folder / "out.xlsx"),
            )
            yield [f"{count:,}", *ours, *theirs, ours[0] / theirs[0]]

    with tempfile.TemporaryDirectory() as folder:
        table(
            "A whole run against pandas",
            ["Rows", "xlsched, s", "MB", "pandas, s", "MB", "Ratio"],
            rows(Path(folder)),
        )


def refusals(data: Path) -> None:
    def swollen(source: Path, row: bytes, count: int) -> Path:
        with (
            zipfile.ZipFile(source) as old,
            zipfile.ZipFile(source.with_stem("large"), "w", zipfile.ZIP_DEFLATED) as new,
        ):
            for name in old.namelist():
                new.writestr(name, old.read(name).replace(b"</sheetData>", row * count + b"</sheetData>"))
        return source.with_stem("large")

    def rows(folder: Path) -> Rows:
        small, cell, text = book(folder / "book.xlsx", 1), b"<c><v>1</v></c>", folder / "large.csv"
        yield ["600,000 rows", *measured(*XLSCHED, swollen(small, b"<row>" + cell * 10 + b"</row>", 600_000))]
        yield [
            "12 million cells",
            *measured(*XLSCHED, swollen(small, b"<row>" + cell * 100 + b"</row>", 120_000)),
        ]
        yield ["500 MB unpacked", *measured(*XLSCHED, swollen(small, b" ", 500 * 2**20))]
        text.write_bytes(
            b"Job,Route\n" + b"".join(b"%d,%s\n" % (job, b">".join([b"M:1"] * 20)) for job in range(30_000))
        )
        yield ["600,000 operations", *measured(*XLSCHED, text)]
        text.write_bytes(
            b"Job,Machine,Time\n" + b"".join(b"J%d,M%d,7\n" % (job, job % 9) for job in range(500_001))
        )
        yield ["500,001 rows of CSV", *measured(*XLSCHED, text)]
        text.write_bytes(b"1,2\n" * 30 * 2**20)
        yield ["A file of 120 MB", *measured(*XLSCHED, text)]

    with tempfile.TemporaryDirectory() as folder:
        table("Refusing a book past a limit", ["Book", "s", "MB"], rows(Path(folder)))


def odd_books(data: Path) -> None:
    def sheets(path: Path, count: int) -> Path:
        with xlsxwriter.Workbook(path) as workbook:
            for _ in range(count):
                sheet = workbook.add_worksheet()
                for row, cells in enumerate(
                    [["Problem", "just in time"], ["Job", "Time", "Due"], ["A", 2, 3], ["B", 1, 5]]
                ):
                    sheet.write_row(row, 0, cells)
        return path

    def rows(folder: Path) -> Rows:
        with xlsxwriter.Workbook(folder / "stray.xlsx") as workbook:
            sheet = workbook.add_worksheet()
            sheet.write_row(0, 0, ["Job", "Time", "Due"])
            sheet.write_row(1, 0, ["A", 2, 3])
            sheet.write("Z1048576", "x")
        yield ["One stray cell at Z1048576", *measured(*XLSCHED, folder / "stray.xlsx")]
        (folder / "commas.csv").write_bytes(b"Job,Time,Due\nA,2,3\n" + b",,,,,,,,,,,,\n" * 1_000_000)
        yield ["A million rows of bare commas", *measured(*XLSCHED, folder / "commas.csv")]
        for count in (300, 3_000):
            yield [f"{count:,} small sheets", *measured(*XLSCHED, sheets(folder / "sheets.xlsx", count))]

    with tempfile.TemporaryDirectory() as folder:
        table("Solving a book of an odd shape", ["Book", "s", "MB"], rows(Path(folder)))


def start_up(data: Path) -> None:
    def best(command: Sequence[object]) -> float:
        return min(measured(*command)[0] for _ in range(5))

    imports = "import networkx, numba, openpyxl, pandas, python_calamine, rich.table, typer, xlsxwriter"
    imports += ", ortools.sat.python.cp_model"
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([*XLSCHED, "new", "-o", f"{folder}/all.xlsx"], check=True, capture_output=True)
        commands = [[*XLSCHED, "--help"], [*XLSCHED, f"{folder}/all.xlsx"], [sys.executable, "-c", imports]]
        table(
            "Starting up, s",
            ["--help", "The template with all five", "Importing the dependencies"],
            [list(map(best, commands))],
        )


def drop_folder(data: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, memories = Path(name), list[int]()
        books = [book(folder / f"{number}.xlsx", 12, number) for number in range(1000)]
        single = (
            sum(measured(*XLSCHED, path, "-o", folder / "one.result.xlsx")[0] for path in books[:20]) / 20
        )
        seconds, _ = measured(*XLSCHED, "watch", "--once", folder, sample=memories.append)
        solved = [
            line.split("] ")[1].split(":")[0]
            for line in (folder / "results/log.txt").read_text().splitlines()
            if "optimal" in line
        ]
        assert (
            sorted(solved) == sorted(path.name for path in books)
            and len(list(folder.glob("results/*.result.xlsx"))) == 1000
        )
        row = [
            1000 / seconds,
            1 / single,
            1000 / seconds * single,
            memories[len(memories) // 4],
            memories[9 * len(memories) // 10],
        ]
        table(
            "1,000 small books, each solved once",
            ["Books a second", "One command each", "Ratio", "MB after a quarter", "MB near the end"],
            [row],
        )
        # The others get a journal line and a result, as if they had been solved.
        _pretend_solved(folder, range(1000, 10_000))
        process = psutil.Popen([*XLSCHED, "watch", folder], stdout=subprocess.DEVNULL)
        time.sleep(10)
        process.cpu_percent()
        time.sleep(30)
        table("An idle watcher", ["Files", "% of a core"], [["10,000", process.cpu_percent()]])
        process.terminate()
        process.wait()


def _pretend_solved(folder: Path, numbers: range) -> None:
    from xlsched.watch.inbox import signature_of
    from xlsched.watch.outbox import Outbox

    outbox = Outbox(folder)
    outbox.load()
    for number in numbers:
        path = folder / f"{number}.xlsx"
        path.write_bytes(b"idle")
        (outbox.path / f"{number}.result.xlsx").touch()
        outbox.remember(path.name, outbox.records["0.xlsx"]._replace(signature=signature_of(path.stat())))
