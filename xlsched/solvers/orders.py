"""The familiar rules of thumb, which every plan is compared with."""

import math
from collections.abc import Iterator, Sequence

from xlsched.model.numbers import Exact
from xlsched.model.outcome import ROW_ORDER

SPT = "Shortest time first (SPT)"


def ranked(keys: Sequence[float]) -> list[int]:
    """Indices by rising key; ties keep the row order."""
    return sorted(range(len(keys)), key=keys.__getitem__)


def familiar_keys(
    times: Sequence[int], dues: Sequence[float], on_time: Sequence[float], weights: Sequence[Exact]
) -> Iterator[tuple[str, Sequence[float]]]:
    """What each rule ranks by. `on_time` is the last start that meets the due date."""
    if len(set(dues)) > 1:
        yield "Earliest due date (EDD)", dues
    if len(set(on_time)) > 1:
        yield "Least slack first", on_time
    yield SPT, times
    if len(set(weights)) > 1:
        per_weight = [time / float(weight) if weight else math.inf for time, weight in zip(times, weights)]
        yield "Least time per weight first (WSPT)", per_weight


def familiar_orders(
    times: Sequence[int], dues: Sequence[int | None] = (), weights: Sequence[int] = ()
) -> Iterator[tuple[str, Sequence[int]]]:
    """The rules on one machine."""
    yield ROW_ORDER, range(len(times))
    limits = [math.inf if due is None else due for due in dues]
    for name, keys in familiar_keys(times, limits, [due - time for due, time in zip(limits, times)], weights):
        yield name, ranked(keys)
