"""The criteria strictly in order: each is minimised, and then fixed as a cap for the next."""

from collections.abc import Callable, Sequence

from xlsched.model.trade_off import Criterion
from xlsched.solvers.trade_off.jobs import Caps, Found, Jobs

Minimise = Callable[[Caps], Found | None]
"""The best order under caps, or None if there is none."""


def in_order(jobs: Jobs, criteria: Sequence[Criterion], minimise: Minimise) -> Found:
    """Breaking ties would not do: a maximum after the sum has its cap lowered while the sum holds."""
    caps: dict[Criterion, int | None] = {}
    best, summed = None, None
    for criterion in criteria:
        if criterion.is_sum:
            best, summed = minimise(caps), criterion
            continue
        least = jobs.least(criterion, caps)
        assert least
        low = least.values[criterion]
        if summed is None or best is None:
            best = least
        while summed and low < best.values[criterion]:
            cap = (low + best.values[criterion] - 1) // 2
            found = minimise({**caps, criterion: cap})
            if found and found.values[summed] <= best.values[summed]:
                best = found
            else:
                low = cap + 1
        caps[criterion] = best.values[criterion]
    assert best
    return best
