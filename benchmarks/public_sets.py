"""Readers for the public sets of tardiness, crews and ovens with due dates."""

from dataclasses import replace
from itertools import accumulate, pairwise
from pathlib import Path

from benchmarks.instances import lines, shop, with_columns, with_dues, with_families, with_operators
from xlsched.model.job_shop import JobShop, Link, Mode, Need, Operation, Resource


def _routes(rows: list[list[int]]) -> list[list[tuple[int, int]]]:
    return [list(zip(row[::2], row[1::2])) for row in rows]


def _numbers(path: Path) -> list[list[int]]:
    return [list(map(int, line)) for line in lines(path)]


def read_shop_tardiness(path: Path) -> JobShop:
    _, *rows = _numbers(path)
    plain = shop(_routes([row[2:] for row in rows]), "weighted tardiness")
    jobs = [rows[int(each.job[1:]) - 1] for each in plain.operations]
    dues = [job[0] if each.ends_job else None for job, each in zip(jobs, plain.operations)]
    return with_dues(plain, dues, weight=[job[1] for job in jobs])


def read_setups_tardiness(path: Path, *, is_pinned: bool = False) -> JobShop:
    """The first set-up comes from the machine's family, or from a job of no length that is pinned at 0."""
    rows = [list(map(int, line)) for line in lines(path) if line[0].lstrip("-").isdecimal()]
    values = [row[0] for row in rows if len(row) == 1]
    count = len(values) // 3
    times, weights, dues = (values[part * count : (part + 1) * count] for part in range(3))
    setups = {(None, str(row[0]), str(row[1])): row[2] for row in rows if len(row) == 3}
    plain = shop([[(0, time)] for time in [*times, *[0] * is_pinned]], "weighted tardiness")
    problem = with_dues(plain, [*dues, *[0] * is_pinned], weight=[*weights, *[1] * is_pinned])
    problem = with_families(problem, [*map(str, range(count)), *["-1"] * is_pinned], setups)
    if is_pinned:
        return with_columns(problem, fixed_start=[*[None] * count, 0])
    return replace(problem, resources=[each._replace(traits=("-1",)) for each in problem.resources])


def read_crews(path: Path) -> JobShop:
    (_, _, operators), *rows = _numbers(path)
    plain = shop(_routes(rows))
    return with_operators(plain, operators, [True] * plain.size)


def read_batch_lateness(path: Path) -> JobShop:
    _, (capacity,), *rows = _numbers(path)
    plain = shop([[(0, row[0])] for row in rows], "max lateness")
    problem = replace(plain, resources=[Resource("Oven", capacity=capacity)], machine_count=1)
    return with_dues(problem, [row[3] for row in rows], size=[row[1] for row in rows])


def read_hybrid_flow_shop(path: Path) -> JobShop:
    _, _, counts, *rows = _numbers(path)
    edges = list(accumulate(counts, initial=0))
    stages = [tuple(range(first, stop)) for first, stop in pairwise(edges)]
    plain = shop([list(enumerate(row)) for row in rows])
    modes = [(Mode(stages[each.step - 1], each.modes[0].run),) for each in plain.operations]
    machines = [Resource(f"M{number + 1}") for number in range(edges[-1])]
    return with_columns(replace(plain, resources=machines, machine_count=len(machines)), modes=modes)


def read_project(path: Path) -> JobShop:
    """PSPLIB's format, without its two dummy tasks. All work is on one machine without a limit."""
    rows = [list(map(int, line)) for line in lines(path) if all(word.isdecimal() for word in line)]
    _, *tasks, counts = rows
    successors, demands = tasks[: len(tasks) // 2][1:-1], tasks[len(tasks) // 2 :][1:-1]
    trades = [tuple(range(first, stop)) for first, stop in pairwise(accumulate(counts, initial=1))]
    operations = [
        Operation(
            f"Task {number}",
            1,
            (Mode((0,), time),),
            tuple(Link(before[0] - 2) for before in successors if number in before[3:]),
            operators=tuple(Need(trade, amount) for trade, amount in zip(trades, amounts) if amount),
        )
        for number, _, time, *amounts in demands
    ]
    people = [Resource(f"Worker {number + 1}") for number in range(sum(counts))]
    resources = [Resource("Site", is_unlimited=True), *people]
    return JobShop(objective="makespan", operations=operations, resources=resources, machine_count=1)


def with_an_operator_each(problem: JobShop) -> JobShop:
    """Every machine has its own. The best plans are the same."""
    count = problem.machine_count
    needs = [(Need((count + machine,)),) for machine in range(count)]
    people = [Resource(f"Operator {number + 1}") for number in range(count)]
    staffed = replace(problem, resources=[*problem.resources, *people])
    return with_columns(staffed, operators=[needs[each.modes[0].machines[0]] for each in problem.operations])
