"""Batch ovens, beside the obvious CP-SAT model on the first sheet of each class."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import mean

from benchmarks import instances, peers
from benchmarks.harness import above, apart, run, table
from xlsched.model.batch import Batch

Rows = Iterator[list[object]]
CLASSES = list(product([(1, 10), (2, 4), (4, 8)], [(1, 10), (1, 20)]))


def _peer(problem: Batch, ours: float) -> str:
    theirs = peers.batch(problem, 10)
    return (
        "no plan"
        if theirs.value is None
        else "proven"
        if theirs.proven
        else f"{above(theirs.value, ours):+.1f} %"
    )


def _one(jobs: int) -> None:
    run(instances.oven(jobs, 10, (2, 4), (1, 20), 0))


def small_capacity(data: Path) -> None:
    def rows() -> Rows:
        for jobs, seeds in ((50, 5), (100, 5), (500, 5), (5000, 1), (100_000, 1)):
            sheets = [instances.oven(jobs, 10, *kind, seed) for seed in range(seeds) for kind in CLASSES]
            runs = [run(problem) for problem in sheets]
            times, peer = (
                [each.seconds for each in runs],
                _peer(sheets[3], runs[3].value) if jobs <= 500 else "not run",
            )
            yield [
                f"{jobs:,}",
                f"{sum(each.proven for each in runs)} of {len(runs)}",
                mean(times),
                max(times),
                apart(_one, jobs)[1],
                peer,
            ]

    table(
        "Capacity 10, six classes",
        ["Jobs", "Proven", "Mean s", "Longest s", "MB", "CP-SAT on sizes 2..4"],
        rows(),
    )


def table_1(data: Path) -> None:
    def rows() -> Rows:
        for jobs in (10, 20, 40, 60, 80, 100):
            sheets = [instances.oven(jobs, 100, (1, 99), (80, 120), seed) for seed in range(10)]
            runs = [run(problem) for problem in sheets]
            bounds = [{**each.solution.bounds, "ours": each.solution.bound} for each in runs]
            gaps = [
                mean(above(float(own["FFLPT"] or 0), float(own[name] or 0)) for own in bounds)
                for name in ("LB1", "LB2", "LB3", "ours")
            ]
            yield [
                jobs,
                sum(each.proven for each in runs),
                mean(each.seconds for each in runs),
                *gaps,
                _peer(sheets[0], runs[0].value),
            ]

    headers = ["Jobs", "Proven of 10", "Mean s", "FFLPT % above LB1", "LB2", "LB3", "our bound", "CP-SAT"]
    table("The class of the paper's table 1", headers, rows())


def large_capacity(data: Path) -> None:
    def rows() -> Rows:
        kinds = [(100, (1, 100)), (100, (20, 50)), (1000, (1, 1000)), (1000, (200, 500)), (1000, (1, 300))]
        for capacity, sizes in kinds:
            sheets = [instances.oven(jobs, capacity, sizes, (1, jobs), 1) for jobs in (500, 2000, 5000)]
            runs = [run(problem) for problem in sheets]
            gain = min(above(float(each.solution.bounds["FFLPT"] or 0), each.value) for each in runs)
            yield [
                capacity,
                f"{sizes[0]}..{sizes[1]}",
                *(100 * (each.solution.gap or 0.0) for each in runs),
                gain,
                _peer(sheets[0], runs[0].value),
            ]

    headers = [
        "Capacity",
        "Sizes",
        "Proven gap %, 500 jobs",
        "2,000",
        "5,000",
        "FFLPT % above, least",
        "CP-SAT at 500",
    ]
    table("Times 1..n", headers, rows())


def bin_packing(data: Path) -> None:
    known = instances.known_values(data / "bin-packing" / "optima.csv")
    sheets = {
        name: instances.read_bin_packing(data / "bin-packing" / f"{name}.txt") for name in sorted(known)
    }
    runs = {name: run(problem) for name, problem in sheets.items()}
    met, proven = (
        sum(each.value == known[name] for name, each in runs.items()),
        sum(each.proven for each in runs.values()),
    )
    row = [
        f"{met} of {len(runs)}",
        proven,
        mean(each.seconds for each in runs.values()),
        _peer(sheets["u250_00"], known["u250_00"]),
    ]
    table("Bin packing", ["Known optimum", "Proven", "Mean s", "CP-SAT on u250_00"], [row])


def _pieces(capacity: int) -> list[object]:
    ours = run(replace(instances.oven(10, capacity, (2, 40), (1, 20), 1), quantities=[100_000] * 10))
    return [f"{100 * (ours.solution.gap or 0):.4f}", ours.seconds]


def quantities(data: Path) -> None:
    results = ((capacity, *apart(_pieces, capacity)) for capacity in (100, 1000))
    rows = ([capacity, *figures, memory] for capacity, figures, memory in results)
    table("Ten jobs of 100,000 pieces", ["Capacity", "Proven gap %", "s", "MB"], rows)
