"""What a sheet's netting has found, and what a result remembers of its stock for the next run."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from xlsched.model.messages import Message
from xlsched.model.numbers import Exact

FINEST_AMOUNT = 9 * 10**6
"""Amounts are kept to six decimals, and to thirds."""
MOVEMENT_HEADERS = ("Item", "When", "What", "Job", "Step", "Reference", "Quantity", "Level", "Started")


class What(StrEnum):
    """A movement of stock, as its sheet words it."""

    ON_HAND = "On hand"
    CARRIED = "Carried forward"
    RESERVED = "Reserved"
    ARRIVED = "Has arrived"
    """A receipt that the book still lists, and that is in the stock already."""
    RECEIPT = "Receipt"
    PURCHASE = "Purchase"
    MADE = "From a work order"
    NEW = "From a new order"
    TAKEN = "Taken"
    DELIVERED = "Delivered"


class FormerOrder(NamedTuple):
    """A new order of the previous plan."""

    job: str
    item: str
    started: Exact
    good: Exact


class FormerReceipt(NamedTuple):
    reference: str
    amount: Exact
    is_due: bool
    """Its date has passed."""
    has_arrived: bool


class FormerStock(NamedTuple):
    """Of one item. `level` is what the previous plan began with, and what work has taken and given since."""

    on_hand: Exact
    level: Exact
    receipts: Sequence[FormerReceipt] = ()
    purchases: Sequence[Exact] = ()


@dataclass(frozen=True)
class Past:
    """How far the work has come. Items are by name.

    If it is not `known` yet, nothing is netted: the shop then has the `new_orders` as they were, to find that out.
    """

    is_known: bool = True
    begun_until: Mapping[str, Exact] = field(default_factory=dict)
    """By job: its last step that has begun."""
    stopped_from: Mapping[str, Exact] = field(default_factory=dict)
    """By job: its first step that is on hold or cancelled; or -1 if all are."""
    ended_jobs: Set[str] = frozenset()
    """They are done, or will not be done in this plan."""
    new_orders: Sequence[FormerOrder] = ()
    names: Set[str] = frozenset()
    """Of all jobs that the previous result remembers."""
    stock: Mapping[str, FormerStock] = field(default_factory=dict)


class Particulars(NamedTuple):
    """Of an item, beside what the shop has. The `lead_time` is elapsed, in the sheet's unit."""

    in_book: Exact
    carried: Exact
    """Its On hand, and that brought up to date. The shop's is less what is reserved."""
    safety_stock: Exact = 0
    lead_time: Exact | None = None
    arrived: Sequence[FormerReceipt] = ()


class Shortage(NamedTuple):
    item: str
    quantity: Exact


@dataclass(frozen=True)
class Materials:
    """Its `messages` stop no plan, though a shortage is an error. `items` go with those of the shop."""

    is_netted: bool
    items: Sequence[Particulars] = ()
    started: Mapping[str, Exact] = field(default_factory=dict)
    """By new order."""
    begun: Set[str] = frozenset()
    """The new orders of earlier runs that are work orders by now."""
    withdrawn: Set[str] = frozenset()
    """The demands that are cancelled or on hold, and so were not delivered."""
    shortages: Sequence[Shortage] = ()
    left_out: Sequence[str] = ()
    messages: Sequence[Message] = ()
