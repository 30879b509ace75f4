"""Factories: five plants beside a plain search's results, and large ones beside the dispatch rules."""

import csv
import json
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.harness import above, run, table
from benchmarks.instances import with_columns
from benchmarks.plants import write_plant
from benchmarks.workbooks import XLSCHED, measured
from xlsched import solvers
from xlsched.model.job_shop import JobShop
from xlsched.model.outcome import Options
from xlsched.model.problem import Problem
from xlsched.reader import read_book

Rows = Iterator[list[object]]


def problem_in(path: Path) -> Problem:
    (sheet,) = read_book(path.read_bytes(), path.name, Options()).sheets
    assert sheet.problem and not sheet.ignored, sheet.messages
    return sheet.problem


def _best_rule(problem: Problem) -> int:
    """The rules are excused from hard deadlines, which in a large plant none of them keeps."""
    eased = with_columns(problem, deadline=[None] * problem.size)
    return round(min(eased.score(schedule) for _, schedule in solvers.rules(eased)))


def five_plants(data: Path) -> None:
    def rows() -> Rows:
        ratios = []
        with (data / "factory" / "best.csv").open(encoding="utf-8") as file:
            for known in csv.DictReader(file):
                problem, plain = (
                    problem_in(data / "factory" / f"{known['name']}.xlsx"),
                    int(known["plain_60_s"]),
                )
                ours = run(problem)
                ratios.append(ours.value / plain)
                yield [
                    known["name"],
                    known["orders"],
                    _best_rule(problem),
                    plain,
                    round(ours.value),
                    round(ours.solution.bound or 0),
                    ratios[-1],
                ]
        yield ["geometric mean", "", "", "", "", "", geometric_mean(ratios)]

    table(
        "Five plants, 10 s",
        ["Plant", "Orders", "Best rule", "Plain search, 60 s", "xlsched", "Bound", "Ratio"],
        rows(),
    )


def five_seeds(data: Path) -> None:
    def rows() -> Rows:
        for name in ("factory-1", "factory-2", "factory-3"):
            problem = problem_in(data / "factory" / f"{name}.xlsx")
            runs = [run(problem, seed=seed) for seed in range(5)]
            values = [round(each.value) for each in runs]
            bound = min(round(each.solution.bound or 0) for each in runs)
            yield [name, min(values), median(values), max(values), above(max(values), min(values)), bound]

    table(
        "Plants of 60 orders, five seeds, 10 s",
        ["Plant", "Best", "Median", "Worst", "% apart", "Bound"],
        rows(),
    )


def healthy_plants(data: Path) -> None:
    def rows() -> Rows:
        for name in ("factory-4", "factory-5"):
            problem = problem_in(data / "factory" / f"{name}.xlsx")
            assert isinstance(problem, JobShop)
            for then in ((), None):
                ours = run(replace(problem, then=then))
                assert ours.solution.schedule
                change_overs = round(problem.value_of("change-overs", ours.solution.schedule))
                yield [
                    name,
                    "blank" if then is None else "nothing",
                    ours.solution.status,
                    change_overs,
                    ours.seconds,
                ]

    table("Further goals, 10 s", ["Plant", "Then", "Status", "Change-overs, minutes", "Seconds"], rows())


def large_plants(data: Path) -> None:
    def rows(folder: Path) -> Rows:
        for orders, halls in ((60, 1), (500, 4), (5_000, 20)):
            path, report = write_plant(folder / "plant.xlsx", orders, halls, 1), folder / "plant.json"
            seconds, memory = measured(*XLSCHED, path, "--json", report)
            (result,) = json.loads(report.read_text(encoding="utf-8"))["problems"]
            best_rule = _best_rule(problem_in(path))
            yield [orders, best_rule, round(result["objective"]), result["seconds"], seconds, memory]

    headers = ["Orders", "Best rule", "xlsched", "Solving, s", "Whole run, s", "MB"]
    with tempfile.TemporaryDirectory() as folder:
        table("Plants with every feature, 10 s", headers, rows(Path(folder)))
