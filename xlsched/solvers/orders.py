"""The job orders of the familiar one-machine rules."""

import math
from collections.abc import Iterator, Sequence

from xlsched.model.outcome import ROW_ORDER

EDD = "Earliest due date (EDD)"
SPT = "Shortest time first (SPT)"
WSPT = "Least time per weight first (WSPT)"
LEAST_SLACK = "Least slack first"


def ranked(keys: Sequence[float]) -> list[int]:
    """Indices by rising key; ties keep the row order."""
    return sorted(range(len(keys)), key=keys.__getitem__)


def familiar_orders(
    times: Sequence[int], dues: Sequence[int | None] = (), weights: Sequence[int] = ()
) -> Iterator[tuple[str, Sequence[int]]]:
    yield ROW_ORDER, range(len(times))
    if len(set(dues)) > 1:
        limits = [math.inf if due is None else due for due in dues]
        yield EDD, ranked(limits)
        yield LEAST_SLACK, ranked([due - time for due, time in zip(limits, times)])
    yield SPT, ranked(times)
    if len(set(weights)) > 1:
        yield WSPT, ranked([time / weight if weight else math.inf for time, weight in zip(times, weights)])
