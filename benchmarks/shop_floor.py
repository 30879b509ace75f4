"""Alternative machines, change-overs and sums, beside PyJobShop."""

from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean

from benchmarks import instances, peers, public_sets
from benchmarks.harness import above, apart, run, table
from xlsched import solvers
from xlsched.model.job_shop import JobShop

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


def shop_tardiness(data: Path) -> None:
    def rows() -> Rows:
        totals, shares = [0.0, 0.0, 0.0], []
        for name, best in instances.known_values(data / "shop-tardiness" / "best.csv", "upper").items():
            problem = public_sets.read_shop_tardiness(data / "shop-tardiness" / f"{name}.txt")
            ours, theirs = run(problem), peers.pyjobshop(problem, 10).value or float("inf")
            totals = [total + value for total, value in zip(totals, (best, ours.value, theirs))]
            shares.append(100 * float(ours.solution.bound or 0) / best)
            yield [name, best, int(ours.value), theirs, shares[-1]]
        yield [
            "sum, % above; mean",
            "",
            above(totals[1], totals[0]),
            above(totals[2], totals[0]),
            mean(shares),
        ]

    headers = ["Instance", "Best known", "xlsched", "PyJobShop", "Our bound, % of best known"]
    table("Weighted tardiness in job shops, 10 s", headers, rows())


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


def _values(folder: Path, read: Callable[[Path], JobShop]) -> tuple[list[float], list[int]]:
    """Our values, and the best known."""
    known = instances.known_values(folder / "best.csv", "upper")
    return [run(read(folder / f"{name}.txt")).value for name in known], list(known.values())


def other_sets(data: Path) -> None:
    def rows() -> Rows:
        for name, read in (
            ("setups-tardiness", public_sets.read_setups_tardiness),
            ("crews", public_sets.read_crews),
            ("batch-lateness", public_sets.read_batch_lateness),
        ):
            ours, best = _values(data / name, read)
            reached = sum(value <= known for value, known in zip(ours, best))
            yield [name, f"{reached} of {len(best)}", above(sum(ours), sum(best))]

    table("Change-overs, crews and ovens, 10 s", ["Set", "Best known reached", "Sum, % above"], rows())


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
