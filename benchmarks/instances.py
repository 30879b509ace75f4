"""Random problems, and readers for the public data sets."""

import csv
import random
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.taillard import Routes, generate
from xlsched.model.batch import Batch
from xlsched.model.floor import Floor, Option
from xlsched.model.job_shop import Cost, JobShop, Objective
from xlsched.model.trade_off import CRITERIA, TradeOff


def names(count: int) -> list[str]:
    return [f"J{number + 1}" for number in range(count)]


def shop(routes: Routes, objective: Objective = "makespan", **columns: Any) -> JobShop:
    """From each job's (machine, time) pairs. Other columns are by operation."""
    rows = [
        (job, step, *pair)
        for job, route in zip(names(len(routes)), routes)
        for step, pair in enumerate(route, 1)
    ]
    jobs, steps, machines, times = zip(*rows)
    size = len(rows)
    blank = {
        "predecessors": [[index - 1] if step > 1 else [] for index, step in enumerate(steps)],
        "names_of_machines": [f"M{number + 1}" for number in range(max(3, max(machines) + 1))],
        **{name: [None] * size for name in ("hard_deadlines", "dues", "start_from", "start_by")},
        **{name: [0] * size for name in ("releases", "base_costs")},
        "early_costs": [Cost()] * size,
        "late_costs": [Cost(1)] * size,
        "weights": [1] * size,
    }
    return JobShop(
        jobs=jobs, steps=steps, machines=machines, times=times, objective=objective, **blank | columns
    )


def with_dues(problem: JobShop, dues: list[int | None], **columns: Any) -> JobShop:
    marks = [None if due is None else due - time for due, time in zip(dues, problem.times)]
    dated = {operation for operation, due in enumerate(dues) if due is not None}
    return replace(
        problem,
        dues=dues,
        start_from=marks,
        start_by=marks,
        dated=dated,
        from_due=dated,
        by_due=dated,
        **columns,
    )


def random_routes(jobs: int, machines: int, seed: int) -> Routes:
    dice = random.Random(seed)
    return generate(jobs, machines, dice.randrange(1, 2**31 - 1), dice.randrange(1, 2**31 - 1))


def with_windows(jobs: int, machines: int, seed: int) -> JobShop:
    """Every operation has a window, along a flow of 1.5 times its job's work, and costs of 1 to 5."""
    dice, routes, opens = random.Random(seed), random_routes(jobs, machines, seed), []
    for route in routes:
        now = dice.randrange(35 * jobs)
        for _, time in route:
            opens.append(now)
            now += time * 3 // 2
    costs = {side: [Cost(dice.randint(1, 5)) for _ in opens] for side in ("early_costs", "late_costs")}
    return shop(
        routes,
        "max penalty",
        start_from=opens,
        start_by=[mark + dice.randrange(30) for mark in opens],
        **costs,
    )


def with_change_overs(jobs: int, machines: int, seed: int) -> JobShop:
    """Five families, with change-overs of 10 to 50 between any two."""
    dice, plain = random.Random(seed), shop(random_routes(jobs, machines, seed))
    family = {job: dice.choice("abcde") for job in names(jobs)}
    setups = {
        (None, one, other): dice.randint(10, 50) for one in "abcde" for other in "abcde" if one != other
    }
    return replace(
        plain, floor=Floor(families={each: family[job] for each, job in enumerate(plain.jobs)}, setups=setups)
    )


def with_weights(jobs: int, machines: int, seed: int) -> JobShop:
    """Each job is due at 1.5 times its work, and weighs 1, 2 or 4."""
    dice, routes = random.Random(seed), random_routes(jobs, machines, seed)
    dues = [
        due for route in routes for due in [None] * (machines - 1) + [sum(time for _, time in route) * 3 // 2]
    ]
    weights = [weight for _ in routes for weight in [dice.choice([1, 2, 2, 2, 4])] * machines]
    return with_dues(shop(routes, "weighted tardiness"), dues, weights=weights)


def every_feature(jobs: int, machines: int, seed: int) -> JobShop:
    """Six steps a job, with alternatives, change-overs, downtime, pins, releases, precedence and deadlines."""
    dice = random.Random(seed)
    plain = shop(
        [[(machine, dice.randint(5, 60)) for machine in dice.sample(range(machines), 6)] for _ in range(jobs)]
    )
    span, firsts = 230 * jobs // machines, range(0, plain.size, 6)
    options = {
        each: [
            Option(machine, time),
            Option((machine + dice.randint(1, 3)) % machines, time + dice.randint(-4, 20)),
        ]
        for each, (machine, time) in enumerate(zip(plain.machines, plain.times))
        if dice.random() < 0.4
    }
    pins = {plain.machines[each]: (each, dice.choice([-3, 100])) for each in firsts[: machines // 2]}
    kinds, weights = ([dice.choice(values) for _ in firsts] for values in ("abcdef", [1, 1, 2, 5]))
    floor = Floor(
        options,
        {each: kinds[each // 6] for each in range(plain.size)},
        {(None, one, other): dice.randint(3, 20) for one in "abcdef" for other in "abcdef" if one != other},
        {machine: [(since := dice.randrange(200, span), since + 80)] for machine in range(0, machines, 2)},
        dict(pins.values()),
    )
    is_free = [each % 6 == 0 and each >= 3 * machines for each in range(plain.size)]
    return with_dues(
        replace(plain, objective="weighted tardiness", floor=floor),
        [dice.randrange(300, span) if step == 6 else None for step in plain.steps],
        weights=[weights[each // 6] for each in range(plain.size)],
        early_costs=[Cost(1)] * plain.size,
        late_costs=[Cost(weights[each // 6]) for each in range(plain.size)],
        releases=[dice.randrange(span // 4) if free else 0 for free in is_free],
        hard_deadlines=[3 * span // 2 if each % 300 == 5 else None for each in range(plain.size)],
        predecessors=[
            [each - 4] if is_free[each] and dice.random() < 0.05 else own
            for each, own in enumerate(plain.predecessors)
        ],
    )


def oven(jobs: int, capacity: int, sizes: tuple[int, int], times: tuple[int, int], seed: int) -> Batch:
    dice = random.Random(seed)
    columns = [[dice.randint(*span) for _ in range(jobs)] for span in (times, sizes)]
    return Batch(jobs=names(jobs), times=columns[0], sizes=columns[1], capacity=capacity)


def trade_off(jobs: int, first_criterion: str, seed: int) -> TradeOff:
    """The generator of Abdul-Razaq and Fandi."""
    dice = random.Random(seed)
    times, weights = ([dice.randint(1, 10) for _ in range(jobs)] for _ in range(2))
    total, criteria = (
        sum(times),
        tuple(CRITERIA[name] for name in (first_criterion, "max tardiness", "max late work")),
    )
    return TradeOff(
        jobs=names(jobs),
        times=times,
        dues=[dice.randint(time, total) for time in times],
        weights=weights,
        criteria=criteria,
    )


def known_values(path: Path, column: str = "optimum") -> dict[str, int]:
    with path.open(encoding="utf-8") as file:
        return {row["name"]: int(row[column]) for row in csv.DictReader(file)}


def _lines(path: Path) -> list[list[str]]:
    return [line.split() for line in path.read_text(encoding="utf-8").splitlines() if line.strip()]


def read_job_shop(path: Path) -> JobShop:
    return shop([list(zip(map(int, line[::2]), map(int, line[1::2]))) for line in _lines(path)[1:]])


def read_just_in_time(path: Path) -> JobShop:
    """Costs are given with two decimals, and read as hundredths."""
    (jobs, machines), *lines = _lines(path)
    words = [word for line in lines for word in line]
    rows = [words[index : index + 5] for index in range(0, len(words), 5)]
    pairs, width = [(int(row[0]), int(row[1])) for row in rows], int(machines)
    plain = shop([pairs[job * width : (job + 1) * width] for job in range(int(jobs))], "max penalty")
    early, late = ([Cost(round(100 * float(row[column]))) for row in rows] for column in (3, 4))
    return with_dues(plain, [int(row[2]) for row in rows], early_costs=early, late_costs=late)


def read_flexible(path: Path) -> JobShop:
    head, *lines = _lines(path)
    routes = []
    for line in lines:
        numbers = map(int, line)
        routes.append(
            [
                [Option(next(numbers) - 1, next(numbers)) for _ in range(next(numbers))]
                for _ in range(next(numbers))
            ]
        )
    options = {each: own for each, own in enumerate(own for route in routes for own in route) if len(own) > 1}
    machines = [f"M{number + 1}" for number in range(int(head[1]))]
    return shop(
        [[own[0] for own in route] for route in routes], floor=Floor(options), names_of_machines=machines
    )


def read_weighted_tardiness(folder: Path) -> list[tuple[JobShop, int]]:
    numbers, best = (
        [int(word) for line in _lines(folder / name) for word in line] for name in ("wt40.txt", "wtopt40.txt")
    )
    instances = []
    for first, value in zip(range(0, len(numbers), 120), best):
        times, weights, dues = (numbers[first + offset : first + offset + 40] for offset in (0, 40, 80))
        instances.append(
            (
                with_dues(
                    shop([[(0, time)] for time in times], "weighted tardiness"), list(dues), weights=weights
                ),
                value,
            )
        )
    return instances


def read_bin_packing(path: Path) -> Batch:
    count, capacity, *sizes = (int(word) for line in _lines(path) for word in line)
    return Batch(jobs=names(count), times=[1] * count, sizes=sizes, capacity=capacity)
