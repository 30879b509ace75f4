"""Brings an item's stock up to date, where the book still has that of the previous plan."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.materials import FormerReceipt, FormerStock
from xlsched.model.numbers import Exact


class Carried(NamedTuple):
    """`arrived` are places among the listed receipts: those that are in the stock, and so must not come again."""

    on_hand: Exact
    arrived: Sequence[int] = ()
    slipped: int | None = None
    """One that is now to come later, although work that counts as begun has needed it."""


def carried(on_hand: Exact, listed: Sequence[FormerReceipt], former: FormerStock) -> Carried:
    """`listed` are the item's receipts in today's book."""
    receipts = _compared(listed, former)
    is_stale = on_hand == former.on_hand
    level = former.level + receipts.struck_off
    arrived = list(receipts.arrived)
    for place in receipts.due:
        # Nothing but the stock can say that it has come: work has used it, or a new count has it.
        has_come = level < 0 if is_stale else on_hand >= level + listed[place].amount
        if has_come:
            level += listed[place].amount
            arrived.append(place)
    if not is_stale:
        return Carried(on_hand, arrived)
    if not receipts.awaited:
        level = _with_purchases(level, former.purchases)
    lacking = receipts.awaited or receipts.put_off
    if level < 0 and lacking:
        return Carried(0, arrived, lacking[0])
    return Carried(max(0, level), arrived)


def _with_purchases(level: Exact, purchases: Sequence[Exact]) -> Exact:
    """As many have come as work has needed."""
    for amount in purchases:
        if level < 0:
            level += amount
    return level


class Receipts(NamedTuple):
    """An item's receipts today, against those of the previous plan. The lists have places among today's."""

    struck_off: Exact
    """The amount of those that were due and have left the book, and so have come."""
    arrived: Sequence[int]
    due: Sequence[int]
    put_off: Sequence[int]
    """They were to come by now, and have a later date."""
    awaited: Sequence[int]
    """Purchases of the previous plan that have since been ordered, and are still to come."""


def _compared(listed: Sequence[FormerReceipt], former: FormerStock) -> Receipts:
    pairs = list(zip(_matched(listed, former.receipts), former.receipts))
    gone = [old for place, old in pairs if place is None]
    known = {place: old for place, old in pairs if place is not None}
    still_open = [place for place, old in known.items() if not old.has_arrived]
    # A purchase that the plan asked for becomes a new receipt once it is ordered.
    ordered = [place for place in range(len(listed)) if place not in known] if former.purchases else []
    purchased = {*former.purchases, sum(former.purchases)}
    return Receipts(
        struck_off=sum(old.amount for old in gone if old.is_due and not old.has_arrived),
        arrived=[place for place, old in known.items() if old.has_arrived],
        due=[place for place in (*sorted(still_open), *ordered) if listed[place].is_due],
        put_off=[place for place in still_open if known[place].is_due and not listed[place].is_due],
        awaited=[
            place for place in ordered if not listed[place].is_due and listed[place].amount in purchased
        ],
    )


def _matched(listed: Sequence[FormerReceipt], former: Sequence[FormerReceipt]) -> list[int | None]:
    """For each former receipt: its place among the listed ones. Its date may have changed, or else its amount."""
    places: list[int | None] = [None] * len(former)
    free = dict(enumerate(listed))
    for needs_amount in (True, False):
        for number, old in enumerate(former):
            alike = (
                place
                for place, own in free.items()
                if own.reference == old.reference
                and (own.amount == old.amount if needs_amount else bool(own.reference))
            )
            if places[number] is None and (place := next(alike, None)) is not None:
                places[number] = place
                del free[place]
    return places
