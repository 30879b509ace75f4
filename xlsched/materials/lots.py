"""How much is made or bought for a shortfall."""

import math
from typing import NamedTuple

from xlsched.materials.plant import Item
from xlsched.model.materials import FINEST_AMOUNT
from xlsched.model.numbers import Exact, ratio


class Lots(NamedTuple):
    """So many `full` lots of one `size`, and one with the `rest` unless that is 0."""

    full: int
    size: Exact
    rest: Exact

    @property
    def number(self) -> int:
        return self.full + bool(self.rest)

    @property
    def sizes(self) -> list[Exact]:
        return [self.size] * self.full + [self.rest] * bool(self.rest)


def lots_for(item: Item, shortfall: Exact) -> Lots:
    """Raised to the least lot and the multiple, and cut into lots of at most the greatest."""
    total = max(shortfall, item.least_lot)
    size = item.greatest_lot
    if multiple := item.lot_multiple:
        total = -(-total // multiple) * multiple
        size = size and size // multiple * multiple
    if not size or total <= size:
        return Lots(0, 0, total)
    full, rest = divmod(total, size)
    return Lots(full, size, rest)


def started_for(item: Item, good: Exact) -> int:
    return math.ceil(ratio(good, item.good_share))


def good_of(item: Item, started: Exact) -> Exact:
    return (
        started
        if item.good_share == 1
        else max(math.floor(started * item.good_share), _part_of(item, started))
    )


def _part_of(item: Item, started: Exact) -> Exact:
    """What is not counted in whole pieces is not rounded."""
    return 0 if started.denominator == 1 else coarse(started * item.good_share)


def coarse(amount: Exact) -> Exact:
    """Rounded down, so that needs which add up to the stock never exceed it."""
    if FINEST_AMOUNT % amount.denominator == 0:
        return ratio(amount, 1)
    return ratio(math.floor(amount * FINEST_AMOUNT), FINEST_AMOUNT)
