"""Alternative machines, change-overs and sums, beside PyJobShop."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean, median

from benchmarks import instances, peers, public_sets
from benchmarks.harness import above, apart, run, table
from benchmarks.searches import by_general_search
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


def _known(folder: Path, suffix: str = ".txt") -> Iterator[tuple[Path, int]]:
    for name, best in instances.known_values(folder / "best.csv", "upper").items():
        yield folder / f"{name}{suffix}", best


def _makespans(title: str, folder: Path, read: Callable[[Path], JobShop], suffix: str = ".txt") -> None:
    def rows() -> Rows:
        gaps = []
        for path, best in _known(folder, suffix):
            problem = read(path)
            ours, theirs = run(problem), peers.pyjobshop(problem, 10).value
            gaps.append(above(ours.value, best))
            yield [path.stem, best, int(ours.solution.bound or 0), gaps[-1], theirs and above(theirs, best)]
        yield ["mean", "", "", mean(gaps), ""]

    table(title, ["Instance", "Best known", "Our bound", "xlsched, % above", "PyJobShop"], rows())


def large_flexible(data: Path) -> None:
    _makespans("Large shops with alternatives, 10 s", data / "large-flexible", instances.read_flexible)


def large_job_shops(data: Path) -> None:
    _makespans("Large job shops, 10 s", data / "large-job-shop", instances.read_job_shop)


def crews(data: Path) -> None:
    _makespans("Job shops with few operators, 10 s", data / "crews", public_sets.read_crews)


def hybrid_flow_shops(data: Path) -> None:
    _makespans("Hybrid flow shops, 10 s", data / "hybrid-flow-shop", public_sets.read_hybrid_flow_shop)


def projects(data: Path) -> None:
    _makespans("Projects, 10 s", data / "projects", public_sets.read_project, ".sm")


def staffed_tardiness(data: Path) -> None:
    def rows() -> Rows:
        totals = [0.0, 0.0, 0.0]
        for path, best in list(_known(data / "shop-tardiness"))[::3]:
            problem = public_sets.with_an_operator_each(public_sets.read_shop_tardiness(path))
            values = best, round(run(problem).value), round(by_general_search(problem, 10))
            totals = [total + value for total, value in zip(totals, values)]
            yield [path.stem, *values]
        yield ["sum, % above", "", above(totals[1], totals[0]), above(totals[2], totals[0])]

    headers = ["Instance", "Best known", "xlsched", "The general search alone"]
    table("Weighted tardiness with an operator for each machine, 10 s", headers, rows())


def setups_tardiness(data: Path) -> None:
    def row(name: str, solve: Callable[[JobShop], float], *, is_pinned: bool, every: int = 1) -> list[object]:
        results = [
            (solve(public_sets.read_setups_tardiness(path, is_pinned=is_pinned)), best)
            for path, best in list(_known(data / "setups-tardiness"))[::every]
        ]
        gaps = sorted(above(value, best) for value, best in results if best)
        zeros = [value == 0 for value, best in results if not best]
        return [name, median(gaps), gaps[-2], gaps[-1], f"{sum(zeros)} of {len(zeros)}"]

    def rows() -> Rows:
        yield row("xlsched, from Family", lambda problem: run(problem).value, is_pinned=False)
        yield row("xlsched, from a pinned job", lambda problem: run(problem).value, is_pinned=True)
        yield row(
            "PyJobShop, every third",
            lambda problem: peers.pyjobshop(problem, 10).value or float("inf"),
            is_pinned=True,
            every=3,
        )

    headers = ["First set-up", "Median, % above", "Second worst", "Worst", "Zeros reached"]
    table("One machine with change-overs, weighted tardiness, 10 s", headers, rows())


def batch_lateness(data: Path) -> None:
    def rows() -> Rows:
        by_size = defaultdict[int, list[tuple[float, int]]](list)
        for path, best in _known(data / "batch-lateness"):
            problem = public_sets.read_batch_lateness(path)
            by_size[problem.size].append((run(problem).value, best))
        for size, results in by_size.items():
            reached = sum(value <= best for value, best in results)
            yield [size, f"{reached} of {len(results)}", above(*map(sum, zip(*results)))]

    table("One oven, max lateness, 10 s", ["Jobs", "Best known reached", "Sum, % above"], rows())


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
