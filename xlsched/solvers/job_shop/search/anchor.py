"""What a search for few changes is held to, and how it prices a change.

The price rises while the plan is within the limit and falls while it is not. So the search stays near the limit,
where a few changes buy most of the gain.
"""

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.search.costs import ROUNDING
from xlsched.solvers.job_shop.timetable.draft import Draft

FIRST_PRICE, LEAST_PRICE, LOOSEST_PRICE, GREATEST_PRICE = 30.0, 0.25, 0.05, 1_000.0
"""Of a change, in typical delays."""
PRICE_STEP = 1.07
WARMTH = 0.2
"""The greatest temperature, as a share of the price. Any warmer, and changes come by chance."""
FEW_TASKS = 10


class Anchor(NamedTuple):
    """The former plan: a table of `Former`, and a draft with its choices. `limit` is in the objective's levels.

    With `holds`, by task, a task counts if it moves at all, and starts no sooner than its hold.
    """

    former: Array
    draft: Draft
    limit: float
    holds: Sequence[int] = ()
    is_loose: bool = False
    """The limit is hard to reach, so the search stays as warm as a free one."""

    @property
    def rounded_limit(self) -> float:
        return self.limit + ROUNDING * (1 + abs(self.limit))

    @property
    def first_price(self) -> float:
        return LOOSEST_PRICE if self.is_loose else FIRST_PRICE

    def price_from(self, changes: int) -> float:
        """After a first look at the plan. One that is far away already would be torn apart by a high price."""
        return LEAST_PRICE if changes > len(self.former) / 4 and not self.holds else self.first_price

    def next_price(self, price: float, *, is_over: bool) -> float:
        price *= 1 / PRICE_STEP if is_over else PRICE_STEP
        return min(max(price, LOOSEST_PRICE if self.is_loose else LEAST_PRICE), GREATEST_PRICE)

    def temperature(self, usual: float, price: float) -> float:
        most = WARMTH * price
        if self.holds:
            return most
        if self.is_loose:
            return usual
        # A small shop has time to try changes that do not pay at once.
        return min(most, max(usual, most * FEW_TASKS / len(self.former)))
