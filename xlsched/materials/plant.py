"""What netting starts from. Items are known by a key, and times are in the sheet's unit."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlsched.model.numbers import Exact

Step = Exact | None
"""As the book numbers it. None is an order's first."""


class Line(NamedTuple):
    """One row of a bill. The `amount` is for each piece; in an order's own bill, for the whole order."""

    item: str
    amount: Exact
    step: Step = None
    row: int = 0


class Item(NamedTuple):
    name: str
    is_listed: bool = False
    on_hand: Exact = 0
    lead_time: Exact | None = None
    least_lot: Exact = 0
    lot_multiple: Exact | None = None
    greatest_lot: Exact | None = None
    good_share: Exact = 1
    """Its yield."""
    safety_stock: Exact = 0
    steps: int = 0
    """Of its routing."""
    is_bought: bool = False
    """Even if it has a routing or a bill."""


class Receipt(NamedTuple):
    item: str
    amount: Exact
    time: Exact
    row: int = 0


class Order(NamedTuple):
    """A work order, or a customer's demand. `quantity` is what is started."""

    job: str
    item: str | None
    quantity: Exact
    due: Exact | float = math.inf
    weight: Exact = 1
    is_demand: bool = False
    bill: Sequence[Line] | None = None
    """Its own, which replaces its item's."""
    begun_until: Exact | None = None
    """The steps up to this one have taken their materials."""
    stopped_from: Exact | float = math.inf
    """The steps from this one on are not to be planned. It is below 0 if none is."""
    is_supply: bool = True
    """Others may count on its pieces."""
    after: Sequence[str] = ()

    def still_takes_at(self, step: Step) -> bool:
        has_begun = self.begun_until is not None and (step or 0) <= self.begun_until
        return not has_begun and (step or 0) < self.stopped_from


class Plant(NamedTuple):
    """`items` has every item that anything names. Of `orders` that are equally urgent, the first is served first."""

    items: Mapping[str, Item]
    bills: Mapping[str, Sequence[Line]]
    receipts: Sequence[Receipt]
    orders: Sequence[Order]
