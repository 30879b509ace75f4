"""Complete fronts: sweep one maximum's cap inside each level of the other's, and drop dominated points."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence

from xlsched.model.trade_off import Criterion
from xlsched.solvers.trade_off.jobs import Found, Jobs
from xlsched.solvers.trade_off.lexicographic import Minimise


def sweep(maxima: Sequence[Criterion], minimise: Minimise) -> Iterator[Found]:
    """Every efficient point, and some dominated ones, given one or two maxima to cap.

    An order that was best under the last level and still keeps the new one is not sought again.
    """
    inner, outer = maxima[0], maxima[-1] if len(maxima) > 1 else None
    level: int | None = None
    earlier: list[Found] = []
    while True:
        found_here: list[Found] = []
        cap: int | None = None
        known = 0
        while True:
            while known < len(earlier) and cap is not None and earlier[known].values[inner] > cap:
                known += 1
            found: Found | None
            if outer and level is not None and known < len(earlier) and earlier[known].values[outer] <= level:
                found = earlier[known]
            elif found := minimise({inner: cap, outer: level} if outer else {inner: cap}):
                yield found
            else:
                break
            found_here.append(found)
            cap = found.values[inner] - 1
        if not outer or not found_here:
            return
        earlier, level = found_here, max(found.values[outer] for found in found_here) - 1


def spread(jobs: Jobs, maxima: Sequence[Criterion], minimise: Minimise) -> Iterator[Found]:
    """Points over the whole range, ever denser, for when the sweep may not finish."""
    inner, outer = maxima[0], maxima[-1] if len(maxima) > 1 else None
    loosest = minimise({})
    assert loosest
    ranges: dict[int | None, tuple[int, int]] = {}
    for depth in range(1, 30):
        levels: list[int | None] = [None]
        if outer and (least := jobs.least(outer, {})):
            levels += _evenly(least.values[outer], loosest.values[outer], 2 ** ((depth + 1) // 2))
        for level in levels:
            caps = {outer: level} if outer else {}
            is_new = level not in ranges
            if is_new:
                top, bottom = minimise(caps), jobs.least(inner, caps)
                assert top and bottom
                ranges[level] = (bottom.values[inner], top.values[inner])
                yield top
            seen = set() if is_new else set(_evenly(*ranges[level], 2 ** (depth - 1)))
            for cap in _evenly(*ranges[level], 2**depth):
                if cap not in seen and (found := minimise({**caps, inner: cap})):
                    yield found
        if all(high - low <= 2**depth for low, high in ranges.values()):
            return


def _evenly(low: int, high: int, parts: int) -> list[int]:
    """Up to `parts` values from `low`, below `high`."""
    return (
        list(dict.fromkeys(low + (high - low) * part // parts for part in range(parts))) if low < high else []
    )


def efficient(points: Iterable[Found], criteria: Sequence[Criterion]) -> list[Found]:
    """The points that no other dominates, each once, sorted by their values."""
    by_values = {tuple(point.values[criterion] for criterion in criteria): point for point in points}
    kept: list[Found] = []
    # The staircase of the last two criteria over the points so far: rising seconds, falling thirds.
    seconds: list[int] = []
    thirds: list[int] = []
    for values in sorted(by_values):
        second, third = values[1], values[2] if len(values) > 2 else 0
        first = last = bisect_right(seconds, second)
        if first and thirds[first - 1] <= third:
            continue
        while last < len(thirds) and thirds[last] >= third:
            last += 1
        seconds[first:last], thirds[first:last] = [second], [third]
        kept.append(by_values[values])
    return kept
