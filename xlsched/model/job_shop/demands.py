"""A customer's demand is an operation of no length, which takes its pieces. No plan shows it as a step.

Demands come last among a shop's operations, and their resource, which has no limit, last among its resources.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from xlsched.model.job_shop.movements import movements_of
from xlsched.model.job_shop.shop import JobShop
from xlsched.model.numbers import Exact
from xlsched.model.schedule import Schedule

BY_ROW = ("operations", "starts", "ends", "batches", "machines", "quantities", "operators", "tools")


def without_demands(shop: JobShop) -> JobShop:
    """Its real steps keep their numbers, and its resources theirs."""
    if not shop.has_demands:
        return shop
    operations = [each for each in shop.operations if not each.is_demand]
    return replace(shop, operations=operations, resources=shop.resources[:-1])


def real_rows(shop: JobShop, schedule: Schedule) -> list[int]:
    return [row for row, index in enumerate(schedule.operations) if not shop.operations[index].is_demand]


def at_rows(schedule: Schedule, rows: Sequence[int]) -> Schedule:
    changed: dict[str, Any] = {
        name: [values[row] for row in rows] for name in BY_ROW if (values := getattr(schedule, name))
    }
    return replace(schedule, **changed)


def with_rows_for(shop: JobShop, schedule: Schedule, times: Mapping[int, Exact]) -> Schedule:
    """With a row for each of these demands, at its time."""
    count = len(times)
    added: dict[str, Sequence[Any]] = {
        "operations": list(times),
        "starts": list(times.values()),
        "ends": list(times.values()),
        "machines": [len(shop.resources) - 1] * count,
        **dict.fromkeys(("batches", "quantities"), [0] * count),
        **dict.fromkeys(("operators", "tools"), [()] * count),
    }
    changed: dict[str, Any] = {
        name: [*values, *added[name]] for name in BY_ROW if (values := getattr(schedule, name)) is not None
    }
    longer = replace(schedule, **changed)
    return at_rows(longer, sorted(range(len(longer.starts)), key=longer.starts.__getitem__))


def with_deliveries(
    shop: JobShop, steps: Schedule, wished: Mapping[str, Exact], slack: Exact = 0
) -> Schedule:
    """Of a plan of the real steps: each demand in turn, as soon as it can be served and leave enough for those before it.

    The turns are those of the times that are `wished`, by job. Where being early costs, a demand waits for its own.
    """
    movements = [
        [(each.time, each.amount) for each in own] for own in movements_of(shop.plan(steps, slack), slack)
    ]
    demands = [index for index, each in enumerate(shop.operations) if each.is_demand]
    demands.sort(key=lambda index: (shop.jobs[index] not in wished, wished.get(shop.jobs[index], 0)))
    times: dict[int, Exact] = {}
    for index in demands:
        own = shop.operations[index]
        waits = (own.opens and not own.early_cost.is_free) or "earliness" in shop.further_goals
        moments = [_soonest(shop.items[item].on_hand, movements[item], amount) for item, amount in own.takes]
        times[index] = time = max(own.release, wished.get(own.job, 0) if waits else 0, *moments)
        for item, amount in own.takes:
            movements[item] = sorted([*movements[item], (time, -amount)], key=lambda each: each[0])
    return with_rows_for(shop, steps, times)


def _soonest(on_hand: Exact, movements: Sequence[tuple[Exact, Exact]], amount: Exact) -> Exact:
    """From when on the level stays at least so high. If it never does, the time of the last movement."""
    level = on_hand + sum(change for _, change in movements)
    for time, change in reversed(movements):
        level -= change
        if level < amount:
            return time
    return 0
