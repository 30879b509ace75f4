"""Fronts, just in time and due windows, beside the obvious CP-SAT model of each."""

import random
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks import instances, peers
from benchmarks.harness import apart, run, table
from xlsched.model.due_window import DueWindow
from xlsched.model.just_in_time import JustInTime

Rows = Iterator[list[object]]


def _verdict(peer: peers.Peer) -> str:
    return (
        f"proven in {peer.seconds:.1f} s"
        if peer.proven
        else "no plan"
        if peer.value is None
        else "not proven"
    )


def _front(jobs: int, criterion: str) -> list[object]:
    problem = instances.trade_off(jobs, criterion, 1)
    ours, classic = run(problem), run(replace(problem, classic=True)).solution.front
    front = [point.values for point in ours.solution.front]
    covered = sum(
        any(all(a <= b for a, b in zip(own, point.values)) for own in front)
        for point in classic[:: len(classic) // 500 + 1]
    )
    return [
        len(front),
        "yes" if ours.proven else "no",
        ours.seconds,
        f"{covered} of {len(classic[:: len(classic) // 500 + 1])}",
    ]


def fronts(data: Path) -> None:
    def rows() -> Rows:
        for criterion, sizes in (
            ("total completion", (50, 500, 5000)),
            ("weighted completion", (30, 100, 300)),
        ):
            for jobs in sizes:
                figures, memory = apart(_front, jobs, criterion)
                peer = (
                    _verdict(peers.first_point(instances.trade_off(jobs, criterion, 1), 10))
                    if jobs == sizes[0]
                    else "not run"
                )
                yield [criterion, jobs, *figures, memory, peer]

    headers = [
        "Sum",
        "Jobs",
        "Points",
        "Complete",
        "s",
        "Classic's points covered",
        "MB",
        "CP-SAT, one point",
    ]
    table("Fronts with max tardiness and max late work", headers, rows())


def _problem(kind: str, jobs: int) -> JustInTime | DueWindow:
    dice = random.Random(jobs)
    times = [dice.randint(1, 100) for _ in range(jobs)]
    if kind == "due window":
        return DueWindow(
            jobs=instances.names(jobs), times=times, early_cost=2, late_cost=3, window_cost=jobs // 2
        )
    total = sum(times)
    dues = [dice.randint(total // 10, 11 * total // 10) for _ in times]
    return JustInTime(jobs=instances.names(jobs), times=times, dues=dues, idle_allowed=kind == "just in time")


def _solve(kind: str, jobs: int) -> list[object]:
    ours = run(_problem(kind, jobs))
    return ["yes" if ours.proven else "no", ours.seconds]


def sequences(data: Path) -> None:
    def rows() -> Rows:
        for kind, sizes in (
            ("just in time", (1000, 100_000, 1_000_000)),
            ("just in time, no idle time", (200, 10_000, 100_000)),
            ("due window", (50, 100_000, 1_000_000)),
        ):
            small = _problem(kind, sizes[0])
            peer = (
                peers.due_window(small, 10) if isinstance(small, DueWindow) else peers.just_in_time(small, 10)
            )
            for jobs in sizes:
                figures, memory = apart(_solve, kind, jobs)
                yield [kind, f"{jobs:,}", *figures, memory, _verdict(peer) if jobs == sizes[0] else "not run"]

    table("The best order", ["Problem", "Jobs", "Proven", "s", "MB", "CP-SAT"], rows())
