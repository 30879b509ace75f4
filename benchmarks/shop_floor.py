"""Alternative machines, change-overs and sums, beside PyJobShop."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks import instances, peers
from benchmarks.harness import above, apart, run, table
from xlsched import solvers

Rows = Iterator[list[object]]


def brandimarte(data: Path) -> None:
    def rows() -> Rows:
        gaps = []
        for name, best in instances.known_values(data / "flexible" / "bounds.csv", "upper").items():
            problem = instances.read_flexible(data / "flexible" / f"{name}.txt")
            ours, theirs = run(problem).value, peers.pyjobshop(problem, 10).value or float("inf")
            gaps.append((above(ours, best), above(theirs, best)))
            yield [name, best, int(ours), theirs]
        yield ["mean % above", "", *map(mean, zip(*gaps))]

    table("Brandimarte, 10 s", ["Instance", "Best known", "xlsched", "PyJobShop"], rows())


def wt40(data: Path) -> None:
    shops = instances.read_weighted_tardiness(data / "weighted-tardiness")
    ours = sum(run(problem, 1).value <= best for problem, best in shops)
    theirs = [(peers.pyjobshop(problem, 1).value, best) for problem, best in shops[::5]]
    met = sum(value is not None and value <= best for value, best in theirs)
    table(
        "wt40, 1 s: published value reached",
        ["xlsched", "PyJobShop, every fifth"],
        [[f"{ours} of {len(shops)}", f"{met} of {len(theirs)}"]],
    )


def random_floors(data: Path) -> None:
    def rows() -> Rows:
        for name, make in (
            ("change-overs, makespan", instances.with_change_overs),
            ("weighted tardiness", instances.with_weights),
        ):
            shops = [make(30, 10, seed) for seed in range(4)]
            theirs = [value for problem in shops if (value := peers.pyjobshop(problem, 10).value)]
            yield [
                name,
                mean(run(problem).value for problem in shops),
                mean(theirs) if theirs else None,
                len(theirs),
            ]

    table("Four random 30×10 shops, 10 s", ["Kind", "xlsched, mean", "PyJobShop, mean", "Its plans"], rows())


def _everything() -> list[object]:
    problem = instances.every_feature(500, 50, 1)
    ours = run(problem)
    return [ours.value, min(problem.score(schedule) for _, schedule in solvers.rules(problem)), ours.seconds]


def every_feature(data: Path) -> None:
    figures, memory = apart(_everything)
    theirs, _ = apart(peers.pyjobshop, instances.every_feature(500, 50, 1), 10)
    headers = ["Weighted tardiness", "Best rule", "s", "MB", "PyJobShop"]
    table("500 orders, 50 machines, every feature, 10 s", headers, [[*figures, memory, theirs.value]])
