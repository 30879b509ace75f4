"""Random problems, and readers for the public data sets."""

import csv
import random
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.taillard import Routes, generate
from xlsched.model.batch import Batch
from xlsched.model.job_shop import (
    ChangeOvers,
    Cost,
    JobShop,
    Link,
    Mark,
    Mode,
    Need,
    Objective,
    Operation,
    Resource,
    Span,
)
from xlsched.model.trade_off import CRITERIA, TradeOff

Options = Sequence[tuple[int, int]]
"""Each machine that can do a step, with the time."""


def names(count: int) -> list[str]:
    return [f"J{number + 1}" for number in range(count)]


def operations_of(routes: Sequence[Sequence[Options]]) -> list[Operation]:
    operations: list[Operation] = []
    for job, route in zip(names(len(routes)), routes):
        for step, options in enumerate(route, 1):
            modes = tuple(Mode((machine,), time) for machine, time in options)
            links = (Link(len(operations) - 1),) if step > 1 else ()
            operations.append(Operation(job, step, modes, links, ends_job=step == len(route)))
    return operations


def flexible_shop(routes: Sequence[Sequence[Options]], objective: Objective = "makespan") -> JobShop:
    operations = operations_of(routes)
    count = max(3, 1 + max(mode.machines[0] for operation in operations for mode in operation.modes))
    machines = [Resource(f"M{number + 1}") for number in range(count)]
    return JobShop(objective=objective, operations=operations, resources=machines, machine_count=count)


def shop(routes: Routes, objective: Objective = "makespan", **columns: Sequence[Any]) -> JobShop:
    """From each job's (machine, time) pairs."""
    return with_columns(flexible_shop([[[pair] for pair in route] for route in routes], objective), **columns)


def with_columns(problem: JobShop, **columns: Sequence[Any]) -> JobShop:
    """Each column has one field of an operation, for all of them."""
    if not columns:
        return problem
    rows = zip(problem.operations, *columns.values(), strict=True)
    return replace(
        problem, operations=[each._replace(**dict(zip(columns, values))) for each, *values in rows]
    )


def with_dues(problem: JobShop, dues: Sequence[int | None], **columns: Sequence[Any]) -> JobShop:
    marks = [None if due is None else Mark(due) for due in dues]
    return with_columns(problem, due=marks, opens=marks, closes=marks, **columns)


def with_start_windows(
    problem: JobShop, opens: Sequence[int], closes: Sequence[int], **columns: Any
) -> JobShop:
    firsts, lasts = ([Mark(time, at_finish=False) for time in times] for times in (opens, closes))
    return with_columns(problem, opens=firsts, closes=lasts, due=lasts, **columns)


def with_families(problem: JobShop, families: Sequence[str], times: dict[Any, int]) -> JobShop:
    problem = with_columns(problem, traits=[(family,) for family in families], family=families)
    return replace(problem, change_overs=[ChangeOvers("Family", times)])


def with_downtime(problem: JobShop, downtime: dict[int, list[Span]]) -> JobShop:
    resources = [
        each._replace(downtime=downtime.get(index, ())) for index, each in enumerate(problem.resources)
    ]
    return replace(problem, resources=resources)


def with_operators(problem: JobShop, count: int, are_attended: Sequence[bool]) -> JobShop:
    first, people = len(problem.resources), [Resource(f"Operator {number + 1}") for number in range(count)]
    needs = (Need(tuple(range(first, first + count))),)
    staffed = replace(problem, resources=[*problem.resources, *people])
    return with_columns(staffed, operators=[needs if is_attended else () for is_attended in are_attended])


def random_routes(jobs: int, machines: int, seed: int) -> Routes:
    rng = random.Random(seed)
    return generate(jobs, machines, rng.randrange(1, 2**31 - 1), rng.randrange(1, 2**31 - 1))


def with_windows(jobs: int, machines: int, seed: int) -> JobShop:
    """Every operation has a window, along a flow of 1.5 times its job's work, and costs of 1 to 5."""
    rng, routes, opens = random.Random(seed), random_routes(jobs, machines, seed), []
    for route in routes:
        now = rng.randrange(35 * jobs)
        for _, time in route:
            opens.append(now)
            now += time * 3 // 2
    costs = {side: [Cost(rng.randint(1, 5)) for _ in opens] for side in ("early_cost", "late_cost")}
    return with_start_windows(
        shop(routes, "max penalty"), opens, [mark + rng.randrange(30) for mark in opens], **costs
    )


def with_change_overs(jobs: int, machines: int, seed: int) -> JobShop:
    """Five families, with change-overs of 10 to 50 between any two."""
    rng, plain = random.Random(seed), shop(random_routes(jobs, machines, seed))
    family = {job: rng.choice("abcde") for job in names(jobs)}
    setups = {(None, one, other): rng.randint(10, 50) for one in "abcde" for other in "abcde" if one != other}
    return with_families(plain, [family[job] for job in plain.jobs], setups)


def with_weights(jobs: int, machines: int, seed: int) -> JobShop:
    """Each job is due at 1.5 times its work, and weighs 1, 2 or 4."""
    rng, routes = random.Random(seed), random_routes(jobs, machines, seed)
    dues = [
        due for route in routes for due in [None] * (machines - 1) + [sum(time for _, time in route) * 3 // 2]
    ]
    weights = [weight for _ in routes for weight in [rng.choice([1, 2, 2, 2, 4])] * machines]
    return with_dues(shop(routes, "weighted tardiness"), dues, weight=weights)


def one_machine(jobs: int, seed: int) -> JobShop:
    """Weighted tardiness by the rule of Potts and Van Wassenhove, with a tardiness factor and a range of 0.6."""
    rng = random.Random(seed)
    times = [rng.randint(1, 100) for _ in range(jobs)]
    dues = [rng.randint(sum(times) // 10, 7 * sum(times) // 10) for _ in times]
    weights = [rng.randint(1, 10) for _ in times]
    return with_dues(shop([[(0, time)] for time in times], "weighted tardiness"), dues, weight=weights)


def every_feature(jobs: int, machines: int, seed: int) -> JobShop:
    """Six steps a job, with alternatives, change-overs, downtime, pins, releases, precedence and deadlines."""
    rng = random.Random(seed)
    plain = shop(
        [[(machine, rng.randint(5, 60)) for machine in rng.sample(range(machines), 6)] for _ in range(jobs)]
    )
    span, firsts = 230 * jobs // machines, range(0, plain.size, 6)
    modes = []
    for (mode,) in (operation.modes for operation in plain.operations):
        if rng.random() < 0.4:
            other = (mode.machines[0] + rng.randint(1, 3)) % machines
            modes.append((mode, Mode((other,), mode.run + rng.randint(-4, 20))))
        else:
            modes.append((mode,))
    pins = dict(
        {modes[each][0].machines: (each, rng.choice([-3, 100])) for each in firsts[: machines // 2]}.values()
    )
    kinds, weights = ([rng.choice(values) for _ in firsts] for values in ("abcdef", [1, 1, 2, 5]))
    setups = {
        (None, one, other): rng.randint(3, 20) for one in "abcdef" for other in "abcdef" if one != other
    }
    downtime = {
        machine: [(since := rng.randrange(200, span), since + 80)] for machine in range(0, machines, 2)
    }
    every = range(plain.size)
    is_free = [each % 6 == 0 and each >= 3 * machines for each in every]
    floor = with_downtime(with_families(plain, [kinds[each // 6] for each in every], setups), downtime)
    return with_dues(
        replace(floor, objective="weighted tardiness"),
        [rng.randrange(300, span) if step == 6 else None for step in plain.step_numbers],
        modes=modes,
        fixed_start=[pins.get(each) for each in every],
        weight=[weights[each // 6] for each in every],
        early_cost=[Cost(1)] * plain.size,
        late_cost=[Cost(weights[each // 6]) for each in every],
        release=[rng.randrange(span // 4) if free else 0 for free in is_free],
        deadline=[3 * span // 2 if each % 300 == 5 else None for each in every],
        links=[
            (Link(each - 4),) if is_free[each] and rng.random() < 0.05 else own.links
            for each, own in enumerate(plain.operations)
        ],
    )


def oven(jobs: int, capacity: int, sizes: tuple[int, int], times: tuple[int, int], seed: int) -> Batch:
    rng = random.Random(seed)
    columns = [[rng.randint(*span) for _ in range(jobs)] for span in (times, sizes)]
    return Batch(jobs=names(jobs), times=columns[0], sizes=columns[1], capacity=capacity)


def trade_off(jobs: int, first_criterion: str, seed: int) -> TradeOff:
    """The generator of Abdul-Razaq and Fandi."""
    rng = random.Random(seed)
    times, weights = ([rng.randint(1, 10) for _ in range(jobs)] for _ in range(2))
    total, criteria = (
        sum(times),
        tuple(CRITERIA[name] for name in (first_criterion, "max tardiness", "max late work")),
    )
    return TradeOff(
        jobs=names(jobs),
        times=times,
        dues=[rng.randint(time, total) for time in times],
        weights=weights,
        criteria=criteria,
    )


def known_values(path: Path, column: str = "optimum") -> dict[str, int]:
    with path.open(encoding="utf-8") as file:
        return {row["name"]: int(row[column]) for row in csv.DictReader(file)}


def lines(path: Path) -> list[list[str]]:
    return [line.split() for line in path.read_text(encoding="utf-8").splitlines() if line.strip()]


def read_job_shop(path: Path) -> JobShop:
    return shop([list(zip(map(int, line[::2]), map(int, line[1::2]))) for line in lines(path)[1:]])


def read_just_in_time(path: Path) -> JobShop:
    """Costs are given with two decimals, and read as hundredths."""
    (jobs, machines), *rest = lines(path)
    words = [word for line in rest for word in line]
    rows = [words[index : index + 5] for index in range(0, len(words), 5)]
    pairs, width = [(int(row[0]), int(row[1])) for row in rows], int(machines)
    plain = shop([pairs[job * width : (job + 1) * width] for job in range(int(jobs))], "max penalty")
    early, late = ([Cost(round(100 * float(row[column]))) for row in rows] for column in (3, 4))
    return with_dues(plain, [int(row[2]) for row in rows], early_cost=early, late_cost=late)


def read_flexible(path: Path) -> JobShop:
    _, *rest = lines(path)
    routes = []
    for line in rest:
        numbers = map(int, line)
        routes.append(
            [[(next(numbers) - 1, next(numbers)) for _ in range(next(numbers))] for _ in range(next(numbers))]
        )
    return flexible_shop(routes)


def read_weighted_tardiness(folder: Path) -> list[tuple[JobShop, int]]:
    numbers, best = (
        [int(word) for line in lines(folder / name) for word in line] for name in ("wt40.txt", "wtopt40.txt")
    )
    instances = []
    for first, value in zip(range(0, len(numbers), 120), best):
        times, weights, dues = (numbers[first + offset : first + offset + 40] for offset in (0, 40, 80))
        instances.append(
            (
                with_dues(
                    shop([[(0, time)] for time in times], "weighted tardiness"), list(dues), weight=weights
                ),
                value,
            )
        )
    return instances


def read_bin_packing(path: Path) -> Batch:
    count, capacity, *sizes = (int(word) for line in lines(path) for word in line)
    return Batch(jobs=names(count), times=[1] * count, sizes=sizes, capacity=capacity)
