"""Flow shops with one order of the jobs, and the classic methods at full size."""

import csv
import multiprocessing
import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from statistics import mean

from benchmarks import instances, peers
from benchmarks.harness import above, run, table
from benchmarks.taillard import generate_line
from xlsched.model.job_shop import JobShop

Rows = Iterator[list[object]]
JOBS = 100_000
PATIENCE = 30
"""Seconds for the peer, with building its model, which on the largest shops would take minutes and gigabytes."""


def line_of(row: dict[str, str]) -> JobShop:
    routes = generate_line(*(int(row[name]) for name in ("jobs", "machines", "time_seed")))
    return replace(instances.shop(routes), same_order=True)


def _peer_above(problem: JobShop, best: int) -> float | None:
    with multiprocessing.get_context("spawn").Pool(1) as pool, suppress(multiprocessing.TimeoutError):
        value = pool.apply_async(peers.pyjobshop, (problem, 10.0)).get(PATIENCE).value
        return value and above(value, best)
    return None


def flow_shops(data: Path) -> None:
    def rows() -> Rows:
        with (data / "flow-shop.csv").open(encoding="utf-8") as file:
            every, gaps = list(csv.DictReader(file)), []
        for size, group in groupby(every, lambda row: f"{row['jobs']}×{row['machines']}"):
            shops = [(line_of(row), int(row["upper"])) for row in group]
            runs = [run(problem) for problem, _ in shops]
            own = [above(each.value, best) for each, (_, best) in zip(runs, shops)]
            gaps += own
            of_peer = _peer_above(*shops[0])
            yield [
                size,
                mean(own),
                sum(each.proven for each in runs),
                max(each.seconds for each in runs),
                own[0],
                of_peer,
            ]
        yield ["All", mean(gaps), "", "", "", ""]

    headers = [
        "Size",
        "Mean % above the best known",
        "Proven of 10",
        "Longest s",
        "The first: xlsched %",
        "PyJobShop %",
    ]
    table("Taillard's flow shops, 10 s", headers, rows())


def classic_methods(data: Path) -> None:
    def rows() -> Rows:
        rng = random.Random(1)
        times, seconds = ([rng.randint(1, 99) for _ in range(JOBS)] for _ in range(2))
        dues = [rng.randint(1, 40 * JOBS) for _ in times]
        alone = instances.with_dues(instances.shop([[(0, time)] for time in times]), dues)
        weighted = instances.with_columns(alone, weight=[rng.randint(1, 9) for _ in times])
        parallel = instances.flexible_shop([[[(machine, time) for machine in range(5)]] for time in times])
        for name, problem, objective in (
            ("one machine", alone, "total completion"),
            ("five identical machines", parallel, "total completion"),
            ("one machine", weighted, "weighted completion"),
            ("one machine", alone, "max lateness"),
            ("one machine", alone, "late jobs"),
            (
                "two machines in line",
                instances.shop([list(enumerate(pair)) for pair in zip(times, seconds)]),
                "makespan",
            ),
        ):
            own = run(replace(problem, objective=objective))
            yield [name, objective, own.solution.method, own.solution.status, own.seconds]

    table(f"Classic methods, {JOBS:,} jobs", ["Shop", "Objective", "Method", "Status", "Seconds"], rows())
