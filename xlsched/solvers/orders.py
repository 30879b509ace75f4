"""The familiar rules of thumb, which every plan is compared with."""

import math
from collections.abc import Iterator, Sequence

from xlsched.model.measures import ROW_ORDER, TITLES, Rule
from xlsched.model.numbers import Exact, common_scale, ticks


def ranked(keys: Sequence[float]) -> list[int]:
    """Indices by rising key; ties keep the row order."""
    return sorted(range(len(keys)), key=keys.__getitem__)


def familiar_keys(
    times: Sequence[int], dues: Sequence[float], on_time: Sequence[float], weights: Sequence[Exact]
) -> Iterator[tuple[str, Sequence[float]]]:
    """What each rule ranks by. `on_time` is the last start that meets the due date."""
    if len(set(dues)) > 1:
        yield TITLES[Rule.EDD], dues
    if len(set(on_time)) > 1:
        yield TITLES[Rule.SLACK], on_time
    yield TITLES[Rule.SPT], times
    if len(set(weights)) > 1:
        yield TITLES[Rule.WSPT], per_weight(times, weights)


def per_weight(times: Sequence[int], weights: Sequence[Exact]) -> list[float]:
    """Whole numbers that rank exactly as time ÷ weight does. A weight of 0 comes last."""
    whole = ticks(weights, common_scale(weights))
    # Two such ratios differ by at least one over this.
    fineness = max(whole) ** 2
    return [time * fineness // weight if weight else math.inf for time, weight in zip(times, whole)]


def familiar_orders(
    times: Sequence[int], dues: Sequence[int | None] = (), weights: Sequence[int] = ()
) -> Iterator[tuple[str, Sequence[int]]]:
    """The rules on one machine."""
    yield ROW_ORDER, range(len(times))
    limits = [math.inf if due is None else due for due in dues]
    for name, keys in familiar_keys(times, limits, [due - time for due, time in zip(limits, times)], weights):
        yield name, ranked(keys)
