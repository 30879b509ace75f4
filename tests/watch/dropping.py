"""Books for a drop folder, and what came of them."""

import io
from contextlib import suppress
from itertools import pairwise

import openpyxl
import psutil

from benchmarks.instances import random_routes
from tests.books import sheet, write
from xlsched import cli


def quick(path, time=1):
    return write(path, sheet("Job, Route", [("A", f"Saw:{time}")]))


def slow(path, seconds):
    """Classic needs no compiling, and uses all its time on this shop."""
    routes = [
        (job, " > ".join(f"M{machine}:{time}" for machine, time in route))
        for job, route in enumerate(random_routes(15, 15, 1))
    ]
    return write(path, sheet("Job, Route", routes, Method="classic", Time_limit=seconds))


def makespan(folder, name):
    path = folder / "results" / f"{name}.result.xlsx"
    rows = []
    # Windows lets nobody read a file while it is replaced.
    with suppress(FileNotFoundError, PermissionError):
        rows = list(openpyxl.load_workbook(io.BytesIO(path.read_bytes()))["Summary"].values)
    return next((row[2] for head, row in pairwise(rows) if head[0] == "Sheet"), False)


def logged(folder, words):
    path = folder / "results/log.txt"
    return path.read_text(encoding="utf-8").count(words) if path.exists() else 0


def solving(process):
    """Its children that solve books."""
    with suppress(psutil.Error, OSError):
        return [
            child
            for child in psutil.Process(process.pid).children(recursive=True)
            if "serve()" in " ".join(child.cmdline())
        ]
    return []


def once(folder, *flags):
    return cli.run(["watch", str(folder), "--once", *flags])
