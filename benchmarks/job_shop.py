"""Job shops, beside PyJobShop and a direct CP-SAT model."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks import instances, peers
from benchmarks.harness import above, apart, run, table
from benchmarks.taillard import SIZES, taillard

Rows = Iterator[list[object]]


def taillard_80(data: Path) -> None:
    def rows() -> Rows:
        gaps = []
        for group, (jobs, machines) in enumerate(SIZES):
            shops = [
                (instances.shop(routes), best)
                for routes, best in map(taillard, range(10 * group + 1, 10 * group + 11))
            ]
            runs = [run(problem) for problem, _ in shops]
            own = [above(each.value, best) for each, (_, best) in zip(runs, shops)]
            gaps += own
            times = [each.seconds for each in runs]
            yield [
                f"{jobs}×{machines}",
                mean(own),
                sum(each.proven for each in runs),
                mean(times),
                max(times),
            ]
        yield ["all 80", f"{mean(gaps):.3f}", "", "", ""]

    table("ta01–80, 10 s", ["Size", "% above best known", "Proven", "Mean s", "Longest s"], rows())


def taillard_peer(data: Path) -> None:
    def rows() -> Rows:
        for number in range(2, 81, 10):
            routes, best = taillard(number)
            problem = instances.shop(routes)
            yield [f"ta{number:02}", best, int(run(problem, 2).value), peers.pyjobshop(problem, 60).value]

    table("Our 2 s against PyJobShop's 60 s", ["Instance", "Best known", "xlsched", "PyJobShop"], rows())


def max_penalty(data: Path) -> None:
    def rows() -> Rows:
        shops = {
            f"random {jobs}×{machines}": instances.with_windows(jobs, machines, 1)
            for jobs, machines in ((20, 10), (30, 15), (50, 15), (100, 20))
        }
        files = sorted((data / "just-in-time").glob("*x*.txt"))
        results = []
        for name, problem in (
            shops | {path.stem: instances.read_just_in_time(path) for path in files}
        ).items():
            ours, theirs = run(problem, 2), peers.max_penalty(problem, 20)
            if name in shops or ours.value > (theirs.value or ours.value):
                yield [name, ours.value, theirs.value]
            if name not in shops:
                results.append((ours.value <= (theirs.value or ours.value), ours.proven, theirs.proven))
        no_worse, proven, their_proofs = map(sum, zip(*results))
        yield [
            f"just-in-time data, {len(files)} shops",
            f"no worse on {no_worse}, {proven} proven",
            f"{their_proofs} proven",
        ]

    table("Max penalty: our 2 s against CP-SAT's 20 s", ["Shop", "xlsched", "CP-SAT"], rows())


def proofs(data: Path) -> None:
    def rows() -> Rows:
        for name in ("ft06", "ft10", "ft20", "la01", "la06", "la16", "la31", "orb07"):
            problem = instances.read_job_shop(data / "job-shop" / f"{name}.txt")
            ours, theirs = run(problem), peers.pyjobshop(problem, 10)
            yield [name, int(ours.value), *(each.seconds if each.proven else None for each in (ours, theirs))]

    table("Proofs within 10 s", ["Instance", "Makespan", "xlsched, s", "PyJobShop, s"], rows())


def _large(jobs: int, peer: bool) -> list[object]:
    problem = instances.shop(instances.random_routes(jobs, 20, 1))
    if peer:
        return [peers.pyjobshop(problem, 10).value]
    ours = run(problem)
    return [int(ours.value), 100 * (ours.solution.gap or 0.0), ours.seconds]


def large_shops(data: Path) -> None:
    def rows() -> Rows:
        for jobs in (1000, 10_000):
            figures, memory = apart(_large, jobs, False)
            yield [
                f"{jobs:,}×20",
                *figures,
                memory,
                *(apart(_large, jobs, True)[0] if jobs == 1000 else ["not run"]),
            ]

    table("Large shops, 10 s", ["Size", "Makespan", "% above bound", "s", "MB", "PyJobShop"], rows())
